//! The top level of the program or of a module.

use rustc_hash::FxHashMap;

use super::Expander;
use super::body::Pending;
use super::core::Core;
use super::scopes::{Binding, Env};
use super::syntax::Syntax;
use crate::ast::{self, Expr, Flavour, Kind};
use crate::walk::mentions;
use kleene_common::Span;
use kleene_common::tokens::Parsed;

/// A top level that is being expanded.
pub(super) struct TopLevel {
    pub(super) env: Env,
    pub(super) flavour: Flavour,
    /// The specifications of its `provide`s.
    pub(super) provided: Vec<Syntax>,
    /// The forms of `(module+ main …)`, or else the name of `(module main …)`.
    pub(super) main: Vec<Syntax>,
    /// Each with the place of the written form that it comes from, and whether its value is printed.
    pending: Vec<(Pending, Span, bool)>,
    pub(super) expanded: Vec<(Expr, bool)>,
}

impl TopLevel {
    pub(super) fn new(env: Env, flavour: Flavour) -> TopLevel {
        let (provided, main, pending, expanded) = Default::default();
        TopLevel { env, flavour, provided, main, pending, expanded }
    }
}

impl Expander<'_> {
    /// Finds the definitions and the imports among some forms. Their parts wait for [`Self::finish_forms`].
    pub(super) fn scan(
        &mut self,
        forms: &[Syntax],
        top: &mut TopLevel,
        prints: bool,
    ) -> Parsed<()> {
        self.uncover_own_names(forms, top.env);
        for &written in forms {
            let mut waiting = vec![written];
            while let Some(form) = waiting.pop() {
                let pending = self.scan_form(form, top, prints, &mut waiting)?;
                top.pending
                    .extend(pending.map(|pending| (pending, self.arena.span(written), prints)));
            }
        }
        Ok(())
    }

    fn scan_form(
        &mut self,
        form: Syntax,
        top: &mut TopLevel,
        prints: bool,
        waiting: &mut Vec<Syntax>,
    ) -> Parsed<Option<Pending>> {
        let (env, (form, core)) = (top.env, self.expand_head(form, top.env)?);
        match core {
            Some(Core::Begin) => self.splice(form, waiting)?,
            Some(Core::Define) => {
                let name = self.defined_name(form);
                if name.is_some_and(|name| {
                    matches!(self.frame(env).bindings.get(&name), Some(Binding::Macro(_)))
                }) {
                    self.finish_forms(top)?;
                }
                let pending = self.definition(form, env)?;
                self.modules.note_own(name, env);
                return Ok(Some(pending));
            }
            Some(core @ (Core::DefineSyntax | Core::DefineStructure)) => {
                let (name, binding) = self.keyword_definition(core, form, env)?;
                // The forms so far mean what the name has meant so far.
                let identifier = self.arena.identifier(name);
                if identifier.is_some_and(|name| self.modules.is_own(name, env)) {
                    self.finish_forms(top)?;
                }
                self.bind_name(name, binding, env)?;
                self.modules.note_own(identifier, env);
            }
            Some(Core::Require) => {
                self.operands(form)?.into_iter().try_for_each(|it| self.import(it, env))?
            }
            Some(Core::Provide) => top.provided.extend(self.operands(form)?),
            Some(core @ (Core::Module | Core::Submodule | Core::DefineLibrary)) => {
                self.declare_module(core, form, top)?
            }
            Some(core @ (Core::Include | Core::Load)) => {
                for name in self.operands(form)? {
                    self.with_file(name, |this, text| {
                        this.scan(&text.forms, top, prints && core == Core::Include)
                    })?;
                }
            }
            _ => return Ok(Some(Pending { declaration: None, form })),
        }
        Ok(None)
    }

    pub(super) fn finish_forms(&mut self, top: &mut TopLevel) -> Parsed<()> {
        for (Pending { declaration, form }, span, prints) in std::mem::take(&mut top.pending) {
            let value = self.expr(form, top.env)?;
            let form = match declaration {
                Some(declaration) => {
                    Expr { span, kind: Kind::Define(ast::Binding { declaration, value }.into()) }
                }
                None => value,
            };
            top.expanded.push((form, prints));
        }
        Ok(())
    }

    /// A name of the library that the file defines anew stays the library's until then. Where that could be
    /// noticed, the file first defines it as the library's.
    pub(super) fn keep_built_in_meanings(&mut self, top: &mut TopLevel) {
        let (mut first_mention, mut last_run, mut saved) = (FxHashMap::default(), None, Vec::new());
        for (index, (form, _)) in top.expanded.iter().enumerate() {
            let defined = if let Kind::Define(binding) = &form.kind { Some(binding) } else { None };
            if !defined.is_some_and(|it| {
                matches!(it.value.kind, Kind::Lambda(_) | Kind::Literal(_) | Kind::Quote(_))
            }) {
                last_run = Some(index);
            }
            mentions(form).for_each(|name| _ = first_mention.entry(name).or_insert(index));
            let Some(ast::Binding { declaration, .. }) = defined.map(|it| &**it) else { continue };
            // No later definition of the name needs another look.
            let mention = first_mention.insert(&declaration.name, usize::MAX);
            if mention.is_some_and(|mention| Some(mention) <= last_run)
                && let Some(own) =
                    top.flavour.sections().iter().find_map(|it| it.get(&declaration.name))
                && let Some(Binding::Library(own)) = self.library_binding(own)
            {
                let (span, declaration) = (form.span, declaration.clone());
                let binding =
                    ast::Binding { declaration, value: Expr { span, kind: Kind::Library(own) } };
                saved.push((Expr { span, kind: Kind::Define(binding.into()) }, false));
            }
        }
        top.expanded.splice(0..0, saved);
    }
}
