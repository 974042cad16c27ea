; The literals that are made as the program starts.

; A copy that can be changed. The pairs of a list are not nested on the stack.
(define (copy-literal x)
  (cond ((pair? x)
         (let copy ((x x) (items '()))
           (if (pair? x)
               (copy (%cdr x) (cons (copy-literal (%car x)) items))
               (reverse-onto items (copy-literal x)))))
        ((string? x) (string-copy x))
        ((vector? x) (list->vector (copy-literal (vector->list x))))
        (else x)))

(define (literal-box parts) (box (%car parts)))

(define (literal-regexp parts) (regexp (%car parts)))

(define (literal-pregexp parts) (pregexp (%car parts)))
