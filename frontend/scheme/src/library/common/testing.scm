; rackunit. A check that fails ends its test, which is reported on the error
; port, and the run goes on.

(define-record suite (name body))

; The counts of the `run-tests` that is under way, or #f.
(define-record tally (successes failures errors))

(define current-tally #f)

(define in-test? #f)

(define (run-check thunk)
  (if in-test? (thunk) (run-test #f thunk)))

(define (run-test name thunk)
  (let ((tally current-tally)
        (was-in-test? in-test?))
    (call-handling
     (lambda ()
       (set! in-test? #t)
       (let ((result (thunk)))
         (set! in-test? was-in-test?)
         (when tally (set-tally-successes! tally (+ (tally-successes tally) 1)))
         result))
     (lambda (raised)
       (set! in-test? was-in-test?)
       (report-test name raised tally)))))

(define (report-test name raised tally)
  (let ((failed? (exn:test:check? (raised-value raised))))
    (cond ((not tally))
          (failed? (set-tally-failures! tally (+ (tally-failures tally) 1)))
          (else (set-tally-errors! tally (+ (tally-errors tally) 1))))
    (eprintf "--------------------\n~a~a\nline:       ~a\n~a\n"
             (if name (format "~a\n" name) "")
             (if failed? "FAILURE" "ERROR")
             (site-line)
             (raised-message raised))
    (eprintf "--------------------\n")))

(define-inline (site-line) (%quot (site-place %site) 4294967296))

(define (run-if-suite x)
  (when (suite? x) ((suite-body x))))

(define (run-tests suite . verbosity)
  (unless (suite? suite) (expected "a test suite" suite))
  (let ((tally (make-tally 0 0 0))
        (outer current-tally))
    (set! current-tally tally)
    ((suite-body suite))
    (set! current-tally outer)
    (let ((bad (+ (tally-failures tally) (tally-errors tally))))
      (unless (memq 'quiet verbosity)
        (fprintf (if (= bad 0) (current-output-port) (current-error-port))
                 "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run\n"
                 (tally-successes tally)
                 (tally-failures tally)
                 (tally-errors tally)
                 (+ bad (tally-successes tally))))
      bad)))

;; Checks

(define (fail-check . why)
  (raise (new-exn 'exn:test:check
                  (if (null? why) "the check failed" (%car why))
                  (current-continuation-marks))))

; `shown` has labels and values in turn, and `note` may have a message.
(define (demand holds? name note . shown)
  (unless holds?
    (let add ((text (format "name:       ~a" name)) (shown shown))
      (cond ((pair? shown)
             (add (format "~a\n~a~v" text (%car shown) (cadr shown))
                  (cddr shown)))
            ((pair? note)
             (fail-check (format "~a\nmessage:    ~s" text (%car note))))
            (else (fail-check text))))))

(define (demand-of-two holds? name actual wanted note)
  (demand holds? name note "actual:     " actual "expected:   " wanted))

(define (demand-of-one holds? name x note)
  (demand holds? name note "params:     " (list x)))

(define (verify holds? a b . note)
  (demand-of-two (holds? a b) "check" a b note))

(define (verify-eq? a b . note) (demand-of-two (eq? a b) "check-eq?" a b note))

(define (verify-eqv? a b . note)
  (demand-of-two (eqv? a b) "check-eqv?" a b note))

(define (verify-equal? a b . note)
  (demand-of-two (equal? a b) "check-equal?" a b note))

(define (verify-not-eq? a b . note)
  (demand-of-two (not (eq? a b)) "check-not-eq?" a b note))

(define (verify-not-eqv? a b . note)
  (demand-of-two (not (eqv? a b)) "check-not-eqv?" a b note))

(define (verify-not-equal? a b . note)
  (demand-of-two (not (equal? a b)) "check-not-equal?" a b note))

(define (verify-true x . note) (demand-of-one (%same x #t) "check-true" x note))

(define (verify-false x . note) (demand-of-one (not x) "check-false" x note))

(define (verify-not-false x . note) (demand-of-one x "check-not-false" x note))

(define (verify-pred holds? x . note)
  (demand-of-one (holds? x) "check-pred" x note))

(define (verify-regexp-match pattern text . note)
  (demand-of-one (regexp-match? pattern text) "check-regexp-match" text note))

(define (verify-never . note) (demand #f "fail" note))

(define (verify-= a b tolerance . note)
  (demand-of-two (<= (abs (- a b)) tolerance) "check-=" a b note))

(define (verify-within a b tolerance . note)
  (define (near? a b)
    (cond ((and (number? a) (number? b)) (<= (abs (- a b)) tolerance))
          ((and (pair? a) (pair? b))
           (and (near? (car a) (car b)) (near? (cdr a) (cdr b))))
          ((container? a)
           (let ((parts (matching-parts a b)))
             (and parts (near? (parts-of a) parts))))
          (else (equal? a b))))
  (demand-of-two (near? a b) "check-within" a b note))

(define (raised-by thunk)
  (as-procedure thunk)
  (call-handling (lambda () (thunk) #f) (lambda (raised) raised)))

(define (verify-exn wanted thunk . note)
  (let ((raised (raised-by thunk)))
    (demand raised "check-exn: nothing was raised" note)
    (let ((x (raised-value raised)))
      (demand (if (regexp? wanted)
                  (and (exn:fail? x) (regexp-test wanted (exn-message x)))
                  (wanted x))
              "check-exn"
              note
              "exception:  "
              (raised-message raised)))))

(define (regexp-test pattern text)
  (%only-with regexp pregexp)
  (regexp-match? pattern text))

(define (verify-not-exn thunk . note)
  (let ((raised (raised-by thunk)))
    (when raised
      (demand #f "check-not-exn" note "exception:  " (raised-message raised)))))
