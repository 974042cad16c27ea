; The small procedures of the top rung, which are put in the place of each call.

(define nil '())

(define (1+ n) (+ n 1))

(define (1- n) (- n 1))

(define (false? x) (%same x #f))

(define (xor a b) (if a (and (not b) a) b))

(define (atom? x) (not (pair? x)))

;; Pairs

(define (caaaar x) (car (caaar x)))
(define (caaadr x) (car (caadr x)))
(define (caadar x) (car (cadar x)))
(define (caaddr x) (car (caddr x)))
(define (cadaar x) (car (cdaar x)))
(define (cadadr x) (car (cdadr x)))
(define (caddar x) (car (cddar x)))
(define (cdaaar x) (cdr (caaar x)))
(define (cdaadr x) (cdr (caadr x)))
(define (cdadar x) (cdr (cadar x)))
(define (cdaddr x) (cdr (caddr x)))
(define (cddaar x) (cdr (cdaar x)))
(define (cddadr x) (cdr (cdadr x)))
(define (cdddar x) (cdr (cddar x)))

(define (as-pair x)
  (if (pair? x) x (expected "a pair" x)))

(define (set-car! pair x) (%set_car (as-pair pair) x))

(define (set-cdr! pair x) (%set_cdr (as-pair pair) x))

;; Racket's mutable pairs

(define (mcons a b) (make-mpair a b))

(define (as-mpair x)
  (if (mpair? x) x (expected "a mutable pair" x)))

(define (mcar pair) (mpair-first (as-mpair pair)))

(define (mcdr pair) (mpair-second (as-mpair pair)))

(define (set-mcar! pair x) (set-mpair-first! (as-mpair pair) x))

(define (set-mcdr! pair x) (set-mpair-second! (as-mpair pair) x))
