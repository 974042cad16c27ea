; Taking terms apart, building, comparing and copying them.

; The atom '[|]'.
(define list-name #f)

(define-inline (name-lists atom) (set! list-name atom))

(define (name-of t)
  (cond ((%is_pair t) list-name)
        ((compound? t) (compound-name t))
        (else t)))

(define (arity-of t)
  (cond ((%is_pair t) 2)
        ((compound? t) (compound-argument-count t))
        (else 0)))

; Counts from 1.
(define (argument-of t n)
  (cond ((compound? t) (compound-argument t (%wrap_sub n 1)))
        ((%same n 1) (%car t))
        (else (%cdr t))))

(define (arguments-of t later)
  (let next ((n (arity-of t)) (later later))
    (if (%same n 0)
        later
        (next (%wrap_sub n 1) (cons (argument-of t n) later)))))

(define-inline (all-arguments t) (arguments-of t '()))

(define (count-items items n)
  (if (%is_pair items)
      (count-items (deref (%cdr items)) (%wrap_add n 1))
      n))

(define (build name items)
  (let ((count (count-items items 0)))
    (cond ((%same count 0) name)
          ((and (%same count 2) (%same name list-name))
           (cons (%car items) (%car (deref (%cdr items)))))
          (else
           (let ((t (allocate-compound count name)))
             (let next ((at 0) (items items))
               (when (%is_pair items)
                 (set-compound-argument! t at (%car items))
                 (next (%wrap_add at 1) (deref (%cdr items)))))
             t)))))

(define (onto items later)
  (if (%is_pair items)
      (onto (%cdr items) (cons (%car items) later))
      later))

; The standard order has variables, numbers, strings, [], atoms and structures.
(define-inline (rank t)
  (cond ((cell? t) 0)
        ((integer-term? t) 1)
        ((atom? t) 4)
        ((structure? t) 5)
        ((null? t) 3)
        (else 2)))

(define-inline (sign-of-order a b)
  (cond ((%lt a b) -1)
        ((%lt b a) 1)
        (else 0)))

(define (standard-order a b)
  (let* ((a (deref a))
         (b (deref b))
         (kind (rank a)))
    (cond ((%same a b) 0)
          ((not (%same kind (rank b))) (sign-of-order kind (rank b)))
          ((cell? a) (sign-of-order (age a) (age b)))
          ((integer-term? a) (sign-of-order a b))
          ((not (structure? a))
           (%compare_text (constant-text a) (constant-text b)))
          ((not (%same (arity-of a) (arity-of b)))
           (sign-of-order (arity-of a) (arity-of b)))
          ((not (%same (name-of a) (name-of b)))
           (standard-order (name-of a) (name-of b)))
          (else (order-from 1 a b)))))

(define (order-from n a b)
  (if (%same n (arity-of a))
      (standard-order (argument-of a n) (argument-of b n))
      (let ((first (standard-order (argument-of a n) (argument-of b n))))
        (if (%same first 0)
            (order-from (%wrap_add n 1) a b)
            first))))

; Each variable is bound for a while to its copy, which is known by being newer.
(define (copy-of t)
  (begin-trial)
  (let ((copy (copy-part t)))
    (end-trial)
    copy))

(define (copy-part t)
  (let ((t (deref t)))
    (cond ((%is_pair t) (cons (copy-part (%car t)) (copy-part (%cdr t))))
          ((compound? t) (copy-compound t))
          ((and (cell? t) (%small_lt (age t) stamp))
           (let ((new (new-held-variable)))
             (bind t new)
             new))
          (else t))))

(define-inline (copy-compound t)
  (let* ((arity (compound-argument-count t))
         (copy (allocate-compound arity (compound-name t))))
    (let next ((at 0))
      (when (%small_lt at arity)
        (set-compound-argument! copy at (copy-part (compound-argument t at)))
        (next (%wrap_add at 1))))
    copy))

; What findall has found, newest first.
(define-record bag (found))

(define-inline (new-bag) (make-bag '()))

(define (collect bag t)
  (set-bag-found! bag (cons (copy-of t) (bag-found bag))))

(define-inline (contents bag)
  (onto (bag-found bag) '()))

; The atom of the predicate that call/N calls.
(define (callee goal)
  (cond ((cell? goal) (unbound-error))
        ((callable? goal) (name-of goal))
        (else (type-error "a goal" goal))))
