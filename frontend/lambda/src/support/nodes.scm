; Terms as data, and values.
;
; A term is a de Bruijn index, a text for a free variable or a constant, a pair
; for an application, or one of the records below. `quote.rs` makes the same.

(define (index? t) (small? t))

(define (application? t) (%is_pair t))

; An abstraction's reach is how many of the binders around it are needed to bind
; its indices.
(define-record abstraction (binder body reach))

(define (binder t) (abstraction-binder t))

(define (body t) (abstraction-body t))

(define (reach t) (%small (abstraction-reach t)))

; A name that stands for a definition.
(define-record global (name term))

; A Church numeral that is not written out.
(define-record numeral (value))

; A value is a thunk, a closure of up to three binders, or a neutral term: a
; text, the level of a binder that reading back has gone under, or a pair of a
; neutral term and its argument.
(define (closure? v) (%lt 0 (%arity v)))

(define (evaluated v)
  (if (thunk? v) (force v) v))

(define (level->index level depth)
  (%sub (%sub depth level) 1))

; A closure holds its label first. A partial application holds a closure, and
; then its arguments.
(define (label f) (%captured f 0))

(define (partial? f) (closure? (%captured f 0)))
