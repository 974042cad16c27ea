; Errors as values. In every dialect they are instances of Racket's `exn` kinds.

;; The kinds

(define exn-kinds '())

(define (exn-kind name)
  (or (findf (lambda (kind) (%same (kind-name kind) name)) exn-kinds)
      (let ((kind (make-kind name
                             (and (exn-parent name) (exn-kind (exn-parent name)))
                             '(message continuation-marks)
                             #t
                             '())))
        (set! exn-kinds (cons kind exn-kinds))
        kind)))

(define (exn-parent name)
  (cond ((%same name 'exn) #f)
        ((%same name 'exn:fail) 'exn)
        ((memq name '(exn:fail:contract:divide-by-zero
                      exn:fail:contract:arity
                      exn:fail:contract:variable))
         'exn:fail:contract)
        (else 'exn:fail)))

; The name decides, since each entry at the prompt has its own kinds.
(define (is-exn? x name)
  (and (instance? x)
       (let climb ((kind (instance-kind x)))
         (and kind
              (or (eq? (kind-name kind) name) (climb (kind-parent kind)))))))

(define (exn? x) (is-exn? x 'exn))
(define (exn:fail? x) (is-exn? x 'exn:fail))
(define (exn:fail:user? x) (is-exn? x 'exn:fail:user))
(define (exn:fail:contract? x) (is-exn? x 'exn:fail:contract))
(define (exn:fail:contract:arity? x) (is-exn? x 'exn:fail:contract:arity))
(define (exn:fail:contract:variable? x) (is-exn? x 'exn:fail:contract:variable))
(define (exn:fail:filesystem? x) (is-exn? x 'exn:fail:filesystem))
(define (exn:fail:read? x) (is-exn? x 'exn:fail:read))
(define (exn:misc:match? x) (is-exn? x 'exn:misc:match))
(define (exn:test:check? x) (is-exn? x 'exn:test:check))

(define (exn:fail:contract:divide-by-zero? x)
  (is-exn? x 'exn:fail:contract:divide-by-zero))

(define (new-exn name text marks)
  (make-instance (exn-kind name) (as-string text) marks))

(define (make-exn text marks) (new-exn 'exn text marks))
(define (make-exn:fail text marks) (new-exn 'exn:fail text marks))
(define (make-exn:fail:user text marks) (new-exn 'exn:fail:user text marks))

(define (make-exn:fail:contract text marks)
  (new-exn 'exn:fail:contract text marks))

(define (current-continuation-marks) (make-marker "continuation-mark-set"))

(define (as-exn x)
  (if (exn? x) x (expected "an exception" x)))

(define (exn-message x) (instance-field (as-exn x) 0))

(define (exn-continuation-marks x) (instance-field (as-exn x) 1))

; Outside Racket, `error` keeps its operands in the place of the marks.
(define (error-object-message x)
  (let ((operands (exn-continuation-marks x)))
    (if (pair? operands) (%car operands) (exn-message x))))

(define (error-object-irritants x)
  (let ((operands (exn-continuation-marks x)))
    (if (pair? operands) (%cdr operands) '())))

;; From a failure to an exception

; What is known of the failure that is about to happen, besides its text.
(define failure-kind #f)

(define failure-operands #f)

; Gives the text, for `%fail`.
(define (failure-of kind text)
  (set! failure-kind kind)
  text)

(define (file-failure why) (failure-of 'exn:fail:filesystem (refusal why)))

(define (read-failure why) (failure-of 'exn:fail:read (refusal why)))

; What a program that catches errors throws, where another would fail. All code
; that can fail calls this, so it calls nothing itself.
(define (failure-at text place)
  (let ((failure (make-failure failure-kind failure-operands)))
    (set! failure-kind #f)
    (set! failure-operands #f)
    (make-raised failure text place)))

; Stands for an exception until some handler looks at it.
(define-record failure (class irritants))

(define (raised-value raised)
  (let ((failure (raised-content raised))
        (text (raised-text raised)))
    (when (failure? failure)
      (set-raised-content!
       raised
       (new-exn (or (failure-class failure) (kind-of-failure text))
                (if (and %racket (not (failure-class failure)))
                    (in-rackets-words text)
                    text)
                (or (failure-irritants failure) (current-continuation-marks)))))
    (raised-content raised)))

(define (kind-of-failure text)
  (cond ((same-text? text "division by zero") 'exn:fail:contract:divide-by-zero)
        ((string-prefix? text "wrong number of") 'exn:fail:contract:arity)
        ((string-prefix? text "unbound variable") 'exn:fail:contract:variable)
        (else 'exn:fail:contract)))

; The commonest messages, as a Racket program expects to find them.
(define (in-rackets-words text)
  (let ((start (string-search-forward ": expected a " text 0))
        (end (string-search-forward ", got " text 0)))
    (cond ((same-text? text "division by zero") "/: division by zero")
          ((and start end (< (+ start 13) end))
           (violation (substring text 0 start)
                      (string-append (substring text (+ start 13) end) "?")
                      (substring text (+ end 6))))
          (else text))))

(define (violation who wanted given)
  (string-append who ": contract violation\n  expected: " wanted
                 "\n  given: " given))

(define (raised-message raised)
  (let ((x (raised-content raised)))
    (cond ((raised-text raised))
          ((exn? x) (instance-field x 0))
          (else (%join_texts "uncaught exception: " (text-of x 'result))))))

(define (uncaught-message thrown)
  (or (raised-report thrown)
      (begin
        (%blame (escape-place thrown))
        "this continuation can only escape, and was called after its end")))

(define (raised-report thrown)
  (%only-with make-raised)
  (and (raised? thrown)
       (begin
         (unless (%same (raised-place thrown) 0) (%blame (raised-place thrown)))
         (raised-message thrown))))

;; The program's own errors

(define (error who . operands)
  (let ((text (if (plain-r7rs?)
                  (error-text (text-of who 'display) operands)
                  (error-text who operands))))
    (unless %racket (set! failure-operands (cons who operands)))
    (%fail (failure-of 'exn:fail text))))

(define (raise-user-error who . operands)
  (%fail (failure-of 'exn:fail:user (error-text who operands))))

(define (refuse-contract text)
  (%fail (failure-of 'exn:fail:contract (message text))))

; With more than one value, the first says which of the others is at fault.
(define (raise-argument-error who wanted x . others)
  (refuse-contract
   (violation (symbol->string who)
              wanted
              (text-of (if (null? others) x (list-ref others x)) 'result))))

(define (raise-arguments-error who why . details)
  (let add ((text (format "~a: ~a" who why)) (details details))
    (if (null? details)
        (refuse-contract text)
        (add (format "~a\n  ~a: ~v" text (car details) (cadr details))
             (cddr details)))))

(define (refuse-match x)
  (%fail (failure-of 'exn:misc:match
                     (message (%join_texts "match: no matching clause for "
                                           (text-of x 'result))))))
