//! Recursive descent, with no backtracking, so an error is at the first token that cannot continue
//! a program.

use crate::ast::{Body, Command, Cond, Connective, Expr, Link, Loop, Operator, Program, Relation};
use crate::lex::{Token, Tokens, numeral, parenthesised};
use crate::{Dialect, annotation};
use kleene_common::source::Entry;
use kleene_common::tokens::{Name, Parsed};
use kleene_common::{Diagnostic, Source};

pub(crate) fn parse(source: &Source, dialect: Dialect) -> Parsed<Program<'_>> {
    entry(source, source.newest(), dialect)
}

pub(crate) fn entry<'s>(
    source: &'s Source,
    entry: &Entry,
    dialect: Dialect,
) -> Parsed<Program<'s>> {
    let (tokens, is_typed) = (&mut Tokens::of_entry(source, entry), entry.is_typed());
    let takes_expression = dialect == Dialect::Imp || is_typed;
    let definitions = annotation::definitions(tokens)?;
    let mut parser = Commands { bracket: None, is_typed };
    let (body, follower) = if tokens.at_end() {
        (Body::Commands(Vec::from_iter((!is_typed).then_some(Command::Skip))), "")
    } else if takes_expression && definitions.is_empty() && starts_expression(tokens) {
        (Body::Expression(expr(tokens)?), "an operator or the end of the file")
    } else {
        (Body::Commands(parser.sequence(tokens)?), "`;` or the end of the file")
    };
    if !tokens.at_end() {
        let error = tokens.unexpected(follower);
        let assigns = tokens.text() == "=" && matches!(body, Body::Expression(_));
        return Err(if assigns { error.hint(ASSIGNMENT_HINT) } else { error });
    }
    let is_total = parser.bracket.is_some_and(|bracket| bracket.text == "[");
    Ok(Program { dialect, definitions, body, is_total })
}

const ASSIGNMENT_HINT: &str = "an assignment is written `:=`";

/// Commands and expressions may both open with parentheses; what follows those tells them apart.
fn starts_expression(tokens: &Tokens) -> bool {
    let first = (0..).find(|&distance| tokens.ahead(distance) != Some(Token::Open)).unwrap_or(0);
    match tokens.ahead(first) {
        Some(Token::Name) => tokens.ahead(first + 1) != Some(Token::Assign),
        other => matches!(other, Some(Token::Numeral | Token::Operator)),
    }
}

struct Commands<'s> {
    /// The bracket that opened the first assertion, which all others must match.
    bracket: Option<Name<'s>>,
    /// At the prompt, the body of a `new` may be the entries to come.
    is_typed: bool,
}

