; EOPL's datatypes. Each variant is a kind whose parent is the datatype.

(define-syntax define-datatype
  (syntax-rules ()
    ((_ name:id predicate:id (variant:id (field:id holds?) ...) ...)
     (begin
       (define-datatype//type name predicate)
       (define variant
         (let ((kind (make-kind 'variant name '(field ...) #t '())))
           (lambda ((%fresh field) ...)
             (make-instance kind
                            (checked-field (%fresh field) holds? kind 'field)
                            ...))))
       ...))))

(define-syntax define-datatype//type
  (syntax-rules ()
    ((_ name predicate)
     (begin
       (define name (make-kind 'name #f '() #t '()))
       (define (predicate x) (instance-of? x name))))))

(define-syntax cases
  (syntax-rules ()
    ((_ name:id subject . clauses)
     (let* ((v subject) (tag (variant-name v name)))
       (cases//clauses v tag . clauses)))))

(define-syntax cases//clauses
  (word-rules (else)
    ((_ v tag) (refuse-match v))
    ((_ v tag (else . body)) (%body . body))
    ((_ v tag (variant:id (field ...) . body) . later)
     (if (eq? tag 'variant)
         (cases//fields (with-field-count v (%count field ...))
                        () (field ...) body)
         (cases//clauses v tag . later)))))

(define-syntax cases//fields
  (syntax-rules ()
    ((_ v done () body) (%body . body))
    ((_ v done (field . later) body)
     (let* ((it v) (field (instance-field it (%count . done))))
       (cases//fields it (field . done) later body)))))
