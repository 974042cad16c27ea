; How the standards write doubles, symbols, strings and characters: so that
; they read back.

;; Doubles

(define (print-float x)
  (cond ((not (%float_eq x x)) (%write "+nan.0"))
        ((not (finite? x)) (%write (if (%float_lt x 0.0) "-inf.0" "+inf.0")))
        (else
         (when (sign-bit? x) (%write "-"))
         (print-digits (%float_text (%float_abs x)) 0 0 0))))

; From 10^14 on, Racket writes no more than three zeros to fill up.
(define (print-scaled digits count exponent)
  (let ((places (%sub (%sub count 1) exponent)))
    (cond ((if (from-racket?)
               (and (%lt -5 exponent) (or (%lt exponent 14) (%lt -4 places)))
               (and (%lt -4 exponent) (%lt exponent 21)))
           (print-places digits places)
           (when (%lt places 1) (%write ".0")))
          (else
           (print-places digits (%sub count 1))
           (when (and (not (from-racket?)) (%same count 1)) (%write ".0"))
           (%write (if (%lt 0 exponent) "e+" "e"))
           (%write exponent)))))

;; Symbols

(define (print-symbol name manner)
  (if (or (%same manner 'display) (plain-name? name))
      (%write name)
      (print-odd-name name)))

; Whether a symbol of this name can be written without bars.
(define (plain-name? name)
  (and (%lt 0 (%text_length name))
       (let check ((i 0))
         (if (%lt i (%text_length name))
             (let ((code (%text_char name i)))
               (and (or (between? code #\a #\z) (not (needs-bars? code)))
                    (check (%add i 1))))
             (or (%lt (char-code #\9) (%text_char name 0))
                 (not (misleading-name? name)))))))

(define (needs-bars? code)
  (or (%lt code 33)
      (text-position "()[]{}\",'`;|\\" code)
      (and (not (ascii? code)) (%same (%is_whitespace code) 1))))

; Whether it would be read as something other than a symbol.
(define (misleading-name? name)
  (or (same-text? name ".")
      (and (char-at? name 0 #\#) (not (char-at? name 1 #\%)))
      (numeral? name)
      (and (not (from-racket?)) (starts-like-infinity? name))))

; R7RS reserves what starts as +inf.0 and +nan.0 do, in either case.
(define (starts-like-infinity? name)
  (and (%same (after-sign name 0) 1)
       (text-position "inIN" (code-at name 1))
       (char-at? name 4 #\.)
       (char-at? name 5 #\0)))

(define (print-odd-name name)
  (let ((bar (%text_char "|" 0)))
    (cond ((not (from-racket?)) (print-delimited name bar))
          ((text-position name bar)
           (let next ((i 0))
             (when (%lt i (%text_length name))
               (when (needs-bars? (%text_char name i)) (%write "\\"))
               (%write_char (%text_char name i))
               (next (%add i 1)))))
          (else
           (%write "|")
           (%write name)
           (%write "|")))))

;; Strings and characters

(define (print-quoted s manner)
  (print-delimited s (char-code #\")))

(define (print-delimited text mark)
  (%write_char mark)
  (let next ((i 0))
    (when (%lt i (%text_length text))
      (let ((code (%text_char text i)))
        (cond ((or (%same code mark) (%same code (char-code #\\)))
               (%write "\\")
               (%write_char code))
              ((control-code? code) (print-escape code))
              (else (%write_char code))))
      (next (%add i 1))))
  (%write_char mark))

(define-inline (control-code? code)
  (or (%lt code 32) (and (%lt 126 code) (%lt code 160))))

(define (short-escape code)
  (assoc-word code
              (if (from-racket?)
                  '((7 . "\\a") (8 . "\\b") (9 . "\\t") (10 . "\\n")
                    (11 . "\\v") (12 . "\\f") (13 . "\\r") (27 . "\\e"))
                  '((7 . "\\a") (8 . "\\b") (9 . "\\t") (10 . "\\n")
                    (13 . "\\r")))))

(define (print-escape code)
  (cond ((short-escape code) (%write (%cdr (short-escape code))))
        (else
         (%write "\\")
         (print-code code)
         (unless (from-racket?) (%write ";")))))

(define (print-code code)
  (%write (if (from-racket?) "u" "x"))
  (let digits ((code code) (least (if (from-racket?) 4 1)))
    (when (or (%lt 0 code) (%lt 0 least))
      (digits (%quot code 16) (%sub least 1))
      (%write_char (%text_char "0123456789ABCDEF" (%rem code 16))))))

(define (print-character c)
  (let* ((code (char-code c))
         (named (assoc-word code (character-names (from-racket?)))))
    (%write "#\\")
    (cond (named (%write (%cdr named)))
          ((or (control-code? code) (%same (%is_whitespace code) 1))
           (print-code code))
          (else (%write_char code)))))
