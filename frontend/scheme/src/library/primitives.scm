; What is put in the place of each call: the common case, and a call for all the
; others.

(define true #t)
(define false #f)
(define empty '())
(define null '())
(define pi 3.141592653589793)

;; Kinds of value

(define (number? x)
  (or (small? x)
      (and (not (pair? x)) (or (%is_float x) (%is_integer x)))))

(define (real? x) (number? x))

(define (boolean? x)
  (or (%same x #t) (%same x #f)))

(define (string? x) (%is_text x))

(define (vector? x)
  (or (array? x) (literal-array? x)))

(define (cons? x) (%is_pair x))

(define (empty? x) (%same x '()))

(define (void? x) (%same x %void))

(define (void . ignored) %void)

(define (identity x) x)

; Numbers, strings and characters are eq? by content.
(define (eq? a b)
  (if (has-one-form? b a) (%same a b) (alike? a b)))

; Whether `other` can be eq? to `x` only by being the same word. A double may
; equal an integer.
(define (has-one-form? x other)
  (if (small? x)
      (not (%is_float other))
      (unique-symbol? x)))

; Each entry of a session has its own symbols.
(define (unique-symbol? x)
  (if %session #f (symbol? x)))

(define (eqv? a b) (eq? a b))

; These three are `equal?`, where the kind of the second operand is known.
(define (is-word? x word) (%same x word))

(define (is-char? x c)
  (and (char? x) (%same (char-code x) (char-code c))))

(define (is-string? x s)
  (and (string? x) (same-text? x s)))

;; Pairs

(define (car x)
  (if (%is_pair x) (%car x) (expected "a pair" x)))

(define (cdr x)
  (if (%is_pair x) (%cdr x) (expected "a pair" x)))

(define (first x) (car x))

(define (rest x) (cdr x))

(define (caar x) (car (car x)))
(define (cadr x) (car (cdr x)))
(define (cdar x) (cdr (car x)))
(define (cddr x) (cdr (cdr x)))
(define (caaar x) (car (caar x)))
(define (caadr x) (car (cadr x)))
(define (cadar x) (car (cdar x)))
(define (caddr x) (car (cddr x)))
(define (cdaar x) (cdr (caar x)))
(define (cdadr x) (cdr (cadr x)))
(define (cddar x) (cdr (cdar x)))
(define (cdddr x) (cdr (cddr x)))
(define (cadddr x) (car (cdddr x)))
(define (cddddr x) (cdr (cdddr x)))

(define (second x) (cadr x))

(define (third x) (caddr x))

(define (fourth x) (cadddr x))

; Whether a walk along a list goes on. What ends the list must be the empty one.
(define (more? xs)
  (cond ((%is_pair xs) #t)
        ((null? xs) #f)
        (else (%fail (improper xs)))))

;; Vectors, boxes, characters and strings

(define (within? i length)
  (and (small? i) (%below i length)))

(define (vector-ref v i)
  (if (and (array? v) (within? i (array-item-count v)))
      (array-item v i)
      (%seldom (any-vector-ref v i))))

(define (vector-set! v i x)
  (if (and (array? v) (within? i (array-item-count v)))
      (set-array-item! v i x)
      (%seldom (any-vector-set! v i x))))

(define (vector-length v)
  (array-item-count (as-vector v)))

(define (vector . items) (list->vector items))

(define (as-vector v)
  (if (vector? v) v (expected "a vector" v)))

(define (box x) (make-box x))

(define (unbox b) (box-content (as-box b)))

(define (set-box! b x)
  (set-box-content! (as-box b) x))

(define (as-box b)
  (if (box? b) b (expected "a box" b)))

(define (char->integer c)
  (if (char? c)
      (%small (char-code c))
      (expected "a character" c)))

(define (as-string s)
  (if (string? s) s (expected "a string" s)))

(define (char=?/2 a b)
  (%same (char->integer a) (char->integer b)))

(define (char<?/2 a b)
  (%lt (char->integer a) (char->integer b)))

(define (char>?/2 a b)
  (let ((code (char->integer a)))
    (%lt (char->integer b) code)))

(define (string-length s)
  (%text_length (as-string s)))

(define (string-ref s i)
  (make-char (%text_char s (as-index i (string-length s)))))

(define (string=?/2 a b)
  (same-text? (as-string a) (as-string b)))

(define (string-append/2 a b)
  (%join_texts (as-string a) (as-string b)))

(define (symbol->string s)
  (if (symbol? s)
      (symbol-name s)
      (expected "a symbol" s)))

;; Output and errors

(define (display x) (print x 'display))

(define (write x) (print x 'write))

(define (displayln x)
  (display x)
  (newline))

(define (show-unless-void x)
  (unless (void? x) (show x)))

(define (expected what x)
  (%fail (expectation what x)))

(define (refuse why) (%fail (refusal why)))
