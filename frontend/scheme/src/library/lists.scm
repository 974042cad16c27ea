; Lists, and equality. Recursion is bounded only by memory, so these are written
; the plain way.

(define (alike? a b)
  (cond ((%same a b) (or (not (%is_float a)) (%float_eq a a)))
        ; Each entry of a session has its own symbols, and its own copy of the
        ; library.
        ((if %session
             (or (symbol? a) (library-procedure? a))
             #f)
         (same-name? a b))
        ((or (symbol? a) (pair? a)) #f)
        ((string? a) (and (string? b) (same-text? a b)))
        ((char? a) (and (char? b) (%same (char-code a) (char-code b))))
        (else (and (number? a) (number? b) (%seldom (equal-numbers? a b))))))

(define (same-name? a b)
  (if (symbol? a)
      (and (symbol? b) (same-text? (symbol-name a) (symbol-name b)))
      (and (library-procedure? b)
           (same-text? (variadic-name a) (variadic-name b)))))

(define (equal? a b)
  (cond ((pair? a)
         (and (pair? b)
              (or (%same a b)
                  (and (equal? (%car a) (%car b)) (equal? (%cdr a) (%cdr b))))))
        ((has-one-form? b a) (%same a b))
        ((and (vector? a) (vector? b))
         (%seldom (or (%same a b) (equal-vectors? a b))))
        ((and (box? a) (box? b)) (%seldom (or (%same a b) (equal-boxes? a b))))
        (else (alike? a b))))

(define (equal-vectors? a b)
  (and (= (array-item-count a) (array-item-count b))
       (let compare ((i 0))
         (or (= i (array-item-count a))
             (and (equal? (array-item a i) (array-item b i))
                  (compare (+ i 1)))))))

; Not a tail call, so that boxes that hold themselves meet the memory limit.
(define (equal-boxes? a b)
  (not (not (equal? (box-content a) (box-content b)))))

(define (list? x)
  (if (pair? x) (list? (%cdr x)) (null? x)))

(define (as-list xs)
  (if (list? xs) xs (expected "a list" xs)))

(define (length xs)
  (let count ((rest xs) (n 0))
    (cond ((pair? rest) (count (%cdr rest) (%small (%add n 1))))
          ((null? rest) n)
          (else (expected "a list" xs)))))

(define (last xs)
  (if (and (pair? xs) (list? xs))
      (let walk ((xs xs))
        (if (null? (%cdr xs)) (%car xs) (walk (%cdr xs))))
      (expected "a non-empty list" xs)))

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

(define (too-short xs n)
  (if (list? xs)
      (%fail (out-of-range n))
      (expected "a list" xs)))

(define (list-tail xs n)
  (let skip ((rest xs) (left (as-natural n)))
    (cond ((%same left 0) rest)
          ((pair? rest) (skip (%cdr rest) (- left 1)))
          (else (too-short xs n)))))

(define (drop xs n) (list-tail xs n))

(define (list-ref xs n)
  (let ((rest (list-tail xs n)))
    (if (pair? rest) (%car rest) (too-short xs n))))

(define (take xs n)
  (let keep ((rest xs) (left (as-natural n)))
    (cond ((%same left 0) '())
          ((pair? rest) (cons (%car rest) (keep (%cdr rest) (- left 1))))
          (else (too-short xs n)))))

;; Searching

(define (member/2 x xs)
  (and (more? xs)
       (if (equal? x (%car xs)) xs (member x (%cdr xs)))))

(define (member/3 x xs same?)
  (as-procedure same?)
  (let walk ((xs xs))
    (and (more? xs) (if (same? x (%car xs)) xs (walk (%cdr xs))))))

(define (memq x xs)
  (and (more? xs) (if (eq? x (%car xs)) xs (memq x (%cdr xs)))))

(define (memv x xs) (memq x xs))

(define (assoc/2 key pairs)
  (and (more? pairs)
       (if (equal? key (caar pairs))
           (%car pairs)
           (assoc key (%cdr pairs)))))

(define (assoc/3 key pairs same?)
  (as-procedure same?)
  (findf (lambda (pair) (same? key (car pair))) pairs))

(define (assq key pairs)
  (and (more? pairs)
       (if (eq? key (caar pairs))
           (%car pairs)
           (assq key (%cdr pairs)))))

(define (assv key pairs) (assq key pairs))

(define (remove/2 x xs)
  (cond ((not (more? xs)) '())
        ((equal? x (%car xs)) (as-list (%cdr xs)))
        (else (cons (%car xs) (remove x (%cdr xs))))))

(define (remove/3 x xs same?)
  (as-procedure same?)
  (let walk ((xs (as-list xs)))
    (cond ((null? xs) '())
          ((same? x (%car xs)) (%cdr xs))
          (else (cons (%car xs) (walk (%cdr xs)))))))

(define (remove-duplicates/1 xs)
  (reverse
   (foldl (lambda (x kept) (if (member x kept) kept (cons x kept))) '() xs)))

(define (remove-duplicates/2 xs same?)
  (as-procedure same?)
  (reverse (foldl (lambda (x kept)
                    (if (member x kept same?) kept (cons x kept)))
                  '()
                  xs)))

;; Making

(define (range/1 end) (range 0 end 1))

(define (range/2 start end) (range start end 1))

(define (range/3 start end step)
  (when (and (= step 0) (< start end))
    (expected "a step other than 0" step))
  (let count ((n start) (made '()))
    (if (if (< step 0) (> n end) (< n end))
        (count (+ n step) (cons n made))
        (reverse made))))

(define (make-list n x)
  (let count ((left (as-natural n)) (made '()))
    (if (%same left 0)
        made
        (count (- left 1) (cons x made)))))
