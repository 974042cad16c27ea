; Racket's `first` and its kin take only proper lists.

; To look at the whole list would make a loop over `rest` quadratic. So only the
; first pairs are looked at, which is enough to catch a pair that is taken for a
; list.
(define (starts-properly? xs)
  (let walk ((rest xs) (left 8))
    (if (pair? rest)
        (or (%same left 0) (walk (%cdr rest) (%wrap_sub left 1)))
        (null? rest))))

(define-inline (as-non-empty-list xs)
  (if (and (pair? xs) (starts-properly? (%cdr xs)))
      xs
      (expected "a non-empty list" xs)))

(define-inline (first xs) (%car (as-non-empty-list xs)))

(define-inline (rest xs) (%cdr (as-non-empty-list xs)))

(define-inline (second xs) (cadr (as-non-empty-list xs)))

(define-inline (third xs) (caddr (as-non-empty-list xs)))

(define-inline (fourth xs) (cadddr (as-non-empty-list xs)))
