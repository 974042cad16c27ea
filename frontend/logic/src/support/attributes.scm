; Variables with attributes.
;
; Such a variable has a second label: a cell whose value is a list of pairs, each
; of a module and its attribute. Binding it only puts it on a list. The compiled
; code looks at that after each unification, and has `prelude/attributes.pl` call
; the modules' hooks.

; The variables that have been bound since then, the newest first.
(define woken '())

(define-inline (woken?) (pair? woken))

; Gives a cell a value that backtracking takes back.
(define (revise owner value)
  (when (needs-trail? owner)
    (set! trail
          (cons (make-revision (cell-value owner) (age owner) owner) trail)))
  (set-cell-value! owner value))

(define-inline (undo-revision revision)
  (set-cell-value! (revision-owner revision) (cell-value revision)))

(define-inline (attributed? v) (%same (cell-label-count v) 2))

(define-inline (attributes v) (cell-value (cell-label v 1)))

(define-inline (one-attributed? a b)
  (if (attributed? a) (not (attributed? b)) (attributed? b)))

(define-inline (note-binding v)
  (when (attributed? v)
    (set! woken (cons v woken))))

(define-inline (has-attributes? t)
  (and (cell? t) (attributed? t) (pair? (attributes t))))

(define (attribute-of t module)
  (and (cell? t)
       (attributed? t)
       (let next ((rest (attributes t)))
         (cond ((null? rest) #f)
               ((%same (%car (%car rest)) module) (%cdr (%car rest)))
               (else (next (%cdr rest)))))))

(define (put-attribute t module value)
  (cond ((not (cell? t)) (raise-error (term 'uninstantiation_error t)))
        ((not (atom? module)) (expected 'atom module))
        ((attributed? t)
         (revise (cell-label t 1) (replaced (attributes t) module value)))
        (else
         ; Its successor has the same name, and the same place in the order.
         (bind t (new-attributed (age t)
                                 (and (%lt 0 (cell-label-count t))
                                      (cell-label t 0))
                                 (list (cons module value)))))))

(define (new-attributed age name attributes)
  (set! clock (next-age))
  (make-cell #f age name (make-cell attributes clock)))

; With no value, the attribute is taken out.
(define (replaced attributes module value)
  (cond ((and (pair? attributes) (not (%same (%car (%car attributes)) module)))
         (cons (%car attributes) (replaced (%cdr attributes) module value)))
        (else
         (let ((later (if (pair? attributes) (%cdr attributes) '())))
           (if value (cons (cons module value) later) later)))))

(define (delete-attribute t module)
  (when (has-attributes? t)
    (revise (cell-label t 1) (replaced (attributes t) module #f))))

; Those of a variable, as att(Module, Value, Others) or [].
(define (attribute-term v)
  (let next ((rest (attributes v)))
    (if (null? rest)
        '()
        (make-compound 'att
                       (blank-note)
                       (%car (%car rest))
                       (held (%cdr (%car rest)))
                       (next (%cdr rest))))))

; Empties the list, and gives Attributes-Value for each of its variables.
(define (take-woken)
  (let next ((rest woken) (later '()))
    (cond ((pair? rest)
           (next (%cdr rest)
                 (open-list-cell
                  (term '- (attribute-term (%car rest)) (%car rest))
                  later)))
          (else
           (set! woken '())
           later))))

; The library's modules that have hooks, each as hooks(Module, Unify, Goals).
(define hooks '())

(define-inline (set-attribute-hooks given) (set! hooks given))

(define-inline (attribute-hooks) hooks)

;; Copying

(define plain-copies? #f)

(define-inline (copies-attributes? v)
  (and (attributed? v) (not plain-copies?)))

(define (copy-attributed v)
  (let ((new (new-attributed (%wrap_add (next-age) 1) #f '())))
    (bind v new)
    (set-cell-value! (cell-label new 1) (copy-attributes (attributes v)))
    new))

(define (copy-attributes rest)
  (if (null? rest)
      '()
      (let ((first (cons (%car (%car rest)) (copy-part (%cdr (%car rest))))))
        (cons first (copy-attributes (%cdr rest))))))

(define (plain-copy-of t)
  (set! plain-copies? #t)
  (let ((copy (copy-of t)))
    (set! plain-copies? #f)
    copy))

;; Unifying without binding

; The list of Variable = Value that would make two terms equal, the newest first.
(define (unifier-of a b)
  (let* ((mark trail)
         (outer (begin-attempt))
         (bindings (and (unify a b) (bindings-since mark trail))))
    (abandon-attempt mark outer)
    (and bindings (equations bindings))))

(define (bindings-since mark bound)
  (cond ((%same bound mark) '())
        ((proviso? (%car bound)) (bindings-since mark (%cdr bound)))
        (else
         (cons (cons (%car bound) (cell-value (%car bound)))
               (bindings-since mark (%cdr bound))))))

(define (equations bindings)
  (if (null? bindings)
      '()
      (open-list-cell (term '= (%car (%car bindings)) (%cdr (%car bindings)))
                      (equations (%cdr bindings)))))
