; The results of the four strategies as terms, and the stepper behind `trace`.

; A thunk keeps its closure, so that it can be printed as it was written even
; once it has a value.
(define-inline (suspend-with-source code)
  (make-thunk code code))

(define (head-normal v depth)
  (if (closure? v)
      (abstraction (binder (%car (source v)))
                   (head-normal (apply-1 v depth) (%add depth 1)))
      (as-written v depth)))

; v as a term under `depth` binders, with no more evaluation.
(define (as-written v depth)
  (cond ((thunk? v) (as-written (thunk-source v 0) depth))
        ((%is_pair v)
         (cons (as-written (%car v) depth) (as-written (%cdr v) depth)))
        ((closure? v)
         (let ((found (source v)))
           (fill (%car found) 0 (%cdr found) depth)))
        ((index? v) (level->index v depth))
        (else v)))

(define (fill t bound values depth)
  (cond ((application? t)
         (cons (fill (%car t) bound values depth)
               (fill (%cdr t) bound values depth)))
        ((and (index? t) (not (%lt t bound)))
         (as-written (value-at (%sub t bound) values) (%add depth bound)))
        ((and (abstraction? t) (%lt bound (reach t)))
         (abstraction (binder t) (fill (body t) (%add bound 1) values depth)))
        (else t)))

(define (value-at index values)
  (if (%same (%car (%car values)) index)
      (%cdr (%car values))
      (value-at index (%cdr values))))

; A closure's term, and then a pair of each loose index and its value. A label
; is the term, and then the index of each value that the closure holds.
(define (source f)
  (if (partial? f)
      (with-arguments (source (%captured f 0)) f 1)
      (cons (%car (label f)) (held (%cdr (label f)) f 1))))

(define (held indices f at)
  (if (null? indices)
      '()
      (cons (cons (%car indices) (%captured f at))
            (held (%cdr indices) f (%add at 1)))))

(define (with-arguments found f at)
  (if (%same at (%length f))
      found
      (let ((values (cons (cons 0 (%captured f at))
                          (one-binder-deeper (%cdr found)))))
        (with-arguments (cons (body (%car found)) values) f (%add at 1)))))

(define (one-binder-deeper values)
  (if (null? values)
      '()
      (cons (cons (%add (%car (%car values)) 1) (%cdr (%car values)))
            (one-binder-deeper (%cdr values)))))

(define (reduce t eager? deep? most)
  (let next ((t t) (taken 0))
    (print-term t '() 0)
    (let ((after (step t eager? deep?)))
      (%write (if after " =\n" "\n"))
      (when after
        (check-steps taken most)
        (next after (%add taken 1))))))

(define (step t eager? deep?)
  (cond ((global? t) (global-term t))
        ((abstraction? t) (and deep? (with-body t (step (body t) eager? #t))))
        ((application? t)
         (or (with-function t (step (%car t) eager? deep?))
             (and eager? (with-argument t (step (%cdr t) #t deep?)))
             (and (abstraction? (%car t)) (contract (%car t) (%cdr t)))))
        (else #f)))
