; The forms that loop, escape, handle and delay.

(define-syntax do
  (syntax-rules ()
    ((_ ((name start . step) ...) (test . results) command ...)
     (let repeat ((name start) ...)
       (if test
           (do//last (void) . results)
           (begin command ... (repeat (do//last name . step) ...)))))
    ((_ . other)
     (syntax-error
      "`do` is written (do ((name start step) …) (test result …) body …)"))))

(define-syntax do//last
  (syntax-rules ()
    ((_ default) default)
    ((_ default . forms) (begin . forms))))

(define-syntax begin0
  (syntax-rules ()
    ((_ first later ...) (let ((value first)) later ... value))))

(define-syntax let/cc
  (syntax-rules ()
    ((_ name . body) (call/cc (lambda (name) . body)))))

(define-syntax let/ec
  (syntax-rules ()
    ((_ name . body) (call/ec (lambda (name) . body)))))

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) . body)
     (call-with-parameters (list (cons parameter value) ...)
                           (lambda () . body)))))

(define-syntax parameterize*
  (syntax-rules ()
    ((_ () . body) (%body . body))
    ((_ (first . later) . body)
     (parameterize (first) (parameterize* later . body)))))

(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((name value) ...) . body)
     (let (((%fresh name) value) ...)
       (define (swap!)
         (let ((old name))
           (set! name (%fresh name))
           (set! (%fresh name) old))
         ...
         (void))
       (dynamic-wind swap! (lambda () . body) swap!)))))

(define-syntax time
  (syntax-rules ()
    ((_ . body) (call-timed (lambda () . body)))))

(define-syntax assert
  (syntax-rules ()
    ((_ test . note) (or test (error "assertion failed:" 'test . note)))))

;; Handlers

(define-syntax with-handlers
  (syntax-rules ()
    ((_ ((accepts? handler) ...) . body)
     (let ((clauses (list (cons accepts? handler) ...)))
       (call-handling (lambda () . body)
                      (lambda (raised) (choose-handler clauses raised)))))))

(define-syntax guard
  (syntax-rules (else)
    ((_ (name clause ... (else . last)) . body)
     (call-handling (lambda () . body)
                    (lambda (raised)
                      (let ((name (raised-value raised)))
                        (cond clause ... (else . last))))))
    ((_ (name clause ...) . body)
     (call-handling (lambda () . body)
                    (lambda (raised)
                      (let ((name (raised-value raised)))
                        (cond clause ... (else (signal raised)))))))))

;; Promises and streams

(define-syntax delay
  (syntax-rules ()
    ((_ . body) (delayed (lambda () . body)))))

(define-syntax delay-force
  (syntax-rules ()
    ((_ . body) (delayed-forcing (lambda () . body)))))

(define-syntax cons-stream
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

(define-syntax stream-cons
  (syntax-rules ()
    ((_ first rest) (make-stream-pair (delay first) (delay rest)))))

(define-syntax stream
  (syntax-rules ()
    ((_) '())
    ((_ first . later) (stream-cons first (stream . later)))))

(define-syntax stream*
  (syntax-rules ()
    ((_ rest) rest)
    ((_ first . later) (stream-cons first (stream* . later)))))

;; Tracing

(define-syntax trace
  (syntax-rules ()
    ((_ name:id ...)
     (let ()
       (set! name (traced-procedure 'name name)) ...
       (void)))))

(define-syntax untrace
  (syntax-rules ()
    ((_ name:id ...)
     (let ()
       (set! name (untraced-procedure name)) ...
       (void)))))

(define-syntax trace-define
  (syntax-rules ()
    ((_ (name . formals) . body)
     (begin (define (name . formals) . body) (trace name)))
    ((_ name value) (begin (define name value) (trace name)))))
