; The operations of arithmetic. `lower/arithmetic.rs` says which operator is
; which, both for compiled expressions and for those that are made at run time.

(define-inline (operand-value t)
  (if (small? t) t (deref t)))

; 0, which is no atom's key, unless t is a compound with this many arguments.
(define-inline (operator-key t arity)
  (if (and (compound? t) (%same (compound-argument-count t) arity))
      (name-key t)
      0))

(define (plain-integer t)
  (if (%is_integer t)
      t
      (expected "an integer expression" t)))

(define-inline (identity a) a)

(define-inline (sum a b) (%add a b))

(define-inline (difference a b) (%sub a b))

(define-inline (product a b) (%mul a b))

(define-inline (negation a) (%sub 0 a))

(define-inline (complement a) (%sub -1 a))

(define-inline (magnitude a)
  (if (%lt a 0) (%sub 0 a) a))

(define-inline (signum a) (sign-of-order a 0))

(define-inline (least a b)
  (if (%lt b a) b a))

(define-inline (greatest a b)
  (if (%lt a b) b a))

(define-inline (nonzero b place)
  (if (%same b 0)
      (%seldom (%raise (cons place "division by zero")))
      b))

(define-inline (truncated-quotient a b place)
  (%quot a (nonzero b place)))

(define-inline (truncated-remainder a b place)
  (%rem a (nonzero b place)))

(define-inline (floored-remainder a b place)
  (let ((r (%rem a (nonzero b place))))
    (if (if (%lt b 0) (%lt 0 r) (%lt r 0))
        (%add r b)
        r)))

(define (floored-quotient a b place)
  (%quot (%sub a (floored-remainder a b place)) b))

(define-inline (fraction place)
  (%raise (cons place "not supported: a result that is no whole number")))

(define (whole-quotient a b place)
  (if (%same (truncated-remainder a b place) 0)
      (%quot a b)
      (fraction place)))

(define (whole-power a b place)
  (cond ((%same (magnitude a) 1) (if (%same (%rem b 2) 0) 1 a))
        ((%lt b 0)
         (nonzero a place)
         (fraction place))
        (else (exact-power a b))))

(define (common-divisor a b)
  (if (%same b 0)
      (magnitude a)
      (common-divisor b (%rem a b))))

(define (shift-left a b)
  (cond ((%same a 0) 0)
        ((%lt b 0) (shift-right a (negation b)))
        (else (%mul a (exact-power 2 b)))))

(define (shift-right a b)
  (cond ((%lt b 0) (shift-left a (negation b)))
        ((%lt (%bit_length a) b) (if (%lt a 0) -1 0))
        ((small? a) (%wrap_shift_right a b))
        (else (floored-quotient a (exact-power 2 b) 0))))

; Big integers are taken 60 bits at a time.
(define (bits-of-both a b)
  (if (%both_small a b)
      (%bit_and a b)
      (let ((unit 1152921504606846976))
        (%add (%mul (bits-of-both (floored-quotient a unit 0)
                                  (floored-quotient b unit 0))
                    unit)
              (%bit_and (floored-remainder a unit 0)
                        (floored-remainder b unit 0))))))

(define-inline (bits-of-either a b)
  (%sub (%add a b) (bits-of-both a b)))

(define-inline (bits-of-one a b)
  (%sub (%add a b) (%mul (bits-of-both a b) 2)))
