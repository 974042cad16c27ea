; The arithmetic on doubles that is put in the place of each call. Where a
; result is a double on every path, it can stay in a register.

(define (floats? a b)
  (and (%is_float a) (%is_float b)))

(define (either-float? a b)
  (or (%is_float a) (%is_float b)))

(define (as-float x)
  (cond ((%is_float x) (%as_float x))
        ((small? x) (%small_to_float x))
        (else (%as_float (%seldom (big-as-float x))))))

; Whether x is a number that becomes a double without rounding.
(define (fits-float? x)
  (or (%is_float x) (%fits x 53)))

(define (fit-floats? a b)
  (and (fits-float? a) (fits-float? b)))

; The same double, for such a number.
(define (widen x)
  (if (%is_float x) (%as_float x) (%small_to_float x)))

(define (float-quotient a b)
  (if (%float_eq b 0.0)
      (%fail (division-by-zero))
      (%float_div a b)))

(define (exact->inexact x) (as-float x))

(define (sqrt x)
  (if (and (%is_float x) (%float_le 0.0 x))
      (%sqrt x)
      (%seldom (any-sqrt x))))

(define (exp x) (%exp (as-float x)))

(define (sin x) (%sin (as-float x)))

(define (cos x) (%cos (as-float x)))

(define (tan x) (%tan (as-float x)))

(define (atan/1 y) (%atan2 (as-float y) 1.0))

;; What stands for an operator in a program that works with doubles

(define (mixed+ a b)
  (cond ((%add_fits a b) (%small (%add a b)))
        ((either-float? a b) (%float_add (as-float a) (as-float b)))
        (else (%seldom (add a b)))))

(define (mixed- a b)
  (cond ((%sub_fits a b) (%small (%sub a b)))
        ((either-float? a b) (%float_sub (as-float a) (as-float b)))
        (else (%seldom (subtract a b)))))

(define (mixed* a b)
  (cond ((%mul_fits a b) (%small (%mul a b)))
        ((either-float? a b) (%float_mul (as-float a) (as-float b)))
        (else (%seldom (multiply a b)))))

(define (mixed/ a b)
  (if (either-float? a b)
      (float-quotient (as-float a) (as-float b))
      (divide a b)))

(define (mixed= a b)
  (cond ((%both_small a b) (%eq a b))
        ((fit-floats? a b) (%float_eq (widen a) (widen b)))
        (else (%seldom (equal-numbers? a b)))))

(define (mixed< a b)
  (cond ((%both_small a b) (%lt a b))
        ((fit-floats? a b) (%float_lt (widen a) (widen b)))
        (else (%seldom (less? a b)))))

(define (mixed> a b)
  (cond ((%both_small a b) (%lt b a))
        ((fit-floats? a b) (%float_lt (widen b) (widen a)))
        (else (%seldom (greater? a b)))))

(define (mixed<= a b)
  (cond ((%both_small a b) (not (%lt b a)))
        ((fit-floats? a b) (%float_le (widen a) (widen b)))
        (else (%seldom (at-most? a b)))))

(define (mixed>= a b)
  (cond ((%both_small a b) (not (%lt a b)))
        ((fit-floats? a b) (%float_le (widen b) (widen a)))
        (else (%seldom (at-least? a b)))))
