; The notes behind `explain environments`, and their drawing. The run ends by failing with the
; drawing, or with the empty text if there are too many nodes.
;
; A node is #(diagram name environment content). The content of a frame is a procedure that reads
; its variables, and that of a closure is the closure and its code. A diagram is #(frames closures),
; each with the newest first.

(define (node-diagram node) (%field node 0))
(define (node-name node) (%field node 1))
(define (node-environment node) (%field node 2))
(define (node-content node) (%field node 3))

(define (global-frame read) (%make %vector (%make %vector '() '()) "GE" #f read))
(define (note-frame environment read) (add-node environment 0 "E" read))
(define (note-closure environment f code) (add-node environment 1 "P" (cons f code)) f)
(define (add-node environment kind letter content)
  (let* ((diagram (node-diagram environment))
         (older (%field diagram kind))
         (node (%make %vector diagram (format "~a~a" letter (+ (length older) 1)) environment content)))
    (%set_field diagram kind (cons node older))
    (when (> (+ 1 (length (%field diagram 0)) (length (%field diagram 1))) 1000) (%fail ""))
    node))

(define (draw global)
  (let* ((frames (cons global (reverse (%field (node-diagram global) 0))))
         (closures (reverse (%field (node-diagram global) 1)))
         (nodes (append (map (lambda (frame) (draw-frame frame closures)) frames)
                        (map (lambda (closure) (draw-closure closure)) closures))))
    (%fail (format "digraph environments {\n~a}\n" (string-join nodes "")))))

(define (draw-frame frame closures)
  (define (line entry)
    (let ((value (with-names (%cdr entry) closures)))
      (%begin_text) (%write (%car entry)) (%write ": ") (print value 'result) (%end_text)))
  (draw-node frame "box" (map line ((node-content frame))) ""))
(define (draw-closure closure)
  (draw-node closure "ellipse" (list (%cdr (node-content closure))) " [style=dashed]"))
(define (draw-node node shape lines edge-style)
  (let* ((name (node-name node))
         (label (map (lambda (line) (label-line line)) (cons name lines)))
         (environment (node-environment node)))
    (string-append
     (format "  ~a [shape=~a, label=\"~a\"];\n" name shape (string-join label ""))
     (if environment (format "  ~a -> ~a~a;\n" name (node-name environment) edge-style) ""))))
(define (label-line line)
  (let ((escaped (lambda (c) (if (memv c '(#\" #\\)) (list #\\ c) (list c)))))
    (string-append (list->string (append-map escaped (string->list line))) "\\l")))

; A copy of x in which each closure is a symbol that names its node.
(define (with-names x closures)
  (let ((again (lambda (part) (with-names part closures))))
    (cond ((pair? x) (cons (again (%car x)) (again (%cdr x))))
          ((box? x) (box (again (unbox x))))
          ((vector? x) (list->vector (map again (vector->list x))))
          ((and (procedure? x) (findf (lambda (node) (%same (%car (node-content node)) x)) closures))
           => (lambda (node) (%make %symbol (node-name node))))
          (else x))))
