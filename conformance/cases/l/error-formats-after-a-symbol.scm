; exit: 1
; stderr: :4:1: error: who: a and "b"
; oracle: worked out from the rules of the language
(error 'who "~a and ~s" "a" "b")
