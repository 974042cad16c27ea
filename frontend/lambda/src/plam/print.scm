; pLam's two ways to print a term. `names` has the printed name of each
; enclosing binder.

; A definition is in force before the line `end`.
(define-record definition (name term end))

; Every definition so far, newest first.
(define definitions '())
(define line 0)

; The variables that may be free in what is printed.
(define free-names '())

(define-inline (begin-line number so-far free)
  (set! line number)
  (set! definitions so-far)
  (set! free-names free))

;; Binders

(define (unclashing name t names)
  (if (or (hides-bound? name t names 0)
          (hides-free? name t free-names))
      (begin
        (%begin_text)
        (%write name)
        (%write "'")
        (unclashing (%end_text) t names))
      name))

(define (hides-bound? name t names index)
  (and (%lt index (reach t))
       (or (and (same-text? name (%car names)) (occurs? t index))
           (hides-bound? name t (%cdr names) (%add index 1)))))

(define-inline (hides-free? name t free)
  (and (pair? free) (among? name free) (mentions? t name)))

(define (among? name free)
  (and (pair? free)
       (or (same-text? name (%car free)) (among? name (%cdr free)))))

(define (mentions? t name)
  (cond ((application? t)
         (or (mentions? (%car t) name) (mentions? (%cdr t) name)))
        ((abstraction? t) (mentions? (body t) name))
        (else (and (%is_text t) (same-text? t name)))))

;; The uncurried form

(define (print-uncurried t names brackets)
  (cond ((application? t)
         (%write "(")
         (print-parts t names (%add brackets 1)))
        ((abstraction? t)
         (%write "(λ")
         (print-binders t names (%add brackets 1) #t))
        (else (print-leaf t names brackets))))

(define (print-parts t names brackets)
  (print-uncurried (%car t) names 0)
  (%write " ")
  (print-uncurried (%cdr t) names brackets))

(define (print-binders t names brackets even-so-far?)
  (if (abstraction? t)
      (let ((name (unclashing (binder t) t names)))
        (%write name)
        (print-binders (body t) (cons name names) brackets (not even-so-far?)))
      (begin
        (%write (if even-so-far? ". " "."))
        (if (and even-so-far? (application? t))
            (print-parts t names brackets)
            (print-uncurried t names brackets)))))

;; The named form

(define (print-named t names brackets)
  (cond ((not (or (application? t) (abstraction? t)))
         (print-leaf t names brackets))
        ((or (defined-name t definitions) (church-value t))
         => (lambda (name)
              (%write name)
              (close brackets)))
        ((binary-value t)
         => (lambda (n)
              (%write n)
              (%write "b")
              (close brackets)))
        ((application? t)
         (%write "(")
         (print-named (%car t) names 0)
         (%write " ")
         (print-named (%cdr t) names (%add brackets 1)))
        (else
         (let ((name (unclashing (binder t) t names)))
           (%write "(λ")
           (%write name)
           (%write ". ")
           (print-named (body t) (cons name names) (%add brackets 1))))))

(define (defined-name t entries)
  (and (pair? entries)
       (let ((entry (%car entries)))
         (if (and (%lt line (definition-end entry))
                  (equivalent? t (definition-term entry)))
             (definition-name entry)
             (defined-name t (%cdr entries))))))

; A definition has no loose index, so neither has a term that is equivalent to
; it.
(define (equivalent? t defined)
  (cond ((application? defined)
         (and (application? t)
              (equivalent? (%car t) (%car defined))
              (equivalent? (%cdr t) (%cdr defined))))
        ((abstraction? defined)
         (and (abstraction? t) (equivalent? (body t) (body defined))))
        ((index? defined) (%same t defined))
        ((numeral? defined)
         (let ((n (church-value t)))
           (and n (%eq n (numeral-value defined)))))
        (else (and (%is_text t) (same-text? t defined)))))

(define-inline (under-two-binders t)
  (and (abstraction? t) (abstraction? (body t)) (body (body t))))

(define (church-value t)
  (applications (under-two-binders t) 0))

(define (applications t n)
  (if (and (application? t) (%same (%car t) 1))
      (applications (%cdr t) (%add n 1))
      (and (%same t 0) n)))

; λp. p bit rest, where true is λx y. x, and the last rest is λe. true.
(define (binary-value t)
  (let more ((t t) (weight 1) (sum 0))
    (and (abstraction? t)
         (application? (body t))
         (application? (%car (body t)))
         (%same (%car (%car (body t))) 0)
         (let ((bit (under-two-binders (%cdr (%car (body t)))))
               (rest (%cdr (body t))))
           (and (or (%same bit 0) (%same bit 1))
                (let ((sum (if (%same bit 1) (%add sum weight) sum)))
                  (if (and (abstraction? rest)
                           (%same (under-two-binders (body rest)) 1))
                      (and (or (%same bit 1) (%same weight 1)) sum)
                      (more rest (%add weight weight) sum))))))))
