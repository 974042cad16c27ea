; Thunks, where steps are not counted.

; The state is a closure of no arguments, and later its value. In between it is
; nothing, so that what the closure held may die. A thunk that may have to be
; printed has that closure as a source too.
(define-record thunk (state . source))

(define-inline (charge steps) %void)

(define-inline (suspend code) (make-thunk code))

(define (force thunk)
  (let ((state (thunk-state thunk)))
    (if (%is_closure state 1)
        (begin
          (set-thunk-state! thunk 0)
          (let ((value (%apply state)))
            (set-thunk-state! thunk value)
            value))
        state)))
