; oracle: worked out from the rules of the language
(require racket/list)
(provide (all-defined-out))
(define (kind x)
  (cond [(assv x '((1 . one))) => cdr]
        [(memv x '(2))]
        [else (define y (* x x)) y]))
(map kind '(1 2 3))
(map (λ (x) (case x [(1 2) 'small] [("a" (b)) 'datum] [else 'other])) '(2 "a" (b) c))
(list (cond (#f 1)) (case 1 ((2) 3)) (if #f 1) (when #f 1) (unless 1 2))
(list (when 0 1 2) (unless #false (define x #true) x))
(list (and) (and 1 2) (and #f (car 1)) (or) (or #f 3) (or 1 (car 1)))
