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
       (define variant (variant-constructor 'variant name))
       (sllgen//datatypes (name . known) later)))))

(define-syntax sllgen:make-string-parser
  (syntax-rules ()
    ((_ lexicon grammar) (%quoted grammar (sllgen//parser lexicon)))))

(define-syntax sllgen//parser
  (syntax-rules ()
    ((_ lexicon ((name items variant) ...))
     (string-parser lexicon
                    '((name items variant) ...)
                    (list (lambda (fields) (apply variant fields)) ...)))))
