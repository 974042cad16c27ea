//! Parses Hoare-logic annotations: assertions, loop clauses and specification functions.
//!
//! They are parsed in both dialects, and have no effect on a run. None of their words is reserved.

use crate::ast::{Assertion, Definition, Formula, Logic, Operator, Relation, Term, Variant};
use crate::lex::{Token, Tokens, numeral, parenthesised};
use kleene_common::tokens::Parsed;

pub(crate) const IMPLIES: &[&str] = &["⇒", "=>", "==>"];
pub(crate) const IFF: &[&str] = &["⇔", "<=>"];
const NOT: &[&str] = &["¬", "not", "!"];
/// From loosest to tightest.
const CONNECTIVES: [(Logic, &[&str]); 4] = [
    (Logic::Iff, IFF),
    (Logic::Implies, IMPLIES),
    (Logic::Or, &["∨", "or", "||", "\\/"]),
    (Logic::And, &["∧", "and", "&&", "/\\"]),
];

/// The `function` definitions that open a file.
pub(crate) fn definitions<'s>(tokens: &mut Tokens<'s>) -> Parsed<Vec<Definition<'s>>> {
    let mut definitions = Vec::new();
    while tokens.ahead(1) == Some(Token::Name) && tokens.eat_text("function") {
        let name = tokens.advance();
        let params = arguments(tokens, |tokens| tokens.expect(Token::Name, "a parameter"))?;
        let variant = tokens.eat_text("variant").then(|| term(tokens)).transpose()?;
        expect(tokens, "=")?;
        definitions.push(Definition { name, params, variant, body: term(tokens)? });
        expect(tokens, ";")?;
    }
    Ok(definitions)
}

/// The `invariant` and `variant` of a loop.
pub(crate) fn loop_clauses<'s>(
    tokens: &mut Tokens<'s>,
) -> Parsed<(Option<Assertion<'s>>, Option<Variant<'s>>)> {
    let invariant = tokens.eat_text("invariant").then(|| list(tokens)).transpose()?;
    if !tokens.eat_text("variant") {
        return Ok((invariant, None));
    }
    let is_named = tokens.at(Token::Name) && tokens.ahead(1) == Some(Token::Relation);
    let name = is_named.then(|| tokens.advance());
    if is_named {
        expect(tokens, "=")?;
    }
    let (start, measure) = (tokens.span(), term(tokens)?);
    Ok((invariant, Some(Variant { name, measure, span: start.to(tokens.last_span()) })))
}

/// Formulas with commas between them.
pub(crate) fn list<'s>(tokens: &mut Tokens<'s>) -> Parsed<Assertion<'s>> {
    let (start, phrase) = (tokens.span(), listed(tokens)?);
    Ok(Assertion { formula: as_formula(tokens, phrase)?, span: start.to(tokens.last_span()) })
}

pub(crate) fn eat(tokens: &mut Tokens, spellings: &[&str]) -> bool {
    spellings.iter().any(|spelling| tokens.eat_text(spelling))
}

fn expect(tokens: &mut Tokens, text: &str) -> Parsed<()> {
    if tokens.eat_text(text) { Ok(()) } else { Err(tokens.unexpected(&format!("`{text}`"))) }
}

/// What a `(` in a formula may turn out to have opened.
enum Phrase<'s> {
    Formula(Formula<'s>),
    Term(Term<'s>),
}

fn as_formula<'s>(tokens: &Tokens<'s>, phrase: Phrase<'s>) -> Parsed<Formula<'s>> {
    match phrase {
        Phrase::Formula(formula) => Ok(formula),
        Phrase::Term(_) => Err(tokens.unexpected("a comparison")),
    }
}

fn formula<'s>(tokens: &mut Tokens<'s>) -> Parsed<Formula<'s>> {
    let phrase = connected(tokens, &CONNECTIVES)?;
    as_formula(tokens, phrase)
}

fn listed<'s>(tokens: &mut Tokens<'s>) -> Parsed<Phrase<'s>> {
    join(tokens, (Logic::And, &[","]), &CONNECTIVES)
}

fn connected<'s>(tokens: &mut Tokens<'s>, levels: &[(Logic, &[&str])]) -> Parsed<Phrase<'s>> {
    match levels {
        [loosest, tighter @ ..] => join(tokens, *loosest, tighter),
        [] => literal(tokens),
    }
}

fn join<'s>(
    tokens: &mut Tokens<'s>,
    (logic, spellings): (Logic, &[&str]),
    tighter: &[(Logic, &[&str])],
) -> Parsed<Phrase<'s>> {
    let first = connected(tokens, tighter)?;
    if !spellings.contains(&tokens.text()) {
        return Ok(first);
    }
    let mut parts = vec![as_formula(tokens, first)?];
    while eat(tokens, spellings) {
        let next = connected(tokens, tighter)?;
        parts.push(as_formula(tokens, next)?);
    }
    Ok(Phrase::Formula(Formula::Join(logic, parts)))
}

