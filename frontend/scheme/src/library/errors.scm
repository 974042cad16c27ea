; The messages of run-time errors. Each of these blames the program's own call,
; and gives a text for `%fail`.

(define (begin-message)
  (%blame (site-place %site))
  (%begin_text))

(define (begin-named-message)
  (begin-message)
  (%write (site-callee %site))
  (%write ": "))

(define (message text)
  (begin-message)
  (%write text)
  (%end_text))

(define (division-by-zero)
  (message "division by zero"))

(define (refusal why)
  (begin-named-message)
  (%write why)
  (%end_text))

(define (expectation what x)
  (begin-named-message)
  (%write "expected ")
  (%write what)
  (%write ", got ")
  (print x 'result)
  (%end_text))

(define (improper end) (expectation "a list" end))

(define (out-of-range index)
  (begin-named-message)
  (%write "index out of range: ")
  (display index)
  (%end_text))

; The message for a list that ends before position n.
(define (shortness xs n)
  (if (list? xs)
      (out-of-range n)
      (expectation "a list" xs)))

(define (bad-call f args)
  (if (procedure? f)
      (wrong-count (procedure-name f) (%sub (%arity f) 1) args)
      (begin
        (begin-message)
        (%write "not a procedure: ")
        (print f 'result)
        (%end_text))))

; `takes` is a count, or a text such as "2 or 3".
(define (wrong-count name takes args)
  (define (reads? text)
    (and (string? takes) (same-text? takes text)))
  (begin-message)
  (%write "wrong number of arguments: ")
  (%write (or name "the procedure"))
  (%write " takes ")
  (%write takes)
  (%write (if (or (%same takes 1) (reads? "1") (reads? "at least 1"))
              " argument"
              " arguments"))
  (%write ", and is given ")
  (%write (length args))
  (%end_text))

(define (error who . values) (%fail (error-text who values)))

(define (error-text who values)
  (begin-message)
  (cond ((string? who)
         (%write who)
         (for-each (lambda (x)
                     (%write " ")
                     (print x 'result))
                   values))
        ((not (symbol? who)) (expected "a string or a symbol" who))
        ((null? values) (display who))
        (else
         (display who)
         (%write ": ")
         (print-formatted (%car values) (%cdr values))))
  (%end_text))

(define-inline (check-equal?/2 actual wanted)
  (check-equal? actual wanted ""))

(define-inline (check-equal?/3 actual wanted note)
  (unless (equal-items? actual wanted)
    (%fail (failed-check actual wanted note))))

(define (failed-check actual wanted note)
  (begin-message)
  (%write "check failed: expected ")
  (print wanted 'result)
  (%write ", got ")
  (print actual 'result)
  (unless (equal? note "")
    (%write ": ")
    (display note))
  (%end_text))

(define-inline (check-boolean actual wanted note)
  (unless (%same actual wanted)
    (%fail (failed-check actual wanted note))))

(define-inline (check-true/1 x) (check-boolean x #t ""))

(define-inline (check-true/2 x note)
  (check-boolean x #t note))

(define-inline (check-false/1 x) (check-boolean x #f ""))

(define-inline (check-false/2 x note)
  (check-boolean x #f note))
