; oracle: Chez Scheme
(define (size e) (if (pair? e) (apply + 1 (map size (cdr e))) 1))
(size '(f (g 2 3) 4))
(define (itself) itself)
(eq? (itself) itself)
