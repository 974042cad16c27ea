; Racket's `print`, which shows a value as an expression that would make it.

(define (print-expression x)
  (cond ((needs-constructor? x) (print-call x))
        (else
         (when (or (container? x) (symbol? x) (null? x) (keyword? x))
           (%write "'"))
         (print-datum x 'quoted))))

(define (needs-constructor? x)
  (%only-with make-mpair make-kind make-set)
  (not (quotable? x '())))

; Whether x holds nothing that only a constructor can make. `seen` are the
; labelled objects on the way to it.
(define (quotable? x seen)
  (cond ((and (labelled? x) (member-word x seen)) #t)
        ((pair? x)
         (let ((seen (if (labelled? x) (cons x seen) seen)))
           (and (quotable? (%car x) seen) (quotable? (%cdr x) seen))))
        ((or (small? x) (null? x) (symbol? x) (not (container? x))) #t)
        ((or (mpair? x) (instance? x) (set? x)) #f)
        (else (quotable? (parts-of x) (if (labelled? x) (cons x seen) seen)))))

(define (print-call x)
  (%only-with quotable?)
  (cond ((pair? x) (print-pair-call x '()))
        ((vector? x) (print-made-by "vector" (parts-of x)))
        ((box? x) (print-made-by "box" (parts-of x)))
        ((mpair? x) (print-made-by "mcons" (parts-of x)))
        ((instance? x) (print-made-by (instance-name x) (parts-of x)))
        ((table? x)
         (print-made-by (table-maker x) (keys-and-values (entries-to-print x))))
        (else
         (print-made-by (set-maker x)
                        (keys-of (entries-to-print (set-table x)))))))

(define (print-pair-call x earlier)
  (let ((items (cons (%car x) earlier))
        (rest (%cdr x)))
    (cond ((null? rest) (print-made-by "list" (reverse items)))
          ((and (pair? rest) (not (labelled? rest)))
           (print-pair-call rest items))
          (else (print-made-by (if (null? earlier) "cons" "list*")
                               (reverse (cons rest items)))))))

(define (print-made-by name operands)
  (%write "(")
  (%write name)
  (print-each operands 'result ")"))

;; 'x for (quote x), and its kin

(define-inline (abbreviates? x manner)
  (and %racket (%same manner 'quoted) (abbreviation x)))

(define (abbreviation x)
  (and (symbol? (%car x))
       (pair? (%cdr x))
       (null? (%cdr (%cdr x)))
       (assoc-string (symbol-name (%car x))
                     '(("quote" . "'")
                       ("quasiquote" . "`")
                       ("unquote" . ",")
                       ("unquote-splicing" . ",@")
                       ("syntax" . "#'")))))

(define (print-abbreviation x)
  (%write (%cdr (abbreviation x)))
  (print-part (%car (%cdr x)) 'quoted))
