//! Recursive descent. The left side of an equation is read as a call, for `check` to take apart.

use crate::ast::{Bound, Call, Callee, Expr, FunctionName, Kind, Line, Search};
use crate::lex::Token;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Source};

type Tokens<'s> = kleene_common::tokens::Tokens<'s, Token>;

pub(crate) fn parse(source: &Source) -> Parsed<Vec<Line<'_>>> {
    let mut lines = Vec::new();
    for entry in source.entries() {
        let tokens = &mut Tokens::of_entry(source, entry);
        while !tokens.at_end() {
            if !tokens.eat(Token::Newline) {
                lines.push(line(tokens)?);
                if !tokens.at_end() && !tokens.at(Token::Newline) {
                    return Err(hinted(tokens, "the end of the line"));
                }
            }
        }
    }
    Ok(lines)
}

fn line<'s>(tokens: &mut Tokens<'s>) -> Parsed<Line<'s>> {
    let is_enclosed = tokens.at(Token::Open);
    let first = expr(tokens)?;
    match first.kind {
        Kind::Call(left) if !is_enclosed && tokens.eat(Token::Define) => {
            Ok(Line::Equation { left, right: expr(tokens)? })
        }
        kind => Ok(Line::Show(Expr { kind, ..first })),
    }
}

/// A syntax error, with advice on the slips that lead to it most often.
fn hinted(tokens: &Tokens, wanted: &str) -> Diagnostic {
    let error = tokens.unexpected(wanted);
    match tokens.peek() {
        Some(Token::Define) => {
            error.hint("a definition has the form `f(x, y) := …`, with at least one parameter")
        }
        Some(Token::Operator) if tokens.text() == "=" => {
            error.hint("a definition is written with `:=`")
        }
        Some(Token::Operator | Token::Less | Token::AtMost) => error.hint(format!(
            "an operator needs square brackets of its own, as in `[a {} b]`",
            tokens.text()
        )),
        _ => error,
    }
}

fn expect(tokens: &mut Tokens, kind: Token, wanted: &str) -> Parsed<()> {
    if tokens.eat(kind) { Ok(()) } else { Err(hinted(tokens, wanted)) }
}

fn expr<'s>(tokens: &mut Tokens<'s>) -> Parsed<Expr<'s>> {
    let conjunction =
        |tokens: &mut Tokens<'s>| Ok(joined(tokens.separated(Token::And, literal)?, Kind::And));
    Ok(joined(tokens.separated(Token::Or, conjunction)?, Kind::Or))
}

fn joined<'s>(mut parts: Vec<Expr<'s>>, kind: fn(Vec<Expr<'s>>) -> Kind<'s>) -> Expr<'s> {
    let span = parts[0].span.to(parts[parts.len() - 1].span);
    if parts.len() == 1 { parts.remove(0) } else { Expr { span, kind: kind(parts) } }
}

fn inner<'s>(tokens: &mut Tokens<'s>) -> Parsed<Expr<'s>> {
    tokens.nested(expr)
}

fn literal<'s>(tokens: &mut Tokens<'s>) -> Parsed<Expr<'s>> {
    let start = tokens.span();
    if !tokens.eat(Token::Not) {
        return atom(tokens);
    }
    let operand = tokens.nested(literal)?;
    Ok(Expr { span: start.to(operand.span), kind: Kind::Not(Box::new(operand)) })
}

fn atom<'s>(tokens: &mut Tokens<'s>) -> Parsed<Expr<'s>> {
    let start = tokens.span();
    let kind = match (tokens.peek(), tokens.ahead(1)) {
        (Some(Token::Number), _) if tokens.text().len() > 1 && tokens.text().starts_with('0') => {
            return Err(tokens.unexpected("a number with no leading zero"));
        }
        (Some(Token::Number), _) => {
            Kind::Number(tokens.advance().text.parse().expect("a number is digits"))
        }
        (Some(Token::Name), Some(Token::Open)) => call(tokens)?,
        (Some(Token::Name), _) => Kind::Variable(tokens.advance().text, 0),
        (Some(Token::OpenSquare), _) => operation(tokens)?,
        (Some(Token::If), _) => conditional(tokens)?,
        (Some(Token::Mu | Token::Count), _)
        | (Some(Token::Open), Some(Token::Mu | Token::Count)) => search(tokens)?,
        (Some(Token::Open), _) => {
            tokens.advance();
            let enclosed = inner(tokens)?;
            expect(tokens, Token::Close, "`)`")?;
            enclosed.kind
        }
        _ => return Err(tokens.unexpected("an expression")),
    };
    Ok(Expr { span: start.to(tokens.last_span()), kind })
}

fn call<'s>(tokens: &mut Tokens<'s>) -> Parsed<Kind<'s>> {
    let name = tokens.advance();
    tokens.advance();
    let args = tokens.separated(Token::Comma, inner)?;
    expect(tokens, Token::Close, "`,` or `)`")?;
    let name = FunctionName { text: name.text, span: name.span, is_operator: false };
    Ok(Kind::Call(Call { name, callee: Callee::Zero, args }))
}

fn operation<'s>(tokens: &mut Tokens<'s>) -> Parsed<Kind<'s>> {
    tokens.advance();
    let left = inner(tokens)?;
    let text = match tokens.peek() {
        Some(Token::Operator | Token::Less) => tokens.text(),
        Some(Token::AtMost) => "<=",
        _ => return Err(tokens.unexpected("an operator")),
    };
    let name = FunctionName { text, span: tokens.advance().span, is_operator: true };
    let right = inner(tokens)?;
    expect(tokens, Token::CloseSquare, "`]`")?;
    Ok(Kind::Call(Call { name, callee: Callee::Zero, args: vec![left, right] }))
}

fn conditional<'s>(tokens: &mut Tokens<'s>) -> Parsed<Kind<'s>> {
    tokens.advance();
    let (closer, wanted) = if tokens.eat(Token::OpenCurly) {
        (Token::CloseCurly, "`:` or `}`")
    } else {
        expect(tokens, Token::OpenSquare, "`[`")?;
        (Token::CloseSquare, "`:` or `]`")
    };
    let mut parts = vec![inner(tokens)?];
    while tokens.eat(Token::Colon) {
        parts.push(inner(tokens)?);
        expect(tokens, Token::Comma, "`,` and another case, or the default")?;
        parts.push(inner(tokens)?);
    }
    expect(tokens, closer, wanted)?;
    Ok(Kind::If(parts))
}

fn search<'s>(tokens: &mut Tokens<'s>) -> Parsed<Kind<'s>> {
    let is_enclosed = tokens.eat(Token::Open);
    let counts = tokens.advance().text == "#";
    let variable = tokens.expect(Token::Name, "a variable")?;
    let inclusive = tokens.eat(Token::AtMost);
    let bound = match inclusive || tokens.eat(Token::Less) {
        true => Some(Bound { inclusive, limit: tokens.nested(atom)? }),
        false if counts => {
            return Err(tokens.unexpected("`<` or `<=`").hint("counting needs a bound"));
        }
        false => None,
    };
    if is_enclosed && !tokens.eat(Token::Close) {
        return Err(tokens.unexpected("`)`").hint("a whole search is enclosed as `((mu y) R(y))`"));
    }
    Ok(Kind::Search(Box::new(Search { counts, variable, bound, body: inner(tokens)? })))
}
