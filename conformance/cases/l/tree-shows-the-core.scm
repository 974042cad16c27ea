; cmd: emit ast {}
; oracle: worked out from the rules of the language
(define (f (g : (Empty -> T)) . r) (let ((x '(1.0))) (when x (set! x #\a))))
