; What every language's support code may use.

(define-inline (not x)
  (if x #f #t))

(define-inline (null? x) (%same x '()))

(define-inline (pair? x) (%is_pair x))

(define-inline (cons a b) (%cons a b))

(define-inline (list . items) items)

(define-inline (newline) (%write "\n"))

;; Integers

; Whether x is an integer that fits in a word.
(define-inline (small? x) (%fits x 62))

; A lower bound on the bits of base^power.
(define (least-bits base power)
  (let ((size (if (%lt base 0) (%sub 0 base) base)))
    (%mul (%sub (%bit_length size) 1) power)))

; base^power, for a power that is not negative.
(define (exact-power base power)
  (let ((words (if (and (small? base) (%fits power 16))
                   0
                   (%quot (least-bits base power) 64))))
    (let square ((base base)
                 (power power)
                 (result (if (%lt 100000000 words)
                             (%seldom (one-with-room words))
                             1)))
      (let ((result (if (%same (%rem power 2) 0)
                        result
                        (%mul result base))))
        (if (%lt power 2)
            result
            (square (%mul base base) (%quot power 2) result))))))

; Gives 1, but first asks for one block as large as a result of gigabytes, so as
; to meet the memory limit at once.
(define (one-with-room words)
  (let ((size (if (%lt words 10000000000) words 10000000000)))
    (%field (%repeat size 1) (%sub size 1))))

;; Texts

(define-inline (same-text? a b) (%same_text a b))

(define (text-hash text)
  (let mix ((at 0) (hash 0))
    (if (%small_lt at (%text_length text))
        (mix (%wrap_add at 1)
             (%wrap_add (%wrap_mul hash 31) (%text_char text at)))
        hash)))

; The bytes of a text in UTF-8, as a new text.
(define (utf-8-bytes text)
  ; Writes the last six bits of a code in each of so many bytes, after a first
  ; one that holds the rest and a mark.
  (define (encode code followers mark)
    (cond ((%same followers 0) (%write_char (%add mark code)))
          (else
           (encode (%quot code 64) (%sub followers 1) mark)
           (%write_char (%add 128 (%rem code 64))))))
  (%begin_text)
  (let next ((at 0))
    (when (%lt at (%text_length text))
      (let ((code (%current_char text at)))
        (cond ((%lt code 128) (%write_char code))
              ((%lt code 2048) (encode code 1 192))
              ((%lt code 65536) (encode code 2 224))
              (else (encode code 3 240))))
      (next (%add at 1))))
  (%end_text))

;; Random numbers, which come from scrambling a counter

; It is #f until it is first needed or seeded.
(define random-counter #f)

; 62 of them.
(define (random-bits)
  (set! random-counter (%wrap_add (or random-counter (%entropy)) 1))
  (%scramble random-counter))

; From 0.0 up to 1.0, which is left out.
(define (random-unit)
  (%float_div (%small_to_float (%wrap_shift_right (random-bits) 9))
              9007199254740992.0))

; From 0 up to a positive limit, which is left out. With 32 bits to spare, no
; remainder is noticeably likelier than another.
(define (random-natural limit)
  (if (%fits limit 32)
      (%wrap_rem (random-bits) limit)
      (let draw ((n 0) (wanted (%add (%bit_length limit) 32)))
        (if (%lt 0 wanted)
            (draw (%add (%mul n 4611686018427387904) (random-bits))
                  (%sub wanted 62))
            (%rem n limit)))))

;; Hash tables

; A table is a block of buckets. Their number is a power of two, and each is a
; list.
(define-inline (make-buckets count) (%repeat count '()))

(define-inline (bucket-count buckets) (%length buckets))

(define-inline (bucket buckets hash)
  (%field buckets (bucket-index buckets hash)))

(define-inline (set-bucket! buckets hash items)
  (%set_field buckets (bucket-index buckets hash) items))

(define-inline (add-to-bucket! buckets hash item)
  (set-bucket! buckets hash (cons item (bucket buckets hash))))

(define-inline (bucket-index buckets hash)
  (%bit_and hash (%wrap_sub (%length buckets) 1)))
