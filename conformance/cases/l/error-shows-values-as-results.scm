; exit: 1
; stderr: :4:1: error: bad: "s" '() (1 a)
; oracle: worked out from the rules of the language
(error "bad:" "s" '() '(1 a))
