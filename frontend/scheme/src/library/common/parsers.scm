; SLLGEN's parsers, which descend by one token of lookahead.

; `build` makes the tree from the list of its fields.
(define-record production (name items build))

; The productions, and the tokens that are still to be read.
(define-record parse (productions tokens))

(define (string-parser lexicon grammar builders)
  (let ((scan (string-scanner lexicon grammar))
        (productions (map (lambda (rule build)
                            (make-production (car rule) (cadr rule) build))
                          grammar
                          builders)))
    (for-each (lambda (it) (refuse-left-recursion productions it '()))
              productions)
    (lambda (text)
      (let* ((parse (make-parse productions (scan text)))
             (tree (car (parse-item parse (caar grammar)))))
        (if (null? (parse-tokens parse))
            tree
            (refuse-token parse "the end"))))))

(define (productions-of productions name)
  (filter (lambda (it) (eq? (production-name it) name)) productions))

(define (refuse-left-recursion productions production above)
  (when (memq production above)
    (error 'parser-generation "the grammar is not LL(1): ~s is left-recursive"
           (production-name production)))
  (let ((items (production-items production)))
    (when (pair? items)
      (for-each (lambda (next)
                  (refuse-left-recursion productions next
                                         (cons production above)))
                (productions-of productions (car items))))))

(define (refuse-token parse wanted)
  (let ((tokens (parse-tokens parse)))
    (if (null? tokens)
        (error 'parsing "looking for ~a, found the end" wanted)
        (error 'parsing "at line ~a: looking for ~a, found ~s"
               (caddar tokens) wanted (cadar tokens)))))

; What one turn of an `arbno` or a `separated-list` reads.
(define (repeated-items item)
  (if (eq? (car item) 'arbno) (cdr item) (drop-right (cdr item) 1)))

; Whether the items can start with the next token: #t, #f, or 'empty if they
; cannot but may be empty.
(define (outlook parse items)
  (let ((first (if (null? items) 'empty (item-outlook parse (car items)))))
    (if (and (pair? items) (%same first 'empty))
        (outlook parse (cdr items))
        first)))

(define (item-outlook parse item)
  (let ((tokens (parse-tokens parse))
        (choices (if (symbol? item)
                     (productions-of (parse-productions parse) item)
                     '())))
    (cond ((pair? item)
           (or (%same (outlook parse (repeated-items item)) #t) 'empty))
          ((pair? choices)
           (cond ((choice-with parse choices #t) #t)
                 ((choice-with parse choices 'empty) 'empty)
                 (else #f)))
          ((null? tokens) #f)
          ((string? item)
           (and (%same (caar tokens) 'literal-string)
                (string=? (cadar tokens) item)))
          (else (eq? (caar tokens) item)))))

(define (choice-with parse choices wanted)
  (findf (lambda (it) (%same (outlook parse (production-items it)) wanted))
         choices))

; Each of these gives a list of fields.
(define (parse-items parse items)
  (if (null? items)
      '()
      (let ((first (parse-item parse (car items))))
        (append first (parse-items parse (cdr items))))))

(define (parse-item parse item)
  (let ((choices (productions-of (parse-productions parse) item)))
    (cond ((pair? item) (parse-repetition parse item))
          ((pair? choices)
           (let ((chosen (or (choice-with parse choices #t)
                             (choice-with parse choices 'empty)
                             (refuse-token parse item))))
             (list ((production-build chosen)
                    (parse-items parse (production-items chosen))))))
          ((item-outlook parse item)
           (let ((token (car (parse-tokens parse))))
             (set-parse-tokens! parse (cdr (parse-tokens parse)))
             (if (string? item) '() (list (cadr token)))))
          (else (refuse-token parse item)))))

; A repetition has a list for each field of its items.
(define (parse-repetition parse item)
  (let* ((items (repeated-items item))
         (later (if (eq? (car item) 'arbno) items (cons (last item) items))))
    (let repeat ((next items) (columns (make-list (field-count items) '())))
      (if (%same (outlook parse next) #t)
          (repeat later (map cons (parse-items parse next) columns))
          (map reverse columns)))))

(define (field-count items)
  (foldl (lambda (item total)
           (+ total
              (cond ((string? item) 0)
                    ((pair? item) (field-count (repeated-items item)))
                    (else 1))))
         0
         items))
