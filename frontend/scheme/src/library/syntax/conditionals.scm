; The forms that choose.

(define-syntax and
  (syntax-rules ()
    ((_) #t)
    ((_ last) last)
    ((_ first . rest) (if first (and . rest) #f))))

(define-syntax or
  (syntax-rules ()
    ((_) #f)
    ((_ last) last)
    ((_ first . rest) (let ((value first)) (if value value (or . rest))))))

(define-syntax when
  (syntax-rules ()
    ((_ test first . rest) (if test (%body first . rest)))))

(define-syntax unless
  (syntax-rules ()
    ((_ test first . rest) (if test (void) (%body first . rest)))))

(define-syntax implies
  (syntax-rules ()
    ((_ premise conclusion) (if premise conclusion #t))))

(define-syntax nand
  (syntax-rules ()
    ((_ . tests) (not (and . tests)))))

(define-syntax nor
  (syntax-rules ()
    ((_ . tests) (not (or . tests)))))

(define-syntax cond
  (syntax-rules (else =>)
    ((_) (void))
    ((_ (else . body)) (%body . body))
    ((_ (else . body) next . later)
     (syntax-error "no clause may follow `else`" next))
    ((_ (test => receiver) . later)
     (let ((value test))
       (if value (receiver value) (cond . later))))
    ((_ (test =>) . later) (syntax-error "`=>` is followed by a procedure"))
    ((_ (test) . later) (or test (cond . later)))
    ((_ (test . body) . later) (if test (%body . body) (cond . later)))
    ((_ clause . later)
     (syntax-error "`cond` is written (cond (test body …) … (else body …))"))))

(define-syntax case
  (syntax-rules ()
    ((_ subject . clauses)
     (let ((key subject)) (case//clauses key . clauses)))))

(define-syntax case//clauses
  (syntax-rules (else)
    ((_ key) (void))
    ((_ key (else . body)) (case//body key . body))
    ((_ key ((datum ...) . body) . later)
     (if (case//test key datum ...)
         (case//body key . body)
         (case//clauses key . later)))
    ((_ key clause . later)
     (syntax-error
      "`case` is written (case value ((datum …) body …) … (else body …))"
      clause))))

(define-syntax case//test
  (syntax-rules ()
    ((_ key) #f)
    ((_ key datum) (equal? key 'datum))
    ((_ key datum . others)
     (if (equal? key 'datum) #t (case//test key . others)))))

(define-syntax case//body
  (syntax-rules (=>)
    ((_ key => receiver) (receiver key))
    ((_ key . body) (%body . body))))
