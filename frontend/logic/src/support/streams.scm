; Streams. A stream is a constant that prints as its text.
;
; One with no handle is in memory. Its content is then the texts that have been
; written, the newest first, or else the text that is read from its position on.
; `ahead` is a character that has been peeked at, or -1 once the end has been
; read. The properties are a ground list, which `prelude/streams.pl` keeps.

(define-inline (new-stream name handle content)
  (make-stream name #f name handle '() 0 content 0 #f))

(define standard-input (new-stream "<stream>(0)" 0 #f))
(define standard-output (new-stream "<stream>(1)" 1 #f))
(define standard-error (new-stream "<stream>(2)" 2 #f))

(define (standard-stream handle)
  (cond ((%same handle 0) standard-input)
        ((%same handle 1) standard-output)
        (else standard-error)))

; The current ones, each #f while it is the standard one.
(define input #f)
(define output #f)

(define-inline (current-input) (or input standard-input))

(define-inline (current-output) (or output standard-output))

(define-inline (set-input stream) (set! input stream))

(define-inline (set-output stream) (set! output stream))

; The list of those that the program has opened and not closed.
(define opened '())

(define-inline (open-streams) opened)

(define-inline (set-open-streams streams) (set! opened (copy-of streams)))

(define-inline (describe-stream stream properties)
  (set-stream-properties! stream (copy-of properties)))

; Gives a stream, or else the code of an error.
(define (file-stream path mode)
  (let ((handle (%open_file (utf-8-bytes (constant-text path)) mode)))
    (if (%lt handle 0)
        handle
        (new-stream (%join_texts (numbered "<stream>(" handle) ")") handle #f))))

(define (text-stream) (new-stream "<stream>(text)" #f '()))

(define (string-stream t)
  (new-stream "<stream>(string)" #f (constant-text t)))

(define (close-stream stream)
  (when (stream-handle stream)
    (succeeded (%control_file (stream-handle stream) 0 0) stream)))

(define (flush-stream stream)
  (when (stream-handle stream)
    (succeeded (%control_file (stream-handle stream) 1 0) stream)))

; What a primitive gave, unless that is the code of an error.
(define (succeeded outcome stream)
  (if (%lt outcome 0)
      (raise-error (term 'io_error (new-string (%error_text outcome)) stream))
      outcome))

;; Output

(define (write-to stream t priority style)
  (set! target (or stream standard-output))
  (write-term t priority style)
  (set! target #f))

(define (put-text stream t)
  (unless (%same (size-of t) 0)
    (send stream (constant-text t))))

(define (put-byte stream byte)
  (succeeded (%write_file (stream-handle stream) (%repeat_char 1 byte)) stream))

; The text is not empty.
(define (send stream text)
  (let ((handle (stream-handle stream)))
    (cond ((%same handle 1) (unless muted? (print text)))
          (else
           (advance stream text)
           (if handle
               (send-bytes stream (utf-8-bytes text))
               (set-stream-content! stream
                                    (cons text (stream-content stream))))))))

(define (send-bytes stream bytes)
  (let ((outcome (%write_file (stream-handle stream) bytes)))
    (when (%lt outcome 0)
      (set! target #f)
      (succeeded outcome stream))))

(define (advance stream text)
  (let next ((at 0) (column (stream-column stream)))
    (if (%small_lt at (%text_length text))
        (let ((code (%text_char text at)))
          (next (%wrap_add at 1)
                (cond ((%same code #\newline) 0)
                      ((%same code #\tab) (%wrap_add (%bit_or column 7) 1))
                      (else (%wrap_add column 1)))))
        (set-stream-column! stream column))))

(define-inline (gathered stream)
  (new-string (join-pieces (stream-content stream))))

;; Input, which gives -1 at the end

(define (peek-code stream)
  (or (stream-ahead stream)
      (let ((byte (and (stream-handle stream) (next-byte stream 0))))
        (if (and byte (%lt byte 128))
            byte
            (let ((code (next-code stream)))
              (unless (%same code -1) (set-stream-ahead! stream code))
              code)))))

(define (take-code stream)
  (let ((code (or (stream-ahead stream) (next-code stream))))
    ; A terminal may have more to say after an end.
    (set-stream-ahead! stream
                       (and (%same code -1)
                            (not (%same stream standard-input))
                            -1))
    code))

(define-inline (past-end? stream) (%same (stream-ahead stream) -1))

(define (next-code stream)
  (if (stream-handle stream)
      (decode stream (next-byte stream 1))
      (let ((at (stream-position stream))
            (text (stream-content stream)))
        (cond ((%same at (%text_length text)) -1)
              (else
               (set-stream-position! stream (%add at 1))
               (%text_char text at))))))

; Reads the rest of a character in UTF-8. A byte that starts none is itself.
(define (decode stream first)
  (let ((followers (cond ((%lt first 194) 0)
                         ((%lt first 224) 1)
                         ((%lt first 240) 2)
                         (else 3))))
    (let next ((left followers)
               (code (%bit_and first (%wrap_shift_right 63 followers))))
      (cond ((%same followers 0) first)
            ((%same left 0) (or (code-of code) first))
            ((%same (%bit_and (next-byte stream 0) 192) 128)
             (next (%sub left 1)
                   (%add (%mul code 64) (%bit_and (next-byte stream 1) 63))))
            (else first)))))

; It stays unread if `takes` is 0.
(define (next-byte stream takes)
  (let ((byte (succeeded (%read_byte (stream-handle stream) takes) stream)))
    (if (%same byte 256) -1 byte)))
