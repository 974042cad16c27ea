; Procedures that make procedures, as in racket/function.

(define (const x) (lambda ignored x))

(define (complement holds?)
  (as-procedure holds?)
  (lambda args (not (apply holds? args))))

(define (conjoin . tests)
  (lambda args (andmap (lambda (holds?) (apply holds? args)) tests)))

(define (disjoin . tests)
  (lambda args (ormap (lambda (holds?) (apply holds? args)) tests)))

; Each procedure is given all the results of the one after it.
(define (pipe x fs)
  (define (pass)
    (if (multiple? x)
        (apply (%car fs) (multiple-values x))
        ((%car fs) x)))
  (if (null? (%cdr fs)) (pass) (pipe (pass) (%cdr fs))))

(define (boolean=? x . xs)
  (chain (lambda (a b) (%same (as-boolean a) (as-boolean b))) x xs))

;; Currying

; How many arguments f needs at least, as far as can be told from outside.
(define (least-arguments f)
  (cond ((library-procedure? f)
         (cond ((library-procedure-unary f) 1)
               ((library-procedure-binary f) 2)
               (else 0)))
        ((variadic? f) 0)
        (else (- (%arity f) 1))))

; The first call runs f only if it could take no more arguments, and a later one
; as soon as it has enough.
(define (curried f given join first?)
  (if (and (>= (length given) (least-arguments f))
           (not (and first? (takes-list? f))))
      (apply f given)
      (lambda args (curried f (join given args) join #f))))

(define (begin-currying f given join)
  (if (null? given)
      (lambda args (curried f args join #t))
      (curried f given join #t)))

(define (curry f . given)
  (begin-currying (as-procedure f) given (lambda (old new) (append old new))))

(define (curryr f . given)
  (begin-currying (as-procedure f) given (lambda (old new) (append new old))))
