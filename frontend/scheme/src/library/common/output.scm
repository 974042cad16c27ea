; Writing to ports. The library's own `display`, `write` and `newline` know
; nothing of ports, so that it can use them to make a text.

; The bytes must not change afterwards.
(define (put-bytes port bytes)
  (let ((handle (output-port-handle (as-output-port port))))
    (cond ((not (output-port-open? port)) (refuse "the port is closed"))
          ((not handle)
           (set-output-port-chunks! port
                                    (cons bytes (output-port-chunks port))))
          ((%same handle 1) (%write_bytes bytes))
          ((%same handle 2) (%write_error bytes))
          (else
           (check-outcome (%write_file handle bytes) "cannot write the file")
           %void))))

(define (put-text port text)
  (put-bytes port (encode-text text)))

; Writes a text to the current output port.
(define-inline (emit-text text)
  (if diverted-output
      (%seldom (print-diverted text 'display))
      (%write text)))

(define (print-diverted x manner)
  (%only-with current-output-port)
  (print-on diverted-output x manner))

(define (text-of x manner)
  (%begin_text)
  (print x manner)
  (%end_text))

(define (print-on port x manner)
  (put-text port (text-of x manner)))

(define-inline (emit x manner)
  (if diverted-output
      (%seldom (print-diverted x manner))
      (print x manner)))

(define-inline (display-value/1 x) (emit x 'display))

(define (display-value/2 x port) (print-on port x 'display))

(define-inline (write-value/1 x) (emit x 'write))

(define (write-value/2 x port) (print-on port x 'write))

(define-inline (print-value/1 x) (emit x 'result))

(define (print-value/2 x port) (print-on port x 'result))

(define-inline (end-line/0) (emit-text "\n"))

(define (end-line/1 port) (put-bytes port "\n"))

(define-inline (display-line/1 x)
  (display-value x)
  (end-line))

(define (display-line/2 x port)
  (display-value x port)
  (end-line port))

(define (writeln/1 x)
  (write-value x)
  (end-line))

(define (writeln/2 x port)
  (write-value x port)
  (end-line port))

(define (println/1 x) (show x))

(define (println/2 x port) (show-on port x))

(define (write-shared/1 x) (write-shared x (current-output-port)))

(define (write-shared/2 x port)
  (%begin_text)
  (print-labelled x 'write #t)
  (put-text port (%end_text)))

(define-inline (write-char/1 c)
  (let ((code (char->integer c)))
    (if diverted-output
        (%seldom (print-diverted c 'display))
        (%write_char code))))

(define (write-char/2 c port)
  (put-text port (%repeat_char 1 (char->integer c))))

; Racket's procedures tell how much they wrote.
(define-inline (written count)
  (if %racket count %void))

(define (write-string/1 s)
  (emit-text (as-string s))
  (written (%text_length s)))

(define (write-string s port . limits)
  (let ((part (text-part (as-string s) limits)))
    (put-text port part)
    (written (%text_length part))))

(define (write-u8/1 byte) (write-u8 byte (current-output-port)))

(define (write-u8/2 byte port)
  (put-bytes port (%repeat_char 1 (as-byte byte))))

(define (write-bytevector v . options)
  (let ((part (text-part (bytes-of v) (if (pair? options) (%cdr options) '()))))
    (put-bytes (if (pair? options) (%car options) (current-output-port)) part)
    (written (%text_length part))))

(define (flush-output/0) (flush-output (current-output-port)))

(define (flush-output/1 port)
  (let ((handle (output-port-handle (as-output-port port))))
    (when (and handle (output-port-open? port))
      (check-outcome (%control_file handle 1 0) "cannot write the file")
      %void)))
