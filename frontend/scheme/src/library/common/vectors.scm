; Further procedures on vectors.

;; Parts

; A new vector that can be changed, even if v cannot.
(define (vector-part v start end)
  (let ((part (allocate-array (- end start) 0)))
    (%copy_fields v start part 0 (- end start))
    part))

(define (vector-copy v . limits)
  (let ((end (end-of limits (vector-length v))))
    (vector-part v (start-of limits end) end)))

(define (vector->list/2 v start) (vector->list (vector-copy v start)))

(define (vector->list/3 v start end) (vector->list (vector-copy v start end)))

(define (vector-take v n) (vector-copy v 0 n))

(define (vector-drop v n) (vector-copy v n))

(define (vector-take-right v n) (vector-copy v (- (vector-length v) n)))

(define (vector-drop-right v n) (vector-copy v 0 (- (vector-length v) n)))

(define (vector-split-at v n) (values (vector-take v n) (vector-drop v n)))

(define (vector-empty? v) (= (vector-length v) 0))

;; Making

(define (build-vector n f) (list->vector (build-list n f)))

(define (vector-append . vs) (list->vector (append-map vector->list vs)))

(define (vector-grow v n)
  (let ((larger (make-vector n)))
    (vector-copy! larger 0 v)
    larger))

(define (string->vector s . limits)
  (list->vector (string->list (text-part (as-string s) limits))))

(define (vector->string v . limits)
  (list->string (vector->list (apply vector-copy v limits))))

;; Changing

(define (vector-fill!/3 v x start)
  (vector-fill! v x start (vector-length v)))

(define (vector-fill!/4 v x start end)
  (let ((end (as-index end (+ (vector-length (as-mutable v)) 1))))
    (let fill ((i (as-index start (+ end 1))))
      (when (< i end)
        (set-array-item! v i x)
        (fill (+ i 1))))))

(define (vector-copy! target at source . limits)
  (let* ((end (end-of limits (vector-length source)))
         (start (start-of limits end)))
    (check-fit at (- end start) (vector-length (as-mutable target)))
    (%copy_fields source start target (as-natural at) (- end start))))

(define (vector-map! f v . vs)
  (vector-copy! v 0 (apply vector-map f v vs))
  v)

(define (vector-sort! v less?)
  (vector-copy! v 0 (vector-sort v less?)))

;; Walking

(define (vector-rows vs)
  (let ((lists (map vector->list vs)))
    (if %racket (rows (%car lists) (%cdr lists)) (short-rows lists))))

(define (vector-map/2 f v) (list->vector (map f (vector->list v))))

(define (vector-map f v . vs)
  (list->vector (map (on-row f) (vector-rows (cons v vs)))))

(define (vector-for-each/2 f v)
  (let walk ((i 0))
    (when (< i (vector-length v))
      (f (array-item v i))
      (walk (+ i 1)))))

(define (vector-for-each f v . vs)
  (for-each (on-row f) (vector-rows (cons v vs))))

(define (vector-filter wanted? v)
  (list->vector (filter wanted? (vector->list v))))

(define (vector-filter-not unwanted? v)
  (list->vector (filter-not unwanted? (vector->list v))))

(define (vector-count wanted? v) (count wanted? (vector->list v)))

(define (vector-member x v) (index-of (vector->list v) x))

(define (vector-memq x v) (index-of (vector->list v) x eq?))

(define (vector-argmin measure v) (argmin measure (vector->list v)))

(define (vector-argmax measure v) (argmax measure (vector->list v)))

(define (vector-sort v less?) (vector-sort-with-keywords '() v less?))

(define (vector-sort-with-keywords keywords v less?)
  (list->vector (sort-with-keywords keywords (vector->list v) less?)))
