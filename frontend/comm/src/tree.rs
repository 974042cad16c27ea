//! The syntax tree as an outline, for `emit ast`. A chain of operators is one node.

use std::io::Result;

use crate::ast::{Body, Command, Cond, Expr, Program};
use crate::ast::{Formula, Term};
use kleene_common::outline::Outline;
use kleene_common::tokens::Name;
use kleene_common::{Error, Request};

pub(crate) fn show(program: &Program, request: Request) -> std::result::Result<(), Error> {
    let outline = &mut Outline::new(request.output);
    for definition in &program.definitions {
        let label = format!("Function {}({})", definition.name.text, names(&definition.params));
        outline.node(label, |outline| {
            if let Some(measure) = &definition.variant {
                outline.node("Variant", |outline| term(outline, measure))?;
            }
            term(outline, &definition.body)
        })?;
    }
    Ok(match &program.body {
        Body::Commands(commands) => sequence(outline, "Program", commands),
        Body::Expression(value) => expr(outline, value),
    }?)
}

fn sequence(outline: &mut Outline, label: &str, commands: &[Command]) -> Result<()> {
    outline.node(label, |outline| commands.iter().try_for_each(|each| command(outline, each)))
}

fn command(outline: &mut Outline, command: &Command) -> Result<()> {
    match command {
        Command::Skip => outline.leaf("Skip"),
        Command::Assign(name, value) => {
            outline.node(format!("Assign {}", name.text), |o| expr(o, value))
        }
        Command::New(name, value) => outline.node(format!("New {}", name.text), |o| expr(o, value)),
        Command::Print(value) => outline.node("Print", |outline| expr(outline, value)),
        Command::Block(body) => sequence(outline, "Block", body),
        Command::If(test, then, otherwise) => outline.node("If", |outline| {
            cond(outline, test)?;
            sequence(outline, "Then", then)?;
            sequence(outline, "Else", otherwise)
        }),
        Command::While(repeat) => outline.node("While", |outline| {
            cond(outline, &repeat.test)?;
            if let Some(invariant) = &repeat.invariant {
                outline.node("Invariant", |outline| formula(outline, &invariant.formula))?;
            }
            if let Some(variant) = &repeat.variant {
                let label = format!("Variant {}", names(variant.name.as_slice()));
                outline.node(label.trim_end(), |outline| term(outline, &variant.measure))?;
            }
            sequence(outline, "Do", &repeat.body)
        }),
        Command::Assert { assertion, equivalent } => {
            let label = if *equivalent { "Assert equivalently" } else { "Assert" };
            outline.node(label, |outline| formula(outline, &assertion.formula))
        }
    }
}

fn cond(outline: &mut Outline, test: &Cond) -> Result<()> {
    match test {
        Cond::Constant(holds) => outline.leaf(holds),
        Cond::Compare(left, relation, right) => {
            chain(outline, &**left, [(relation.symbol(), &**right)].into_iter(), expr)
        }
        Cond::Not(operand) => outline.node("not", |outline| cond(outline, operand)),
        Cond::Join(connective, parts) => {
            outline.node(connective.word(), |o| parts.iter().try_for_each(|part| cond(o, part)))
        }
    }
}

fn expr(outline: &mut Outline, value: &Expr) -> Result<()> {
    match value {
        Expr::Numeral(n) => outline.leaf(n),
        Expr::Variable(name) => outline.leaf(name.text),
        Expr::Negate(operand) => outline.node("Negate", |outline| expr(outline, operand)),
        Expr::Chain(first, links) => chain(
            outline,
            &**first,
            links.iter().map(|link| (link.operator.symbol(), &link.operand)),
            expr,
        ),
    }
}

fn formula(outline: &mut Outline, claim: &Formula) -> Result<()> {
    match claim {
        Formula::Constant(holds) => outline.leaf(holds),
        Formula::Compare(first, links) => chain(
            outline,
            first,
            links.iter().map(|(relation, next)| (relation.symbol(), next)),
            term,
        ),
        Formula::Not(operand) => outline.node("Not", |outline| formula(outline, operand)),
        Formula::Join(logic, parts) => outline
            .node(format!("{logic:?}"), |o| parts.iter().try_for_each(|part| formula(o, part))),
        Formula::Quantified { universal, names: bound, body } => {
            let label =
                format!("{} {}", if *universal { "Forall" } else { "Exists" }, names(bound));
            outline.node(label, |outline| formula(outline, body))
        }
    }
}

fn term(outline: &mut Outline, value: &Term) -> Result<()> {
    let terms =
        |outline: &mut Outline, terms: &[Term]| terms.iter().try_for_each(|t| term(outline, t));
    match value {
        Term::Numeral(n) => outline.leaf(n),
        Term::Variable(name) => outline.leaf(name.text),
        Term::Negate(operand) => outline.node("Negate", |outline| term(outline, operand)),
        Term::Chain(first, links) => chain(
            outline,
            &**first,
            links.iter().map(|(operator, next)| (operator.symbol(), next)),
            term,
        ),
        Term::Power(parts) => outline.node("^", |outline| terms(outline, &**parts)),
        Term::Call(name, args) => outline.node(format!("Call {}", name.text), |o| terms(o, args)),
        Term::If(test, branches) => outline.node("If", |outline| {
            formula(outline, test)?;
            terms(outline, &**branches)
        }),
    }
}

/// One node, labelled with the operators in order, whose children are the operands.
fn chain<'a, T>(
    outline: &mut Outline,
    first: &'a T,
    links: impl Iterator<Item = (&'static str, &'a T)>,
    operand: fn(&mut Outline, &T) -> Result<()>,
) -> Result<()> {
    let (symbols, rest): (Vec<&str>, Vec<&T>) = links.unzip();
    outline.node(symbols.join(" "), |outline| {
        [first].into_iter().chain(rest).try_for_each(|each| operand(outline, each))
    })
}

fn names(names: &[Name]) -> String {
    names.iter().map(|name| name.text).collect::<Vec<_>>().join(", ")
}
