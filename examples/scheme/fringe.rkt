#lang racket
; Whether two trees have the same leaves. Each is walked only as far as the
; first difference, by a generator that is made of continuations.

(struct node (left right) #:transparent)

(define (leaves-of tree)
  (define return #f)
  (define (resume ignored)
    (let walk ([tree tree])
      (match tree
        [(node left right) (walk left) (walk right)]
        [leaf (let/cc k (set! resume k) (return leaf))]))
    (return 'end))
  (lambda () (let/cc k (set! return k) (resume #f))))

(define (same-fringe? one other)
  (define next-of-one (leaves-of one))
  (define next-of-other (leaves-of other))
  (let compare ()
    (define leaf (next-of-one))
    (and (equal? leaf (next-of-other))
         (or (eq? leaf 'end) (compare)))))

(define leaning-left (node (node 1/2 2) 3))

(for/list ([tree (list (node 1/2 (node 2 3)) (node 1/2 (node 3 2)))])
  (list tree (same-fringe? leaning-left tree)))
