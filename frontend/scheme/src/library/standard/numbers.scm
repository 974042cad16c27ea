; Arithmetic with exact fractions. Only the cases that are not put in the place
; of a call change.

(define (exact? x) (not (inexact? x)))

; These two take an exact number.
(define-inline (above x)
  (if (ratio? x) (ratio-above x) x))

(define-inline (below x)
  (if (ratio? x) (ratio-below x) 1))

; The exact quotient of two integers, of which the second is not 0.
(define (fraction n d)
  (let* ((common (if (%lt d 0) (%sub 0 (%gcd n d)) (%gcd n d)))
         (n (%quot n common))
         (d (%quot d common)))
    (if (%same d 1) n (make-ratio n d))))

;; Conversions

(define (big-as-float x)
  (cond ((%is_integer x) (%to_float x))
        ((ratio? x) (ratio->float (ratio-above x) (ratio-below x)))
        (else (expected "a number" x))))

(define (ratio->float n d)
  (%only-with make-ratio)
  (cond ((and (%fits n 53) (%fits d 53))
         (%float_div (%small_to_float n) (%small_to_float d)))
        ((%lt n 0) (%float_neg (%seldom (nearest-float (%sub 0 n) d))))
        (else (%seldom (nearest-float n d)))))

; Divides to the last place that the double will have, and rounds half to even
; there.
(define (nearest-float n d)
  (define (scaled n places)
    (if (%lt 0 places) (%mul n (exact-power 2 places)) n))
  (let* ((size (%sub (%bit_length n) (%bit_length d)))
         (size (if (%lt (scaled n (%sub 0 size)) (scaled d size))
                   (%sub size 1)
                   size))
         (places (if (%lt size -1022) 1074 (%sub 52 size))))
    (%float_mul (%to_float (round-quotient (scaled n places)
                                           (scaled d (%sub 0 places))))
                (%pow 2.0 (%to_float (%sub 0 places))))))

(define (inexact->exact x)
  (cond ((exact? x) x)
        ((not (finite? x)) (expected "a finite number" x))
        ((integer? x) (as-integer x))
        (else (let ((parts (float->fraction x)))
                (make-ratio (%car parts) (%cdr parts))))))

; The result, as a double if either operand was one.
(define (tainted result a b)
  (if (either-float? a b) (as-float result) result))

(define (any-as-natural x)
  (if (and (%is_integer x) (%lt -1 x))
      x
      (expected "a natural number" x)))

(define (any-as-index i end)
  (if (%is_integer i)
      (%fail (out-of-range i))
      (expected "an exact integer" i)))

;; The four operations

(define (add a b)
  (cond ((either-float? a b) (%float_add (as-float a) (as-float b)))
        ((integers? a b) (%add a b))
        (else (%seldom (add-fractions (as-number a) (as-number b))))))

(define (add-fractions a b)
  (%only-with make-ratio)
  (fraction (%add (%mul (above a) (below b)) (%mul (above b) (below a)))
            (%mul (below a) (below b))))

(define (subtract a b)
  (cond ((either-float? a b) (%float_sub (as-float a) (as-float b)))
        ((integers? a b) (%sub a b))
        (else (%seldom (subtract-fractions (as-number a) (as-number b))))))

(define (subtract-fractions a b)
  (%only-with make-ratio)
  (add-fractions a (fraction (%sub 0 (above b)) (below b))))

(define (multiply a b)
  (cond ((either-float? a b)
         (let ((product (%float_mul (as-float a) (as-float b))))
           (if (or (absorbs? a) (absorbs? b)) 0 product)))
        ((integers? a b) (%mul a b))
        (else (%seldom (multiply-fractions (as-number a) (as-number b))))))

(define (multiply-fractions a b)
  (%only-with make-ratio)
  (fraction (%mul (above a) (above b)) (%mul (below a) (below b))))

(define (divide a b)
  (cond ((%same b 0)
         (as-number a)
         (%fail (division-by-zero)))
        ((either-float? a b)
         (let ((result (%float_div (as-float a) (as-float b))))
           (if (absorbs? a) 0 result)))
        ((and (integers? a b) (%same (%rem a b) 0)) (%quot a b))
        (else (%seldom (divide-fractions (as-number a) (as-number b))))))

(define (divide-fractions a b)
  (fraction (%mul (above a) (below b)) (%mul (below a) (above b))))

;; Comparison

; A finite double is made exact, since rounding the other number could make two
; that differ look equal.
(define (mixed-order a b)
  (define (endless x)
    (if (and (%is_float x) (not (finite? x))) x 0.0))
  (let ((far (order (endless a) (endless b))))
    (if (%same far 0)
        (let ((a (fraction-of a))
              (b (fraction-of b)))
          (order (%mul (%car a) (%cdr b)) (%mul (%car b) (%cdr a))))
        far)))

(define (abs n)
  (cond ((small? n) (if (%lt n 0) (%sub 0 n) n))
        ((%is_float n) (%float_abs n))
        (else (%seldom (if (< n 0) (- n) n)))))

;; Rounding

(define (floor x)
  (cond ((%is_float x) (%floor x))
        ((ratio? x) (%seldom (floor-of (ratio-above x) (ratio-below x))))
        (else (as-number x))))

(define (ceiling x)
  (cond ((%is_float x) (%float_neg (%floor (%float_neg x))))
        ((ratio? x) (%seldom (%add (floor x) 1)))
        (else (as-number x))))

(define (truncate x)
  (if (< x 0) (ceiling x) (floor x)))

; From 2^52 on, a double has no fraction. So a sum that large is rounded to a
; whole number, and a half to the even one.
(define (round x)
  (let ((large 4503599627370496.0))
    (cond ((ratio? x) (%seldom (round-quotient (above x) (below x))))
          ((not (%is_float x)) (as-number x))
          ((and (%float_lt 0.0 x) (%float_lt x large))
           (%float_sub (%float_add x large) large))
          ((and (%float_lt x 0.0) (%float_lt (%float_neg large) x))
           (%float_neg (%float_sub (%float_sub large x) large)))
          (else x))))
