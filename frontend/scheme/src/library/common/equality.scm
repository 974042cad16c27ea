; `equal?` on all the values of the top rung, which ends on cycles too.

(define (equal? a b)
  (let ((verdict (compare-within a b 100000)))
    (if (%same verdict 0)
        (%seldom (deeply-equal? a b))
        verdict)))

; #t or #f, or else 0 if the two agree until that depth has been used up.
(define (compare-within a b depth)
  (cond ((pair? a)
         (cond ((not (pair? b)) #f)
               ((%same a b) #t)
               ((%same depth 0) 0)
               (else
                (let* ((depth (%wrap_sub depth 1))
                       (verdict (compare-items (%car a) (%car b) depth)))
                  (if (%same verdict #t)
                      (compare-within (%cdr a) (%cdr b) depth)
                      verdict)))))
        ((null? a) (null? b))
        ((has-one-form? b a) (%same a b))
        ((string? a) (is-string? b a))
        ((or (symbol? a) (char? a) (number? a)) (alike? a b))
        (else (%seldom (compare-others a b depth)))))

(define-inline (compare-items a b depth)
  (if (has-one-form? a b) (%same a b) (compare-within a b depth)))

(define (compare-others a b depth)
  (cond ((not (container? a)) (equal-atoms? a b))
        ((%same a b) #t)
        ((%same depth 0) 0)
        ((and (vector? a) (vector? b))
         (and (%same (array-item-count a) (array-item-count b))
              (compare-vectors a b (%wrap_sub depth 1))))
        (else
         (let ((parts (matching-parts a b)))
           (and parts
                (compare-within (parts-of a) parts (%wrap_sub depth 1)))))))

(define (compare-vectors a b depth)
  (let compare ((i 0))
    (or (%same i (array-item-count a))
        (let ((verdict (compare-items (array-item a i) (array-item b i) depth)))
          (if (%same verdict #t) (compare (%wrap_add i 1)) verdict)))))

(define (equal-atoms? a b)
  (cond ((string? a) (is-string? b a))
        ((bytevector? a)
         (and (bytevector? b)
              (%same (%compare_text (bytevector-bytes a) (bytevector-bytes b))
                     0)))
        ((keyword? a)
         (and (keyword? b) (same-text? (keyword-name a) (keyword-name b))))
        (else (alike? a b))))

; The parts of b, in the order of their like in the container a, or #f if b has
; another shape.
(define (matching-parts a b)
  (cond ((table? a) (and (table? b) (matching-entries a b #t)))
        ((set? a)
         (and (set? b) (matching-entries (set-table a) (set-table b) #f)))
        ((cond ((pair? a) (pair? b))
               ((box? a) (box? b))
               ((mpair? a) (mpair? b))
               ((vector? a) (and (vector? b)
                                 (= (array-item-count a) (array-item-count b))))
               (else (and (instance? b)
                          (%same (instance-kind a) (instance-kind b)))))
         (parts-of b))
        (else #f)))

(define (matching-entries a b with-values?)
  (%only-with make-table)
  (and (%same (table-test a) (table-test b))
       (%same (table-mutable? a) (table-mutable? b))
       (%same (table-count a) (table-count b))
       (let ((found (map-loop (lambda (entry) (find-entry b (entry-key entry)))
                              (table-entries a))))
         (and (not (member-word #f found))
              (if with-values? (keys-and-values found) (keys-of found))))))

;; Very deep data

; A negative depth is never used up.
(define (deeply-equal? a b)
  (if (and (cyclic? a) (cyclic? b))
      (equal-cycles? a b)
      (compare-within a b -1)))

; Two objects that are being compared are taken to be equal when they are met
; again: if they are not, the first comparison will find it.
(define (equal-cycles? a b)
  (%only-with comes-back?)
  (let ((assumed '()))
    (let compare ((a a) (b b))
      (cond ((not (container? a)) (equal-atoms? a b))
            ((ormap-loop (lambda (two)
                           (and (%same (%car two) a) (%same (%cdr two) b)))
                         assumed))
            (else
             (set! assumed (cons (cons a b) assumed))
             (let ((parts (matching-parts a b)))
               (and parts (andmap compare (parts-of a) parts))))))))

; Whether `equal?` may look further into x than `eq?` does.
(define-inline (compound? x)
  (not (or (small? x) (symbol? x) (char? x))))
