#lang racket
; exit: 1
; stderr: error-passes-a-handler.rkt:6:35: error: car: expected a pair, got 1
; oracle: worked out from the rules of the language
(displayln "before")
(with-handlers ([symbol? values]) (car 1))
