; Templates: terms that are kept apart from the search, in the database or in a
; table. A slot stands for each variable.
;
; A part that has no slot is *closed*, and is an ordinary ground term. Any other
; is a slot, a template pair, or a compound whose note is blank. An environment
; is a block with the value of each slot, or #f.

(define-record slot (index))

(define-record template-pair (first rest))

(define-inline (closed? template)
  (cond ((small? template) #t)
        ((compound? template) (null? (compound-note template)))
        (else (not (or (slot? template) (template-pair? template))))))

;; Making them

; The number of slots in the template that was made last. They are numbered from
; left to right, so terms that are equal up to renaming have equal templates.
(define slot-count 0)

(define (template-of t)
  (set! slot-count 0)
  (let* ((mark trail)
         (outer (begin-attempt))
         (template (template-part t)))
    (abandon-attempt mark outer)
    template))

(define (template-part t)
  (let ((t (deref t)))
    (cond ((cell? t)
           (let ((slot (make-slot slot-count)))
             (set! slot-count (%wrap_add slot-count 1))
             (bind t slot)
             slot))
          ((settled? t) t)
          ((%is_pair t)
           (let ((first (template-part (%car t))))
             (pair-template first (template-part (%cdr t)))))
          (else
           (compound-template (compound-name t)
                              t
                              (lambda (part) (template-part part)))))))

(define-inline (pair-template first rest)
  (if (and (closed? first) (closed? rest))
      (cons first rest)
      (make-template-pair first rest)))

; One whose arguments are what `convert` makes of those of t.
(define-inline (compound-template name t convert)
  (let ((new (new-compound name (compound-argument-count t))))
    (let next ((at 0) (note (ground-note)))
      (if (%small_lt at (compound-argument-count t))
          (let ((part (%apply convert (compound-argument t at))))
            (set-compound-argument! new at part)
            (next (%wrap_add at 1) (if (closed? part) note (blank-note))))
          (set-compound-note! new note)))
    new))

;; Using them

(define-inline (new-environment size)
  (if (%same size 0) #f (%repeat size #f)))

(define-inline (new-instance template size)
  (instance template (new-environment size)))

(define (instance template environment)
  (cond ((closed? template) template)
        ((slot? template)
         (let* ((index (slot-index template))
                (known (%field environment index))
                (value (if known (held known) (new-held-variable))))
           (%set_field environment index value)
           value))
        ((template-pair? template)
         (let ((first (instance (template-pair-first template) environment)))
           (list-cell first
                      (instance (template-pair-rest template) environment))))
        (else
         (let* ((count (compound-argument-count template))
                (t (new-compound (compound-name template) count)))
           (let next ((at 0))
             (when (%small_lt at count)
               (set-compound-argument!
                t at (instance (compound-argument template at) environment))
               (next (%wrap_add at 1))))
           (finished t)))))

; Unifies t with an instance, which is built only where t is unbound.
(define (match template t environment)
  (cond ((closed? template) (unify template t))
        ((slot? template)
         (let ((known (%field environment (slot-index template))))
           (if known
               (unify known t)
               (%set_field environment (slot-index template) t))))
        (else (match-structure template (deref t) environment))))

(define-inline (match-structure template t environment)
  (cond ((cell? t) (unify t (instance template environment)))
        ((template-pair? template)
         (and (%is_pair t)
              (match (template-pair-first template) (%car t) environment)
              (match (template-pair-rest template) (%cdr t) environment)))
        (else
         (let ((count (compound-argument-count template)))
           (and (has-functor? t (compound-name template) count)
                (let next ((at 0))
                  (or (%same at count)
                      (and (match (compound-argument template at)
                                  (compound-argument t at)
                                  environment)
                           (next (%wrap_add at 1))))))))))

;; Comparing them

(define (same-template? a b)
  (cond ((closed? a) (and (closed? b) (unify a b)))
        ((slot? a) (and (slot? b) (%same (slot-index a) (slot-index b))))
        ((template-pair? a)
         (and (template-pair? b)
              (same-template? (template-pair-first a) (template-pair-first b))
              (same-template? (template-pair-rest a) (template-pair-rest b))))
        (else
         (let ((count (compound-argument-count a)))
           (and (has-functor? b (compound-name a) count)
                (let next ((at 0))
                  (or (%same at count)
                      (and (same-template? (deref (compound-argument a at))
                                           (deref (compound-argument b at)))
                           (next (%wrap_add at 1))))))))))

(define (variant? a b)
  (let ((first (template-of a)))
    (same-template? first (template-of b))))

; How many more parts the hash that is being computed looks at, and whether it
; has met a variable or a slot.
(define hash-budget 0)
(define hash-is-open? #f)

; A hash of the first parts of a term or of a template, from left to right.
(define-inline (hash-within t budget)
  (set! hash-budget budget)
  (set! hash-is-open? #f)
  (mix-in t 0))

(define-inline (whole-hash t) (hash-within t 4611686018427387903))

(define (mix-in t hash)
  (let ((t (deref t))
        (scaled (%wrap_mul hash 1000003)))
    (set! hash-budget (%wrap_sub hash-budget 1))
    (cond ((%small_lt hash-budget 0) hash)
          ((small? t) (%wrap_add scaled (%wrap_add t t)))
          ((compound? t)
           (let next ((at 0) (hash (%wrap_add scaled (name-key t))))
             (if (%small_lt at (compound-argument-count t))
                 (next (%wrap_add at 1) (mix-in (compound-argument t at) hash))
                 hash)))
          ((%is_pair t)
           (mix-in (%cdr t) (mix-in (%car t) (%wrap_sub scaled 1))))
          ((template-pair? t)
           (mix-in (template-pair-rest t)
                   (mix-in (template-pair-first t) (%wrap_sub scaled 1))))
          ((or (cell? t) (slot? t))
           (set! hash-is-open? #t)
           scaled)
          ((float-term? t)
           (%wrap_add scaled (%bit_xor (%float_high t) (%float_low t))))
          ((%is_integer t) (%wrap_add scaled (%rem t 2305843009213693951)))
          (else (%wrap_add scaled (key-of t))))))
