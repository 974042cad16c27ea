; The chains that hold a predicate's clauses, and the indexes on its arguments.
;
; A link is never taken out of the middle of a chain, as a call may still be on
; its way along it. Erased clauses are dropped from the front, and once most are
; erased the chain is made anew. So a change takes constant time on average.

; The size counts the clauses that are not erased.
(define-record chain (first last size erased))

(define-record link (clause next))

(define-inline (new-chain) (make-chain #f #f 0 0))

(define (add-link chain clause at-end?)
  (let ((first (chain-first chain))
        (link (make-link clause #f)))
    (cond ((not first)
           (set-chain-first! chain link)
           (set-chain-last! chain link))
          (at-end?
           (set-link-next! (chain-last chain) link)
           (set-chain-last! chain link))
          (else
           (set-link-next! link first)
           (set-chain-first! chain link)))
    (set-chain-size! chain (%wrap_add (chain-size chain) 1))))

; One of its clauses has just been erased.
(define (note-erased chain)
  (set-chain-size! chain (%wrap_sub (chain-size chain) 1))
  (let next ((link (chain-first chain))
             (erased (%wrap_add (chain-erased chain) 1)))
    (cond ((and link (erased? (link-clause link)))
           (next (link-next link) (%wrap_sub erased 1)))
          ((%small_lt (%wrap_add (chain-size chain) 2) erased)
           (refill chain link))
          (else
           (set-chain-first! chain link)
           (set-chain-erased! chain erased)))))

; Gives a chain new links for the clauses from `first` on that are not erased.
(define (refill chain first)
  (set-chain-first! chain #f)
  (set-chain-size! chain 0)
  (set-chain-erased! chain 0)
  (let next ((link first))
    (when link
      (unless (erased? (link-clause link))
        (add-link chain (link-clause link) #t))
      (next (link-next link))))
  chain)

;; Indexes

; It has a chain for each hash of so many parts of one argument. A clause with a
; variable among those parts is *general*, and is in every chain. If there are
; many such, `chains` becomes #f and the index is of no use.
(define-record index (position budget chains general))

(define-inline (few-clauses) 8)

(define-inline (deep-budget) 32)

; The shortest chain that is known to have all the clauses for a goal. An index
; is made when a call first needs it, and an earlier argument is preferred.
(define (chain-for predicate goal)
  (let next ((at 0) (best (predicate-chain predicate)))
    (if (and (%small_lt (few-clauses) (chain-size best))
             (compound? goal)
             (%small_lt at (compound-argument-count goal)))
        (let* ((given (deref (compound-argument goal at)))
               (chain (and (bound? given)
                           (or (and (structure? given)
                                    (look-up predicate at (deep-budget) given))
                               (look-up predicate at 1 given)))))
          (next (%wrap_add at 1)
                (if (and chain (%small_lt (chain-size chain) (chain-size best)))
                    chain
                    best)))
        best)))

(define (look-up predicate position budget given)
  (let ((hash (hash-within given budget)))
    (and (not hash-is-open?)
         (let ((index (index-on predicate position budget)))
           (and (index-chains index)
                (or (map-ref (index-chains index) hash)
                    (index-general index)))))))

(define-inline (index-on predicate position budget)
  (let next ((indexes (predicate-indexes predicate)))
    (cond ((null? indexes) (%seldom (new-index predicate position budget)))
          ((and (%same (index-position (%car indexes)) position)
                (%same (index-budget (%car indexes)) budget))
           (%car indexes))
          (else (next (%cdr indexes))))))

(define (new-index predicate position budget)
  (let ((index (make-index position budget (new-map) (new-chain))))
    (for-each-item (lambda (clause) (add-to-index index clause #t))
                   (clauses-of predicate))
    (set-predicate-indexes! predicate (cons index (predicate-indexes predicate)))
    index))

; It is #f for a general clause.
(define (hash-in index clause)
  (let ((hash (hash-within (compound-argument (rule-head clause)
                                              (index-position index))
                           (index-budget index))))
    (and (not hash-is-open?) hash)))

(define (add-to-index index clause at-end?)
  (when (index-chains index)
    (let ((hash (hash-in index clause)))
      (cond (hash (add-link (own-chain index hash) clause at-end?))
            ((%small_lt (chain-size (index-general index)) (few-clauses))
             (for-each-item (lambda (chain) (add-link chain clause at-end?))
                            (every-chain index)))
            (else (set-index-chains! index #f))))))

(define (own-chain index hash)
  (or (map-ref (index-chains index) hash)
      (let ((chain (refill (new-chain) (chain-first (index-general index)))))
        (map-set! (index-chains index) hash chain)
        chain)))

(define (every-chain index)
  (cons (index-general index) (map-values (index-chains index))))

(define (erase-from-index index clause)
  (when (index-chains index)
    (let ((hash (hash-in index clause)))
      (if hash
          (let ((chain (map-ref (index-chains index) hash)))
            (note-erased chain)
            (when (%same (chain-size chain) (chain-size (index-general index)))
              (map-remove! (index-chains index) hash)))
          (for-each-item (lambda (chain) (note-erased chain))
                         (every-chain index))))))
