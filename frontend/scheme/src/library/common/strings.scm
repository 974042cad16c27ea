; Further procedures on strings, symbols and keywords.

;; Parts
;;
;; `limits` are the optional start and end that many procedures take last.

(define (end-of limits length)
  (cond ((or (null? limits) (null? (%cdr limits))) length)
        ((null? (cddr limits)) (as-index (cadr limits) (+ length 1)))
        (else (refuse "wrong number of arguments"))))

(define (start-of limits end)
  (if (null? limits) 0 (as-index (%car limits) (+ end 1))))

(define (text-part text limits)
  (let* ((end (end-of limits (%text_length text)))
         (start (start-of limits end)))
    (%slice_text text start (- end start))))

(define-inline (copy-text text)
  (%slice_text text 0 (%text_length text)))

(define (string-copy s . limits)
  (changeable (text-part (as-string s) limits)))

(define (string->list/2 s start) (string->list (substring s start)))

(define (string->list/3 s start end) (string->list (substring s start end)))

; Where a code first is in a text, or #f.
(define (text-position text code)
  (let search ((i 0))
    (and (%small_lt i (%text_length text))
         (if (%same (%text_char text i) code) i (search (%wrap_add i 1))))))

;; Making

; A new text, with room for any character if the program needs that.
(define-inline (changeable text)
  (if %widens
      (fill-text! (%repeat_char (%text_length text) 256) (string->list text))
      text))

(define (string . cs) (changeable (list->string cs)))

(define (make-string/1 n) (make-string n (if %racket #\nul #\space)))

(define (make-string/2 n c)
  (changeable
   (%repeat_char (min (as-natural n) 1000000000000) (char->integer c))))

(define (build-string n f) (list->string (build-list n f)))

(define (string-append* s . ss)
  (string-join (apply list* (cons s ss)) ""))

(define (string-reverse s) (list->string (reverse (string->list s))))

;; Changing

; A text has one byte for each character unless it was made with a wider one.
(define (check-room s code)
  (unless (or (< code 256)
              %widens
              (ormap (lambda (c) (> (char-code c) 255)) (string->list s)))
    (refuse (string-append "putting a character beyond Latin-1 into a string "
                           "that has none is not supported"))))

(define-inline (string-set! s i c)
  (let ((index (as-index i (string-length s)))
        (code (char->integer c)))
    (when (%small_lt 255 code) (%seldom (check-room s code)))
    (%set_text_char s index code)))

(define (string-fill! s c . limits)
  (let ((end (end-of limits (string-length s))))
    (let fill ((i (start-of limits end)))
      (when (< i end)
        (string-set! s i c)
        (fill (+ i 1))))))

; The part is copied first, since the two strings may be one.
(define (string-copy! target at source . limits)
  (let ((part (text-part (as-string source) limits)))
    (check-fit at (%text_length part) (string-length target))
    (let copy ((i 0))
      (when (< i (%text_length part))
        (string-set! target (+ at i) (string-ref part i))
        (copy (+ i 1))))))

(define (check-fit at count length)
  (as-index (+ (as-index at (+ length 1)) count) (+ length 1)))

;; Case

; Spells out the letters that become several when their case changes: the sharp
; s and j with a caron, or else the capital I with a dot.
(define (spelt-out s upward?)
  (define (spell c)
    (let ((found (assoc-word (char-code c)
                             (if upward?
                                 '((223 115 115) (496 106 780))
                                 '((304 73 775))))))
      (if found (map integer->char (%cdr found)) (list c))))
  (if (and (follows-standard?) (not (all-ascii? s)))
      (list->string (append-map spell (string->list s)))
      s))

(define-inline (full-upcase s) (string-upcase (spelt-out s #t)))

(define-inline (full-downcase s) (string-downcase (spelt-out s #f)))

(define (string-foldcase s)
  (string-downcase (full-upcase (spelt-out s #f))))

;; Comparing

(define (string<=?/2 a b) (not (string>? a b)))

(define (string>=?/2 a b) (not (string<? a b)))

(define (string<=? s . ss)
  (chain (lambda (a b) (string<=? a b)) s ss))

(define (string>=? s . ss)
  (chain (lambda (a b) (string>=? a b)) s ss))

(define (chain-strings-folded related? s ss)
  (chain (lambda (a b) (related? (string-foldcase a) (string-foldcase b)))
         s
         ss))

(define (string-ci=? s . ss) (chain-strings-folded string=? s ss))

(define (string-ci<? s . ss) (chain-strings-folded string<? s ss))

(define (string-ci>? s . ss) (chain-strings-folded string>? s ss))

(define (string-ci<=? s . ss) (chain-strings-folded string<=? s ss))

(define (string-ci>=? s . ss) (chain-strings-folded string>=? s ss))

;; Walking

(define (string-map f s . ss)
  (list->string (map (on-row f) (short-rows (map string->list (cons s ss))))))

(define (string-for-each/2 f s) (for-each f (string->list s)))

(define (string-for-each f s . ss)
  (for-each (on-row f) (short-rows (map string->list (cons s ss)))))

(define (string-titlecase s)
  (let walk ((cs (string->list s)) (in-word? #f) (done '()))
    (if (null? cs)
        (list->string (reverse done))
        (let ((c (%car cs)))
          (walk (%cdr cs)
                (or (char-alphabetic? c) (and in-word? (is-char? c #\')))
                (cons (if in-word? (char-downcase c) (char-upcase c)) done))))))

;; Symbols
;;
;; A name is copied on the way in and out, as the string may be changed.

(define (name-of-symbol s) (copy-text (symbol->string s)))

(define (symbol-named name) (string->symbol (copy-text (as-string name))))

(define (string->uninterned-symbol name)
  (make-symbol (copy-text (as-string name))))

(define symbols-generated 0)

(define (gensym/0) (gensym "g"))

(define (gensym/1 base)
  (set! symbols-generated (+ symbols-generated 1))
  (make-symbol (string-append (if (string? base) base (symbol->string base))
                              (number->string symbols-generated))))

(define (symbol<? s . ss)
  (chain (lambda (a b) (string<? (symbol->string a) (symbol->string b))) s ss))

(define (symbol-append . ss)
  (string->symbol (string-join (map symbol->string ss) "")))

;; Keywords

(define (keyword->string k)
  (if (keyword? k) (copy-text (keyword-name k)) (expected "a keyword" k)))

(define known-keywords '())

(define (string->keyword name)
  (let ((known (assoc-string (as-string name) known-keywords)))
    (if known
        (%cdr known)
        (let ((new (make-keyword (copy-text name))))
          (set! known-keywords
                (cons (cons (keyword-name new) new) known-keywords))
          new))))

(define (keyword<? k . ks)
  (chain (lambda (a b) (string<? (keyword->string a) (keyword->string b)))
         k
         ks))
