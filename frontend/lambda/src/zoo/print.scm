; Prints a term. `names` has the printed name of each enclosing binder.

; A binder as it is written, and what another name is made from if that is
; taken.
(define-record spelling (name stem number))

(define (print-line before t after)
  (%write before)
  (print-term t '() 0)
  (%write after))

(define (print-term t names brackets)
  (cond ((application? t)
         (print-part (%car t) (abstraction? (%car t)) names 0)
         (%write " ")
         (print-part (%cdr t)
                     (or (application? (%cdr t)) (abstraction? (%cdr t)))
                     names
                     brackets))
        ((abstraction? t)
         (%write "λ")
         (print-run t (name-run t) names)
         (close brackets))
        (else (print-leaf t names brackets))))

(define (print-part t bracketed? names brackets)
  (when bracketed? (%write "("))
  (print-term t names (if bracketed? (%add brackets 1) brackets)))

(define (print-run t run names)
  (let next ((t t) (left run) (names names))
    (if (null? left)
        (begin
          (%write " . ")
          (print-term t names 0)
          (release run))
        (begin
          (%write " ")
          (%write (%car left))
          (next (body t) (%cdr left) (cons (%car left) names))))))

; Takes a name for each binder of a run, from the last to the first.
(define (name-run t)
  (if (abstraction? t)
      (let* ((later (name-run (body t)))
             (own (binder t))
             (name (cond ((not (occurs? (body t) 0)) "_")
                         ((taken? (spelling-name own))
                          (numbered (spelling-stem own) (spelling-number own)))
                         (else (spelling-name own)))))
        (reserve name)
        (cons name later))
      '()))

(define (numbered stem n)
  (%begin_text)
  (%write stem)
  (%write n)
  (let ((name (%end_text)))
    (if (taken? name) (numbered stem (%add n 1)) name)))

;; The names that are taken

; A hash table. Names are released in the reverse order of their taking.
(define taken #f)

(define-inline (begin-names)
  (set! taken (make-buckets 1024)))

(define (taken? name)
  (let next ((names (bucket taken (text-hash name))))
    (and (pair? names)
         (or (same-text? name (%car names)) (next (%cdr names))))))

(define (reserve name)
  (add-to-bucket! taken (text-hash name) name))

(define (reserve-all names)
  (when (pair? names)
    (reserve (%car names))
    (reserve-all (%cdr names))))

(define (release names)
  (when (pair? names)
    (let ((hash (text-hash (%car names))))
      (set-bucket! taken hash (%cdr (bucket taken hash))))
    (release (%cdr names))))
