; Atoms and strings that are made at run time. The functions for the library take
; either, and give strings.

(define-inline (new-string text) (make-string-term text #f #f))

;; Atoms

; Lists of atoms by the hash of their texts. An atom stays for the rest of the
; run, and counts towards its memory.
(define atoms (new-map))
(define next-key 1)

(define (enter-atoms known)
  (when (pair? known)
    (enter-atom (%car known))
    (enter-atoms (%cdr known))))

(define (enter-atom atom)
  (map-add! atoms (text-key (constant-text atom)) atom)
  (set! next-key (%wrap_add next-key 2))
  atom)

(define-inline (text-key text) (%wrap_mul (text-hash text) 2))

(define (atom-named text)
  (let next ((known (map-items atoms (text-key text))))
    (cond ((null? known) (enter-atom (make-atom text next-key #f 0 0 0)))
          ((same-text? (constant-text (%car known)) text) (%car known))
          (else (next (%cdr known))))))

(define-inline (interned t)
  (if (atom? t) t (atom-named (constant-text t))))

; The atoms of one character of Latin-1 that have been asked for.
(define characters #f)

(define-inline (character-atom code)
  (or (and characters (%below code 256) (%field characters code))
      (%seldom (new-character-atom code))))

(define (new-character-atom code)
  (let ((atom (atom-named (%repeat_char 1 code))))
    (unless characters (set! characters (%repeat 256 #f)))
    (when (%below code 256) (%set_field characters code atom))
    atom))

(define (character-atoms t)
  (let next ((at (size-of t)) (later '()))
    (if (%same at 0)
        later
        (let ((at (%wrap_sub at 1)))
          (next at (cons (character-atom (code-at t at)) later))))))

;; Conversions

; What has the text of an atomic term.
(define (text-of t)
  (cond ((or (atom? t) (string-term? t)) t)
        ((%is_integer t) (new-string (numbered "" t)))
        ((or (cell? t) (structure? t)) #f)
        (else (text-of-term t 0 (plain-style)))))

(define (text-of-term t priority style)
  (begin-capture)
  (write-term t priority style)
  (new-string (end-capture)))

(define-inline (message-of ball) (new-string (message ball)))

; Binds a variable to a bare text, which only the writer can take.
(define (give-name t name)
  (when (cell? t)
    (bind t (constant-text name))
    (when %with-attributes (set! woken '()))))

(define-inline (as-string t) (new-string (constant-text t)))

(define (codes-of t)
  (let ((text (constant-text t)))
    (let next ((at (%text_length text)) (later '()))
      (if (%same at 0)
          later
          (let ((at (%wrap_sub at 1)))
            (next at (cons (%text_char text at) later)))))))

; These two take the most usual numbers without a text in between. They give #f
; for any but a small natural number.
(define (decimal-codes n)
  (and (small? n)
       (%small_lt -1 n)
       (let next ((n n) (later '()))
         (let ((codes (cons (%wrap_add #\0 (%wrap_rem n 10)) later)))
           (if (%small_lt n 10) codes (next (%wrap_quot n 10) codes))))))

(define (decimal-value codes)
  (let next ((rest codes) (value 0))
    (if (%is_pair rest)
        (let ((code (deref (%car rest))))
          (and (small? code)
               (%below (%wrap_sub code #\0) 10)
               (%fits value 56)
               (next (deref (%cdr rest))
                     (%wrap_add (%wrap_mul value 10) (%wrap_sub code #\0)))))
        (and (null? rest) (%is_pair codes) value))))

; Takes codes, and atoms of one character.
(define (text-of-list items)
  (%begin_text)
  (let next ((items items))
    (let ((code (and (%is_pair items) (code-of (deref (%car items))))))
      (cond (code
             (%write_char code)
             (next (deref (%cdr items))))
            (else
             (let ((text (%end_text)))
               (and (null? items) (new-string text))))))))

(define (code-of t)
  (cond ((small? t)
         (and (%below t 1114112) (not (%below (%wrap_sub t 55296) 2048)) t))
        ((atom? t)
         (and (%same (size-of t) 1) (code-at t 0)))
        (else #f)))

;; Parts and wholes

(define-inline (size-of t) (%text_length (constant-text t)))

(define-inline (code-at t at) (%text_char (constant-text t) at))

(define-inline (slice-of t start size)
  (new-string (%slice_text (constant-text t) start size)))

(define-inline (same-spelling? a b)
  (same-text? (constant-text a) (constant-text b)))

(define-inline (both-texts a b)
  (new-string (%join_texts (constant-text a) (constant-text b))))

(define (concatenation items)
  (%begin_text)
  (let next ((items items))
    (when (%is_pair items)
      (%write (constant-text (deref (%car items))))
      (next (deref (%cdr items)))))
  (new-string (%end_text)))

(define-inline (repetition code count)
  (new-string (%repeat_char (if (%fits count 40) count 1000000000000) code)))

; Whether `sought` lies in t from `start` on.
(define-inline (lies-at? t sought start)
  (and (%below start (%wrap_add (%wrap_sub (size-of t) (size-of sought)) 1))
       (not (%small_lt (size-of t) (size-of sought)))
       (let next ((at 0))
         (or (%same at (size-of sought))
             (and (%same (code-at t (%wrap_add start at)) (code-at sought at))
                  (next (%wrap_add at 1)))))))

; The first such place from `start` on.
(define (position-in t sought start)
  (let ((last (%wrap_sub (size-of t) (size-of sought))))
    (let next ((start start))
      (cond ((%small_lt last start) #f)
            ((lies-at? t sought start) start)
            (else (next (%wrap_add start 1)))))))

(define-inline (has-code? t code) (among? code (constant-text t)))

;; Characters

(define-inline (letter? code) (%same (%is_alphabetic code) 1))

(define-inline (space? code) (%same (%is_whitespace code) 1))

(define-inline (upper-case code) (%to_upper code))

(define-inline (lower-case code) (%to_lower code))

(define-inline (capital? code) (not (%same (%to_lower code) code)))

(define (word-code? code)
  (or (letter? code) (%same (%is_numeric code) 1) (%same code #\_)))

(define-inline (solo? code) (among? code "!;¬∧∨⊃⊥⊤⇒⇔↔∀∃⊢⊕"))

;; Quoting, as `lex.rs` does it for the constants of the program's text

(define (quoted-text t)
  (%only-with atom-named new-string)
  (cond ((string-term? t) (in-quotes (constant-text t) #\"))
        ((needs-no-quotes? (constant-text t)) (constant-text t))
        (else (in-quotes (constant-text t) #\'))))

(define (needs-no-quotes? text)
  (let ((first (first-code text))
        (size (%text_length text)))
    (cond ((%same size 0) #f)
          ((letter? first)
           (and (not (capital? first))
                (all-codes? text (lambda (code) (word-code? code)))))
          ((symbolic? first)
           (and (all-codes? text (lambda (code) (symbolic? code)))
                (not (same-text? text "."))
                (not (and (%lt 1 size)
                          (same-text? (%slice_text text 0 2) "/*")))))
          (else (or (and (%same size 1) (solo? first))
                    (same-text? text "{}"))))))

(define (all-codes? text holds?)
  (let next ((at 0))
    (or (%same at (%text_length text))
        (and (%apply holds? (%text_char text at)) (next (%add at 1))))))

(define (in-quotes text mark)
  (%begin_text)
  (%write_char mark)
  (let next ((at 0))
    (when (%lt at (%text_length text))
      (write-escaped (%text_char text at) mark)
      (next (%add at 1))))
  (%write_char mark)
  (%end_text))

(define (write-escaped code mark)
  (cond ((or (%same code mark) (%same code #\\))
         (%write "\\")
         (%write_char code))
        ((%below (%sub code 7) 7)
         (%write "\\")
         (%write_char (%text_char "abtnvfr" (%sub code 7))))
        ((or (%lt code 32) (%same code 127))
         (%write "\\x")
         (when (%lt 15 code) (%write (%quot code 16)))
         (%write_char (%text_char "0123456789ABCDEF" (%rem code 16)))
         (%write "\\"))
        (else (%write_char code))))
