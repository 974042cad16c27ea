//! The names that a program can use without binding them.

use crate::ast::Rung;

const NAMES: [(Rung, &str); 3] = [
    (Rung::L1, "+ - * / < > = not"),
    (
        Rung::L3,
        "cons car cdr list pair? list? empty? eq? equal? number? boolean? symbol? string? string=? \
         and or display newline",
    ),
    (
        Rung::Scheme,
        "true false empty null pi \
         <= >= zero? positive? negative? even? odd? integer? real? exact? inexact? add1 sub1 abs min max \
         quotient remainder modulo gcd lcm expt sqr sqrt exp log sin cos tan atan floor ceiling round \
         truncate exact->inexact inexact->exact number->string string->number \
         null? cons? caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr cadddr cddddr \
         first second third fourth rest last length append reverse list-ref list-tail take drop member \
         memq memv assoc assq assv remove remove-duplicates flatten range make-list build-list \
         apply map for-each filter foldl foldr andmap ormap append-map count findf sort identity compose \
         procedure? string-length string-ref substring string-append string<? string>? string->list \
         list->string string->symbol symbol->string symbol=? string-join string-upcase string-downcase \
         char? char=? char<? char>? char->integer integer->char char-alphabetic? char-numeric? \
         char-whitespace? char-upcase char-downcase vector? vector make-vector vector-length vector-ref \
         vector-set! vector-fill! vector->list list->vector box? box unbox set-box! \
         eqv? void void? displayln write format printf error check-equal? check-true check-false",
    ),
];

/// The primitives, library procedures and constants of a rung.
pub(crate) fn predefined(rung: Rung) -> impl Iterator<Item = &'static str> {
    NAMES
        .into_iter()
        .filter(move |(lowest, _)| *lowest <= rung)
        .flat_map(|(_, names)| names.split(' '))
}

/// The lowest rung that has `name`, if any does.
pub(crate) fn lowest_rung(name: &str) -> Option<Rung> {
    NAMES
        .into_iter()
        .find(|(_, names)| names.split(' ').any(|known| known == name))
        .map(|(rung, _)| rung)
}

pub(crate) fn is_predefined(name: &str, rung: Rung) -> bool {
    lowest_rung(name).is_some_and(|lowest| lowest <= rung)
}

/// The message for a variable that nothing binds.
pub(crate) fn unbound(name: &str) -> String {
    let needs = lowest_rung(name).map(|rung| format!(" (needs {rung})")).unwrap_or_default();
    format!("unbound variable: {name}{needs}")
}
