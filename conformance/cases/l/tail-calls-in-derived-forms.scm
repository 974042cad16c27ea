; cmd: run --max-memory 1M {}
; oracle: worked out from the rules of the language
(define (down n)
  (cond ((= n 0) 'done)
        ((- n 1) => (lambda (m) (and #t (or #f (when #t (case 1 ((1) (through m))))))))))
(define (through n)
  (let* ((again (lambda (m) (apply down (list m)))))
    (andmap (lambda (m) (ormap (compose again identity) (list m))) (list n))))
(down 50000)
