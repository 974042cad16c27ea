; Racket's `match`. Since its patterns have ellipses, these macros' own is `:::`.
;
; `(match//pattern v pattern (k operand …) fail bound)` matches the variable v.
; It goes on with `(k operand … bound)`, where `bound` lists the pattern
; variables so far, or else with `fail`, which is small enough to repeat.

(define-syntax match
  (word-rules ::: ()
    ((_ subject . clauses)
     (let ((v subject)) (match//clauses v . clauses)))))

(define-syntax match*
  (word-rules ::: ()
    ((_ subjects (patterns . body) :::)
     (match (list . subjects) ((list . patterns) . body) :::))))

(define-syntax match-lambda
  (word-rules ::: ()
    ((_ . clauses) (lambda (v) (match v . clauses)))))

(define-syntax match-lambda*
  (word-rules ::: ()
    ((_ . clauses) (lambda v (match v . clauses)))))

(define-syntax match-let
  (word-rules ::: ()
    ((_ ((pattern value) :::) . body)
     (match* (value :::) ((pattern :::) . body)))))

(define-syntax match-let*
  (word-rules ::: ()
    ((_ () . body) (%body . body))
    ((_ ((pattern value) . later) . body)
     (match value (pattern (match-let* later . body))))))

(define-syntax match-define
  (word-rules ::: ()
    ((_ pattern value)
     (match//variables (pattern) (match-define//names pattern value) ()))))

(define-syntax match-define//names
  (word-rules ::: ()
    ((_ pattern value names)
     (define-values names (match value (pattern (values . names)))))))

(define-syntax define/match
  (word-rules ::: ()
    ((_ (name . formals) . clauses)
     (define (name . formals) (define/match//on formals () . clauses)))))

(define-syntax define/match//on
  (word-rules ::: ()
    ((_ () names . clauses) (match* names . clauses))
    ((_ (key:keyword . later) . state) (define/match//on later . state))
    ((_ ((name default) . later) . state)
     (define/match//on (name . later) . state))
    ((_ (name . later) (done :::) . clauses)
     (define/match//on later (done ::: name) . clauses))
    ((_ rest . state) (define/match//on (rest) . state))))

(define-syntax match//clauses
  (word-rules ::: (=>)
    ((_ v) (refuse-match v))
    ((_ v (pattern (=> next) . body) . later)
     (let ((next (lambda () (match//clauses v . later))))
       (match//pattern v pattern (match//body (next) body) (next) ())))
    ((_ v (pattern . body) . later)
     (match//clauses v (pattern (=> next) . body) . later))))

(define-syntax match//body
  (word-rules ::: ()
    ((_ fail (#:when test . body) bound) (if test (%body . body) fail))
    ((_ fail body bound) (%body . body))))

(define-syntax match//pattern
  (word-rules ::: (_ quote quasiquote list list-rest list* cons mcons vector box
                     and or not ? app == struct var regexp pregexp hash-table
                     list-no-order)
    ((m v _ (k :::) fail bound) (k ::: bound))
    ((m v name:id (k :::) fail bound)
     (%if-among name bound
                (if (equal? v name) (k ::: bound) fail)
                (let ((name v)) (k ::: (name . bound)))))
    ((m v (var name) . state) (match//pattern v name . state))
    ((m v (quote datum) . state) (match//pattern v (== 'datum) . state))
    ((m v (== value) . state) (match//pattern v (== value equal?) . state))
    ((m v (== value same?) (k :::) fail bound)
     (if (same? v value) (k ::: bound) fail))
    ((m v (quasiquote template) . state) (match//quoted v template . state))
    ((m v (list . items) . state) (match//items v items '() . state))
    ((m v (list-rest item ::: end) . state)
     (match//items v (item :::) end . state))
    ((m v (list* . items) . state)
     (match//pattern v (list-rest . items) . state))
    ((m v (cons a d) . state)
     (match//pattern v (? pair? (app car a) (app cdr d)) . state))
    ((m v (mcons a d) . state)
     (match//pattern v (? mpair? (app mcar a) (app mcdr d)) . state))
    ((m v (box content) . state)
     (match//pattern v (? box? (app unbox content)) . state))
    ((m v (vector . items) . state)
     (match//pattern v (? vector? (app vector->list (list . items))) . state))
    ((m v (and) . state) (match//pattern v _ . state))
    ((m v (and first . later) k fail bound)
     (match//pattern v first (match//pattern v (and . later) k fail)
                     fail bound))
    ((m v (or . choices) k fail bound)
     (match//variables choices (match//or v choices k fail bound) bound))
    ((m v (not . choices) (k :::) fail bound)
     (if (match//pattern v (or . choices) (match//body #f (#t)) #f bound)
         fail
         (k ::: bound)))
    ((m v (? holds? . patterns) k fail bound)
     (if (holds? v) (match//pattern v (and . patterns) k fail bound) fail))
    ((m v (app f pattern) . state)
     (let ((part (f v))) (match//pattern part pattern . state)))
    ((m v (regexp rx) . state) (match//pattern v (regexp rx (not #f)) . state))
    ((m v (regexp rx found) . state)
     (match//pattern v
                     (? string? (app (lambda (s) (regexp-match rx s)) found))
                     . state))
    ((m v (pregexp rx . found) . state)
     (match//pattern v (regexp (as-pregexp rx) . found) . state))
    ((m v (hash-table ((quote key) value) :::) . state)
     (match//pattern v
                     (? hash?
                        (? (lambda (h) (hash-has-key? h 'key))
                           (app (lambda (h) (hash-ref h 'key)) value))
                        :::)
                     . state))
    ((m v (hash-table . entries) . state)
     (syntax-error "not supported: `hash-table` with keys that are not quoted"))
    ((m v (list-no-order . items) . state)
     (syntax-error "not supported: `list-no-order`"))
    ((m v (struct name fields) . state)
     (match//pattern v (name . fields) . state))
    ((m v (name:id . fields) . state)
     (%structure name (match//structure v fields state)))
    ((m v (other . parts) . state) (syntax-error "this is no pattern"))
    ((m v literal . state) (match//pattern v 'literal . state))))

(define-syntax match//quoted
  (word-rules ::: (unquote unquote-splicing ... ___)
    ((_ v (unquote pattern) . state) (match//pattern v pattern . state))
    ((_ v ((unquote-splicing pattern)) . state)
     (match//pattern v (? list? pattern) . state))
    ((_ v (item ... . rest) . state)
     (match//items v ((quasiquote item) ...) (quasiquote rest) . state))
    ((_ v (item . rest) . state)
     (match//pattern v (cons (quasiquote item) (quasiquote rest)) . state))
    ((_ v #(item :::) . state)
     (match//pattern v (vector (quasiquote item) :::) . state))
    ((_ v datum . state) (match//pattern v 'datum . state))))

;; Lists

(define-syntax match//items
  (word-rules ::: (... ___ ..1 ..2 quote)
    ((_ v () end . state) (match//pattern v end . state))
    ((_ v (name:id ...) (quote ()) . state)
     (match//pattern v (? list? name) . state))
    ((_ v (item ... . later) . state) (match//repeat v 0 item later . state))
    ((_ v (item ___ . later) . state) (match//repeat v 0 item later . state))
    ((_ v (item ..1 . later) . state) (match//repeat v 1 item later . state))
    ((_ v (item ..2 . later) . state) (match//repeat v 2 item later . state))
    ((_ v (item . later) end k fail bound)
     (if (pair? v)
         (let ((first (car v)) (rest (cdr v)))
           (match//pattern first item (match//items rest later end k fail)
                           fail bound))
         fail))))

(define-syntax match//repeat
  (word-rules ::: ()
    ((_ v least item . state)
     (match//variables (item) (match//greedily v least item state) ()))))

; Takes as many items as match, and gives them back one at a time until the rest
; of the pattern matches too.
(define-syntax match//greedily
  (word-rules ::: ()
    ((_ v least item (later end k fail bound) names)
     (let retry ((rows (matching-rows
                        v
                        (lambda (x)
                          (match//pattern x item
                                          (match//body #f ((list . names)))
                                          #f ())))))
       (if (has-count? rows least #t)
           (let ((rest (if (pair? rows) (caar rows) v))
                 (fewer (lambda () (if (pair? rows) (retry (cdr rows)) fail))))
             (match//items rest later end (match//columns rows names () k)
                           (fewer) bound))
           fail)))))

(define-syntax match//columns
  (word-rules ::: ()
    ((_ rows () done (k :::) bound) (k ::: bound))
    ((_ rows (name . later) done k bound)
     (let ((name (matched-column rows (%count . done))))
       (match//columns rows later (name . done) k (name . bound))))))

;; Choices and structures

(define-syntax match//or
  (word-rules ::: ()
    ((_ v choices (k :::) fail bound names)
     (let ((succeed (lambda names (k ::: names))))
       (match//choices v choices (succeed . names) fail bound)))))

(define-syntax match//choices
  (word-rules ::: ()
    ((_ v () succeed fail bound) fail)
    ((_ v (first . later) succeed fail bound)
     (let ((next (lambda () (match//choices v later succeed fail bound))))
       (match//pattern v first (match//body #f (succeed)) (next) bound)))))

(define-syntax match//structure
  (word-rules ::: ()
    ((_ v patterns (k fail bound) kind fields)
     (if (instance-of? v kind)
         (match//fields v patterns fields () k fail bound)
         fail))))

(define-syntax match//fields
  (word-rules ::: ()
    ((_ v () () done (k :::) fail bound) (k ::: bound))
    ((_ v (pattern . patterns) (field . fields) done k fail bound)
     (let ((part (instance-field v (%count . done))))
       (match//pattern part pattern
                       (match//fields v patterns fields (field . done) k fail)
                       fail bound)))
    ((_ . state)
     (syntax-error "this pattern has the wrong number of fields"))))

; Goes on with `(k operand … names)`, where the variables of the patterns have
; been added to `names`.
(define-syntax match//variables
  (word-rules ::: (_ ... ___ ..1 ..2 quote quasiquote unquote unquote-splicing
                     ? app == not struct regexp pregexp hash-table)
    ((m () (k :::) names) (k ::: names))
    ((m (_ . later) . state) (match//variables later . state))
    ((m (... . later) . state) (match//variables later . state))
    ((m (___ . later) . state) (match//variables later . state))
    ((m (..1 . later) . state) (match//variables later . state))
    ((m (..2 . later) . state) (match//variables later . state))
    ((m (name:id . later) k names)
     (%if-among name names
                (match//variables later k names)
                (match//variables later k (name . names))))
    ((m ((quasiquote (unquote pattern)) . later) . state)
     (match//variables (pattern . later) . state))
    ((m ((quasiquote (unquote-splicing pattern)) . later) . state)
     (match//variables (pattern . later) . state))
    ((m ((quasiquote (a . d)) . later) . state)
     (match//variables ((quasiquote a) (quasiquote d) . later) . state))
    ((m ((quasiquote #(item :::)) . later) . state)
     (match//variables ((quasiquote item) ::: . later) . state))
    ((m ((quasiquote datum) . later) . state) (match//variables later . state))
    ((m ((quote datum) . later) . state) (match//variables later . state))
    ((m ((== . parts) . later) . state) (match//variables later . state))
    ((m ((not . parts) . later) . state) (match//variables later . state))
    ((m ((? holds? part :::) . later) . state)
     (match//variables (part ::: . later) . state))
    ((m ((app f part) . later) . state)
     (match//variables (part . later) . state))
    ((m ((regexp rx part :::) . later) . state)
     (match//variables (part ::: . later) . state))
    ((m ((pregexp rx part :::) . later) . state)
     (match//variables (part ::: . later) . state))
    ((m ((hash-table (key part) :::) . later) . state)
     (match//variables (part ::: . later) . state))
    ((m ((struct name (part :::)) . later) . state)
     (match//variables (part ::: . later) . state))
    ((m ((head part :::) . later) . state)
     (match//variables (part ::: . later) . state))
    ((m (literal . later) . state) (match//variables later . state))))
