//! Translates a grammar rule to a clause. Each nonterminal gains two arguments: the list that it starts on,
//! and what it leaves of that. `prelude/grammar.pl` does the same to a body that is made at run time.
//!
//! `greeting --> [hello], name.` becomes `greeting([hello|S1], S0) :- name(S1, S0).`

use kleene_common::Diagnostic;
use kleene_common::tokens::Parsed;

use crate::ast::{Kind, Sentence, Term};
use crate::library;

pub(crate) fn translate(mut rule: Sentence) -> Parsed<Sentence> {
    let [head, body] =
        <[Term; 2]>::try_from(rule.term.parts().to_vec()).ok().expect("it is a rule");
    let (head, pushed_back) = match head.functor() {
        Some((",", [head, pushed_back])) => (head, Some(pushed_back)),
        _ => (&head, None),
    };
    let (mut start, end) = (rule.new_variable("S"), rule.new_variable("S"));
    let left = pushed_back.map_or_else(|| end.clone(), |_| rule.new_variable("S"));
    // The terminals that come first go into the head, where they help to choose among the rules.
    let first = body.conjuncts()[0];
    let goal = match (terminals(first), body.functor()) {
        (Some(items), None) => {
            start = Term::partial_list(items, left.clone(), first.span);
            None
        }
        (Some(items), Some((",", [only, rest]))) if std::ptr::eq(only, first) => {
            let goal = goal(&mut rule, rest, &start, &left)?;
            start = Term::partial_list(items, start, first.span);
            Some(goal)
        }
        _ => Some(goal(&mut rule, &body, &start, &left)?),
    };
    let restored = pushed_back.map(|list| self::goal(&mut rule, list, &end, &left)).transpose()?;
    let head = nonterminal(head.unqualified(), &start, &end)?;
    let span = rule.term.span;
    rule.term = match goal.into_iter().chain(restored).reduce(both) {
        Some(body) => Term::compound(":-", vec![head, body], span),
        None => head,
    };
    Ok(rule)
}

fn goal(rule: &mut Sentence, body: &Term, start: &Term, end: &Term) -> Parsed<Term> {
    let join = |name, parts| Term::compound(name, parts, body.span);
    let takes_nothing = |goal| both(goal, join("=", vec![start.clone(), end.clone()]));
    if let Some(items) = terminals(body) {
        return Ok(join(
            "=",
            vec![start.clone(), Term::partial_list(items, end.clone(), body.span)],
        ));
    }
    Ok(match body.functor() {
        Some((",", [first, second])) => {
            let middle = rule.new_variable("S");
            both(goal(rule, first, start, &middle)?, goal(rule, second, &middle, end)?)
        }
        Some((name @ ("->" | "*->"), [first, second])) => {
            let middle = rule.new_variable("S");
            join(name, vec![goal(rule, first, start, &middle)?, goal(rule, second, &middle, end)?])
        }
        Some((";" | "|", [either, or])) => {
            join(";", vec![goal(rule, either, start, end)?, goal(rule, or, start, end)?])
        }
        Some(("\\+", [negated])) => {
            let unused = rule.new_variable("S");
            takes_nothing(join("\\+", vec![goal(rule, negated, start, &unused)?]))
        }
        Some(("{}", [goal])) => takes_nothing(goal.clone()),
        Some(("!", [])) => takes_nothing(body.clone()),
        Some((":", [_, inner])) => goal(rule, inner, start, end)?,
        None if matches!(body.kind, Kind::Variable(_) | Kind::List(_)) => join(
            &library::qualified("grammar", "phrase"),
            vec![body.clone(), start.clone(), end.clone()],
        ),
        _ => nonterminal(body, start, end)?,
    })
}

/// The items of a list, or the codes of a string.
fn terminals(body: &Term) -> Option<Vec<Term>> {
    match &body.kind {
        Kind::Text(text) => terminals(&Term::codes(text, body.span)),
        _ => body.items().map(<[Term]>::to_vec),
    }
}

fn nonterminal(term: &Term, start: &Term, end: &Term) -> Parsed<Term> {
    let (name, arguments) = term.functor().ok_or_else(|| {
        Diagnostic::error("syntax error: a nonterminal must be an atom or a compound")
            .at(term.span, "")
    })?;
    Ok(Term::compound(name, [arguments, &[start.clone(), end.clone()]].concat(), term.span))
}

/// One flat conjunction, as `clause/2` and `listing/1` are to show it.
fn both(first: Term, second: Term) -> Term {
    let before = |later, goal: &Term| Term::compound(",", vec![goal.clone(), later], goal.span);
    first.conjuncts().into_iter().rev().fold(second, before)
}
