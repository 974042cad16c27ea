; What pLam's lines do at run time.

(define (normalise value)
  (let ((t (read-back value 0 '())))
    (show-result t (steps-charged))))

(define-record scope (binder))

; The normal form of v under `depth` binders. `around` holds what encloses it,
; innermost first: a function that it is the argument of, or a scope. So a long
; numeral needs no stack.
(define (read-back v depth around)
  (cond ((thunk? v) (read-back (force v) depth around))
        ((%is_pair v)
         (read-back (%cdr v)
                    depth
                    (cons (read-back (%car v) depth '()) around)))
        ((closure? v)
         (let ((around (cons (make-scope (%car (binders-left v))) around)))
           (charge -1)
           (read-back (apply-1 v depth) (%add depth 1) around)))
        (else (enclose (if (index? v) (level->index v depth) v) around))))

(define (enclose t around)
  (if (null? around)
      t
      (let ((next (%car around)))
        (enclose (if (scope? next)
                     (abstraction (scope-binder next) t)
                     (cons next t))
                 (%cdr around)))))

(define (binders-left f)
  (if (partial? f)
      (let ((later (%cdr (binders-left (%captured f 0)))))
        (if (%same (%length f) 2) later (%cdr later)))
      (label f)))

;; The plain stepper, behind :d, :cbv and `trace`

(define (reduce written by-value? detailed? most)
  (let next ((t (expand written)) (taken 0))
    (when detailed?
      (%write "#")
      (%write taken)
      (%write ": ")
      (print-named t '() 0)
      (newline))
    (let ((after (step t by-value?)))
      (cond (after
             (check-steps taken most)
             (next after (%add taken 1)))
            (else (show-result t taken))))))

(define (step t by-value?)
  (cond ((abstraction? t) (with-body t (step (body t) by-value?)))
        ((not (application? t)) #f)
        ((abstraction? (%car t))
         (or (and by-value? (with-argument t (step (%cdr t) #t)))
             (contract (%car t) (%cdr t))))
        (else
         (or (with-function t (step (%car t) by-value?))
             (with-argument t (step (%cdr t) by-value?))))))

; t with its numerals written out.
(define (expand t)
  (cond ((application? t) (cons (expand (%car t)) (expand (%cdr t))))
        ((abstraction? t)
         (make-abstraction (binder t) (expand (body t)) (reach t)))
        ((numeral? t)
         (let more ((n (numeral-value t)) (inside 0))
           (if (%same n 0)
               (abstraction "f" (abstraction "x" inside))
               (more (%sub n 1) (cons 1 inside)))))
        (else t)))

;; Output

(define-inline (show-in-full t steps)
  (%write "|> reductions count               : ")
  (%write steps)
  (%write "\n|> uncurried β-normal form        : ")
  (if (%lt (less-nodes t 1000) 0)
      (%write "(...)")
      (print-uncurried t '() 0))
  (%write "\n|> curried (partial) α-equivalent : ")
  (show-briefly t))

(define-inline (show-briefly t)
  (print-named t '() 0)
  (newline))

; n less the nodes of t, or some negative number if that is one.
(define (less-nodes t n)
  (cond ((%lt n 0) n)
        ((application? t)
         (less-nodes (%cdr t) (less-nodes (%car t) (%sub n 1))))
        ((abstraction? t) (less-nodes (body t) (%sub n 1)))
        (else (%sub n 1))))

(define (review heading t free)
  (set! free-names free)
  (%write heading)
  (print-uncurried (expand t) '() 0)
  (newline))
