//! Hindley-Milner inference, a phrase at a time, which turns the syntax into a [typed](super::typed)
//! tree.
//!
//! The type that is expected travels down to each part, so a mismatch is found at the operand or
//! argument that causes it. The first error ends the check, since those after it tend to be echoes.
//!
//! Modules end here. A structure is a table of names, whose definitions join those around it, and a functor's body
//! is checked anew for each application. So the typed tree has plain variables only.

mod alias;
mod annotation;
mod applications;
mod binding;
mod call;
mod closing;
mod coverage;
mod data;
mod declare;
mod elimination;
mod expr;
mod formats;
mod function;
mod functor;
mod inclusion;
mod library;
mod mismatch;
mod names;
mod pattern;
mod record;
mod recursion;
mod response;
mod scope;
mod signature;
mod structure;
mod tags;
mod units;
mod variable;
mod witness;

use rustc_hash::FxHashMap;

use crate::ast::{self, PhraseKind};
use crate::typed::{Item, Phrase, Step, Var};
use crate::types::{Home, Type, Types};
use kleene_common::Diagnostic;
use kleene_common::source::Files;
pub(crate) use response::Response;
pub(crate) use scope::Scope;
use scope::{Meaning, Module, ModuleId};
use variable::Variable;

pub(crate) const COMPARISONS: [&str; 6] = ["=", "<>", "<", ">", "<=", ">="];

type Checked<T> = Result<T, Diagnostic>;

pub(crate) struct Checker<'s> {
    pub(crate) types: Types<'s>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Whether the six comparisons are on `int` alone, as in `explain equations`.
    pub(crate) compares_integers: bool,
    variables: Vec<Variable<'s>>,
    modules: Vec<Module<'s>>,
    signatures: Vec<signature::NamedSignature<'s>>,
    /// The variable that tells apart the instances of each local exception.
    stamps: FxHashMap<usize, Var>,
    context: Context<'s>,
    applications: applications::Applications<'s>,
    /// How many functors have been applied, and signatures expanded.
    expansions: usize,
    library: library::Loaded,
    units: units::Units<'s>,
    slips: mismatch::Slips<'s>,
    /// The scope after the last phrase that may have changed what a constructor's name means.
    declared: Scope,
    /// How many patterns of polymorphic variants have been met.
    tag_patterns: usize,
}

/// Where the checker is.
#[derive(Clone)]
struct Context<'s> {
    /// The module whose table takes new names, local ones too.
    module: ModuleId,
    /// The unknowns that the annotations of this phrase have named, and their level.
    type_variables: FxHashMap<&'s str, Type>,
    phrase_level: u32,
    /// The module of the library whose text this is, if any.
    library: Option<&'static crate::library::Module>,
    /// The application of a functor of the library that is being made, if any.
    instance: Option<usize>,
    /// Only the first check of the program's own text warns.
    warns: bool,
}

impl<'s> Checker<'s> {
    pub(crate) fn new(files: &'s Files<'s>) -> Self {
        let context = Context {
            module: ModuleId::TOP,
            type_variables: FxHashMap::default(),
            phrase_level: 1,
            library: None,
            instance: None,
            warns: true,
        };
        let mut checker = Checker {
            types: Types::default(),
            warnings: Vec::new(),
            compares_integers: false,
            variables: Vec::new(),
            modules: Vec::new(),
            signatures: Vec::new(),
            stamps: FxHashMap::default(),
            context,
            applications: Default::default(),
            expansions: 0,
            library: Default::default(),
            units: units::Units::new(files),
            slips: Default::default(),
            declared: Scope { module: ModuleId::TOP, length: 0 },
            tag_patterns: 0,
        };
        checker.new_module(Home::TOP, None);
        checker[ModuleId::TOP].outer = Some(checker.initial_scope());
        checker
    }

    /// Checks a phrase of the top level, and hands it to `take`. A `#use` stands for all the phrases of its file.
    pub(crate) fn top_phrase(
        &mut self,
        phrase: &ast::Phrase<'s>,
        take: &mut dyn FnMut(&mut Self, Phrase) -> Checked<()>,
    ) -> Checked<()> {
        let span = phrase.span;
        if let PhraseKind::Use(name) = &phrase.kind {
            let mut take = |this: &mut Self, used| take(this, Phrase { span, ..used });
            return self.using(name, span, &mut |this, used| this.top_phrase(used, &mut take));
        }
        let (start, mut steps) = (self.here(), Vec::<Step>::new());
        let result = self.phrase(phrase, &mut steps)?;
        let scope = self.here();
        let items =
            (start.length..scope.length).map(Item::Entry).chain(result.map(Item::Result)).collect();
        if self[ModuleId::TOP].entries[start.length..]
            .iter()
            .any(|it| !matches!(it.meaning, Meaning::Value(_)))
        {
            self.declared = scope;
        }
        take(self, Phrase { steps, items, scope: self.declared, span })
    }

    /// A phrase whose run failed binds nothing, but it may have stored a value of some type in a reference.
    pub(crate) fn failed_phrase(&mut self, phrase: &ast::Phrase<'s>) -> Checked<()> {
        let start = self.here();
        self.top_phrase(phrase, &mut |_, _| Ok(()))?;
        self.forget_failed_units();
        for entry in &mut self[ModuleId::TOP].entries[start.length..] {
            if let Meaning::Value(_) | Meaning::Module(_) | Meaning::Opened(_) = entry.meaning {
                entry.meaning = Meaning::Removed;
            }
        }
        Ok(())
    }

    /// Sets aside whatever is being checked, and does something in another context.
    fn within<T>(&mut self, context: Context<'s>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = work(self);
        self.context = outer;
        result
    }

    /// The same for text that no expression encloses, whichever has led to it.
    fn at_top_level<T>(&mut self, context: Context<'s>, work: impl FnOnce(&mut Self) -> T) -> T {
        let level = std::mem::take(&mut self.types.level);
        let result = self.within(context, work);
        self.types.level = level;
        result
    }

    /// The present context, but for the module that takes new names.
    fn inside(&self, module: ModuleId) -> Context<'s> {
        Context { module, type_variables: FxHashMap::default(), ..self.context }
    }

    /// Checks something whose unknowns may then be generalised.
    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.types.level += 1;
        let result = work(self);
        self.types.level -= 1;
        result
    }
}
