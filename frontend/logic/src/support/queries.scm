; Runs queries and directives, and reports errors. An error is raised as a place
; and a text.

; The place of the program's latest goal that may meet an error.
(define here 0)
(define answers 0)

; The search returns when it is over: from the oldest choice point, or from a
; continuation.
(define (search start place)
  (go-to place)
  (set! answers 0)
  (set! choice #f)
  (set! trail '())
  (push-choice (lambda () 0))
  (%apply start))

(define-inline (count-answer)
  (set! answers (%add answers 1)))

(define (show-answer listed)
  (finish-line)
  (write-answer listed)
  (put "\n")
  (count-answer))

(define-inline (answer listed most)
  (show-answer listed)
  (if (%eq answers most) 0 (fail)))

; At a terminal the user says whether to go on, unless only the oldest choice
; point is left.
(define (offer listed)
  (finish-line)
  (write-answer listed)
  (cond ((not (choice-older choice))
         (put "\n")
         (count-answer))
        ((%same (%text_length (%read_line)) 0)
         (put " .\n")
         (count-answer))
        (else
         (put " ;\n")
         (fail))))

(define (end-query)
  (when (%same answers 0)
    (finish-line)
    (put "false\n")))

(define (end-directive heading)
  (when (%same answers 0)
    (warn heading "the directive failed")))

(define (stop error)
  (when muted? (finish-line))
  (%blame (%car error))
  (%fail (%cdr error)))

(define (warn heading text)
  (%begin_text)
  (%write heading)
  (%write text)
  (%write "\n")
  (let ((line (%end_text)))
    (%begin_text)
    (let next ((at 0))
      (when (%lt at (%text_length line))
        (write-utf-8 (%text_char line at) 128 0)
        (next (%add at 1))))
    (%write_error (%end_text))))

; The first byte has room for less than `limit`, and the bits of `mark`.
(define (write-utf-8 code limit mark)
  (if (%lt code limit)
      (%write_char (%add mark code))
      (begin
        (write-utf-8 (%quot code 64)
                     (if (%same mark 0) 32 (%quot limit 2))
                     (if (%same mark 0) 192 (%add mark limit)))
        (%write_char (%add 128 (%rem code 64))))))

(define (unbound-error)
  (%raise (cons here "arguments are not sufficiently instantiated")))

(define (type-error wanted t)
  (%begin_text)
  (%write "type error: expected ")
  (%write wanted)
  (%write ", got ")
  (complain (%end_text) t ""))

(define (expected wanted t)
  (if (cell? t) (unbound-error) (type-error wanted t)))

(define-inline (wrong-type wanted t)
  (expected (constant-text wanted) t))

(define (unknown-predicate name arity)
  (complain "unknown predicate " name (numbered "/" arity)))

(define (not-supported t)
  (complain "" t " is not supported"))

(define (complain before t after)
  (let ((was-open? line-open?))
    (number-variables t 1)
    (%begin_text)
    (%write before)
    (write-term t 999 #t)
    (%write after)
    (set! line-open? was-open?)
    (%raise (cons here (%end_text)))))

(define-inline (halt) (%quit 0))
