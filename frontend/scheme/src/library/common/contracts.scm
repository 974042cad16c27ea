; Contracts. A flat one is a predicate, or a value that stands for itself.

; `rest` is a contract on the list of any further arguments, or #f.
(define-record arrow (domains rest range))

; Within a flat contract, an arrow asks only for a procedure.
(define (satisfies? contract x)
  (cond ((arrow? contract) (procedure? x))
        ((procedure? contract) (contract x))
        (else (equal? contract x))))

(define (under-contract contract x name)
  (cond ((not (satisfies? contract x))
         (refuse-contract (format "~a: contract violation\n  given: ~v" name x)))
        ((arrow? contract)
         (lambda arguments
           (under-contract (arrow-range contract)
                           (apply x (checked-arguments contract arguments name))
                           name)))
        (else x)))

(define (checked-arguments arrow arguments name)
  (let check ((domains (arrow-domains arrow)) (arguments arguments))
    (cond ((or (null? arguments) (keyword-arguments? (%car arguments)))
           arguments)
          ((pair? domains)
           (let ((first (under-contract (%car domains) (%car arguments) name)))
             (cons first (check (%cdr domains) (%cdr arguments)))))
          ((arrow-rest arrow)
           (under-contract (arrow-rest arrow)
                           (positional-arguments arguments)
                           name)
           arguments)
          (else arguments))))

;; Flat contracts

(define (any/c x) #t)

(define (none/c x) #f)

(define (or/c . contracts)
  (lambda (x) (ormap (lambda (contract) (satisfies? contract x)) contracts)))

(define (and/c . contracts)
  (lambda (x) (andmap (lambda (contract) (satisfies? contract x)) contracts)))

(define (not/c contract)
  (lambda (x) (not (satisfies? contract x))))

(define (results/c contract)
  (lambda (x) (contract (results-of x))))

(define (all-satisfy? contract items)
  (andmap (lambda (x) (satisfies? contract x)) items))

(define (listof contract)
  (lambda (x) (and (list? x) (all-satisfy? contract x))))

(define (non-empty-listof contract) (and/c pair? (listof contract)))

(define (list/c . contracts)
  (lambda (x)
    (and (has-count? x (length contracts) #f) (andmap satisfies? contracts x))))

(define (cons/c first rest)
  (lambda (x)
    (and (pair? x) (satisfies? first (%car x)) (satisfies? rest (%cdr x)))))

(define (vectorof contract)
  (lambda (x) (and (vector? x) (all-satisfy? contract (vector->list x)))))

(define (hash/c key value)
  (lambda (x) (and (hash? x) (all-satisfy? (cons/c key value) (hash->list x)))))

(define (set/c contract)
  (lambda (x) (and (set? x) (all-satisfy? contract (set->list x)))))

(define (between/c low high)
  (lambda (x) (and (real? x) (<= low x high))))

(define (integer-in low high) (and/c exact-integer? (between/c low high)))

(define (>/c limit) (lambda (x) (and (real? x) (> x limit))))
(define (</c limit) (lambda (x) (and (real? x) (< x limit))))
(define (>=/c limit) (lambda (x) (and (real? x) (>= x limit))))
(define (<=/c limit) (lambda (x) (and (real? x) (<= x limit))))
(define (=/c limit) (lambda (x) (and (real? x) (= x limit))))
