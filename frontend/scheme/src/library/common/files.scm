; Files. A path is a string.

(define (open-handle path mode)
  (check-outcome (%open_file (encode-text (as-string path)) mode)
                 (string-append "cannot open " path)))

(define (open-for-input path binary?)
  (make-input-port path (open-handle path 1) binary? #t "" 0))

(define (open-input-file path) (open-for-input path #f))

(define (open-binary-input-file path) (open-for-input path #t))

(define (open-input-file-with-keywords keywords path) (open-input-file path))

; `exists` says what to do with a file that is there already.
(define (open-for-output path binary? exists)
  (let ((mode (assq exists '((error . 42) (append . 12) (update . 2)
                             (can-update . 10) (must-truncate . 18)
                             (replace . 26) (truncate . 26)
                             (truncate/replace . 26)))))
    (unless mode (expected "a way to treat an existing file" exists))
    (make-output-port path (open-handle path (%cdr mode)) binary? #t '())))

(define (open-output-file path)
  (open-output-file-with-keywords '() path))

(define (open-output-file-with-keywords keywords path)
  (let ((usual (if (from-racket?) 'error 'truncate)))
    (open-for-output path #f (keyword-value keywords 'exists usual))))

(define (open-binary-output-file path) (open-for-output path #t 'truncate))

(define (call-with-input-file path f)
  (call-with-port (open-input-file path) f))

(define (call-with-input-file-with-keywords keywords path f)
  (call-with-input-file path f))

(define (call-with-output-file path f)
  (call-with-output-file-with-keywords '() path f))

(define (call-with-output-file-with-keywords keywords path f)
  (call-with-port (open-output-file-with-keywords keywords path) f))

(define (with-input-from-file path thunk)
  (call-with-input-file path
    (lambda (port) (call-with-parameter current-input-port port thunk))))

(define (with-output-to-file path thunk)
  (with-output-to-file-with-keywords '() path thunk))

(define (with-output-to-file-with-keywords keywords path thunk)
  (call-with-output-file-with-keywords keywords path
    (lambda (port) (call-with-parameter current-output-port port thunk))))

;; Whole files

(define (file->string path)
  (call-with-input-file path (lambda (port) (port->string port))))

(define (file->lines path)
  (call-with-input-file path (lambda (port) (port->lines port))))

(define (file->list path)
  (call-with-input-file path (lambda (port) (port->list read port))))

(define (file->value path)
  (call-with-input-file path (lambda (port) (read port))))

(define (display-to-file x path)
  (display-to-file-with-keywords '() x path))

(define (display-to-file-with-keywords keywords x path)
  (call-with-output-file-with-keywords keywords path
    (lambda (port) (display-value x port))))

(define (display-lines/1 xs) (display-lines xs (current-output-port)))

(define (display-lines/2 xs port)
  (for-each (lambda (x) (display-line x port)) xs))

;; Paths

(define (ask-about path operation)
  (%ask_path operation (encode-text (as-string path)) ""))

; In R7RS a folder counts as a file.
(define (file-exists? path)
  (or (%same (ask-about path 0) 1)
      (and (plain-r7rs?) (directory-exists? path))))

(define (directory-exists? path) (%same (ask-about path 0) 2))

(define (delete-file path)
  (check-outcome (ask-about path 1) (string-append "cannot delete " path))
  %void)
