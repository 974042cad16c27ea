; Choice points, the trail, and unification.
;
; Every call is a tail call. Success calls a continuation, and failure calls the
; closure of the newest choice point.

; A choice point has that closure, and the three variables below as they were
; before it.
(define-record choice (retry older trail stamp))

; That of a call of catch/3. The variable `left` is bound once the goal has
; succeeded, and so is unbound again if that is retried.
(define-record (catcher choice) (pattern recover left))

; The oldest of a search that exceptions unwind.
(define-record (boundary choice) ())

; One whose retry runs a cleanup and fails. That is also to happen if it is cut.
(define-record (guard choice) ())

; The one beneath a job that fills a table.
(define-record (job-choice choice) ())

(define choice #f)

; The variables that were bound since the newest choice point, and are older
; than it.
(define trail '())

; The least age of a variable that is newer.
(define stamp 0)
(define clock 0)

(define (push-choice retry)
  (begin-choice (make-choice retry choice trail stamp)))

(define-inline (begin-choice newest)
  (set! choice newest)
  (set! trail '())
  (set! stamp (next-age)))

(define-inline (pop-choice)
  (let ((newest choice))
    (let undo ((bound trail))
      (when (%is_pair bound)
        (unbind (%car bound))
        (undo (%cdr bound))))
    (when %with-attributes (set! woken '()))
    (set! choice (choice-older newest))
    (set! trail (choice-trail newest))
    (set! stamp (choice-stamp newest))
    (choice-retry newest)))

(define-inline (unbind entry)
  (if (and %with-revisions (revision? entry))
      (undo-revision entry)
      (set-cell-value! entry #f)))

; While a table is filled, every binding may have to be made again.
(define-inline (needs-trail? v)
  (if (and %with-tabling component)
      #t
      (%small_lt (age v) stamp)))

(define (fail) (%apply (pop-choice)))

; What lies between these two is undone.
(define (begin-trial) (push-choice #f))

(define (end-trial) (pop-choice))

; Keeps only those entries of the trail that an older choice point needs.
(define-inline (cut barrier)
  (unless (%same choice barrier)
    (drop-choices barrier)))

(define (drop-choices barrier)
  (let ((newest choice))
    ; A continuation that a table resumes has barriers that are gone.
    (unless (and %with-tabling (job-choice? newest))
      (set! choice (choice-older newest))
      (set! stamp (choice-stamp newest))
      (keep-trailed '() (choice-trail newest))
      (when %with-cleanup (clean-up newest))
      (cut barrier))))

; Takes away one choice point, and leaves those that are newer.
(define (soft-cut own)
  (if (%same choice own)
      (cut (choice-older own))
      (set-choice-retry! own (lambda () (fail)))))

; Puts those entries before `end` that are still needed in front of `kept`. The
; other bindings are now for good.
(define-inline (keep-trailed end kept)
  (let keep ((bound trail) (kept kept))
    (cond ((%same bound end) (set! trail kept))
          ((needs-trail? (%car bound))
           (keep (%cdr bound) (cons (%car bound) kept)))
          (else
           (set-cell-age! (%car bound) (blank-note))
           (keep (%cdr bound) kept)))))

; Code that calls no predicate can be tried without a choice point. Its caller
; keeps the trail as it was, and the stamp that this gives.
(define-inline (begin-attempt)
  (let ((outer stamp))
    (set! stamp (next-age))
    outer))

(define-inline (commit-attempt mark outer)
  (set! stamp outer)
  (unless (%same trail mark)
    (trim-trail mark)))

(define (trim-trail mark)
  (keep-trailed mark mark))

(define (abandon-attempt mark outer)
  (let undo ((bound trail))
    (unless (%same bound mark)
      (unbind (%car bound))
      (undo (%cdr bound))))
  (when %with-attributes (set! woken '()))
  (set! trail mark)
  (set! stamp outer))

(define (new-variable)
  (set! clock (next-age))
  (make-cell #f clock))

(define (new-held-variable)
  (set! clock (next-age))
  (make-cell #f (%wrap_add clock 1)))

; t is dereferenced.
(define-inline (outside? v t)
  (or (small? t)
      (not (held? v))
      (atom? t)
      (not (occurs-in? v t))))

(define (bind v t)
  (when %with-attributes (note-binding v))
  (set-cell-value! v t)
  (if (needs-trail? v)
      (set! trail (cons v trail))
      (set-cell-age! v (blank-note))))

(define (unify-atomic t constant)
  (let ((t (deref t)))
    (or (%same t constant)
        (and (cell? t)
             (begin
               (bind t constant)
               #t)))))

(define (deref t)
  (if (cell? t) (follow t) t))

(define (held t)
  (if (cell? t) (hold t) t))

(define (follow v)
  (let ((value (cell-value v)))
    (cond ((not value) v)
          ((cell? value) (follow value))
          (else value))))

(define (hold v)
  (let ((t (follow v)))
    (when (cell? t)
      (set-cell-age! t (%bit_or (age t) 1)))
    t))

(define (unify a b)
  (let ((a (deref a))
        (b (deref b)))
    (cond ((%same a b) #t)
          ((cell? a) (unify-variable a b))
          ((cell? b) (bind-checked b a))
          ((%is_pair a)
           (and (%is_pair b)
                (or (%same (%car a) (%car b)) (unify (%car a) (%car b)))
                (unify (%cdr a) (%cdr b))))
          ((compound? a)
           (and (has-functor? b (compound-name a) (compound-argument-count a))
                (unify-arguments a b)))
          (else (and (not (unique? a)) (%seldom (same-constant? a b)))))))

(define-inline (unify-arguments a b)
  (let next ((at 0))
    (let ((x (compound-argument a at))
          (y (compound-argument b at))
          (later (%wrap_add at 1)))
      (if (%same later (compound-argument-count a))
          (unify x y)
          (and (unify-part x y) (next later))))))

; Saves the call unless both are structures.
(define-inline (unify-part a b)
  (let ((a (deref a))
        (b (deref b)))
    (cond ((%same a b) #t)
          ((cell? a) (unify-variable a b))
          ((cell? b) (bind-checked b a))
          ((unique? a) #f)
          (else (unify a b)))))

(define-inline (unify-number t n)
  (if (small? n)
      (unify-atomic t n)
      (%seldom (unify t n))))

; Big integers, floats and strings may have several copies.
(define (same-constant? a b)
  (cond ((%same a b) #t)
        ((string-term? a)
         (and (string-term? b)
              (same-text? (constant-text a) (constant-text b))))
        ((float-term? a)
         (and (%is_float b)
              (%same (%float_high a) (%float_high b))
              (%same (%float_low a) (%float_low b))))
        (else (and (%is_integer a) (%is_integer b) (%eq a b)))))

; Of two variables, the newer is bound, unless it alone has attributes.
(define-inline (unify-variable v t)
  (cond ((not (cell? t)) (bind-checked v t))
        ((if (and %with-attributes (one-attributed? v t))
             (attributed? t)
             (%small_lt (age t) (age v)))
         (alias v t))
        (else (alias t v))))

(define-inline (alias newer older)
  (when (held? newer)
    (set-cell-age! older (%bit_or (age older) 1)))
  (bind newer older)
  #t)

; t is dereferenced, and is no variable.
(define-inline (bind-checked v t)
  (and (not (and (held? v) (structure? t) (occurs-in? v t)))
       (begin
         (bind v t)
         #t)))

(define (cannot-unify? a b)
  (if (and (unique? a) (bound? b))
      (not (%same a b))
      (let* ((mark trail)
             (outer (begin-attempt))
             (can (unify a b)))
        (abandon-attempt mark outer)
        (not can))))

;; Indexing

; Terms with one principal functor have one key, as in `constants.rs`.
(define (key-of t)
  (cond ((small? t) (%wrap_add t t))
        ((%is_pair t) -1)
        ((compound? t) (name-key t))
        ((atom? t) (constant-key t))
        ((string-term? t) (or (constant-key t) (string-key t)))
        (else -3)))

(define (string-key string)
  (let ((hash (%bit_and (text-hash (constant-text string)) 4294967295)))
    (%wrap_add (%wrap_add hash hash) 1)))

(define-inline (name-key t)
  (let ((name (compound-name t)))
    (if (null? name) -3 (constant-key name))))

; A run of ground facts is a list of rows, and a hash table of those for each
; first argument's key.
(define (try-facts all index arguments succeed)
  (let ((first (deref (%car arguments))))
    (try-rows (next-row (if (cell? first)
                            all
                            (rows-for (key-of first) index))
                        arguments)
              arguments
              succeed)))

; An entry of the table is a key, and then its rows.
(define (rows-for key index)
  (let next ((entries (bucket index (%wrap_shift_right key 1))))
    (cond ((null? entries) '())
          ((%same (%car (%car entries)) key) (%cdr (%car entries)))
          (else (next (%cdr entries))))))

(define (try-rows rows arguments succeed)
  (if (null? rows)
      (fail)
      (let ((later (next-row (%cdr rows) arguments)))
        (when (pair? later)
          (push-choice (lambda () (try-rows later arguments succeed))))
        (if (unify (%car rows) arguments)
            (%apply succeed)
            (fail)))))

(define (next-row rows arguments)
  (if (and (pair? rows) (clashes? (%car rows) arguments))
      (next-row (%cdr rows) arguments)
      rows))

(define (clashes? row arguments)
  (and (pair? row)
       (let ((given (deref (%car arguments))))
         (or (and (or (small? given) (atom? given))
                  (not (%same given (%car row))))
             (clashes? (%cdr row) (%cdr arguments))))))
