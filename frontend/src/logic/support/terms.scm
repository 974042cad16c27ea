; Terms at run time. An integer is itself, [] is nil, and a list cell is a pair. The others are
; blocks:
;
;   0  compound  name argument …
;   1  variable  value-or-#f age [name, in a view]
;   2  atom      text key quoted-text infix-priority left right prefix-priority operand
;   3  string    text key quoted-text
;
; Each atom and string exists once. A bare text prints as it is, and stands for a variable's name.

(define (compound? t) (%is_block t 0))
(define (cell? t) (%is_block t 1))
(define (atom? t) (%is_block t 2))
(define (string-term? t) (%is_block t 3))
(define (integer-term? t) (or (small? t) (%is_integer t)))
(define (structure? t) (or (%is_pair t) (compound? t)))
(define (atomic? t) (not (or (cell? t) (structure? t))))
(define (callable? t) (or (atom? t) (structure? t)))
(define (bound? t) (not (cell? t)))
(define (has-functor? t name size)
  (and (compound? t) (%same (%field t 0) name) (%same (%length t) size)))
(define (named? atom text) (%same (%compare_text (%field atom 0) text) 0))

; A variable's age is odd once it is held, that is, once a structure may lead to it. One that is not
; held can occur in nothing, so binding it needs no occurs check.
(define (age v) (%small (%field v 1)))
(define (held? v) (%same (%bit_and (age v) 1) 1))

(define (identical? a b) (or (%same a b) (%same (standard-order a b) 0)))
(define (distinct? a b) (not (identical? a b)))
(define (before? a b) (%lt (standard-order a b) 0))
(define (after? a b) (%lt 0 (standard-order a b)))
(define (not-before? a b) (not (before? a b)))
(define (not-after? a b) (not (after? a b)))

(define (current-choice) choice)
(define (current-place) here)
(define (go-to place) (set! here place))
