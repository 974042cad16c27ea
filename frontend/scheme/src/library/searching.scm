; Searching in lists.

; A search asks once what kind of thing it seeks, and has a loop for each kind.
(define (member/2 x xs)
  (cond ((string? x) (member-string x xs))
        ((compound? x)
         (let walk ((xs xs))
           (and (more? xs) (if (equal? x (%car xs)) xs (walk (%cdr xs))))))
        (else (memq x xs))))

; Whether `equal?` looks further into x than `eq?` does.
(define-inline (compound? x)
  (or (pair? x) (vector? x) (box? x)))

(define (member-string s xs)
  (and (more? xs)
       (if (is-string? (%car xs) s)
           xs
           (member-string s (%cdr xs)))))

(define (member-char c xs)
  (and (more? xs)
       (if (is-char? (%car xs) c)
           xs
           (member-char c (%cdr xs)))))

; Whether x is `eq?` to the small integer n, as a double may be too.
(define-inline (is-small? x n)
  (if (small? x)
      (%same x n)
      (and (%is_float x) (%seldom (equal-numbers? x n)))))

(define (member-small n xs)
  (and (more? xs)
       (if (is-small? (%car xs) n)
           xs
           (member-small n (%cdr xs)))))

(define (member-word word xs)
  (and (more? xs)
       (if (%same (%car xs) word)
           xs
           (member-word word (%cdr xs)))))

(define (member/3 x xs same?)
  (as-procedure same?)
  (let walk ((xs xs))
    (and (more? xs) (if (same? x (%car xs)) xs (walk (%cdr xs))))))

(define (memq x xs)
  (cond ((unique-symbol? x) (member-word x xs))
        ((small? x) (member-small x xs))
        ((char? x) (member-char x xs))
        (else
         (let walk ((xs xs))
           (and (more? xs) (if (eq? x (%car xs)) xs (walk (%cdr xs))))))))

(define (memv x xs) (memq x xs))

(define (assoc/2 key pairs)
  (cond ((string? key) (assoc-string key pairs))
        ((compound? key)
         (let walk ((pairs pairs))
           (and (more? pairs)
                (if (equal? key (caar pairs))
                    (%car pairs)
                    (walk (%cdr pairs))))))
        (else (assq key pairs))))

(define (assoc-string s pairs)
  (and (more? pairs)
       (if (is-string? (caar pairs) s)
           (%car pairs)
           (assoc-string s (%cdr pairs)))))

(define (assoc-char c pairs)
  (and (more? pairs)
       (if (is-char? (caar pairs) c)
           (%car pairs)
           (assoc-char c (%cdr pairs)))))

(define (assoc-small n pairs)
  (and (more? pairs)
       (if (is-small? (caar pairs) n)
           (%car pairs)
           (assoc-small n (%cdr pairs)))))

(define (assoc-word word pairs)
  (and (more? pairs)
       (if (%same (caar pairs) word)
           (%car pairs)
           (assoc-word word (%cdr pairs)))))

(define (assoc/3 key pairs same?)
  (as-procedure same?)
  (findf (lambda (pair) (same? key (car pair))) pairs))

(define (assq key pairs)
  (cond ((unique-symbol? key) (assoc-word key pairs))
        ((small? key) (assoc-small key pairs))
        ((char? key) (assoc-char key pairs))
        (else
         (let walk ((pairs pairs))
           (and (more? pairs)
                (if (eq? key (caar pairs))
                    (%car pairs)
                    (walk (%cdr pairs))))))))

(define (assv key pairs) (assq key pairs))

(define (remove/2 x xs)
  (cond ((not (more? xs)) '())
        ((equal-items? x (%car xs)) (as-list (%cdr xs)))
        (else (cons (%car xs) (remove x (%cdr xs))))))

(define (remove/3 x xs same?)
  (as-procedure same?)
  (let walk ((xs (as-list xs)))
    (cond ((null? xs) '())
          ((same? x (%car xs)) (%cdr xs))
          (else (cons (%car xs) (walk (%cdr xs)))))))

(define (remove-duplicates/1 xs)
  (let walk ((xs xs) (kept '()))
    (cond ((not (more? xs)) (reverse kept))
          ((member (%car xs) kept) (walk (%cdr xs) kept))
          (else (walk (%cdr xs) (cons (%car xs) kept))))))

(define (remove-duplicates/2 xs same?)
  (as-procedure same?)
  (reverse (foldl (lambda (x kept)
                    (if (member x kept same?) kept (cons x kept)))
                  '()
                  xs)))
