; cmd: explain cps {}
; exit: 1
; stderr: not supported
; oracle: worked out from the rules of the language
(map car '((1)))
