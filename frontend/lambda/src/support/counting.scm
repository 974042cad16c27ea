; Thunks that count the steps of normal order. Each remembers how many steps its
; value took, and charges them again whenever it is used, as if it had been
; copied unevaluated.
;
; The total may have thousands of digits, so it is kept in parts that mostly
; stay small: each thunk counts from 0, and steps that are really taken are
; counted apart from those charged again.

(define-record thunk (state steps))

(define taken 0)
(define repeated 0)

(define-inline (charge steps)
  (set! taken (%wrap_add taken steps)))

(define-inline (take-count)
  (let ((steps (%add repeated taken)))
    (set! taken 0)
    (set! repeated 0)
    steps))

(define-inline (suspend code) (make-thunk code 0))

(define (force thunk)
  (let ((state (thunk-state thunk)))
    (if (%is_closure state 1)
        (let ((taken-before taken)
              (repeated-before repeated))
          (set-thunk-state! thunk 0)
          (set! taken 0)
          (set! repeated 0)
          (let* ((value (%apply state))
                 (steps (%add repeated taken)))
            (set-thunk-state! thunk value)
            (set-thunk-steps! thunk steps)
            (set! taken taken-before)
            (set! repeated (%add repeated-before steps))
            value))
        (begin
          (set! repeated (%add repeated (thunk-steps thunk)))
          state))))
