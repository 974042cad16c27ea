; exit: 1
; stderr: :4:1: error: check failed: expected 5, got 4: sum
; oracle: worked out from the rules of the language
(check-equal? (+ 2 2) 5 "sum")
