; Whole lists at once, for the library. A list is proper if it ends in [].

(define (cell-count items)
  (let next ((items items) (count 0))
    (if (%is_pair items)
        (next (deref (%cdr items)) (%wrap_add count 1))
        count)))

; What follows the cells of a list.
(define (end-of items)
  (if (%is_pair items)
      (end-of (deref (%cdr items)))
      items))

; A list of new variables.
(define (fresh-list count)
  (if (%same count 0)
      '()
      (let ((first (new-held-variable)))
        (open-list-cell first (fresh-list (%sub count 1))))))

;; These give #f unless their first argument is a proper list

(define (length-of items)
  (let next ((items items) (count 0))
    (if (%is_pair items)
        (next (deref (%cdr items)) (%wrap_add count 1))
        (and (null? items) count))))

;; These also need every item to be settled, so that plain pairs will do

(define (joined front back)
  (and (settled? back)
       (let ((start (cons #f back)))
         (let next ((front front) (last start))
           (if (%is_pair front)
               (let ((item (deref (%car front))))
                 (and (settled? item)
                      (let ((new (cons item back)))
                        (%set_cdr last new)
                        (next (deref (%cdr front)) new))))
               (and (null? front) (%current_cdr start)))))))

(define (reversed items)
  (let next ((items items) (later '()))
    (if (%is_pair items)
        (let ((item (deref (%car items))))
          (and (settled? item) (next (deref (%cdr items)) (cons item later))))
        (and (null? items) later))))
