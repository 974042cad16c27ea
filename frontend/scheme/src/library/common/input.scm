; Reading bytes, characters and lines from ports.

; Whether so many bytes are in the buffer, once it has been filled if need be.
(define-inline (has-bytes? port count)
  (or (%small_lt (%wrap_add (input-port-position port) (%wrap_sub count 1))
                 (%text_length (input-port-buffer port)))
      (%seldom (fill-buffer! port count))))

(define (fill-buffer! port count)
  (let ((handle (input-port-handle port))
        (unread (substring (input-port-buffer port)
                           (input-port-position port))))
    (and handle
         (let ((bytes (more-bytes handle (%text_length unread) count)))
           (and (< 0 (%text_length (check-outcome bytes "cannot read")))
                (begin
                  (set-input-port-buffer! port (%join_texts unread bytes))
                  (set-input-port-position! port 0)
                  (has-bytes? port count)))))))

; A read may be as long as what is kept, so that copying stays linear. But on
; standard input it must not wait for what has not been asked for, nor typed.
(define (more-bytes handle kept wanted)
  (let ((most (max 65536 kept)))
    (cond ((> handle 0) (%read_bytes handle most -1))
          ((= wanted (+ kept 1)) (%read_bytes handle most 10))
          (else (%read_bytes handle (min most (- wanted kept)) -1)))))

(define-inline (as-readable port)
  (if (and (input-port? port) (input-port-open? port))
      port
      (expected "an open input port" port)))

(define-inline (byte-ahead port offset)
  (%byte_at (input-port-buffer port)
            (%wrap_add (input-port-position port) offset)))

(define (bytes-ahead port count)
  (%slice_text (input-port-buffer port) (input-port-position port) count))

(define-inline (advance! port count)
  (set-input-port-position! port (%wrap_add (input-port-position port) count)))

(define (take-bytes! port count)
  (let ((bytes (bytes-ahead port count)))
    (advance! port count)
    bytes))

; How many bytes can be had, but no more than `most`.
(define (bytes-at-hand port most)
  (if (has-bytes? port (min most 1000000000000))
      most
      (- (%text_length (input-port-buffer port)) (input-port-position port))))

;; Bytes

(define (peek-u8/0) (peek-u8 (current-input-port)))

(define (peek-u8/1 port)
  (if (has-bytes? (as-readable port) 1) (byte-ahead port 0) eof))

(define (read-u8/0) (read-u8 (current-input-port)))

(define (read-u8/1 port)
  (let ((byte (peek-u8 port)))
    (when (small? byte) (advance! port 1))
    byte))

(define (read-bytevector/1 count) (read-bytevector count (current-input-port)))

(define (read-bytevector/2 count port)
  (let ((found (bytes-at-hand (as-readable port) (as-natural count))))
    (if (and (= found 0) (> count 0))
        eof
        (make-bytevector (take-bytes! port found)))))

(define (read-bytevector! v . options)
  (let* ((port (if (pair? options) (%car options) (current-input-port)))
         (limits (if (pair? options) (%cdr options) '()))
         (end (end-of limits (bytevector-length v)))
         (start (start-of limits end))
         (found (read-bytevector (- end start) port)))
    (cond ((eof-object? found) found)
          (else
           (bytevector-copy! v start found)
           (bytevector-length found)))))

(define (char-ready?/0) (char-ready? (current-input-port)))

; Only standard input can keep a reader waiting.
(define (char-ready?/1 port)
  (or (not (%same (input-port-handle (as-readable port)) 0))
      (< (input-port-position port) (%text_length (input-port-buffer port)))
      (%same (%control_file 0 5 0) 0)))

;; Characters

; The number of bytes in the next character. A malformed one ends at the first
; byte that does not continue it.
(define (char-width port)
  (let ((most (let ((first (byte-ahead port 0)))
                (cond ((< first 192) 1)
                      ((< first 224) 2)
                      ((< first 240) 3)
                      (else 4)))))
    (let count ((width 1))
      (if (and (< width most)
               (has-bytes? port (+ width 1))
               (<= 128 (byte-ahead port width) 191))
          (count (+ width 1))
          width))))

(define (peek-char/0) (peek-char (current-input-port)))

(define (peek-char/1 port)
  (cond ((not (has-bytes? (as-readable port) 1)) eof)
        ((ascii? (byte-ahead port 0)) (make-char (byte-ahead port 0)))
        (else (%seldom (peek-wide-char port)))))

(define (peek-wide-char port)
  (string-ref (%decode_bytes (bytes-ahead port (char-width port))) 0))

(define (read-char/0) (read-char (current-input-port)))

(define (read-char/1 port)
  (let ((c (peek-char port)))
    (when (char? c)
      (advance! port (if (ascii? (char-code c)) 1 (%seldom (char-width port)))))
    c))

(define (read-string/1 count) (read-string count (current-input-port)))

(define (read-string/2 count port)
  (let gather ((left (as-natural count)) (cs '()))
    (cond ((and (> left 0) (char? (peek-char port)))
           (gather (- left 1) (cons (read-char port) cs)))
          ((and (> left 0) (null? cs)) eof)
          (else (list->string (reverse cs))))))

;; Lines

(define (read-line/0) (read-line (current-input-port)))

(define (read-line/1 port)
  (read-line port (if (plain-r7rs?) 'any 'linefeed)))

(define (read-line/2 port mode)
  (define (ends-line? byte)
    (or (%same byte 10) (and (%same byte 13) (not (%same mode 'linefeed)))))
  (as-readable port)
  (let scan ((length 0))
    (cond ((not (has-bytes? port (+ length 1)))
           (if (= length 0) eof (%decode_bytes (take-bytes! port length))))
          ((ends-line? (byte-ahead port length))
           (let ((line (%decode_bytes (take-bytes! port length))))
             (when (and (%same (read-u8 port) 13) (%same (peek-u8 port) 10))
               (advance! port 1))
             line))
          (else (scan (+ length 1))))))

;; All that is left

(define (port->string/0) (port->string (current-input-port)))

(define (port->string/1 port)
  (%decode_bytes
   (take-bytes! port (bytes-at-hand (as-readable port) 1000000000000))))

(define (port->list/0) (port->list read))

(define (port->list/1 reader) (port->list reader (current-input-port)))

(define (port->list/2 reader port)
  (let ((x (reader port)))
    (if (eof-object? x) '() (cons x (port->list reader port)))))

(define (port->lines/0) (port->lines (current-input-port)))

(define (port->lines/1 port)
  (port->list (lambda (port) (read-line port 'any)) port))
