; Numbers are exact integers and doubles. A double among the operands makes the
; result one.

(define (big-as-float x)
  (if (%is_integer x)
      (%to_float x)
      (expected "a number" x)))

(define (as-number x)
  (if (number? x) x (expected "a number" x)))

(define (any-as-integer x)
  (cond ((%is_integer x) x)
        ((not (integer? x)) (expected "an integer" x))
        ((%fits (%float_to_small x) 60) (%float_to_small x))
        (else (%to_integer x))))

(define (any-as-natural x)
  (if (and (integer? x) (>= x 0))
      (as-integer x)
      (expected "a natural number" x)))

(define-inline (integers? a b)
  (and (%is_integer a) (%is_integer b)))

(define-inline (finite? x)
  (%float_eq (%float_sub x x) 0.0))

(define (integer? x)
  (or (%is_integer x)
      (and (%is_float x) (finite? x) (%float_eq x (%floor x)))))

(define (exact? x) (%is_integer (as-number x)))

(define (inexact? x) (%is_float (as-number x)))

(define (inexact->exact x)
  (as-integer (as-number x)))

; The result, as a double if either operand was one.
(define (tainted result a b)
  (if (integers? a b) result (as-float result)))

;; The four operations

(define (add a b)
  (if (and (not (%is_float a)) (integers? a b))
      (%add a b)
      (%float_add (as-float a) (as-float b))))

(define (subtract a b)
  (if (and (not (%is_float a)) (integers? a b))
      (%sub a b)
      (%float_sub (as-float a) (as-float b))))

(define (multiply a b)
  (if (and (not (%is_float a)) (integers? a b))
      (%mul a b)
      (%float_mul (as-float a) (as-float b))))

(define (negate a)
  (if (%is_float a)
      (%float_neg a)
      (%seldom (multiply -1 a))))

(define (divide a b)
  (cond ((or (%is_float a) (not (integers? a b)))
         (float-quotient (as-float a) (as-float b)))
        ((%same (%rem a (divisor b)) 0) (%quot a b))
        ((and (%fits a 53) (%fits b 53))
         (%float_div (%small_to_float a) (%small_to_float b)))
        (else (%seldom (nearest-quotient a b)))))

(define-inline (divisor n)
  (if (%same n 0) (%fail (division-by-zero)) n))

; Divides to the last place that the double will have, and rounds half to even
; there.
(define (nearest-quotient a b)
  (define (scaled n places)
    (* (abs n) (expt 2 (max places 0))))
  (let* ((size (- (%bit_length a) (%bit_length b)))
         (size (if (< (scaled a (- size)) (scaled b size))
                   (- size 1)
                   size))
         (places (min (- 52 size) 1074))
         (above (scaled a places))
         (below (scaled b (- places)))
         (whole (quotient above below))
         (excess (- (* 2 (remainder above below)) below))
         (rounded (if (or (> excess 0) (and (= excess 0) (odd? whole)))
                      (+ whole 1)
                      whole)))
    (* (if (eq? (< a 0) (< b 0)) 1.0 -1.0)
       rounded
       (%pow 2.0 (%to_float (- places))))))

(define (+ . ns)
  (let sum ((total 0) (ns ns))
    (if (null? ns)
        total
        (sum (+ total (%car ns)) (%cdr ns)))))

(define (* . ns)
  (let times ((total 1) (ns ns))
    (if (null? ns)
        total
        (times (* total (%car ns)) (%cdr ns)))))

(define (- n . ns)
  (if (null? ns)
      (- n)
      (foldl (lambda (m total) (- total m)) n ns)))

(define (/ n . ns)
  (if (null? ns)
      (/ 1 n)
      (foldl (lambda (m total) (/ total m)) n ns)))

;; Comparison

; -1, 0 or 1 as a is below, equal to or above b, exactly; 2 if either is NaN.
(define (order a b)
  (cond ((fit-floats? a b)
         (let ((a (widen a))
               (b (widen b)))
           (cond ((%float_lt a b) -1)
                 ((%float_lt b a) 1)
                 ((%float_eq a b) 0)
                 (else 2))))
        ((integers? a b)
         (cond ((%lt a b) -1)
               ((%lt b a) 1)
               (else 0)))
        (else (%seldom (mixed-order (as-number a) (as-number b))))))

(define (mixed-order a b)
  (define (part x)
    (if (%is_float x) (%float_sub x (%floor x)) 0.0))
  (define (whole x)
    (if (%is_float x) (%to_integer (%floor x)) x))
  (define (endless x)
    (if (and (%is_float x) (not (finite? x))) x 0.0))
  (let ((far (order (endless a) (endless b)))
        (near (order (whole a) (whole b))))
    (cond ((not (%same far 0)) far)
          ((not (%same near 0)) near)
          (else (order (part a) (part b))))))

(define (equal-numbers? a b)
  (cond ((floats? a b) (%float_eq a b))
        ((integers? a b) (%eq a b))
        (else (%seldom (%same (order a b) 0)))))

