; EOPL's SLLGEN. A grammar's datatypes are defined as the program is expanded,
; and its scanner and parser are made as it runs.

(define-syntax sllgen:make-define-datatypes
  (syntax-rules ()
    ((_ lexicon grammar) (%quoted grammar (sllgen//datatypes ())))))

(define-syntax sllgen//datatypes
  (syntax-rules ()
    ((_ known ()) (begin))
    ((_ known ((name items variant) . later))
     (begin
       (%if-among name known
                  (begin)
                  (define-datatype//type name (%join name "?")))
       (sllgen//variant name variant items ())
       (sllgen//datatypes (name . known) later)))))

; There is a field for each name among the items.
(define-syntax sllgen//variant
  (word-rules ()
    ((_ name variant () fields)
     (define variant
       (let ((kind (make-kind 'variant name 'fields #t '())))
         (lambda fields (make-instance kind . fields)))))
    ((_ name variant (item:id . later) fields)
     (sllgen//variant name variant later (field . fields)))
    ((_ name variant ((repetition item ...) . later) fields)
     (sllgen//variant name variant (item ... . later) fields))
    ((_ name variant (text . later) fields)
     (sllgen//variant name variant later fields))))

(define-syntax sllgen:make-string-parser
  (syntax-rules ()
    ((_ lexicon grammar) (%quoted grammar (sllgen//parser lexicon)))))

(define-syntax sllgen//parser
  (syntax-rules ()
    ((_ lexicon ((name items variant) ...))
     (string-parser lexicon
                    '((name items variant) ...)
                    (list (lambda (fields) (apply variant fields)) ...)))))
