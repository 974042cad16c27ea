; Printing all the values of the top rung. Besides 'result, 'display and 'write
; there is the manner 'quoted, for what follows a quote in Racket's results.
;
; Nothing here fails or calls the program, so it may be used to make a text.
; Every error message needs the printer, so each rare kind of value has a
; procedure of its own, which only a program that makes such values compiles.

(define (show x)
  (if diverted-output
      (show-diverted x)
      (begin
        (print x 'result)
        (newline))))

(define (show-results x)
  (if (multiple? x)
      (show-several x)
      (show-unless-void x)))

(define (show-several x)
  (%only-with make-multiple)
  (for-each (lambda (result) (show-unless-void result)) (multiple-values x)))

(define (show-diverted x)
  (%only-with current-output-port)
  (show-on diverted-output x))

(define (show-on port x)
  (print-on port x 'result)
  (put-bytes port "\n"))

(define (print x manner)
  (cond ((%is_integer x) (%write x))
        ((and (string? x) (%same manner 'display)) (%write x))
        ((cyclic? x) (print-labelled x manner (from-racket?)))
        (else (print-part x manner))))

(define (print-part x manner)
  (cond ((%is_integer x) (%write x))
        ((and (pair? labels) (print-label x)))
        ((and %racket (%same manner 'result)) (print-expression x))
        (else (print-datum x manner))))

(define-inline (print-datum x manner)
  (cond ((not (pair? x)) (print-atom x manner))
        ((and %racket (abbreviates? x manner)) (print-abbreviation x))
        (else
         (%write "(")
         (print-items x manner))))

(define (print-items xs manner)
  (print-part (%car xs) manner)
  (let ((rest (%cdr xs)))
    (cond ((null? rest) (%write ")"))
          ((and (pair? rest)
                (not (labelled? rest))
                (not (abbreviates? rest manner)))
           (%write " ")
           (print-items rest manner))
          (else
           (%write " . ")
           (print-part rest manner)
           (%write ")")))))

(define (print-atom x manner)
  (cond ((symbol? x) (print-symbol (symbol-name x) manner))
        ((boolean? x) (%write (if x "#t" "#f")))
        ((string? x)
         (if (%same manner 'display)
             (%write x)
             (print-quoted x manner)))
        (else (print-other x manner))))

(define-inline (print-symbol name manner) (%write name))

; Whether this is a result in the dialect that prints them its own way.
(define-inline (course-result? manner)
  (and (not (follows-standard?)) (%same manner 'result)))

(define (print-other x manner)
  (cond ((%is_float x) (print-float x))
        ((null? x) (%write (if (course-result? manner) "'()" "()")))
        ((void? x) (%write (if (course-result? manner) "#void" "#<void>")))
        ((char? x)
         (if (%same manner 'display)
             (%write_char (char-code x))
             (print-character x)))
        ((ratio? x)
         (%write (ratio-above x))
         (%write "/")
         (%write (ratio-below x)))
        ((container? x) (print-container x manner))
        ((procedure? x)
         (print-procedure x (if (course-result? manner) manner 'write)))
        (else (print-rare x manner))))

(define (print-container x manner)
  (cond ((vector? x)
         (%write "#(")
         (if (%lt 0 (array-item-count x))
             (print-items (vector->list x) manner)
             (%write ")")))
        ((box? x)
         (%write "#&")
         (print-part (box-content x) manner))
        ((mpair? x)
         (%write "{")
         (print-mutable-items x manner))
        ((instance? x) (print-instance x manner))
        ((table? x) (print-table x manner))
        (else (print-set x manner))))

; Prints a space before each, and then `end`.
(define (print-each xs manner end)
  (cond ((null? xs) (%write end))
        (else
         (%write " ")
         (print-part (%car xs) manner)
         (print-each (%cdr xs) manner end))))

(define (print-mutable-items x manner)
  (%only-with make-mpair)
  (print-part (mpair-first x) manner)
  (let ((rest (mpair-second x)))
    (cond ((null? rest) (%write "}"))
          ((and (mpair? rest) (not (labelled? rest)))
           (%write " ")
           (print-mutable-items rest manner))
          (else
           (%write " .")
           (print-each (list rest) manner "}")))))

(define (print-instance x manner)
  (%only-with make-kind)
  (%write "#(struct:")
  (%write (instance-name x))
  (print-each (instance-parts x) manner ")"))

(define-inline (instance-name x)
  (symbol-name (kind-name (instance-kind x))))

;; Tables and sets

(define (print-table x manner)
  (%only-with make-table)
  (%write "#")
  (%write (table-maker x))
  (%write "(")
  (print-entries (entries-to-print x) manner))

(define (print-set x manner)
  (%only-with make-set)
  (%write "#<")
  (%write (set-maker x))
  (%write ":")
  (print-each (keys-of (entries-to-print (set-table x))) manner ">"))

(define (table-maker table)
  (%only-with make-table)
  (cond ((%same (table-test table) 'equal) "hash")
        ((%same (table-test table) 'eq) "hasheq")
        (else "hasheqv")))

(define (set-maker x)
  (%only-with make-set)
  (let ((table (set-table x)))
    (%join_texts (if (table-mutable? table) "mutable-" "")
                 (cond ((%same (table-test table) 'equal) "set")
                       ((%same (table-test table) 'eq) "seteq")
                       (else "seteqv")))))

(define (print-entries entries manner)
  (cond ((null? entries) (%write ")"))
        (else
         (%write "(")
         (print-part (entry-key (%car entries)) manner)
         (%write " .")
         (print-each (list (entry-value (%car entries)))
                     manner
                     (if (null? (%cdr entries)) ")" ") "))
         (print-entries (%cdr entries) manner))))

; They are sorted if the keys are all of one sort that has an order.
(define (entries-to-print table)
  (%only-with make-table)
  (in-key-order (table-entries table)))

(define (in-key-order entries)
  (define (name key)
    (if (symbol? key) (symbol-name key) key))
  (define (before? a b)
    (let ((a (name (entry-key a)))
          (b (name (entry-key b))))
      (if (string? a) (%lt (%compare_text a b) 0) (%lt a b))))
  (define (sortable? keys integers?)
    (or (null? keys)
        (and (if integers?
                 (%is_integer (%car keys))
                 (string? (name (%car keys))))
             (sortable? (%cdr keys) integers?))))
  (let ((keys (keys-of entries)))
    (if (or (sortable? keys #t) (sortable? keys #f))
        (sort entries before?)
        entries)))

;; What shows nothing inside it

(define (print-rare x manner)
  (cond ((bytevector? x) (print-bytes (bytevector-bytes x) manner))
        ((keyword? x)
         (%write "#:")
         (%write (keyword-name x)))
        ((regexp? x) (print-regexp x))
        (else
         (%write "#<")
         (%write (cond ((instance? x) (instance-name x))
                       ((marker? x) (marker-name x))
                       ((promise? x) "promise")
                       ((stream-pair? x) "stream")
                       ((input-port? x)
                        (%join_texts "input-port:" (input-port-name x)))
                       ((output-port? x)
                        (%join_texts "output-port:" (output-port-name x)))
                       ((kind? x)
                        (%join_texts "struct-type:"
                                     (symbol-name (kind-name x))))
                       (else "values")))
         (%write ">"))))

(define (print-regexp x)
  (%write "#rx")
  (print-quoted (regexp-source x) 'write))

(define (print-bytes bytes manner)
  (%only-with make-bytevector)
  (%write "#u8(")
  (let next ((i 0))
    (when (%lt i (%text_length bytes))
      (when (%lt 0 i) (%write " "))
      (%write (%byte_at bytes i))
      (next (%add i 1))))
  (%write ")"))

;; Labels, as in #0=(a . #0#)

; Each object that needs a label, with a box for its number.
(define labels '())

(define labels-printed 0)

(define-inline (labelled? x)
  (and (pair? labels) (label-of x)))

(define (label-of x)
  (%only-with repeated-objects)
  (assoc-word x labels))

(define (print-labelled x manner all-shared?)
  (%only-with any-comes-back? write-shared)
  (set! labels (map-loop (lambda (object) (cons object (box #f)))
                         (repeated-objects x all-shared?)))
  (set! labels-printed 0)
  (print-part x manner)
  (set! labels '()))

; Prints the label of x, if it has one, and tells whether that is enough.
(define (print-label x)
  (%only-with repeated-objects)
  (let ((found (label-of x)))
    (and found
         (let ((known (box-content (%cdr found))))
           (unless known
             (set-box-content! (%cdr found) labels-printed)
             (set! labels-printed (%add labels-printed 1)))
           (%write "#")
           (%write (box-content (%cdr found)))
           (%write (if known "#" "="))
           known))))
