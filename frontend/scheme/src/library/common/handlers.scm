; Raising, and handling what is raised.

; The handlers in force, the innermost first. Each is a procedure, or #f for one
; that is reached by a throw.
(define handlers '())

; What is thrown to a handler. If nothing takes it, the run ends with the text,
; at the place. A place of 0 has been blamed already.
(define-record raised (content text place))

(define-inline (raised-here x) (make-raised x #f (site-place %site)))

(define (raise/1 x) (signal (raised-here x)))

(define (raise/2 x barrier?) (raise x))

(define-inline (handler-procedure) (and (pair? handlers) (%car handlers)))

(define (signal raised)
  (call-handler-for-good raised)
  (%throw raised))

(define (call-handler-for-good raised)
  (%only-with with-exception-handler)
  (let ((handler (handler-procedure)))
    (when handler
      (set! handlers (%cdr handlers))
      (handler (raised-value raised))
      (%fail (message (string-append "a handler returned from: "
                                     (raised-message raised)))))))

(define (raise-continuable x)
  (let ((handler (handler-procedure))
        (all handlers))
    (unless handler (%throw (raised-here x)))
    (set! handlers (%cdr all))
    (let ((result (handler x)))
      (set! handlers all)
      result)))

; Runs the thunk with one more handler. What is thrown to that goes to `recover`.
(define-inline (under-handler handler thunk recover)
  (let* ((outer handlers)
         (own (cons handler outer)))
    (set! handlers own)
    (%catch (let ((result (thunk)))
              (set! handlers outer)
              result)
            (lambda (thrown)
              (if (and (raised? thrown) (%same handlers own))
                  (recover thrown)
                  (%throw thrown))))))

; A run-time error throws, and so the handler is called from here.
(define (with-exception-handler handler thunk)
  (under-handler (as-procedure handler) thunk (lambda (raised) (signal raised))))

; In Racket, what a handler returns is passed to the next.
(define (with-passing-handler handler thunk)
  (with-exception-handler (lambda (x) (raise (handler x))) thunk))

; If the thunk raises something, leaves it and calls `handle`.
(define (call-handling thunk handle)
  (let ((own-winds winds))
    (under-handler #f
                   thunk
                   (lambda (raised)
                     (set! handlers (%cdr handlers))
                     (rewind-to! own-winds)
                     (handle raised)))))

(define (choose-handler clauses raised)
  (cond ((null? clauses) (signal raised))
        (((caar clauses) (raised-value raised))
         ((cdar clauses) (raised-value raised)))
        (else (choose-handler (%cdr clauses) raised))))
