; Arithmetic. Compiled expressions use these operations directly, and `evaluate`
; takes those that are made at run time.

(define-inline (integer-at t place)
  (if (small? t) t (integer-of t place)))

(define (integer-of t place)
  (let ((t (deref t)))
    (if (small? t)
        t
        (%seldom (begin
                   (go-to place)
                   (evaluate t))))))

(define (evaluate t)
  (let* ((t (deref t))
         (arity (if (compound? t) (arity-of t) 0)))
    (cond ((%is_integer t) t)
          ((cell? t) (unbound-error))
          ((%same arity 1)
           (unary t (compound-name t) (evaluate (compound-argument t 0))))
          ((%same arity 2)
           (binary t
                   (compound-name t)
                   (evaluate (compound-argument t 0))
                   (evaluate (compound-argument t 1))))
          (else (type-error "an integer expression" t)))))

(define (unary t name a)
  (cond ((named? name "-") (negation a))
        ((named? name "+") a)
        ((named? name "abs") (magnitude a))
        ((named? name "sign") (signum a))
        ((named? name "\\") (complement a))
        (else (type-error "an integer expression" t))))

(define (binary t name a b)
  (cond ((named? name "+") (sum a b))
        ((named? name "-") (difference a b))
        ((named? name "*") (product a b))
        ((named? name "/") (whole-quotient a b here))
        ((named? name "//") (truncated-quotient a b here))
        ((named? name "rem") (truncated-remainder a b here))
        ((named? name "div") (floored-quotient a b here))
        ((named? name "mod") (floored-remainder a b here))
        ((or (named? name "^") (named? name "**")) (whole-power a b here))
        ((named? name "min") (least a b))
        ((named? name "max") (greatest a b))
        ((named? name "gcd") (common-divisor a b))
        ((named? name "<<") (shift-left a b))
        ((named? name ">>") (shift-right a b))
        ((named? name "/\\") (bits-of-both a b))
        ((named? name "\\/") (bits-of-either a b))
        ((named? name "xor") (bits-of-one a b))
        (else (type-error "an integer expression" t))))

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
