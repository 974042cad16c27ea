//! The forms of generated expressions, by their type.
//!
//! A hole `{type}` takes an expression. In it, `t` is the type that is wanted, or that of its items,
//! and `a` is any type, the same throughout the template. `{=type}` takes a constant, and `{!type}`
//! an expression that names no procedure of the program's.
//!
//! At most one operand of a product or a concatenation is not a constant, so that a loop cannot make
//! a value grow exponentially. A template's own variables are named like no others.

use super::types::Type;

/// The simplest come first.
pub(super) struct Templates {
    pub(super) l4: &'static [&'static str],
    /// Those that only the top rung has.
    pub(super) scheme: &'static [&'static str],
}

/// The forms that only this type has.
pub(super) fn of_type(wanted: &Type) -> &'static Templates {
    match wanted {
        Type::Integer | Type::Count => &INTEGER,
        Type::Number => &NUMBER,
        Type::Boolean => &BOOLEAN,
        Type::String => &STRING,
        Type::Symbol => &SYMBOL,
        Type::Void => &EFFECT,
        Type::List(_) => &LIST,
        Type::Vector(_) => &VECTOR,
        Type::Box(_) => &BOX,
        Type::Procedure(..) => &ANY,
    }
}

/// Here `t` is the wanted type itself, even a container.
pub(super) const ANY: Templates = Templates {
    l4: &[
        "(if {bool} {t} {t})",
        "({a -> t} {a})",
        "({-> t})",
        "({a, int -> t} {a} {int})",
        "(let () {void} {t})",
        "(car (cons {t} {a}))",
        "(cdr (cons {a} {t}))",
        "(let ((xs {list t})) (if (pair? xs) (car xs) {t}))",
        "(((lambda (p) (lambda (q) ({t, a -> t} p q))) {t}) {a})",
        "((lambda (p q) (p (p q))) {t -> t} {t})",
    ],
    scheme: &[
        "(begin {void} {void} {t})",
        "(cond ({bool} {t}) ({bool} {void} {t}) (else {t}))",
        "(cond ((member {a} {list a}) => {list a -> t}) (else {t}))",
        "(case {int} ((0 1) {t}) ((2) {t}) (else {t}))",
        "(case {symbol} ((red) {t}) ((green blue) {t}) (else {t}))",
        "(or (and {bool} {t}) {t})",
        "(let* ((p {a}) (q ({a -> t} p))) {void} q)",
        "(unbox {box t})",
        "(let ((v {vector t})) (vector-ref v (modulo {int} (vector-length v))))",
        "(last (cons {t} {list t}))",
        "(cdr (assq 'k `((j . ,{a}) (k . ,{t}))))",
        "(foldl {a, t -> t} {t} {list a})",
        "(foldr {a, t -> t} {t} {list a})",
        "(apply {a, int -> t} {a} (list {int}))",
        "((lambda xs ({list a -> t} xs)) {a} {a} {a})",
        "(apply (lambda (p . xs) ({a, list a -> t} p xs)) {a} {list a})",
        "(let ((f (lambda (p . xs) ({a, list a -> t} p xs)))) (f {a} {a} {a}))",
        "((compose {a -> t} {int -> a}) {int})",
        "(or (findf {t -> bool} {list t}) {t})",
        "(let ((xs {list a})) (foldl {a, int, t -> t} {t} xs (range (length xs))))",
        "(let ((xs {list a})) (foldr {a, a, t -> t} {t} xs (reverse xs)))",
        "(case (string-ref (string-append {string} \"a\") 0) ((#\\a #\\λ) {t}) (else {t}))",
        "(case {string} ((\"a\" \"λé\") {t}) ((\"\") {t}) (else {t}))",
        "(cdr (or (assoc {string} (list (cons {string} {t}))) (cons 0 {t})))",
        "(let ((p (car (list vector-ref)))) (p {vector t} 0))",
    ],
};

const INTEGER: Templates = Templates {
    l4: &[
        "(+ {int} {int})",
        "(- {int} {int})",
        "(* {int} {=int})",
        "(- {int})",
        "(+ {count} {int} {int})",
        "(/ (* {int} 6) -3)",
    ],
    scheme: &[
        "(quotient {int} (add1 (abs {int})))",
        "(remainder {int} -7)",
        "(modulo {int} 4611686018427387904)",
        "(max {int} (sub1 {int}))",
        "(gcd {int} {int})",
        "(expt {=int} {count})",
        "(length {list a})",
        "(apply + {list int})",
        "(apply max {int} {list int})",
        "(apply + (map * (list {int} {int}) (list {=int} {=int})))",
        "(- {int} {int} {int} {int})",
        "(min {int} {int} {int})",
        "(modulo {int} (- -1 (abs {int})))",
        "(remainder (* {int} {=int}) 18446744073709551629)",
        "(string->number (number->string {int}))",
        "(count {a -> bool} {list a})",
        "(string-length {string})",
        "(char->integer (string-ref (string-append {string} \"z\") 0))",
        "(let ((p (atan {number}))) (if (= p p) (inexact->exact (round (* 100 p))) 0))",
    ],
};

