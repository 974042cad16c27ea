//! The directives that act while a file is read. Any other goal is left to run afterwards.

use kleene_common::Diagnostic;
use kleene_common::tokens::Parsed;
use rustc_hash::FxHashSet;

use super::files::Wish;
use super::{Loader, refuse_builtin};
use crate::ast::{Kind, Sentence, Term};
use crate::lex::Token;
use crate::library::{self, Class};
use crate::operators::Operator;
use crate::parse::{DoubleQuotes, Input, Syntax};
use crate::program::{Definition, Purpose, Query, Storage, Tabling};

impl Loader<'_> {
    /// Takes `:- goal` or `?- goal`.
    pub(super) fn command(&mut self, Sentence { term, variables }: Sentence) -> Parsed<()> {
        let (mark, [goal]) = term.functor().expect("it has a mark") else {
            unreachable!("it has one goal")
        };
        let query = |term, purpose| Query {
            goal: Sentence { term, variables: variables.clone() },
            purpose,
            source: None,
        };
        let purpose = if mark == "?-" { Purpose::Question } else { Purpose::Directive };
        let (conjuncts, mut left) = (goal.conjuncts(), Vec::new());
        let mut is_whole = true;
        for &conjunct in &conjuncts {
            let (name, parts) = conjunct.functor().unwrap_or_default();
            let is_own = self.is_own(name, parts.len(), purpose);
            let rest = match (name, parts) {
                _ if is_own => None,
                ("initialization", [goal, when @ ..]) if when.len() < 2 => {
                    let is_main = when.first().and_then(Term::as_atom) == Some("main");
                    let initial =
                        query(goal.clone(), if is_main { Purpose::Main } else { purpose });
                    self.reading.last_mut().expect("a file is being read").initial.push(initial);
                    Some(Vec::new())
                }
                _ => self.directive(conjunct)?,
            };
            is_whole &= rest.is_none();
            left.extend(rest.unwrap_or_else(|| vec![conjunct.clone()]));
        }
        let joined = |later, first| Term::compound(",", vec![first, later], goal.span);
        let left =
            if is_whole { Some(goal.clone()) } else { left.into_iter().rev().reduce(joined) };
        let answered = (purpose == Purpose::Question).then(|| Term::atom("true", goal.span));
        self.program.queries.extend(left.or(answered).map(|goal| query(goal, purpose)));
        if purpose == Purpose::Directive {
            let reading = self.reading.last_mut().expect("a file is being read");
            reading.after_directives = self.program.queries.len();
        }
        Ok(())
    }

    /// Whether the program has this predicate, or clauses of this name that come later or are asserted, so
    /// that a goal with it is a call.
    fn is_own(&self, name: &str, arity: usize, purpose: Purpose) -> bool {
        let is_declaration = matches!(
            name,
            "dynamic"
                | "discontiguous"
                | "initialization"
                | "module"
                | "use_module"
                | "op"
                | "table"
        );
        // At the prompt a question may look like a clause, and no clause comes later.
        let text = if self.program.is_session { "" } else { self.files.own().text() };
        let starts = self.clause_starts.get_or_init(|| clause_starts(text));
        !(is_declaration && purpose == Purpose::Directive)
            && (starts.contains(name) || self.program.definition(name, arity).is_some())
    }

    /// Does what `goal` asks of the loader, if it asks anything, and gives the goals that remain to be run.
    fn directive(&mut self, goal: &Term) -> Parsed<Option<Vec<Term>>> {
        let mut left = Vec::new();
        match goal.functor().unwrap_or_default() {
            _ if let Some(files @ [_, ..]) = goal.items() => {
                files.iter().try_for_each(|file| self.consult(file, Wish::Read, &mut left))?
            }
            (name @ ("consult" | "ensure_loaded" | "include"), [files])
            | (
                name @ ("use_module" | "reexport" | "autoload" | "load_files"),
                [files] | [files, _],
            ) if files.is_ground => {
                let wish =
                    if matches!(name, "consult" | "include") { Wish::Read } else { Wish::Have };
                files
                    .declared()
                    .into_iter()
                    .try_for_each(|file| self.consult(file, wish, &mut left))?
            }
            ("load_test_files", [_]) => self.consult_tests(goal.span)?,
            ("module", [_, exports]) => {
                self.modules.extend(self.reading.last().map(|reading| reading.file));
                let is_operator = |it: &&Term| matches!(it.functor(), Some(("op", [_, _, _])));
                left.extend(exports.declared().into_iter().filter(is_operator).cloned());
            }
            ("op", [_, _, _]) => left.push(goal.clone()),
            ("set_prolog_flag", [flag, value]) if flag.as_atom() == Some("double_quotes") => {
                self.syntax.double_quotes = match value.as_atom() {
                    Some("codes") => DoubleQuotes::Codes,
                    Some("chars") => DoubleQuotes::Chars,
                    Some("atom") => DoubleQuotes::Atom,
                    Some("string") => DoubleQuotes::String,
                    _ => self.syntax.double_quotes,
                };
                return Ok(None);
            }
            ("dynamic" | "thread_local", [indicators]) if indicators.is_ground => {
                self.declare("dynamic", indicators, |it| it.storage = Storage::Dynamic)
            }
            ("multifile", [indicators]) => {
                self.declare("multifile", indicators, |it| it.is_multifile = true)
            }
            ("table", [heads]) => heads.declared().into_iter().for_each(|head| self.table(head)),
            ("begin_tests", [unit] | [unit, _]) => self.begin_tests(unit),
            ("end_tests", [_]) => self.unit = None,
            (
                "discontiguous" | "meta_predicate" | "module_transparent" | "public" | "volatile",
                [_],
            )
            | ("mode" | "det" | "encoding" | "set_test_options", [_]) => {}
            _ => return Ok(None),
        }
        left.iter().for_each(|goal| declare_operators(goal, &mut self.syntax));
        Ok(Some(left))
    }

    fn declare(&mut self, keyword: &str, indicators: &Term, change: impl Fn(&mut Definition)) {
        for declared in indicators.declared() {
            let Some((name, arity)) = indicator(declared) else {
                let message = format!("syntax error: `{keyword}` takes NAME/ARITY");
                return self.errors.report(|| Diagnostic::error(message).at(declared.span, ""));
            };
            match refuse_builtin(name, arity, declared) {
                Ok(()) => change(self.program.declare(name, arity)),
                Err(error) => self.errors.report(|| error),
            }
        }
    }

    fn table(&mut self, head: &Term) {
        match head.functor().filter(|_| indicator(head).is_none()) {
            Some((name, modes @ [_, ..]))
                if name != "/" && library::offered(name, modes.len()) != Some(Class::Core) =>
            {
                let plain = |mode: &Term| match mode.kind {
                    Kind::Variable(_) => Term::atom("index", mode.span),
                    _ => mode.clone(),
                };
                let modes = Vec::from_iter(modes.iter().map(plain));
                let definition = self.program.declare(name, modes.len());
                let modes = Term::list(modes, head.span);
                definition.tabling =
                    Some(if modes.is_ground { Tabling::Moded(modes) } else { Tabling::Variant });
            }
            _ => self.declare("table", head, |it| it.tabling = Some(Tabling::Variant)),
        }
    }
}

