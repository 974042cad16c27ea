; The operations of arithmetic that give an integer on integers. Each takes the
; place for its errors last. `lower/arithmetic.rs` says which operator is which,
; both for compiled expressions and for those that are made at run time.

(define-inline (operand-value t)
  (if (small? t) t (deref t)))

; 0, which is no atom's key, unless t has a name and this many arguments.
(define-inline (operator-key t arity)
  (cond ((%same arity 0) (if (atom? t) (constant-key t) 0))
        ((and (compound? t) (%same (compound-argument-count t) arity))
         (name-key t))
        (else 0)))

; The value of a term that is no operation.
(define (plain-number t)
  (if (number-term? t) t (%seldom (character-value t))))

; "a" and [0'a] stand for a code.
(define (character-value t)
  (let ((only (if (and (%is_pair t) (null? (deref (%cdr t))))
                  (deref (%car t))
                  t)))
    (cond ((cell? only) (unbound-error))
          ((number-term? only) only)
          ((and (or (string-term? only) (and (%is_pair t) (atom? only)))
                (%same (%text_length (constant-text only)) 1))
           (first-code (constant-text only)))
          (else (type-error 'evaluable (term '/ (name-of t) (arity-of t)))))))

(define-inline (has-float? a b)
  (and %with-floats
       (not (%both_small a b))
       (or (%is_float a) (%is_float b))))

; The operand of an operation that takes only integers.
(define-inline (whole a place)
  (if (and %with-floats (not (small? a)) (%is_float a))
      (%seldom (raise-error-at place (term 'type_error 'integer a)))
      a))

(define-inline (identity a place) a)

(define-inline (sum a b place)
  (if (has-float? a b) (float-sum a b place) (%add a b)))

(define-inline (difference a b place)
  (if (has-float? a b) (float-difference a b place) (%sub a b)))

(define-inline (product a b place)
  (if (has-float? a b) (float-product a b place) (%mul a b)))

(define-inline (negation a place)
  (if (float-term? a) (%float_neg a) (%sub 0 a)))

(define-inline (successor a place) (%add (whole a place) 1))

(define-inline (magnitude a place)
  (cond ((float-term? a) (%float_abs a))
        ((%lt a 0) (%sub 0 a))
        (else a)))

(define-inline (signum a place)
  (if (float-term? a) (float-sign a) (sign-of-order a 0)))

(define-inline (least a b place)
  (cond ((has-float? a b) (float-least a b))
        ((%lt b a) b)
        (else a)))

(define-inline (greatest a b place)
  (cond ((has-float? a b) (float-greatest a b))
        ((%lt a b) b)
        (else a)))

;; Division

(define-inline (divisor b place)
  (if (%same b 0)
      (%seldom (evaluation-error 'zero_divisor place))
      (whole b place)))

(define-inline (truncated-quotient a b place)
  (%quot (whole a place) (divisor b place)))

(define-inline (truncated-remainder a b place)
  (%rem (whole a place) (divisor b place)))

(define-inline (floored-remainder a b place)
  (let ((r (truncated-remainder a b place)))
    (if (if (%lt b 0) (%lt 0 r) (%lt r 0))
        (%add r b)
        r)))

(define (floored-quotient a b place)
  (let ((r (floored-remainder a b place)))
    (%quot (%sub a r) b)))

(define-inline (common-divisor a b place)
  (%gcd (whole a place) (whole b place)))

(define (common-multiple a b place)
  (let ((common (common-divisor a b place)))
    (if (%same common 0)
        0
        (magnitude (%mul (%quot a common) b) place))))

(define (power a b place)
  (cond ((has-float? a b) (float-power a b place))
        ((%same (magnitude a place) 1) (if (%same (%rem b 2) 0) 1 a))
        ((%lt -1 b) (exact-power a b))
        (%with-floats (float-power a b place))
        (else (raise-error-at place (term 'type_error 'float a)))))

;; Rounding

(define-inline (truncated a place)
  (if (float-term? a) (integer-of a place) a))

(define-inline (rounded-down a place)
  (if (float-term? a) (integer-of (%floor a) place) a))

(define-inline (rounded-up a place)
  (if (float-term? a)
      (%sub 0 (integer-of (%floor (%float_neg a)) place))
      a))

(define-inline (rounded a place)
  (if (float-term? a) (nearest-integer a place) a))

;; Bits

(define-inline (complement a place) (%sub -1 (whole a place)))

(define (shift-left a b place)
  (cond ((%lt (whole b place) 0) (shift-right a (%sub 0 b) place))
        ((%same (whole a place) 0) 0)
        (else (%mul a (exact-power 2 b)))))

(define (shift-right a b place)
  (cond ((%lt (whole b place) 0) (shift-left a (%sub 0 b) place))
        ((%lt (%bit_length (whole a place)) b) (if (%lt a 0) -1 0))
        ((small? a) (%wrap_shift_right a b))
        (else (floored-quotient a (exact-power 2 b) 0))))

; Big integers are taken 60 bits at a time.
(define (bits-of-both a b place)
  (if (%both_small a b)
      (%bit_and a b)
      (let ((unit 1152921504606846976))
        (%add (%mul (bits-of-both (floored-quotient a unit place)
                                  (floored-quotient b unit place)
                                  place)
                    unit)
              (%bit_and (floored-remainder a unit 0)
                        (floored-remainder b unit 0))))))

(define-inline (bits-of-either a b place)
  (let ((both (bits-of-both a b place)))
    (%sub (%add a b) both)))

(define-inline (bits-of-one a b place)
  (let ((both (bits-of-both a b place)))
    (%sub (%add a b) (%mul both 2))))

(define (bit-at a position place)
  (%rem (shift-right (not-below 0 a place) (not-below 0 position place) place)
        2))

(define (highest-bit a place)
  (%sub (%bit_length (not-below 1 a place)) 1))

(define (lowest-bit a place)
  (highest-bit (bits-of-both (not-below 1 a place) (negation a place) place)
               place))

(define (bit-count a place)
  (let next ((a (not-below 0 a place)) (count 0))
    (if (%same a 0)
        count
        (next (bits-of-both a (%sub a 1) place) (%add count 1)))))

; The bound is 0 or 1.
(define (not-below bound a place)
  (if (%lt (whole a place) bound)
      (raise-error-at place
                      (term 'domain_error
                            (if (%same bound 0)
                                'not_less_than_zero
                                'not_less_than_one)
                            a))
      a))

;; Constants, and the world

(define-inline (greatest-word place) 9223372036854775807)

(define-inline (least-word place) -9223372036854775808)

(define-inline (greatest-small place) 4611686018427387903)

(define-inline (least-small place) -4611686018427387904)

(define (random-below limit place)
  (random-natural (not-below 1 limit place)))

(define (seed-random n)
  (set! random-counter (%scramble (%rem n 4611686018427387903))))

(define-inline (whole-seconds place) (%quot (wall-microseconds) 1000000))

(define-inline (processor-microseconds) (%clock 0))

(define-inline (wall-microseconds) (%clock 1))
