; Finding the cycles in data.
;
; The collector moves objects, so they have no address to hash. Whether there is
; a cycle is found in linear time all the same, and only data that has one pays
; for searching lists of the objects seen.

(define-inline (open-instance? x)
  (and (instance? x) (kind-transparent? (instance-kind x))))

; Whether printing x, or comparing it, goes on to other values.
(define (container? x)
  (or (pair? x)
      (vector? x)
      (box? x)
      (mpair? x)
      (open-instance? x)
      (table? x)
      (set? x)))

; Those values.
(define (parts-of x)
  (cond ((pair? x) (list (%car x) (%cdr x)))
        ((vector? x) (vector->list x))
        ((box? x) (list (box-content x)))
        ((mpair? x) (list (mpair-first x) (mpair-second x)))
        ((instance? x) (instance-parts x))
        ((table? x) (keys-and-values (table-entries x)))
        (else (keys-of (table-entries (set-table x))))))

(define (instance-parts x)
  (%only-with make-kind)
  (let gather ((i (instance-field-count x)) (parts '()))
    (if (%lt 0 i)
        (gather (%sub i 1) (cons (instance-field x (%sub i 1)) parts))
        parts)))

; It takes a change to make a cycle.
(define (cyclic? x)
  (%only-with set-car! set-cdr! vector-set! vector-fill! vector-copy! set-box!
              set-mcar! set-mcdr! set-instance-field! table-put! read)
  (comes-back? x #f 1))

; Brent's method: a walk that never ends goes round and round one path. So it
; meets again the mark, which is the object at the last depth that was a power
; of two.
(define (comes-back? x mark depth)
  (let ((next-mark (if (%same (%bit_and depth (%wrap_sub depth 1)) 0) x mark))
        (deeper (%wrap_add depth 1)))
    (cond ((pair? x)
           (or (%same x mark)
               (comes-back? (%car x) next-mark deeper)
               (comes-back? (%cdr x) next-mark deeper)))
          ((or (small? x) (null? x) (symbol? x) (string? x)) #f)
          ((container? x)
           (or (%same x mark) (any-comes-back? (parts-of x) next-mark deeper)))
          (else #f))))

(define (any-comes-back? xs mark depth)
  (and (pair? xs)
       (or (comes-back? (%car xs) mark depth)
           (any-comes-back? (%cdr xs) mark depth))))

; The objects in x that hold themselves, or with `all?` any that is met twice.
(define (repeated-objects x all?)
  (let ((seen '())
        (repeated '()))
    (let visit ((x x) (path '()))
      (cond ((or (not (container? x)) (member-word x repeated)))
            ((member-word x (if all? seen path))
             (set! repeated (cons x repeated)))
            ((not (member-word x seen))
             (set! seen (cons x seen))
             (for-each-loop (lambda (part) (visit part (cons x path)))
                            (parts-of x)))))
    repeated))

;; Lists that go round

; Whether the pairs of xs never end, by the race of the tortoise and the hare.
(define (endless-list? xs)
  (%only-with set-cdr! read)
  (let race ((slow xs) (fast xs))
    (and (pair? fast)
         (pair? (%cdr fast))
         (let ((slow (%cdr slow))
               (fast (%cdr (%cdr fast))))
           (or (%same slow fast) (race slow fast))))))

; A walk asks only once, and only when it has grown suspiciously long.
(define-inline (goes-round? rest steps)
  (and (%same steps 4000000) (%seldom (endless-list? rest))))

(define (list? x)
  (let walk ((rest x) (n 0))
    (if (pair? rest)
        (and (not (goes-round? rest n)) (walk (%cdr rest) (%wrap_add n 1)))
        (null? rest))))

(define-inline (count-items xs)
  (let count ((rest xs) (n 0))
    (cond ((and (pair? rest) (not (goes-round? rest n)))
           (count (%cdr rest) (%small (%add n 1))))
          ((null? rest) n)
          (else (expected "a list" xs)))))
