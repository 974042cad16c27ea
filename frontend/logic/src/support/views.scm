; What `prelude/views.pl` needs beyond the language.

; Three integers that backtracking leaves alone.
(define-record registers item)

(define registers #f)

; The list of the view's settings.
(define settings '())

(define-inline (view-settings) settings)

(define-inline (set-view-settings given) (set! settings given))

; Tells the compiler that the library calls goals which the program has as data.
(define-inline (any-goal) 0)

(define-inline (begin-views)
  (set! muted? #t)
  (set! registers (make-registers 0 0 0)))

(define-inline (register n)
  (registers-item registers n))

(define-inline (set-register n value)
  (set-registers-item! registers n value))

; `trace` takes a failure with no text for the step limit.
(define-inline (out-of-steps) (%fail ""))

; It is older than any variable without a name, and so is never bound to one.
(define (named-variable name depth)
  (set! clock (next-age))
  (make-cell #f
             (%sub clock 1125899906842623)
             (if (%same depth 0)
                 (constant-text name)
                 (begin
                   (%begin_text)
                   (%write (constant-text name))
                   (%write "_")
                   (%write depth)
                   (%end_text)))))

; A variable that has attributes keeps them, whichever side it is on.
(define (assign v t)
  (cond ((not (cell? t)) (bind-checked v t))
        ((and %with-attributes (attributed? v)) (unify v t))
        (else (alias v t))))

(define-inline (put-term t) (write-term t 1200 (plain-style)))

(define-inline (show-term t priority)
  (write-term t priority (quoted-style)))

(define-inline (write-listed listed pending)
  (write-answer (plain-list listed) pending))

; The items of a term that is a list, with no cell in the way.
(define (plain-list items)
  (if (null? items)
      '()
      (cons (deref (%car items)) (plain-list (deref (%cdr items))))))

(define-inline (escape on)
  (set! escaping? (%same on 1)))

; Two terms have the same pattern if they are equal up to renaming.
(define (pattern-of t)
  (begin-trial)
  (number-variables t 1)
  (begin-capture)
  (show-term t 1200)
  (end-trial)
  (end-capture))

(define-inline (same-pattern? a b) (same-text? a b))
