//! The warnings of `check`, and the test for a relational program.

use crate::ast::{Sentence, Term};
use crate::lex::spell;
use crate::program::{BUILTINS, LIBRARY, Program};
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Request};

pub(crate) fn warn(program: &Program, request: &Request) {
    let mut warnings = Vec::new();
    for variable in program.clauses.iter().flat_map(|clause| &clause.variables) {
        if variable.first == variable.last && !variable.name.starts_with('_') {
            let warning = Diagnostic::warning(format!("singleton variable {}", variable.name));
            warnings.push(warning.at(variable.first, "its clause has it only here"));
        }
    }
    let queries = program.queries.iter().filter(|query| query.source.is_none());
    let mut bodies: Vec<&Term> = program
        .clauses
        .iter()
        .filter_map(Sentence::body)
        .chain(queries.map(|query| &query.goal.term))
        .collect();
    while let Some(body) = bodies.pop() {
        for (goal, (name, arguments)) in
            body.goals().into_iter().filter_map(|goal| Some((goal, goal.functor()?)))
        {
            let arity = arguments.len();
            if program.predicate(name, arity).is_some() {
                continue;
            }
            match (name, arguments) {
                ("findall", [_, inner, _]) => bodies.push(inner),
                ("call" | "not" | "once", [_]) | ("forall", [_, _]) => bodies.extend(arguments),
                _ if BUILTINS.offers(name, arity) || LIBRARY.offers(name, arity) => {}
                _ => {
                    let message = format!("undefined predicate {}/{arity}", spell(name));
                    warnings.push(
                        Diagnostic::warning(message).at(goal.span, "reaching this is an error"),
                    );
                }
            }
        }
    }
    warnings.sort_by_key(Diagnostic::start);
    warnings.iter().for_each(|warning| request.options.warn(warning, request.source));
}

pub(crate) fn relational(program: &Program) -> Parsed<()> {
    for clause in &program.clauses {
        flat(clause.head())?;
        clause.body().map_or(Ok(()), |body| relational_body(program, body))?;
    }
    program.queries.iter().try_for_each(|query| {
        relational_body(program, &query.goal.term).map_err(|error| match &query.source {
            Some(source) => error.within(source),
            None => error,
        })
    })
}

/// A predicate that nothing defines is an error only when it is reached, as in any run.
fn relational_body(program: &Program, body: &Term) -> Parsed<()> {
    body.conjuncts().into_iter().try_for_each(|goal| match goal.functor() {
        Some(("true", []) | ("=" | "\\=", [_, _])) => flat(goal),
        Some((name, arguments))
            if program.predicate(name, arguments.len()).is_some()
                || !BUILTINS.offers(name, arguments.len())
                    && !LIBRARY.offers(name, arguments.len()) =>
        {
            flat(goal)
        }
        _ => Err(refusal(goal, "a goal must be the program's own, `true`, `=` or `\\=`")),
    })
}

fn flat(goal: &Term) -> Parsed<()> {
    let structure = goal.parts().iter().find(|argument| !argument.parts().is_empty());
    structure.map_or(Ok(()), |it| Err(refusal(it, "an argument must be a constant or a variable")))
}

fn refusal(term: &Term, rule: &str) -> Diagnostic {
    Diagnostic::error("not relational, so `--decide` cannot run it").at(term.span, rule)
}
