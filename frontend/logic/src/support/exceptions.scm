; Catching exceptions, and cleaning up.
;
; What is raised leaves the whole search, whose calls are all tail calls. The
; chain of choice points then tells where it is to go on.

(define (push-catcher pattern recover)
  (let ((left (new-variable)))
    (begin-choice
     (make-catcher (lambda () (fail)) choice trail stamp pattern recover left))))

(define (leave-catcher catcher)
  (if (%same choice catcher)
      (cut (choice-older catcher))
      (bind (catcher-left catcher) 0)))

; A search that returns, and raises again what nothing within it catches.
(define (search-within start)
  (begin-choice (make-boundary (lambda () 0) choice trail stamp))
  (let ((boundary choice))
    (let resume ((start start))
      (let ((raised (%outcome start)))
        (cond (raised (resume (unwind (%car raised) (copy-of (%cdr raised)))))
              (%with-cleanup (leave-search boundary)))))))

; Cuts what is left of a search that has stopped at an answer.
(define (leave-search boundary)
  (let next ((newest choice))
    (cond ((%same newest boundary) (cut boundary))
          ((and newest (not (boundary? newest))) (next (choice-older newest))))))

; Backtracks to the newest catcher that is active and takes the ball, and gives
; its recovery. What a cleanup raises on the way gives way to this ball.
(define (unwind place ball)
  (let ((goal (active-catcher choice)))
    (let next ()
      (let ((newest choice))
        (pop-choice)
        (when %with-cleanup (%outcome (lambda () (clean-up newest))))
        (when %with-tabling (abandon-tables newest))
        (unless (%same newest goal) (next))))
    (cond ((boundary? goal) (%raise (cons place ball)))
          ((and %with-catching (takes? goal ball)) (catcher-recover goal))
          (else (unwind place ball)))))

(define (active-catcher newest)
  (if (or (boundary? newest)
          (and (catcher? newest) (not (cell-value (catcher-left newest)))))
      newest
      (active-catcher (choice-older newest))))

(define (takes? catcher ball)
  (let* ((mark trail)
         (outer (begin-attempt))
         (takes? (unify (catcher-pattern catcher) ball)))
    (if takes?
        (commit-attempt mark outer)
        (abandon-attempt mark outer))
    takes?))

;; Cleaning up

; Makes a guard of the newest choice point, and gives it.
(define (guard-choice)
  (set! choice
        (make-guard (choice-retry choice)
                    (choice-older choice)
                    (choice-trail choice)
                    (choice-stamp choice)))
  choice)

(define-inline (newest? given) (%same choice given))

; It has just been taken off the chain.
(define (clean-up dropped)
  (when (guard? dropped)
    (search-within (choice-retry dropped))))
