; cmd: check {}
; oracle: worked out from the rules of the language
(define (f . xs)
  (define (g) (h xs))
  (define h length)
  (let loop ((n (g))) (cond ((zero? n) later) (else (loop (sub1 n))))))
(define later (car 5))
