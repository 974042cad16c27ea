; Numbers are exact integers and doubles. A double among the operands makes the
; result one.

(define (as-float x)
  (cond ((%is_float x) x)
        ((small? x) (%small_to_float x))
        (else
         (%seldom (if (%is_integer x)
                      (%to_float x)
                      (expected "a number" x))))))

(define (as-number x)
  (if (number? x) x (expected "a number" x)))

(define (as-integer x)
  (cond ((%is_integer x) x)
        ((integer? x) (%to_integer x))
        (else (expected "an integer" x))))

(define (as-natural x)
  (if (and (integer? x) (>= x 0))
      (as-integer x)
      (expected "a natural number" x)))

(define (floats? a b)
  (and (%is_float a) (%is_float b)))

(define (integers? a b)
  (and (%is_integer a) (%is_integer b)))

(define (finite? x)
  (%float_eq (%float_sub x x) 0.0))

(define (integer? x)
  (or (%is_integer x)
      (and (%is_float x) (finite? x) (%float_eq x (%floor x)))))

(define (exact? x) (%is_integer (as-number x)))

(define (inexact? x) (%is_float (as-number x)))

(define (exact->inexact x) (as-float x))

(define (inexact->exact x)
  (as-integer (as-number x)))

; The result, as a double if either operand was one.
(define (tainted result a b)
  (if (integers? a b) result (as-float result)))

;; The four operations

; Each has the case of two doubles apart, where it needs no frame.
(define (add a b)
  (if (floats? a b)
      (%float_add a b)
      (%seldom (add-others a b))))

(define (add-others a b)
  (if (integers? a b)
      (%add a b)
      (add (as-float a) (as-float b))))

(define (subtract a b)
  (if (floats? a b)
      (%float_sub a b)
      (%seldom (subtract-others a b))))

(define (subtract-others a b)
  (if (integers? a b)
      (%sub a b)
      (subtract (as-float a) (as-float b))))

(define (multiply a b)
  (if (floats? a b)
      (%float_mul a b)
      (%seldom (multiply-others a b))))

(define (multiply-others a b)
  (if (integers? a b)
      (%mul a b)
      (multiply (as-float a) (as-float b))))

(define (negate a)
  (if (%is_float a)
      (%float_neg a)
      (%seldom (multiply -1 a))))

(define (divide a b)
  (cond ((floats? a b)
         (if (%float_eq b 0.0)
             (%fail (division-by-zero))
             (%float_div a b)))
        ((not (integers? a b)) (%seldom (divide (as-float a) (as-float b))))
        ((%same (%rem a (divisor b)) 0) (%quot a b))
        ((and (%fits a 53) (%fits b 53))
         (%float_div (%to_float a) (%to_float b)))
        (else (%seldom (nearest-quotient a b)))))

(define (divisor n)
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
  (cond ((floats? a b)
         (cond ((%float_lt a b) -1)
               ((%float_lt b a) 1)
               ((%float_eq a b) 0)
               (else 2)))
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
  (%same (order a b) 0))

(define (less? a b) (%same (order a b) -1))

(define (greater? a b) (%same (order a b) 1))

(define (at-most? a b) (%lt (order a b) 1))

(define (at-least? a b)
  (%same (%bit_and (order a b) -2) 0))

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
  (if (< n 0) (- n) n))

(define (min/2 a b)
  (tainted (if (or (< a b) (not (= a a))) a b) a b))

(define (max/2 a b)
  (tainted (if (or (> a b) (not (= a a))) a b) a b))

(define (min n . ns)
  (foldl (lambda (a b) (min a b)) (as-number n) ns))

(define (max n . ns)
  (foldl (lambda (a b) (max a b)) (as-number n) ns))

;; Whole numbers

(define (any-quotient a b)
  (tainted (%quot (as-integer a) (divisor (as-integer b))) a b))

(define (any-remainder a b)
  (tainted (%rem (as-integer a) (divisor (as-integer b))) a b))

(define (any-modulo a b)
  (let ((r (any-remainder a b)))
    (if (or (= r 0) (eq? (< r 0) (< b 0))) r (+ r b))))

(define (gcd/2 a b)
  (let euclid ((m (abs (as-integer a)))
               (n (abs (as-integer b))))
    (if (%same n 0)
        (tainted m a b)
        (euclid n (%rem m n)))))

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
  (if (%is_integer x) x (%floor (as-float x))))

(define (ceiling x) (- (floor (- x))))

(define (truncate x)
  (if (< x 0) (ceiling x) (floor x)))

