; oracle: worked out from the rules of the language
(define (f) 1)
(define all (list "a\"b" #\a #\space '() ''a f (lambda () 1) car (void) (box "s") '(1 . 2)))
all
(displayln all)
(begin (write '("a\"\\\n" #\newline ())) (newline))
(format "~a ~s ~~" "a" "b")
(printf "~a~%~s~n" #\a #\a)
(list (* 2.5 4) 2. -0.0 0.000001 1e-7 1e20 1.5e21 (+ 0.1 0.2))
(let ((huge (* 1e308 10))) (list huge (- huge) (- huge huge)))
