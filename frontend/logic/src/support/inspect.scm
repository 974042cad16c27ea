; Taking terms apart, building and copying them.

(define (name-of t)
  (cond ((%is_pair t) %list-name)
        ((compound? t) (compound-name t))
        (else t)))

(define (arity-of t)
  (cond ((%is_pair t) 2)
        ((compound? t) (compound-argument-count t))
        (else 0)))

; Counts from 1.
(define (argument-of t n)
  (cond ((compound? t) (compound-argument t (%wrap_sub n 1)))
        ((%same n 1) (%car t))
        (else (%cdr t))))

(define-inline (has-argument? n t)
  (and (small? n)
       (compound? t)
       (%below (%wrap_sub n 1) (compound-argument-count t))))

(define-inline (numbered-argument n t)
  (compound-argument t (%wrap_sub n 1)))

; A list for the machine's own use, which is no term.
(define (arguments-of t later)
  (let next ((n (arity-of t)) (later later))
    (if (%same n 0)
        later
        (next (%wrap_sub n 1) (cons (argument-of t n) later)))))

; What =.. gives.
(define (parts-of t)
  (let next ((n (arity-of t)) (later '()))
    (if (%same n 0)
        (list-cell (name-of t) later)
        (next (%wrap_sub n 1) (list-cell (deref (argument-of t n)) later)))))

; The term that =.. makes of a list.
(define (assemble parts)
  (unless (%is_pair parts)
    (check-list parts)
    (domain-error 'non_empty_list parts))
  (let ((name (deref (%car parts)))
        (items (deref (%cdr parts))))
    (let next ((rest items) (count 0))
      (if (%is_pair rest)
          (next (deref (%cdr rest)) (%wrap_add count 1))
          (begin
            (check-end rest parts)
            (check-name name count (if (%same count 0) 'atomic 'atom))
            (cond ((%same count 0) name)
                  ((and (settled? items) (not (%same name %list-name)))
                   (let ((t (gather name items count)))
                     (set-compound-note! t (ground-note))
                     t))
                  (else (finished (gather name items count)))))))))

(define (gather name items count)
  (let ((t (new-compound name count)))
    (let next ((at 0) (items items))
      (when (%is_pair items)
        (set-compound-argument! t at (deref (%car items)))
        (next (%wrap_add at 1) (deref (%cdr items)))))
    t))

; The term that functor/3 makes. An arity beyond all memory meets its limit.
(define (skeleton name arity)
  (unless (atomic? name) (%seldom (expected 'atomic name)))
  (check-natural arity)
  (check-name name arity 'atom)
  (if (%same arity 0)
      name
      (let* ((count (if (%fits arity 40) arity 1000000000000))
             (t (new-compound name count)))
        (let next ((at 0))
          (when (%small_lt at count)
            (set-compound-argument! t at (new-held-variable))
            (next (%wrap_add at 1))))
        (finished t))))

; Its arguments are yet to be filled in. Code for a fixed size is the faster.
(define (new-compound name arity)
  (cond ((%same arity 1) (make-compound name (blank-note) 0))
        ((%same arity 2) (make-compound name (blank-note) 0 0))
        ((%same arity 3) (make-compound name (blank-note) 0 0 0))
        (else
         (let ((t (allocate-compound arity (blank-note))))
           (set-compound-name! t name)
           t))))

; Makes a term of a new compound whose arguments have been filled in.
(define (finished t)
  (if (has-functor? t %list-name 2)
      (list-cell (compound-argument t 0) (compound-argument t 1))
      (let next ((at 0))
        (cond ((%same at (compound-argument-count t))
               (set-compound-note! t (ground-note))
               t)
              ((settled? (compound-argument t at)) (next (%wrap_add at 1)))
              (else t)))))

(define (onto items later)
  (if (%is_pair items)
      (onto (%cdr items) (cons (%car items) later))
      later))

; The first few variables of the term that is being copied, each paired with its
; copy. To search these is quicker than to store into a variable that the
; collector has made old.
(define copies '())

(define-inline (most-listed-copies) 6)

; Any further variable is bound for a while to its copy, which is known by being
; newer. What is settled is shared.
(define (copy-of t)
  (let* ((mark trail)
         (outer (begin-attempt))
         (copy (copy-part t)))
    (abandon-attempt mark outer)
    (set! copies '())
    copy))

(define-inline (copy-part t)
  (let ((t (deref t)))
    (cond ((cell? t) (copy-variable t))
          ((settled? t) t)
          (else (copy-structure t)))))

(define (copy-variable v)
  (if (%small_lt (age v) stamp)
      (let search ((listed copies) (count 0))
        (cond ((and %with-attributes (copies-attributes? v))
               (copy-attributed v))
              ((null? listed)
               (let ((new (new-held-variable)))
                 (if (%small_lt count (most-listed-copies))
                     (set! copies (cons (cons v new) copies))
                     (bind v new))
                 new))
              ((%same (%car (%car listed)) v) (%cdr (%car listed)))
              (else (search (%cdr listed) (%wrap_add count 1)))))
      v))

(define (copy-structure t)
  (if (%is_pair t)
      (let ((first (copy-part (%car t))))
        (list-cell first (copy-part (%cdr t))))
      (copy-compound t)))

(define-inline (copy-compound t)
  (let ((arity (compound-argument-count t)))
    (if (%same arity 2)
        (let* ((first (copy-part (compound-argument t 0)))
               (second (copy-part (compound-argument t 1))))
          (make-compound (compound-name t)
                         (if (and (settled? first) (settled? second))
                             (ground-note)
                             (blank-note))
                         first
                         second))
        (let ((copy (new-compound (compound-name t) arity)))
          (let next ((at 0) (note (ground-note)))
            (if (%small_lt at arity)
                (let ((part (copy-part (compound-argument t at))))
                  (set-compound-argument! copy at part)
                  (next (%wrap_add at 1)
                        (if (settled? part) note (blank-note))))
                (set-compound-note! copy note)))
          copy))))

; What findall has found, newest first.
(define-record bag (found))

(define-inline (new-bag) (make-bag '()))

(define (collect bag t)
  (set-bag-found! bag (cons (copy-of t) (bag-found bag))))

(define (contents bag)
  (let next ((found (bag-found bag)) (later '()))
    (if (%is_pair found)
        (next (%cdr found) (list-cell (%car found) later))
        later)))

; The atom of the predicate that call/N calls.
(define (callee goal)
  (cond ((cell? goal) (unbound-error))
        ((callable? goal) (name-of goal))
        (else (type-error 'callable goal))))

; The goal that a name and a list of arguments for the machine's own use make.
(define (goal-of name arguments count)
  (if (%same count 0)
      name
      (let ((goal (new-compound name count)))
        (let next ((at 0) (rest arguments))
          (when (%is_pair rest)
            (set-compound-argument! goal at (held (%car rest)))
            (next (%wrap_add at 1) (%cdr rest))))
        goal)))

; Those of t, from left to right. Each is bound for a while, to be met only once.
(define (variables-of t)
  (let* ((mark trail)
         (outer (begin-attempt))
         (found (find-variables t '())))
    (abandon-attempt mark outer)
    (let next ((found found) (later '()))
      (if (%is_pair found)
          (next (%cdr found) (open-list-cell (hold (%car found)) later))
          later))))

(define (find-variables t found)
  (let ((t (deref t)))
    (cond ((cell? t)
           (bind t 0)
           (cons t found))
          ((settled? t) found)
          ((%is_pair t)
           (find-variables (%cdr t) (find-variables (%car t) found)))
          (else
           (let next ((at 0) (found found))
             (if (%small_lt at (compound-argument-count t))
                 (next (%wrap_add at 1)
                       (find-variables (compound-argument t at) found))
                 found))))))

; A small compound, for the support code to give to a program.
(define (term/2 name a)
  (make-compound name (blank-note) (held a)))

(define (term/3 name a b)
  (make-compound name (blank-note) (held a) (held b)))

;; Checking arguments

(define-inline (check-integer t)
  (unless (integer-term? t)
    (%seldom (expected 'integer t))))

(define-inline (check-natural t)
  (unless (and (integer-term? t) (%lt -1 t))
    (%seldom (expected-natural t))))

(define (check-list t) (check-end (end-of t) t))

(define-inline (check-end end whole)
  (unless (null? end)
    (%seldom (expected 'list (if (cell? end) end whole)))))

(define-inline (check-name name arity wanted)
  (unless (or (atom? name)
              (null? name)
              (and (atomic? name) (%same arity 0)))
    (%seldom (expected wanted name))))

(define-inline (check-order t)
  (unless (or (cell? t) (%same t '<) (%same t '=) (%same t '>))
    (%seldom (if (atom? t) (domain-error 'order t) (type-error 'atom t)))))
