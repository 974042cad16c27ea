; Ports, which all carry bytes. Characters pass through them in UTF-8.

; One that has no handle gathers chunks of bytes, the newest first.
(define-record output-port (name handle binary? open? chunks))

; What is unread starts at a position in its buffer. The handle is #f if no more
; will come.
(define-record input-port (name handle binary? open? buffer position))

(define standard-input (make-input-port "stdin" 0 #f #t "" 0))

(define standard-output (make-output-port "stdout" 1 #f #t '()))

(define standard-error (make-output-port "stderr" 2 #f #t '()))

(define (port? x)
  (or (input-port? x) (output-port? x)))

(define (binary-port? x)
  (cond ((input-port? x) (input-port-binary? x))
        ((output-port? x) (output-port-binary? x))
        (else #f)))

(define (textual-port? x)
  (and (port? x) (not (binary-port? x))))

(define (as-input-port x)
  (if (input-port? x) x (expected "an input port" x)))

(define (as-output-port x)
  (if (output-port? x) x (expected "an output port" x)))

(define-inline (eof-object) eof)

(define-inline (eof-object? x) (%same x eof))

;; The current ports

; Each is #f while it is the standard one. In a program that never changes it,
; the test for that is made at compile time.
(define diverted-input #f)

(define diverted-output #f)

(define diverted-error #f)

(define (current-input-port/0) (or diverted-input standard-input))

(define (current-input-port/1 port)
  (set! diverted-input (as-input-port port)))

(define (current-input-port/2 port checked?) (current-input-port port))

(define (current-output-port/0) (or diverted-output standard-output))

(define (current-output-port/1 port)
  (set! diverted-output
        (and (not (%same port standard-output)) (as-output-port port))))

(define (current-output-port/2 port checked?) (current-output-port port))

(define (current-error-port/0) (or diverted-error standard-error))

(define (current-error-port/1 port)
  (set! diverted-error (as-output-port port)))

(define (current-error-port/2 port checked?) (current-error-port port))

;; Closing

(define (is-input-port-open? port)
  (input-port-open? (as-input-port port)))

(define (is-output-port-open? port)
  (output-port-open? (as-output-port port)))

(define (port-closed? port)
  (not (if (input-port? port)
           (input-port-open? port)
           (is-output-port-open? port))))

(define (close-input-port port)
  (when (is-input-port-open? port)
    (set-input-port-open?! port #f)
    (close-file (input-port-handle port))))

(define (close-output-port port)
  (when (is-output-port-open? port)
    (set-output-port-open?! port #f)
    (close-file (output-port-handle port))))

(define (close-file handle)
  (when (and handle (< 2 handle))
    (check-outcome (%control_file handle 0 0) "cannot close the file")
    %void))

(define (close-port port)
  (if (input-port? port)
      (close-input-port port)
      (close-output-port port)))

(define (call-with-port port f)
  (unless (port? port) (expected "a port" port))
  (let ((result (f port)))
    (close-port port)
    result))

; What a primitive on files gave, unless that is the code of an error.
(define (check-outcome outcome what)
  (if (and (small? outcome) (< outcome 0))
      (%fail (file-failure (string-append what ": " (%error_text outcome))))
      outcome))

;; Ports on strings and bytevectors

(define (open-input-string s)
  (make-input-port "string" #f #f #t (encode-text (as-string s)) 0))

(define (open-input-bytevector v)
  (make-input-port "string" #f #t #t (copy-text (bytes-of v)) 0))

(define (open-output-string)
  (make-output-port "string" #f #f #t '()))

(define (open-output-bytevector)
  (make-output-port "string" #f #t #t '()))

(define (gathered-bytes port)
  (if (output-port-handle (as-output-port port))
      (expected "a port that gathers its output" port)
      (string-join (reverse (output-port-chunks port)) "")))

(define (get-output-string port)
  (%decode_bytes (gathered-bytes port)))

(define (get-output-bytevector port)
  (make-bytevector (copy-text (gathered-bytes port))))

(define (call-with-output-string f)
  (let ((port (open-output-string)))
    (f port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  (call-with-output-string
   (lambda (port) (call-with-parameter current-output-port port thunk))))

(define (call-with-input-string s f)
  (f (open-input-string s)))

(define (with-input-from-string s thunk)
  (call-with-parameter current-input-port (open-input-string s) thunk))

;; UTF-8

; The bytes of a text, as a new one.
(define (encode-text text)
  (if (all-ascii? text) (copy-text text) (utf-8-bytes text)))
