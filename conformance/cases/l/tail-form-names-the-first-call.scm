; cmd: explain tail-form {}
; oracle: worked out from the rules of the language
(+ 1 (if a (f 1) (g (h 2))))
(let loop ((i (f 0))) (loop (g i)))
(lambda (car) (cdr (car 1)))
(cond ((length x) (f 1)) (else (g 2)))
