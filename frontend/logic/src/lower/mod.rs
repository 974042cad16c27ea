//! Compiles predicates to functions, which take their arguments and a success continuation.
//!
//! Only those that a query reaches are compiled, and only the parts of the machine that they need.

mod arithmetic;
mod builtins;
mod clause;
mod constants;
mod constraints;
mod control;
mod dialect;
mod dispatch;
mod goals;
mod inspect;
mod queries;
mod select;
mod start;
mod unify;

use kleene_ir::terms::{Lambda, Local, Statement, Term as Code};
use kleene_ir::{Builder, Inputs, Prim};
use rustc_hash::FxHashMap;

use crate::ast::Sentence;
use crate::goal::{Predicate, Scope};
use crate::lex::spell;
use crate::program::{Program, Purpose};
use crate::reach::{Feature, Reach};
use crate::{DECIDE, MAX_ANSWERS, count, views};
pub(crate) use arithmetic::gives_float;
use dialect::{Calls, Support, Terms};
use kleene_common::source::Files;
use kleene_common::{Error, Options};
use kleene_kernel::code::{function, int, switch};
use kleene_kernel::{Library, Style};

macro_rules! support {
    ($($style:ident $file:literal),+ $(,)?) => {
        [$(Library::new(Style::$style, include_str!(concat!("../support/", $file, ".scm")))),+]
    };
}

static SUPPORT: [Library; 25] = support![
    Inline "terms",
    Function "machine",
    Function "occurs",
    Function "order",
    Function "inspect",
    Function "lists",
    Function "arithmetic",
    Cold "write",
    Cold "errors",
    Cold "queries",
    Function "maps",
    Function "texts",
    Function "floats",
    Cold "numerals",
    Function "exceptions",
    Function "templates",
    Function "database",
    Function "indexes",
    Function "tables",
    Function "attributes",
    Function "globals",
    Cold "operators",
    Function "streams",
    Cold "sessions",
    Cold "views",
];

const ADVICE: &str =
    "if a predicate is left-recursive, declare it with `:- table NAME/ARITY.`, or try `--decide`";

pub(crate) fn lower(
    program: &Program,
    files: &Files,
    options: &Options,
) -> Result<kleene_ir::Program, Error> {
    let (source, most) = (files.own(), count(options, MAX_ANSWERS, 1)?.map_or(-1, i64::from));
    let is_view = program.queries.iter().any(|query| query.purpose == Purpose::View);
    let origins = program.clauses.iter().enumerate().filter(|_| is_view);
    let origins = Vec::from_iter(origins.map(|(index, clause)| views::origin(index, clause)));
    // What an earlier entry has asserted may be called by this one.
    let earlier = program.past.iter().filter(|query| crate::reach::can_change(program, query));
    let reach = Reach::of(program, earlier.chain(&program.queries));

    let mut lowering = Lowering::new(program, files, &reach, options.has(DECIDE));
    let is_typed = options.offers_answers && source.newest().is_typed();
    lowering.offers_answers = is_typed && !options.has(MAX_ANSWERS);
    let mut main = Vec::new();
    if is_view {
        main.push(lowering.support.call("begin-views", []));
    } else if !lowering.decides {
        main.push(Code::op(Prim::Advise, [lowering.support.ir.text(ADVICE).into()]));
    }
    // Whoever meant to ask, and has added a fact, should see that at once.
    let is_new = |clause: &&Sentence| {
        is_typed && source.newest().range.contains(&clause.term.span.range().start)
    };
    let mut added = Vec::from_iter(program.clauses.iter().filter(is_new));
    added.dedup_by_key(|clause| clause.term.span);
    for clause in added {
        let (name, arguments) = clause.head().functor().expect("a clause has a name");
        let notice = format!("% added a clause to {}/{}\n", spell(name), arguments.len());
        main.push(Code::op(Prim::Write, [lowering.support.ir.text(notice).into()]));
    }
    main.extend(lowering.start_database(&reach, &origins, !is_view));
    main.extend(program.queries.iter().map(|query| lowering.query(query, most)));
    lowering.finish(&reach, main)
}

