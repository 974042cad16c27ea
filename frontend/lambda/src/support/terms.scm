; Operations on terms as data.

(define (abstraction name inside)
  (let ((needed (reach-of inside 0)))
    (make-abstraction name inside (if (%same needed 0) 0 (%sub needed 1)))))

(define (reach-of t least)
  (if (application? t)
      (reach-of (%cdr t) (reach-of (%car t) least))
      (let ((own (cond ((index? t) (%add t 1))
                       ((abstraction? t) (reach t))
                       (else 0))))
        (if (%lt least own) own least))))

(define (occurs? t index)
  (cond ((application? t)
         (or (occurs? (%car t) index) (occurs? (%cdr t) index)))
        ((abstraction? t)
         (and (%lt index (reach t)) (occurs? (body t) (%add index 1))))
        (else (%same t index))))

; t, moved under `by` more binders. Indices below `bound` are its own.
(define (shift t by bound)
  (cond ((%same by 0) t)
        ((application? t)
         (cons (shift (%car t) by bound) (shift (%cdr t) by bound)))
        ((index? t) (if (%lt t bound) t (%add t by)))
        ((and (abstraction? t) (%lt bound (reach t)))
         (abstraction (binder t) (shift (body t) by (%add bound 1))))
        (else t)))

; t without the binder of `index`, and with `value` in its place. If `normal?`,
; the redexes that this makes are contracted too, so normal forms give a normal
; form.
(define (substitute t index value normal?)
  (cond ((application? t)
         (let ((f (substitute (%car t) index value normal?))
               (a (substitute (%cdr t) index value normal?)))
           (if normal? (apply-normal f a) (cons f a))))
        ((index? t)
         (cond ((%lt t index) t)
               ((%same t index) (shift value index 0))
               (else (%sub t 1))))
        ((and (abstraction? t) (%lt index (reach t)))
         (abstraction (binder t)
                      (substitute (body t) (%add index 1) value normal?)))
        (else t)))

(define (apply-normal f a)
  (if (abstraction? f)
      (substitute (body f) 0 a #t)
      (cons f a)))

(define-inline (contract f a)
  (substitute (body f) 0 a #f))

; What the steppers share. Each passes on the #f of a part that has no step.
(define-inline (with-function t f)
  (and f (cons f (%cdr t))))

(define-inline (with-argument t a)
  (and a (cons (%car t) a)))

(define-inline (with-body t inside)
  (and inside (abstraction (binder t) inside)))

; `trace` takes a failure with no text for the step limit.
(define-inline (check-steps taken most)
  (when (%eq taken most) (%fail "")))

; What the printers share. They go on to a last part in a tail call, and count
; the open brackets.
(define (print-leaf t names brackets)
  (cond ((not (index? t))
         (%write (if (global? t) (global-name t) t))
         (close brackets))
        ((%same t 0)
         (%write (%car names))
         (close brackets))
        (else (print-leaf (%sub t 1) (%cdr names) brackets))))

(define (close brackets)
  (unless (%same brackets 0)
    (%write ")")
    (close (%sub brackets 1))))
