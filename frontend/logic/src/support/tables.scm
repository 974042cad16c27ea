; Tabling, for `:- table` and for --decide.
;
; Each call of a tabled predicate is solved once, up to renaming, and its answers
; go to a table. A call whose table is still being filled leaves its continuation
; there and fails. A job then resumes that with each answer.
;
; A new table leads a *component*, whose jobs run until no new answer comes. If
; none of them has waited for an older table, the component's tables are complete
; and give their answers as facts would. Otherwise they are left for the
; component outside to complete. This is Tarjan's way of finding strongly
; connected components, and lets findall/3 and \+ see whole tables.

; Tables are numbered as they are made. `seen` is #f once it is complete.
(define-record table (number call answers seen callers moding))

; `key` tells it from the table's other answers.
(define-record answer (key template size))

; For a table that keeps one answer for each value of some arguments: the list of
; the modes, and the predicate that makes one answer of two.
(define-record moding (modes merge))

; `oldest` is the least number of a table that it has waited for.
(define-record component (leader jobs oldest outer))

(define component #f)

; Lists of tables, by the hash of their calls.
(define tables (new-map))
(define table-count 0)

; Those that are not complete, the newest first.
(define filling '())

(define-inline (forget-tables) (set! tables (new-map)))

(define (call-tabled goal solve moding succeed)
  (let* ((call (template-of (if moding (without-modes goal moding) goal)))
         (size slot-count)
         (hash (whole-hash call)))
    (let next ((known (map-items tables hash)))
      (cond ((null? known)
             (fill (new-table call hash moding) size solve goal succeed))
            ((same-template? (table-call (%car known)) call)
             (consume (%car known) goal succeed))
            (else (next (%cdr known)))))))

(define (new-table call hash moding)
  (set! table-count (%wrap_add table-count 1))
  (let ((table (make-table table-count call '() (new-map) '() moding)))
    (map-add! tables hash table)
    (set! filling (cons table filling))
    table))

;; Components

(define (fill table size solve goal succeed)
  (let ((number (table-number table)))
    (set! component (make-component number '() number component))
    (schedule (lambda ()
                (let ((own (new-instance (table-call table) size)))
                  (%apply solve own (lambda () (add-answer table own))))))
    (run-jobs (lambda ()
                (leave-component)
                (consume table goal succeed)))))

(define-inline (schedule job)
  (set-component-jobs! component (cons job (component-jobs component))))

; Every job ends in failure.
(define (run-jobs finish)
  (let ((jobs (component-jobs component)))
    (cond ((null? jobs) (%apply finish))
          (else
           (set-component-jobs! component (%cdr jobs))
           (begin-choice
            (make-job-choice (lambda () (run-jobs finish)) choice trail stamp))
           (%apply (%car jobs))))))

(define (leave-component)
  (let ((left component))
    (set! component (component-outer left))
    (if (%small_lt (component-oldest left) (component-leader left))
        (depend-on (component-oldest left))
        (take-tables left (lambda (table) (complete table))))))

(define (depend-on number)
  (when (%small_lt number (component-oldest component))
    (set-component-oldest! component number)))

(define (take-tables left visit)
  (when (and (pair? filling)
             (not (%small_lt (table-number (%car filling))
                             (component-leader left))))
    (%apply visit (%car filling))
    (set! filling (%cdr filling))
    (take-tables left visit)))

(define (complete table)
  (set-table-seen! table #f)
  (set-table-callers! table '())
  (set-table-answers! table (onto (table-answers table) '())))

; An exception has passed this choice point. The tables that it leaves unfinished
; are forgotten, with any others of the same hash, which can be filled again.
(define (abandon-tables dropped)
  (when (job-choice? dropped)
    (take-tables component
                 (lambda (table)
                   (map-remove! tables (whole-hash (table-call table)))))
    (set! component (component-outer component))))

;; Answers

(define (consume table goal succeed)
  (if (table-seen table)
      (wait-for table goal succeed)
      (give-answers (table-answers table) goal succeed)))

(define (give-answers answers goal succeed)
  (cond ((null? answers) (fail))
        (else
         (when (pair? (%cdr answers))
           (push-choice (lambda () (give-answers (%cdr answers) goal succeed))))
         (give-answer (%car answers) goal succeed))))

(define-inline (give-answer answer goal succeed)
  (if (match (answer-template answer)
             goal
             (new-environment (answer-size answer)))
      (%apply succeed)
      (fail)))

; A job makes all the variables that it binds, or has them from a job that has
; failed. So its trails hold everything that a continuation has bound.
(define (wait-for table goal succeed)
  (depend-on (table-number table))
  (let* ((bindings (bindings-made trail choice '()))
         (caller (lambda (answer)
                   (bind-again bindings)
                   (give-answer answer goal succeed))))
    (set-table-callers! table (cons caller (table-callers table)))
    (for-each-item (lambda (answer) (resume caller answer))
                   (table-answers table))
    (fail)))

(define (bindings-made bound newest found)
  (cond ((pair? bound)
         (let ((v (%car bound)))
           (bindings-made (%cdr bound)
                          newest
                          (if (revision? v)
                              found
                              (cons (cons v (cell-value v)) found)))))
        ((job-choice? newest) found)
        (else
         (bindings-made (choice-trail newest) (choice-older newest) found))))

(define (bind-again bindings)
  (when (pair? bindings)
    (let ((v (%car (%car bindings))))
      (set-cell-value! v (%cdr (%car bindings)))
      (set! trail (cons v trail)))
    (bind-again (%cdr bindings))))

(define-inline (resume caller answer)
  (schedule (lambda () (%apply caller answer))))

(define (add-answer table goal)
  (let* ((moding (table-moding table))
         (key (template-of (if moding (without-modes goal moding) goal)))
         (known (answer-for table key)))
    (cond ((not known) (revise-answer table (new-answer table key) goal))
          (moding (merge-answer table known goal))
          (else (fail)))))

(define (answer-for table key)
  (let next ((known (map-items (table-seen table) (whole-hash key))))
    (cond ((null? known) #f)
          ((same-template? (answer-key (%car known)) key) (%car known))
          (else (next (%cdr known))))))

; The key is the template that was made last.
(define (new-answer table key)
  (let ((answer (make-answer key key slot-count)))
    (map-add! (table-seen table) (whole-hash key) answer)
    (set-table-answers! table (cons answer (table-answers table)))
    answer))

(define (revise-answer table answer goal)
  (when (table-moding table)
    (set-answer-template! answer (template-of goal))
    (set-answer-size! answer slot-count))
  (let next ((callers (table-callers table)))
    (when (pair? callers)
      (resume (%car callers) answer)
      (next (%cdr callers))))
  (fail))

;; Modes

; The goal with a new variable for each argument that is not an index.
(define (without-modes goal moding)
  (%only-with make-moding)
  (let ((new (new-compound (compound-name goal) (compound-argument-count goal))))
    (let next ((at 0) (modes (moding-modes moding)))
      (when (pair? modes)
        (set-compound-argument! new
                                at
                                (if (%same (%car modes) 'index)
                                    (compound-argument goal at)
                                    (new-held-variable)))
        (next (%wrap_add at 1) (%cdr modes))))
    new))

(define (merge-answer table answer goal)
  (%only-with make-moding)
  (let ((moding (table-moding table))
        (old (new-instance (answer-template answer) (answer-size answer)))
        (merged (new-variable)))
    (%apply (moding-merge moding)
            (moding-modes moding)
            old
            goal
            merged
            (lambda () (revise-answer table answer merged)))))

;; The queries of --decide, whose answers are lists of values

(define decision #f)

(define (decided values)
  (unless decision
    (set! decision (make-table 0 #f '() (new-map) '() #f)))
  (add-answer decision (term-list values)))

(define (term-list values)
  (if (null? values)
      '()
      (list-cell (held (%car values)) (term-list (%cdr values)))))

; All the rows have their variables from one environment, so those sort by their
; first places.
(define (show-decided names most)
  (let ((environment (%repeat (%add (cell-count names) 1) #f)))
    (let next ((at 0))
      (when (%lt at (%length environment))
        (%set_field environment at (new-held-variable))
        (next (%add at 1))))
    (let gather ((found (if decision (table-answers decision) '())) (rows '()))
      (if (pair? found)
          (gather (%cdr found)
                  (cons (instance (answer-template (%car found)) environment)
                        rows))
          (show-rows names (sorted-items rows) most))))
  (set! decision #f))

(define (show-rows names rows most)
  (when (and (pair? rows) (not (%eq answers most)))
    (show-answer (paired names (deref (%car rows))) '())
    (show-rows names (deref (%cdr rows)) most)))

(define (paired names values)
  (if (null? names)
      '()
      (cons (cons (%car names) (%car values))
            (paired (%cdr names) (deref (%cdr values))))))
