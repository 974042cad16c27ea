; The forms of rackunit.

; A transformer for a check. Its operands are evaluated as a part of it.
(define-syntax check//form
  (syntax-rules ()
    ((_ verify)
     (word-rules ()
       (_ (lambda operands (run-check (lambda () (apply verify operands)))))
       ((_ . operands) (run-check (lambda () (verify . operands))))))))

(define-syntax check (check//form verify))
(define-syntax check-eq? (check//form verify-eq?))
(define-syntax check-eqv? (check//form verify-eqv?))
(define-syntax check-equal?//form (check//form verify-equal?))
(define-syntax check-not-eq? (check//form verify-not-eq?))
(define-syntax check-not-eqv? (check//form verify-not-eqv?))
(define-syntax check-not-equal? (check//form verify-not-equal?))
(define-syntax check-true//form (check//form verify-true))
(define-syntax check-false//form (check//form verify-false))
(define-syntax check-not-false (check//form verify-not-false))
(define-syntax check-pred (check//form verify-pred))
(define-syntax check-= (check//form verify-=))
(define-syntax check-within (check//form verify-within))
(define-syntax check-exn (check//form verify-exn))
(define-syntax check-not-exn (check//form verify-not-exn))
(define-syntax check-regexp-match (check//form verify-regexp-match))
(define-syntax fail (check//form verify-never))

(define-syntax check-match
  (syntax-rules ()
    ((_ value pattern) (check-match value pattern #t))
    ((_ value pattern test)
     (check-not-false (match value (pattern test) (other #f))))))

(define-syntax define-check
  (syntax-rules ()
    ((_ (name formal ...) . body)
     (define (name formal ... . note)
       (run-check (lambda () (%body . body) (void)))))))

(define-syntax define-simple-check
  (syntax-rules ()
    ((_ header . body)
     (define-check header (unless (%body . body) (fail-check))))))

(define-syntax define-binary-check
  (syntax-rules ()
    ((_ (name holds? actual wanted))
     (define-simple-check (name actual wanted) (holds? actual wanted)))
    ((_ header . body) (define-simple-check header . body))))

;; Tests

(define-syntax test-case
  (syntax-rules ()
    ((_ name . body) (run-test name (lambda () (void) . body)))))

(define-syntax test-begin
  (syntax-rules ()
    ((_ . body) (test-case #f . body))))

(define-syntax test-suite
  (syntax-rules ()
    ((_ name #:before before . rest) (test-suite name (before) . rest))
    ((_ name #:after after form ...) (test-suite name form ... (after)))
    ((_ name form ...)
     (make-suite name (lambda () (test-suite//item form) ... (void))))))

(define-syntax test-suite//item
  (word-rules (define define-values)
    ((_ (define . parts)) (define . parts))
    ((_ (define-values . parts)) (define-values . parts))
    ((_ form) (run-if-suite form))))

(define-syntax define-test-suite
  (syntax-rules ()
    ((_ name . forms)
     (define name (test-suite (symbol->string 'name) . forms)))))

; A transformer for a test of one check.
(define-syntax test//form
  (syntax-rules ()
    ((_ verify)
     (syntax-rules ()
       ((_ name . operands) (test-case name (verify . operands)))))))

(define-syntax test-check (test//form verify))
(define-syntax test-eq? (test//form verify-eq?))
(define-syntax test-eqv? (test//form verify-eqv?))
(define-syntax test-equal? (test//form verify-equal?))
(define-syntax test-true (test//form verify-true))
(define-syntax test-false (test//form verify-false))
(define-syntax test-not-false (test//form verify-not-false))
(define-syntax test-pred (test//form verify-pred))
(define-syntax test-= (test//form verify-=))
(define-syntax test-within (test//form verify-within))
(define-syntax test-exn (test//form verify-exn))
(define-syntax test-not-exn (test//form verify-not-exn))
