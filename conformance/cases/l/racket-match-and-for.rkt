#lang racket
; oracle: Racket 8.7
(struct point (x y) #:transparent)
(struct pixel point ([colour #:mutable]) #:transparent)
(define-struct tally (hits) #:mutable)
(define (describe v)
  (match v
    [(pixel x x c) (list 'diagonal c)]
    [(point (or 0 1) y) #:when (> y 0) y]
    [`(let ([,names ,values] ...) ,body) (list names values body)]
    [(list (? number? ns) ... (? symbol? s) ..1 last) (list ns s last)]
    [(vector a (and b (not 0)) _ ...) (/ a b)]
    [(regexp #px"^(\\w+)@(\\w+)" (list _ user host)) (list user host)]
    [(cons (app string? #t) rest) rest]
    [_ 'other]))
(map describe
     (list (pixel 1 1 'red) (pixel 1 2 'red) (point 0 0) '(let ([a 1] [b 2]) a) '(1 2 a b c)
           #(1 2 3) #(1 0) "me@here" '("s" . 1)))
(struct-copy point (pixel 1 2 'red) [y 9])
(let ([t (make-tally 1)]) (set-tally-hits! t 2) (list t (tally-hits t)))
(match-define (list first-one others ...) '(1 2 3))
(for/list ([x others] [i (in-naturals first-one)] #:unless (= x 2) [c "ab"]) (list x i c))
(for*/fold ([sum 0] [count 0] #:result (/ sum count)) ([i (in-range 3)] [j (in-range i 0 -1)])
  (values (+ sum j) (+ count 1)))
(for/hash ([(k v) (hash 'a 1)]) (values v k))
(list (for/or ([x '(1 2 3)]) (and (> x 1) x)) (for/and ([x #(1 2)]) x) (for/first ([x (in-naturals)]) x))
(for/vector #:length 3 ([x (stream 5 6)]) x)
(for/list ([x 10] #:break (> x 2)) x)
(for/list ([x 10] #:final (> x 2)) x)
(list (regexp-match* #rx"[a-z]+" "ab, c") (regexp-split #px"\\s*,\\s*" "a , b,c") (regexp-split #rx"" "ab"))
(regexp-replace* #px"(\\d{2})(?=x)" "12x 34y" "<\\1&>")
(for/lists (evens odds) ([x 2]) (values (* 2 x) (+ (* 2 x) 1)))
(struct place (name [seen? #:mutable]))
(let ([table (make-hasheq)] [here (place 'here #f)])
  (hash-set! table here 1)
  (set-place-seen?! here #t)
  (list (hash-ref table here) (hash-ref table (place 'here #t) 'other)))
(module* main #f (letrec-values ([(a b) (values 1 2)]) (list a b)))
