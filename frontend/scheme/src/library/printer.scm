; Printing. The manner is 'result, 'display or 'write.
;
; The JIT compiles each of these when it is first called, so the common cases
; come first and the others have functions of their own.

(define (show x)
  (print x 'result)
  (newline))

(define (print x manner)
  (cond ((%is_integer x) (%write x))
        ((pair? x)
         (%write "(")
         (print-items x manner))
        (else (print-atom x manner))))

(define (print-items xs manner)
  (print (%car xs) manner)
  (let ((rest (%cdr xs)))
    (cond ((pair? rest)
           (%write " ")
           (print-items rest manner))
          ((null? rest) (%write ")"))
          (else
           (%write " . ")
           (print rest manner)
           (%write ")")))))

(define (print-atom x manner)
  (cond ((symbol? x) (%write (symbol-name x)))
        ((boolean? x) (%write (if x "#t" "#f")))
        ((string? x)
         (if (%same manner 'display)
             (%write x)
             (print-quoted x manner)))
        (else (print-other x manner))))

(define (print-other x manner)
  (cond ((%is_float x) (print-float x))
        ((null? x) (%write (if (%same manner 'result) "'()" "()")))
        ((void? x) (%write (if (%same manner 'result) "#void" "#<void>")))
        ((char? x)
         (if (%same manner 'display)
             (%write_char (char-code x))
             (print-character x)))
        ; Not a tail call, so that a box that holds itself meets the memory
        ; limit.
        ((box? x)
         (%write "#&")
         (print (box-content x) manner)
         %void)
        ((vector? x)
         (%write "#(")
         (if (%lt 0 (array-item-count x))
             (print-items (vector->list x) manner)
             (%write ")")))
        (else (print-procedure x manner))))

(define (print-quoted s manner)
  (%write "\"")
  (if (and (%same manner 'write) (not (plain-text? s)))
      (print-escaped (string->list s))
      (%write s))
  (%write "\""))

(define (print-escaped cs)
  (when (pair? cs)
    (let ((escape (assoc-char (%car cs)
                              '((#\" . "\\\"")
                                (#\\ . "\\\\")
                                (#\newline . "\\n")
                                (#\tab . "\\t")
                                (#\return . "\\r")))))
      (if escape
          (%write (%cdr escape))
          (%write_char (char-code (%car cs)))))
    (print-escaped (%cdr cs))))

(define (print-character c)
  (%write "#\\")
  (let ((named (assoc-char c '((#\space . "space")
                               (#\newline . "newline")
                               (#\tab . "tab")
                               (#\return . "return")
                               (#\nul . "nul")))))
    (if named
        (%write (%cdr named))
        (%write_char (char-code c)))))

(define (procedure-name f)
  (cond ((takes-list? f) (variadic-name f))
        ((and (%lt 0 (%length f)) (label? (%captured f 0)))
         (label-name (%captured f 0)))
        (else #f)))

(define (print-procedure f manner)
  (let ((name (procedure-name f)))
    (cond ((and (library-procedure? f) (%same manner 'result)) (%write name))
          (name
           (%write "#<procedure:")
           (%write name)
           (%write ">"))
          (else (%write "#<procedure>")))))

;; Doubles, as JavaScript prints them

(define (print-float x)
  (cond ((%float_eq x 0.0) (%write "0"))
        ((%float_lt x 0.0)
         (%write "-")
         (print-float (%float_sub 0.0 x)))
        ((%float_eq (%float_sub x x) 0.0) (print-digits (%float_text x) 0 0 0))
        (else (%write (if (%float_eq x x) "Infinity" "NaN")))))

; Reads the digits of a text like 1.25e-3 into one integer, and counts them.
(define (print-digits text i digits count)
  (let ((code (%text_char text i))
        (next (%add i 1)))
    (cond ((%same code (char-code #\.)) (print-digits text next digits count))
          ((not (%same code (char-code #\e)))
           (print-digits text
                         next
                         (%add (%mul digits 10) (decimal code))
                         (%add count 1)))
          ((%same (%text_char text next) (char-code #\-))
           (print-scaled digits
                         count
                         (%sub 0 (read-exponent text (%add next 1) 0))))
          (else (print-scaled digits count (read-exponent text next 0))))))

(define-inline (decimal code)
  (%sub code (char-code #\0)))

(define (read-exponent text i n)
  (if (%lt i (%text_length text))
      (read-exponent text
                     (%add i 1)
                     (%add (%mul n 10) (decimal (%text_char text i))))
      n))

(define (print-scaled digits count exponent)
  (if (and (%lt -7 exponent) (%lt exponent 21))
      (print-places digits (%sub (%sub count 1) exponent))
      (begin
        (print-places digits (%sub count 1))
        (%write (if (%lt exponent 0) "e" "e+"))
        (%write exponent))))

; Prints digits / 10^places.
(define (print-places digits places)
  (cond ((%lt places 0) (print-places (%mul digits 10) (%add places 1)))
        ((%same places 0) (%write digits))
        (else
         (print-places (%quot digits 10) (%sub places 1))
         (when (%same places 1) (%write "."))
         (%write (%rem digits 10)))))

;; To strings

(define (number->string/1 n)
  (as-number n)
  (%begin_text)
  (display n)
  (%end_text))

(define (number->string/2 n radix)
  (define (digits n radix)
    (when (>= n radix)
      (digits (quotient n radix) radix))
    (%write_char (%text_char "0123456789abcdef" (remainder n radix))))
  (if (= (as-radix radix) 10)
      (number->string n)
      (let ((n (as-integer n)))
        (%begin_text)
        (when (< n 0) (%write "-"))
        (digits (abs n) (as-radix radix))
        (%end_text))))
