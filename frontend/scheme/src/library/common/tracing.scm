; Racket's `trace`, which shows calls and results at their depth.

(define trace-depth 0)

; The procedure that a traced one is about to call in tail position, or #f.
(define tail-callee #f)

; Pairs of a traced procedure and its original.
(define traced-procedures '())

(define (noted-tail-call f . arguments)
  (set! tail-callee (and (< 0 trace-depth) (assq f traced-procedures) f))
  (apply f arguments))

(define (traced-procedure name f)
  (define (show-call depth arguments)
    (show-depth depth ">")
    (printf "(~a" name)
    (for-each (lambda (x) (printf " ~v" x)) arguments)
    (printf ")\n"))
  (define (call . arguments)
    (let ((depth trace-depth))
      (cond (tail-callee
             (set! tail-callee #f)
             (show-call (- depth 1) arguments)
             (apply f arguments))
            (else
             (show-call depth arguments)
             (let ((result (dynamic-wind
                            (lambda () (set! trace-depth (+ depth 1)))
                            (lambda () (apply f arguments))
                            (lambda () (set! trace-depth depth)))))
               (show-depth depth "<")
               (for-each (lambda (x) (printf "~v\n" x)) (results-of result))
               result)))))
  (cond ((assq (as-procedure f) traced-procedures) f)
        (else
         (set! traced-procedures (cons (cons call f) traced-procedures))
         call)))

(define (untraced-procedure f)
  (let ((found (assq f traced-procedures)))
    (if found (%cdr found) f)))

(define (show-depth depth mark)
  (let next ((i 0))
    (cond ((and (<= 10 depth) (= i 7)) (printf "[~a] " depth))
          ((<= i depth)
           (display-value (if (even? i) mark " "))
           (next (+ i 1))))))
