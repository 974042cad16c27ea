; Booleans, vectors, characters, strings and symbols.

; Below the top rung, `and` and `or` are procedures like any other. They are
; defined under these names because the library itself is in the top rung.
(define (as-boolean x)
  (if (boolean? x) x (expected "a boolean" x)))

(define (strict-and . xs)
  (foldl (lambda (x all) (and (as-boolean x) all)) #t xs))

(define (strict-or . xs)
  (foldl (lambda (x any) (or (as-boolean x) any)) #f xs))

(define (as-index i end)
  (let ((index (as-integer i)))
    (if (within? index end)
        index
        (%fail (out-of-range i)))))

;; Vectors

(define (as-mutable v)
  (if (array? (as-vector v))
      v
      (expected "a mutable vector" v)))

(define (any-vector-ref v i)
  (array-item v (as-index i (vector-length v))))

(define (any-vector-set! v i x)
  (set-array-item! (as-mutable v) (as-index i (array-item-count v)) x))

(define (make-vector/1 n) (make-vector n 0))

(define (make-vector/2 n x)
  (allocate-array (min (as-natural n) 1000000000000) x))

(define (vector-fill! v x)
  (as-mutable v)
  (let fill ((i 0))
    (when (%lt i (array-item-count v))
      (set-array-item! v i x)
      (fill (%add i 1)))))

(define (vector->list v)
  (let gather ((i (vector-length v)) (items '()))
    (if (%lt 0 i)
        (gather (%sub i 1) (cons (array-item v (%sub i 1)) items))
        items)))

(define (list->vector xs)
  (let ((v (allocate-array (length xs) 0)))
    (let fill ((i 0) (xs xs))
      (if (pair? xs)
          (begin
            (set-array-item! v i (%car xs))
            (fill (%small (%add i 1)) (%cdr xs)))
          v))))

;; Characters

(define (integer->char n)
  (let ((code (as-natural n)))
    ; The codes from 55296 to 57343 are the surrogates, which are no characters.
    (if (or (< code 55296) (< 57343 code 1114112))
        (make-char code)
        (expected "the code of a character" n))))

(define (char=?/2 a b)
  (= (char->integer a) (char->integer b)))

(define (char<?/2 a b)
  (< (char->integer a) (char->integer b)))

(define (char>?/2 a b)
  (> (char->integer a) (char->integer b)))

(define (char=? c . cs)
  (chain (lambda (a b) (char=? a b)) c cs))

(define (char<? c . cs)
  (chain (lambda (a b) (char<? a b)) c cs))

(define (char>? c . cs)
  (chain (lambda (a b) (char>? a b)) c cs))

(define (char-alphabetic? c)
  (%same (%is_alphabetic (char->integer c)) 1))

(define (char-numeric? c)
  (%same (%is_numeric (char->integer c)) 1))

(define (char-whitespace? c)
  (%same (%is_whitespace (char->integer c)) 1))

(define (char-upcase c)
  (make-char (%to_upper (char->integer c))))

(define (char-downcase c)
  (make-char (%to_lower (char->integer c))))

;; Strings, which are made by writing them

(define (string-order a b)
  (%compare_text (as-string a) (as-string b)))

(define (string=?/2 a b)
  (%same (string-order a b) 0))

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

(define (string-ref s i)
  (make-char (%text_char s (as-index i (string-length s)))))

(define (substring/2 s start)
  (substring s start (string-length s)))

(define (substring/3 s start end)
  (let* ((end (as-index end (+ (string-length s) 1)))
         (start (as-index start (+ end 1))))
    (%begin_text)
    (write-part s start end)
    (%end_text)))

(define (write-part s start end)
  (when (%lt start end)
    (%write_char (%text_char s start))
    (write-part s (%add start 1) end)))

(define (string-append . ss) (string-join ss ""))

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

(define (list->string cs)
  (%begin_text)
  (let walk ((cs cs))
    (when (more? cs)
      (%write_char (char->integer (%car cs)))
      (walk (%cdr cs))))
  (%end_text))

(define (string-upcase s)
  (list->string (map (lambda (c) (char-upcase c)) (string->list s))))

(define (string-downcase s)
  (list->string (map (lambda (c) (char-downcase c)) (string->list s))))

;; Symbols, of which there is one for each name

(define (symbol=? s . ss)
  (chain (lambda (a b)
           (symbol->string a)
           (symbol->string b)
           (eq? a b))
         s
         ss))

(define (string->symbol name)
  (let ((table (symbol-table))
        (hash (text-hash (as-string name))))
    (or (findf (lambda (symbol) (same-text? (symbol-name symbol) name))
               (bucket table hash))
        (add-symbol! table (make-symbol name)))))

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
