#lang eopl
; oracle: Racket 8.7
(define lexicon
  '((space (whitespace) skip)
    (name (letter (arbno (or letter digit))) symbol)
    (number (digit (arbno digit)) number)))
(define grammar
  '((term (number) literal)
    (term (name) variable)
    (term ("sum" "(" (separated-list term ",") ")") total)
    (term ("let" (arbno name "=" term) "in" term) binding)))
(sllgen:make-define-datatypes lexicon grammar)
(define parse (sllgen:make-string-parser lexicon grammar))
(define (value-of t env)
  (cases term t
    (literal (n) n)
    (variable (x) (cdr (assq x env)))
    (total (terms) (apply + (map (lambda (t) (value-of t env)) terms)))
    (binding (names terms body)
      (value-of body (append (map (lambda (x t) (cons x (value-of t env))) names terms) env)))))
(write (parse "let summit = 1 in sum()"))
(newline)
(write (value-of (parse "let a = 20 b = 2 in sum(a, b, a)") '()))
(newline)
