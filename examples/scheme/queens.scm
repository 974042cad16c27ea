; The eight queens. A board is the list of its queens' columns, with the newest row first.
(define (safe? column board)
  (let check ((others board) (distance 1))
    (or (null? others)
        (and (not (memv (abs (- column (car others))) (list 0 distance)))
             (check (cdr others) (+ distance 1))))))

(define (queens size)
  (define (extend board)
    (map (lambda (column) (cons column board))
         (filter (lambda (column) (safe? column board)) (range size))))
  (foldl (lambda (row boards) (append-map extend boards)) '(()) (range size)))

(define boards (queens 8))
(printf "~a solutions, such as~n" (length boards))
(for-each (lambda (queen)
            (displayln (string-join (build-list 8 (lambda (i) (if (= i queen) "Q" "."))))))
          (reverse (first boards)))
