; Powers, roots, logarithms and angles.

(define (expt base power)
  (cond ((%same power 2) (mixed* base base))
        ((and (%is_float base) (%float_lt 0.0 base))
         (%pow base (as-float power)))
        (else (any-expt base power))))

(define (any-expt base power)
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

(define (any-sqrt x)
  (cond ((%is_float x) (if (%float_lt x 0.0) (complex) (%sqrt x)))
        ((and (%fits x 52) (%lt -1 x))
         (let* ((rough (%sqrt (%small_to_float x)))
                (root (%float_to_small rough)))
           (if (%same (%wrap_mul root root) x) root rough)))
        (else (%seldom (integer-sqrt (as-number x))))))

(define (integer-sqrt n)
  (define (newton guess)
    (let ((better (quotient (+ guess (quotient n guess)) 2)))
      (if (< better guess) (newton better) guess)))
  (let* ((rough (if (< n 0) (complex) (%sqrt (%to_float n))))
         (root (newton (expt 2 (+ (quotient (%bit_length n) 2) 1)))))
    (cond ((= (* root root) n) root)
          ((finite? rough) rough)
          (else (%to_float root)))))

(define (complex)
  (refuse "the result would be a complex number"))

(define (log/1 x)
  (if (and (fits-float? x) (%float_lt 0.0 (widen x)))
      (%log (widen x))
      (%seldom (any-log x))))

(define (any-log x)
  (cond ((< x 0) (complex))
        ((%same x 0) (%fail (division-by-zero)))
        ((and (%is_integer x) (> (%bit_length x) 1000))
         (let ((halvings (- (%bit_length x) 100)))
           (+ (log (quotient x (expt 2 halvings))) (* halvings (%log 2.0)))))
        (else (%log (as-float x)))))

(define (log/2 x base) (/ (log x) (log base)))

(define (atan/2 y x)
  (if (and (%same y 0) (%same x 0))
      (%fail (division-by-zero))
      (%atan2 (as-float y) (as-float x))))
