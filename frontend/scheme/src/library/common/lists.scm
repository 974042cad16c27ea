; Further procedures that make lists, and take them apart by position.

;; Making

(define (list* x . xs)
  (let build ((x x) (xs xs))
    (if (null? xs) x (cons x (build (%car xs) (%cdr xs))))))

(define (make-list/1 n) (make-list n 0))

(define (iota/1 count) (iota count 0 1))

(define (iota/2 count start) (iota count start 1))

(define (iota/3 count start step)
  (build-list count (lambda (i) (+ start (* i step)))))

(define (inclusive-range/2 start end) (inclusive-range start end 1))

(define (inclusive-range/3 start end step)
  (when (= step 0) (expected "a step other than 0" step))
  (let count ((n start))
    (if (if (< step 0) (>= n end) (<= n end))
        (cons n (count (+ n step)))
        '())))

(define (list-copy x)
  (if (pair? x) (cons (%car x) (list-copy (%cdr x))) x))

(define (append* xs . others)
  (concatenate (as-list (apply list* (cons xs others)))))

(define (add-between xs separator) (interleave xs separator separator))

(define (add-between-with-keywords keywords xs separator)
  (interleave xs separator (keyword-value keywords 'before-last separator)))

(define (interleave xs separator before-last)
  (if (and (more? xs) (more? (%cdr xs)))
      (cons (%car xs)
            (cons (if (null? (cddr xs)) before-last separator)
                  (interleave (%cdr xs) separator before-last)))
      xs))

;; By position

(define (fifth xs) (list-ref xs 4))

(define (sixth xs) (list-ref xs 5))

(define (seventh xs) (list-ref xs 6))

(define (eighth xs) (list-ref xs 7))

(define (ninth xs) (list-ref xs 8))

(define (tenth xs) (list-ref xs 9))

(define (last-pair xs)
  (if (pair? (cdr xs)) (last-pair (%cdr xs)) xs))

(define (except-last-pair xs) (drop-right xs 1))

(define (sublist xs start end) (list-tail (take xs end) start))

(define (split-at xs n) (values (take xs n) (drop xs n)))

; How many items come before the last n.
(define (before-last xs n)
  (let ((count (- (length xs) (as-natural n))))
    (if (< count 0) (too-short xs n) count)))

(define (take-right xs n) (drop xs (before-last xs n)))

(define (drop-right xs n) (take xs (before-last xs n)))

(define (split-at-right xs n) (split-at xs (before-last xs n)))

(define (list-set xs n x)
  (list-ref xs n)
  (append (take xs n) (cons x (%cdr (drop xs n)))))

(define (list-update xs n f)
  (list-set xs n (f (list-ref xs n))))

;; In place

(define (list-set! xs n x)
  (list-ref xs n)
  (set-car! (list-tail xs n) x))

(define (append! . lists)
  (foldr (lambda (front back)
           (cond ((null? front) back)
                 (else
                  (set-cdr! (last-pair front) back)
                  front)))
         '()
         lists))

;; Arrangements

(define (cartesian-product . lists)
  (foldr (lambda (xs tails)
           (append-map (lambda (x) (map (lambda (tail) (cons x tail)) tails))
                       xs))
         (list '())
         lists))

; In the order of counting in binary, with the first item as the lowest bit.
(define (combinations/1 xs)
  (foldl (lambda (x smaller)
           (append smaller
                   (map (lambda (some) (append some (list x))) smaller)))
         (list '())
         xs))

(define (combinations/2 xs size)
  (cond ((= (as-natural size) 0) (list '()))
        ((< (length xs) size) '())
        (else (append (map (lambda (others) (cons (%car xs) others))
                           (combinations (%cdr xs) (- size 1)))
                      (combinations (%cdr xs) size)))))

(define (permutations xs)
  (let arrange ((xs (as-list xs)) (later '()))
    (if (null? xs)
        (list later)
        (append-map (lambda (i)
                      (arrange (append (take xs i) (drop xs (+ i 1)))
                               (cons (list-ref xs i) later)))
                    (reverse (range (length xs)))))))
