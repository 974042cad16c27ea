//! What identifiers mean (Clinger and Rees, *Macros That Work*).
//!
//! Each use of a macro brings in new identifiers. If the expansion binds one, nothing else can refer to that binding.
//! If it does not, the identifier means what it meant where the macro was defined.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Expander;
use super::core::Core;
use super::rules::Macro;
use super::syntax::{Identifier, Node, Syntax};
use crate::ast::Declaration;
use crate::names::Section;
use kleene_common::Span;
use kleene_kernel::ast::RENAMING_MARK;

/// A frame of bindings, and those around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Env(usize);

impl Env {
    /// Where the library's macros are defined. Every name of the library is visible there.
    pub(super) const LIBRARY: Env = Env(0);
    /// The top level of the program's own file.
    pub(super) const MAIN: Env = Env(1);
}

#[derive(Clone)]
pub(super) enum Binding {
    Variable(Rc<Variable>),
    /// A procedure or a constant of the library, by the library's own name for it.
    Library(&'static str),
    Core(Core),
    Macro(Rc<Macro>),
    Structure(Rc<Structure>),
}

pub(super) struct Variable {
    /// Its name in the kernel's forms.
    pub(super) name: String,
    /// The datum, if it is defined as a quotation.
    pub(super) quoted: Option<Syntax>,
    /// What stands in the place of its calls, so that an error there blames the call.
    pub(super) calls: OnceCell<Rc<Macro>>,
}

/// The name of a type of structures. As an expression, it is their constructor.
pub(super) struct Structure {
    /// Where its other parts mean what they should.
    pub(super) env: Env,
    /// An expression for its kind at run time.
    pub(super) kind: Syntax,
    pub(super) constructor: Syntax,
    /// The list of all its fields, its parent's first.
    pub(super) fields: Syntax,
    /// The list of the names that were defined with it.
    pub(super) companions: Syntax,
}

pub(super) struct Frame {
    pub(super) bindings: FxHashMap<Identifier, Binding>,
    outer: Option<Env>,
    /// The nearest frame that is the top level of a module.
    module: Env,
    /// For such a frame, the parts of the library that it sees.
    pub(super) sections: Vec<Section>,
}

impl Binding {
    pub(super) fn in_place(self) -> Option<Rc<Macro>> {
        if let Binding::Variable(variable) = self { variable.calls.get().cloned() } else { None }
    }

    fn is(&self, other: &Binding) -> bool {
        match (self, other) {
            (Binding::Variable(a), Binding::Variable(b)) => Rc::ptr_eq(a, b),
            (Binding::Library(a), Binding::Library(b)) => a == b,
            (Binding::Core(a), Binding::Core(b)) => a == b,
            (Binding::Macro(a), Binding::Macro(b)) => Rc::ptr_eq(a, b),
            (Binding::Structure(a), Binding::Structure(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Expander<'_> {
    pub(super) fn new_frame(&mut self, outer: Env) -> Env {
        let module = self.frame(outer).module;
        self.frames.push(Frame {
            bindings: FxHashMap::default(),
            outer: Some(outer),
            module,
            sections: Vec::new(),
        });
        Env(self.frames.len() - 1)
    }

    /// Only a `module+` sees the module around it.
    pub(super) fn new_module(&mut self, outer: Option<Env>, sections: &[Section]) -> Env {
        let module = Env(self.frames.len());
        self.frames.push(Frame {
            bindings: FxHashMap::default(),
            outer,
            module,
            sections: sections.to_vec(),
        });
        module
    }

    pub(super) fn frame(&mut self, env: Env) -> &mut Frame {
        &mut self.frames[env.0]
    }

    pub(super) fn module_of(&self, env: Env) -> Env {
        self.frames[env.0].module
    }

    pub(super) fn lookup(&mut self, mut identifier: Identifier, mut env: Env) -> Option<Binding> {
        loop {
            let spelling = self.arena.spelling(identifier);
            let first = if spelling.is_local_somewhere { env } else { self.module_of(env) };
            let frames = || {
                std::iter::successors(Some(&self.frames[first.0]), |it| {
                    Some(&self.frames[it.outer?.0])
                })
            };
            if let Some(binding) = frames().find_map(|frame| frame.bindings.get(&identifier)) {
                return Some(binding.clone());
            } else if let Some(origin) = spelling.origin {
                (identifier, env) = origin;
                continue;
            }
            let text = spelling.text.clone();
            let own =
                frames().flat_map(|frame| &frame.sections).find_map(|section| section.get(&text));
            return self.library_binding(if self.module_of(env) == Env::LIBRARY {
                &text
            } else {
                own?
            });
        }
    }

    /// What a form starts with, if that is an identifier with a meaning.
    pub(super) fn head(&mut self, form: Syntax, env: Env) -> Option<Binding> {
        self.lookup(self.arena.identifier(self.arena.pair(form)?.0)?, env)
    }

    /// Whether two identifiers have the same binding, or none and the same spelling.
    pub(super) fn mean_the_same(
        &mut self,
        one: (Identifier, Env),
        other: (Identifier, Env),
    ) -> bool {
        match (self.lookup(one.0, one.1), self.lookup(other.0, other.1)) {
            (Some(a), Some(b)) => a.is(&b),
            (None, None) => self.arena.spelling(one.0).text == self.arena.spelling(other.0).text,
            _ => false,
        }
    }

    pub(super) fn bind(&mut self, identifier: Identifier, binding: Binding, env: Env) {
        if self.module_of(env) != env {
            self.arena.note_local(identifier);
        }
        self.frame(env).bindings.insert(identifier, binding);
    }

    /// Binds a new variable. It keeps its name unless a macro could refer to another variable of that name from
    /// within its scope.
    pub(super) fn declare(&mut self, identifier: Identifier, span: Span, env: Env) -> Declaration {
        let spelling = self.arena.spelling(identifier);
        let (text, is_hidden) = (spelling.text.clone(), spelling.origin.is_some());
        let is_ambiguous = match self.module_of(env) == env {
            true => env != Env::MAIN,
            false => {
                self.has_own_macros
                    && matches!(self.lookup(identifier, env), None | Some(Binding::Variable(_)))
            }
        };
        let name =
            if is_hidden || is_ambiguous { self.unique_name(&text) } else { text.to_string() };
        self.bind(
            identifier,
            Binding::Variable(
                Variable { name: name.clone(), quoted: None, calls: OnceCell::new() }.into(),
            ),
            env,
        );
        Declaration { name, span, annotation: None, is_hidden }
    }

    pub(super) fn unique_name(&mut self, text: &str) -> String {
        loop {
            self.renamings += 1;
            let name = format!("{text}{RENAMING_MARK}{}", self.renamings);
            if !self.arena.is_written(&name) {
                return name;
            }
        }
    }

    /// An identifier that means what the library calls so.
    pub(super) fn library_name(&mut self, name: &str, span: Span) -> Syntax {
        let written = self.arena.written(name);
        let alias = self.arena.alias(written, Env::LIBRARY);
        self.arena.add(Node::Name(alias), span)
    }

    /// A copy of some code from `env`, which means the same wherever it stands.
    pub(super) fn closed(&mut self, syntax: Syntax, env: Env, span: Span) -> Syntax {
        let node = match *self.arena.node(syntax) {
            Node::Name(identifier) => Node::Name(self.arena.alias(identifier, env)),
            Node::Pair(first, rest) => {
                Node::Pair(self.closed(first, env, span), self.closed(rest, env, span))
            }
            ref other => other.clone(),
        };
        self.arena.add(node, span)
    }
}