const NUMBER: Templates = Templates {
    l4: &[
        "(+ {number} {number})",
        "(- {number} {int})",
        "(* {number} {=number})",
        "(/ {number} 0.75)",
        "(/ {int} 7)",
    ],
    scheme: &[
        "(sqrt (abs {number}))",
        "(floor {number})",
        "(exact->inexact {int})",
        "(min {number} {number})",
        "(foldl + 0.5 {list number})",
        "(round {number})",
        "(ceiling {number})",
        "(max {number} {int} {number})",
        "(* {number} 0.5 {=number} 2)",
        "(expt {=number} 2)",
        "(sin {number})",
        "(apply - {number} {list number})",
        "(let loop ((i {count}) (p {number})) (if (= i 0) p (loop (- i 1) (* p 2.0))))",
    ],
};

const BOOLEAN: Templates = Templates {
    l4: &[
        "(< {int} {int})",
        "(= {int} {int})",
        "(> {number} {int} {number})",
        "(not {a})",
        "(and {bool} {bool})",
        "(or {bool} {bool})",
        "(equal? {a} {a})",
        "(eq? {symbol} {symbol})",
        "(eq? {int} {number})",
        "(string=? {string} {string})",
        "(empty? {list a})",
        "(pair? {a})",
        "(number? {a})",
    ],
    scheme: &[
        "(<= {int} {int})",
        "(even? {int})",
        "(zero? {number})",
        "(<= {number} {number} {int})",
        "(>= {int} {number})",
        "(odd? (* {int} {=int}))",
        "(eqv? {number} {number})",
        "(string>? {string} {string})",
        "(let ((p {string})) (equal? p (substring (string-append \"λ\" p) 1)))",
        "(let ((p {string})) (eq? (string->symbol p) (string->symbol (list->string (string->list p)))))",
        "(let ((xs {list a})) (andmap equal? xs (reverse xs)))",
        "(string<? {string} {string})",
        "(procedure? {a})",
        "(andmap {a -> bool} {list a})",
        "(ormap {a -> bool} {list a})",
    ],
};

const STRING: Templates = Templates {
    l4: &["(if {bool} {string} {=string})"],
    scheme: &[
        "(string-append {string} {=string})",
        "(number->string {number})",
        "(symbol->string {symbol})",
        "(string-upcase {string})",
        "(string-downcase {string})",
        "(string-append {=string} {string} {=string})",
        "(apply string-append {string} (list {=string} {=string}))",
        "(let ((p {string})) (substring p (quotient (string-length p) 2)))",
        "(let ((p {string})) (substring p 0 (min {count} (string-length p))))",
        "(list->string (filter char-alphabetic? (string->list {string})))",
        "(substring (string-append {string} \"ab\") 1)",
        "(list->string (reverse (string->list {string})))",
        "(format \"~a:~s\" {int} {symbol})",
    ],
};

const SYMBOL: Templates =
    Templates { l4: &["(if {bool} {symbol} {=symbol})"], scheme: &["(string->symbol {string})"] };

const EFFECT: Templates = Templates {
    l4: &["(display {int})", "(display {list symbol})", "(newline)", "(if {bool} {void} {void})"],
    scheme: &[
        "(displayln {a})",
        "(write {a})",
        "(printf \"~a ~s~n\" {a} {string})",
        "(when {bool} {void} {void})",
        "(unless {bool} {void})",
        "(for-each {a -> void} {list a})",
    ],
};

