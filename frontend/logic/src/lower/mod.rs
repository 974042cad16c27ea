//! Compiles predicates to functions, which take their arguments and a success continuation.
//!
//! Only those that a query reaches are compiled. No atom is made at run time, so `call/N` can reach
//! just the predicates whose names occur as data.

mod arithmetic;
mod builtins;
mod clause;
mod constants;
mod goals;
mod inspect;
mod queries;
mod select;
mod unify;

use std::collections::BTreeSet;

use kleene_ir::Prim;
use kleene_ir::terms::{Lambda, Local, Statement, Term as Code};
use rustc_hash::FxHashMap;

use crate::ast::Sentence;
use crate::lex::spell;
use crate::program::{BUILTINS, LIBRARY, Program};
use crate::{DECIDE, MAX_ANSWERS, count};
use constants::Constants;
use kleene_common::{Error, Options, Source};
use kleene_kernel::code::{function, int, join, switch};
use kleene_kernel::{Library, Style, Support};

static TERMS: Library = Library::new(Style::Inline, include_str!("../support/terms.scm"));
static MACHINE: Library = Library::new(Style::Function, include_str!("../support/machine.scm"));
static OCCURS: Library = Library::new(Style::Function, include_str!("../support/occurs.scm"));
static ORDER: Library = Library::new(Style::Function, include_str!("../support/order.scm"));
static INSPECT: Library = Library::new(Style::Function, include_str!("../support/inspect.scm"));
static LISTS: Library = Library::new(Style::Function, include_str!("../support/lists.scm"));
static ARITHMETIC: Library =
    Library::new(Style::Function, include_str!("../support/arithmetic.scm"));
static TABLES: Library = Library::new(Style::Function, include_str!("../support/tables.scm"));
static WRITE: Library = Library::new(Style::Cold, include_str!("../support/write.scm"));
static QUERIES: Library = Library::new(Style::Cold, include_str!("../support/queries.scm"));
static VIEWS: Library = Library::new(Style::Cold, include_str!("../support/views.scm"));

const ADVICE: &str = "if a predicate is left-recursive, `--decide` ends on any relational program";

pub(crate) fn lower(
    program: &Program,
    source: &Source,
    options: &Options,
) -> Result<kleene_ir::Program, Error> {
    let most = count(options, MAX_ANSWERS, 1)?.map_or(-1, i64::from);
    let (is_tabled, is_typed) =
        (options.has(DECIDE), options.offers_answers && source.newest().is_typed());
    let mut lowering = Lowering::new(program, None, source, is_tabled.then_some(&TABLES));
    lowering.is_tabled = is_tabled;
    lowering.offers_answers = is_typed && !options.has(MAX_ANSWERS);
    let advice = lowering.support.ir.text(ADVICE);
    let mut main = Vec::from_iter((!is_tabled).then(|| Code::op(Prim::Advise, [advice.into()])));
    // Whoever meant to ask, and has added a fact, should see that at once.
    for clause in program.clauses.iter().filter(|it| is_typed && !source.is_past(it.term.span)) {
        let (name, arguments) = clause.head().functor().expect("a clause has a name");
        let notice = format!("% added a clause to {}/{}\n", spell(name), arguments.len());
        main.push(Code::op(Prim::Write, [lowering.support.ir.text(notice).into()]));
    }
    main.extend(program.queries.iter().map(|query| lowering.query(query, Scope::Program, most)));
    lowering.finish(main)
}

/// The program that runs the queries of `views`.
pub(crate) fn lower_views(
    program: &Program,
    views: &Program,
    source: &Source,
) -> Result<kleene_ir::Program, Error> {
    let mut lowering = Lowering::new(program, Some(views), source, Some(&VIEWS));
    let mut main = vec![lowering.support.call("begin-views", [])];
    main.extend(views.queries.iter().map(|query| lowering.query(query, Scope::Prelude, -1)));
    lowering.finish(main)
}

/// Whose predicates a goal sees.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Scope {
    Program,
    Prelude,
}

#[derive(Clone)]
struct Predicate<'p> {
    name: &'p str,
    arity: usize,
    scope: Scope,
    clauses: Vec<&'p Sentence>,
}

