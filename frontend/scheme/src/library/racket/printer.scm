; Racket writes a bytevector as a string of bytes.

(define (print-bytes bytes manner)
  (%only-with make-bytevector)
  (cond ((%same manner 'display) (%write (%decode_bytes (copy-text bytes))))
        (else
         (%write "#\"")
         (let next ((i 0))
           (when (%lt i (%text_length bytes))
             (print-byte (%byte_at bytes i)
                         (and (%lt (%add i 1) (%text_length bytes))
                              (between? (%byte_at bytes (%add i 1)) #\0 #\7)))
             (next (%add i 1))))
         (%write "\""))))

; An octal escape takes all its three digits if another digit follows.
(define (print-byte byte before-digit?)
  (cond ((short-escape byte) (%write (%cdr (short-escape byte))))
        ((or (%lt byte 32) (%lt 126 byte))
         (%write "\\")
         (when (or before-digit? (%lt 63 byte)) (%write (%quot byte 64)))
         (when (or before-digit? (%lt 7 byte)) (%write (%rem (%quot byte 8) 8)))
         (%write (%rem byte 8)))
        (else
         (when (text-position "\"\\" byte) (%write "\\"))
         (%write_char byte))))
