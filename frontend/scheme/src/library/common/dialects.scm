; The questions by which shared code tells the dialects apart. The answers are
; known at compile time, so they cost nothing.

; Whether numbers, equality and printing are those of the standards.
(define-inline (follows-standard?) #f)

(define-inline (from-racket?) (or %racket %sicp %eopl))

(define-inline (plain-r7rs?)
  (and (follows-standard?) (not (from-racket?))))
