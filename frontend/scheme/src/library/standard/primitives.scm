; What the standards change in the code that is put in the place of each call.

(define (follows-standard?) #t)

(define (number? x)
  (or (small? x)
      (and (not (pair? x))
           (or (%is_float x) (%is_integer x) (ratio? x)))))

; No double is eq? to an integer.
(define (has-one-form? x other)
  (or (small? x) (unique-symbol? x)))

(define (is-small? x n) (%same x n))

;; Doubles

; The first test lets a number that is known to be a double stay in a register.
(define (exact-zero? x)
  (and (not (%is_float x)) (%same x 0)))

(define (float-quotient a b) (%float_div a b))

; In Racket an exact zero stays exact, whatever it is multiplied or divided by.
(define (absorbs? x)
  (and (from-racket?) (exact-zero? x)))

(define (mixed* a b)
  (cond ((%mul_fits a b) (%small (%mul a b)))
        ((and (either-float? a b) (not (absorbs? a)) (not (absorbs? b)))
         (%float_mul (as-float a) (as-float b)))
        (else (%seldom (multiply a b)))))

(define (mixed/ a b)
  (if (and (either-float? a b) (not (absorbs? a)) (not (exact-zero? b)))
      (%float_div (as-float a) (as-float b))
      (divide a b)))

(define (exp x)
  (if (exact-zero? x) 1 (%exp (as-float x))))

(define (sin x)
  (if (exact-zero? x) 0 (%sin (as-float x))))

(define (cos x)
  (if (exact-zero? x) 1 (%cos (as-float x))))

(define (tan x)
  (if (exact-zero? x) 0 (%tan (as-float x))))

(define (atan/1 y)
  (if (exact-zero? y) 0 (%atan2 (as-float y) 1.0)))
