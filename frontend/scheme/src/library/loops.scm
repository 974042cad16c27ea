; The loops that call a procedure on the items of one list. Where the program
; writes that procedure at the call, it gets a copy of the loop to itself.

(define (map-loop f xs)
  (let walk ((xs xs))
    (if (more? xs)
        (cons (f (%car xs)) (walk (%cdr xs)))
        '())))

(define (for-each-loop f xs)
  (let walk ((xs xs))
    (when (more? xs)
      (f (%car xs))
      (walk (%cdr xs)))))

(define (filter-loop keep? xs)
  (let walk ((xs xs))
    (cond ((not (more? xs)) '())
          ((keep? (%car xs)) (cons (%car xs) (walk (%cdr xs))))
          (else (walk (%cdr xs))))))

(define (foldl-loop f start xs)
  (let walk ((total start) (xs xs))
    (if (more? xs)
        (walk (f (%car xs) total) (%cdr xs))
        total)))

; These two call `f` on the last item in tail position.
(define (andmap-loop f xs)
  (let walk ((xs xs))
    (cond ((not (more? xs)) #t)
          ((null? (%cdr xs)) (f (%car xs)))
          (else (and (f (%car xs)) (walk (%cdr xs)))))))

(define (ormap-loop f xs)
  (let walk ((xs xs))
    (cond ((not (more? xs)) #f)
          ((null? (%cdr xs)) (f (%car xs)))
          (else (or (f (%car xs)) (walk (%cdr xs)))))))

(define (findf-loop wanted? xs)
  (let walk ((xs xs))
    (and (more? xs)
         (if (wanted? (%car xs)) (%car xs) (walk (%cdr xs))))))

(define (count-loop f xs)
  (let walk ((xs xs) (n 0))
    (if (more? xs)
        (walk (%cdr xs) (if (f (%car xs)) (%wrap_add n 1) n))
        n)))
