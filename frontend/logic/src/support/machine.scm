; Choice points, the trail, and unification.
;
; Every call is a tail call. Success calls a continuation, and failure calls the
; closure of the newest choice point.

; A choice point has that closure, and the three variables below as they were
; before it.
(define-record choice (retry older trail stamp))

(define choice #f)

; The variables that were bound since the newest choice point, and are older
; than it.
(define trail '())

; The least age of a variable that is newer.
(define stamp 0)
(define clock 0)

(define (push-choice retry)
  (set! choice (make-choice retry choice trail stamp))
  (set! trail '())
  (set! stamp (%wrap_add clock 2)))

(define-inline (pop-choice)
  (let ((newest choice))
    (let undo ((bound trail))
      (when (%is_pair bound)
        (set-cell-value! (%car bound) #f)
        (undo (%cdr bound))))
    (set! choice (choice-older newest))
    (set! trail (choice-trail newest))
    (set! stamp (choice-stamp newest))
    (choice-retry newest)))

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
    (set! choice (choice-older newest))
    (set! stamp (choice-stamp newest))
    (let keep ((bound trail) (kept (choice-trail newest)))
      (cond ((null? bound) (set! trail kept))
            ((%small_lt (age (%car bound)) stamp)
             (keep (%cdr bound) (cons (%car bound) kept)))
            (else (keep (%cdr bound) kept))))
    (cut barrier)))

(define (new-variable)
  (set! clock (%wrap_add clock 2))
  (make-cell #f clock))

(define (new-held-variable)
  (set! clock (%wrap_add clock 2))
  (make-cell #f (%wrap_add clock 1)))

(define (outside? v t)
  (or (small? t) (not (held? v)) (not (occurs? v t))))

(define (bind v t)
  (set-cell-value! v t)
  (when (%small_lt (age v) stamp)
    (set! trail (cons v trail))))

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
  (cond ((%same a b) #t)
        ((cell? a)
         (let ((value (cell-value a)))
           (if value (unify value b) (unify-variable a b))))
        ((cell? b)
         (let ((value (cell-value b)))
           (if value (unify a value) (assign b a))))
        ((%is_pair a)
         (and (%is_pair b)
              (unify (%car a) (%car b))
              (unify (%cdr a) (%cdr b))))
        ((compound? a)
         (and (has-functor? b (compound-name a) (compound-argument-count a))
              (unify-from 0 a b)))
        (else
         (and (not (small? a))
              (not (atom? a))
              (%seldom (equal-integers? a b))))))

(define (equal-integers? a b)
  (and (%is_integer a) (%is_integer b) (%eq a b)))

; Of two variables, the newer is bound.
(define (unify-variable v t)
  (let ((t (deref t)))
    (cond ((not (cell? t)) (assign v t))
          ((%same v t) #t)
          ((%small_lt (age t) (age v)) (assign v t))
          (else (assign t v)))))

(define (unify-from at a b)
  (let ((x (compound-argument a at))
        (y (compound-argument b at))
        (next (%wrap_add at 1)))
    (if (%same next (compound-argument-count a))
        (unify x y)
        (and (or (%same x y) (unify x y)) (unify-from next a b)))))

(define (assign v t)
  (cond ((not (held? v))
         (bind v t)
         #t)
        ((structure? t)
         (and (not (occurs-within? v t))
              (begin
                (bind v t)
                #t)))
        (else
         (held t)
         (bind v t)
         #t)))

(define-inline (occurs? v t)
  (let ((t (deref t)))
    (or (%same v t) (and (structure? t) (occurs-within? v t)))))

(define (occurs-within? v t)
  (if (%is_pair t)
      (or (occurs? v (%car t)) (occurs? v (%cdr t)))
      (let next ((at 0))
        (let ((part (compound-argument t at))
              (later (%wrap_add at 1)))
          (if (%same later (compound-argument-count t))
              (occurs? v part)
              (or (occurs? v part) (next later)))))))

(define (cannot-unify? a b)
  (begin-trial)
  (let ((can (unify a b)))
    (end-trial)
    (not can)))

;; Indexing

; Terms with one principal functor have one key, as in `constants.rs`.
(define (key-of t)
  (cond ((small? t) (%wrap_add t t))
        ((%is_pair t) -1)
        ((compound? t) (constant-key (compound-name t)))
        ((or (atom? t) (string-term? t)) (constant-key t))
        (else -3)))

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
