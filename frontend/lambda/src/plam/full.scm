; Results without --brief.

(define-inline (steps-charged) (take-count))

(define (show-result t steps)
  (show-in-full t steps))
