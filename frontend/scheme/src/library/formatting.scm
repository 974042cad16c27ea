; Filling in the patterns of `format`, `printf` and `error`.

(define (format pattern . values)
  (%begin_text)
  (print-formatted pattern values)
  (%end_text))

(define (printf pattern . values)
  (%begin_text)
  (print-formatted pattern values)
  (%write (%end_text)))

(define (print-formatted pattern values)
  (let ((end (string-length pattern)))
    (let next ((i 0) (values values))
      (cond ((not (%small_lt i end))
             (unless (null? values)
               (refuse "expected fewer values for this pattern")))
            ((%same (%text_char pattern i) (char-code #\~))
             (next (%wrap_add i 2)
                   (print-directive pattern (%wrap_add i 1) values)))
            (else
             (%write_char (%text_char pattern i))
             (next (%wrap_add i 1) values))))))

; Gives the values that are left.
(define (print-directive pattern i values)
  (let* ((code (if (%small_lt i (%text_length pattern))
                   (lower-code (%text_char pattern i))
                   0))
         (is? (lambda (c) (%same code (char-code c)))))
    (cond ((is? #\~)
           (%write "~")
           values)
          ((or (is? #\n) (is? #\%))
           (newline)
           values)
          ((not (or (is? #\a) (is? #\s)))
           (expected "a pattern with only ~a, ~s, ~n, ~% and ~~" pattern))
          ((null? values) (refuse "expected more values for this pattern"))
          (else
           (print (%car values) (if (is? #\a) 'display 'write))
           (%cdr values)))))
