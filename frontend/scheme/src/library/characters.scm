; Characters. The runtime is asked only about those beyond ASCII.

(define (integer->char n)
  (if (within? n 55296)
      (make-char n)
      (%seldom (high-char n))))

; The codes from 55296 to 57343 are the surrogates, which are no characters.
(define (high-char n)
  (let ((code (as-natural n)))
    (if (or (< code 55296) (< 57343 code 1114112))
        (make-char code)
        (expected "the code of a character" n))))

(define (char=? c . cs)
  (chain (lambda (a b) (char=? a b)) c cs))

(define (char<? c . cs)
  (chain (lambda (a b) (char<? a b)) c cs))

(define (char>? c . cs)
  (chain (lambda (a b) (char>? a b)) c cs))

(define-inline (ascii? code) (%small_lt code 128))

(define-inline (between? code first last)
  (%below (%wrap_sub code (char-code first))
          (%wrap_sub (%wrap_add (char-code last) 1) (char-code first))))

(define (char-alphabetic? c)
  (let ((code (char->integer c)))
    (if (ascii? code)
        (or (between? code #\a #\z) (between? code #\A #\Z))
        (%seldom (%same (%is_alphabetic code) 1)))))

(define (char-numeric? c)
  (let ((code (char->integer c)))
    (if (ascii? code)
        (between? code #\0 #\9)
        (%seldom (%same (%is_numeric code) 1)))))

(define (char-whitespace? c)
  (let ((code (char->integer c)))
    (if (ascii? code)
        (or (%same code (char-code #\space))
            (between? code #\tab #\return))
        (%seldom (%same (%is_whitespace code) 1)))))

(define-inline (case-distance)
  (%wrap_sub (char-code #\a) (char-code #\A)))

(define-inline (upper-code code)
  (cond ((between? code #\a #\z) (%wrap_sub code (case-distance)))
        ((ascii? code) code)
        (else (%seldom (%to_upper code)))))

(define-inline (lower-code code)
  (cond ((between? code #\A #\Z) (%wrap_add code (case-distance)))
        ((ascii? code) code)
        (else (%seldom (%to_lower code)))))

(define (char-upcase c)
  (make-char (upper-code (char->integer c))))

(define (char-downcase c)
  (make-char (lower-code (char->integer c))))
