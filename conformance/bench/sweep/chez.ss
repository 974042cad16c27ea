(import (except (chezscheme) sort remove)
        (rename (only (chezscheme) sort) (sort chez-sort)))

; What the probes use and Chez Scheme lacks, or spells otherwise.

(define empty? null?)
(define cons? pair?)
(define first car)
(define second cadr)
(define third caddr)
(define fourth cadddr)
(define rest cdr)
(define drop list-tail)
(define take list-head)
(define findf find)

(define (identity x) x)

(define (sqr n) (* n n))

(define (void? x) (eq? x (void)))

(define (displayln x)
  (display x)
  (newline))

(define (last xs) (car (last-pair xs)))

(define (sort xs less?) (chez-sort less? xs))

(define (remove x xs)
  (cond ((null? xs) '())
        ((equal? x (car xs)) (cdr xs))
        (else (cons (car xs) (remove x (cdr xs))))))

(define (remove-duplicates xs)
  (let walk ((xs xs) (kept '()))
    (cond ((null? xs) (reverse kept))
          ((member (car xs) kept) (walk (cdr xs) kept))
          (else (walk (cdr xs) (cons (car xs) kept))))))

(define (flatten x)
  (let walk ((x x) (tail '()))
    (cond ((pair? x) (walk (car x) (walk (cdr x) tail)))
          ((null? x) tail)
          (else (cons x tail)))))

(define range
  (case-lambda
    ((end) (iota end))
    ((start end) (range start end 1))
    ((start end step)
     (if (< start end)
         (cons start (range (+ start step) end step))
         '()))))

(define (build-list n f)
  (let build ((i 0))
    (if (< i n)
        (let ((item (f i))) (cons item (build (+ i 1))))
        '())))

(define foldl
  (case-lambda
    ((f total xs)
     (let walk ((total total) (xs xs))
       (if (null? xs) total (walk (f (car xs) total) (cdr xs)))))
    ((f total xs ys)
     (fold-left (lambda (total x y) (f x y total)) total xs ys))))

(define foldr fold-right)

(define (append-map f xs)
  (if (null? xs)
      '()
      (let ((front (f (car xs))))
        (append front (append-map f (cdr xs))))))

(define (count wanted? xs)
  (let walk ((xs xs) (n 0))
    (cond ((null? xs) n)
          ((wanted? (car xs)) (walk (cdr xs) (+ n 1)))
          (else (walk (cdr xs) n)))))

(define (compose f g)
  (case-lambda
    ((x) (f (g x)))
    (args (f (apply g args)))))

(define (string-join texts separator)
  (if (null? texts)
      ""
      (apply string-append
             (car texts)
             (fold-right (lambda (text tail) (cons* separator text tail))
                         '()
                         (cdr texts)))))

(define (check-equal? actual wanted)
  (unless (equal? actual wanted)
    (error 'check-equal? "check failed" actual wanted)))

(define (check-true x) (check-equal? x #t))

(define (check-false x) (check-equal? x #f))

; Tells the sweep how long it took to start.
(let ((used (current-time 'time-process)))
  (with-output-to-file "start-up"
    (lambda ()
      (display (+ (time-second used) (/ (time-nanosecond used) 1e9))))
    'replace))
