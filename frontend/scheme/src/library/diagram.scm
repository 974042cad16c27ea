; The notes behind `explain environments`, and their drawing. The run ends by
; failing with the drawing, or with the empty text if there are too many nodes.

; Each list of nodes has the newest first.
(define-record diagram (frames closures))

; The content of a frame is a procedure that reads its variables. That of a
; closure is a pair of the closure and its code.
(define-record node (diagram name environment content))

(define (global-frame read)
  (make-node (make-diagram '() '()) "GE" #f read))

(define (note-frame environment read)
  (let* ((diagram (node-diagram environment))
         (older (diagram-frames diagram))
         (node (new-node environment "E" older read)))
    (set-diagram-frames! diagram (cons node older))
    node))

(define (note-closure environment f code)
  (let* ((diagram (node-diagram environment))
         (older (diagram-closures diagram))
         (node (new-node environment "P" older (cons f code))))
    (set-diagram-closures! diagram (cons node older))
    f))

; A node that is numbered after the `older` ones of its kind.
(define (new-node environment letter older content)
  (let* ((diagram (node-diagram environment))
         (drawn (+ 1
                   (length (diagram-frames diagram))
                   (length (diagram-closures diagram))))
         (name (format "~a~a" letter (+ (length older) 1))))
    (when (>= drawn 1000) (%fail ""))
    (make-node diagram name environment content)))

(define (draw global)
  (let* ((frames (cons global (reverse (diagram-frames (node-diagram global)))))
         (closures (reverse (diagram-closures (node-diagram global))))
         (nodes
          (append (map (lambda (frame) (draw-frame frame closures)) frames)
                  (map (lambda (closure) (draw-closure closure)) closures))))
    (%fail (format "digraph environments {\n~a}\n" (string-join nodes "")))))

(define (draw-frame frame closures)
  (define (line entry)
    (let ((value (with-names (%cdr entry) closures)))
      (%begin_text)
      (%write (%car entry))
      (%write ": ")
      (print value 'result)
      (%end_text)))
  (draw-node frame "box" (map line ((node-content frame))) ""))

(define (draw-closure closure)
  (draw-node closure
             "ellipse"
             (list (%cdr (node-content closure)))
             " [style=dashed]"))

(define (draw-node node shape lines edge-style)
  (let* ((name (node-name node))
         (rows (map (lambda (line) (label-line line)) (cons name lines)))
         (environment (node-environment node)))
    (string-append (format "  ~a [shape=~a, label=\"~a\"];\n"
                           name
                           shape
                           (string-join rows ""))
                   (if environment
                       (format "  ~a -> ~a~a;\n"
                               name
                               (node-name environment)
                               edge-style)
                       ""))))

(define (label-line line)
  (let ((escaped (lambda (c) (if (memv c '(#\" #\\)) (list #\\ c) (list c)))))
    (string-append (list->string (append-map escaped (string->list line)))
                   "\\l")))

; A copy of x in which each closure is a symbol that names its node.
(define (with-names x closures)
  (let ((again (lambda (part) (with-names part closures))))
    (cond ((pair? x) (cons (again (%car x)) (again (%cdr x))))
          ((box? x) (box (again (unbox x))))
          ((vector? x) (list->vector (map again (vector->list x))))
          ((and (procedure? x) (node-of x closures))
           => (lambda (node) (make-symbol (node-name node))))
          (else x))))

(define (node-of f closures)
  (findf (lambda (node) (%same (%car (node-content node)) f)) closures))
