; SLLGEN's scanners. The longest token wins, and of those the first rule's, where
; the grammar's own strings come before all the rules.

; A token is a list of its class, its value and its line.
(define (string-scanner lexicon grammar)
  (let ((rules (append (map (lambda (word)
                              (list 'literal-string (list word) 'string))
                            (strings-within grammar))
                       lexicon)))
    (lambda (text) (scan-tokens rules text))))

(define (strings-within tree)
  (remove-duplicates (filter string? (flatten tree))))

(define (scan-tokens rules text)
  (let scan ((at 0) (line 1) (tokens '()))
    (if (= at (string-length text))
        (reverse tokens)
        (let longest ((rules rules) (best #f) (end at))
          (cond ((pair? rules)
                 (let ((reach (foldl max at (ends-of-all (cadar rules)
                                                         text
                                                         (list at)))))
                   (if (< end reach)
                       (longest (%cdr rules) (%car rules) reach)
                       (longest (%cdr rules) best end))))
                (best
                 (let ((word (substring text at end)))
                   (scan end
                         (+ line (count (lambda (c) (char=? c #\newline))
                                        (string->list word)))
                         (add-token best word line tokens))))
                (else
                 (error 'scanning "no token starts with ~s at line ~a"
                        (string-ref text at) line)))))))

(define (add-token rule word line tokens)
  (define (add value) (cons (list (car rule) value line) tokens))
  (let ((action (caddr rule)))
    (cond ((eq? action 'skip) tokens)
          ((memq action '(symbol make-symbol)) (add (string->symbol word)))
          ((memq action '(number make-number)) (add (string->number word)))
          ((memq action '(string make-string)) (add word))
          (else (error 'scanning "unknown action: ~s" action)))))

; All the positions at which a pattern can end, if it starts at one of these.
(define (ends-of pattern text starts)
  (define (step accepts?)
    (filter-map (lambda (at)
                  (and (< at (string-length text))
                       (accepts? (string-ref text at))
                       (+ at 1)))
                starts))
  (cond ((null? starts) '())
        ((string? pattern) (ends-of-all (string->list pattern) text starts))
        ((char? pattern) (step (lambda (c) (char=? c pattern))))
        ((eq? pattern 'letter) (step char-alphabetic?))
        ((eq? pattern 'digit) (step char-numeric?))
        ((eq? pattern 'whitespace) (step char-whitespace?))
        ((eq? pattern 'any) (step char?))
        ((eq? (car pattern) 'not)
         (step (lambda (c) (not (char=? c (cadr pattern))))))
        ((eq? (car pattern) 'concat) (ends-of-all (cdr pattern) text starts))
        ((eq? (car pattern) 'or)
         (remove-duplicates
          (append-map (lambda (choice) (ends-of choice text starts))
                      (cdr pattern))))
        ((eq? (car pattern) 'arbno)
         (let grow ((new starts) (all starts))
           (let ((more (remove* all (ends-of-all (cdr pattern) text new))))
             (if (null? more) all (grow more (append more all))))))
        (else (error 'scanning "unknown pattern: ~s" pattern))))

(define (ends-of-all patterns text starts)
  (if (or (null? patterns) (null? starts))
      starts
      (ends-of-all (cdr patterns) text (ends-of (car patterns) text starts))))