struct Lowering<'p> {
    support: Support<'p>,
    files: &'p Files<'p>,
    program: &'p Program,
    /// Whether every predicate that has a rule is tabled, and answers are sorted.
    decides: bool,
    offers_answers: bool,
    entries: FxHashMap<(&'p str, usize, Scope), Local>,
    pending: Vec<(Predicate<'p>, Local)>,
    /// The function behind `call/N`, if there is such a goal.
    dispatcher: Option<Local>,
    /// The function that evaluates a term, if any may have to be.
    evaluator: Option<Local>,
    functions: Vec<Lambda>,
}

impl<'p> Lowering<'p> {
    fn new(program: &'p Program, files: &'p Files<'p>, reach: &Reach, decides: bool) -> Self {
        let mut features = reach.features();
        features.extend(decides.then_some(Feature::Tabling));
        let terms = Terms::new(features, &program.operators);
        let mut support = Support::in_dialect(terms, files.own(), &Vec::from_iter(&SUPPORT));
        if reach.has(Feature::Words) || program.clauses.iter().any(names_arguments) {
            support.ir = Builder::new(files.own().name(), Inputs::Words);
        }
        files.declare(&mut support.ir);
        let (entries, pending, dispatcher, evaluator, functions) = Default::default();
        Lowering {
            support,
            files,
            program,
            decides,
            offers_answers: false,
            entries,
            pending,
            dispatcher,
            evaluator,
            functions,
        }
    }

    fn finish(mut self, reach: &Reach<'p>, main: Vec<Code>) -> Result<kleene_ir::Program, Error> {
        self.define_pending();
        if let Some(dispatcher) = self.dispatcher {
            self.define_dispatcher(dispatcher, reach);
            self.define_pending();
        }
        self.evaluator.into_iter().for_each(|local| self.define_evaluator(local));
        let start = self.start(reach);
        let mut statements = vec![Statement::Functions(self.functions)];
        statements.extend(start.into_iter().chain(main).map(Statement::Do));
        self.support.finish(statements)
    }

    fn define_pending(&mut self) {
        while let Some((predicate, entry)) = self.pending.pop() {
            self.predicate(predicate, entry);
        }
    }

    fn has(&self, feature: Feature) -> bool {
        self.support.dialect.features.contains(&feature)
    }

    /// The function of a predicate.
    fn entry(&mut self, predicate: Predicate<'p>) -> Local {
        *self.entries.entry(predicate.id()).or_insert_with(|| {
            let entry = self.support.local(&format!("{}/{}", predicate.name, predicate.arity));
            self.pending.push((predicate, entry));
            entry
        })
    }

    /// That of one of the library's, by its qualified name.
    fn library_entry(&mut self, name: &'p str, arity: usize) -> Local {
        self.entry(self.program.resolve(name, arity, Scope::Program).expect("the library has it"))
    }

    fn define(&mut self, local: Local, params: Vec<Local>, body: Code) {
        self.functions.push(function(local, params, body));
    }

    fn params(&mut self, count: usize) -> Vec<Local> {
        (0..count).map(|_| self.support.local("")).collect()
    }
}

/// A clause that asks for the command line lets the program take one, even if no query reaches it.
fn names_arguments(clause: &Sentence) -> bool {
    clause.body().is_some_and(|body| body.descendants().any(|it| it.as_atom() == Some("argv")))
}

fn locals(locals: &[Local]) -> Vec<Code> {
    locals.iter().copied().map(Code::Local).collect()
}

#[cfg(test)]
mod tests {
    use kleene_common::Source;

    use super::*;
    use crate::library::MODULES;

    /// Lowering panics at a name that the library or the support code lacks.
    #[test]
    fn the_whole_library_compiles() {
        let (source, options) = (Source::new("empty", ""), Options::default());
        let (program, files) =
            (Program::default(), Files::new(&source, &options, crate::lex::mend));
        let reach = Reach::of(&program, []);
        let mut lowering = Lowering::new(&program, &files, &reach, false);
        let optional =
            "floats atoms catching cleanup operators revisions attributes streams tabling";
        lowering.support.dialect.features.extend(optional.split(' ').filter_map(Feature::named));
        for (index, module) in MODULES.iter().enumerate() {
            for (name, arity) in module.exports() {
                assert!(
                    module.clauses_of(name).is_some_and(|it| it.definition(name, arity).is_some()),
                    "{name}/{arity} is missing"
                );
                assert_eq!(
                    crate::library::exporter(name, arity),
                    Some(index),
                    "{name}/{arity} is exported twice"
                );
            }
            for (name, arity) in module.groups().flat_map(Program::indicators) {
                lowering.entry(
                    program.resolve(name, arity, Scope::Module(index)).expect("it is there"),
                );
            }
        }
        lowering.define_pending();
        lowering.support.link_all();
        lowering.finish(&reach, Vec::new()).expect("it is not too large");
    }
}
