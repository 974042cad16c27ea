; A probe is any expression. It may use the round `i`, the index `k`, which goes
; from 0 to 15, and these.

; Gives x, in such a way that no compiler knows it.
(define (hidden x) (vector-ref (make-vector 100 x) 1))

(define (twenty f) (hidden (map f (range 20))))

(define ints (twenty (lambda (n) (modulo (* n 7) 20))))
(define twin (twenty (lambda (n) (modulo (* n 7) 20))))
(define nested (list ints twin (list ints)))
(define rows (list ints twin ints twin))
(define deep (hidden '(((1 2) 3 4) ((5) 6) 7 8 9)))
(define pairs (map (lambda (n) (cons n (* n n))) ints))
(define cells (list->vector ints))
(define cells-twin (list->vector twin))
(define spare (make-vector 20 0))
(define floats (twenty (lambda (n) (+ n 0.5))))
(define reals (list->vector floats))
(define wholes (list->vector (twenty (lambda (n) (* n 1.0)))))
(define bigs (list->vector (twenty (lambda (n) (+ n (expt 3 50))))))
(define words
  (hidden '("the" "quick" "brown" "fox" "jumps" "over" "a" "lazy" "dog" "and"
            "runs" "far" "into" "dark" "green" "woods")))
(define texts (list->vector (map (lambda (s) (string-append s "")) words)))
(define glossary (map (lambda (s) (cons s (string-length s))) words))
(define sentence (string-join words " "))
(define greek (hidden "αβγδεζηθικλμνξοπρστυφχψω"))
(define letters (string->list sentence))
(define chars (list->vector letters))
(define tally (map (lambda (c) (cons c 0)) letters))
(define names (map string->symbol words))
(define symbols (list->vector names))
(define bindings (map (lambda (name) (cons name 0)) names))
(define numerals (hidden (vector "7" "-12345" "987654321" "42")))
(define decimals (hidden (vector "7.5" "-0.001" "1e10" "3.14159")))
(define things
  (hidden (vector 1 2.5 "s" #\c 'y '() ints cells #t #f car (box 1) (void) 7
                  deep 'z)))
(define cell (hidden (box 0)))
(define counter 0)

(define (int k) (vector-ref cells k))
(define (real k) (vector-ref reals k))
(define (big k) (vector-ref bigs k))
(define (text k) (vector-ref texts k))
(define (letter k) (vector-ref chars k))
(define (name k) (vector-ref symbols k))
(define (thing k) (vector-ref things k))

(define plus (hidden +))
(define head (hidden car))
(define double (hidden (lambda (n) (* n 2))))
(define add-three (hidden (lambda (a b c) (+ a b c))))
(define gather (hidden (lambda items items)))
(define twice-over (compose double double))

(define (scaled n . options)
  (if (null? options) n (* n (car options))))

(define (sum-all . ns)
  (if (null? ns) 0 (+ (car ns) (apply sum-all (cdr ns)))))

(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))

(define (ping n) (or (= n 0) (pong (- n 1))))
(define (pong n) (and (> n 0) (ping (- n 1))))

; Each result goes to a procedure that no compiler knows, so none can leave out
; the work.
(define score (hidden (lambda (result) (if result 1 0))))

(let loop ((i 0) (k 0) (total 0))
  (if (< i ROUNDS)
      (loop (+ i 1) (if (= k 15) 0 (+ k 1)) (+ total (score PROBE)))
      (displayln total)))
