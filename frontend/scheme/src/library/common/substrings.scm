; Finding, cutting out and replacing the parts of strings, as in racket/string.

(define (non-empty-string? x)
  (and (string? x) (< 0 (%text_length x))))

(define (occurs-at? s part at)
  (and (<= 0 at (- (string-length s) (string-length part)))
       (let compare ((i 0))
         (or (%same i (%text_length part))
             (and (%same (%text_char s (%wrap_add at i)) (%text_char part i))
                  (compare (%wrap_add i 1)))))))

; Where `part` first occurs in s from `start` on, or #f.
(define (string-search-forward part s start)
  (let search ((at (as-natural start)))
    (and (<= at (string-length s))
         (if (occurs-at? s part at) at (search (+ at 1))))))

(define (string-prefix? s part) (occurs-at? s part 0))

(define (string-suffix? s part)
  (occurs-at? s part (- (string-length s) (string-length part))))

(define (string-contains? s part)
  (and (string-search-forward part s 0) #t))

;; Trimming

; The length of the separator that starts at a position, or with `before?` ends
; there, or else #f. The separator #f stands for white space.
(define (separator-at s separator at before?)
  (let* ((size (if separator (string-length separator) 1))
         (start (if before? (- at size) at)))
    (and (< 0 size)
         (if separator
             (occurs-at? s separator start)
             (and (< -1 start (%text_length s))
                  (char-whitespace? (string-ref s start))))
         size)))

(define (trim s separator left? right? repeats?)
  (define (skip at before?)
    (let ((size (separator-at s separator at before?)))
      (if size
          (let ((next (if before? (- at size) (+ at size))))
            (if repeats? (skip next before?) next))
          at)))
  (if (regexp? separator)
      (trim-matches s separator left? right?)
      (let* ((length (string-length s))
             (start (if left? (skip 0 #f) 0))
             (end (if right? (skip length #t) length)))
        (substring s start (max start end)))))

(define (trim-matches s pattern left? right?)
  (%only-with regexp pregexp)
  (let* ((length (string-length s))
         (matches (regexp-match-positions* pattern s))
         (start (if (and left? (pair? matches) (= (caar matches) 0))
                    (cdar matches)
                    0))
         (end (if (and right? (pair? matches) (= (cdr (last matches)) length))
                  (car (last matches))
                  length)))
    (substring s start (max start end))))

(define (string-trim/1 s) (trim s #f #t #t #t))

(define (string-trim/2 s separator) (trim s separator #t #t #f))

(define (string-trim-with-keywords keywords s . separator)
  (trim s
        (and (pair? separator) (%car separator))
        (keyword-value keywords 'left? #t)
        (keyword-value keywords 'right? #t)
        (keyword-value keywords 'repeat? (null? separator))))

;; Splitting and joining

(define (split s separator trims? repeats?)
  (let ((s (if trims? (trim s separator #t #t repeats?) s)))
    (cond ((is-string? separator "") (split-everywhere s))
          ((= (string-length s) 0) '())
          ((regexp? separator) (split-at-matches s separator))
          (else (split-text s separator repeats?)))))

(define (split-at-matches s pattern)
  (%only-with regexp pregexp)
  (regexp-split pattern s))

(define (replace-pattern s pattern new all?)
  (%only-with regexp pregexp)
  (if all?
      (regexp-replace* pattern s (lambda found new))
      (regexp-replace pattern s (lambda found new))))

(define (split-everywhere s)
  (append (list "") (map string (string->list s)) (list "")))

(define (split-text s separator repeats?)
  (let scan ((start 0) (at 0))
    (let ((size (separator-at s separator at #f)))
      (cond ((and size repeats? (= start at) (> at 0))
             (scan (+ at size) (+ at size)))
            (size (cons (substring s start at) (scan (+ at size) (+ at size))))
            ((< at (%text_length s)) (scan start (+ at 1)))
            (else (list (substring s start at)))))))

(define (string-split/1 s) (split s #f #t #t))

(define (string-split/2 s separator) (split s separator #t #f))

(define (string-split-with-keywords keywords s . separator)
  (split s
         (and (pair? separator) (%car separator))
         (keyword-value keywords 'trim? #t)
         (keyword-value keywords 'repeat? (null? separator))))

(define (string-normalize-spaces s) (string-join (string-split s)))

(define (string-join-with-keywords keywords ss . separator)
  (let ((usual (if (pair? separator) (%car separator) " ")))
    (string-append (keyword-value keywords 'before-first "")
                   (string-join (interleave ss
                                            usual
                                            (keyword-value keywords
                                                           'before-last
                                                           usual))
                                "")
                   (keyword-value keywords 'after-last ""))))

(define (string-replace s old new)
  (string-replace-with-keywords '() s old new))

(define (string-replace-with-keywords keywords s old new)
  (let ((all? (keyword-value keywords 'all? #t)))
    (as-string new)
    (cond ((regexp? old) (replace-pattern s old new all?))
          (all? (string-join (if (is-string? old "")
                                 (split-everywhere s)
                                 (split-text (as-string s) (as-string old) #f))
                             new))
          ((string-search-forward old s 0)
           => (lambda (at)
                (string-append (substring s 0 at)
                               new
                               (substring s (+ at (%text_length old))))))
          (else s))))
