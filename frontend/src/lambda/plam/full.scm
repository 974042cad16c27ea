; Results without --brief.

(define-inline (steps-charged) (let ((steps total)) (set! total 0) steps))
(define (show-result t steps) (show-in-full t steps))
