//! Proof trees, traces and unification steps. `prelude/views.pl` draws them, from the program's
//! clauses as data, and calls compiled code for the goals that are built in.

use crate::ast::{Kind, Sentence, Term};
use crate::parse::not_supported;
use crate::program::{Program, Purpose, Query};
use crate::reach::{can_change, changes_state};
use crate::{DEPTH, DOT, GOAL_ORDER, MAX_ANSWERS, RULE_ORDER, count, library, lower};
use kleene_common::source::Files;
use kleene_common::{Error, Flag, Options, Request, Span, compiled};

const DEFAULT_DEPTH: u32 = 20;

pub(crate) fn unify(mut program: Program, files: &Files, request: Request) -> Result<(), Error> {
    let is_equation = |query: &Query| matches!(query.goal.term.functor(), Some(("=", [_, _])));
    program.queries.retain(|query| query.purpose != Purpose::Question || is_equation(query));
    draw(program, "explain_unify", Vec::new(), files, request)
}

pub(crate) fn trace(program: Program, files: &Files, request: Request) -> Result<(), Error> {
    let mut settings = most_answers(request.options)?;
    settings.push(setting("steps", number(request.max_steps)));
    draw(program, "explain_tree", settings, files, request)
}

pub(crate) fn proof_tree(program: Program, files: &Files, request: Request) -> Result<(), Error> {
    let options = request.options;
    let mut settings = Vec::new();
    if is_second(options, RULE_ORDER)? {
        settings.push(setting("rules", atom("last")));
    }
    settings.extend(most_answers(options)?);
    let depth = count(options, DEPTH, 0)?.unwrap_or(DEFAULT_DEPTH);
    settings.push(setting("depth", number(depth.into())));
    if options.has(DOT) {
        settings.push(setting("dot", atom("yes")));
    }
    if is_second(options, GOAL_ORDER)? {
        let refusal = |body: &Term| {
            let cut = body.goals().into_iter().find(|goal| goal.as_atom() == Some("!"))?;
            Some(not_supported("a cut under `--goal-order right`", cut.span))
        };
        let questions = program.queries.iter().filter(|query| query.purpose == Purpose::Question);
        let in_queries = questions.filter_map(|query| {
            let error = refusal(&query.goal.term)?;
            Some(query.source.iter().fold(error, |error, source| error.within(source)))
        });
        let in_clauses = program.clauses.iter().filter_map(|clause| refusal(clause.body()?));
        in_clauses.chain(in_queries).next().map_or(Ok(()), Err)?;
        settings.push(setting("goals", atom("right")));
    }
    draw(program, "explain_tree", settings, files, request)
}

/// What a view needs to know of a clause: `origin(Number, Goals, Variables)`.
pub(crate) fn origin(index: usize, clause: &Sentence) -> Term {
    let parts = vec![number(index as u64 + 1), conjuncts(clause.body()), variables(clause)];
    Term::compound("origin", parts, Span::default())
}

fn most_answers(options: &Options) -> Result<Vec<Term>, Error> {
    let most = count(options, MAX_ANSWERS, 1)?;
    Ok(Vec::from_iter(most.map(|most| setting("answers", number(most.into())))))
}

/// Whether a flag of two values has the second.
fn is_second(options: &Options, flag: Flag) -> Result<bool, Error> {
    let (first, second) = flag.value.and_then(|both| both.split_once('|')).expect("it has two");
    match options.values(flag).last().unwrap_or(first) {
        given if given == first || given == second => Ok(given == second),
        given => {
            Err(Error::Usage(format!("--{} is {first} or {second}, not `{given}`", flag.name)))
        }
    }
}

/// Has the predicate `name` draw each question. What sets up the database, a flag or the operators runs too,
/// and that includes the earlier entries of a session.
fn draw(
    mut program: Program,
    name: &str,
    settings: Vec<Term>,
    files: &Files,
    request: Request,
) -> Result<(), Error> {
    let past = program.past.iter().filter(|query| can_change(&program, query));
    let mut queries =
        Vec::from_iter(past.map(|it| Query { purpose: Purpose::Replay, ..it.clone() }));
    let is_kept =
        |query: &&Query| query.purpose == Purpose::Question || changes_state(&program, query);
    queries.extend(program.queries.iter().filter(is_kept).cloned());
    for Query { goal, purpose, .. } in
        queries.iter_mut().filter(|it| it.purpose == Purpose::Question)
    {
        let listed = goal.listed().map(|(index, name)| named(name, index)).collect();
        let arguments = vec![
            list(settings.clone()),
            conjuncts(Some(&goal.term)),
            variables(goal),
            list(listed),
        ];
        goal.term = Term::compound(&library::qualified("views", name), arguments, goal.term.span);
        *purpose = Purpose::View;
    }
    (program.queries, program.past) = (queries, Vec::new());
    compiled::trace(&lower::lower(&program, files, &Options::default())?, request.output)
}

fn conjuncts(body: Option<&Term>) -> Term {
    list(body.into_iter().flat_map(Term::conjuncts).cloned().collect())
}

/// Each variable with its name. The anonymous ones are numbered.
fn variables(sentence: &Sentence) -> Term {
    let mut numbered = (1..).map(|number| format!("_{number}"));
    let names = sentence.variables.iter().map(|it| {
        if it.name == "_" { numbered.next().unwrap_or_default() } else { it.name.clone() }
    });
    list(names.enumerate().map(|(index, name)| named(&name, index)).collect())
}

fn named(name: &str, variable: usize) -> Term {
    let span = Span::default();
    Term::partial_list(vec![atom(name)], Term::new(Kind::Variable(variable), span), span)
}

fn setting(name: &str, value: Term) -> Term {
    Term::compound("-", vec![atom(name), value], Span::default())
}

fn list(items: Vec<Term>) -> Term {
    Term::list(items, Span::default())
}

fn atom(name: &str) -> Term {
    Term::atom(name, Span::default())
}

fn number(n: u64) -> Term {
    Term::integer(n, Span::default())
}
