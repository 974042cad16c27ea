; Integers as endless rows of bits, in two's complement.

(define-inline (bitwise-and/2 a b)
  (if (%both_small a b)
      (%bit_and a b)
      (%seldom (combine-bits (lambda (a b) (%bit_and a b)) a b))))

(define-inline (bitwise-ior/2 a b)
  (if (%both_small a b)
      (%bit_or a b)
      (%seldom (combine-bits (lambda (a b) (%bit_or a b)) a b))))

(define-inline (bitwise-xor/2 a b)
  (if (%both_small a b)
      (%bit_xor a b)
      (%seldom (combine-bits (lambda (a b) (%bit_xor a b)) a b))))

; Big integers are cut in half until the pieces are small.
(define (combine-bits combine a b)
  (if (%both_small a b)
      (combine a b)
      (let* ((size (max (%bit_length (as-exact-integer a))
                        (%bit_length (as-exact-integer b))))
             (unit (exact-power 2 (quotient size 2))))
        (+ (* unit (combine-bits combine
                                 (floor-quotient a unit)
                                 (floor-quotient b unit)))
           (combine-bits combine (modulo a unit) (modulo b unit))))))

(define (bitwise-and . ns)
  (foldl (lambda (a b) (bitwise-and a b)) -1 ns))

(define (bitwise-ior . ns)
  (foldl (lambda (a b) (bitwise-ior a b)) 0 ns))

(define (bitwise-xor . ns)
  (foldl (lambda (a b) (bitwise-xor a b)) 0 ns))

(define (bitwise-not n) (- -1 (as-exact-integer n)))

(define-inline (arithmetic-shift n by)
  (cond ((and (%both_small n by) (%small_lt by 1) (%small_lt -63 by))
         (%wrap_shift_right n (%wrap_sub 0 by)))
        ((and (small? n) (within? by 62)) (* n (%wrap_shift_left 1 by)))
        (else (%seldom (any-shift (as-exact-integer n)
                                  (as-exact-integer by))))))

(define (any-shift n by)
  (cond ((%same n 0) 0)
        ((>= by 0) (* n (exact-power 2 by)))
        ((> (- by) (%bit_length n)) (if (< n 0) -1 0))
        (else (floor-quotient n (exact-power 2 (- by))))))

(define (bitwise-bit-set? n position)
  (odd? (arithmetic-shift n (- (as-natural position)))))

(define (bitwise-bit-field n start end)
  (modulo (arithmetic-shift n (- (as-natural start)))
          (exact-power 2 (as-natural (- end start)))))

(define (integer-length n)
  (%bit_length (if (< (as-exact-integer n) 0) (bitwise-not n) n)))

(define (bit-count n)
  (let count ((n (as-natural n)) (ones 0))
    (if (%same n 0)
        ones
        (count (bitwise-and n (- n 1)) (+ ones 1)))))
