; Tabling, for --decide.
;
; Each call of a predicate that has rules is solved once, up to renaming, and
; its answers go to a table. A caller leaves its continuation there and fails. A
; job then resumes it with each answer, so the run ends once no new answer
; comes.

(define-record table (number answers callers))

(define jobs '())

(define-inline (schedule job)
  (set! jobs (cons job jobs)))

; A job makes all the variables that it binds, or has them from a job that has
; failed. So undoing all bindings restores one state, and the trails hold
; everything that a continuation has bound.
(define (run-jobs)
  (when (pair? jobs)
    (let ((job (%car jobs)))
      (set! jobs (%cdr jobs))
      (push-choice (lambda () (run-jobs)))
      (%apply job))))

(define-inline (bind v t)
  (set-cell-value! v t)
  (set! trail (cons v trail)))

(define (bindings-made bound newest found)
  (cond ((pair? bound)
         (bindings-made (%cdr bound)
                        newest
                        (cons (cons (%car bound) (cell-value (%car bound)))
                              found)))
        (newest
         (bindings-made (choice-trail newest) (choice-older newest) found))
        (else found)))

(define (call-tabled predicate solve arguments succeed)
  (let* ((key (cons predicate (pattern arguments)))
         (table (or (lookup key) (new-table key solve)))
         (bindings (bindings-made trail choice '()))
         (caller (lambda (row)
                   (let again ((bindings bindings))
                     (when (pair? bindings)
                       (bind (%car (%car bindings)) (%cdr (%car bindings)))
                       (again (%cdr bindings))))
                   (if (unify (instance row) arguments)
                       (%apply succeed)
                       (fail)))))
    (set-table-callers! table (cons caller (table-callers table)))
    (let each ((rows (table-answers table)))
      (when (pair? rows)
        (resume caller (%car rows))
        (each (%cdr rows))))
    (fail)))

(define (resume caller row)
  (schedule (lambda () (%apply caller row))))

(define tables 0)

(define (empty-table)
  (set! tables (%sub tables 1))
  (make-table tables '() '()))

(define (new-table key solve)
  (let ((table (empty-table)))
    (insert key table)
    (schedule
     (lambda ()
       (let ((arguments (instance (%cdr key))))
         (%apply solve arguments (lambda () (add-answer table arguments))))))
    table))

(define (add-answer table values)
  (let ((key (cons (table-number table) (pattern values))))
    (unless (lookup key)
      (insert key #t)
      (set-table-answers! table (cons (%cdr key) (table-answers table)))
      (let each ((callers (table-callers table)))
        (when (pair? callers)
          (resume (%car callers) (%cdr key))
          (each (%cdr callers)))))
    (fail)))

; A row is a list of constants, in which a list of one number stands for a
; variable.
(define (pattern values)
  (begin-trial)
  (let ((row (let next ((values values) (at 0))
               (if (null? values)
                   '()
                   (let ((value (deref (%car values))))
                     (when (cell? value)
                       (bind value (cons at '())))
                     (cons (deref value) (next (%cdr values) (%add at 1))))))))
    (end-trial)
    row))

(define (instance row)
  (let next ((row row) (made '()))
    (cond ((null? row) (onto made '()))
          ((not (pair? (%car row))) (next (%cdr row) (cons (%car row) made)))
          (else
           (let earlier ((values (onto made '()))
                         (at (%car (%car row))))
             (cond ((null? values)
                    (next (%cdr row) (cons (new-held-variable) made)))
                   ((%same at 0) (next (%cdr row) (cons (%car values) made)))
                   (else (earlier (%cdr values) (%sub at 1)))))))))

;; One hash table holds the calls and the answers.

(define buckets #f)
(define entries 0)

(define-inline (hash-of key)
  (let next ((key key) (hash 0))
    (if (pair? key)
        (next (%cdr key)
              (%wrap_mul (%wrap_add hash (key-of (%car key)))
                         2685821657736338717))
        (%wrap_shift_logical hash 30))))

(define (lookup key)
  (and buckets
       (let next ((rest (bucket buckets (hash-of key))))
         (and (pair? rest)
              (if (unify key (%car (%car rest)))
                  (%cdr (%car rest))
                  (next (%cdr rest)))))))

(define (insert key value)
  (cond ((not buckets) (set! buckets (make-buckets 256)))
        ((%same entries (bucket-count buckets)) (grow)))
  (set! entries (%add entries 1))
  (place-entry (cons key value)))

(define (grow)
  (let ((old buckets))
    (set! buckets (make-buckets (%mul entries 4)))
    (let next ((at 0) (rest '()))
      (cond ((pair? rest)
             (place-entry (%car rest))
             (next at (%cdr rest)))
            ((%lt at (bucket-count old)) (next (%add at 1) (bucket old at)))))))

(define (place-entry entry)
  (add-to-bucket! buckets (hash-of (%car entry)) entry))

;; Queries

(define query #f)

(define (decide start place)
  (set! query (empty-table))
  (schedule start)
  (search (lambda () (run-jobs)) place))

(define-inline (decided values)
  (add-answer query values))

(define-inline (count-decided)
  (set! answers (cell-count (table-answers query))))

(define (show-decided names most)
  (let next ((rows (sorted (table-answers query)
                           (cell-count (table-answers query)))))
    (when (and (pair? rows) (not (%eq answers most)))
      (show-answer (paired names (instance (%car rows))))
      (next (%cdr rows)))))

(define (paired names values)
  (if (null? names)
      '()
      (cons (cons (%car names) (%car values))
            (paired (%cdr names) (%cdr values)))))

; The first n rows in order, with variables before constants.
(define (sorted rows n)
  (if (%lt n 2)
      (if (%same n 0) '() (list (%car rows)))
      (let ((half (%quot n 2)))
        (merge-rows (sorted rows half)
                    (sorted (rows-after rows half) (%sub n half))
                    '()))))

(define (rows-after rows n)
  (if (%same n 0)
      rows
      (rows-after (%cdr rows) (%sub n 1))))

(define (merge-rows left right merged)
  (cond ((null? left) (onto merged right))
        ((null? right) (onto merged left))
        ((row-before? (%car left) (%car right))
         (merge-rows (%cdr left) right (cons (%car left) merged)))
        (else (merge-rows left (%cdr right) (cons (%car right) merged)))))

(define (row-before? a b)
  (and (pair? a)
       (let* ((x (%car a))
              (y (%car b))
              (order (cond ((%same x y) 0)
                           ((%same (pair? x) (pair? y)) (standard-order x y))
                           (else (if (pair? x) -1 1)))))
         (if (%same order 0)
             (row-before? (%cdr a) (%cdr b))
             (%lt order 0)))))
