//! The warnings of `check`, and the test for a relational program.

use crate::ast::{Sentence, Term};
use crate::lex::spell;
use crate::library;
use crate::program::{Program, Purpose, Storage};
use crate::reach::Reach;
use kleene_common::diagnostic::nearest;
use kleene_common::source::Files;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Request};

pub(crate) fn warn(program: &Program, files: &Files, request: &Request) {
    let mut warnings = Vec::new();
    for variable in program.clauses.iter().flat_map(|clause| &clause.variables) {
        if variable.is_singleton() {
            let warning = Diagnostic::warning(format!("singleton variable {}", variable.name));
            warnings.push(warning.at(variable.first, "its clause has it only here"));
        }
    }
    for hook in ["term_expansion", "goal_expansion"] {
        let first = program.definition(hook, 2).and_then(|it| it.clauses.first());
        warnings.extend(first.map(|&index| {
            Diagnostic::warning(format!("{hook}/2 is an ordinary predicate here"))
                .at(program.clauses[index].head().span, "")
                .note("rewriting clauses while they are loaded is not supported")
        }));
    }
    for (goal, arity) in Reach::of_all(program).undefined {
        let (name, _) = goal.functor().expect("it names a predicate");
        let message = match is_left_out(program, name) {
            true => format!("{}/{arity} is not supported", spell(name)),
            false => format!("undefined predicate {}/{arity}", spell(name)),
        };
        let warning = Diagnostic::warning(message).at(goal.span, "reaching this is an error");
        warnings.push(
            likely_meant(program, name, Some(arity)).into_iter().fold(warning, Diagnostic::hint),
        );
    }
    warnings.sort_by_key(Diagnostic::start);
    warnings.into_iter().for_each(|it| request.options.warn(&files.quoting(it), request.source));
}

/// Whether a name that nothing defines is one of SWI-Prolog's, and no slip for the program's own.
pub(crate) fn is_left_out(program: &Program, name: &str) -> bool {
    library::is_left_out(name) && program.arities(name).next().is_none()
}

/// Advice on an unknown predicate: its name at other arities, or else a near spelling.
pub(crate) fn likely_meant(program: &Program, name: &str, arity: Option<usize>) -> Option<String> {
    let indicators = |name: &str| {
        let is_there = |&arity: &usize| {
            program.definition(name, arity).is_some_and(|it| it.storage != Storage::Asserted)
        };
        let mut arities = Vec::from_iter(program.arities(name).filter(is_there));
        if arities.is_empty() {
            arities.extend(library::arities(name));
        }
        if let Some(same) = arity.filter(|it| arities.contains(it)) {
            arities = vec![same];
        }
        Vec::from_iter(arities.into_iter().map(|arity| format!("{}/{arity}", spell(name))))
    };
    match &indicators(name)[..] {
        [] if name.is_empty() || library::is_left_out(name) => None,
        [] => {
            let own = program.indicators().into_iter().map(|it| it.0);
            let near = nearest(name, own).or_else(|| nearest(name, library::names()))?;
            let meant = indicators(near);
            (!meant.is_empty()).then(|| format!("did you mean {}?", meant.join(" or ")))
        }
        [only] => Some(format!("there is {only}")),
        several => Some(format!("there are {}", several.join(" and "))),
    }
}

pub(crate) fn relational(program: &Program) -> Parsed<()> {
    program.clauses.iter().try_for_each(|clause: &Sentence| {
        flat(clause.head())?;
        clause.body().map_or(Ok(()), |body| relational_body(program, body))
    })?;
    for query in &program.queries {
        let goals = query.goal.term.conjuncts();
        let declares = |goal: &&Term| matches!(goal.functor(), Some(("op", [_, _, _])));
        if query.purpose == Purpose::Directive && goals.iter().all(declares) {
            continue;
        }
        relational_body(program, &query.goal.term).map_err(|error| match &query.source {
            Some(source) => error.within(source),
            None => error,
        })?;
    }
    Ok(())
}

/// A predicate that nothing defines is an error only when it is reached, as in any run.
fn relational_body(program: &Program, body: &Term) -> Parsed<()> {
    body.conjuncts().into_iter().try_for_each(|goal| match goal.functor() {
        Some(("true", []) | ("=" | "\\=", [_, _])) => flat(goal),
        Some((name, arguments))
            if program.definition(name, arguments.len()).is_some()
                || library::offered(name, arguments.len()).is_none() =>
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
