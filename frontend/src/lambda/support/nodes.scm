; Terms as data, and values.
;
; A term is a de Bruijn index, a text for a free variable or a constant, a pair for an application,
; or one of the blocks below. `quote.rs` makes the same.

(define (index? t) (small? t))
(define (application? t) (%is_pair t))

; An abstraction's reach is how many of the binders around it are needed to bind its indices.
(define (abstraction? t) (%is_block t 1))
(define (binder t) (%field t 0))
(define (body t) (%field t 1))
(define (reach t) (%small (%field t 2)))

(define (global? t) (%is_block t 2))
(define (global-name t) (%field t 0))
(define (global-term t) (%field t 1))

(define (numeral? t) (%is_block t 3))
(define (numeral-value t) (%field t 0))

; A value is a thunk, a closure of up to three binders, or a neutral term: a text, the level of a
; binder that reading back has gone under, or a pair of a neutral term and its argument.
(define (thunk? v) (%is_block v 0))
(define (closure? v) (%lt 0 (%arity v)))
(define (evaluated v) (if (thunk? v) (force v) v))
(define (level->index level depth) (%sub (%sub depth level) 1))

; A closure holds its label first. A partial application holds a closure, and then its arguments.
(define (label f) (%captured f 0))
(define (partial? f) (closure? (%captured f 0)))

(define (same-text? a b) (%same (%compare_text a b) 0))
