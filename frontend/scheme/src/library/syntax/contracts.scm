; Contracts on procedures. Those on keyword arguments are not checked.

(define-syntax ->
  (syntax-rules ()
    ((_ . parts) (->//parts () . parts))))

(define-syntax ->//parts
  (word-rules ::: (...)
    ((_ domains range) (make-arrow (list . domains) #f (->//range range)))
    ((_ domains rest ... range)
     (make-arrow (list . domains) (listof rest) (->//range range)))
    ((_ domains #:rest rest range)
     (make-arrow (list . domains) rest (->//range range)))
    ((_ domains key:keyword contract . later) (->//parts domains . later))
    ((_ (domain :::) next . later) (->//parts (domain ::: next) . later))))

(define-syntax ->//range
  (word-rules (any values)
    ((_ any) any/c)
    ((_ (values . contracts)) (results/c (list/c . contracts)))
    ((_ contract) contract)))

(define-syntax ->*
  (syntax-rules ()
    ((_ (required ...) (optional ...) first . later)
     (-> required ... optional ... first . later))
    ((_ (required ...) . later) (-> required ... . later))))

(define-syntax define/contract
  (syntax-rules ()
    ((_ (name . formals) contract . body)
     (define/contract name contract (lambda formals . body)))
    ((_ name contract value)
     (define name
       (let ((terms contract))
         (define name value)
         (under-contract terms name 'name))))))

; What the expander makes of a clause of `contract-out`.
(define-syntax define/guarded
  (syntax-rules ()
    ((_ guarded name contract)
     (define guarded (under-contract contract name 'name)))))
