; Floats as texts.

; The shortest that reads back. It has an exponent outside 0.0001 up to 1.0e15.
(define (float-numeral x)
  (cond ((not (%float_eq x x)) "1.5NaN")
        ((not (finite? x)) (if (%float_lt x 0.0) "-1.0Inf" "1.0Inf"))
        (else
         (let* ((text (%float_text x))
                (digits (digits-of text))
                (exponent (exponent-of text))
                (point (if (%float_lt x 0.0) 2 1))
                (decimals (%sub (%text_length digits) (%add point 1))))
           (if (%below (%add exponent 4) 19)
               (%float_fixed x (at-least-one (%sub (at-least-zero decimals) exponent)))
               (numbered (%join_texts (if (%lt decimals 1)
                                          (%join_texts digits ".0")
                                          digits)
                                      (if (%lt exponent 0) "e" "e+"))
                         exponent))))))

(define-inline (at-least-zero n) (if (%lt n 0) 0 n))

(define-inline (at-least-one n) (if (%lt n 1) 1 n))

; These take a text such as -1.5e-7 apart.
(define (place-of-e text)
  (let next ((at 0))
    (if (%same (%text_char text at) #\e) at (next (%add at 1)))))

(define (digits-of text) (%slice_text text 0 (place-of-e text)))

(define (exponent-of text)
  (let ((start (%add (place-of-e text) 1)))
    (%to_integer
     (%parse_float (%slice_text text start (%sub (%text_length text) start))))))

;; For format/2, which gives a finite float

(define (fixed-numeral x decimals)
  (new-string (%float_fixed x decimals)))

; As in C, the exponent has a sign and at least two digits.
(define (exponent-numeral x decimals)
  (let* ((text (%float_exponent x decimals))
         (exponent (exponent-of text))
         (size (if (%lt exponent 0) (%sub 0 exponent) exponent))
         (sign (if (%lt exponent 0) "e-" "e+")))
    (new-string
     (numbered (%join_texts (digits-of text)
                            (if (%lt size 10) (%join_texts sign "0") sign))
               size))))

; The exponent that x has when it is written with so many decimals.
(define (decimal-exponent x decimals)
  (exponent-of (%float_exponent x decimals)))

; Gives #f for one that is too large.
(define (parsed-float t)
  (let ((x (%parse_float (constant-text t))))
    (and (finite? x) x)))
