; cmd: explain let-to-lambda {}
; oracle: worked out from the rules of the language
(let ((list 1)) `(a ,list))
(list 1 2)
