; The database: predicates whose clauses are data.
;
; Each change begins a new generation. A call sees the clauses that were there in
; the generation in which it began, whatever has happened to them since.

; Its kind is dynamic, static, tabled or system, or #f once it is abolished.
(define-record predicate (name arity kind chain indexes))

; The templates of a clause, and their number of slots. In a view the origin is a
; template too; otherwise it is the clause's offset in the source, or -1.
(define-record rule (head body size origin))

(define-record (clause rule) (predicate born died))

; A predicate as the compiler gives it.
(define-record declaration (name arity kind rules))

(define generation 0)

(define-inline (never) 4611686018427387903)

(define-inline (erased? clause) (not (%same (clause-died clause) (never))))

;; Predicates

; Lists of them, by the keys of their names.
(define predicates (new-map))

; All of them, the newest first.
(define every-predicate '())

(define (enter-predicates declarations)
  (when (pair? declarations)
    (let* ((given (%car declarations))
           (predicate (declare (declaration-name given)
                               (declaration-arity given)
                               (declaration-kind given))))
      (for-each-item (lambda (rule) (add-rule predicate rule #t))
                     (declaration-rules given)))
    (enter-predicates (%cdr declarations))))

(define (known-predicate name arity)
  (let next ((known (map-items predicates (constant-key name))))
    (cond ((null? known) #f)
          ((%same (predicate-arity (%car known)) arity) (%car known))
          (else (next (%cdr known))))))

(define (declare name arity kind)
  (let ((predicate (or (known-predicate name arity) (new-predicate name arity))))
    (unless (predicate-kind predicate)
      (set-predicate-kind! predicate kind))
    predicate))

(define (new-predicate name arity)
  (let ((predicate (make-predicate name arity #f (new-chain) '())))
    (map-add! predicates (constant-key name) predicate)
    (set! every-predicate (cons predicate every-predicate))
    predicate))

; The predicate of a goal, which is callable, if there is one.
(define (find-predicate goal)
  (let ((predicate (and (atom? (name-of goal))
                        (known-predicate (name-of goal) (arity-of goal)))))
    (and predicate (predicate-kind predicate) predicate)))

; The same, but one that is missing is made.
(define (dynamic-predicate goal)
  (or (find-predicate goal)
      (if (atom? (name-of goal))
          (declare (name-of goal) (arity-of goal) 'dynamic)
          (type-error 'callable goal))))

(define-inline (forget-predicate predicate)
  (set-predicate-kind! predicate #f))

; The oldest first. Some may have been abolished.
(define-inline (all-predicates) (onto every-predicate '()))

; Tells the compiler that the clauses of static predicates are read.
(define-inline (inspect) 0)

(define-inline (call-unknown goal succeed)
  (unknown-predicate (name-of goal) (arity-of goal)))

;; Changing clauses

; The position is `first` or `last`.
(define (add-clause predicate head body position)
  (let ((template (template-of (term ':- head body))))
    (add-rule predicate
              (make-rule (compound-argument template 0)
                         (compound-argument template 1)
                         slot-count
                         -1)
              (%same position 'last))))

(define (add-rule predicate rule at-end?)
  (set! generation (%wrap_add generation 1))
  (let ((clause (make-clause (rule-head rule)
                             (rule-body rule)
                             (rule-size rule)
                             (rule-origin rule)
                             predicate
                             generation
                             (never))))
    (add-link (predicate-chain predicate) clause at-end?)
    (let next ((indexes (predicate-indexes predicate)))
      (when (pair? indexes)
        (add-to-index (%car indexes) clause at-end?)
        (next (%cdr indexes))))))

(define (erase-clause clause)
  (unless (erased? clause)
    (set! generation (%wrap_add generation 1))
    (set-clause-died! clause generation)
    (let ((predicate (clause-predicate clause)))
      (note-erased (predicate-chain predicate))
      (when (%same (chain-size (predicate-chain predicate)) 0)
        (set-predicate-indexes! predicate '()))
      (let next ((indexes (predicate-indexes predicate)))
        (when (pair? indexes)
          (erase-from-index (%car indexes) clause)
          (next (%cdr indexes)))))))

;; Finding clauses

; Unifies a goal and a body with each clause in turn, and `found` with that.
(define (matching-clause predicate goal body found succeed)
  (let ((now generation))
    (let try ((link (next-candidate (chain-first (chain-for predicate goal))
                                    goal
                                    now)))
      (if link
          (let* ((clause (link-clause link))
                 (later (next-candidate (link-next link) goal now))
                 (environment (new-environment (rule-size clause))))
            (when later (push-choice (lambda () (try later))))
            (if (and (match (rule-head clause) goal environment)
                     (match (rule-body clause) body environment)
                     (unify-atomic found clause))
                (%apply succeed)
                (fail)))
          (fail)))))

; A clause that is newer than the call was added at the end, as were all after it.
(define (next-candidate link goal now)
  (and link
       (let ((clause (link-clause link)))
         (cond ((%small_lt now (clause-born clause)) #f)
               ((and (%small_lt now (clause-died clause))
                     (may-match? (rule-head clause) goal))
                link)
               (else (next-candidate (link-next link) goal now))))))

(define-inline (may-match? head goal)
  (or (not (compound? goal))
      (let next ((at 0))
        (or (%same at (compound-argument-count goal))
            (let ((given (deref (compound-argument goal at))))
              (and (or (cell? given)
                       (may-equal? (deref (compound-argument head at)) given))
                   (next (%wrap_add at 1))))))))

(define-inline (may-equal? template t)
  (cond ((%same template t) #t)
        ((slot? template) #t)
        ((unique? t) #f)
        ((template-pair? template) (%is_pair t))
        ((compound? template)
         (and (compound? t) (%same (compound-name template) (compound-name t))))
        (else (not (unique? template)))))

; The list of those that it has now.
(define (clauses-of predicate)
  (let next ((link (chain-first (predicate-chain predicate))) (found '()))
    (cond ((not link) (onto found '()))
          ((erased? (link-clause link)) (next (link-next link) found))
          (else (next (link-next link) (cons (link-clause link) found))))))

; A new instance of a clause, as Origin-(Head :- Body).
(define (clause-instance clause)
  (let* ((environment (new-environment (rule-size clause)))
         (head (instance (rule-head clause) environment))
         (body (instance (rule-body clause) environment)))
    (term '- (instance (rule-origin clause) environment) (term ':- head body))))
