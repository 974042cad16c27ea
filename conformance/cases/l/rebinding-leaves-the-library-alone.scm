; oracle: worked out from the rules of the language
(define (car x) 'mine)
(define (append . lists) 'mine)
(define (equal? a b) #f)
(define (do when) (when 1))
(list (car 1) (cadr '(1 2)) `(,@'(1) 2) (member 2 '(1 2)) (case 1 ((1) 'one)) (do -))
(let ((else #f)) (cond (else 1) (#t 2)))
