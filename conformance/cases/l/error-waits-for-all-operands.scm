; exit: 1
; stderr: :5:1: error: +: expected a number, got a
; oracle: worked out from the rules of the language
(define (noted x) (displayln x) x)
(+ (noted 1.5) (noted 'a) (noted 3) (noted 'b))