(define (round x)
  (let* ((below (floor x))
         (excess (- x below)))
    (if (or (> excess 0.5) (and (= excess 0.5) (odd? below)))
        (+ below 1)
        below)))

;; Powers and the like

(define (expt base power)
  (cond ((%same power 0) (tainted 1 (as-number base) power))
        ((integers? base power)
         (if (< power 0)
             (inverse-power base (- power))
             (exact-power base power)))
        ((and (= base 0) (< power 0)) (%fail (division-by-zero)))
        ((and (< base 0) (not (= power (floor power)))) (complex))
        (else (%pow (as-float base) (as-float power)))))

; What is below 2^-1075 rounds to zero.
(define (inverse-power base power)
  (if (> (least-bits base power) 1075)
      0.0
      (/ 1 (exact-power base power))))

(define (sqrt x)
  (cond ((%is_float x) (if (%float_lt x 0.0) (complex) (%sqrt x)))
        (else (%seldom (integer-sqrt (as-number x))))))

(define (integer-sqrt n)
  (define (newton guess)
    (let ((better (quotient (+ guess (quotient n guess)) 2)))
      (if (< better guess) (newton better) guess)))
  (let* ((rough (if (< n 0) (complex) (%sqrt (%to_float n))))
         (root (if (%fits n 52)
                   (%to_integer rough)
                   (newton (expt 2 (+ (quotient (%bit_length n) 2) 1))))))
    (cond ((= (* root root) n) root)
          ((finite? rough) rough)
          (else (%to_float root)))))

(define (complex)
  (refuse "the result would be a complex number"))

(define (exp x) (%exp (as-float x)))

(define (log/1 x)
  (cond ((< x 0) (complex))
        ((%same x 0) (%fail (division-by-zero)))
        ((and (%is_integer x) (> (%bit_length x) 1000))
         (let ((halvings (- (%bit_length x) 100)))
           (+ (log (quotient x (expt 2 halvings))) (* halvings (%log 2.0)))))
        (else (%log (as-float x)))))

(define (log/2 x base) (/ (log x) (log base)))

(define (sin x) (%sin (as-float x)))

(define (cos x) (%cos (as-float x)))

(define (tan x) (%tan (as-float x)))

(define (atan/1 y) (%atan2 (as-float y) 1.0))

(define (atan/2 y x)
  (if (and (%same y 0) (%same x 0))
      (%fail (division-by-zero))
      (%atan2 (as-float y) (as-float x))))

;; Numbers from strings

(define (string->number/1 s)
  (let* ((end (string-length s))
         (start (after-sign s 0))
         (point (after-digits s start 10)))
    (cond ((= point end) (string->number s 10))
          ((char-at? s point #\/)
           (let ((above (string->number (substring s 0 point) 10))
                 (below (and (= (after-digits s (+ point 1) 10) end)
                             (string->number (substring s (+ point 1)) 10))))
             (and above below (> below 0) (/ above below))))
          ((or (> point start) (char-at? s point #\.))
           (let ((x (%parse_float s)))
             (and (= x x) x)))
          (else #f))))

(define (string->number/2 s radix)
  (let ((end (string-length s))
        (start (after-sign s 0))
        (radix (as-radix radix)))
    (define (value from to)
      (if (= (+ from 1) to)
          (digit (%text_char s from))
          (let ((middle (quotient (+ from to) 2)))
            (+ (* (value from middle) (expt radix (- to middle)))
               (value middle to)))))
    (cond ((< (after-digits s start radix) end)
           (and (= radix 10) (string->number s)))
          ((= start end) #f)
          ((char-at? s 0 #\-) (- (value start end)))
          (else (value start end)))))

(define (as-radix radix)
  (if (memv radix '(2 8 10 16))
      (as-integer radix)
      (expected "2, 8, 10 or 16" radix)))

(define (char-at? s i c)
  (and (< i (%text_length s))
       (%same (%text_char s i) (char->integer c))))

(define (after-sign s i)
  (if (or (char-at? s i #\+) (char-at? s i #\-))
      (+ i 1)
      i))

(define (after-digits s i radix)
  (if (and (< i (%text_length s))
           (< (digit (%text_char s i)) radix))
      (after-digits s (+ i 1) radix)
      i))

; The value of a digit's code, which is 16 or more for any other.
(define (digit code)
  (let ((past (lambda (c) (- code (char-code c)))))
    (cond ((<= 0 (past #\0) 9) (past #\0))
          ((>= (past #\a) 0) (+ (past #\a) 10))
          ((>= (past #\A) 0) (+ (past #\A) 10))
          (else 16))))
