; Hash codes, which are natural numbers. A small one is its own code, so that
; such keys come out of a table in order.

(define-inline (natural-part code)
  (%bit_and code 2305843009213693951))

; The product stirs the high bits, and the shift brings them down to where a
; table looks first.
(define-inline (combine-codes a b)
  (let ((stirred (%wrap_mul (%wrap_add a b) 2177342782468422681)))
    (natural-part (%bit_xor stirred (%wrap_shift_logical stirred 31)))))

; An object has no address that lasts, and what it holds may change. So all the
; objects of one sort have one code, except for instances.
(define (eqv-hash x)
  (cond ((small? x) (natural-part x))
        ((symbol? x) (natural-part (text-hash (symbol-name x))))
        ((char? x) (char-code x))
        ((string? x)
         (if (follows-standard?) (%text_length x) (natural-part (text-hash x))))
        ((number? x) (number-hash x))
        (else (or (instance-hash x) 0))))

; It comes from the atoms in the fields that never change.
(define (instance-hash x)
  (%only-with declared-kind)
  (and (instance? x)
       (let next ((indices (kind-fixed (instance-kind x))) (code 0))
         (if (null? indices)
             code
             (let ((part (instance-field x (%car indices))))
               (next (%cdr indices)
                     (if (instance? part)
                         code
                         (combine-codes (%scramble code) (eqv-hash part)))))))))

; A whole double gets the code of its integer, which it equals in one dialect.
(define (number-hash x)
  (cond ((ratio? x)
         (combine-codes (%scramble (eqv-hash (ratio-above x)))
                        (eqv-hash (ratio-below x))))
        ((%is_integer x) (natural-part (%rem x 2305843009213693951)))
        ((integer? x) (eqv-hash (%to_integer x)))
        ((%float_eq x x)
         (combine-codes (%scramble (%float_high x)) (%float_low x)))
        (else 0)))

(define-inline (equal-hash x)
  (if (small? x) (natural-part x) (hash-within x 256)))

; The parts of a container share its budget, so that a cycle uses it up.
(define (hash-within x budget)
  (cond ((small? x) (natural-part x))
        ((string? x) (natural-part (text-hash x)))
        ((pair? x) (hash-items x budget))
        ((symbol? x) (eqv-hash x))
        ((bytevector? x)
         (natural-part (text-hash (copy-text (bytevector-bytes x)))))
        ((table? x) (hash-of-keys x))
        ((set? x) (hash-of-keys (set-table x)))
        ((container? x) (hash-items (parts-of x) budget))
        (else (eqv-hash x))))

(define (hash-items xs budget)
  (let walk ((xs xs) (left budget) (code 982451653))
    (cond ((%small_lt left 1) code)
          ((pair? xs)
           (walk (%cdr xs)
                 (%wrap_sub left 1)
                 (combine-codes code
                                (hash-within (%car xs) (%wrap_quot budget 8)))))
          ((null? xs) code)
          (else (combine-codes code (hash-within xs (%wrap_quot budget 8)))))))

; A sum, since equal tables may hold their keys in different orders.
(define (hash-of-keys table)
  (let sum ((entries (table-entries table)) (code 0))
    (if (null? entries)
        (natural-part code)
        (sum (%cdr entries)
             (%wrap_add code (%scramble (entry-code (%car entries))))))))
