; Promises, and the streams that are made of them.

; The content of one that is not done is a thunk. If `chains?`, that gives
; another promise, whose state this then becomes.
(define-record progress (done? chains? content))

(define (delayed thunk) (make-promise (make-progress #f #f thunk)))

(define (delayed-forcing thunk) (make-promise (make-progress #f #t thunk)))

(define (as-promise x)
  (if (promise? x) x (make-promise (make-progress #t #f x))))

(define (promise-forced? p)
  (if (promise? p)
      (progress-done? (promise-state p))
      (expected "a promise" p)))

; Textbooks' own promises are thunks, which Racket alone leaves as they are.
(define (force p)
  (cond ((promise? p)
         (let ((state (promise-state p)))
           (if (progress-done? state)
               (progress-content state)
               (begin
                 (settle! p (progress-chains? state) ((progress-content state)))
                 (force p)))))
        ((and (not (follows-standard?)) (%same (%arity p) 1)) (p))
        (else p)))

; The thunk may have forced the promise itself, and then that result stands.
(define (settle! p chains? result)
  (let ((state (promise-state p)))
    (cond ((progress-done? state))
          ((and chains? (promise? result))
           (let ((other (promise-state result)))
             (set-progress-done?! state (progress-done? other))
             (set-progress-chains?! state (progress-chains? other))
             (set-progress-content! state (progress-content other))
             (set-promise-state! result state)))
          (else
           (set-progress-done?! state #t)
           (set-progress-content! state result)))))

;; Streams: Racket's, lists, and pairs whose second part is a promise

(define (is-delayed-pair? x)
  (and (pair? x) (promise? (%cdr x))))

(define (stream? x)
  (or (stream-pair? x) (is-delayed-pair? x) (list? x)))

(define (as-stream x)
  (if (or (stream-pair? x) (pair? x) (null? x)) x (expected "a stream" x)))

(define (stream-empty? s) (null? (as-stream s)))

(define (stream-first s)
  (cond ((stream-pair? s) (force (stream-pair-first s)))
        ((pair? s) (%car s))
        (else (expected "a stream that is not empty" s))))

(define (stream-rest s)
  (cond ((stream-pair? s) (force (stream-pair-rest s)))
        ((pair? s) (force (%cdr s)))
        (else (expected "a stream that is not empty" s))))

; A stream of the dialect's own sort.
(define (stream-of first rest)
  (if %racket
      (make-stream-pair (delayed first) (delayed rest))
      (cons (first) (delayed rest))))

(define (stream-tail s n)
  (if (%same (as-natural n) 0) s (stream-tail (stream-rest s) (- n 1))))

(define (stream-ref s n) (stream-first (stream-tail s n)))

(define (stream-take s n)
  (if (%same (as-natural n) 0)
      '()
      (stream-of (lambda () (stream-first s))
                 (lambda ()
                   (if (= n 1) '() (stream-take (stream-rest s) (- n 1)))))))

(define (stream-fold f total s)
  (if (stream-empty? s)
      total
      (let ((total (f total (stream-first s))))
        (stream-fold f total (stream-rest s)))))

(define (stream->list/1 s)
  (reverse (stream-fold (lambda (items x) (cons x items)) '() s)))

(define (stream->list/2 s n) (stream->list (stream-take s n)))

(define (stream-length s)
  (let count ((s s) (n 0))
    (if (stream-empty? s) n (count (stream-rest s) (+ n 1)))))

(define (stream-for-each f s)
  (stream-fold (lambda (ignored x) (f x) %void) %void s))

(define (stream-map f . streams)
  (if (ormap stream-empty? streams)
      '()
      (stream-of (lambda () (apply f (map stream-first streams)))
                 (lambda () (apply stream-map f (map stream-rest streams))))))

(define (stream-filter keep? s)
  (cond ((stream-empty? s) '())
        ((keep? (stream-first s))
         (stream-of (lambda () (stream-first s))
                    (lambda () (stream-filter keep? (stream-rest s)))))
        (else (stream-filter keep? (stream-rest s)))))

(define (stream-append . streams)
  (let join ((s '()) (later streams))
    (cond ((not (stream-empty? s))
           (stream-of (lambda () (stream-first s))
                      (lambda () (join (stream-rest s) later))))
          ((null? later) '())
          (else (join (%car later) (%cdr later))))))
