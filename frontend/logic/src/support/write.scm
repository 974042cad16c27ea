; Writes terms. The flag `quoted?` tells writeq from write.

; The last character written; or 0 at the start of a term, and -1 after a prefix
; operator.
(define previous 0)
(define line-open? #f)

; In a view, the program's own output is left out, and a DOT label is escaped.
(define muted? #f)
(define escaping? #f)

(define (put text)
  (unless (%same (%text_length text) 0)
    (if escaping? (put-escaped text 0) (%write text))
    (set! previous (%text_char text (%sub (%text_length text) 1)))
    (set! line-open? (not (%same previous #\newline)))))

(define (put-escaped text at)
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
    (part-from (%text_char text 0))
    (put text)))

(define (part-from code)
  (when (cond ((%same previous -1)
               (or (symbolic? code)
                   (%same code #\()
                   (%same (%is_numeric code) 1)))
              (else (and (symbolic? previous) (symbolic? code))))
    (%write " ")))

(define (symbolic? code)
  (let ((signs "+-*/\\^<>=~:.?@#&$"))
    (let next ((at 0))
      (and (%lt at (%text_length signs))
           (or (%same code (%text_char signs at)) (next (%add at 1)))))))

(define-inline (word? atom)
  (%same (%is_alphabetic (%text_char (constant-text atom) 0)) 1))

(define (write-term t priority quoted?)
  (set! previous 0)
  (write-part t priority quoted?))

(define (write-part t priority quoted?)
  (let ((t (deref t)))
    (cond ((%is_integer t)
           (part-from (if (%lt t 0) #\- #\0))
           (%write t)
           (set! previous #\0)
           (set! line-open? #t))
          ((or (atom? t) (string-term? t))
           (token (if quoted? (constant-quoted t) (constant-text t))))
          ((%is_pair t)
           (put "[")
           (write-items t quoted?))
          ((null? t) (put "[]"))
          ((compound? t) (write-compound t priority quoted?))
          (else (put (if (cell? t) (variable-name t) t))))))

(define (variable-name v)
  (if (%same (cell-label-count v) 1)
      (cell-label v 0)
      (numbered "_" (%quot (age v) 4))))

(define (numbered stem n)
  (%begin_text)
  (%write stem)
  (%write n)
  (%end_text))

(define (write-items items quoted?)
  (write-part (%car items) 999 quoted?)
  (let ((rest (deref (%cdr items))))
    (cond ((%is_pair rest)
           (put ",")
           (write-items rest quoted?))
          ((null? rest) (put "]"))
          (else
           (put "|")
           (write-part rest 999 quoted?)
           (put "]")))))

(define (write-compound t priority quoted?)
  (let* ((name (compound-name t))
         (arity (compound-argument-count t))
         (own (cond ((not (atom? name)) 0)
                    ((%same arity 2) (atom-infix name))
                    ((%same arity 1) (atom-prefix name))
                    (else 0))))
    (cond ((%lt priority own)
           (token "(")
           (write-operation t name quoted?)
           (put ")"))
          ((%lt 0 own) (write-operation t name quoted?))
          ((and (%same arity 1) (atom? name) (named? name "{}"))
           (put "{")
           (write-part (compound-argument t 0) 1200 quoted?)
           (put "}"))
          (else
           (write-part name 0 quoted?)
           (let next ((at 0))
             (put (if (%same at 0) "(" ","))
             (write-part (compound-argument t at) 999 quoted?)
             (if (%lt (%add at 1) arity)
                 (next (%add at 1))
                 (put ")")))))))

(define (write-operation t name quoted?)
  (let ((infix? (%same (compound-argument-count t) 2))
        (spaced? (word? name)))
    (when infix?
      (write-operand (compound-argument t 0) (atom-left name) quoted?)
      (when spaced? (put " ")))
    (token (constant-text name))
    (cond (spaced? (put " "))
          ((not infix?) (set! previous -1)))
    (if infix?
        (write-operand (compound-argument t 1) (atom-right name) quoted?)
        (write-operand (compound-argument t 0) (atom-operand name) quoted?))))

(define (write-operand t priority quoted?)
  (let ((t (deref t)))
    (if (and (atom? t) (%lt 0 (%add (atom-infix t) (atom-prefix t))))
        (begin
          (token "(")
          (write-part t 0 quoted?)
          (put ")"))
        (write-part t priority quoted?))))

(define (write-plainly t)
  (unless muted? (write-term t 1200 #f)))

(define (write-quoted t)
  (unless muted? (write-term t 1200 #t)))

(define (end-line)
  (unless muted? (put "\n")))

;; Answers

; Each listed variable is a pair of an atom for its name, and its value.
(define (write-answer listed)
  (let ((shown (worth-showing listed listed)))
    (begin-trial)
    (number-variables shown 1)
    (when (null? shown) (put "true"))
    (let next ((shown shown))
      (when (pair? shown)
        (put (constant-text (%car (%car shown))))
        (put " = ")
        (write-term (%cdr (%car shown)) 699 #t)
        (when (pair? (%cdr shown)) (put ", "))
        (next (%cdr shown))))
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