impl<'s> Commands<'s> {
    fn sequence(&mut self, tokens: &mut Tokens<'s>) -> Parsed<Vec<Command<'s>>> {
        let mut commands = Vec::new();
        self.assertions(tokens, &mut commands)?;
        loop {
            let command = self.command(tokens)?;
            let needs_body =
                matches!(command, Command::New(..)) && !(self.is_typed && tokens.at_end());
            commands.push(command);
            let mut separated = self.assertions(tokens, &mut commands)?;
            if !needs_body && tokens.eat(Token::Semicolon) {
                self.assertions(tokens, &mut commands)?;
                separated = true;
            }
            let closes = matches!(
                tokens.peek(),
                Some(Token::Close | Token::Else | Token::End | Token::Done)
            );
            if !needs_body && (!separated || closes || tokens.at_end()) {
                return Ok(commands);
            }
        }
    }

    fn command(&mut self, tokens: &mut Tokens<'s>) -> Parsed<Command<'s>> {
        let opener = tokens.span();
        let unclosed = |error: Diagnostic| error.at(opener, "this is still open");
        if tokens.eat(Token::Skip) {
            Ok(Command::Skip)
        } else if tokens.eat(Token::Print) {
            Ok(Command::Print(expr(tokens)?))
        } else if tokens.at(Token::Name) {
            assignment(tokens).map(|(name, value)| Command::Assign(name, value))
        } else if tokens.eat(Token::New) {
            let (name, value) = assignment(tokens)?;
            tokens.expect(Token::In, "`in`")?;
            Ok(Command::New(name, value))
        } else if tokens.eat(Token::Open) {
            let body = self.inner(tokens)?;
            tokens.expect(Token::Close, "`;` or `)`").map_err(unclosed)?;
            Ok(Command::Block(body))
        } else if tokens.eat(Token::If) {
            let test = cond(tokens)?;
            tokens.expect(Token::Then, "`then`")?;
            let then = self.inner(tokens)?;
            let otherwise =
                if tokens.eat(Token::Else) { self.inner(tokens)? } else { vec![Command::Skip] };
            if !tokens.eat(Token::Done) {
                tokens.expect(Token::End, "`;` or `end`").map_err(unclosed)?;
            }
            Ok(Command::If(test, then, otherwise))
        } else if tokens.eat(Token::While) {
            let test = cond(tokens)?;
            let (invariant, variant) = annotation::loop_clauses(tokens)?;
            tokens.expect(Token::Do, "`do`")?;
            let body = self.inner(tokens)?;
            tokens.expect(Token::Done, "`;` or `done`").map_err(unclosed)?;
            Ok(Command::While(Box::new(Loop { span: opener, test, invariant, variant, body })))
        } else {
            Err(tokens.unexpected("a command"))
        }
    }

    fn inner(&mut self, tokens: &mut Tokens<'s>) -> Parsed<Vec<Command<'s>>> {
        tokens.nested(|tokens| self.sequence(tokens))
    }

    /// Tells whether there were any.
    fn assertions(
        &mut self,
        tokens: &mut Tokens<'s>,
        commands: &mut Vec<Command<'s>>,
    ) -> Parsed<bool> {
        let before = commands.len();
        loop {
            let follows = matches!(commands.last(), Some(Command::Assert { .. }));
            let equivalent = follows && annotation::eat(tokens, annotation::IFF);
            let joined = equivalent || follows && annotation::eat(tokens, annotation::IMPLIES);
            let closer = match tokens.text() {
                "{" => "}",
                "[" => "]",
                _ if joined => return Err(tokens.unexpected("an assertion")),
                _ => return Ok(commands.len() > before),
            };
            let bracket = tokens.advance();
            let first = *self.bracket.get_or_insert(bracket);
            if first.text != bracket.text {
                return Err(Diagnostic::error("syntax error: the assertions mix `{ }` and `[ ]`")
                    .at(bracket.span, "this bracket differs")
                    .at(first.span, "from the first"));
            }
            commands.push(Command::Assert { assertion: annotation::list(tokens)?, equivalent });
            if !tokens.eat_text(closer) {
                return Err(tokens.unexpected(&format!("`{closer}`")));
            }
        }
    }
}

fn assignment<'s>(tokens: &mut Tokens<'s>) -> Parsed<(Name<'s>, Expr<'s>)> {
    let name = tokens.expect(Token::Name, "a name")?;
    tokens.expect(Token::Assign, "`:=`").map_err(|error| match tokens.text() {
        "=" => error.hint(ASSIGNMENT_HINT),
        _ => error.suggest(name.text, ["print", "while", "skip", "new", "if"]),
    })?;
    Ok((name, expr(tokens)?))
}

/// What a `(` in a condition may turn out to have opened.
enum Phrase<'s> {
    Cond(Cond<'s>),
    Expr(Expr<'s>),
}

fn cond<'s>(tokens: &mut Tokens<'s>) -> Parsed<Cond<'s>> {
    let phrase = joined(tokens, Connective::Or)?;
    condition(tokens, phrase)
}

/// An expression that has ended where a condition is needed lacks its comparison.
fn condition<'s>(tokens: &Tokens<'s>, phrase: Phrase<'s>) -> Parsed<Cond<'s>> {
    match phrase {
        Phrase::Cond(cond) => Ok(cond),
        Phrase::Expr(_) => Err(tokens
            .unexpected("a comparison")
            .hint("a number is not a condition; compare it, as in `x <> 0`")),
    }
}

fn joined<'s>(tokens: &mut Tokens<'s>, connective: Connective) -> Parsed<Phrase<'s>> {
    let (sign, part): (_, fn(&mut Tokens<'s>) -> _) = match connective {
        Connective::Or => (Token::Or, |tokens| joined(tokens, Connective::And)),
        Connective::And => (Token::And, literal),
    };
    let first = part(tokens)?;
    if !tokens.at(sign) {
        return Ok(first);
    }
    let mut parts = vec![condition(tokens, first)?];
    while tokens.eat(sign) {
        let next = part(tokens)?;
        parts.push(condition(tokens, next)?);
    }
    Ok(Phrase::Cond(Cond::Join(connective, parts)))
}

