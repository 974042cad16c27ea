//! Brings in the definitions that a program reaches, and no others.

use kleene_common::Span;
use kleene_common::scopes::Scopes;
use kleene_ir::terms::{self, Local, Statement, Term};
use kleene_ir::{Atom, Token};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bindings::Holds;
use super::intrinsics::operate;
use super::{Lowering, Need};
use crate::ast::{Kind, Lambda};
use crate::code::{self, int};
use crate::library::{Code, Definition};
use crate::record::{Operation, Record};
use crate::{Arity, Dialect, Library, PRELUDE, Style};

pub(super) struct Linker {
    /// Each with the tag of its first record, and before those that it hides.
    libraries: Vec<(&'static Library, u16)>,
    /// For each name, those of them that define it.
    definers: FxHashMap<&'static str, Vec<(&'static Library, u16)>>,
    locals: FxHashMap<&'static str, Local>,
    pending: Vec<(Local, &'static Library, &'static Code)>,
    /// The procedures that start with `%only-with`, and whose condition has not been met so far.
    waiting: Vec<(Local, &'static Library, &'static Code)>,
    /// The names of the procedures that are called.
    reached: FxHashSet<&'static str>,
    functions: Vec<terms::Lambda>,
    values: Vec<Statement>,
}

/// One definition of a library's procedure.
#[derive(Clone, Copy)]
pub struct Procedure(Body, &'static str);

#[derive(Clone, Copy)]
enum Body {
    Code(&'static Library, &'static Code, &'static Lambda),
    /// With the record's tag.
    Operation(&'static Record, Operation, u16),
}

impl Procedure {
    /// How many arguments it takes.
    pub fn arity(self) -> Arity {
        match self.0 {
            Body::Code(.., lambda) => {
                Arity { least: lambda.params.len(), has_rest: lambda.rest.is_some() }
            }
            Body::Operation(record, operation, _) => record.arity(operation),
        }
    }
}

impl<'a, D: Dialect<'a>> Lowering<'a, D> {
    /// Translates every definition that is needed so far.
    pub fn link(&mut self) {
        // An entry of a session may be given values that another one made.
        let takes_all = self.source.is_session();
        while let Some((local, library, code)) = self.linker.next_needed(takes_all) {
            let Some(lambda) = code.lambda() else {
                let value = self.within_library(int(0), |this| this.value(code.value()));
                self.define_value(local, value);
                continue;
            };
            let site = library.takes_sites.then(|| self.local("site"));
            let (params, body) = self.within_library(site.map_or(int(0), Term::Local), |this| {
                this.parts(lambda, Need::Value)
            });
            let function = code::function(local, site.into_iter().chain(params).collect(), body);
            self.define_function(terms::Lambda { cold: code.style == Style::Cold, ..function });
        }
    }

    /// Makes each procedure that is still waiting one that gives `#f`.
    pub(super) fn define_unneeded(&mut self) {
        for (local, library, code) in std::mem::take(&mut self.linker.waiting) {
            let lambda = code.lambda().expect("only a procedure waits");
            let count = lambda.params.iter().chain(&lambda.rest).count();
            let params = (0..count + usize::from(library.takes_sites)).map(|_| self.local(""));
            let function = code::function(local, params.collect(), Token::False.into());
            self.define_function(function);
        }
    }

    /// Adds a function that all the program can call.
    pub fn define_function(&mut self, function: terms::Lambda) {
        self.linker.functions.push(function);
    }

    /// Adds a variable that has its value before the program starts.
    pub fn define_value(&mut self, local: Local, value: Term) {
        self.linker.values.push(Statement::Let(local, value));
    }

    /// The definitions of a procedure, the special ones first.
    pub fn procedures(&self, name: &str) -> Vec<Procedure> {
        self.linker.procedures(name).collect()
    }

    /// What a library's name, or one that starts with `%`, is as a value.
    pub fn library_value(&mut self, name: &str) -> Term {
        match (name.strip_prefix('%'), self.linker.variable(name)) {
            (Some(intrinsic), _) => self.intrinsic_value(intrinsic),
            // What the program itself can name is never assigned.
            (_, Some((_, code)))
                if !self.is_in_library()
                    && let Kind::Literal(datum) | Kind::Quote(datum) = &code.value().kind =>
            {
                D::datum(self, datum)
            }
            (_, Some((library, code))) => Term::Local(self.need(library, code)),
            (_, None) => D::library_procedure(self, name),
        }
    }

    pub(super) fn library_variable(&mut self, name: &str) -> Local {
        let found = self.linker.variable(name);
        let (library, code) = found.unwrap_or_else(|| panic!("no library has the variable {name}"));
        self.need(library, code)
    }

    /// The site for a call of `callee` at `span`. A library passes on the one that it was given.
    pub fn site(&mut self, callee: &str, span: Span) -> Term {
        self.site.clone().unwrap_or_else(|| D::site(self, callee, span))
    }

    /// Calls a library's procedure from `span`.
    pub fn call_library(&mut self, name: &str, args: Vec<Term>, span: Span, need: Need) -> Term {
        let site = self.site(name, span);
        self.call_at(name, site, args, need)
    }

    /// Calls a library's procedure, and tells it this site.
    ///
    /// # Panics
    /// If none of this name takes that many.
    pub fn call_at(&mut self, name: &str, site: Term, args: Vec<Term>, need: Need) -> Term {
        let procedure = self.linker.suitable(name, args.len());
        let procedure = procedure.unwrap_or_else(|| panic!("no {name} takes {}", args.len()));
        let Body::Code(.., lambda) = procedure.0 else {
            return self.enter(procedure, site, args, need);
        };
        let mut statements = Vec::new();
        let mut args: Vec<Term> =
            args.into_iter().map(|arg| self.once(arg, &mut statements)).collect();
        if lambda.rest.is_some() {
            let rest = self.list(&args.split_off(lambda.params.len()), &mut statements);
            args.push(rest);
        }
        self.enter(procedure, site, args, need).after(statements)
    }

    /// Calls `procedure` with one term for each parameter, the rest parameter included.
    pub fn enter(&mut self, procedure: Procedure, site: Term, args: Vec<Term>, need: Need) -> Term {
        self.linker.reached.insert(procedure.1);
        match procedure.0 {
            Body::Operation(record, operation, tag) => {
                let (op, operands) = record.lower(operation, tag, args);
                operate(op, operands, need)
            }
            Body::Code(_, code, lambda) if code.style == Style::Inline => {
                let (params, body) = self.within_library(site, |this| this.parts(lambda, need));
                let bind = |(param, arg)| Statement::Let(param, arg);
                body.after(params.into_iter().zip(args).map(bind).collect())
            }
            Body::Code(library, code, _) => {
                let site = library.takes_sites.then_some(site);
                let args = site.into_iter().chain(args).collect();
                need.of_value(Term::Call(self.need(library, code), args))
            }
        }
    }

    /// Puts a copy of a library's procedure in the place of a call whose first argument is `function`.
    /// The copy calls that directly.
    ///
    /// # Panics
    /// If no procedure of this name is written out, and takes `function` and `args`.
    pub fn specialise(
        &mut self,
        name: &str,
        site: Term,
        function: terms::Lambda,
        args: Vec<Term>,
        need: Need,
    ) -> Term {
        let Some(Procedure(Body::Code(.., lambda), _)) = self.linker.suitable(name, args.len() + 1)
        else {
            panic!("no {name} takes a function and {}", args.len())
        };
        self.within_library(site, |this| {
            let holds = Holds::Function(function.params.len());
            this.declare_as(&lambda.params[0].name, function.local, holds);
            let mut statements = vec![Statement::Functions(vec![function])];
            for (param, arg) in lambda.params[1..].iter().zip(args) {
                statements.push(Statement::Let(this.declare(param, Holds::Value).local, arg));
            }
            this.body(&lambda.body, need).after(statements)
        })
    }

    /// A record that is a constant. `name` is what the IR's text calls it.
    ///
    /// # Panics
    /// If no record of this kind holds that many values.
    pub fn constant_record(&mut self, name: &str, kind: &str, values: Vec<Atom>) -> Atom {
        match self.linker.suitable(&format!("make-{kind}"), values.len()) {
            Some(Procedure(Body::Operation(.., tag), maker)) => {
                self.linker.reached.insert(maker);
                code::data(&mut self.ir, name, Some(tag), values)
            }
            _ => panic!("no record {kind} holds {} values", values.len()),
        }
    }

    /// Translates every definition of the libraries, so that a test finds a mistake in any.
    pub fn link_all(&mut self) {
        for (library, _) in self.linker.libraries.clone() {
            self.linker.reached.extend(library.names());
            for definition in library.names().flat_map(|name| library.definitions(name)) {
                if let Definition::Code(code) = definition {
                    self.need(library, code);
                }
            }
        }
        self.link();
    }

    fn need(&mut self, library: &'static Library, code: &'static Code) -> Local {
        *self.linker.locals.entry(code.name).or_insert_with(|| {
            let base = code.name.rsplit_once('/').filter(|_| code.is_special);
            let local = self.locals.push(base.map_or(code.name, |(base, _)| base).to_owned());
            self.linker.pending.push((local, library, code));
            local
        })
    }

    /// A library's code sees none of the program's variables.
    fn within_library<T>(&mut self, site: Term, translate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.scopes, Scopes::new()), self.site.replace(site));
        let translated = translate(self);
        (self.scopes, self.site) = outer;
        translated
    }
}

