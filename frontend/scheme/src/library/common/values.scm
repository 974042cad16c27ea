; The records for the further values of the top rung.

; An exact fraction in its lowest terms. What is below is more than 1.
(define-record ratio (above below))

; Its bytes are a text that may change.
(define-record bytevector (bytes))

; There is one for each name.
(define-record keyword (name))

; What Racket's `mcons` makes.
(define-record mpair (first second))

; A type that the program declares. Its name is a symbol, its parent another
; kind or #f, and `fields` lists the names of all its fields, the parent's first.
; The fields of a transparent one are printed and compared. `fixed` lists the
; indices of some fields that never change.
(define-record kind (name parent fields transparent? fixed))

(define-record instance (kind . field))

; The result of `values`, unless that has exactly one.
(define-record multiple (values))

; Other promises may share its state.
(define-record promise (state))

; A Racket stream that is not empty. Both parts are promises.
(define-record stream-pair (first rest))

; A value that stands only for itself, and is printed as #<name>.
(define-record marker (name))

(define eof (make-marker "eof"))
