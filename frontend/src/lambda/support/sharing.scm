; Thunks, where steps are not counted. A thunk holds a closure of no arguments, and later its value.
; In between it holds nothing, so that what the closure held may die.

(define-inline (charge steps) %void)
(define-inline (suspend code) (%make 0 code))
(define (force thunk)
  (let ((state (%field thunk 0)))
    (if (%is_closure state 1)
        (begin (%set_field thunk 0 0)
               (let ((value (%apply state))) (%set_field thunk 0 value) value))
        state)))