struct Lowering<'p> {
    support: Support<'p>,
    source: &'p Source,
    program: &'p Program,
    prelude: Vec<&'p Program>,
    is_tabled: bool,
    offers_answers: bool,
    constants: Constants<'p>,
    entries: FxHashMap<(&'p str, usize, Scope), Local>,
    pending: Vec<(Predicate<'p>, Local)>,
    /// The function behind `call/N`, if there is such a goal.
    dispatcher: Option<Local>,
    /// The function that evaluates a term, if any may have to be.
    evaluator: Option<Local>,
    functions: Vec<Lambda>,
}

impl<'p> Lowering<'p> {
    /// The definitions of `mode` hide the usual ones.
    fn new(
        program: &'p Program,
        views: Option<&'p Program>,
        source: &'p Source,
        mode: Option<&'static Library>,
    ) -> Self {
        let usual =
            [&TERMS, &MACHINE, &OCCURS, &ORDER, &INSPECT, &LISTS, &ARITHMETIC, &WRITE, &QUERIES];
        Lowering {
            support: Support::new(source, &Vec::from_iter(usual.into_iter().chain(mode))),
            source,
            program,
            prelude: [&*BUILTINS, &*LIBRARY].into_iter().chain(views).collect(),
            is_tabled: false,
            offers_answers: false,
            constants: Constants::default(),
            entries: FxHashMap::default(),
            pending: Vec::new(),
            dispatcher: None,
            evaluator: None,
            functions: Vec::new(),
        }
    }

    fn finish(mut self, main: Vec<Code>) -> Result<kleene_ir::Program, Error> {
        let list_name = self.atom("[|]");
        let start = self.support.call("name-lists", [list_name.into()]);
        let mut callable = Vec::new();
        loop {
            if let Some((predicate, entry)) = self.pending.pop() {
                self.predicate(&predicate, entry);
            } else if self.dispatcher.is_some()
                && let Some((name, key)) = self.constants.new_atoms.pop()
            {
                let programs = self.prelude.iter().chain([&self.program]);
                let arities: BTreeSet<usize> = programs.flat_map(|it| it.arities(name)).collect();
                let entry = |arity| Some((arity, self.entry(name, arity, Scope::Program)?));
                let entries: Vec<_> = arities.into_iter().filter_map(entry).collect();
                callable.extend((!entries.is_empty()).then_some((key, entries)));
            } else {
                break;
            }
        }
        self.dispatcher.into_iter().for_each(|local| self.dispatch(local, &callable));
        self.evaluator.into_iter().for_each(|local| self.define_evaluator(local));
        let mut statements = vec![Statement::Functions(self.functions)];
        statements.extend([start].into_iter().chain(main).map(Statement::Do));
        self.support.finish(statements)
    }

    /// The definition that a goal in `scope` calls, and whose it is.
    fn find(&self, name: &str, arity: usize, scope: Scope) -> Option<(&'p Program, Scope)> {
        if scope == Scope::Program && self.program.predicate(name, arity).is_some() {
            return Some((self.program, scope));
        }
        let has = |prelude: &&Program| match scope {
            Scope::Program => prelude.offers(name, arity),
            Scope::Prelude => prelude.predicate(name, arity).is_some(),
        };
        Some((self.prelude.iter().copied().find(has)?, Scope::Prelude))
    }

    fn entry(&mut self, name: &'p str, arity: usize, from: Scope) -> Option<Local> {
        let (program, scope) = self.find(name, arity, from)?;
        Some(*self.entries.entry((name, arity, scope)).or_insert_with(|| {
            let indices = program.predicate(name, arity).unwrap_or_default();
            let clauses = indices.iter().map(|&index| &program.clauses[index]).collect();
            let entry = self.support.local(&format!("{name}/{arity}"));
            self.pending.push((Predicate { name, arity, scope, clauses }, entry));
            entry
        }))
    }

    /// A function of an atom, a list of arguments and a continuation. `callable` has the entry for
    /// each arity of each atom's key.
    fn dispatch(&mut self, local: Local, callable: &[(i64, Vec<(usize, Local)>)]) {
        let [name, arguments, succeed, count, key, unknown] =
            ["name", "arguments", "succeed", "count", "key", "unknown"]
                .map(|it| self.support.local(it));
        let mut cases = Vec::new();
        for (key, entries) in callable {
            let choose = |otherwise, &(arity, entry): &(usize, Local)| {
                let call = self.spread(entry, arity, arguments, succeed).seldom();
                Code::op(Prim::Same, [Code::Local(count), int(arity as i64)])
                    .choose(call, otherwise)
            };
            cases.push((*key, entries.iter().fold(Code::Jump(unknown, Vec::new()), choose)));
        }
        let entry = switch(key, cases, &Code::Jump(unknown, Vec::new()));
        let error = self.support.call("unknown-predicate", [name, count].map(Code::Local));
        let body = join(unknown, entry, error.seldom()).after(vec![
            Statement::Let(count, self.support.call("cell-count", [Code::Local(arguments)])),
            Statement::Let(key, self.support.call("constant-key", [Code::Local(name)])),
        ]);
        self.define(local, vec![name, arguments, succeed], body);
    }

    /// Calls `entry` on the items of `list`.
    fn spread(&mut self, entry: Local, arity: usize, list: Local, succeed: Local) -> Code {
        let (mut rest, mut statements, mut arguments) = (Code::Local(list), Vec::new(), Vec::new());
        for _ in 0..arity {
            arguments.push(Code::op(Prim::Car, [rest.clone()]));
            rest = self.support.once(Code::op(Prim::Cdr, [rest]), &mut statements);
        }
        arguments.push(Code::Local(succeed));
        Code::Call(entry, arguments).after(statements)
    }

    fn define(&mut self, local: Local, params: Vec<Local>, body: Code) {
        self.functions.push(function(local, params, body));
    }
}
