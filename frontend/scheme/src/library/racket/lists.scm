; Racket's `first` and its kin take only proper lists.

; To look at the whole list each time would make a loop over `rest` quadratic. So
; the pairs looked at are paid for from a fund, to which each call adds eight. A
; list is taken on trust from where the fund runs out.
(define pairs-in-fund 1000000)

(define (seems-proper? xs)
  (let walk ((rest xs) (left (%wrap_add pairs-in-fund 8)))
    (cond ((and (pair? rest) (%small_lt 0 left))
           (walk (%cdr rest) (%wrap_sub left 1)))
          (else
           (set! pairs-in-fund left)
           (or (pair? rest) (null? rest))))))

(define-inline (as-non-empty-list xs)
  (if (and (pair? xs) (seems-proper? (%cdr xs)))
      xs
      (expected "a non-empty list" xs)))

(define-inline (first xs) (%car (as-non-empty-list xs)))

(define-inline (rest xs) (%cdr (as-non-empty-list xs)))

(define-inline (second xs) (cadr (as-non-empty-list xs)))

(define-inline (third xs) (caddr (as-non-empty-list xs)))

(define-inline (fourth xs) (cadddr (as-non-empty-list xs)))
