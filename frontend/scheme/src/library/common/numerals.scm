; Numbers from strings, and to them.

(define (string->number/1 s) (string->number s 10))

(define (string->number/2 s radix)
  (let prefixes ((s (as-string s)) (radix (as-radix radix)) (exactness #f))
    (if (and (char-at? s 0 #\#) (< 1 (%text_length s)))
        (let ((letter (char-downcase (string-ref s 1)))
              (rest (substring s 2)))
          (cond ((assoc-char letter
                             '((#\b . 2) (#\o . 8) (#\d . 10) (#\x . 16)))
                 => (lambda (found) (prefixes rest (%cdr found) exactness)))
                (else (and (not exactness)
                           (member-char letter '(#\e #\i))
                           (prefixes rest radix letter)))))
        (let ((n (parse-real (string-downcase s) radix (is-char? exactness #\e))))
          (if (and n (is-char? exactness #\i)) (as-float n) n)))))

(define (parse-real s radix exact?)
  (let* ((end (%text_length s))
         (start (after-sign s 0))
         (point (after-digits s start radix)))
    (cond ((= start end) #f)
          ((= point end) (signed-value s 0 end radix))
          ((char-at? s point #\/)
           (and (< start point)
                (digits-to-end? s (+ point 1) radix)
                (let ((divisor (digits-value s (+ point 1) end radix)))
                  (and (> divisor 0)
                       (/ (signed-value s 0 point radix) divisor)))))
          ((and (= radix 10) (decimal-numeral? s))
           (parse-decimal s point exact?))
          (else (and (not exact?) (endless-number s))))))

(define (parse-decimal s point exact?)
  (let* ((end (after-mantissa s))
         (mantissa (substring s 0 end))
         (exponent (if (< end (%text_length s)) (substring s (+ end 1)) "0")))
    (if exact?
        (let* ((after (substring s (min (+ point 1) end) end))
               (digits (string-append (substring s 0 point) after)))
          (* (string->number digits)
             (expt 10 (- (string->number exponent) (%text_length after)))))
        (%parse_float (string-append mantissa (string-append "e" exponent))))))

(define (signed-value s from to radix)
  (let ((size (digits-value s (after-sign s from) to radix)))
    (if (char-at? s from #\-) (- size) size)))

; A long numeral is read by halves, which takes less than quadratic time.
(define (digits-value s from to radix)
  (if (< (- to from) 15)
      (let read ((i from) (n 0))
        (if (< i to)
            (read (+ i 1) (+ (* n radix) (digit (%text_char s i))))
            n))
      (let ((middle (quotient (+ from to) 2)))
        (+ (* (digits-value s from middle radix) (expt radix (- to middle)))
           (digits-value s middle to radix)))))

;; To strings

(define (number->string/2 n radix)
  (cond ((= (as-radix radix) 10) (number->string n))
        ((ratio? n)
         (string-append (number->string (ratio-above n) radix)
                        "/"
                        (number->string (ratio-below n) radix)))
        (else
         (integer->digits (if (follows-standard?)
                              (as-exact-integer n)
                              (as-integer n))
                          (as-radix radix)))))

(define (integer->digits n radix)
  (%begin_text)
  (when (< n 0) (%write "-"))
  (let digits ((n (abs n)))
    (when (>= n radix)
      (digits (quotient n radix)))
    (%write_char (%text_char "0123456789abcdef" (remainder n radix))))
  (%end_text))

(define (real->decimal-string/1 x) (real->decimal-string x 2))

(define (real->decimal-string/2 x places)
  (let* ((parts (as-fraction x))
         (scale (expt 10 (as-natural places)))
         (scaled (round-quotient (* (abs (%car parts)) scale) (%cdr parts))))
    (string-append (if (if (%is_float x) (sign-bit? x) (< x 0)) "-" "")
                   (number->string (quotient scaled scale))
                   "."
                   (digits-after-point scaled scale 10))))

; Those of scaled/scale. Adding the scale keeps the zeros that lead.
(define (digits-after-point scaled scale radix)
  (substring (number->string (+ scale (remainder scaled scale)) radix) 1))
