; Equality, beyond the cases that are put in the place of a call.

(define (alike? a b)
  (cond ((%same a b) (or (not (%is_float a)) (%float_eq a a)))
        ; Each entry of a session has its own symbols, and its own copy of the
        ; library.
        ((if %session
             (or (symbol? a) (library-procedure? a))
             #f)
         (same-name? a b))
        ((or (symbol? a) (pair? a)) #f)
        ((string? a) (is-string? b a))
        ((char? a) (is-char? b a))
        (else (and (number? a) (number? b) (%seldom (equal-numbers? a b))))))

(define (same-name? a b)
  (if (symbol? a)
      (and (symbol? b) (same-text? (symbol-name a) (symbol-name b)))
      (and (library-procedure? b)
           (same-text? (variadic-name a) (variadic-name b)))))

(define (equal? a b)
  (cond ((pair? a)
         (and (pair? b)
              (or (%same a b)
                  (and (equal-items? (%car a) (%car b))
                       (equal? (%cdr a) (%cdr b))))))
        ((null? a) (null? b))
        ((has-one-form? b a) (%same a b))
        ((string? a) (is-string? b a))
        ((and (vector? a) (vector? b))
         (%seldom (or (%same a b) (equal-vectors? a b))))
        ((and (box? a) (box? b)) (%seldom (or (%same a b) (equal-boxes? a b))))
        (else (alike? a b))))

; `equal?`, without a call for the commonest items.
(define-inline (equal-items? a b)
  (if (has-one-form? a b) (%same a b) (equal? a b)))

(define (equal-vectors? a b)
  (and (= (array-item-count a) (array-item-count b))
       (let compare ((i 0))
         (or (%same i (array-item-count a))
             (let ((x (array-item a i))
                   (y (array-item b i)))
               (and (if (floats? x y)
                        (%float_eq x y)
                        (equal-items? x y))
                    (compare (%wrap_add i 1))))))))

; Not a tail call, so that boxes that hold themselves meet the memory limit.
(define (equal-boxes? a b)
  (not (not (equal? (box-content a) (box-content b)))))
