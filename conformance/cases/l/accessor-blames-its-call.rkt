#lang racket
; exit: 1
; stderr: accessor-blames-its-call.rkt:7:12: error: point-x: expected a point, got 3
; oracle: worked out from the rules of the language
(struct point (x))
(list point (map point-x (list (point 1))))
(displayln (point-x 3))
