; Lists. Recursion is bounded only by memory, so these are written the plain
; way.

(define (list? x)
  (if (pair? x) (list? (%cdr x)) (null? x)))

(define (as-list xs)
  (if (list? xs) xs (expected "a list" xs)))

(define (length xs) (count-items xs))

(define-inline (count-items xs)
  (let count ((rest xs) (n 0))
    (cond ((pair? rest) (count (%cdr rest) (%small (%add n 1))))
          ((null? rest) n)
          (else (expected "a list" xs)))))

(define (last xs)
  (let walk ((rest xs))
    (cond ((not (pair? rest)) (expected "a non-empty list" xs))
          ((null? (%cdr rest)) (%car rest))
          (else (walk (%cdr rest))))))

(define (reverse xs) (reverse-onto xs '()))

(define (reverse-onto xs tail)
  (if (more? xs)
      (reverse-onto (%cdr xs) (cons (%car xs) tail))
      tail))

(define (append/2 xs tail)
  (if (more? xs)
      (cons (%car xs) (append (%cdr xs) tail))
      tail))

(define (append . lists) (concatenate lists))

(define (concatenate lists)
  (cond ((null? lists) '())
        ((null? (%cdr lists)) (%car lists))
        (else (append (%car lists) (concatenate (%cdr lists))))))

(define (flatten x)
  (let walk ((x x) (tail '()))
    (cond ((pair? x) (walk (%car x) (walk (%cdr x) tail)))
          ((null? x) tail)
          (else (cons x tail)))))

;; By position

(define-inline (too-short xs n)
  (%fail (shortness xs n)))

(define-inline (after-items xs n)
  (let skip ((rest xs) (left (as-natural n)))
    (cond ((%same left 0) rest)
          ((pair? rest) (skip (%cdr rest) (- left 1)))
          (else (too-short xs n)))))

(define (list-tail xs n) (after-items xs n))

(define (drop xs n) (list-tail xs n))

(define (list-ref xs n)
  (let ((rest (after-items xs n)))
    (if (pair? rest) (%car rest) (too-short xs n))))

(define (take xs n)
  (let keep ((rest xs) (left (as-natural n)))
    (cond ((%same left 0) '())
          ((pair? rest) (cons (%car rest) (keep (%cdr rest) (- left 1))))
          (else (too-short xs n)))))

;; Making

(define (range/1 end) (range 0 end 1))

(define (range/2 start end) (range start end 1))

(define (range/3 start end step)
  (when (and (= step 0) (< start end))
    (expected "a step other than 0" step))
  (let count ((n start))
    (if (if (< step 0) (> n end) (< n end))
        (cons n (count (+ n step)))
        '())))

(define (make-list n x)
  (let count ((left (as-natural n)) (made '()))
    (if (%same left 0)
        made
        (count (- left 1) (cons x made)))))
