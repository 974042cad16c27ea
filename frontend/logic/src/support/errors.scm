; Errors. What is raised is a place and a ball, the term that `catch/3` sees. One
; that nothing catches becomes a message.

; The place of the program's latest goal that may meet an error.
(define here 0)

(define (throw ball)
  (if (cell? ball)
      (unbound-error)
      (%raise (cons here ball))))

; A place of 0 leaves it where it was.
(define (raise-error-at place formal)
  (unless (%same place 0) (go-to place))
  (raise-error formal))

(define (raise-error formal)
  (%raise (cons here (term 'error formal (new-held-variable)))))

(define (unbound-error) (raise-error 'instantiation_error))

(define (type-error wanted t)
  (raise-error (term 'type_error wanted t)))

(define (domain-error wanted t)
  (raise-error (term 'domain_error wanted t)))

(define (expected wanted t)
  (if (cell? t) (unbound-error) (type-error wanted t)))

(define (expected-natural t)
  (if (integer-term? t)
      (domain-error 'not_less_than_zero t)
      (expected 'integer t)))

(define (evaluation-error what place)
  (raise-error-at place (term 'evaluation_error what)))

; Whether the flag `unknown` is `fail`.
(define unknown-fails? #f)

(define-inline (set-unknown-fails on)
  (set! unknown-fails? (%same on 1)))

(define (unknown-predicate name arity)
  (if unknown-fails?
      (fail)
      (raise-error (term 'existence_error 'procedure (term '/ name arity)))))

;; Messages

; What to say of an unknown predicate of this name. The text is #f for one of
; SWI-Prolog's that is left out.
(define-record advice (name text))

(define all-advice '())

(define-inline (take-advice given) (set! all-advice given))

(define (stop error)
  (when muted? (finish-line))
  (%blame (%car error))
  (%fail (message (%cdr error))))

(define (warn-of-error heading error)
  (warn heading (message (%cdr error))))

(define (warn heading text)
  (%write_error (utf-8-bytes (%join_texts heading (%join_texts text "\n")))))

(define (message ball)
  (begin-trial)
  (begin-capture)
  (let ((formal (and (has-functor? ball 'error 2) (part ball 0))))
    (number-variables ball 1)
    (cond ((%same formal 'instantiation_error)
           (put "arguments are not sufficiently instantiated"))
          ((not (and (compound? formal) (describe-error formal)))
           (put "unhandled exception: ")
           (mention ball))))
  (end-trial)
  (end-capture))

(define (part t at) (deref (compound-argument t at)))

; Gives #f, and writes nothing, for a kind of error that it does not know.
(define (describe-error formal)
  (let* ((kind (compound-name formal))
         (count (compound-argument-count formal))
         (first (part formal 0))
         (culprit (part formal (%sub count 1))))
    (cond ((not (atom? first))
           (and (%same kind 'not_supported) (describe-left-out culprit)))
          ((%same first 'zero_divisor) (put "division by zero"))
          ((%same first 'evaluable)
           (put "type error: ")
           (mention culprit)
           (put " is not an arithmetic function"))
          ((and (%same first 'procedure) (has-functor? culprit '/ 2))
           (describe-unknown culprit all-advice))
          ((%same kind 'not_supported) (describe-left-out culprit))
          ((%same count 1)
           (put-words kind)
           (put ": ")
           (put-words first))
          (else (describe-culprit kind first (part formal 1) culprit)))))

(define (describe-culprit kind first second culprit)
  (cond ((or (%same kind 'type_error) (%same kind 'domain_error))
         (put-words kind)
         (put ": expected ")
         (put-wanted first)
         (put ", got ")
         (mention culprit))
        ((%same kind 'existence_error)
         (put "there is no ")
         (if (%same first 'source_sink) (put "file") (put-words first))
         (put " ")
         (mention culprit))
        ((and (%same kind 'permission_error) (atom? second))
         (put "no permission to ")
         (put-words first)
         (put " ")
         (put-words second)
         (put " ")
         (mention culprit))
        (else #f)))

(define (describe-unknown indicator advice)
  (cond ((and (pair? advice)
              (not (%same (advice-name (%car advice)) (part indicator 0))))
         (describe-unknown indicator (%cdr advice)))
        ((and (pair? advice) (not (advice-text (%car advice))))
         (describe-left-out indicator))
        (else
         (put "unknown predicate ")
         (mention indicator)
         (when (pair? advice)
           (put "; ")
           (put (advice-text (%car advice)))))))

(define (describe-left-out t)
  (if (atom? t) (put-words t) (mention t))
  (put " is not supported"))

(define (put-wanted type)
  (cond ((%same type 'callable) (put "a goal"))
        ((%same type 'compound) (put "a compound term"))
        ((%same type 'atomic) (put "a constant"))
        ((%same type 'not_less_than_zero) (put "a natural number"))
        (else
         (let ((text (constant-text type)))
           (put (if (among? (first-code text) "aeio") "an " "a "))
           (put-words type)))))

; An atom with a space for each underscore.
(define (put-words atom)
  (let ((text (constant-text atom)))
    (let next ((at 0))
      (when (%lt at (%text_length text))
        (let ((code (%text_char text at)))
          (put (%repeat_char 1 (if (%same code #\_) #\space code))))
        (next (%add at 1))))))

(define (mention t) (write-term t 999 (quoted-style)))
