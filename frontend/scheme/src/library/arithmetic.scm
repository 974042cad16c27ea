; The arithmetic that is put in the place of each call: the case of small
; integers, and a call for all the others.

(define (+/2 a b)
  (if (%add_fits a b)
      (%small (%add a b))
      (%seldom (add a b))))

(define (-/2 a b)
  (if (%sub_fits a b)
      (%small (%sub a b))
      (%seldom (subtract a b))))

(define (*/2 a b)
  (if (%mul_fits a b)
      (%small (%mul a b))
      (%seldom (multiply a b))))

(define (//2 a b) (divide a b))

(define (-/1 a)
  (if (%sub_fits 0 a)
      (%small (%sub 0 a))
      (%seldom (negate a))))

(define (add1 n) (+ n 1))

(define (sub1 n) (- n 1))

(define (sqr n) (* n n))

(define (=/2 a b)
  (if (%both_small a b)
      (%eq a b)
      (%seldom (equal-numbers? a b))))

(define (</2 a b)
  (if (%both_small a b)
      (%lt a b)
      (%seldom (less? a b))))

(define (>/2 a b)
  (if (%both_small a b)
      (%lt b a)
      (%seldom (greater? a b))))

(define (<=/2 a b)
  (if (%both_small a b)
      (not (%lt b a))
      (%seldom (at-most? a b))))

(define (>=/2 a b)
  (if (%both_small a b)
      (not (%lt a b))
      (%seldom (at-least? a b))))

; Every operand is checked, even after the answer is known.
(define (both first second) (and first second))

(define (=/3 a b c) (both (= a b) (= b c)))

(define (</3 a b c) (both (< a b) (< b c)))

(define (>/3 a b c) (both (> a b) (> b c)))

(define (<=/3 a b c) (both (<= a b) (<= b c)))

(define (>=/3 a b c) (both (>= a b) (>= b c)))

(define (zero? n) (= n 0))

(define (positive? n) (> n 0))

(define (negative? n) (< n 0))

(define (easy-division? a b)
  (and (%both_small a b) (%lt 0 b)))

(define (quotient a b)
  (if (easy-division? a b)
      (%small (%quot a b))
      (%seldom (any-quotient a b))))

(define (remainder a b)
  (if (easy-division? a b)
      (%small (%rem a b))
      (%seldom (any-remainder a b))))

(define (modulo a b)
  (if (easy-division? a b)
      (let ((r (%small (%rem a b))))
        (if (%lt r 0) (%small (%add r b)) r))
      (%seldom (any-modulo a b))))

(define (even? n)
  (%same (%bit_and (if (small? n) n (%seldom (%small (any-parity n)))) 1) 0))

(define (odd? n) (not (even? n)))

(define (min/2 a b)
  (if (%both_small a b)
      (if (%lt a b) a b)
      (%seldom (any-min a b))))

(define (max/2 a b)
  (if (%both_small a b)
      (if (%lt b a) a b)
      (%seldom (any-max a b))))

(define (as-integer x)
  (if (small? x) x (%seldom (any-as-integer x))))

(define (as-natural x)
  (if (and (small? x) (%lt -1 x))
      x
      (%seldom (any-as-natural x))))

(define (as-index i end)
  (if (within? i end)
      i
      (%seldom (%small (any-as-index i end)))))
