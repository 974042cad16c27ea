; The occurs check, and the notes that keep it from walking a term twice.
;
; The summary of a term is () if it is ground, its variable if it has just one,
; as a list with an open end does, and #f if it has several. A note holds a
; summary, or a proviso that holds one, or else the number of the last check
; that came by. A variable in a note may since have been bound, and then stands
; for those of its value.
;
; A compound has a note, and so has a cell that is bound for good. A pair has no
; room for one. So a pair is ground unless its second half is a cell, and each
; half of such an open pair that is open too lies behind a cell.

;; Building lists

; A cell that is there only for its note.
(define-inline (enclosed t) (make-cell t (blank-note)))

(define-inline (list-item t)
  (if (%is_pair t)
      (%seldom (if (open-pair? t) (enclosed t) t))
      t))

; The parts of these two are dereferenced and held.
(define (list-cell item rest)
  (if (and (settled? item) (settled? rest))
      (cons item rest)
      (open-list-cell item rest)))

(define (open-list-cell item rest)
  (cons (list-item item) (if (cell? rest) rest (enclosed rest))))

; Whether t is known at a glance to be ground, whatever is undone later.
(define (settled? t)
  (cond ((small? t) #t)
        ((%is_pair t) (not (cell? (%cdr t))))
        ((compound? t) (null? (compound-note t)))
        (else (not (cell? t)))))

;; Checking

(define-inline (occurs? v t) (occurs-in? v (deref t)))

; t is dereferenced. A structure that is small is not worth a note.
(define (occurs-in? v t)
  (cond ((cell? t) (%same v t))
        ((settled? t) #f)
        (else
         (let ((left (search-briefly v t 12)))
           (or (not left) (and (%small_lt left 0) (finds? v t)))))))

; Gives #f if v is in t, and else what is left of `effort`: the number of parts
; that it may look at. That is negative if it has given up, as it does at once
; where a note may help.
(define (search-briefly v t effort)
  (if (and (compound? t) (%same (compound-note t) (blank-note)))
      (let next ((at 0) (effort effort))
        (cond ((%same at (compound-argument-count t)) effort)
              ((%small_lt effort 0) effort)
              (else
               (let ((part (deref (compound-argument t at)))
                     (later (%wrap_add at 1))
                     (effort (%wrap_sub effort 1)))
                 (cond ((cell? part)
                        (and (not (%same v part)) (next later effort)))
                       ((settled? part) (next later effort))
                       (else
                        (let ((left (search-briefly v part effort)))
                          (and left (next later (%small left))))))))))
      -1))

; The variable that this check looks for, until it is found.
(define sought #f)

; The number of this check, in the form of a note.
(define visit 2)

; The least age of a variable whose binding the summary so far rests on, of
; those that may be undone.
(define oldest 0)

(define-inline (no-age) 4611686018427387903)

(define-inline (begin-check v)
  (set! sought v)
  (set! visit (%wrap_add visit 4)))

(define (finds? v t)
  (begin-check v)
  (summary t)
  (not sought))

(define (ground? t)
  (begin-check #f)
  (null? (summary t)))

(define-inline (summary t)
  (if (small? t) '() (summarise t)))

(define (summarise t)
  (cond ((cell? t)
         (let ((value (cell-value t)))
           (cond ((not value)
                  (when (%same t sought) (set! sought #f))
                  t)
                 ((not (open-pair? value))
                  (rest-on t)
                  (summary value))
                 ((undoable? t)
                  ; Its age is still needed, so another cell takes the note.
                  (set-cell-value! t (enclosed value))
                  (summarise t))
                 (else (noted-summary t (cell-age t))))))
        ((compound? t) (noted-summary t (compound-note t)))
        ((open-pair? t) (summarise-halves t))
        (else '())))

(define-inline (rest-on bound)
  (when (and (undoable? bound) (%small_lt (age bound) oldest))
    (set! oldest (age bound))))

(define-inline (noted-summary owner note)
  (cond ((null? note) '())
        ((%same note visit) #f)
        (else (renew-note owner note))))

(define (renew-note owner note)
  (let ((outer oldest))
    (set! oldest (no-age))
    (let* ((holds? (and (proviso? note) (cell-value note)))
           (found (cond (holds?
                         (rest-on note)
                         (summary (cell-value note)))
                        ((cell? note) (summarise note))
                        ((cell? owner) (summarise-halves (cell-value owner)))
                        (else (summarise-arguments owner))))
           (new (cond ((not found) visit)
                      ((%same oldest (no-age)) found)
                      ((and holds? (%same found (cell-value note))) note)
                      (else (new-proviso found)))))
      (if (cell? owner)
          (set-cell-age! owner new)
          (set-compound-note! owner new))
      (when (%small_lt outer oldest)
        (set! oldest outer))
      found)))

(define-inline (new-proviso found)
  (let ((proviso (make-proviso found oldest)))
    (set! trail (cons proviso trail))
    proviso))

(define-inline (summarise-halves pair)
  (let ((first (summary (%car pair))))
    (merged first (summarise (%cdr pair)))))

(define-inline (summarise-arguments t)
  (let next ((at 0) (found '()))
    (if (%small_lt at (compound-argument-count t))
        (next (%wrap_add at 1)
              (merged found (summary (compound-argument t at))))
        found)))

(define-inline (merged a b)
  (cond ((null? a) b)
        ((or (null? b) (%same a b)) a)
        (else #f)))
