; oracle: the rules of the language
(define (shrink n x) (if (< n 1) '() (let ((rest (shrink (- n 1) (floor (sqrt (abs x)))))) '())))
(shrink 0 0.5)