fn literal<'s>(tokens: &mut Tokens<'s>) -> Parsed<Phrase<'s>> {
    let first = match tokens.peek() {
        Some(constant @ (Token::True | Token::False)) => {
            tokens.advance();
            return Ok(Phrase::Cond(Cond::Constant(constant == Token::True)));
        }
        Some(Token::Not) => {
            tokens.advance();
            let operand = tokens.nested(literal)?;
            return Ok(Phrase::Cond(Cond::Not(Box::new(condition(tokens, operand)?))));
        }
        Some(Token::Open) => {
            match parenthesised(tokens, |tokens| joined(tokens, Connective::Or))? {
                Phrase::Expr(expr) => expr,
                cond => return Ok(cond),
            }
        }
        Some(Token::Name | Token::Numeral | Token::Operator) => operand(tokens)?,
        _ => return Err(tokens.unexpected("a condition")),
    };
    let left = sum_from(tokens, first)?;
    let Some(relation) = Relation::spelled(tokens.text()) else {
        return Ok(Phrase::Expr(left));
    };
    tokens.advance();
    Ok(Phrase::Cond(Cond::Compare(Box::new(left), relation, Box::new(expr(tokens)?))))
}

fn expr<'s>(tokens: &mut Tokens<'s>) -> Parsed<Expr<'s>> {
    let first = operand(tokens)?;
    sum_from(tokens, first)
}

/// The rest of an expression whose first operand has been read.
fn sum_from<'s>(tokens: &mut Tokens<'s>, first: Expr<'s>) -> Parsed<Expr<'s>> {
    let first = chain(tokens, first, false, operand)?;
    chain(tokens, first, true, |tokens| {
        let first = operand(tokens)?;
        chain(tokens, first, false, operand)
    })
}

fn chain<'s>(
    tokens: &mut Tokens<'s>,
    first: Expr<'s>,
    additive: bool,
    operand: fn(&mut Tokens<'s>) -> Parsed<Expr<'s>>,
) -> Parsed<Expr<'s>> {
    let mut links = Vec::new();
    while let Some(operator) = Operator::spelled(tokens.text())
        && operator.is_additive() == additive
    {
        links.push(Link { operator, span: tokens.advance().span, operand: operand(tokens)? });
    }
    links.shrink_to_fit();
    Ok(if links.is_empty() { first } else { Expr::Chain(Box::new(first), links) })
}

fn operand<'s>(tokens: &mut Tokens<'s>) -> Parsed<Expr<'s>> {
    if tokens.eat_text("-") {
        return Ok(match tokens.peek() {
            Some(Token::Numeral) => Expr::Numeral(-numeral(tokens)),
            _ => Expr::Negate(Box::new(tokens.nested(operand)?)),
        });
    }
    match tokens.peek() {
        Some(Token::Numeral) => Ok(Expr::Numeral(numeral(tokens))),
        Some(Token::Name) => Ok(Expr::Variable(tokens.advance())),
        Some(Token::Open) => parenthesised(tokens, expr),
        _ => Err(tokens.unexpected("an expression")),
    }
}
