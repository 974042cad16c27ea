; Racket's `for` family, which becomes plain loops.
;
; All are folds. `(for//fold nested? (accumulator …) result stop? clauses body)`
; binds the accumulators to the body's results at each turn, and gives `result`
; at the end, or as soon as `stop?` holds.

(define-syntax for//fold
  (syntax-rules ()
    ((_ nested? ((name start) ...) result stop? clauses body)
     (let ((name start) ... (finish (lambda (name ...) result)))
       (for//clauses clauses () (finish)
                     (nested? (name ...) finish stop? body))))))

; Gathers a group of clauses that run side by side. `(next operand … name …)`
; goes on to the next turn of the loop around them.
(define-syntax for//clauses
  (syntax-rules ()
    ((_ ((name:id sequence) . later) . state)
     (for//clauses (((name) sequence) . later) . state))
    ((_ ((names sequence) . later) () next (#t . job))
     (for//sequence names sequence (for//loop later next (#t . job))))
    ((_ ((names sequence) . later) group next job)
     (for//sequence names sequence (for//join later group next job)))
    ((_ clauses (first . others) next job)
     (for//loop clauses next job first . others))
    ((_ (#:when test . later) () (next ...) (nested? (name ...) . rest))
     (if test
         (for//clauses later () (next ...) (nested? (name ...) . rest))
         (next ... name ...)))
    ((_ (#:unless test . later) . state)
     (for//clauses (#:when (not test) . later) . state))
    ((_ (#:break test . later) () next (nested? names finish . rest))
     (if test
         (finish . names)
         (for//clauses later () next (nested? names finish . rest))))
    ((_ (#:final test . later) () next (nested? names finish stop? body))
     (let ((last? test))
       (for//clauses later () next
                     (nested? names finish (or last? stop?) body))))
    ((_ (#:do (form ...) . later) . state)
     (%body form ... (for//clauses later . state)))
    ((_ () () next (nested? names finish stop? (wrap ... body)))
     (for//body () body (wrap ...) next (names finish stop?)))
    ((_ (clause . later) . state)
     (syntax-error "a clause of `for` is written [name sequence]" clause))))

(define-syntax for//join
  (syntax-rules ()
    ((_ later (earlier ...) next job part)
     (for//clauses later (earlier ... part) next job))))

(define-syntax for//loop
  (syntax-rules ()
    ((_ later (next ...) (nested? (name ...) . rest)
        ((outer ...) (position start step) more? binding) ...)
     (let* (outer ... ...)
       (let turn ((position start) ... (name name) ...)
         (if (and more? ...)
             (let*-values (binding ...)
               (for//clauses later () (turn step ...)
                             (nested? (name ...) . rest)))
             (next ... name ...)))))))

; The body's value is the last operand of the form `wrap`.
(define-syntax for//body
  (syntax-rules ()
    ((_ (form ...) (#:break test . later) wrap next (names finish stop?))
     (%body form ...
            (if test
                (finish . names)
                (for//body () later wrap next (names finish stop?)))))
    ((_ (form ...) (#:final test . later) wrap next (names finish stop?))
     (%body form ...
            (let ((last? test))
              (for//body () later wrap next (names finish (or last? stop?))))))
    ((_ (form ...) (first . later) . state)
     (for//body (form ... first) later . state))
    ((_ forms () (wrap ...) (next ...) ((name ...) finish stop?))
     (let*-values (((name ...) (wrap ... (%body . forms))))
       (if stop? (finish name ...) (next ... name ...))))))

; Goes on with `(k operand … part)`. The part says how to walk the sequence: what
; is bound outside the loop, its variable, its test, and what each turn binds.
(define-syntax for//sequence
  (syntax-rules (in-range in-naturals in-list in-vector in-string)
    ((_ names (in-range end) k) (for//sequence names (in-range 0 end) k))
    ((_ names (in-range from end) (k ...))
     (k ... (((first from) (limit end))
             (i first (+ i 1))
             (< i limit)
             (names i))))
    ((_ names (in-range from end by) (k ...))
     (k ... (((first from) (limit end) (stride by))
             (i first (+ i stride))
             (if (< stride 0) (> i limit) (< i limit))
             (names i))))
    ((_ names (in-naturals) k) (for//sequence names (in-naturals 0) k))
    ((_ names (in-naturals from) (k ...))
     (k ... (((first from)) (i first (+ i 1)) #t (names i))))
    ((_ names (in-list items) (k ...))
     (k ... (((all items)) (xs all (cdr xs)) (more? xs) (names (car xs)))))
    ((_ names (in-vector items) (k ...))
     (k ... (((v items) (limit (vector-length v)))
             (i 0 (+ i 1))
             (< i limit)
             (names (vector-ref v i)))))
    ((_ names (in-string text) (k ...))
     (k ... (((s text) (limit (string-length s)))
             (i 0 (+ i 1))
             (< i limit)
             (names (string-ref s i)))))
    ((_ names sequence (k ...))
     (k ... (((s sequence))
             (at (sequence-start s) (sequence-next at))
             (sequence-more? s at)
             (names (sequence-item s at)))))))

;; The family

; `(for//form gather nested?)` is a transformer. It passes the operands of its
; form to `gather`, after `nested?`.
(define-syntax for//form
  (syntax-rules ()
    ((_ gather nested?)
     (syntax-rules ()
       ((_ . operands) (gather nested? . operands))))))

(define-syntax for//effects
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((ignored #f)) (void) #f clauses (void body)))))

(define-syntax for/fold//with
  (syntax-rules ()
    ((_ nested? (accumulator ... #:result result) clauses . body)
     (for//fold nested? (accumulator ...) result #f clauses (begin body)))
    ((_ nested? ((name start) ...) clauses . body)
     (for//fold nested? ((name start) ...) (values name ...) #f clauses
                (begin body)))))

(define-syntax for/vector//with
  (syntax-rules ()
    ((_ nested? #:length size #:fill filler clauses . body)
     (let ((v (make-vector size filler)))
       (for//fold nested? ((i 0)) v (= i (vector-length v)) clauses
                  (store-next! v i body))))
    ((_ nested? #:length size . rest)
     (for/vector//with nested? #:length size #:fill 0 . rest))
    ((_ . operands) (list->vector (for/list//with . operands)))))

(define-syntax for/list//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((items '())) (reverse items) #f clauses
                (push-item items body)))))

(define-syntax for/sum//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((sum 0)) sum #f clauses
                (+ sum body)))))

(define-syntax for/product//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((product 1)) product #f clauses
                (* product body)))))

(define-syntax for/and//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((last #t)) last (not last) clauses
                (begin body)))))

(define-syntax for/or//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((last #f)) last last clauses
                (begin body)))))

(define-syntax for/first//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((first #f)) first #t clauses
                (begin body)))))

(define-syntax for/last//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((last #f)) last #f clauses
                (begin body)))))

(define-syntax for/hash//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((table (hash))) table #f clauses
                (hash-set-results table body)))))

(define-syntax for/hasheq//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((table (hasheq))) table #f clauses
                (hash-set-results table body)))))

(define-syntax for/set//with
  (syntax-rules ()
    ((_ nested? clauses . body)
     (for//fold nested? ((items (set))) items #f clauses
                (set-add items body)))))

(define-syntax for/lists//with
  (syntax-rules ()
    ((_ nested? (name ...) clauses . body)
     (for//fold nested? ((name '()) ...) (values (reverse name) ...) #f clauses
                (push-results (list name ...) body)))))

(define-syntax for (for//form for//effects #f))
(define-syntax for* (for//form for//effects #t))
(define-syntax for/fold (for//form for/fold//with #f))
(define-syntax for*/fold (for//form for/fold//with #t))
(define-syntax for/list (for//form for/list//with #f))
(define-syntax for*/list (for//form for/list//with #t))
(define-syntax for/vector (for//form for/vector//with #f))
(define-syntax for*/vector (for//form for/vector//with #t))
(define-syntax for/sum (for//form for/sum//with #f))
(define-syntax for*/sum (for//form for/sum//with #t))
(define-syntax for/product (for//form for/product//with #f))
(define-syntax for*/product (for//form for/product//with #t))
(define-syntax for/and (for//form for/and//with #f))
(define-syntax for*/and (for//form for/and//with #t))
(define-syntax for/or (for//form for/or//with #f))
(define-syntax for*/or (for//form for/or//with #t))
(define-syntax for/first (for//form for/first//with #f))
(define-syntax for*/first (for//form for/first//with #t))
(define-syntax for/last (for//form for/last//with #f))
(define-syntax for*/last (for//form for/last//with #t))
(define-syntax for/hash (for//form for/hash//with #f))
(define-syntax for*/hash (for//form for/hash//with #t))
(define-syntax for/hasheq (for//form for/hasheq//with #f))
(define-syntax for*/hasheq (for//form for/hasheq//with #t))
(define-syntax for/set (for//form for/set//with #f))
(define-syntax for*/set (for//form for/set//with #t))
(define-syntax for/lists (for//form for/lists//with #f))
(define-syntax for*/lists (for//form for/lists//with #t))
