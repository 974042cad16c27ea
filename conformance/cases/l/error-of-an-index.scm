; exit: 1
; stderr: :4:1: error: list-ref: index out of range: 2
; oracle: worked out from the rules of the language
(list-ref '(a b) 2)
