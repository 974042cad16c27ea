; Values that outlast backtracking: global variables, flags, and boxes.

; Each kind of name has a space of its own, which is a small number. The value is
; in a cell that is older than any choice point.
(define-record global (space name cell))

(define globals (new-map))

(define-inline (global-key space name)
  (%wrap_add (%wrap_mul (constant-key name) 8) (%wrap_add space space)))

(define (cell-for space name)
  (let ((key (global-key space name)))
    (unless (map-ref globals key)
      (map-set! globals key (make-global space name (make-cell #f 0))))
    (global-cell (map-ref globals key))))

(define (global-value space name)
  (let ((global (map-ref globals (global-key space name))))
    (and global (cell-value (global-cell global)))))

(define (set-global space name value)
  (set-cell-value! (cell-for space name) (copy-of value)))

; The same for what is no part of the program's state, such as a clock's reading.
(define-inline (set-reading space name value) (set-global space name value))

; Backtracking undoes this.
(define (revise-global space name value)
  (revise (cell-for space name) value))

(define-record box (value))

(define-inline (new-box value) (make-box (copy-of value)))

(define-inline (set-box box value) (set-box-value! box (copy-of value)))

;; The process

; The first reading stands for the start, less the processor time until then.
(define started #f)

(define (elapsed-microseconds)
  (unless started
    (set! started (%sub (wall-microseconds) (processor-microseconds))))
  (%sub (wall-microseconds) started))

(define (command-word position)
  (let ((word (%word position)))
    (and (%is_text word) (new-string (%decode_bytes word)))))

; What the primitive `ask_path` gives, with a string for a text.
(define (path-answer operation path)
  (let ((answer (%ask_path operation (utf-8-bytes (constant-text path)) "")))
    (if (%is_text answer) (new-string (%decode_bytes answer)) answer)))
