; `format` and its kin. A pattern is cut into pieces, and checked, before
; anything is printed.

(define (format pattern . items) (fill-pattern pattern items))

(define (printf pattern . items) (emit-text (fill-pattern pattern items)))

(define (fprintf port pattern . items)
  (put-text port (fill-pattern pattern items)))

(define (eprintf pattern . items)
  (put-text (current-error-port) (fill-pattern pattern items)))

(define (fill-pattern pattern items)
  (let ((pieces (pattern-pieces (as-string pattern) 0 0 items)))
    (%begin_text)
    (let next ((pieces pieces))
      (when (pair? pieces)
        (let ((piece (%car pieces)))
          (if (pair? piece) (print (%car piece) (%cdr piece)) (%write piece)))
        (next (%cdr pieces))))
    (%end_text)))

; A piece is a text, or a value paired with a manner. The current one has gone
; from `start` to i.
(define (pattern-pieces pattern start i items)
  (cond ((not (%small_lt i (%text_length pattern)))
         (unless (null? items)
           (refuse "expected fewer values for this pattern"))
         (list (%slice_text pattern start (%wrap_sub i start))))
        ((%same (%text_char pattern i) (char-code #\~))
         (cons (%slice_text pattern start (%wrap_sub i start))
               (directive-pieces pattern (%wrap_add i 1) items)))
        (else (pattern-pieces pattern start (%wrap_add i 1) items))))

(define (directive-pieces pattern i items)
  (let ((code (if (%small_lt i (%text_length pattern))
                  (lower-code (%text_char pattern i))
                  0))
        (next (%wrap_add i 1)))
    (cond ((text-position "asvebocx" code)
           (when (null? items)
             (refuse "expected more values for this pattern"))
           (cons (if (%same code (char-code #\a))
                     (cons (%car items) 'display)
                     (directive-piece (make-char code) (%car items)))
                 (pattern-pieces pattern next next (%cdr items))))
          ((text-position "n%" code)
           (cons "\n" (pattern-pieces pattern next next items)))
          ((%same code (char-code #\~)) (pattern-pieces pattern i next items))
          ((%same code (char-code #\.)) (directive-pieces pattern next items))
          (else (expected "a pattern with known directives" pattern)))))

(define (directive-piece letter x)
  (cond ((is-char? letter #\s) (cons x 'write))
        ((is-char? letter #\c) (%repeat_char 1 (char->integer x)))
        ((is-char? letter #\b) (number->string x 2))
        ((is-char? letter #\o) (number->string x 8))
        ((is-char? letter #\x) (number->string x 16))
        (else (cons x 'result))))

;; racket/format

(define (join-printed items manner separator)
  (string-join (map (lambda (x) (text-of x manner)) items) separator))

(define (~a . items) (join-printed items 'display ""))

(define (~s . items) (join-printed items 'write " "))

(define (~v . items) (join-printed items 'result " "))

(define (~a-with-keywords keywords . items)
  (lay-out keywords items 'display "" ""))

(define (~s-with-keywords keywords . items)
  (lay-out keywords items 'write " " "..."))

(define (~v-with-keywords keywords . items)
  (lay-out keywords items 'result " " "..."))

(define (lay-out keywords items manner separator marker)
  (define (option name default) (keyword-value keywords name default))
  (let* ((text (join-printed items manner (option 'separator separator)))
         (width (option 'width #f))
         (most (option 'max-width (or width (infinity))))
         (gap (- (option 'min-width (or width 0)) (%text_length text)))
         (marker (option 'limit-marker marker))
         (pad (option 'pad-string " "))
         (align (option 'align 'left))
         (left (cond ((eq? align 'left) 0)
                     ((eq? align 'right) gap)
                     ((eq? align 'center) (quotient gap 2))
                     (else (expected "left, right or center" align)))))
    (if (> (%text_length text) most)
        (string-append (substring text 0 (- most (string-length marker)))
                       marker)
        (string-append (padding left (option 'left-pad-string pad))
                       text
                       (padding (- gap left) (option 'right-pad-string pad))))))

(define (padding width pad)
  (build-string (max width 0)
                (lambda (i)
                  (string-ref pad (remainder i (string-length pad))))))

(define (~r x) (~r-with-keywords '() x))

(define (~r-with-keywords keywords x)
  (define (option name default) (keyword-value keywords name default))
  (unless (eq? (option 'notation 'positional) 'positional)
    (refuse "only positional notation is supported"))
  (let* ((precision (option 'precision 6))
         (places (if (pair? precision) (cadr precision) precision))
         (digits (positional-digits (abs x)
                                    places
                                    (pair? precision)
                                    (option 'base 10)))
         (sign (option 'sign #f)))
    (string-append (cond ((< x 0) "-")
                         ((or (eq? sign '++) (and (eq? sign '+) (> x 0))) "+")
                         (else ""))
                   (padding (- (option 'min-width 1) (%text_length digits))
                            (option 'pad-string " "))
                   digits)))

; Halves are rounded up.
(define (positional-digits x places keeps-zeros? base)
  (let* ((parts (as-fraction x))
         (scale (expt (as-radix base) (as-natural places)))
         (scaled (quotient (+ (* 2 (%car parts) scale) (%cdr parts))
                           (* 2 (%cdr parts))))
         (whole (number->string (quotient scaled scale) base))
         (after (digits-after-point scaled scale base))
         (after (if keeps-zeros? after (trim after "0" #f #t #t))))
    (if (or keeps-zeros? (non-empty-string? after))
        (string-append whole "." after)
        whole)))
