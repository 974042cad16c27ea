; The standard order of terms, and sorting by it.

; It has variables, numbers, strings and streams, [], atoms and structures.
(define (rank t)
  (cond ((small? t) 1)
        ((%is_pair t) 5)
        ((cell? t) 0)
        ((atom? t) 4)
        ((compound? t) 5)
        ((number-term? t) 1)
        ((null? t) 3)
        (else 2)))

(define-inline (sign-of-order a b)
  (cond ((%lt a b) -1)
        ((%lt b a) 1)
        (else 0)))

(define-inline (standard-order a b)
  (cond ((%same a b) 0)
        ((%both_small a b) (if (%small_lt a b) -1 1))
        (else (order-of-terms a b))))

(define (order-of-terms a b)
  (let ((a (deref a))
        (b (deref b)))
    (cond ((%same a b) 0)
          ((and (compound? a)
                (has-functor? b (compound-name a) (compound-argument-count a)))
           (let next ((at 0))
             (let ((x (compound-argument a at))
                   (y (compound-argument b at))
                   (later (%wrap_add at 1)))
               (if (%same later (compound-argument-count a))
                   (standard-order x y)
                   (let ((sign (standard-order x y)))
                     (if (%same sign 0) (next later) sign))))))
          ((%both_small a b) (if (%small_lt a b) -1 1))
          ((and (atom? a) (atom? b)) (order-of-texts a b))
          ((and (%is_pair a) (%is_pair b))
           (let ((sign (standard-order (%car a) (%car b))))
             (if (%same sign 0)
                 (standard-order (%cdr a) (%cdr b))
                 sign)))
          (else (order-of-others a b)))))

(define-inline (order-of-texts a b)
  (let* ((a (constant-text a))
         (b (constant-text b))
         (first (first-code a))
         (other (first-code b)))
    (cond ((%small_lt first other) -1)
          ((%small_lt other first) 1)
          (else (%compare_text a b)))))

; Most texts differ in this, which is found without a call.
(define-inline (first-code text)
  (if (%same (%text_length text) 0) -1 (%text_char text 0)))

; Two structures that come here differ in their functors.
(define (order-of-others a b)
  (let ((ranks (%wrap_sub (rank a) (rank b))))
    (cond ((%small_lt ranks 0) -1)
          ((%small_lt 0 ranks) 1)
          ((cell? a) (sign-of-order (age a) (age b)))
          ((number-term? a)
           (if %with-floats (order-of-numbers a b) (sign-of-order a b)))
          ((not (structure? a)) (order-of-texts a b))
          ((%same (arity-of a) (arity-of b))
           (order-of-terms (name-of a) (name-of b)))
          (else (sign-of-order (arity-of a) (arity-of b))))))

; Both are dereferenced.
(define (identical? a b)
  (or (%same a b)
      (and (not (or (unique? a) (unique? b) (cell? a) (cell? b)))
           (%same (order-of-terms a b) 0))))

;; Sorting

(define-inline (sorted-items items)
  (sort-list items #f #f))

(define-inline (sorted-set items)
  (sort-list items #f #t))

(define (sorted-pairs pairs)
  (let next ((rest pairs))
    (when (%is_pair rest)
      (let ((item (deref (%car rest))))
        (unless (has-functor? item '- 2)
          (expected 'pair item)))
      (next (deref (%cdr rest)))))
  (sort-list pairs #t #f))

; A stable merge sort of a proper list. The items go back and forth between the
; arguments of two compounds.
(define (sort-list items by-key? distinct?)
  (let* ((count (cell-count items))
         (result (gather '() items count)))
    (sort-range (%slice_block result 0 (%length result)) result 0 count by-key?)
    (let next ((at (%wrap_sub count 1)) (later '()))
      (if (%small_lt at 0)
          later
          (let ((item (compound-argument result at)))
            (next (%wrap_sub at 1)
                  (if (and distinct?
                           (%small_lt 0 at)
                           (identical? item
                                       (compound-argument result
                                                          (%wrap_sub at 1))))
                      later
                      (list-cell item later))))))))

; Sorts a range of `to`. That of `from` starts with the same items.
(define (sort-range from to start end by-key?)
  (if (%small_lt (%wrap_sub end start) 6)
      (sort-by-insertion to start end by-key?)
      (let ((middle (%wrap_shift_right (%wrap_add start end) 1)))
        (sort-range to from start middle by-key?)
        (sort-range to from middle end by-key?)
        (merge-ranges from to start middle end by-key?))))

(define-inline (sort-by-insertion items start end by-key?)
  (let next ((unsorted (%wrap_add start 1)))
    (when (%small_lt unsorted end)
      (let ((item (compound-argument items unsorted)))
        (let sink ((at unsorted))
          (let ((before (%wrap_sub at 1)))
            (if (or (%same at start)
                    (in-order? (compound-argument items before) item by-key?))
                (set-compound-argument! items at item)
                (begin
                  (set-compound-argument! items
                                          at
                                          (compound-argument items before))
                  (sink before))))))
      (next (%wrap_add unsorted 1)))))

(define-inline (merge-ranges from to start middle end by-key?)
  (let merge ((left start) (right middle) (at start))
    (when (%small_lt at end)
      (if (or (%same right end)
              (and (%small_lt left middle)
                   (in-order? (compound-argument from left)
                              (compound-argument from right)
                              by-key?)))
          (begin
            (set-compound-argument! to at (compound-argument from left))
            (merge (%wrap_add left 1) right (%wrap_add at 1)))
          (begin
            (set-compound-argument! to at (compound-argument from right))
            (merge left (%wrap_add right 1) (%wrap_add at 1)))))))

(define-inline (in-order? a b by-key?)
  (let ((a (sort-key a by-key?))
        (b (sort-key b by-key?)))
    (if (%both_small a b)
        (not (%small_lt b a))
        (%small_lt (order-of-terms a b) 1))))

(define-inline (sort-key item by-key?)
  (if by-key? (deref (compound-argument item 0)) item))
