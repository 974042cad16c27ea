; At the prompt each entry is a program of its own, with atoms of its own. It
; takes over the dynamic predicates and the global variables of the one before.

; The tables of an entry, as it leaves them however it ends.
(define-record state (predicates globals))

; The newest entry lies between these offsets, and was typed if `typed` is 1.
(define (resume-session start end typed)
  (let ((earlier %earlier-state))
    (when (state? earlier)
      (for-each-item
       (lambda (named)
         (for-each-item (lambda (old) (take-over old start end typed)) named))
       (map-values (state-predicates earlier)))
      (for-each-item (lambda (old) (take-over-global old))
                     (map-values (state-globals earlier)))))
  (%keep-state (make-state predicates globals)))

; A clause that was typed comes after the old ones. Those of a file replace them.
(define (take-over old start end typed)
  (when (%same (imported (or (predicate-kind old) 0)) 'dynamic)
    (let* ((own (declare (imported (predicate-name old))
                         (predicate-arity old)
                         'dynamic))
           (given (clauses-of own))
           (newest (written-between given start end)))
      (when (and (%same (predicate-kind own) 'dynamic)
                 (or (null? newest) (%same typed 1)))
        (for-each-item (lambda (clause) (erase-clause clause)) given)
        (for-each-item (lambda (clause) (add-rule own (imported-rule clause) #t))
                       (clauses-of old))
        (for-each-item (lambda (clause) (add-rule own clause #t)) newest)))))

(define (written-between clauses start end)
  (cond ((null? clauses) '())
        ((%below (%sub (rule-origin (%car clauses)) start) (%sub end start))
         (cons (%car clauses) (written-between (%cdr clauses) start end)))
        (else (written-between (%cdr clauses) start end))))

(define (imported-rule clause)
  (make-rule (imported (rule-head clause))
             (imported (rule-body clause))
             (rule-size clause)
             -1))

(define (take-over-global old)
  (let ((value (cell-value (global-cell old))))
    (when value
      (let ((template (imported (template-of-old value))))
        (set-global (global-space old)
                    (imported (global-name old))
                    (new-instance template slot-count))))))

; The variables of an earlier entry may seem newer than they are.
(define (template-of-old t)
  (let ((outer stamp))
    (set! slot-count 0)
    (set! stamp (never))
    (let ((template (template-part t)))
      (abandon-attempt '() outer)
      template)))

; A template with this entry's atoms.
(define (imported template)
  (let ((t (deref template)))
    (cond ((atom? t) (atom-named (constant-text t)))
          ((%is_pair t) (cons (imported (%car t)) (imported (%cdr t))))
          ((template-pair? t)
           (make-template-pair (imported (template-pair-first t))
                               (imported (template-pair-rest t))))
          ((compound? t)
           (compound-template (imported (compound-name t))
                              t
                              (lambda (part) (imported part))))
          (else t))))
