; exit: 1
; stderr: :4:21: error: car: expected a pair, got 2
; oracle: worked out from the rules of the language
(define (heads xss) (map car xss))
(heads '((1)))
(heads '((1) 2))
