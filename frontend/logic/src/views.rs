//! Proof trees, traces and unification steps. `prelude/views.pl` draws them, from the program's
//! clauses as data, and calls compiled code for the goals that are built in.

use crate::ast::{Kind, Sentence, Term};
use crate::parse::not_supported;
use crate::program::{Program, Query};
use crate::{DEPTH, DOT, GOAL_ORDER, MAX_ANSWERS, RULE_ORDER, count, lower};
use kleene_common::{Error, Flag, Options, Request, Span, compiled};

const DEFAULT_DEPTH: u32 = 20;

pub(crate) fn unify(program: &Program, request: Request) -> Result<(), Error> {
    let is_equation = |query: &&Query| matches!(query.goal.term.functor(), Some(("=", [_, _])));
    draw(program, Views::new(), "$explain_unify", queries(program).filter(is_equation), request)
}

pub(crate) fn trace(program: &Program, request: Request) -> Result<(), Error> {
    let mut views = Views::of(program, request.options, false)?;
    views.set("steps", number(request.max_steps));
    draw(program, views, "$explain_tree", queries(program), request)
}

pub(crate) fn proof_tree(program: &Program, request: Request) -> Result<(), Error> {
    let options = request.options;
    let mut views = Views::of(program, options, is_second(options, RULE_ORDER)?)?;
    views.set("depth", number(count(options, DEPTH, 0)?.unwrap_or(DEFAULT_DEPTH).into()));
    if options.has(DOT) {
        views.set("dot", atom("yes"));
    }
    if is_second(options, GOAL_ORDER)? {
        let refusal = |body: &Term| {
            let cut =
                body.goals().into_iter().find(|goal| matches!(goal.functor(), Some(("!", []))))?;
            Some(not_supported("a cut under `--goal-order right`", cut.span))
        };
        let in_queries = queries(program).filter_map(|query| {
            let error = refusal(&query.goal.term)?;
            Some(error.within(query.source.as_ref().unwrap_or(request.source)))
        });
        let in_clauses = program.clauses.iter().filter_map(|clause| refusal(clause.body()?));
        in_clauses.chain(in_queries).next().map_or(Ok(()), Err)?;
        views.set("goals", atom("right"));
    }
    draw(program, views, "$explain_tree", queries(program), request)
}

fn queries(program: &Program) -> impl Iterator<Item = &Query> {
    program.queries.iter().filter(|query| !query.is_directive)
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

fn draw<'q>(
    program: &Program,
    Views(mut views): Views,
    name: &str,
    queries: impl Iterator<Item = &'q Query>,
    request: Request,
) -> Result<(), Error> {
    for Query { goal, source, .. } in queries {
        let listed = goal.listed().map(|(index, name)| named(name, index)).collect();
        let arguments = vec![conjuncts(Some(&goal.term)), variables(goal), list(listed)];
        let term = Term::compound(name, arguments, goal.term.span);
        let goal = Sentence { term, variables: goal.variables.clone() };
        views.queries.push(Query { goal, is_directive: true, source: source.clone() });
    }
    compiled::trace(&lower::lower_views(program, &views, request.source)?, request.output)
}

/// The clauses of the views.
struct Views(Program);

impl Views {
    fn new() -> Views {
        Views(Program::prelude(include_str!("prelude/views.pl")))
    }

    fn of(program: &Program, options: &Options, last_first: bool) -> Result<Views, Error> {
        let mut views = Views::new();
        // These give each of the three predicates a clause, which nothing matches.
        for (name, arity) in [("$setting", 2), ("$defines", 2), ("$clause", 6)] {
            views.fact(name, vec![list(Vec::new()); arity], None);
        }
        count(options, MAX_ANSWERS, 1)?
            .into_iter()
            .for_each(|most| views.set("answers", number(most.into())));
        for name in program.names() {
            for arity in program.arities(name) {
                let key = [atom(name), number(arity as u64)];
                views.fact("$defines", key.to_vec(), None);
                let mut indices = program.predicate(name, arity).unwrap_or_default().to_vec();
                if last_first {
                    indices.reverse();
                }
                for (index, clause) in
                    indices.into_iter().map(|index| (index, &program.clauses[index]))
                {
                    let rest = [
                        number(index as u64 + 1),
                        clause.head().clone(),
                        conjuncts(clause.body()),
                        variables(clause),
                    ];
                    views.fact("$clause", key.iter().cloned().chain(rest).collect(), Some(clause));
                }
            }
        }
        Ok(views)
    }

    fn set(&mut self, name: &str, value: Term) {
        self.fact("$setting", vec![atom(name), value], None);
    }

    fn fact(&mut self, name: &str, arguments: Vec<Term>, about: Option<&Sentence>) {
        let variables = about.map_or(Vec::new(), |clause| clause.variables.clone());
        self.0.add(Sentence { term: Term::compound(name, arguments, Span::default()), variables });
    }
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
    term(Kind::List(vec![atom(name), term(Kind::Variable(variable))]))
}

fn list(mut items: Vec<Term>) -> Term {
    items.push(term(Kind::Nil));
    term(if items.len() == 1 { Kind::Nil } else { Kind::List(items) })
}

fn atom(name: &str) -> Term {
    term(Kind::Compound(name.to_owned(), Vec::new()))
}

fn number(n: u64) -> Term {
    term(Kind::Integer(n.into()))
}

fn term(kind: Kind) -> Term {
    Term::new(kind, Span::default())
}
