; Hash tables whose keys are small integers.

(define-record map (count buckets))

; A bucket is a chain of entries, which ends in ().
(define-record entry (key value next))

(define (new-map) (make-map 0 (make-buckets 4)))

(define-inline (spread key)
  (%wrap_shift_logical (%wrap_mul key 2685821657736338717) 28))

; Keys that are close, as those of a counter are, stay close in memory.
(define-inline (hash-of key)
  (%wrap_add (%wrap_shift_right key 1) (spread (%wrap_shift_right key 7))))

(define-inline (entry-for map key)
  (let next ((entry (bucket (map-buckets map) (hash-of key))))
    (cond ((null? entry) #f)
          ((%same (entry-key entry) key) entry)
          (else (next (entry-next entry))))))

; Gives #f if the key is not there.
(define (map-ref map key)
  (let ((entry (entry-for map key)))
    (and entry (entry-value entry))))

; For a table whose values are lists.
(define-inline (map-items map key) (or (map-ref map key) '()))

(define-inline (map-add! map key item)
  (map-set! map key (cons item (map-items map key))))

(define (map-set! map key value)
  (let ((entry (entry-for map key)))
    (cond (entry (set-entry-value! entry value))
          (else
           (when (%same (map-count map) (bucket-count (map-buckets map)))
             (%seldom (grow map)))
           (set-map-count! map (%wrap_add (map-count map) 1))
           (place-entry (map-buckets map) (make-entry key value '()))))))

(define-inline (place-entry buckets entry)
  (let ((hash (hash-of (entry-key entry))))
    (set-entry-next! entry (bucket buckets hash))
    (set-bucket! buckets hash entry)))

(define (grow map)
  (let ((old (map-buckets map))
        (new (make-buckets (%mul (map-count map) 4))))
    (set-map-buckets! map new)
    (let next ((at 0) (entry '()))
      (cond ((not (null? entry))
             (let ((later (entry-next entry)))
               (place-entry new entry)
               (next at later)))
            ((%small_lt at (bucket-count old))
             (next (%wrap_add at 1) (bucket old at)))))))

(define (map-remove! map key)
  (let ((buckets (map-buckets map))
        (hash (hash-of key)))
    (let next ((before #f) (entry (bucket buckets hash)))
      (cond ((null? entry) #f)
            ((not (%same (entry-key entry) key))
             (next entry (entry-next entry)))
            (else
             (set-map-count! map (%wrap_sub (map-count map) 1))
             (if before
                 (set-entry-next! before (entry-next entry))
                 (set-bucket! buckets hash (entry-next entry))))))))

; In no particular order.
(define (map-values map)
  (let ((buckets (map-buckets map)))
    (let next ((at 0) (entry '()) (found '()))
      (cond ((not (null? entry))
             (next at (entry-next entry) (cons (entry-value entry) found)))
            ((%small_lt at (bucket-count buckets))
             (next (%wrap_add at 1) (bucket buckets at) found))
            (else found)))))

(define (for-each-item visit items)
  (when (pair? items)
    (%apply visit (%car items))
    (for-each-item visit (%cdr items))))
