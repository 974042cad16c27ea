; Further procedures on characters.

; The codes that are written by name, in Racket or else in R7RS.
(define (character-names racket?)
  (if racket?
      '((0 . "nul") (8 . "backspace") (9 . "tab") (10 . "newline") (11 . "vtab")
        (12 . "page") (13 . "return") (32 . "space") (127 . "rubout"))
      '((0 . "null") (7 . "alarm") (8 . "backspace") (9 . "tab")
        (10 . "newline") (13 . "return") (27 . "escape") (32 . "space")
        (127 . "delete"))))

(define-inline (char<=?/2 a b) (not (char>? a b)))

(define-inline (char>=?/2 a b) (not (char<? a b)))

(define (char<=? c . cs)
  (chain (lambda (a b) (char<=? a b)) c cs))

(define (char>=? c . cs)
  (chain (lambda (a b) (char>=? a b)) c cs))

(define (char-foldcase c) (char-downcase (char-upcase c)))

(define (chain-folded related? c cs)
  (chain (lambda (a b) (related? (char-foldcase a) (char-foldcase b))) c cs))

(define (char-ci=? c . cs) (chain-folded char=? c cs))

(define (char-ci<? c . cs) (chain-folded char<? c cs))

(define (char-ci>? c . cs) (chain-folded char>? c cs))

(define (char-ci<=? c . cs) (chain-folded char<=? c cs))

(define (char-ci>=? c . cs) (chain-folded char>=? c cs))

(define (char-upper-case? c)
  (not (char=? c (char-downcase c))))

; The German sharp s is small, but has no capital of one character.
(define (char-lower-case? c)
  (or (not (char=? c (char-upcase c))) (%same (char-code c) 223)))

(define (char-blank? c)
  (and (char-whitespace? c)
       (not (memv (char-code c) '(10 11 12 13 133 8232 8233)))))

; Unicode keeps each script's digits in a row that starts with its zero.
(define (digit-value c)
  (and (char-numeric? c)
       (let count ((code (char-code c)) (before 0))
         (if (%same (%is_numeric (- code 1)) 1)
             (count (- code 1) (+ before 1))
             (remainder before 10)))))
