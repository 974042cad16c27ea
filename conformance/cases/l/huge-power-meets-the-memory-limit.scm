; exit: 3
; stderr: memory
; oracle: worked out from the rules of the language
(expt 2 1000000000000)