const LIST: Templates = Templates {
    l4: &[
        "(cons {t} {list t})",
        "(list {t} {t} {t})",
        "(let ((xs {list t})) (if (empty? xs) xs (cdr xs)))",
        "(letrec ((walk (lambda (p xs) (if (empty? xs) xs (cons (p (car xs)) (walk p (cdr xs))))))) \
         (walk {a -> t} {list a}))",
    ],
    scheme: &[
        "(map {a -> t} {list a})",
        "(let ((xs {list a})) (map {a, int -> t} xs (range (length xs))))",
        "(filter {t -> bool} {list t})",
        "(reverse {list t})",
        "(let ((xs {list a})) (map {a, a, a -> t} xs (reverse xs) xs))",
        "(let ((xs {list t})) (map car (map cons xs xs)))",
        "(let ((xs {list t})) (map last (apply map list (list xs xs xs (reverse xs)))))",
        "(append {list t} (list {t}))",
        "(append-map (lambda (p) (list p {t})) (list {t} {t}))",
        "(build-list {count} {int -> t})",
        "(map cdr (sort (map (lambda (p) (cons ({t -> int} p) p)) {list t}) \
         (lambda (p q) (< (car p) (car q)))))",
        "(remove {t} {list t})",
        "(vector->list {vector t})",
        "`(,{t} ,@{list t} ,{t})",
        "((lambda (p . xs) xs) {a} {t} {t})",
    ],
};

const VECTOR: Templates = Templates {
    l4: &[],
    scheme: &[
        "(vector {t} {t} {t})",
        "(make-vector (add1 {count}) {t})",
        "(list->vector (cons {t} {list t}))",
        "`#(,{t} ,{t})",
    ],
};

const BOX: Templates = Templates { l4: &[], scheme: &["(box {t})"] };

/// Defines `(churn i)`, which gives 0 or 1. One sum of big integers makes 2 KiB of garbage, and
/// costs the reference interpreter next to nothing.
pub(super) const CHURN: &str =
    "(define churn (let ((p (expt 3 10000))) (lambda (i) (remainder (+ p i) 2))))";

/// Loops that keep objects alive across several collections, and then give some of them. They hold
/// them in a list, in older objects, on a deep stack, and in a chain of closures. The first moves
/// doubles in and out of the range that fits in a word.
pub(super) const SURVIVORS: [&str; 5] = [
    "(let ((v (make-vector 2 {number})) (p (box {number})) (q {=number})) \
     (let loop ((i 0) (xs '())) \
     (if (= i 80) (list v p (map (lambda (p) (p)) (list-tail xs 74))) \
     (let ((x (* (vector-ref v (churn i)) (if (even? i) 2.0 0.5)))) \
     (vector-set! v (churn i) (unbox p)) \
     (set-box! p (if (= (modulo i 7) 0) q x)) \
     (loop (+ i 1) (cons (lambda () x) xs))))))",
    "(let loop ((i 80) (xs '())) \
     (if (= i 0) (list (car xs) (last xs)) \
     (let ((v (vector {!t} i))) (loop (- i 1) (cons (vector-ref v (churn i)) xs)))))",
    "(let ((v (make-vector 2 {t})) (p (box '()))) \
     (let loop ((i 0)) \
     (when (< i 80) \
     (vector-set! v (churn i) {!t}) \
     (set-box! p (cons (vector-ref v 0) (unbox p))) \
     (loop (+ i 1)))) \
     (list v (list-ref (unbox p) 60)))",
    "(letrec ((walk (lambda (i) (if (= i 0) '() \
     (let* ((v (vector {!t} (list i))) (p (churn i)) (xs (walk (- i 1)))) \
     (cons (vector-ref v p) xs)))))) \
     (take (walk 80) 3))",
    "(let loop ((i 80) (p (lambda (xs) xs))) \
     (if (= i 0) (p '()) \
     (let* ((v {!t}) (q (churn i))) \
     (loop (- i 1) (lambda (xs) (p (if (> i 78) (cons (cons q v) xs) xs)))))))",
];

/// Each is a run-time error. `defined-last` is defined after all that could read it.
pub(super) const FAULTS: Templates = Templates {
    l4: &[
        "(car {int})",
        "(+ {int} {string})",
        "({a -> t})",
        "({a -> t} {a} {int})",
        "(cons {a})",
        "({int} {a})",
        "undefined",
        "(set! undefined {a})",
        "defined-last",
        "(letrec ((p (lambda () q)) (q (p))) q)",
        "(/ {int} 0)",
        "(/ {number} (- 0.5 0.5))",
    ],
    scheme: &[
        "(modulo {int} 0)",
        "(vector-ref (vector {t}) (add1 {count}))",
        "(map car (list {int}))",
        "(map + (list {int}) (list {string}))",
        "(map cons (list {a}) (list {a} {a}))",
        "(foldl car {t} (list {a}))",
        "(string-append {string} {string} {int})",
        "(apply {a -> t} (list {a} {a}))",
        "((lambda (p q . xs) p) {t})",
        "(let () (define p q) (define q {t}) p)",
        "(error \"gave up:\" {a})",
    ],
};
