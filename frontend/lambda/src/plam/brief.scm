; Results under --brief.

(define (steps-charged) 0)

(define (show-result t steps) (show-briefly t))
