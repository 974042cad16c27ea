; Instances of the types that a program declares.

; `operations` tells how many each of its own fields has. The second modifies.
(define (declared-kind name parent fields transparent? operations)
  (let next ((index (if parent (length (kind-fields parent)) 0))
             (operations operations)
             (fixed (if parent (kind-fixed parent) '())))
    (if (null? operations)
        (make-kind name parent fields transparent? fixed)
        (next (%add index 1)
              (%cdr operations)
              (if (%lt (%car operations) 2) (cons index fixed) fixed)))))

(define-inline (instance-of? x kind)
  (and (instance? x)
       (or (%same (instance-kind x) kind)
           (descends-from? (kind-parent (instance-kind x)) kind))))

(define (descends-from? kind ancestor)
  (and kind
       (or (%same kind ancestor) (descends-from? (kind-parent kind) ancestor))))

(define-inline (as-instance x kind who)
  (if (instance-of? x kind) x (%fail (not-an-instance x kind who))))

(define (not-an-instance x kind who)
  (begin-message)
  (%write (symbol-name who))
  (%write ": expected a ")
  (%write (symbol-name (kind-name kind)))
  (%write ", got ")
  (print x 'result)
  (%end_text))

; The name of a record type, without the brackets of `<point>`.
(define (record-name name)
  (let* ((text (symbol-name name))
         (end (- (%text_length text) 1)))
    (if (and (< 1 end) (string-prefix? text "<") (string-suffix? text ">"))
        (make-symbol (substring text 1 end))
        name)))

(define (is-transparent? x)
  (and (instance? x) (kind-transparent? (instance-kind x))))

(define (struct->vector x)
  (unless (instance? x) (expected "a structure" x))
  (list->vector (cons (symbol-append 'struct: (kind-name (instance-kind x)))
                      (if (is-transparent? x) (instance-parts x) '(...)))))

;; EOPL's datatypes

(define (checked-field x holds? kind field)
  (if (holds? x)
      x
      (error (kind-name kind) "bad value for ~a field: ~v" field x)))

(define-inline (variant-name x type)
  (unless (kind? type) (%fail (message "cases: this is no datatype")))
  (kind-name (instance-kind (as-instance x type 'cases))))

(define-inline (with-field-count x count)
  (if (%same (instance-field-count x) count)
      x
      (%fail (message "cases: a clause has the wrong number of fields"))))

(define (maybe holds?)
  (lambda (x) (or (not x) (holds? x))))
