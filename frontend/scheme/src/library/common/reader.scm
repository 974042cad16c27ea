; `read`, which takes the next datum from a port.

; The tokens that are no data.
(define closing-bracket (make-marker "closing bracket"))

(define lone-dot (make-marker "dot"))

; The labels of the datum being read, each with a box for what it stands for.
(define read-labels '())

(define folds-case? #f)

(define (read/0) (read (current-input-port)))

(define (read/1 port)
  (set! read-labels '())
  (let ((x (read-item port)))
    (if (eof-object? x) x (as-datum x))))

(define (misread why) (%fail (read-failure why)))

(define (as-datum x)
  (if (marker? x)
      (misread (string-append "unexpected " (marker-name x)))
      x))

(define (read-datum port) (as-datum (read-item port)))

(define (among? c characters)
  (and (char? c) (text-position characters (char-code c))))

; Takes the next character if it is c, and tells whether it was.
(define (takes? port c)
  (and (is-char? (peek-char port) c) (read-char port)))

(define (next-char port)
  (as-datum (read-char port)))

; A datum, or a token that is none.
(define (read-item port)
  (let ((c (peek-char port)))
    (cond ((eof-object? c) c)
          ((not (or (delimiter? c) (is-char? c #\#))) (read-atom port))
          (else
           (read-char port)
           (cond ((char-whitespace? c) (read-item port))
                 ((among? c "([{") (read-list port))
                 ((among? c ")]}") closing-bracket)
                 ((is-char? c #\#) (read-after-hash port))
                 ((is-char? c #\") (read-delimited port c))
                 ((is-char? c #\') (list 'quote (read-datum port)))
                 ((is-char? c #\`) (list 'quasiquote (read-datum port)))
                 ((is-char? c #\,)
                  (if (takes? port #\@)
                      (list 'unquote-splicing (read-datum port))
                      (list 'unquote (read-datum port))))
                 (else
                  (read-line port)
                  (read-item port)))))))

(define (delimiter? c)
  (or (eof-object? c) (char-whitespace? c) (among? c "()[]{}\";'`,")))

(define (read-list port)
  (let gather ((items '()))
    (let ((x (read-item port)))
      (cond ((%same x closing-bracket) (reverse items))
            ((and (%same x lone-dot) (pair? items))
             (let ((tail (read-datum port)))
               (unless (%same (read-item port) closing-bracket)
                 (misread "expected one datum after the dot"))
               (reverse-onto items tail)))
            (else (gather (cons (as-datum x) items)))))))

(define (read-proper-list port)
  (let ((items (read-list port)))
    (if (list? items) items (misread "unexpected dot"))))

;; Numbers and symbols

(define (read-word port)
  (let gather ((cs '()))
    (if (or (delimiter? (peek-char port)) (among? (peek-char port) "|\\"))
        (let ((word (list->string (reverse cs))))
          (if folds-case? (string-downcase word) word))
        (gather (cons (read-char port) cs)))))

(define (read-atom port)
  (let ((word (read-word port)))
    (cond ((not (delimiter? (peek-char port))) (read-odd-symbol port word))
          ((same-text? word ".") lone-dot)
          (else (or (string->number word) (string->symbol word))))))

; The rest of a symbol that has bars or backslashes.
(define (read-odd-symbol port name)
  (if (delimiter? (peek-char port))
      (string->symbol name)
      (let* ((c (read-char port))
             (part (if (is-char? c #\\)
                       (string (next-char port))
                       (read-delimited port c))))
        (read-odd-symbol port (string-append name part (read-word port))))))

;; Strings and characters

(define (read-delimited port mark)
  (let gather ((cs '()))
    (let ((c (next-char port)))
      (cond ((is-char? c mark) (list->string (reverse cs)))
            ((and (is-char? c #\\)
                  (or (is-char? mark #\") (not (from-racket?))))
             (gather (append (read-escape port) cs)))
            (else (gather (cons c cs)))))))

; A list of the character that an escape stands for, if there is one.
(define (read-escape port)
  (let ((c (next-char port)))
    (cond ((assoc-char c '((#\a . 7) (#\b . 8) (#\t . 9) (#\n . 10) (#\v . 11)
                           (#\f . 12) (#\r . 13) (#\e . 27)))
           => (lambda (found) (list (make-char (%cdr found)))))
          ((and (is-char? c #\x) (not (from-racket?)))
           (let ((found (read-code port 16 8 #f)))
             (takes? port #\;)
             (list found)))
          ((assoc-char c '((#\x . 2) (#\u . 4) (#\U . 8)))
           => (lambda (most) (list (read-code port 16 (%cdr most) #f))))
          ((among? c "01234567") (list (read-code port 8 2 (digit-value c))))
          ((char-whitespace? c)
           (skip-line-break port c)
           '())
          ((among? c "\"\\|'") (list c))
          (else (misread "unknown escape in a string")))))

; Reads at most so many more digits of a character's code.
(define (read-code port radix most code)
  (let ((c (peek-char port)))
    (if (and (> most 0) (char? c) (< (digit (char-code c)) radix))
        (read-code port
                   radix
                   (- most 1)
                   (+ (* radix (or code 0))
                      (digit (char-code (read-char port)))))
        (code->char code))))

(define (code->char code)
  (if (and (small? code) (or (< -1 code 55296) (< 57343 code 1114112)))
      (make-char code)
      (misread "expected the code of a character")))

(define (skip-line-break port first)
  (unless (is-char? first #\newline) (read-line port))
  (let skip ()
    (when (and (not (from-racket?)) (among? (peek-char port) " \t"))
      (read-char port)
      (skip))))

(define (read-character port)
  (let* ((first (next-char port))
         (rest (if (char-alphabetic? first) (read-word port) ""))
         (name (string-append (string first) rest))
         (named (findf (lambda (known) (string-ci=? (%cdr known) name))
                       (append (character-names #t) (character-names #f)))))
    (cond ((= (%text_length rest) 0) first)
          (named (make-char (%car named)))
          ((among? first "xuU") (code->char (string->number rest 16)))
          (else (misread (string-append "unknown character " name))))))

;; What starts with #

(define (read-after-hash port)
  (let ((c (peek-char port)))
    (cond ((among? c "([{")
           (read-char port)
           (list->vector (read-proper-list port)))
          ((takes? port #\\) (read-character port))
          ((takes? port #\&) (box (read-datum port)))
          ((takes? port #\:) (string->keyword (read-word port)))
          ((takes? port #\') (list 'syntax (read-datum port)))
          ((takes? port #\") (string->bytes/latin-1 (read-delimited port c)))
          ((takes? port #\;)
           (read-datum port)
           (read-item port))
          ((among? c "|")
           (read-char port)
           (skip-comment port 1)
           (read-item port))
          ((among? c "0123456789") (read-labelled port 0))
          (else (read-hash-word port (string-append "#" (read-word port)))))))

(define (skip-comment port depth)
  (when (> depth 0)
    (let ((c (next-char port)))
      (cond ((and (among? c "|") (takes? port #\#))
             (skip-comment port (- depth 1)))
            ((and (is-char? c #\#) (takes? port (string-ref "|" 0)))
             (skip-comment port (+ depth 1)))
            (else (skip-comment port depth))))))

(define (read-hash-word port word)
  (define (is? . words) (member-string (string-downcase word) words))
  (cond ((is? "#t" "#true") #t)
        ((is? "#f" "#false") #f)
        ((is? "#!fold-case" "#!no-fold-case")
         (set! folds-case? (is? "#!fold-case"))
         (read-item port))
        ((and (is? "#u8" "#vu8") (takes? port #\())
         (list->bytevector (read-proper-list port)))
        ((and (is? "#hash" "#hasheq" "#hasheqv") (takes? port #\())
         (table-from (cond ((is? "#hash") 'equal)
                           ((is? "#hasheq") 'eq)
                           (else 'eqv))
                     #f
                     (read-proper-list port)))
        ((char-at? word 1 #\%) (string->symbol word))
        (else (or (string->number word)
                  (misread (string-append "bad syntax " word))))))

;; Labels

; Within its own datum a label is read as its box, which is replaced afterwards.
(define (read-labelled port number)
  (let ((c (next-char port))
        (known (assv number read-labels)))
    (cond ((among? c "0123456789")
           (read-labelled port (+ (* number 10) (digit-value c))))
          ((is-char? c #\=)
           (let ((place (box lone-dot)))
             (set! read-labels (cons (cons number place) read-labels))
             (set-box! place (read-datum port))
             (tie-knots! (unbox place) place)
             (unbox place)))
          ((not (and (is-char? c #\#) known)) (misread "unknown label"))
          ((marker? (unbox (%cdr known))) (%cdr known))
          (else (unbox (%cdr known))))))

(define (tie-knots! datum place)
  (let ((seen '()))
    (let visit ((x datum))
      (unless (or (not (or (pair? x) (array? x))) (member-word x seen))
        (set! seen (cons x seen))
        (for-each visit (parts-of x))
        (if (pair? x)
            (begin
              (when (%same (%car x) place) (%set_car x datum))
              (when (%same (%cdr x) place) (%set_cdr x datum)))
            (vector-map! (lambda (item) (if (%same item place) datum item))
                         x))))))
