; Operators at run time. An atom has the ones that it is at first, and a table
; has those that op/3 has declared since.
;
; An operator is a number, which is 0 for none: eight times its priority, plus 4
; if it is quiet (see `operators.rs`), 2 if its left operand may have the same
; priority, and 1 if its right one may.

(define-inline (prefix) 0)

(define-inline (infix) 1)

(define-inline (postfix) 2)

(define-inline (operator-priority operator)
  (%wrap_shift_right operator 3))

(define-inline (quiet? operator) (%same (%bit_and operator 4) 4))

(define-inline (left-priority operator)
  (%sub (operator-priority operator)
        (if (%same (%bit_and operator 2) 2) 0 1)))

(define-inline (right-priority operator)
  (%sub (operator-priority operator)
        (if (%same (%bit_and operator 1) 1) 0 1)))

(define-record declared (name operator))

(define declared-operators (new-map))

(define-inline (declaration-key name fixity)
  (%add (%mul (constant-key name) 3) fixity))

(define (operator-of name fixity)
  (cond ((and %with-operators
              (map-ref declared-operators (declaration-key name fixity)))
         (declared-operator (map-ref declared-operators
                                     (declaration-key name fixity))))
        ((%same fixity (prefix)) (atom-prefix name))
        ((%same fixity (infix)) (atom-infix name))
        (else (atom-postfix name))))

(define (set-operator name fixity operator)
  (map-set! declared-operators
            (declaration-key name fixity)
            (make-declared name operator)))

; Every atom that is an operator is in this list, some of them twice.
(define (operator-names)
  (let next ((declared (map-values declared-operators))
             (names %operator-names))
    (if (pair? declared)
        (next (%cdr declared) (cons (declared-name (%car declared)) names))
        names)))
