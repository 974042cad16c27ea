; Applies an unknown value to one, two or three arguments (Marlow and Peyton
; Jones, "Making a Fast Curry"). A closure's arity counts the closure itself.
;
; A closure charges a step for each of its binders. A partial application
; charges for its arguments at once, and so refunds them before the closure
; does.

(define (apply-1 f a)
  (cond ((%is_closure f 2) (%apply f a))
        ((thunk? f) (apply-1 (force f) a))
        ((%is_closure f 3)
         (charge 1)
         (lambda (b)
           (charge -1)
           (%apply f a b)))
        ((%is_closure f 4)
         (charge 1)
         (lambda (b c)
           (charge -1)
           (%apply f a b c)))
        (else (cons f a))))

(define (apply-2 f a b)
  (cond ((%is_closure f 3) (%apply f a b))
        ((thunk? f) (apply-2 (force f) a b))
        ((%is_closure f 2) (apply-1 (%apply f a) b))
        ((%is_closure f 4)
         (charge 2)
         (lambda (c)
           (charge -2)
           (%apply f a b c)))
        (else (cons (cons f a) b))))

(define (apply-3 f a b c)
  (cond ((%is_closure f 4) (%apply f a b c))
        ((thunk? f) (apply-3 (force f) a b c))
        ((%is_closure f 3) (apply-1 (%apply f a b) c))
        ((%is_closure f 2) (apply-2 (%apply f a) b c))
        (else (cons (cons (cons f a) b) c))))

; The body of the Church numeral n.
(define (iterate n f x)
  (if (%same n 0)
      (evaluated x)
      (apply-1 f (if (%same n 1)
                     x
                     (suspend (lambda () (iterate (%sub n 1) f x)))))))
