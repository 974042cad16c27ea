; The shapes of numerals. The printer needs these to tell which symbols look like
; numbers, so they use no generic arithmetic, which it would bring in with them.

; The code at a position, or 0 beyond the end.
(define (code-at s i)
  (if (%small_lt i (%text_length s)) (%text_char s i) 0))

(define-inline (char-at? s i c) (%same (code-at s i) (char-code c)))

(define-inline (just-after i) (%wrap_add i 1))

(define (after-sign s i)
  (if (or (char-at? s i #\+) (char-at? s i #\-)) (just-after i) i))

(define (after-digits s i radix)
  (if (%small_lt (digit (code-at s i)) radix)
      (after-digits s (just-after i) radix)
      i))

; The value of a digit's code, which is 16 for any other.
(define (digit code)
  (cond ((between? code #\0 #\9) (%wrap_sub code (char-code #\0)))
        ((between? code #\a #\f) (%wrap_add (%wrap_sub code (char-code #\a)) 10))
        ((between? code #\A #\F) (%wrap_add (%wrap_sub code (char-code #\A)) 10))
        (else 16)))

(define (digits-to-end? s start radix)
  (and (%small_lt start (%text_length s))
       (%same (after-digits s start radix) (%text_length s))))

; Whether s is a number in base 10, with no prefix.
(define (numeral? s)
  (let* ((start (after-sign s 0))
         (point (after-digits s start 10)))
    (or (endless-number s)
        (decimal-numeral? s)
        (and (%small_lt start point)
             (char-at? s point #\/)
             (digits-to-end? s (just-after point) 10)))))

(define (endless-number s)
  (cond ((same-text? s "+inf.0") (infinity))
        ((same-text? s "-inf.0") (%float_neg (infinity)))
        (else (and (or (same-text? s "+nan.0") (same-text? s "-nan.0"))
                   (not-a-number)))))

; Where the digits of a decimal end, and its exponent starts.
(define (after-mantissa s)
  (let ((point (after-digits s (after-sign s 0) 10)))
    (if (char-at? s point #\.) (after-digits s (just-after point) 10) point)))

(define (decimal-numeral? s)
  (let ((start (after-sign s 0))
        (end (after-mantissa s)))
    (and (%small_lt (if (char-at? s start #\.) (just-after start) start) end)
         (or (%same end (%text_length s))
             (and (text-position "esfdlESFDL" (%text_char s end))
                  (digits-to-end? s (after-sign s (just-after end)) 10))))))
