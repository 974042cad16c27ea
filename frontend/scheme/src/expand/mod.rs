//! The top rung's hygienic expander, which turns a program and the files that it names into the kernel's forms.
//!
//! Only a few [forms](core) are built in. All the others are macros of the library, in `library/syntax/`.

mod atoms;
mod body;
mod core;
mod escapes;
mod expr;
mod imports;
mod macros;
mod modules;
mod quasiquote;
mod read;
mod rules;
mod scopes;
mod syntax;
mod top_level;
mod tracing;

use rustc_hash::FxHashMap;

use crate::ast::{Expr, Flavour, Program, Rung};
use kleene_common::source::Files;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Span};
use scopes::{Binding, Env, Frame};
use syntax::Arena;

/// How many steps the expansion of a program may take, and how many pieces of syntax it may make, beyond some for
/// each byte of its text.
const MOST_WORK: usize = 5_000_000;
const WORK_PER_BYTE: usize = 40;
/// A flat form such as `cond` expands to a level for each of its parts, and those levels cost stack.
const DEEPEST: usize = 100_000;

/// `forced` is the flavour that the command line asks for. Without one, the program's text decides.
pub(crate) fn expand<'f>(files: &'f Files<'f>, forced: Option<Flavour>) -> Parsed<Program> {
    let mut expander = Expander {
        arena: Arena::default(),
        files,
        flavour: Flavour::Scheme,
        frames: Vec::new(),
        library: FxHashMap::default(),
        modules: Default::default(),
        output: Vec::new(),
        has_own_macros: false,
        renamings: 0,
        work: 0,
        allowance: MOST_WORK,
        depth: 0,
    };
    for _ in [Env::LIBRARY, Env::MAIN] {
        expander.new_module(None, &[]);
    }
    expander.main(forced)?;
    let silent = (0..expander.output.len()).filter(|&at| !expander.output[at].1).collect();
    let mut forms = Vec::from_iter(expander.output.into_iter().map(|(form, _)| form));
    tracing::mark_tail_calls(&mut forms);
    escapes::simplify(&mut forms, files.own().is_session());
    Ok(Program { rung: Rung::Scheme, flavour: expander.flavour, is_wrapped: false, forms, silent })
}

/// Whether the library has a keyword of this name.
pub(crate) fn is_syntax(own: &str) -> bool {
    core::Core::named(own).is_some() || crate::library::syntax_definition(own).is_some()
}

struct Expander<'f> {
    arena: Arena,
    files: &'f Files<'f>,
    /// That of the program's own file.
    flavour: Flavour,
    frames: Vec<Frame>,
    /// The library's macros that have been read.
    library: FxHashMap<&'static str, Binding>,
    modules: modules::Modules,
    /// The forms of the top level, each with whether its value is printed.
    output: Vec<(Expr, bool)>,
    /// Whether the program has defined a macro, which might refer to a variable that another hides.
    has_own_macros: bool,
    renamings: usize,
    work: usize,
    allowance: usize,
    depth: usize,
}

impl Expander<'_> {
    /// Counts a step towards the limit that stops an expansion with no end.
    fn spend(&mut self, span: Span) -> Parsed<()> {
        self.work += 1;
        if !self.is_exhausted() {
            return Ok(());
        }
        Err(Diagnostic::limit("expansion limit reached: a macro does not stop expanding")
            .at(span, "it was expanding this"))
    }

    fn is_exhausted(&self) -> bool {
        self.work.max(self.arena.size()) > self.allowance
    }

    fn nested<T>(&mut self, span: Span, expand: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return Err(Diagnostic::limit(format!(
                "nesting limit reached: this expands to more than {DEEPEST} levels"
            ))
            .at(span, ""));
        }
        self.spend(span)?;
        self.depth += 1;
        let expanded = expand(self);
        self.depth -= 1;
        expanded
    }

    /// Reads a text of the program.
    fn read(&mut self, text: &str, base: usize) -> Parsed<read::Text> {
        self.allowance += WORK_PER_BYTE * text.len();
        read::read(text, base, &mut self.arena)
    }
}
