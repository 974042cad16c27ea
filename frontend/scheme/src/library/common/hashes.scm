; The procedures on hash tables.

(define-inline (hash? x) (table? x))

(define-inline (as-table x)
  (if (table? x) x (expected "a hash table" x)))

(define-inline (as-mutable-table x)
  (if (and (table? x) (table-mutable? x))
      x
      (expected "a mutable hash table" x)))

(define-inline (as-immutable-table x)
  (if (and (table? x) (not (table-mutable? x)))
      x
      (expected "an immutable hash table" x)))

(define (immutable? x)
  (or (literal-array? x) (and (table? x) (not (table-mutable? x)))))

(define (hash-equal? table) (eq? (table-test (as-table table)) 'equal))

(define (hash-eqv? table) (eq? (table-test (as-table table)) 'eqv))

(define (hash-eq? table) (eq? (table-test (as-table table)) 'eq))

;; Making

(define (make-hash/0) (empty-table 'equal #t))

(define (make-hash/1 pairs) (table-from 'equal #t pairs))

(define (make-hasheqv/0) (empty-table 'eqv #t))

(define (make-hasheqv/1 pairs) (table-from 'eqv #t pairs))

(define (make-hasheq/0) (empty-table 'eq #t))

(define (make-hasheq/1 pairs) (table-from 'eq #t pairs))

(define (make-immutable-hash/0) (empty-table 'equal #f))

(define (make-immutable-hash/1 pairs) (literal-hash pairs))

(define (make-immutable-hasheq/0) (empty-table 'eq #f))

(define (make-immutable-hasheq/1 pairs) (literal-hasheq pairs))

(define (literal-hash pairs) (table-from 'equal #f pairs))

(define (literal-hasheq pairs) (table-from 'eq #f pairs))

(define (hash . items) (add-alternating (empty-table 'equal #f) items))

(define (hasheqv . items) (add-alternating (empty-table 'eqv #f) items))

(define (hasheq . items) (add-alternating (empty-table 'eq #f) items))

(define (add-alternating table items)
  (cond ((null? items) table)
        ((null? (%cdr items)) (expected "a value after the key" (%car items)))
        (else (add-alternating (table-add table (%car items) (cadr items))
                               (cddr items)))))

(define (hash-copy table)
  (table-from (table-test (as-table table)) #t (hash->list table)))

;; Looking up

(define-inline (hash-count table) (table-count (as-table table)))

(define (hash-empty? table) (= (hash-count table) 0))

(define (hash-has-key? table key)
  (and (find-entry (as-table table) key) #t))

(define (hash-ref/2 table key)
  (let ((entry (find-entry (as-table table) key)))
    (if entry (entry-value entry) (%seldom (missing-key key)))))

(define (missing-key key)
  (refuse (string-append "no value found for key: " (text-of key 'result))))

(define (hash-ref/3 table key default)
  (let ((entry (find-entry (as-table table) key)))
    (if entry (entry-value entry) (fall-back default))))

(define-inline (fall-back default)
  (if (procedure? default) (default) default))

;; Changing a mutable table

(define-inline (hash-set! table key value)
  (table-put! (as-mutable-table table) key value))

(define (hash-set*! table . items)
  (add-alternating (as-mutable-table table) items)
  %void)

(define (hash-ref! table key default)
  (let ((entry (find-entry (as-mutable-table table) key)))
    (if entry
        (entry-value entry)
        (let ((value (fall-back default)))
          (table-put! table key value)
          value))))

(define (hash-update!/3 table key f)
  (hash-set! table key (f (hash-ref table key))))

(define (hash-update!/4 table key f default)
  (hash-set! table key (f (hash-ref table key default))))

(define (hash-remove! table key)
  (table-drop! (as-mutable-table table) key))

(define (hash-clear! table)
  (set-table-content! (as-mutable-table table) (make-buckets 8))
  (set-table-count! table 0))

;; Deriving an immutable table

(define-inline (hash-set table key value)
  (table-with (as-immutable-table table) key value))

(define (hash-set* table . items)
  (add-alternating (as-immutable-table table) items))

(define (hash-update/3 table key f)
  (hash-set table key (f (hash-ref table key))))

(define (hash-update/4 table key f default)
  (hash-set table key (f (hash-ref table key default))))

(define (hash-remove table key)
  (table-without (as-immutable-table table) key))

(define (hash-clear table)
  (empty-table (table-test (as-immutable-table table)) #f))

;; Walking
;;
;; An optional last argument asks for the keys in order, where they have one.

(define (entries-of table options)
  (if (and (pair? options) (%car options))
      (entries-to-print (as-table table))
      (table-entries (as-table table))))

(define (hash-map table f . options)
  (map-loop (lambda (entry) (f (entry-key entry) (entry-value entry)))
            (entries-of table options)))

(define (hash-for-each table f . options)
  (for-each-loop (lambda (entry) (f (entry-key entry) (entry-value entry)))
                 (entries-of table options)))

(define (hash->list table . options)
  (map-loop (lambda (entry) (cons (entry-key entry) (entry-value entry)))
            (entries-of table options)))

(define (hash-keys table . options) (keys-of (entries-of table options)))

(define (hash-values table . options)
  (map-loop (lambda (entry) (entry-value entry)) (entries-of table options)))
