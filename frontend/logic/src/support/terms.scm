; Terms at run time. A number is itself, [] is nil, and a list cell is a pair.
; A bare text prints as it is, and stands for a variable's name. The others are
; records.

; Notes are for the occurs check: see `occurs.scm`.
(define-record compound (name note . argument))

; A variable. Its value is #f until it is bound. Once it is bound for good, a
; note takes the place of its age. Its first label, if it has any, is its name in
; a view. For the second, see `attributes.scm`.
(define-record cell (value age . label))

; A summary that rests on bindings which backtracking may undo. It is on the
; trail, with the age of the oldest of their variables, and so is emptied no
; later than they are undone.
(define-record (proviso cell) ())

; An entry of the trail that puts a value back into the cell that is its owner.
(define-record (revision cell) (owner))

; What has a text, and a key to be indexed by. The key and the quoted text of one
; that is made at run time may be #f.
(define-record constant (text key quoted))

; Each atom exists once, and no other has its key. It has the operators that it
; is at first, as `operators.scm` describes them.
(define-record (atom constant) (prefix infix postfix))

(define-record (string-term constant) ())

; See `streams.scm`.
(define-record (stream constant)
  (handle properties column content position ahead))

(define (integer-term? t)
  (or (small? t) (%is_integer t)))

(define (float-term? t)
  (and %with-floats (%is_float t)))

(define (number-term? t)
  (or (integer-term? t) (float-term? t)))

(define (structure? t)
  (or (%is_pair t) (compound? t)))

(define (atomic? t)
  (not (or (cell? t) (structure? t))))

(define (callable? t)
  (or (atom? t) (structure? t)))

(define (bound? t) (not (cell? t)))

(define (small-or-unbound? t) (or (small? t) (cell? t)))

; A guard has #f for a part of a term that is not there yet.
(define (known? t) (and t (bound? t)))

; Whether no other value is the same term.
(define (unique? t)
  (or (small? t) (null? t) (atom? t)))

(define (open-pair? t)
  (and (%is_pair t) (cell? (%cdr t))))

(define (has-functor? t name arity)
  (and (compound? t)
       (%same (compound-name t) name)
       (%same (compound-argument-count t) arity)))

(define (named? atom text)
  (same-text? (constant-text atom) text))

; Ages go up in fours. One is added once a variable is held, that is, once a
; structure may lead to it. One that is not held can occur in nothing, so
; binding it needs no occurs check.
(define (age v) (%small (cell-age v)))

(define (held? v) (%same (%bit_and (age v) 1) 1))

(define (next-age) (%wrap_add clock 4))

; A note that is a number has the bit for two, which no age has.
(define (blank-note) 2)

(define (ground-note) '())

; Whether a cell that is bound is on the trail.
(define (undoable? v)
  (let ((age (cell-age v)))
    (and (small? age) (%same (%bit_and age 2) 0))))

(define (distinct? a b) (not (identical? a b)))

(define (before? a b)
  (%lt (standard-order a b) 0))

(define (after? a b) (%lt 0 (standard-order a b)))

(define (not-before? a b) (not (before? a b)))

(define (not-after? a b) (not (after? a b)))

(define (current-choice) choice)

(define (current-trail) trail)

(define (go-to place) (set! here place))
