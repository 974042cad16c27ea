#lang racket
; oracle: Racket 8.7
(define-syntax-rule (either a b) (let ([t a]) (if t t b)))
(let ([t 5] [if list]) (either #f t))
(define-syntax my-let*
  (syntax-rules ()
    [(_ () body ...) (let () body ...)]
    [(_ ([x v] more ...) body ...) (let ([x v]) (my-let* (more ...) body ...))]))
(my-let* ([a 1] [b (+ a 1)]) (list a b))
(define-syntax-rule (table (key value ...) ... last) '((key ... last) (value ... ...)))
(table (a 1 2) (b) (c 3) end)
(define-syntax-rule (define-counter next) (begin (define n 0) (define (next) (set! n (+ n 1)) n)))
(define-counter tick)
(define-counter tock)
(define n 'mine)
(list (tick) (tick) (tock) n)
(define-syntax-rule (define-lister name) (define-syntax-rule (name x (... ...)) (list 'name x (... ...))))
(define-lister items)
(items 1 2)
(let ([else #f]) (cond [else 1] [#t 2]))
(let ([quote -]) '1)
(define-syntax (twice stx) (syntax-case stx () [(_ e) #'(begin e e)]))
(twice (display "x"))
`(1 `(2 ,(3 ,(+ 1 3))) ,@(list 5) #(,n))
