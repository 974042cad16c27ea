; The forms that bind names: in turn, to several results, and to arguments.

(define-syntax let*
  (syntax-rules ()
    ((_ () . body) (%body . body))
    ((_ (last) . body) (let (last) . body))
    ((_ (first . later) . body) (let (first) (let* later . body)))))

(define-syntax local
  (syntax-rules ()
    ((_ (definition ...) . body) (%body definition ... (%body . body)))))

(define-syntax define-syntax-rule
  (syntax-rules ()
    ((_ (name . pattern) template)
     (define-syntax name (syntax-rules () ((_ . pattern) template))))))

(define-syntax thunk
  (syntax-rules ()
    ((_ . body) (lambda () . body))))

(define-syntax module*
  (syntax-rules ()
    ((_ name #f . forms) (module+ name . forms))
    ((_ . parts) (module . parts))))

;; Several results

(define-syntax let-values
  (syntax-rules ()
    ((_ ((formals value) ...) . body)
     (let (((%fresh formals) value) ...)
       (let*-values ((formals (%fresh formals)) ...) . body)))))

(define-syntax let*-values
  (syntax-rules ()
    ((_ () . body) (%body . body))
    ((_ (((name) value) . later) . body)
     (let ((name value)) (let*-values later . body)))
    ((_ ((formals value) . later) . body)
     (let ((results (results-for formals value)))
       (let-formals formals results (let*-values later . body))))))

(define-syntax letrec-values
  (syntax-rules ()
    ((_ ((formals value) ...) . body)
     (local ((define-values formals value) ...) . body))))

(define-syntax receive
  (syntax-rules ()
    ((_ formals value . body) (let*-values ((formals value)) . body))))

(define-syntax define-values
  (syntax-rules ()
    ((_ formals value)
     (begin
       (define results (results-for formals value))
       (define-values//each formals results)))))

(define-syntax define-values//each
  (syntax-rules ()
    ((_ () items) (begin))
    ((_ (name . others) items)
     (begin
       (define name (car items))
       (define-values//each others (cdr items))))
    ((_ rest items) (define rest items))))

(define-syntax set!-values
  (syntax-rules ()
    ((_ (name ...) value)
     (let*-values ((((%fresh name) ...) value))
       (set! name (%fresh name)) ...
       (void)))))

; The results as a list, which is sure to suit the formals.
(define-syntax results-for
  (syntax-rules ()
    ((_ (name ...) value) (result-list value (%count name ...) #f))
    ((_ (name ... . rest) value) (result-list value (%count name ...) #t))))

(define-syntax let-formals
  (syntax-rules ()
    ((_ () items body) body)
    ((_ (name . others) items body)
     (let ((name (car items)) (later (cdr items)))
       (let-formals others later body)))
    ((_ rest items body) (let ((rest items)) body))))

;; Arguments

(define-syntax case-lambda
  (syntax-rules ()
    ((_ . clauses)
     (lambda arguments (case-lambda//clauses arguments . clauses)))))

(define-syntax case-lambda//clauses
  (syntax-rules ()
    ((_ arguments) (refuse-arguments arguments))
    ((_ arguments (formals . body) . later)
     (if (case-lambda//suits? formals arguments)
         (let-formals formals arguments (%body . body))
         (case-lambda//clauses arguments . later)))))

(define-syntax case-lambda//suits?
  (syntax-rules ()
    ((_ (name ...) items) (has-count? items (%count name ...) #f))
    ((_ (name ... . rest) items) (has-count? items (%count name ...) #t))))

; What the expander makes of a `lambda` whose formals have defaults or keywords.
(define-syntax lambda/optional
  (syntax-rules ()
    ((_ formals . body)
     (lambda arguments
       (let ((items (positional-arguments arguments))
             (keywords (given-keywords arguments)))
         (lambda//bind formals arguments items keywords body))))))

(define-syntax lambda//bind
  (syntax-rules ()
    ((_ () all items keywords body)
     (if (and (null? items) (null? keywords))
         (%body . body)
         (refuse-arguments all)))
    ((_ (key:keyword (name default) . later) all items keywords body)
     (let ((found (keyword-entry 'key keywords)))
       (let ((name (if found (cdr found) default))
             (others (remq found keywords)))
         (lambda//bind later all items others body))))
    ((_ (key:keyword name . later) all . state)
     (lambda//bind (key (name (missing-keyword 'key)) . later) all . state))
    ((_ ((name default) . later) all items keywords body)
     (let ((name (if (pair? items) (car items) default))
           (others (if (pair? items) (cdr items) items)))
       (lambda//bind later all others keywords body)))
    ((_ (name . later) all . state)
     (lambda//bind ((name (refuse-arguments all)) . later) all . state))
    ((_ rest all items keywords body)
     (let ((rest items)) (lambda//bind () all '() keywords body)))))
