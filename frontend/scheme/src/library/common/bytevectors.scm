; Bytevectors, which Racket calls byte strings.

(define-inline (bytes-of v)
  (if (bytevector? v) (bytevector-bytes v) (expected "a bytevector" v)))

(define-inline (byte? x) (within? x 256))

(define-inline (as-byte x)
  (if (byte? x) x (expected "a byte" x)))

(define-inline (bytevector-length v) (%text_length (bytes-of v)))

(define-inline (bytevector-u8-ref v i)
  (%byte_at (bytes-of v) (as-index i (bytevector-length v))))

(define-inline (bytevector-u8-set! v i byte)
  (%set_byte (bytes-of v) (as-index i (bytevector-length v)) (as-byte byte)))

(define (filled-bytevector/1 n) (filled-bytevector n 0))

(define (filled-bytevector/2 n byte)
  (make-bytevector
   (%repeat_char (min (as-natural n) 1000000000000) (as-byte byte))))

(define (list->bytevector bytes)
  (let ((v (filled-bytevector (length bytes))))
    (let fill ((i 0) (bytes bytes))
      (when (pair? bytes)
        (bytevector-u8-set! v i (%car bytes))
        (fill (+ i 1) (%cdr bytes))))
    v))

(define (literal-bytevector bytes) (list->bytevector bytes))

(define (bytevector . bytes) (list->bytevector bytes))

(define (bytevector->list v)
  (build-list (bytevector-length v) (lambda (i) (bytevector-u8-ref v i))))

(define (bytevector-copy v . limits)
  (make-bytevector (text-part (bytes-of v) limits)))

(define (bytevector-copy! target at source . limits)
  (let* ((end (end-of limits (bytevector-length source)))
         (start (start-of limits end)))
    (check-fit at (- end start) (bytevector-length target))
    (%copy_bytes (bytes-of source)
                 start
                 (bytes-of target)
                 (as-natural at)
                 (- end start))))

(define (bytevector-fill! v byte)
  (bytevector-copy! v 0 (filled-bytevector (bytevector-length v) byte)))

(define (bytevector-append . vs)
  (make-bytevector
   (copy-text (string-join (map (lambda (v) (bytes-of v)) vs) ""))))

(define (bytes=? a b)
  (%same (%compare_text (bytes-of a) (bytes-of b)) 0))

(define (bytevector<? a b)
  (%same (%compare_text (bytes-of a) (bytes-of b)) -1))

;; To and from strings

(define (utf8->string v . limits)
  (%decode_bytes (text-part (bytes-of v) limits)))

(define (string->utf8 s . limits)
  (make-bytevector (encode-text (text-part (as-string s) limits))))

(define (bytes->string/latin-1 v) (copy-text (bytes-of v)))

(define (string->bytes/latin-1 s)
  (list->bytevector (map char->integer (string->list s))))

(define (bytes->string/utf-8 v) (utf8->string v))

(define (string->bytes/utf-8 s) (string->utf8 s))