impl Linker {
    pub(super) fn new(libraries: &[&'static Library]) -> Linker {
        let mut tagged = Vec::new();
        let mut tag = 0;
        for &library in [&PRELUDE].iter().chain(libraries) {
            tagged.insert(0, (library, tag));
            tag += library.records().len() as u16;
        }
        let mut definers = FxHashMap::<_, Vec<_>>::default();
        definers.reserve(tagged.iter().map(|(library, _)| library.names().count()).sum());
        for &(library, tag) in &tagged {
            library.names().for_each(|name| definers.entry(name).or_default().push((library, tag)));
        }
        let (locals, pending, waiting, reached, functions, values) = Default::default();
        Linker { libraries: tagged, definers, locals, pending, waiting, reached, functions, values }
    }

    fn next_needed(&mut self, takes_all: bool) -> Option<(Local, &'static Library, &'static Code)> {
        while let Some(next @ (.., code)) = self.pending.pop() {
            if takes_all || code.conditions().next().is_none() {
                return Some(next);
            }
            self.waiting.push(next);
        }
        let is_met = |code: &'static Code| code.conditions().any(|it| self.reached.contains(it));
        let index = self.waiting.iter().position(|&(.., code)| is_met(code))?;
        Some(self.waiting.swap_remove(index))
    }

    pub(super) fn into_statements(self) -> Vec<Statement> {
        [Statement::Functions(self.functions)].into_iter().chain(self.values).collect()
    }

    pub(super) fn suitable(&self, name: &str, count: usize) -> Option<Procedure> {
        self.procedures(name).find(|procedure| {
            let Arity { least, has_rest } = procedure.arity();
            count == least || count > least && has_rest
        })
    }

    fn procedures(&self, name: &str) -> impl Iterator<Item = Procedure> + use<> {
        let (mut special, mut general) = (Vec::new(), None);
        for &(library, first_tag) in self.definers.get(name).into_iter().flatten() {
            for definition in library.definitions(name) {
                let (body, is_special) = match definition {
                    &Definition::Operation(index, operation) => {
                        let (record, tag) = (&library.records()[index], first_tag + index as u16);
                        (Body::Operation(record, operation, tag), false)
                    }
                    Definition::Code(code) if let Some(lambda) = code.lambda() => {
                        (Body::Code(library, code, lambda), code.is_special)
                    }
                    Definition::Code(_) => continue,
                };
                let found = Procedure(body, library.own_name(name).expect("it defines that"));
                if is_special { special.push(found) } else { _ = general.get_or_insert(found) }
            }
        }
        special.into_iter().chain(general)
    }

    fn variable(&self, name: &str) -> Option<(&'static Library, &'static Code)> {
        self.definers.get(name)?.iter().find_map(|&(library, _)| match library.definitions(name) {
            [Definition::Code(code)] if code.lambda().is_none() => Some((library, code)),
            _ => None,
        })
    }
}