fn literal<'s>(tokens: &mut Tokens<'s>) -> Parsed<Phrase<'s>> {
    let binds = tokens.ahead(1) == Some(Token::Name);
    Ok(Phrase::Formula(match tokens.text() {
        "true" | "false" => Formula::Constant(tokens.advance().text == "true"),
        "∀" | "∃" => quantified(tokens)?,
        "forall" | "exists" if binds => quantified(tokens)?,
        _ if eat(tokens, NOT) => {
            let operand = tokens.nested(literal)?;
            Formula::Not(Box::new(as_formula(tokens, operand)?))
        }
        "(" => match parenthesised(tokens, listed)? {
            Phrase::Term(base) => {
                let first = power_from(tokens, base)?;
                return comparisons_from(tokens, first);
            }
            Phrase::Formula(formula) => formula,
        },
        _ => {
            let first = factor(tokens)?;
            return comparisons_from(tokens, first);
        }
    }))
}

fn quantified<'s>(tokens: &mut Tokens<'s>) -> Parsed<Formula<'s>> {
    let universal = matches!(tokens.advance().text, "∀" | "forall");
    let mut names = vec![tokens.expect(Token::Name, "a name")?];
    while tokens.at(Token::Name) {
        names.push(tokens.advance());
    }
    expect(tokens, ".")?;
    Ok(Formula::Quantified { universal, names, body: Box::new(tokens.nested(formula)?) })
}

fn comparisons_from<'s>(tokens: &mut Tokens<'s>, first: Term<'s>) -> Parsed<Phrase<'s>> {
    let left = sum_from(tokens, first)?;
    let mut links = Vec::new();
    while let Some(relation) = Relation::spelled(tokens.text()) {
        tokens.advance();
        links.push((relation, term(tokens)?));
    }
    Ok(if links.is_empty() {
        Phrase::Term(left)
    } else {
        Phrase::Formula(Formula::Compare(left, links))
    })
}

fn term<'s>(tokens: &mut Tokens<'s>) -> Parsed<Term<'s>> {
    let first = factor(tokens)?;
    sum_from(tokens, first)
}

fn sum_from<'s>(tokens: &mut Tokens<'s>, first: Term<'s>) -> Parsed<Term<'s>> {
    let first = product_from(tokens, first)?;
    let mut links = Vec::new();
    while let Some(operator) = eat_operator(tokens, true) {
        let next = factor(tokens)?;
        links.push((operator, product_from(tokens, next)?));
    }
    Ok(chained(first, links))
}

fn product_from<'s>(tokens: &mut Tokens<'s>, first: Term<'s>) -> Parsed<Term<'s>> {
    let mut links = Vec::new();
    while let Some(operator) = eat_operator(tokens, false) {
        links.push((operator, factor(tokens)?));
    }
    Ok(chained(first, links))
}

fn eat_operator(tokens: &mut Tokens, additive: bool) -> Option<Operator> {
    let operator = Operator::spelled(tokens.text())?;
    (operator.is_additive() == additive).then(|| tokens.advance()).and(Some(operator))
}

fn chained<'s>(first: Term<'s>, links: Vec<(Operator, Term<'s>)>) -> Term<'s> {
    if links.is_empty() { first } else { Term::Chain(Box::new(first), links) }
}

/// `^` binds tighter than a minus sign, even that of a numeral.
fn factor<'s>(tokens: &mut Tokens<'s>) -> Parsed<Term<'s>> {
    if tokens.eat_text("-") {
        return Ok(Term::Negate(Box::new(tokens.nested(factor)?)));
    }
    let base = match tokens.peek() {
        Some(Token::Numeral) => Term::Numeral(numeral(tokens)),
        Some(Token::Open) => parenthesised(tokens, term)?,
        Some(Token::If) => tokens.nested(conditional)?,
        Some(Token::Name) if tokens.ahead(1) == Some(Token::Open) => {
            Term::Call(tokens.advance(), arguments(tokens, term)?)
        }
        Some(Token::Name) => Term::Variable(tokens.advance()),
        _ => return Err(tokens.unexpected("a term")),
    };
    power_from(tokens, base)
}

fn power_from<'s>(tokens: &mut Tokens<'s>, base: Term<'s>) -> Parsed<Term<'s>> {
    Ok(if tokens.eat_text("^") {
        Term::Power(Box::new([base, tokens.nested(factor)?]))
    } else {
        base
    })
}

fn conditional<'s>(tokens: &mut Tokens<'s>) -> Parsed<Term<'s>> {
    expect(tokens, "if")?;
    let test = formula(tokens)?;
    expect(tokens, "then")?;
    let then = term(tokens)?;
    expect(tokens, "else")?;
    let otherwise = term(tokens)?;
    expect(tokens, "end")?;
    Ok(Term::If(Box::new(test), Box::new([then, otherwise])))
}

fn arguments<'s, T>(
    tokens: &mut Tokens<'s>,
    item: fn(&mut Tokens<'s>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    parenthesised(tokens, |tokens| tokens.separated(Token::Comma, item))
}
