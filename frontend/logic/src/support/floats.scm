; Arithmetic on floats. As in SWI-Prolog, a result that is infinite or no number
; is an error, unless it comes from such an operand.

(define-inline (finite? x)
  (%float_le (%float_abs x) 1.7976931348623157e308))

(define-inline (is-nan? x) (not (%float_eq x x)))

(define-inline (as-float n)
  (cond ((%is_float n) (%as_float n))
        ((small? n) (%small_to_float n))
        (else (%as_float (%to_float n)))))

; x has been computed from a and b.
(define-inline (checked x a b place)
  (if (finite? x) x (%seldom (beyond-floats x a b place))))

(define (beyond-floats x a b place)
  (cond ((or (is-nan? (as-float a)) (is-nan? (as-float b))) x)
        ((is-nan? x) (evaluation-error 'undefined place))
        ((or (infinite-float? a) (infinite-float? b)) x)
        (else (evaluation-error 'float_overflow place))))

(define (infinite-float? n)
  (and (%is_float n) (not (finite? n))))

(define (nearest-float n place) (checked (as-float n) n n place))

(define (float-sum a b place)
  (checked (%float_add (as-float a) (as-float b)) a b place))

(define (float-difference a b place)
  (checked (%float_sub (as-float a) (as-float b)) a b place))

(define (float-product a b place)
  (checked (%float_mul (as-float a) (as-float b)) a b place))

; It is an integer where that is exact.
(define (ratio a b place)
  (cond ((has-float? a b) (float-quotient a b place))
        ((%same (truncated-remainder a b place) 0) (%quot a b))
        (else (quotient-of-integers a b place))))

; Integers beyond the range of floats lose their last bits first.
(define (quotient-of-integers a b place)
  (let ((excess (%sub (greatest (%bit_length a) (%bit_length b) 0) 1000)))
    (if (%lt 0 excess)
        (checked (%float_div (as-float (shift-right a excess 0))
                             (as-float (shift-right b excess 0)))
                 a b place)
        (float-quotient a b place))))

(define (float-quotient a b place)
  (let ((x (as-float a))
        (y (as-float b)))
    (if (and (%float_eq y 0.0) (%float_lt 0.0 (%float_abs x)))
        (evaluation-error 'zero_divisor place)
        (checked (%float_div x y) a b place))))

(define (float-power a b place)
  (if (and (%float_eq (as-float a) 0.0) (%float_lt (as-float b) 0.0))
      (evaluation-error 'zero_divisor place)
      (checked (%pow (as-float a) (as-float b)) a b place)))

(define (float-sign x)
  (cond ((%float_lt x 0.0) -1.0)
        ((%float_lt 0.0 x) 1.0)
        (else x)))

(define-inline (sign-bit? x) (%lt 2147483647 (%float_high x)))

(define (with-sign-of a b place)
  (let ((size (%float_abs (as-float a))))
    (if (sign-bit? (as-float b)) (%float_neg size) size)))

;; Comparing

; -1, 0 or 1, or else #f if either is no number. An integer is not rounded.
(define (order-by-value a b)
  (if (has-float? a b)
      (let ((x (as-float a))
            (y (as-float b)))
        (cond ((%float_lt x y) -1)
              ((%float_lt y x) 1)
              ((not (%float_eq x y)) #f)
              ((%is_float b)
               (if (%is_float a) 0 (order-beside-float a b)))
              (else (%sub 0 (order-beside-float b a)))))
      (sign-of-order a b)))

; n rounds to x.
(define (order-beside-float n x)
  (cond ((finite? x) (sign-of-order n (%to_integer x)))
        ((sign-bit? x) 1)
        (else -1)))

(define-inline (less? a b) (%same (order-by-value a b) -1))

(define-inline (greater? a b) (%same (order-by-value a b) 1))

(define-inline (equal-numbers? a b) (%same (order-by-value a b) 0))

(define-inline (unequal-numbers? a b) (not (equal-numbers? a b)))

(define (at-most? a b)
  (let ((order (order-by-value a b)))
    (and order (%small_lt order 1))))

(define-inline (at-least? a b) (at-most? b a))

; In the standard order NaN is first, -0.0 is before 0.0, and a float is before
; the integer that it equals.
(define (order-of-numbers a b)
  (let ((order (order-by-value a b)))
    (if (and order (not (%same order 0)))
        order
        (sign-of-order (tie-rank a) (tie-rank b)))))

(define (tie-rank n)
  (cond ((not (%is_float n)) 3)
        ((is-nan? n) 0)
        ((sign-bit? n) 1)
        (else 2)))

; Of two that are equal, both give the float.
(define (float-least a b)
  (if (%lt 0 (order-of-numbers a b)) b a))

(define (float-greatest a b)
  (let ((order (order-by-value a b)))
    (cond ((not order) (float-least a b))
          ((not (%same order 0)) (if (%lt order 0) b a))
          ((and (%is_float a) (%is_float b)) (if (sign-bit? a) b a))
          (else (float-least a b)))))

;; Rounding

(define (integer-of x place)
  (if (finite? x)
      (%to_integer x)
      (evaluation-error 'undefined place)))

; A half goes away from 0.
(define (nearest-integer x place)
  (let ((whole (integer-of x place)))
    (cond ((%float_lt (%float_abs (fractional-part x place)) 0.5) whole)
          ((sign-bit? x) (%sub whole 1))
          (else (%add whole 1)))))

(define (integer-part n place)
  (if (%is_float n)
      (with-sign-of (%floor (%float_abs n)) n place)
      n))

(define (fractional-part n place)
  (difference n (integer-part n place) place))

;; Functions

(define (square-root n place) (checked (%sqrt (as-float n)) n n place))

(define (exponential n place) (checked (%exp (as-float n)) n n place))

; An integer beyond the range of floats still has one.
(define (logarithm n place)
  (if (and (%is_integer n) (%lt 1000 (%bit_length n)) (%lt 0 n))
      (%float_add (logarithm (shift-right n 900 place) place)
                  (%float_mul 900.0 (%log 2.0)))
      (checked (%log (as-float n)) n n place)))

(define (logarithm-to-base base n place)
  (float-quotient (logarithm n place) (logarithm base place) place))

(define (decimal-logarithm n place) (checked (%log10 (as-float n)) n n place))

(define (sine n place) (checked (%sin (as-float n)) n n place))

(define (cosine n place) (checked (%cos (as-float n)) n n place))

(define (tangent n place) (checked (%tan (as-float n)) n n place))

(define (cotangent n place) (float-quotient 1 (tangent n place) place))

(define (arc-sine n place) (checked (%asin (as-float n)) n n place))

(define (arc-cosine n place) (checked (%acos (as-float n)) n n place))

(define (angle y x place) (%atan2 (as-float y) (as-float x)))

; The function of this number among those of the primitive `math`.
(define-inline (math-function number n place)
  (checked (%math number (as-float n) 0.0 0.0) n n place))

(define (arc-tangent n place) (math-function 0 n place))

(define (hyperbolic-sine n place) (math-function 1 n place))

(define (hyperbolic-cosine n place) (math-function 2 n place))

(define (hyperbolic-tangent n place) (math-function 3 n place))

(define (area-sine n place) (math-function 4 n place))

(define (area-cosine n place) (math-function 5 n place))

(define (area-tangent n place) (math-function 6 n place))

(define (binary-logarithm n place) (math-function 10 n place))

(define (error-function n place) (math-function 12 n place))

;; Constants, and the world

(define-inline (half-turn place) 3.141592653589793)

(define-inline (natural-base place) 2.718281828459045)

(define-inline (infinity place) (%join_float 2146435072 0))

(define-inline (not-a-number place) (%join_float 2146959360 0))

(define-inline (float-step place) 2.220446049250313e-16)

; Neither 0.0 nor 1.0.
(define (random-fraction place)
  (let ((x (random-unit)))
    (if (%float_eq x 0.0) (random-fraction place) x)))

(define (processor-seconds place)
  (%float_div (%small_to_float (processor-microseconds)) 1000000.0))
