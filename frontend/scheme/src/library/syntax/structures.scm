; Racket's structures and the standard's records.

(define-syntax struct
  (syntax-rules ()
    ((_ name:id parent:id fields . options)
     (%structure parent (struct//start name () fields options)))
    ((_ name:id fields . options)
     (struct//start name () fields options #f ()))))

(define-syntax define-struct
  (syntax-rules ()
    ((_ (name parent) fields . options)
     (struct name parent fields
       #:extra-constructor-name (%join "make-" name) . options))
    ((_ name fields . options)
     (struct name fields
       #:extra-constructor-name (%join "make-" name) . options))))

(define-syntax struct//start
  (syntax-rules ()
    ((_ name makers fields options parent inherited)
     (struct//options options #f () makers #f (name parent inherited fields)))))

; Each option sets one of: whether it is transparent, the options for every
; field, the other names of the constructor, and the guard.
(define-syntax struct//options
  (syntax-rules ()
    ((_ (#:transparent . later) open? . state)
     (struct//options later #t . state))
    ((_ (#:prefab . later) open? . state) (struct//options later #t . state))
    ((_ (#:inspector inspector . later) open? . state)
     (struct//options later (not inspector) . state))
    ((_ (#:authentic . later) . state) (struct//options later . state))
    ((_ (#:mutable . later) open? each . state)
     (struct//options later open? (#:mutable) . state))
    ((_ (#:constructor-name maker . later) . state)
     (struct//options (#:extra-constructor-name maker . later) . state))
    ((_ (#:extra-constructor-name maker . later) open? each makers . state)
     (struct//options later open? each (maker . makers) . state))
    ((_ (#:guard guard . later) open? each makers none declared)
     (struct//options later open? each makers guard declared))
    ((_ (other:keyword . later) . state)
     (syntax-error "not supported: the structure option" other))
    ((_ () open? each makers guard (name parent inherited fields))
     (struct//fields name each fields ()
                     (open? makers guard parent inherited)))))

; Writes each field as (field accessor) or (field accessor modifier).
(define-syntax struct//fields
  (syntax-rules ()
    ((_ name (option ...) (field:id . later) . state)
     (struct//fields name (option ...) ((field option ...) . later) . state))
    ((_ name each ((field) . later) (done ...) rest)
     (struct//fields name each later (done ... (field (%join name "-" field)))
                     rest))
    ((_ name each ((field #:mutable) . later) (done ...) rest)
     (struct//fields name each later
                     (done ... (field (%join name "-" field)
                                      (%join "set-" name "-" field "!")))
                     rest))
    ((_ name each () ((field operation ...) ...)
        (open? (maker ...) guard parent (old ...)))
     (begin
       (%define-structure name (%join "struct:" name) (%fresh name)
                          (old ... field ...)
                          ((%join "struct:" name) (%join name "?")
                           maker ... operation ... ...))
       (define (%join "struct:" name)
         (declared-kind 'name parent '(old ... field ...) open?
                        (list (%count operation ...) ...)))
       (struct//constructor (%fresh name) (%join "struct:" name) guard
                            (%fresh old) ... (%fresh field) ...)
       (define maker (%fresh name)) ...
       (define ((%join name "?") x) (instance-of? x (%join "struct:" name)))
       (struct//operations (%join "struct:" name) (old ...)
                           (field operation ...) ...)))))

(define-syntax struct//constructor
  (syntax-rules ()
    ((_ name kind #f . fields)
     (define (name . fields) (make-instance kind . fields)))
    ((_ name kind guard field ...)
     (define (name field ...)
       (let*-values (((field ...) (guard field ... 'name)))
         (make-instance kind field ...))))))

(define-syntax struct//operations
  (syntax-rules ()
    ((_ kind earlier) (begin))
    ((_ kind (earlier ...) (field) . later)
     (struct//operations kind (earlier ... field) . later))
    ((_ kind (earlier ...) (field accessor modifier ...) . later)
     (begin
       (struct//operation (accessor x)
         (instance-field (as-instance x kind 'accessor) (%count earlier ...)))
       (struct//operation (modifier x value)
         (set-instance-field! (as-instance x kind 'modifier)
                              (%count earlier ...)
                              value))
       ...
       (struct//operations kind (earlier ... field) . later)))))

(define-syntax struct//operation
  (syntax-rules ()
    ((_ (name . formals) body)
     (begin
       (define (name . formals) body)
       (%in-place name (syntax-rules () ((_ . formals) body)))))))

(define-syntax struct-copy
  (syntax-rules ()
    ((_ name original . changes)
     (%structure name (struct-copy//with original changes)))))

(define-syntax struct-copy//with
  (syntax-rules ()
    ((_ original ((field option ... value) ...) kind fields)
     (let ((it (as-instance original kind 'struct-copy))
           (field (%if-among field fields
                             value
                             (syntax-error "there is no field" field)))
           ...)
       (struct-copy//fields it (field ...) fields (make-instance kind))))))

(define-syntax struct-copy//fields
  (syntax-rules ()
    ((_ it changed () call) call)
    ((_ it changed (field . later) (make kind done ...))
     (struct-copy//fields
      it changed later
      (make kind done ...
            (%if-among field changed
                       field
                       (instance-field it (%count done ...))))))))

(define-syntax define-record-type
  (syntax-rules ()
    ((_ (name) . rest) (define-record-type name . rest))
    ((_ name constructor predicate (field . operations) ...)
     (begin
       (define name
         (declared-kind (record-name 'name) #f '(field ...) #f
                        (list (%count . operations) ...)))
       (define-record-type//constructor constructor name field ...)
       (define-record-type//predicate predicate name)
       (struct//operations name () (field . operations) ...)))))

(define-syntax define-record-type//constructor
  (syntax-rules ()
    ((_ #f . rest) (begin))
    ((_ (name . given) kind field ...)
     (define (name . given)
       (make-instance kind (%if-among field given field #f) ...)))
    ((_ name:id kind . fields) (struct//constructor name kind #f . fields))))

(define-syntax define-record-type//predicate
  (syntax-rules ()
    ((_ #f kind) (begin))
    ((_ name:id kind) (define (name x) (instance-of? x kind)))))

;; Racket's exceptions

(%define-structure exn (exn-kind 'exn) make-exn (message marks) ())

(%define-structure exn:fail (exn-kind 'exn:fail) make-exn:fail
                   (message marks) ())

(%define-structure exn:fail:user (exn-kind 'exn:fail:user) make-exn:fail:user
                   (message marks) ())

(%define-structure exn:fail:contract (exn-kind 'exn:fail:contract)
                   make-exn:fail:contract (message marks) ())
