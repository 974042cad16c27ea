; Sets. As in Racket, a list serves as one too.

(define (set-from test mutable? items)
  (make-set (foldl-loop (lambda (x table) (table-add table x #t))
                        (empty-table test mutable?)
                        items)))

(define (list->set items) (set-from 'equal #f items))

(define (list->seteq items) (set-from 'eq #f items))

(define (list->mutable-set items) (set-from 'equal #t items))

(define (set . items) (list->set items))

(define (seteq . items) (list->seteq items))

(define (seteqv . items) (set-from 'eqv #f items))

(define (mutable-set . items) (list->mutable-set items))

(define (mutable-seteq . items) (set-from 'eq #t items))

(define (table-of s)
  (if (set? s) (set-table s) (expected "a set" s)))

(define (mutable-table-of s)
  (if (table-mutable? (table-of s))
      (set-table s)
      (expected "a mutable set" s)))

(define (immutable-table-of s)
  (if (table-mutable? (table-of s))
      (expected "an immutable set" s)
      (set-table s)))

(define-inline (list-set? s) (or (pair? s) (null? s)))

(define (set-copy s)
  (make-set (hash-copy (table-of s))))

;; Asking

(define (set-equal? s) (hash-equal? (table-of s)))

(define (set-mutable? x)
  (and (set? x) (table-mutable? (set-table x))))

(define (set->list s)
  (if (list-set? s) s (reverse (keys-of (table-entries (table-of s))))))

(define (set-count s)
  (if (list-set? s) (length s) (table-count (table-of s))))

(define (set-empty? s) (= (set-count s) 0))

(define (set-member? s x)
  (and (if (list-set? s) (member x s) (find-entry (table-of s) x)) #t))

(define (set-first s)
  (if (set-empty? s) (expected "a non-empty set" s) (%car (set->list s))))

(define (subset? a b)
  (set-count b)
  (andmap (lambda (x) (set-member? b x)) (set->list a)))

(define (proper-subset? a b) (and (subset? a b) (not (subset? b a))))

(define (set=? a b) (and (subset? a b) (subset? b a)))

(define (set-map s f) (map f (set->list s)))

(define (set-for-each s f) (for-each f (set->list s)))

;; Deriving

(define (set-add s x)
  (cond ((not (list-set? s))
         (make-set (table-with (immutable-table-of s) x #t)))
        ((member x s) s)
        (else (cons x s))))

(define (set-remove s x)
  (if (list-set? s)
      (delete x s)
      (make-set (table-without (immutable-table-of s) x))))

(define (set-rest s) (set-remove s (set-first s)))

(define (set-union s . others)
  (foldl (lambda (x s) (set-add s x)) s (append-map set->list others)))

; The items of s that pass a test. Racket gives those of a list backwards.
(define (set-keep wanted? s)
  (if (list-set? s)
      (reverse (filter wanted? s))
      (foldl (lambda (x s) (if (wanted? x) s (set-remove s x)))
             s
             (set->list s))))

(define (in-all? x sets)
  (andmap (lambda (s) (set-member? s x)) sets))

(define (set-intersect s . others)
  (set-keep (lambda (x) (in-all? x others)) s))

(define (set-subtract s . others)
  (set-keep (lambda (x) (not (ormap (lambda (s) (set-member? s x)) others))) s))

(define (set-symmetric-difference s . others)
  (foldl (lambda (x s) (if (set-member? s x) (set-remove s x) (set-add s x)))
         s
         (append-map set->list others)))

;; Changing

(define (set-add! s x) (table-put! (mutable-table-of s) x #t))

(define (set-remove! s x) (table-drop! (mutable-table-of s) x))

(define (set-clear! s) (hash-clear! (mutable-table-of s)))

(define (set-union! s . others)
  (for-each (lambda (x) (set-add! s x)) (append-map set->list others)))

(define (set-subtract! s . others)
  (for-each (lambda (x) (set-remove! s x)) (append-map set->list others)))

(define (set-intersect! s . others)
  (set-for-each s (lambda (x) (unless (in-all? x others) (set-remove! s x)))))
