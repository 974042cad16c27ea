; Calling, and the procedures that take procedures.

(define-inline (takes-list? f)
  (or (variadic? f) (library-procedure? f)))

(define (procedure? f)
  (or (%lt 0 (%arity f)) (takes-list? f)))

(define (as-procedure f)
  (if (procedure? f) f (expected "a procedure" f)))

(define (site-for caller callee)
  (make-site (site-place caller) callee))

(define-inline (call-variadic f . args)
  (%apply (variadic-code f) %site args))

; Where a call goes when its operator is no closure of the right arity.
(define-inline (call-other f args)
  (if (takes-list? f)
      (%apply (variadic-code f) %site args)
      (%fail (bad-call f args))))

; The same for one argument or two, which the library takes without a list.
(define-inline (call-other-on/2 f x)
  (if (and (library-procedure? f) (library-procedure-unary f))
      (%apply (library-procedure-unary f) %site x)
      (call-other f (list x))))

(define-inline (call-other-on/3 f x y)
  (if (and (library-procedure? f) (library-procedure-binary f))
      (%apply (library-procedure-binary f) %site x y)
      (call-other f (list x y))))

(define-inline (call-other-on f . args)
  (call-other f args))

(define-inline (apply-counted f args count)
  (if (%same (%arity f) (%wrap_add count 1))
      (%spread f args)
      (call-other (if (takes-list? f) f (%seldom (as-procedure f))) args)))

(define (apply/2 f args)
  (apply-counted f args (count-items args)))

(define (apply/3 f arg args)
  (apply-counted f (cons arg args) (%wrap_add (count-items args) 1)))

(define (apply f arg . args)
  (apply f (let splice ((x arg) (xs args))
             (if (null? xs)
                 (as-list x)
                 (cons x (splice (%car xs) (%cdr xs)))))))

(define (compose . fs)
  (let ((fs (reverse (map (lambda (f) (as-procedure f)) fs))))
    (cond ((null? fs) identity)
          ((null? (%cdr fs)) (%car fs))
          (else (lambda args (pipe (begin-pipe (%car fs) args) (%cdr fs)))))))

(define-inline (begin-pipe f args)
  (if (and (pair? args) (null? (%cdr args)))
      (f (%car args))
      (apply f args)))

(define (pipe x fs)
  (if (null? (%cdr fs))
      ((%car fs) x)
      (pipe ((%car fs) x) (%cdr fs))))

;; On one list

(define (map/2 f xs)
  (as-procedure f)
  (map-loop f xs))

(define (for-each/2 f xs)
  (as-procedure f)
  (for-each-loop f xs))

(define (filter keep? xs)
  (as-procedure keep?)
  (filter-loop keep? xs))

(define (foldl/3 f start xs)
  (as-procedure f)
  (foldl-loop f start xs))

(define (foldr/3 f end xs)
  (foldl f end (reverse xs)))

(define (andmap/2 f xs)
  (as-procedure f)
  (andmap-loop f xs))

(define (ormap/2 f xs)
  (as-procedure f)
  (ormap-loop f xs))

(define (findf wanted? xs)
  (as-procedure wanted?)
  (findf-loop wanted? xs))

(define (count/2 f xs)
  (as-procedure f)
  (count-loop f xs))

(define (append-map/2 f xs)
  (concatenate (map f xs)))

(define (build-list n f)
  (let ((n (as-natural n)))
    (as-procedure f)
    (let build ((i 0))
      (if (%lt i n)
          (cons (f i) (build (%wrap_add i 1)))
          '()))))

; A merge sort, which takes from the right only what is less, and so is stable.
(define (sort xs less?)
  (define (merge left right)
    (cond ((null? left) right)
          ((null? right) left)
          ((less? (%car right) (%car left))
           (cons (%car right) (merge left (%cdr right))))
          (else (cons (%car left) (merge (%cdr left) right)))))
  (define (sort-first n xs)
    (cond ((%same n 1) (list (%car xs)))
          ((%same n 2)
           (let ((x (%car xs))
                 (y (%car (%cdr xs))))
             (if (less? y x) (list y x) (list x y))))
          (else
           (let ((half (quotient n 2)))
             (merge (sort-first half xs)
                    (sort-first (- n half) (list-tail xs half)))))))
  (as-procedure less?)
  (if (null? xs) xs (sort-first (length xs) xs)))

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
