; Several results, and arguments that are optional or have keywords.

(define-inline (values/1 x) x)

(define-inline (values/2 x y) (make-multiple (list x y)))

(define (values . results) (as-results results))

(define-inline (as-results results)
  (if (and (pair? results) (null? (%cdr results)))
      (%car results)
      (make-multiple results)))

(define-inline (results-of x)
  (if (multiple? x) (multiple-values x) (list x)))

(define (call-with-values produce consume)
  (apply consume (results-of (produce))))

; Whether a list has `count` items, or more if `more?`.
(define (has-count? items count more?)
  (cond ((%same count 0) (or more? (null? items)))
        ((pair? items) (has-count? (%cdr items) (%wrap_sub count 1) more?))
        (else #f)))

(define-inline (result-list x count more?)
  (let ((results (results-of x)))
    (if (has-count? results count more?)
        results
        (%fail (wrong-results results count)))))

(define (wrong-results results count)
  (begin-message)
  (%write "wrong number of results: expected ")
  (%write count)
  (%write ", got ")
  (%write (length results))
  (%end_text))

;; Keywords

; The last argument of a call that has keywords: pairs of a symbol and a value.
(define-record keyword-arguments (entries))

(define (given-keywords arguments)
  (cond ((null? arguments) '())
        ((keyword-arguments? (%car arguments))
         (keyword-arguments-entries (%car arguments)))
        (else (given-keywords (%cdr arguments)))))

(define (positional-arguments arguments)
  (if (null? (given-keywords arguments))
      arguments
      (drop-right arguments 1)))

(define (keyword-entry keyword entries)
  (findf (lambda (entry)
           (same-text? (symbol-name (%car entry)) (keyword-name keyword)))
         entries))

(define (keyword-value entries name default)
  (let ((found (assq name entries)))
    (if found (%cdr found) default)))

(define (keyword-apply f keywords given . arguments)
  (apply-with-keywords (map (lambda (keyword x)
                              (cons (string->symbol (keyword->string keyword))
                                    x))
                            keywords
                            given)
                       f
                       (apply list* arguments)))

(define (apply-with-keywords entries f . arguments)
  (apply f
         (append (apply list* arguments)
                 (if (null? entries)
                     '()
                     (list (make-keyword-arguments entries))))))

(define (missing-keyword keyword)
  (%fail (message (string-append "wrong number of arguments: #:"
                                 (keyword-name keyword)
                                 " is required"))))

(define (refuse-arguments arguments)
  (begin-message)
  (%write "wrong number of arguments: the procedure is given ")
  (%write (length (positional-arguments arguments)))
  (for-each (lambda (entry)
              (%write " and #:")
              (%write (symbol-name (%car entry))))
            (given-keywords arguments))
  (%fail (%end_text)))
