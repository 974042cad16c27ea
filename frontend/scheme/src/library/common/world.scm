; Random numbers, clocks and the command line.

;; Random numbers

(define (random-seed seed)
  (set! random-counter (%scramble (eqv-hash (as-natural seed)))))

(define (random/0) (random-unit))

(define (random/1 limit)
  (cond ((exact-positive-integer? limit) (random-natural limit))
        ((and (not %racket) (number? limit) (> limit 0)) (* (random) limit))
        (else (expected "a positive integer" limit))))

(define (random/2 low high)
  (if (< (as-exact-integer low) (as-exact-integer high))
      (+ low (random (- high low)))
      (expected "a limit above the least value" high)))

(define (shuffle xs)
  (let ((items (list->vector xs)))
    (let draw ((left (array-item-count items)) (drawn '()))
      (if (%same left 0)
          drawn
          (let* ((i (random left))
                 (item (array-item items i)))
            (set-array-item! items i (array-item items (- left 1)))
            (draw (- left 1) (cons item drawn)))))))

;; Clocks

(define-inline (processor-microseconds) (%clock 0))

(define-inline (current-jiffy) (%clock 1))

(define (jiffies-per-second) 1000000)

(define (current-second) (/ (current-jiffy) 1000000.0))

(define (current-seconds) (quotient (current-jiffy) 1000000))

(define (current-milliseconds) (quotient (current-jiffy) 1000))

(define (current-inexact-milliseconds) (/ (current-jiffy) 1000.0))

(define (current-process-milliseconds)
  (quotient (processor-microseconds) 1000))

; In microseconds, as the book has it.
(define (runtime) (processor-microseconds))

;; The process

(define (command-line)
  (let gather ((i 0))
    (let ((word (%word i)))
      (if (string? word)
          (cons (%decode_bytes word) (gather (+ i 1)))
          '()))))

(define (current-command-line-arguments)
  (list->vector (cdr (command-line))))

(define (get-environment-variable name)
  (let ((value (%ask_path 8 (encode-text (as-string name)) "")))
    (and (string? value) (%decode_bytes value))))

(define (get-environment-variables)
  (let ((names (%ask_path 10 "" "")))
    (map (lambda (name) (cons name (get-environment-variable name)))
         (if (string? names)
             (string-split (%decode_bytes names) (string #\nul))
             '()))))

(define (features)
  (list 'r7rs 'exact-closed 'ratios 'full-unicode 'kleene))
