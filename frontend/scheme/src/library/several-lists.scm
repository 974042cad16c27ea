; The procedures that take a procedure and several lists, all of one length.

(define (check-lengths xs ys)
  (let walk ((left xs) (right ys))
    (cond ((and (pair? left) (pair? right)) (walk (%cdr left) (%cdr right)))
          ((not (and (null? left) (null? right)))
           (%seldom (refuse-lengths xs ys))))))

(define (refuse-lengths xs ys)
  (as-list xs)
  (expected "lists of one length" (as-list ys)))

;; On two or three lists, which are walked side by side

(define (map/3 f xs ys)
  (as-procedure f)
  (check-lengths xs ys)
  (let walk ((xs xs) (ys ys))
    (if (pair? xs)
        (cons (f (%car xs) (%car ys)) (walk (%cdr xs) (%cdr ys)))
        '())))

(define (map/4 f xs ys zs)
  (as-procedure f)
  (check-lengths xs ys)
  (check-lengths xs zs)
  (let walk ((xs xs) (ys ys) (zs zs))
    (if (pair? xs)
        (cons (f (%car xs) (%car ys) (%car zs))
              (walk (%cdr xs) (%cdr ys) (%cdr zs)))
        '())))

(define (for-each/3 f xs ys)
  (as-procedure f)
  (check-lengths xs ys)
  (let walk ((xs xs) (ys ys))
    (when (pair? xs)
      (f (%car xs) (%car ys))
      (walk (%cdr xs) (%cdr ys)))))

(define (andmap/3 f xs ys)
  (as-procedure f)
  (check-lengths xs ys)
  (let walk ((xs xs) (ys ys))
    (cond ((null? xs) #t)
          ((null? (%cdr xs)) (f (%car xs) (%car ys)))
          (else (and (f (%car xs) (%car ys)) (walk (%cdr xs) (%cdr ys)))))))

(define (ormap/3 f xs ys)
  (as-procedure f)
  (check-lengths xs ys)
  (let walk ((xs xs) (ys ys))
    (cond ((null? xs) #f)
          ((null? (%cdr xs)) (f (%car xs) (%car ys)))
          (else (or (f (%car xs) (%car ys)) (walk (%cdr xs) (%cdr ys)))))))

(define (count/3 f xs ys)
  (count (lambda (result) result) (map f xs ys)))

(define (append-map/3 f xs ys)
  (concatenate (map f xs ys)))

(define (foldl/4 f start xs ys)
  (as-procedure f)
  (check-lengths xs ys)
  (let walk ((total start) (xs xs) (ys ys))
    (if (pair? xs)
        (walk (f (%car xs) (%car ys) total) (%cdr xs) (%cdr ys))
        total)))

(define (foldr/4 f end xs ys)
  (as-procedure f)
  (check-lengths xs ys)
  (let walk ((xs xs) (ys ys))
    (if (pair? xs)
        (f (%car xs) (%car ys) (walk (%cdr xs) (%cdr ys)))
        end)))

;; On any number, which become one list of rows

(define (rows xs others)
  (let check ((others others))
    (when (pair? others)
      (check-lengths xs (%car others))
      (check (%cdr others))))
  (let walk ((lists (cons (as-list xs) others)))
    (if (null? (%car lists))
        '()
        (cons (firsts lists) (walk (rests lists))))))

(define (firsts lists)
  (if (null? lists)
      '()
      (cons (%car (%car lists)) (firsts (%cdr lists)))))

(define (rests lists)
  (if (null? lists)
      '()
      (cons (%cdr (%car lists)) (rests (%cdr lists)))))

(define (on-row f)
  (as-procedure f)
  (lambda (row) (apply f row)))

(define (on-row-and-total f)
  (as-procedure f)
  (lambda (row total) (apply f (append row (list total)))))

(define (map f xs . others)
  (map (on-row f) (rows xs others)))

(define (for-each f xs . others)
  (for-each (on-row f) (rows xs others)))

(define (andmap f xs . others)
  (andmap (on-row f) (rows xs others)))

(define (ormap f xs . others)
  (ormap (on-row f) (rows xs others)))

(define (count f xs . others)
  (count (on-row f) (rows xs others)))

(define (append-map f xs . others)
  (append-map (on-row f) (rows xs others)))

(define (foldl f start xs . others)
  (foldl (on-row-and-total f) start (rows xs others)))

(define (foldr f end xs . others)
  (foldr (on-row-and-total f) end (rows xs others)))
