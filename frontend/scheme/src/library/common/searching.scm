; Further procedures that search, select from and sum up lists.

;; Searching

(define (memf wanted? xs)
  (and (more? xs) (if (wanted? (%car xs)) xs (memf wanted? (%cdr xs)))))

(define (assf wanted? pairs)
  (findf (lambda (pair) (wanted? (car pair))) pairs))

(define (index-where xs wanted?)
  (let walk ((xs xs) (i 0))
    (and (more? xs) (if (wanted? (%car xs)) i (walk (%cdr xs) (+ i 1))))))

(define (list-index wanted? xs) (index-where xs wanted?))

(define (index-of/2 xs x)
  (index-where xs (lambda (item) (equal? item x))))

(define (index-of/3 xs x same?)
  (index-where xs (lambda (item) (same? item x))))

(define (indexes-where xs wanted?)
  (filter-map (lambda (x i) (and (wanted? x) i)) xs (range (length xs))))

(define (indexes-of xs x)
  (indexes-where xs (lambda (item) (equal? item x))))

(define (list-prefix? front xs)
  (and (<= (length front) (length xs))
       (equal? front (take xs (length front)))))

; The first of the items whose measure no other one beats.
(define (best-by beats? measure xs)
  (unless (pair? xs) (expected "a non-empty list" xs))
  (let walk ((best (%car xs)) (record (measure (%car xs))) (xs (%cdr xs)))
    (if (more? xs)
        (let ((score (measure (%car xs))))
          (if (beats? score record)
              (walk (%car xs) score (%cdr xs))
              (walk best record (%cdr xs))))
        best)))

(define (argmin measure xs) (best-by (lambda (a b) (< a b)) measure xs))

(define (argmax measure xs) (best-by (lambda (a b) (> a b)) measure xs))

;; Selecting

(define (filter-not unwanted? xs)
  (as-procedure unwanted?)
  (filter-loop (lambda (x) (not (unwanted? x))) xs))

(define (filter-map f xs . others)
  (filter (lambda (x) x) (map (on-row f) (rows xs others))))

(define (partition wanted? xs)
  (let walk ((xs xs) (in '()) (out '()))
    (cond ((not (more? xs)) (values (reverse in) (reverse out)))
          ((wanted? (%car xs)) (walk (%cdr xs) (cons (%car xs) in) out))
          (else (walk (%cdr xs) in (cons (%car xs) out))))))

(define (takef xs wanted?)
  (if (and (pair? xs) (wanted? (%car xs)))
      (cons (%car xs) (takef (%cdr xs) wanted?))
      '()))

(define (dropf xs unwanted?)
  (if (and (pair? xs) (unwanted? (%car xs)))
      (dropf (%cdr xs) unwanted?)
      xs))

(define (splitf-at xs wanted?)
  (split-at xs (length (takef xs wanted?))))

(define (takef-right xs wanted?) (reverse (takef (reverse xs) wanted?)))

(define (dropf-right xs unwanted?) (reverse (dropf (reverse xs) unwanted?)))

(define (take-while wanted? xs) (takef xs wanted?))

(define (drop-while unwanted? xs) (dropf xs unwanted?))

(define (remq x xs) (remove x xs eq?))

(define (remf unwanted? xs)
  (remove #f xs (lambda (ignored x) (unwanted? x))))

(define (remove*/2 unwanted xs)
  (filter-not (lambda (x) (member x unwanted)) xs))

(define (remove*/3 unwanted xs same?)
  (filter-not (lambda (x) (memf (lambda (y) (same? y x)) unwanted)) xs))

(define (remq* unwanted xs) (remove* unwanted xs eq?))

(define (delete x xs)
  (filter-not (lambda (item) (equal? x item)) xs))

;; Duplicates and groups

; Gives a procedure that tells whether it has been given such a key before.
(define (key-rememberer same?)
  (if (pair? same?)
      (let ((seen '()))
        (lambda (key)
          (or (memf (lambda (old) ((%car same?) old key)) seen)
              (begin
                (set! seen (cons key seen))
                #f))))
      (let ((seen (empty-table 'equal #t)))
        (lambda (key)
          (let ((count (table-count seen)))
            (table-put! seen key #t)
            (%same count (table-count seen)))))))

(define (remove-duplicates-with-keywords keywords xs . same?)
  (let ((key (or (keyword-value keywords 'key #f) identity))
        (seen? (key-rememberer same?)))
    (filter-not (lambda (x) (seen? (key x))) xs)))

(define (check-duplicates xs . same?)
  (apply check-duplicates-with-keywords '() xs same?))

(define (check-duplicates-with-keywords keywords xs . same?)
  (let* ((key (keyword-value keywords 'key identity))
         (seen? (key-rememberer same?))
         (found (memf (lambda (x) (seen? (key x))) xs)))
    (if found
        (%car found)
        (fall-back (keyword-value keywords 'default #f)))))

; The groups come in the order of their first items.
(define (group-by/2 key xs)
  (let ((groups (empty-table 'equal #t)))
    (let walk ((xs xs) (keys '()))
      (if (more? xs)
          (let* ((name (key (%car xs)))
                 (earlier (hash-ref groups name '())))
            (table-put! groups name (cons (%car xs) earlier))
            (walk (%cdr xs) (if (null? earlier) (cons name keys) keys)))
          (map (lambda (name) (reverse (hash-ref groups name)))
               (reverse keys))))))

(define (group-by/3 key xs same?)
  (if (more? xs)
      (let* ((name (key (%car xs)))
             (belongs? (lambda (x) (same? (key x) name))))
        (cons (cons (%car xs) (filter belongs? (%cdr xs)))
              (group-by key (filter-not belongs? (%cdr xs)) same?)))
      '()))

(define (sort-with-keywords keywords xs less?)
  (let ((key (or (keyword-value keywords 'key #f) identity)))
    (sort xs (lambda (a b) (less? (key a) (key b))))))

(define (list-sort less? xs) (sort xs less?))

;; Folding

(define (fold-left/3 f start xs)
  (foldl-loop (lambda (x total) (f total x)) start xs))

(define (fold-left f start xs . others)
  (foldl (lambda (row total) (apply f total row)) start (rows xs others)))

(define (reduce f none xs)
  (if (more? xs) (foldl f (%car xs) (%cdr xs)) none))

(define (reduce-left f none xs)
  (if (more? xs) (fold-left f (%car xs) (%cdr xs)) none))

(define (reduce-right f none xs) (reduce f none (reverse xs)))

; The rows of lists that may differ in length, as far as the shortest goes.
(define (short-rows lists)
  (if (andmap-loop (lambda (xs) (more? xs)) lists)
      (cons (firsts lists) (short-rows (rests lists)))
      '()))
