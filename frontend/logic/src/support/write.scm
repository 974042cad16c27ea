; Writes terms.

; A style is a sum of these: 1 quotes atoms and strings, 2 writes '$VAR'(0) as
; A, 4 ignores operators, and 8 puts a space after each comma.
(define-inline (plain-style) 2)

(define-inline (quoted-style) 3)

(define-inline (styled? style bit) (%same (%bit_and style bit) bit))

; The last character written; or 0 at the start of a term, and -1 after a prefix
; operator.
(define previous 0)
(define line-open? #f)

; In a view, the program's own output is left out, and a DOT label is escaped.
(define muted? #f)
(define escaping? #f)

; The stream that a term is being written to, unless that is standard output.
(define target #f)

; What is put between these two becomes a text. Meanwhile this has its pieces,
; the newest first.
(define captured #f)

(define-inline (begin-capture) (set! captured '()))

(define (end-capture)
  (let ((pieces captured))
    (set! captured #f)
    (join-pieces pieces)))

(define (join-pieces pieces)
  (%begin_text)
  (let next ((pieces (onto pieces '())))
    (when (pair? pieces)
      (%write (%car pieces))
      (next (%cdr pieces))))
  (%end_text))

(define (put text)
  (unless (%same (%text_length text) 0)
    (set! previous (%text_char text (%sub (%text_length text) 1)))
    (cond (captured (set! captured (cons text captured)))
          ((and %with-streams target) (send target text))
          (else (print text)))))

; The text is not empty.
(define-inline (print text)
  (if escaping? (put-escaped text 0) (%write text))
  (when %with-streams (advance standard-output text))
  (set! line-open?
        (not (%same (%text_char text (%sub (%text_length text) 1))
                    #\newline))))

(define (put-escaped text at)
  (%only-with escape)
  (when (%lt at (%text_length text))
    (let ((code (%text_char text at)))
      (when (or (%same code #\") (%same code #\\))
        (%write "\\"))
      (%write_char code))
    (put-escaped text (%add at 1))))

(define-inline (finish-line)
  (when line-open? (put "\n")))

; Leaves a space where the token would run into the one before it.
(define (token text)
  (unless (%same (%text_length text) 0)
    (let ((code (%text_char text 0)))
      (when (if (%same previous -1)
                (or (symbolic? code) (among? code "(0123456789"))
                (and (symbolic? previous) (symbolic? code)))
        (put " ")))
    (put text)))

(define-inline (symbolic? code) (among? code "+-*/\\^<>=~:.?@#&$"))

(define (among? code text)
  (let next ((at 0))
    (and (%lt at (%text_length text))
         (or (%same code (%text_char text at)) (next (%add at 1))))))

(define (write-term t priority style)
  (set! previous 0)
  (write-part t priority style))

(define (write-part t priority style)
  (let ((t (deref t)))
    (cond ((%is_integer t) (token (numbered "" t)))
          ((%is_pair t)
           (put "[")
           (write-items t style))
          ((null? t) (put "[]"))
          ((compound? t) (write-compound t priority style))
          ((cell? t) (put (variable-name t)))
          ((%is_text t) (put t))
          ((float-term? t) (token (float-numeral t)))
          (else (token (spelling t style))))))

(define-inline (spelling constant style)
  (if (styled? style 1)
      (or (constant-quoted constant) (quoted-text constant))
      (constant-text constant)))

(define (variable-name v)
  (or (and (%lt 0 (cell-label-count v)) (cell-label v 0))
      (numbered "_" (%quot (age v) 4))))

(define (numbered stem n)
  (%begin_text)
  (%write stem)
  (%write n)
  (%end_text))

(define-inline (put-comma style)
  (put (if (styled? style 8) ", " ",")))

(define (write-items items style)
  (write-part (%car items) 999 style)
  (let ((rest (deref (%cdr items))))
    (cond ((%is_pair rest)
           (put-comma style)
           (write-items rest style))
          ((null? rest) (put "]"))
          (else
           (put "|")
           (write-part rest 999 style)
           (put "]")))))

(define (write-compound t priority style)
  (let* ((name (compound-name t))
         (arity (compound-argument-count t))
         (first (deref (compound-argument t 0)))
         (uses-operators? (and (atom? name) (not (styled? style 4))))
         (fixity (and uses-operators? (fixity-for name arity))))
    (cond ((and (%same name '$VAR)
                (%same arity 1)
                (styled? style 2)
                (write-variable first style)))
          ((and fixity
                (%lt priority (operator-priority (written-operator name fixity))))
           (token "(")
           (write-operation t fixity style)
           (put ")"))
          (fixity (write-operation t fixity style))
          ((and uses-operators? (%same name %curly-name) (%same arity 1))
           (put "{")
           (write-part first 1200 style)
           (put "}"))
          (else
           (write-part name 0 style)
           (put "(")
           (let next ((at 0))
             (write-part (compound-argument t at) 999 style)
             (when (%lt (%add at 1) arity)
               (put-comma style)
               (next (%add at 1))))
           (put ")")))))

; Writes the name that '$VAR'(t) stands for, or else gives #f. An atom is a name
; only where there are spaces, as in a listing.
(define (write-variable t style)
  (cond ((and (small? t) (%lt -1 t))
         (let ((letter (%repeat_char 1 (%add #\A (%rem t 26)))))
           (put (if (%lt t 26) letter (numbered letter (%quot t 26))))))
        ((and (atom? t) (styled? style 8)) (put (constant-text t)))
        (else #f)))

(define (fixity-for name arity)
  (cond ((%same arity 2) (and (is-written? name (infix)) (infix)))
        ((%lt 2 arity) #f)
        ((is-written? name (prefix)) (prefix))
        (else (and (is-written? name (postfix)) (postfix)))))

(define-inline (is-written? name fixity)
  (%lt 0 (written-operator name fixity)))

(define (written-operator name fixity)
  (let ((operator (operator-of name fixity)))
    (if (quiet? operator) 0 operator)))

(define (write-operation t fixity style)
  (let* ((name (compound-name t))
         (operator (written-operator name fixity))
         (first (first-code (constant-text name)))
         (text (if (among? first ",|") (constant-text name) (spelling name style)))
         (spaced? (or (%same (%is_alphabetic first) 1)
                      (%same (first-code text) #\'))))
    (unless (%same fixity (prefix))
      (write-operand (compound-argument t 0) (left-priority operator) style)
      (when spaced? (put " ")))
    (if (%same first #\,) (put-comma style) (token text))
    (unless (%same fixity (postfix))
      (cond (spaced? (put " "))
            ((%same fixity (prefix)) (set! previous -1)))
      (write-operand (compound-argument t (if (%same fixity (infix)) 1 0))
                     (right-priority operator)
                     style))))

(define (write-operand t priority style)
  (let ((t (deref t)))
    (if (and (atom? t) (or (fixity-for t 1) (fixity-for t 2)))
        (begin
          (token "(")
          (write-part t 0 style)
          (put ")"))
        (write-part t priority style))))

;; The built-ins, which write to the current output

(define (write-plainly t) (write-current t (plain-style)))

(define (write-quoted t) (write-current t (quoted-style)))

(define (end-line) (write-current "\n" (plain-style)))

(define-inline (write-current t style)
  (if %with-streams
      (write-to output t 1200 style)
      (unless muted? (write-term t 1200 style))))
