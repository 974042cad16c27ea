//! Reads a program's files, and sorts their sentences into predicates and queries.

mod conditions;
mod directives;
mod files;
pub(crate) mod grammar;
mod session;
mod single_sided;
mod units;

use std::cell::OnceCell;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Sentence, Term};
use crate::lex::spell;
use crate::library::{self, Class};
use crate::operators::Fixity;
use crate::parse::{Input, Syntax, not_supported};
use crate::program::{Program, Purpose, Query, Storage};
use crate::reach::changes_state;
use conditions::Conditions;
pub(crate) use directives::declare_operators;
use kleene_common::diagnostic::Errors;
use kleene_common::source::{Entry, Files};
use kleene_common::tokens::{Parsed, Tokens};
use kleene_common::{Diagnostic, Error, Source, Span};
use session::Predicates;

/// The libraries whose syntax is not read, and what each is.
const SOLVERS: [(&str, &str); 4] =
    [("chr", "CHR"), ("clpr", "CLP(R)"), ("clpq", "CLP(Q)"), ("clpb", "CLP(B)")];

pub(crate) struct Loader<'f> {
    files: &'f Files<'f>,
    program: Program,
    syntax: Syntax,
    errors: Errors,
    /// The files that are being read, the innermost last.
    reading: Vec<Reading>,
    loaded: Vec<PathBuf>,
    /// The file that has the clauses of each predicate, as an index into `loaded`, if there are several.
    homes: FxHashMap<(String, usize), usize>,
    /// Those of them that are modules.
    modules: Vec<usize>,
    predicates: Predicates,
    /// The names that come first in the clauses of the own source, and have arguments.
    clause_starts: OnceCell<FxHashSet<&'f str>>,
    /// Whether a last entry that was typed can be no fact.
    only_asks: bool,
    /// The unit of tests that has begun.
    unit: Option<Term>,
    /// Every sentence of the newest entry, if they are wanted.
    sentences: Option<Vec<Sentence>>,
}

struct Reading {
    /// An index into the files that are loaded.
    file: usize,
    conditions: Conditions,
    /// The goals of `initialization`, and the number of queries up to the file's last directive.
    initial: Vec<Query>,
    after_directives: usize,
}

