; Runs queries and directives, and prints their answers.

(define answers 0)

; The search returns when it is over: from the oldest choice point, or from a
; continuation.
(define (search start place)
  (go-to place)
  (set! answers 0)
  (set! choice #f)
  (set! trail '())
  (cond ((unwinds?) (search-within start))
        (else
         (push-choice (lambda () 0))
         (%apply start))))

; Whether an exception has anything to do on its way out.
(define-inline (unwinds?)
  (if %with-catching #t (if %with-cleanup #t %with-tabling)))

(define-inline (count-answer)
  (set! answers (%add answers 1)))

(define (show-answer listed pending)
  (finish-line)
  (write-answer listed pending)
  (put "\n")
  (count-answer))

(define-inline (answer listed pending most)
  (show-answer listed pending)
  (if (%eq answers most) 0 (fail)))

; At a terminal the user says whether to go on, unless only the oldest choice
; point is left.
(define (offer listed pending)
  (finish-line)
  (write-answer listed pending)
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

(define (end-main place)
  (when (%same answers 0)
    (%blame place)
    (%fail "the main goal failed"))
  (halt))

(define-inline (halt) (%quit 0))

(define-inline (quit status) (%quit (%bit_and status 255)))

;; Answers

; Each listed variable is a pair of an atom for its name, and its value. The
; goals that are pending follow, and call a variable that is left out by its
; name.
(define (write-answer listed pending)
  (let ((shown (worth-showing listed listed))
        (pending (deref pending)))
    (begin-trial)
    (let ((next (number-variables shown 1)))
      (when %with-attributes
        (name-variables listed)
        (number-variables pending next)))
    (when (and (null? shown) (null? pending)) (put "true"))
    (let next ((shown shown))
      (when (pair? shown)
        (put (constant-text (%car (%car shown))))
        (put " = ")
        (write-term (%cdr (%car shown)) 699 (quoted-style))
        (when (or (pair? (%cdr shown)) (pair? pending)) (put ", "))
        (next (%cdr shown))))
    (when %with-attributes (write-pending pending))
    (end-trial)))

(define (worth-showing entries listed)
  (if (null? entries)
      '()
      (let ((value (deref (%cdr (%car entries))))
            (others (worth-showing (%cdr entries) listed)))
        (if (or (bound? value) (shared? value (%car entries) listed))
            (cons (%car entries) others)
            others))))

(define (shared? v entry listed)
  (and (pair? listed)
       (or (and (not (%same (%car listed) entry))
                (occurs? v (%cdr (%car listed))))
           (shared? v entry (%cdr listed)))))

; Binds the variables to _n and the names after it, and gives the next number.
(define (number-variables t n)
  (let ((t (deref t)))
    (cond ((cell? t)
           (bind t (numbered "_" n))
           (%add n 1))
          ((%is_pair t)
           (number-variables (%cdr t) (number-variables (%car t) n)))
          ((compound? t) (number-variables (arguments-of t '()) n))
          (else n))))

(define (name-variables listed)
  (when (pair? listed)
    (let ((value (deref (%cdr (%car listed)))))
      (when (cell? value)
        (bind value (constant-text (%car (%car listed))))))
    (name-variables (%cdr listed))))

(define (write-pending goals)
  (when (pair? goals)
    (write-term (%car goals) 999 (quoted-style))
    (let ((rest (deref (%cdr goals))))
      (when (pair? rest) (put ", "))
      (write-pending rest))))

; The values of the listed variables, as a term.
(define (listed-values listed)
  (if (null? listed)
      '()
      (open-list-cell (held (%cdr (%car listed)))
                      (listed-values (%cdr listed)))))
