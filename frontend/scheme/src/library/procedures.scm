; Calling, and the procedures that take procedures.

(define (takes-list? f)
  (or (variadic? f) (library-procedure? f)))

(define (procedure? f)
  (or (%lt 0 (%arity f)) (takes-list? f)))

(define (as-procedure f)
  (if (procedure? f) f (expected "a procedure" f)))

; Where a call goes when its operator is no closure of the right arity.
(define (call-other f args)
  (if (takes-list? f)
      (%apply (variadic-code f) %site args)
      (%fail (bad-call f args))))

(define (apply/2 f args)
  (if (= (%arity f) (+ (length args) 1))
      (%spread f args)
      (call-other (as-procedure f) args)))

(define (apply f arg . args)
  (apply f (let splice ((x arg) (xs args))
             (if (null? xs)
                 (as-list x)
                 (cons x (splice (%car xs) (%cdr xs)))))))

(define (compose . fs)
  (let ((fs (reverse (map (lambda (f) (as-procedure f)) fs))))
    (cond ((null? fs) identity)
          ((null? (%cdr fs)) (%car fs))
          (else (lambda args (pipe (apply (%car fs) args) (%cdr fs)))))))

(define (pipe x fs)
  (if (null? (%cdr fs))
      ((%car fs) x)
      (pipe ((%car fs) x) (%cdr fs))))

;; On one list

(define (map/2 f xs)
  (as-procedure f)
  (let walk ((xs xs))
    (if (more? xs)
        (cons (f (%car xs)) (walk (%cdr xs)))
        '())))

(define (for-each/2 f xs)
  (as-procedure f)
  (let walk ((xs xs))
    (when (more? xs)
      (f (%car xs))
      (walk (%cdr xs)))))

(define (filter keep? xs)
  (as-procedure keep?)
  (let walk ((xs xs))
    (cond ((not (more? xs)) '())
          ((keep? (%car xs)) (cons (%car xs) (walk (%cdr xs))))
          (else (walk (%cdr xs))))))

(define (foldl/3 f start xs)
  (as-procedure f)
  (let walk ((total start) (xs xs))
    (if (more? xs)
        (walk (f (%car xs) total) (%cdr xs))
        total)))

(define (foldr/3 f end xs)
  (foldl f end (reverse xs)))

; These two call `f` on the last item in tail position.
(define (andmap/2 f xs)
  (as-procedure f)
  (let walk ((xs xs))
    (cond ((not (more? xs)) #t)
          ((null? (%cdr xs)) (f (%car xs)))
          (else (and (f (%car xs)) (walk (%cdr xs)))))))

(define (ormap/2 f xs)
  (as-procedure f)
  (let walk ((xs xs))
    (cond ((not (more? xs)) #f)
          ((null? (%cdr xs)) (f (%car xs)))
          (else (or (f (%car xs)) (walk (%cdr xs)))))))

(define (findf wanted? xs)
  (as-procedure wanted?)
  (let walk ((xs xs))
    (and (more? xs)
         (if (wanted? (%car xs)) (%car xs) (walk (%cdr xs))))))

(define (count/2 f xs) (length (filter f xs)))

(define (append-map/2 f xs)
  (concatenate (map f xs)))

(define (build-list n f)
  (map f (range (as-natural n))))

; A merge sort, which takes from the right only what is less, and so is stable.
(define (sort xs less?)
  (define (merge left right merged)
    (cond ((null? left) (reverse-onto merged right))
          ((null? right) (reverse-onto merged left))
          ((less? (%car right) (%car left))
           (merge left (%cdr right) (cons (%car right) merged)))
          (else (merge (%cdr left) right (cons (%car left) merged)))))
  (define (sort-first n xs)
    (if (= n 1)
        (list (%car xs))
        (let ((half (quotient n 2)))
          (merge (sort-first half xs)
                 (sort-first (- n half) (list-tail xs half))
                 '()))))
  (as-procedure less?)
  (if (null? xs) xs (sort-first (length xs) xs)))

;; On several lists, which become one list of rows

(define (rows xs others)
  (let ((size (length xs)))
    (for-each (lambda (ys)
                (unless (= (length ys) size)
                  (expected "lists of one length" ys)))
              others)
    (let walk ((lists (cons xs others)))
      (if (null? (%car lists))
          '()
          (cons (map (lambda (ys) (%car ys)) lists)
                (walk (map (lambda (ys) (%cdr ys)) lists)))))))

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

; For `:trace` at the prompt: f, reporting each call and its result. `depth` is
; a box.
(define (traced name f depth)
  (define (report mark x)
    (for-each (lambda (level) (%write "  ")) (range (unbox depth)))
    (%write mark)
    (print x 'result)
    (%write "\n"))
  (if (procedure? f)
      (lambda args
        (report "" (cons name args))
        (set-box! depth (+ (unbox depth) 1))
        (let ((result (apply f args)))
          (set-box! depth (- (unbox depth) 1))
          (report "=> " result)
          result))
      f))
