; `eqv?` as the standards have it: a string is only itself, and numbers must
; agree in exactness.

(define (alike? a b)
  (cond ((%same a b) #t)
        ((if %session
             (or (symbol? a) (library-procedure? a))
             #f)
         (same-name? a b))
        ((or (symbol? a) (pair? a)) #f)
        ((char? a) (is-char? b a))
        (else (and (number? a) (%seldom (same-number? a b))))))

(define (same-number? a b)
  (cond ((floats? a b)
         (if (%float_eq a a)
             (and (%float_eq a b) (%same (sign-bit? a) (sign-bit? b)))
             (not (%float_eq b b))))
        ((integers? a b) (%eq a b))
        (else (and (ratio? a)
                   (ratio? b)
                   (%eq (ratio-above a) (ratio-above b))
                   (%eq (ratio-below a) (ratio-below b))))))
