; Strings and symbols.

;; Strings

(define (string-order a b)
  (%compare_text (as-string a) (as-string b)))

(define (string<?/2 a b)
  (%same (string-order a b) -1))

(define (string>?/2 a b)
  (%same (string-order a b) 1))

(define (string=? s . ss)
  (chain (lambda (a b) (string=? a b)) s ss))

(define (string<? s . ss)
  (chain (lambda (a b) (string<? a b)) s ss))

(define (string>? s . ss)
  (chain (lambda (a b) (string>? a b)) s ss))

(define (substring/2 s start)
  (substring s start (string-length s)))

(define (substring/3 s start end)
  (let* ((end (as-index end (%wrap_add (string-length s) 1)))
         (start (as-index start (%wrap_add end 1))))
    (%slice_text s start (%wrap_sub end start))))

(define (string-append . ss)
  (%begin_text)
  (let join ((ss ss))
    (when (pair? ss)
      (%write (as-string (%car ss)))
      (join (%cdr ss))))
  (%end_text))

(define (string-join/1 ss) (string-join ss " "))

(define (string-join/2 ss separator)
  (as-string separator)
  (%begin_text)
  (let join ((ss ss) (before ""))
    (when (more? ss)
      (%write before)
      (%write (as-string (%car ss)))
      (join (%cdr ss) separator)))
  (%end_text))

(define (string->list s)
  (let gather ((i (string-length s)) (items '()))
    (if (%lt 0 i)
        (gather (%sub i 1) (cons (make-char (%text_char s (%sub i 1))) items))
        items)))

; A text is made as wide as its highest code needs, so that is found first.
(define (list->string cs)
  (let measure ((rest cs) (size 0) (highest 0))
    (if (more? rest)
        (measure (%cdr rest)
                 (%wrap_add size 1)
                 (max (char->integer (%car rest)) highest))
        (fill-text! (%repeat_char size highest) cs))))

(define (fill-text! text cs)
  (let fill ((i 0) (cs cs))
    (when (pair? cs)
      (%set_text_char text i (%small (char-code (%car cs))))
      (fill (%wrap_add i 1) (%cdr cs))))
  text)

; Beyond ASCII, a change of case may change how wide a text must be.
(define (all-ascii? s)
  (let check ((i (string-length s)))
    (or (%same i 0)
        (and (ascii? (%text_char s (%wrap_sub i 1)))
             (check (%wrap_sub i 1))))))

(define (string-upcase s)
  (if (all-ascii? s)
      (let ((text (%repeat_char (%text_length s) 0)))
        (let fill ((i 0))
          (when (%small_lt i (%text_length s))
            (%set_text_char text i (upper-code (%text_char s i)))
            (fill (%wrap_add i 1))))
        text)
      (list->string (map (lambda (c) (char-upcase c)) (string->list s)))))

(define (string-downcase s)
  (if (all-ascii? s)
      (let ((text (%repeat_char (%text_length s) 0)))
        (let fill ((i 0))
          (when (%small_lt i (%text_length s))
            (%set_text_char text i (lower-code (%text_char s i)))
            (fill (%wrap_add i 1))))
        text)
      (list->string (map (lambda (c) (char-downcase c)) (string->list s)))))

; Whether `write` is sure to need no escape in s.
(define (plain-text? s)
  (let check ((i 0))
    (or (%same i (%text_length s))
        (let ((code (%text_char s i)))
          (and (not (%small_lt code (char-code #\space)))
               (not (%same code (char-code #\")))
               (not (%same code (char-code #\\)))
               (check (%wrap_add i 1)))))))

;; Symbols, of which there is one for each name

(define (symbol=?/2 a b)
  (symbol->string a)
  (symbol->string b)
  (eq? a b))

(define (symbol=? s . ss)
  (chain (lambda (a b) (symbol=? a b)) s ss))

(define (string->symbol name)
  (let ((table (symbol-table))
        (hash (text-hash (as-string name))))
    (let search ((symbols (bucket table hash)))
      (cond ((null? symbols) (add-symbol! table (make-symbol name)))
            ((same-text? (symbol-name (%car symbols)) name) (%car symbols))
            (else (search (%cdr symbols)))))))

; The list of the program's symbols becomes a hash table when that is first
; needed.
(define (symbol-table)
  (let ((known (unbox %symbols)))
    (when (or (null? known) (pair? known))
      (set-box! %symbols (make-buckets 8192))
      (for-each (lambda (symbol) (add-symbol! (unbox %symbols) symbol)) known))
    (unbox %symbols)))

(define (add-symbol! table symbol)
  (add-to-bucket! table (text-hash (symbol-name symbol)) symbol)
  symbol)
