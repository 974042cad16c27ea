; How hash tables are built. Nothing here checks its operands.

; Its test is 'equal, 'eqv or 'eq. The content of a mutable one is buckets of
; entries, and that of an immutable one is a trie.
(define-record table (test mutable? count content))

; It keeps its key's hash code.
(define-record entry (key value code))

; Its items are the keys of a table.
(define-record set (table))

(define (empty-table test mutable?)
  (make-table test mutable? 0 (if mutable? (make-buckets 8) '())))

(define-inline (code-in table key)
  (if (%same (table-test table) 'equal) (equal-hash key) (eqv-hash key)))

(define-inline (holds-key? entry table key code)
  (and (%same (entry-code entry) code)
       (or (%same (entry-key entry) key)
           (if (%same (table-test table) 'equal)
               (equal? (entry-key entry) key)
               (alike? (entry-key entry) key)))))

; The entry of a key, or #f.
(define (find-entry table key)
  (entry-with-code table key (code-in table key)))

(define (entry-with-code table key code)
  (let search ((entries (if (table-mutable? table)
                            (bucket (table-content table) code)
                            (trie-leaf (table-content table) code))))
    (cond ((null? entries) #f)
          ((holds-key? (%car entries) table key code) (%car entries))
          (else (search (%cdr entries))))))

(define (without-entry entry entries)
  (cond ((null? entries) '())
        ((%same (%car entries) entry) (%cdr entries))
        (else (cons (%car entries) (without-entry entry (%cdr entries))))))

(define (table-entries table)
  (%only-with make-table)
  (let ((content (table-content table)))
    (if (table-mutable? table)
        (let gather ((i (bucket-count content)) (entries '()))
          (if (%lt 0 i)
              (gather (%sub i 1)
                      (reverse-onto (bucket content (%sub i 1)) entries))
              entries))
        (trie-entries content '()))))

(define (keys-of entries)
  (%only-with make-table)
  (if (null? entries)
      '()
      (cons (entry-key (%car entries)) (keys-of (%cdr entries)))))

(define (keys-and-values entries)
  (%only-with make-table)
  (if (null? entries)
      '()
      (cons (entry-key (%car entries))
            (cons (entry-value (%car entries))
                  (keys-and-values (%cdr entries))))))

;; Mutable tables

(define (table-put! table key value)
  (let* ((code (code-in table key))
         (entry (entry-with-code table key code)))
    (if entry
        (set-entry-value! entry value)
        (let ((count (%wrap_add (table-count table) 1)))
          (when (%small_lt (bucket-count (table-content table)) count)
            (%seldom (grow-table! table)))
          (add-to-bucket! (table-content table)
                          code
                          (make-entry key value code))
          (set-table-count! table count)))))

(define (grow-table! table)
  (let ((buckets (make-buckets (* 2 (bucket-count (table-content table))))))
    (let move ((entries (table-entries table)))
      (when (pair? entries)
        (add-to-bucket! buckets (entry-code (%car entries)) (%car entries))
        (move (%cdr entries))))
    (set-table-content! table buckets)))

(define (table-drop! table key)
  (let ((entry (find-entry table key))
        (buckets (table-content table)))
    (when entry
      (let ((code (entry-code entry)))
        (set-bucket! buckets code (without-entry entry (bucket buckets code))))
      (set-table-count! table (%wrap_sub (table-count table) 1)))))

;; Immutable tables
;;
;; A trie is a leaf, which is a list of entries of one code, or else a vector of
;; 16 tries, of which the next four bits of the code choose one. A change copies
;; only the vectors on its path.

(define-inline (branch-for bits) (%bit_and bits 15))

(define (trie-leaf trie code)
  (let descend ((trie trie) (bits code))
    (if (array? trie)
        (descend (array-item trie (branch-for bits)) (%wrap_shift_right bits 4))
        trie)))

; The trie in which `leaf` holds the entries of this code.
(define (trie-with trie code leaf)
  (let descend ((trie trie) (shift 0))
    (define (place code)
      (branch-for (%wrap_shift_right code shift)))
    (cond ((array? trie)
           (let ((branch (descend (array-item trie (place code))
                                  (%wrap_add shift 4)))
                 (copy (%slice_block trie 0 16)))
             (set-array-item! copy (place code) branch)
             copy))
          ((or (null? trie) (%same (entry-code (%car trie)) code)) leaf)
          (else
           (let ((fork (allocate-array 16 '())))
             (set-array-item! fork (place (entry-code (%car trie))) trie)
             (descend fork shift))))))

(define (trie-entries trie later)
  (if (array? trie)
      (let gather ((i 15) (entries later))
        (if (%lt i 0)
            entries
            (gather (%sub i 1) (trie-entries (array-item trie i) entries))))
      (reverse-onto trie later)))

(define (table-with table key value)
  (let* ((code (code-in table key))
         (old (entry-with-code table key code))
         (trie (table-content table))
         (leaf (trie-leaf trie code))
         (others (if (and (pair? leaf) (%same (entry-code (%car leaf)) code))
                     (without-entry old leaf)
                     '())))
    (make-table (table-test table)
                #f
                (%wrap_add (table-count table) (if old 0 1))
                (trie-with trie
                           code
                           (cons (make-entry key value code) others)))))

(define (table-without table key)
  (let ((old (find-entry table key))
        (trie (table-content table)))
    (if old
        (let ((code (entry-code old)))
          (make-table (table-test table)
                      #f
                      (%wrap_sub (table-count table) 1)
                      (trie-with trie
                                 code
                                 (without-entry old (trie-leaf trie code)))))
        table)))

;; Either

; The table with this key, which is the same one if that is mutable.
(define (table-add table key value)
  (cond ((table-mutable? table)
         (table-put! table key value)
         table)
        (else (table-with table key value))))

(define (table-from test mutable? pairs)
  (let fill ((table (empty-table test mutable?)) (pairs pairs))
    (if (more? pairs)
        (fill (table-add table (caar pairs) (cdar pairs)) (%cdr pairs))
        table)))
