; exit: 1
; stderr: :4:19: error: *: expected a number, got x
; oracle: worked out from the rules of the language
(define (dot u v) (map * u v))
(dot '(1 2) '(3 4))
(dot '(1 2) '(3 x))
