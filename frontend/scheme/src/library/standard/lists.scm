; Outside Racket, a walk along several lists stops at the end of the shortest.

(define (map/3 f xs ys)
  (as-procedure f)
  (when %racket (check-lengths xs ys))
  (let walk ((xs xs) (ys ys))
    (if (and (more? xs) (more? ys))
        (cons (f (%car xs) (%car ys)) (walk (%cdr xs) (%cdr ys)))
        '())))

(define (map/4 f xs ys zs)
  (as-procedure f)
  (map (lambda (row) (f (car row) (cadr row) (caddr row)))
       (rows xs (list ys zs))))

(define (for-each/3 f xs ys)
  (as-procedure f)
  (when %racket (check-lengths xs ys))
  (let walk ((xs xs) (ys ys))
    (when (and (more? xs) (more? ys))
      (f (%car xs) (%car ys))
      (walk (%cdr xs) (%cdr ys)))))

(define (rows xs others)
  (when %racket
    (for-each-loop (lambda (ys) (check-lengths xs ys)) others))
  (short-rows (cons xs others)))
