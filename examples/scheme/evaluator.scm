; An evaluator for L2 in the environment model. A closure of L2 is a closure of Scheme.
(define (evaluate e env)
  (cond ((symbol? e) (cdr (or (assq e env) (error "unbound:" e))))
        ((not (pair? e)) e)
        (else
         (case (first e)
           ((if) (evaluate (if (evaluate (second e) env) (third e) (fourth e)) env))
           ((lambda) (lambda args (evaluate (third e) (append (map cons (second e) args) env))))
           (else (let ((parts (map (lambda (part) (evaluate part env)) e)))
                   (apply (first parts) (rest parts))))))))

(define primitives `((+ . ,+) (- . ,-) (* . ,*) (= . ,=)))
(define factorial '(lambda (self n) (if (= n 0) 1 (* n (self self (- n 1))))))
(evaluate '(((lambda (x) (lambda (y) (+ x y))) 3) 4) primitives)
(evaluate `(,factorial ,factorial 20) primitives)
