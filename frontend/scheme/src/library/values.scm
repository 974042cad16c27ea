; The records that stand for Scheme's values. A string is a text, and a
; procedure of fixed arity is a closure.

; A vector.
(define-record array item)

; A vector that is written in the program, and so cannot be changed.
(define-record (literal-array array) ())

(define-record symbol (name))

(define-record char (code))

(define-record box (content))

; A procedure with a rest parameter. Its code is a closure of a site and a list,
; and its name is a text or #f.
(define-record variadic (code name))

; Any procedure of the library, as a value. If it takes one argument, or two, it
; also has a closure of a site and those, and otherwise #f.
(define-record (library-procedure variadic) (unary binary))

; What a closure holds first, if it has a name.
(define-record label (name))

; The program's own call that led into the library, and the name that it called.
; Errors blame it.
(define-record site (place callee))