/// The names with arguments that come first in a sentence of `text`, or in a clause that it asserts.
fn clause_starts(text: &str) -> FxHashSet<&str> {
    let (mut tokens, mut starts) = (Input::of_text(text), FxHashSet::default());
    let (mut is_start, mut is_asserted) = (true, false);
    while !tokens.at_end() {
        let word = tokens.advance().text;
        starts.extend((is_start && tokens.at(Token::Open)).then(|| word.trim_matches('\'')));
        is_asserted =
            matches!(word, "assert" | "asserta" | "assertz") || is_asserted && word == "(";
        is_start = word == "." || is_asserted;
    }
    starts
}

/// Has `goal` act on the syntax, if it is a call of `op/3` that will succeed.
pub(crate) fn declare_operators(goal: &Term, syntax: &mut Syntax) {
    let Some(("op", [priority, kind, names])) = goal.functor() else { return };
    let priority = priority.as_count().filter(|&it| it <= 1200);
    let Some(operator) =
        priority.zip(kind.as_atom()).and_then(|(it, kind)| Operator::new(it as u16, kind))
    else {
        return;
    };
    let names = names.items().unwrap_or(std::slice::from_ref(names));
    for name in names.iter().filter_map(|it| it.unqualified().as_atom()).filter(|&it| it != ",") {
        syntax.operators.declare(name, operator);
    }
}

/// The predicate that `name/arity` or `name//arity` stands for.
pub(super) fn indicator(term: &Term) -> Option<(&str, usize)> {
    let (slash @ ("/" | "//"), [name, arity]) = term.functor()? else { return None };
    let arity = arity.as_count()?.checked_add(if slash == "//" { 2 } else { 0 })?;
    Some((name.unqualified().as_atom()?, arity))
}
