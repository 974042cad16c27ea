#lang typed/racket
; exit: 1
; stderr: not supported
; oracle: worked out from the rules of the language
1