(define (less? a b)
  (cond ((floats? a b) (%float_lt a b))
        ((integers? a b) (%lt a b))
        (else (%seldom (%same (order a b) -1)))))

(define (greater? a b)
  (cond ((floats? a b) (%float_lt b a))
        ((integers? a b) (%lt b a))
        (else (%seldom (%same (order a b) 1)))))

(define (at-most? a b)
  (cond ((floats? a b) (%float_le a b))
        ((integers? a b) (not (%lt b a)))
        (else (%seldom (%lt (order a b) 1)))))

(define (at-least? a b)
  (cond ((floats? a b) (%float_le b a))
        ((integers? a b) (not (%lt a b)))
        (else (%seldom (%same (%bit_and (order a b) -2) 0)))))

; Whether each item is so related to the next. Every one is checked, even after
; the answer is known.
(define (chain related? x xs)
  (related? x x)
  (let walk ((holds #t) (x x) (xs xs))
    (if (null? xs)
        holds
        (walk (and (related? x (%car xs)) holds) (%car xs) (%cdr xs)))))

(define (= n . ns)
  (chain (lambda (a b) (= a b)) n ns))

(define (< n . ns)
  (chain (lambda (a b) (< a b)) n ns))

(define (> n . ns)
  (chain (lambda (a b) (> a b)) n ns))

(define (<= n . ns)
  (chain (lambda (a b) (<= a b)) n ns))

(define (>= n . ns)
  (chain (lambda (a b) (>= a b)) n ns))

(define (abs n)
  (cond ((small? n) (if (%lt n 0) (%sub 0 n) n))
        ((%is_float n) (if (%float_lt n 0.0) (%float_neg n) n))
        (else (%seldom (if (%lt (as-number n) 0) (%sub 0 n) n)))))

; NaN wins over any number.
(define (any-min a b)
  (if (floats? a b)
      (if (or (%float_lt a b) (not (%float_eq a a))) a b)
      (tainted (if (or (< a b) (not (= a a))) a b) a b)))

(define (any-max a b)
  (if (floats? a b)
      (if (or (%float_lt b a) (not (%float_eq a a))) a b)
      (tainted (if (or (> a b) (not (= a a))) a b) a b)))

(define (min n . ns)
  (let walk ((least (as-number n)) (ns ns))
    (if (null? ns)
        least
        (walk (min (%car ns) least) (%cdr ns)))))

(define (max n . ns)
  (let walk ((most (as-number n)) (ns ns))
    (if (null? ns)
        most
        (walk (max (%car ns) most) (%cdr ns)))))

;; Whole numbers

; 0 for an even number, and otherwise 1 or -1.
(define (any-parity n)
  (%rem (if (%is_integer n) n (%seldom (any-as-integer n))) 2))

(define (any-quotient a b)
  (if (integers? a b)
      (%quot a (divisor b))
      (as-float (%quot (as-integer a) (divisor (as-integer b))))))

(define (any-remainder a b)
  (if (integers? a b)
      (%rem a (divisor b))
      (as-float (%rem (as-integer a) (divisor (as-integer b))))))

(define (any-modulo a b)
  (if (integers? a b)
      (let ((r (%rem a (divisor b))))
        (if (if (%lt b 0) (%lt 0 r) (%lt r 0))
            (%add r b)
            r))
      (let ((r (any-remainder a b)))
        (if (or (= r 0) (eq? (< r 0) (< b 0))) r (+ r b)))))

(define (gcd/2 a b)
  (if (%both_small a b)
      (let euclid ((m a) (n b))
        (if (%same n 0)
            (abs m)
            (euclid n (%wrap_rem m n))))
      (tainted (%gcd (as-integer a) (as-integer b)) a b)))

(define (lcm/2 a b)
  (let ((common (gcd a b)))
    (if (= common 0)
        common
        (abs (* a (quotient b common))))))

(define (gcd . ns)
  (foldl (lambda (a b) (gcd a b)) 0 ns))

(define (lcm . ns)
  (foldl (lambda (a b) (lcm a b)) 1 ns))

(define (floor x)
  (if (%is_float x) (%floor x) (as-number x)))

(define (ceiling x)
  (if (%is_float x)
      (%float_neg (%floor (%float_neg x)))
      (as-number x)))

(define (truncate x)
  (if (and (%is_float x) (%float_lt x 0.0))
      (ceiling x)
      (floor x)))

; From 2^52 on, a double has no fraction. So a sum that large is rounded to a
; whole number, and a half to the even one.
(define (round x)
  (let ((large 4503599627370496.0))
    (cond ((not (%is_float x)) (as-number x))
          ((and (%float_lt 0.0 x) (%float_lt x large))
           (%float_sub (%float_add x large) large))
          ((and (%float_lt x 0.0) (%float_lt (%float_neg large) x))
           (%float_add (%float_sub x large) large))
          (else x))))
