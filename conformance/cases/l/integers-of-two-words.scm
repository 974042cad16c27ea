; oracle: Python 3
(define big (expt 3 50))
(list (even? big) (odd? (- big)) (even? (* -2 big)) (even? 4.0) (odd? (expt 7 99)))
(list (gcd big (* -5 (expt 3 45))) (gcd 0 (- big)) (gcd -12 big) (gcd -12 -18) (gcd 12.0 18))
(gcd -4611686018427387904 0)
; Each lies halfway between two doubles, or just past that.
(define (rounded n) (- (inexact->exact (exact->inexact n)) n))
(map rounded (list (+ (expt 2 63) 1024) (+ (expt 2 63) 3072) (- (+ (expt 2 63) 1025))))
(map rounded (list (+ (expt 2 70) 131072) (+ (expt 2 70) 131073) (- (expt 2 128) 1)))
