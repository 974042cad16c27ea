; Searching strings with regular expressions.

(define-record regexp (source matcher groups))

(define (compile-regexp source perl?)
  (let* ((pattern (make-pattern (string->list source) perl? #f 0))
         (matcher (capturing 0 (read-choices pattern))))
    (unless (null? (pattern-chars pattern)) (bad-pattern "a `)` closes nothing"))
    (make-regexp source matcher (pattern-groups pattern))))

(define (regexp source) (compile-regexp source #f))

(define (pregexp source) (compile-regexp source #t))

(define (as-regexp x) (if (regexp? x) x (compile-regexp x #f)))

(define (as-pregexp x) (if (regexp? x) x (compile-regexp x #t)))

(define (regexp-quote text)
  (list->string
   (append-map (lambda (c)
                 (if (string-contains? "\\^$.|?*+()[]{}" (string c))
                     (list #\\ c)
                     (list c)))
               (string->list text))))

; The spans of the first match at `from` or later, and of its groups, or #f. `^`
; matches at `start`.
(define (first-match rx text start from)
  (let ((search (make-search (as-string text)
                             start
                             (make-vector (+ (regexp-groups rx) 1) #f))))
    (let try ((at from))
      (cond ((< (string-length text) at) #f)
            (((regexp-matcher rx) search at (lambda (end) #t))
             (vector->list (search-spans search)))
            (else (try (+ at 1)))))))

; No match is empty where an empty one has just been.
(define (all-matches pattern text)
  (let ((rx (as-regexp pattern)))
    (let from ((at 0))
      (let ((spans (first-match rx text 0 at)))
        (if spans
            (cons spans (from (max (cdar spans) (+ (caar spans) 1))))
            '())))))

(define (spanned text spans)
  (map (lambda (span) (and span (substring text (car span) (cdr span)))) spans))

(define (regexp-match-positions/2 pattern text)
  (regexp-match-positions pattern text 0))

(define (regexp-match-positions/3 pattern text start)
  (first-match (as-regexp pattern) text start (as-natural start)))

(define (regexp-match pattern text . start)
  (let ((spans (apply regexp-match-positions pattern text start)))
    (and spans (spanned text spans))))

(define (regexp-match? pattern text)
  (and (regexp-match-positions pattern text) #t))

(define (regexp-match-exact? pattern text)
  (let ((spans (regexp-match-positions pattern text)))
    (and spans (equal? (car spans) (cons 0 (string-length text))))))

(define (regexp-match-positions* pattern text)
  (map car (all-matches pattern text)))

(define (regexp-match* pattern text)
  (regexp-match*-with-keywords '() pattern text))

(define (regexp-match*-with-keywords keywords pattern text)
  (let ((select (keyword-value keywords 'match-select car)))
    (map (lambda (spans) (select (spanned text spans)))
         (all-matches pattern text))))

; The parts of the text around the matches, with what `between` gives for each.
(define (around-matches text matches between)
  (let from ((at 0) (matches matches))
    (if (null? matches)
        (list (substring text at))
        (let* ((spans (car matches))
               (inserted (between spans)))
          (cons (substring text at (caar spans))
                (append inserted (from (cdar spans) (cdr matches))))))))

(define (regexp-split pattern text)
  (around-matches text (all-matches pattern text) (lambda (spans) '())))

(define (regexp-replace pattern text insert)
  (let ((spans (regexp-match-positions pattern text)))
    (replace-matches text (if spans (list spans) '()) insert)))

(define (regexp-replace* pattern text insert)
  (replace-matches text (all-matches pattern text) insert))

(define (replace-matches text matches insert)
  (apply string-append
         (around-matches text
                         matches
                         (lambda (spans)
                           (let ((groups (spanned text spans)))
                             (if (procedure? insert)
                                 (list (apply insert groups))
                                 (filled-insert (string->list insert)
                                                groups)))))))

; `&` and `\0` stand for the match, and `\1` for its first group.
(define (filled-insert chars groups)
  (define (then piece rest) (cons piece (filled-insert rest groups)))
  (cond ((null? chars) '())
        ((char=? (car chars) #\&) (then (car groups) (cdr chars)))
        ((not (and (char=? (car chars) #\\) (pair? (cdr chars))))
         (then (string (car chars)) (cdr chars)))
        ((digit-value (cadr chars))
         => (lambda (index)
              (then (or (and (< index (length groups)) (list-ref groups index))
                        "")
                    (cddr chars))))
        (else (then (string (cadr chars)) (cddr chars)))))
