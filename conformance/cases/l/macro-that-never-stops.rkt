#lang racket
; exit: 3
; stderr: expansion limit reached
; stderr: macro-that-never-stops.rkt:7:1
; oracle: worked out from the rules of the language
(define-syntax-rule (grow x ...) (grow 1 x ...))
(grow)
