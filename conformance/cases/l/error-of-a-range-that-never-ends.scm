; exit: 1
; stderr: :4:1: error: range: expected a step other than 0
; oracle: worked out from the rules of the language
(range 0 5 0)
