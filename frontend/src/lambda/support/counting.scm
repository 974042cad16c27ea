; Thunks that count the steps of normal order. Each remembers how many steps its value took, and
; charges them again whenever it is used, as if it had been copied unevaluated.

(define total 0)
(define-inline (charge steps) (set! total (%add total steps)))
(define-inline (suspend code) (%make 0 code 0))
(define (force thunk)
  (let ((state (%field thunk 0)) (before total))
    (if (%is_closure state 1)
        (begin (%set_field thunk 0 0)
               (let ((value (%apply state)))
                 (%set_field thunk 0 value)
                 (%set_field thunk 1 (%sub total before))
                 value))
        (begin (charge (%field thunk 1)) state))))
