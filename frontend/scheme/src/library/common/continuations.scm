; Continuations, and what is done on the way into and out of them.

;; The winds

; The calls of `dynamic-wind` that are under way, the innermost first. A throw
; leaves them as they are, and whoever catches it rewinds.
(define winds '())

(define-record wind (before after))

(define (dynamic-wind before thunk after)
  (before)
  (let ((outer winds))
    (set! winds (cons (make-wind before after) outer))
    (let ((result (thunk)))
      (set! winds outer)
      (after)
      result)))

(define-inline (rewind-to! target)
  (unless (%same winds target) (travel-to! target)))

(define (travel-to! target)
  (%only-with dynamic-wind)
  (let ((shared (common-tail winds target)))
    (let leave ()
      (unless (%same winds shared)
        (let ((wind (%car winds)))
          (set! winds (%cdr winds))
          ((wind-after wind))
          (leave))))
    (let enter ((path target))
      (unless (%same path shared)
        (enter (%cdr path))
        ((wind-before (%car path)))
        (set! winds path)))))

(define (common-tail xs ys)
  (let ((excess (- (length xs) (length ys))))
    (let walk ((xs (list-tail xs (max excess 0)))
               (ys (list-tail ys (max (- excess) 0))))
      (if (%same xs ys) xs (walk (%cdr xs) (%cdr ys))))))

;; Escapes

; What an escape throws. The place is where it was made.
(define-record escape (result place))

(define (call/ec receive)
  (let ((point (make-escape #f (site-place %site)))
        (own-winds winds)
        (own-handlers handlers))
    (%try (receive (lambda results
                     (set! handlers own-handlers)
                     (rewind-to! own-winds)
                     (set-escape-result! point (as-results results))
                     (%throw point)))
          (lambda (thrown)
            (if (%same thrown point) (escape-result point) (%throw thrown))))))

;; Full continuations

; What is left to do, in a program that has been converted: closures that take a
; value, and catchers.
(define frames '())

(define-record catcher (handler))

(define (push-frame! frame) (set! frames (cons frame frames)))

(define (push-handler! handler) (push-frame! (make-catcher handler)))

(define-inline (pop-frame!)
  (let ((frame (%car frames)))
    (set! frames (%cdr frames))
    frame))

; Runs a form of the top level. It is the one function that is not converted.
(define (drive start)
  (define (return value)
    (and (pair? frames)
         (let ((frame (pop-frame!)))
           (return (if (catcher? frame) value (%apply frame value))))))
  (define (resume frame value)
    (let ((thrown (%try (return (%apply frame value)) (lambda (x) x))))
      (when thrown (unwind thrown))))
  (define (unwind thrown)
    (let ((frame (if (pair? frames) (pop-frame!) (%throw thrown))))
      (if (catcher? frame)
          (resume (catcher-handler frame) thrown)
          (unwind thrown))))
  (resume start 0))

(define (call/cc receive)
  (let ((own-frames (%capture frames))
        (own-winds winds)
        (own-handlers handlers))
    (receive (lambda results
               (rewind-to! own-winds)
               (set! handlers own-handlers)
               (set! frames own-frames)
               (as-results results)))))

;; Parameters

; `(p)` reads a parameter, `(p x)` sets it, and `(p x #t)` does so without
; converting x.
(define (make-parameter/1 value) (parameter-of value identity))

(define (make-parameter/2 value convert)
  (parameter-of (if %racket value (convert value)) convert))

(define (parameter-of value convert)
  (lambda arguments
    (cond ((null? arguments) value)
          ((null? (%cdr arguments)) (set! value (convert (%car arguments))))
          (else (set! value (%car arguments))))))

(define (call-with-parameter parameter value thunk)
  (define (exchange! new)
    (let ((old (parameter)))
      (parameter new #t)
      old))
  (let ((other (parameter)))
    (define (swap!) (set! other (exchange! other)))
    (parameter value)
    (swap!)
    (dynamic-wind swap! thunk swap!)))

(define (call-with-parameters settings thunk)
  (if (null? settings)
      (thunk)
      (call-with-parameter
       (caar settings)
       (cdar settings)
       (lambda () (call-with-parameters (%cdr settings) thunk)))))

;; The end of the run

(define (exit/0) (exit 0))

(define (exit/1 status)
  (unless %racket (rewind-to! '()))
  (%quit (cond ((within? status 256) status)
               ((or status %racket) 0)
               (else 1))))

(define (call-timed thunk)
  (let* ((start (current-milliseconds))
         (result (thunk))
         (taken (- (current-milliseconds) start)))
    (printf "cpu time: ~a real time: ~a gc time: 0\n" taken taken)
    result))
