; Vectors, assignment, association lists and the library's higher-order procedures.
; oracle: Chez Scheme 9.5.8
(define (sieve n)
  (let ((marks (make-vector (+ n 1) #t)) (count 0))
    (let outer ((i 2))
      (when (<= i n)
        (when (vector-ref marks i)
          (set! count (+ count 1))
          (let inner ((j (* i i)))
            (when (<= j n) (vector-set! marks j #f) (inner (+ j i)))))
        (outer (+ i 1))))
    count))

(define (from a b) (if (> a b) '() (cons a (from (+ a 1) b))))
(define (total xs) (if (null? xs) 0 (+ (car xs) (total (cdr xs)))))
(define (make-counter) (let ((n 0)) (lambda (step) (set! n (+ n step)) n)))

(define (look-ups size)
  (let ((table (map (lambda (k) (cons (list k 'key) (* k k))) (from 1 size))) (tick (make-counter)))
    (for-each (lambda (k) (tick (cdr (assoc (list k 'key) table)))) (from 1 size))
    (tick 0)))

(define (pipeline n)
  (total (map (lambda (x) (* x 3)) (filter odd? (append (from 1 n) (reverse (from 1 n)))))))

(define (repeat n work) (if (= n 1) (work) (begin (work) (repeat (- n 1) work))))
(define (show x) (display x) (newline))
(show (repeat 100 (lambda () (sieve 200000))))
(show (repeat 100 (lambda () (look-ups 500))))
(show (repeat 10000 (lambda () (pipeline 1000))))
