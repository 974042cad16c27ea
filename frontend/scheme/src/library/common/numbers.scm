; Further procedures on numbers. They serve with fractions and without.

;; Kinds of number

(define-inline (exact-integer? x) (%is_integer x))

(define (exact-nonnegative-integer? x)
  (and (%is_integer x) (%lt -1 x)))

(define (exact-positive-integer? x)
  (and (%is_integer x) (%lt 0 x)))

(define (positive-integer? x) (and (integer? x) (> x 0)))

(define (negative-integer? x) (and (integer? x) (< x 0)))

(define (nonnegative-integer? x) (and (integer? x) (>= x 0)))

(define (nonpositive-integer? x) (and (integer? x) (<= x 0)))

(define (rational? x)
  (if (%is_float x) (finite? x) (number? x)))

(define (exact-rational? x)
  (and (number? x) (exact? x)))

(define-inline (flonum? x) (%is_float x))

(define-inline (fixnum? x) (%fits x 60))

(define (finite-number? x) (rational? (as-number x)))

(define (nan? x) (not (= x x)))

(define (infinite? x)
  (not (or (finite-number? x) (nan? x))))

(define (as-exact-integer n)
  (if (%is_integer n) n (expected "an exact integer" n)))

(define (as-rational x)
  (if (rational? x) x (expected "a rational number" x)))

(define-inline (sign-bit? x)
  (%small_lt 2147483647 (%float_high x)))

(define-inline (infinity) (%float_div 1.0 0.0))

(define-inline (not-a-number) (%float_sub (infinity) (infinity)))

;; Parts of a number

; A finite double as a pair of integers in lowest terms. Doubling is exact, so
; it is done until nothing is left after the point.
(define (float->fraction x)
  (let double ((x x) (below 1))
    (if (%float_eq x (%floor x))
        (cons (%to_integer x) below)
        (double (%float_mul x 2.0) (%mul below 2)))))

(define (as-fraction x) (fraction-of (as-rational x)))

(define (fraction-of x)
  (cond ((%is_float x) (float->fraction x))
        ((ratio? x) (cons (ratio-above x) (ratio-below x)))
        (else (cons x 1))))

(define (numerator x)
  (tainted (%car (as-fraction x)) x x))

(define (denominator x)
  (tainted (%cdr (as-fraction x)) x x))

(define (real-part x) (as-number x))

(define (imag-part x)
  (as-number x)
  0)

(define (angle x) (if (< x 0) pi 0))

(define (sgn x)
  (cond ((> x 0) (tainted 1 x x))
        ((< x 0) (tainted -1 x x))
        (else x)))

; The simplest fraction that is within `margin` of x.
(define (rationalize x margin)
  (define (simplest low high)
    (let ((whole (floor low)))
      (cond ((= whole low) whole)
            ((< whole (floor high)) (+ whole 1))
            (else (+ whole
                     (/ (simplest (/ (- high whole)) (/ (- low whole)))))))))
  (define (exactly x)
    (if (follows-standard?) (inexact->exact x) x))
  (cond ((not (finite-number? margin))
         (if (and (finite-number? x) (infinite? margin)) 0.0 (not-a-number)))
        ((not (finite-number? x)) x)
        (else
         (let ((low (- (exactly x) (abs (exactly margin))))
               (high (+ (exactly x) (abs (exactly margin)))))
           (tainted (cond ((> low 0) (simplest low high))
                          ((< high 0) (- (simplest (- high) (- low))))
                          (else 0))
                    x
                    margin)))))

;; Division and rounding

(define (floor-quotient a b)
  (quotient (- a (modulo a b)) b))

(define (floor-division a b)
  (values (floor-quotient a b) (modulo a b)))

(define (truncate-division a b)
  (values (quotient a b) (remainder a b)))

; n/d rounded down, for exact integers of which d is positive.
(define (floor-of n d)
  (if (%lt (%rem n d) 0) (%sub (%quot n d) 1) (%quot n d)))

; The same rounded to the nearest integer, or to the even one of two.
(define (round-quotient n d)
  (let* ((whole (floor-of n d))
         (twice-left (%mul 2 (%sub n (%mul whole d)))))
    (if (or (%lt d twice-left)
            (and (%eq twice-left d) (not (%same (%rem whole 2) 0))))
        (%add whole 1)
        whole)))

(define (exact-round x) (inexact->exact (round x)))

(define (exact-floor x) (inexact->exact (floor x)))

(define (exact-ceiling x) (inexact->exact (ceiling x)))

(define (exact-truncate x) (inexact->exact (truncate x)))

;; Roots and angles

(define-inline (cube x) (* x (* x x)))

; Newton's method, from above.
(define (floor-sqrt x)
  (let ((n (as-integer x)))
    (cond ((< n 0) (complex))
          ((= n 0) x)
          (else
           (let improve ((guess (expt 2 (+ (quotient (%bit_length n) 2) 1))))
             (let ((better (quotient (+ guess (quotient n guess)) 2)))
               (if (< better guess) (improve better) (tainted guess x x))))))))

(define (exact-integer-sqrt n)
  (let ((root (floor-sqrt n)))
    (values root (- n (* root root)))))

; The function of x, which is exactly `result` at the exact number `point`.
(define-inline (exact-at x point result otherwise)
  (if (and (follows-standard?) (%same x point)) result otherwise))

(define (as-sine x)
  (if (> (abs x) 1) (complex) (as-float x)))

(define (asin x) (exact-at x 0 0 (%asin (as-sine x))))

(define (acos x) (exact-at x 1 0 (%acos (as-sine x))))

(define (sinh x) (exact-at x 0 0 (%math 1 (as-float x) 0.0 0.0)))

(define (cosh x) (%math 2 (as-float x) 0.0 0.0))

(define (tanh x) (exact-at x 0 0 (%math 3 (as-float x) 0.0 0.0)))

(define (degrees->radians x) (* x (/ pi 180.0)))

(define (radians->degrees x) (* x (/ 180.0 pi)))