impl<'f> Loader<'f> {
    pub(crate) fn new(files: &'f Files<'f>, only_asks: bool) -> Loader<'f> {
        let (program, syntax, errors, reading, homes, modules, predicates) = Default::default();
        let loaded = vec![
            files.path(files.own().name().rsplit('/').next().unwrap_or_default(), Span::default()),
        ];
        Loader {
            files,
            program,
            syntax,
            errors,
            reading,
            loaded,
            homes,
            modules,
            predicates,
            clause_starts: OnceCell::new(),
            only_asks,
            unit: None,
            sentences: None,
        }
    }

    /// The program. If any goals are `given` they are its questions, and of its directives only those remain
    /// that can change what they find.
    pub(crate) fn program(mut self, given: &[&str]) -> Result<Program, Error> {
        self.load()?;
        let questions = given.iter().map(|text| self.given(text)).collect::<Parsed<Vec<_>>>()?;
        let own = self.program.queries.len();
        self.program.queries.extend(questions);
        self.own_asserted();
        self.errors.finish()?;
        let mut program = self.program;
        if !given.is_empty() {
            let mut kept = Vec::from_iter(
                program.queries[..own].iter().filter(|it| changes_state(&program, it)).cloned(),
            );
            kept.extend(program.queries.drain(own..));
            program.queries = kept;
        }
        Ok(program)
    }

    /// The sentences of the newest entry, as they are written.
    pub(crate) fn sentences(mut self) -> Parsed<Vec<Sentence>> {
        self.sentences = Some(Vec::new());
        self.load().map(|()| self.sentences.unwrap_or_default())
    }

    /// Reads the program's own source, and the files that it names.
    fn load(&mut self) -> Parsed<()> {
        let source = self.files.own();
        let entries = source.entries();
        self.program.is_session = source.is_session();
        for entry in entries {
            self.program.past.append(&mut self.program.queries);
            self.program.operators = self.syntax.operators.clone();
            self.sentences.iter_mut().for_each(Vec::clear);
            if !entries.iter().any(|later| later.reloads(entry)) {
                self.read(Tokens::of_entry(source, entry), 0, Some(entry))?;
            }
        }
        Ok(())
    }

    /// A query that the command line gives. It has the operators that the program has declared.
    fn given(&self, text: &str) -> Parsed<Query> {
        let source = Source::new("<query>", text);
        let goal = self
            .syntax
            .goal(&source)
            .map_err(|error| self.explained(error, &source).within(&source))?;
        Ok(Query { goal, purpose: Purpose::Question, source: Some(source) })
    }

    /// Reads a file, or an entry of the program's own source.
    fn read(&mut self, mut tokens: Input, file: usize, entry: Option<&Entry>) -> Parsed<()> {
        let (conditions, initial) = Default::default();
        self.reading.push(Reading { file, conditions, initial, after_directives: 0 });
        let source = self.files.own();
        while !tokens.at_end() {
            // A fact such as `=>(rain, wet)` is no rule.
            let is_fact = matches!(tokens.text().trim_matches('\''), "=>" | "-->");
            let sentence = self.syntax.sentence(&mut tokens, entry.is_some_and(Entry::is_typed));
            let mut sentence = sentence.map_err(|error| self.explained_at(error, &tokens))?;
            if let Some(sentences) = self.sentences.as_mut().filter(|_| entry.is_some()) {
                sentences.push(sentence.clone());
            }
            if !self.is_active(&sentence)? {
                continue;
            }
            if sentence.term.as_atom() == Some("end_of_file") {
                break;
            }
            if source.is_session() {
                let is_typed = entry.is_some_and(Entry::is_typed);
                let asks = self.only_asks && !source.is_past(sentence.term.span);
                sentence = self.predicates.interpret(sentence, is_typed, asks);
            }
            match sentence.term.functor() {
                Some((":-" | "?-", [_])) => self.command(sentence)?,
                Some((arrow @ ("=>" | "-->"), [_, _])) if is_fact => {
                    self.program.operators.make_quiet(arrow);
                    self.add(sentence)?
                }
                _ => self.clause(sentence).unwrap_or_else(|error| self.errors.report(|| error)),
            }
        }
        let Reading { conditions, mut initial, after_directives, .. } =
            self.reading.pop().expect("it was pushed");
        initial.sort_by_key(|query| query.purpose == Purpose::Main);
        self.program.queries.splice(after_directives..after_directives, initial);
        conditions.finish()
    }

    fn clause(&mut self, mut sentence: Sentence) -> Parsed<()> {
        let unqualified = |this: &Self, term: &Term| {
            // A program may have a predicate `:`/2 of its own, with data for its arguments.
            let is_plain = matches!(term.unqualified().functor(), Some((_, [_, ..])))
                || term.parts()[0].as_atom() == Some("user");
            let is_own = this.program.definition(":", 2).is_some();
            if is_plain && !is_own { term.unqualified().clone() } else { term.clone() }
        };
        sentence = match sentence.term.functor() {
            Some(("-->", [_, _])) => grammar::translate(sentence)?,
            Some(("=>", [_, _])) => return self.single_sided(sentence),
            Some((":-", [head, body])) if matches!(head.functor(), Some((":", [_, _]))) => {
                let rule = vec![unqualified(self, head), body.clone()];
                Sentence { term: Term::compound(":-", rule, sentence.term.span), ..sentence }
            }
            Some((":", [_, _])) => Sentence { term: unqualified(self, &sentence.term), ..sentence },
            _ => sentence,
        };
        if let Some(unit) = self.unit.clone()
            && matches!(sentence.head().functor(), Some(("test", [_] | [_, _])))
        {
            sentence = self.test(unit, sentence);
        }
        self.add(sentence)
    }

    fn add(&mut self, clause: Sentence) -> Parsed<()> {
        let head = clause.head();
        let (name, arguments) = head.functor().ok_or_else(|| {
            Diagnostic::error("syntax error: a clause's head must be an atom or a compound")
                .at(head.span, "")
        })?;
        refuse_builtin(name, arguments.len(), head)?;
        if self.loaded.len() > 1 {
            self.settle(name, arguments.len(), head.span)?;
        }
        self.program.add(clause);
        Ok(())
    }

    /// A predicate's clauses replace those that another file gave it, unless it is `multifile`.
    fn settle(&mut self, name: &str, arity: usize, span: Span) -> Parsed<()> {
        let file = self.reading.last().expect("a file is being read").file;
        let home = self.homes.insert((name.to_owned(), arity), file).unwrap_or(0);
        let definition = self.program.declare(name, arity);
        let is_shared = definition.is_multifile || definition.storage == Storage::Dynamic;
        let Some(&first) = definition.clauses.first().filter(|_| home != file && !is_shared) else {
            return Ok(());
        };
        if self.modules.contains(&file) || self.modules.contains(&home) {
            let (other, _) = self.files.locate(self.program.clauses[first].term.span);
            return Err(not_supported(
                &format!("a second {}/{arity}, in another module,", spell(name)),
                span,
            )
            .note(format!("modules share one name space, and {other} defines it too")));
        }
        definition.clauses.clear();
        Ok(())
    }

    /// Makes a predicate that the program asserts its own, even where the library has one of that name.
    fn own_asserted(&mut self) {
        let program = &self.program;
        let queries = program.queries.iter().chain(&program.past).map(|query| &query.goal.term);
        let bodies = program.clauses.iter().filter_map(Sentence::body).chain(queries);
        let is_free = |&(name, arity): &(&str, usize)| {
            let is_system =
                matches!(library::offered(name, arity), Some(Class::Core | Class::System));
            !is_system && program.definition(name, arity).is_none()
        };
        let asserted = bodies.flat_map(asserted_heads).filter(is_free);
        for (name, arity) in Vec::from_iter(asserted.map(|(name, arity)| (name.to_owned(), arity)))
        {
            self.program.declare(&name, arity).storage = Storage::Asserted;
        }
    }

    fn explained_at(&self, error: Diagnostic, tokens: &Input) -> Diagnostic {
        let imported = |(name, _): &&(&str, &str)| self.program.imports.iter().any(|it| it == name);
        if let Some((_, solver)) = SOLVERS.iter().find(imported) {
            return not_supported(solver, tokens.span());
        }
        let clpfd = &library::MODULES[library::named("clpfd").expect("it is in the library")];
        let mut syntax = Syntax::default();
        clpfd.operators().iter().for_each(|goal| declare_operators(goal, &mut syntax));
        let has = |syntax: &Syntax| syntax.operators.get(tokens.text(), Fixity::Infix).is_some();
        if has(&syntax) && !has(&self.syntax) {
            return Diagnostic::error(format!(
                "`{}` is an operator of library(clpfd), which is not loaded",
                tokens.text()
            ))
            .at(tokens.span(), "")
            .hint("start the file with `:- use_module(library(clpfd)).`");
        }
        error
    }

    /// The same for an error in a text of its own.
    fn explained(&self, error: Diagnostic, source: &Source) -> Diagnostic {
        let mut tokens = Tokens::new(source);
        while !tokens.at_end() && tokens.span().range().start < error.start() {
            tokens.advance();
        }
        self.explained_at(error, &tokens)
    }
}

/// The name and the arity of each clause that is written out in a call of `assert`.
fn asserted_heads(body: &Term) -> impl Iterator<Item = (&str, usize)> {
    body.descendants().filter_map(|goal| {
        let ("assert" | "asserta" | "assertz", [clause]) = goal.functor()? else { return None };
        let head = match clause.unqualified().functor()? {
            (":-", [head, _]) => head,
            _ => clause,
        };
        head.unqualified().functor().map(|(name, arguments)| (name, arguments.len()))
    })
}

fn refuse_builtin(name: &str, arity: usize, term: &Term) -> Parsed<()> {
    if library::offered(name, arity) == Some(Class::Core) {
        return Err(Diagnostic::error(format!("cannot redefine {}/{arity}", spell(name)))
            .at(term.span, "this is built in"));
    }
    Ok(())
}
