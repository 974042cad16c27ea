; Booleans, indices and vectors.

; Below the top rung, `and` and `or` are procedures like any other. They are
; defined under these names because the library itself is in the top rung.
(define (as-boolean x)
  (if (boolean? x) x (expected "a boolean" x)))

(define (strict-and . xs)
  (foldl (lambda (x all) (and (as-boolean x) all)) #t xs))

(define (strict-or . xs)
  (foldl (lambda (x any) (or (as-boolean x) any)) #f xs))

(define (any-as-index i end)
  (let ((index (as-integer i)))
    (if (within? index end)
        index
        (%fail (out-of-range i)))))

;; Vectors

(define (as-mutable v)
  (if (array? (as-vector v))
      v
      (expected "a mutable vector" v)))

(define (any-vector-ref v i)
  (array-item v (as-index i (vector-length v))))

(define (any-vector-set! v i x)
  (set-array-item! (as-mutable v) (as-index i (array-item-count v)) x))

(define (make-vector/1 n) (make-vector n 0))

(define (make-vector/2 n x)
  (allocate-array (min (as-natural n) 1000000000000) x))

(define (vector-fill! v x)
  (as-mutable v)
  (let fill ((i 0))
    (when (%lt i (array-item-count v))
      (set-array-item! v i x)
      (fill (%add i 1)))))

(define (vector->list v)
  (let gather ((i (vector-length v)) (items '()))
    (if (%lt 0 i)
        (gather (%sub i 1) (cons (array-item v (%sub i 1)) items))
        items)))

(define (list->vector xs)
  (let ((v (allocate-array (length xs) 0)))
    (let fill ((i 0) (xs xs))
      (if (pair? xs)
          (begin
            (set-array-item! v i (%car xs))
            (fill (%small (%add i 1)) (%cdr xs)))
          v))))
