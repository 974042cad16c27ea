; What `for` and `match` call. A position in a sequence is an index, or else the
; rest of a list or a stream.

(define-inline (indexed? s)
  (or (small? s) (vector? s) (string? s) (bytevector? s)))

(define (sequence? x)
  (or (indexed? x) (table? x) (set? x) (stream? x)))

(define (sequence-start s)
  (cond ((or (pair? s) (null? s) (stream-pair? s)) s)
        ((indexed? s) 0)
        ((table-items s))
        ((set-items s))
        (else (expected "a sequence" s))))

(define (table-items s)
  (%only-with make-table)
  (and (table? s) (in-hash s)))

(define (set-items s)
  (%only-with make-set)
  (and (set? s) (set->list s)))

(define-inline (sequence-more? s at)
  (if (small? at)
      (%lt at (if (small? s) s (indexed-length s)))
      (not (null? at))))

(define (indexed-length s)
  (cond ((vector? s) (array-item-count s))
        ((string? s) (%text_length s))
        (else (%text_length (bytevector-bytes s)))))

(define-inline (sequence-item s at)
  (cond ((pair? at) (%car at))
        ((small? s) at)
        (else (other-item s at))))

(define (other-item s at)
  (cond ((vector? s) (array-item s at))
        ((string? s) (make-char (%text_char s at)))
        ((bytevector? s) (%byte_at (bytevector-bytes s) at))
        ((stream-pair? at) (lazy-first at))
        (else (expected "a sequence" s))))

(define-inline (sequence-next at)
  (cond ((pair? at) (%cdr at))
        ((small? at) (%add at 1))
        (else (lazy-rest at))))

(define (lazy-first s)
  (%only-with make-stream-pair)
  (stream-first s))

(define (lazy-rest s)
  (%only-with make-stream-pair)
  (stream-rest s))

(define (sequence->stream s)
  (let from ((at (sequence-start s)))
    (if (sequence-more? s at)
        (lazy-pair (sequence-item s at) (lambda () (from (sequence-next at))))
        '())))

(define (lazy-pair first rest)
  (make-stream-pair (delayed (lambda () first)) (delayed rest)))

(define (sequence->list s) (stream->list (sequence->stream s)))

(define (sequence-length s) (stream-length (sequence->stream s)))

;; Sequences as values

(define (counting from by within?)
  (if (within? from)
      (lazy-pair from (lambda () (counting (+ from by) by within?)))
      '()))

(define (in-range/1 end) (in-range 0 end 1))

(define (in-range/2 from end) (in-range from end 1))

(define (in-range/3 from end by)
  (counting from by (lambda (i) (if (< by 0) (> i end) (< i end)))))

(define (in-inclusive-range/2 from end) (in-inclusive-range from end 1))

(define (in-inclusive-range/3 from end by)
  (counting from by (lambda (i) (if (< by 0) (>= i end) (<= i end)))))

(define (in-naturals/0) (in-naturals 0))

(define (in-naturals/1 from) (counting (as-natural from) 1 (lambda (i) #t)))

(define (in-list xs) (as-list xs))

(define (in-vector v . limits) (apply vector->list v limits))

(define (in-string s . limits) (apply string->list s limits))

(define (in-hash table)
  (map (lambda (entry) (values (%car entry) (%cdr entry))) (hash->list table)))

(define (in-cycle . sequences)
  (let ((all (apply stream-append (map sequence->stream sequences))))
    (let from ((s all))
      (cond ((null? all) '())
            ((null? s) (from all))
            (else
             (lazy-pair (stream-first s) (lambda () (from (stream-rest s)))))))))

(define (in-indexed s)
  (let from ((s (sequence->stream s)) (i 0))
    (if (null? s)
        '()
        (lazy-pair (values (stream-first s) i)
                   (lambda () (from (stream-rest s) (+ i 1)))))))

(define (in-slice size s)
  (when (%same (as-natural size) 0) (expected "a positive integer" size))
  (let cut ((items (sequence->list s)))
    (cond ((null? items) '())
          ((has-count? items size #t)
           (cons (take items size) (cut (drop items size))))
          (else (list items)))))

;; Gathering

(define-inline (push-item items x) (cons x items))

(define (push-results lists results)
  (as-results (map cons (result-list results (length lists) #f) lists)))

(define (store-next! v i x)
  (vector-set! v i x)
  (+ i 1))

(define (hash-set-results table results)
  (let ((entry (result-list results 2 #f)))
    (hash-set table (%car entry) (cadr entry))))

;; Repetition in patterns

; A row for each item at the front of the list that matches, the last first: the
; rest of the list, and then the values of the pattern's variables.
(define (matching-rows items match)
  (let next ((items items) (rows '()))
    (let ((found (and (pair? items) (match (%car items)))))
      (if found
          (next (%cdr items) (cons (cons (%cdr items) found) rows))
          rows))))

(define (matched-column rows index)
  (foldl (lambda (row column) (cons (list-ref (%cdr row) index) column))
         '()
         rows))
