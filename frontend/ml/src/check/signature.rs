//! Signatures. Each use of one makes a new module, whose values nothing provides yet, and whose abstract types
//! differ from all others. A constraint can therefore change that module in place.

use std::rc::Rc;

use super::functor::Functor;
use super::scope::{Description, Meaning, ModuleId, Scope, Space};
use super::{Checked, Checker, Context};
use crate::ast::{
    Constraint, ConstraintKind, Path, PhraseKind, Signature, SignatureKind, Specification, TypeExpr,
};
use crate::library;
use crate::typed::Var;
use crate::types::{Decl, Home};
use kleene_common::tokens::Name;
use kleene_common::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct SignatureId(pub(super) usize);

/// What `module type` defines.
#[derive(Clone)]
pub(super) struct NamedSignature<'s> {
    pub(super) name: &'s str,
    pub(super) home: Home,
    written: Rc<Signature<'s>>,
    scope: Scope,
    library: Option<&'static library::Module>,
}

impl<'s> Checker<'s> {
    pub(super) fn define_signature(
        &mut self,
        name: Name<'s>,
        written: &Rc<Signature<'s>>,
    ) -> Checked<()> {
        if !self.is_trusted() {
            let home = self.types.anonymous_home();
            self.signature(written, home)?;
        }
        let (home, scope, library) = (self.home(), self.here(), self.context.library);
        self.signatures.push(NamedSignature {
            name: name.text,
            home,
            written: written.clone(),
            scope,
            library,
        });
        self.add(name, Meaning::Signature(SignatureId(self.signatures.len() - 1)));
        Ok(())
    }

    /// A module of which just this is known.
    pub(super) fn signature(&mut self, written: &Signature<'s>, home: Home) -> Checked<ModuleId> {
        match &written.kind {
            SignatureKind::Path(path) => {
                let named = self.signature_named(path)?;
                self.count_expansion(written.span)?;
                let module = self.expand_signature(named, home)?;
                self[module].description = Some(Description::Signature(named));
                Ok(module)
            }
            SignatureKind::Specifications(all) => {
                let module = self.new_module(home, Some(self.here()));
                self.within(self.inside(module), |this| {
                    all.iter().try_for_each(|each| this.specify(each))
                })?;
                Ok(module)
            }
            SignatureKind::Functor(functor) => self.new_functor(Functor::new(functor, self), home),
            SignatureKind::With(inner, constraints) => {
                let module = self.signature(inner, home)?;
                constraints.iter().try_for_each(|constraint| self.constrain(module, constraint))?;
                Ok(module)
            }
            SignatureKind::Of(module) => {
                let module = self.operand_module(module, &mut Vec::new())?;
                self.likeness(module, home, written.span)
            }
        }
    }

    pub(super) fn expand_signature(&mut self, named: SignatureId, home: Home) -> Checked<ModuleId> {
        let NamedSignature { written, scope, library, .. } = self.signatures[named.0].clone();
        let around = self.new_module(home, Some(scope));
        let context = Context { library, warns: false, ..self.inside(around) };
        self.within(context, |this| this.signature(&written, home))
    }

    fn specify(&mut self, specification: &Specification<'s>) -> Checked<()> {
        match specification {
            Specification::Value(name, ty) => self.specify_value(*name, ty).map(drop),
            Specification::Phrase(phrase) => {
                self.phrase(phrase, &mut Vec::new())?;
                if let PhraseKind::Module(name, _) = phrase.kind
                    && let Some(Meaning::Module(alias)) =
                        self[self.context.module].get(Space::Module, name.text)
                {
                    self[alias].is_required_alias =
                        matches!(self[alias].description, Some(Description::Alias(_)));
                }
                Ok(())
            }
            Specification::Include(written) => {
                let module = self.signature(written, self.home())?;
                self.include(module, written.span)
            }
            Specification::Module(name, written) => {
                let home = self.types.new_home(name.text, self.home());
                let module = self.signature(written, home)?;
                self.add(*name, Meaning::Module(module));
                Ok(())
            }
        }
    }

    pub(super) fn specify_value(&mut self, name: Name<'s>, written: &TypeExpr<'s>) -> Checked<Var> {
        self.begin_phrase();
        let ty = self.deeper(|this| this.annotation(written))?;
        let var = self.new_variable(name.text, ty);
        self.generalise(var);
        self.add(name, Meaning::Value(var));
        Ok(var)
    }

    fn constrain(&mut self, signature: ModuleId, constraint: &Constraint<'s>) -> Checked<()> {
        let Constraint { target, removes, kind } = constraint;
        let space = if let ConstraintKind::Type(_) = kind { Space::Type } else { Space::Module };
        let (owner, position) = self.component(signature, space, target)?;
        match (kind, self[owner].entries[position].meaning) {
            (ConstraintKind::Type(definition), Meaning::Type(decl)) => {
                let given = self.type_equation(definition)?;
                self.equate(decl, given, target.span())?;
                self.types[decl].is_erased = *removes;
                let next = self[owner].entries.get(position + 1).map(|entry| entry.meaning);
                if let (true, Some(Meaning::Type(next))) = (*removes, next)
                    && self.types[next].keyword == "and"
                {
                    self.types[next].keyword = self.types[decl].keyword;
                }
            }
            (ConstraintKind::Module(path), Meaning::Module(specified)) => {
                let given = self.module_named(path)?;
                self.equate_modules(specified, given, path.span())?;
                if *removes {
                    self.types.name_after(self[specified].home, self[given].home);
                    self.types.erase(self[specified].home);
                }
            }
            _ => unreachable!("the component is in the constraint's space"),
        }
        if *removes {
            self[owner].entries[position].meaning = Meaning::Removed;
        }
        Ok(())
    }

    /// The module that has an entry of a signature, and its position there. No name describes those any more.
    fn component(
        &mut self,
        signature: ModuleId,
        space: Space,
        path: &Path<'s>,
    ) -> Checked<(ModuleId, usize)> {
        let mut owner = signature;
        if let Some(qualifier) = &path.module {
            let (outer, position) = self.component(signature, Space::Module, &qualifier.path)?;
            if let Meaning::Module(inner) = self[outer].entries[position].meaning {
                owner = inner;
            }
        }
        self[owner].description = None;
        let missing = || {
            Diagnostic::error(format!("the signature has no component {path}")).at(path.span(), "")
        };
        Ok((owner, self[owner].position(space, path.name.text).ok_or_else(missing)?))
    }

    /// Makes a type of a signature what the declaration `given` says it is.
    fn equate(&mut self, decl: Decl, given: Decl, span: Span) -> Checked<()> {
        self.check_declaration(given, decl, span)?;
        let Some(body) = self.types[given].equal_to else {
            unreachable!("a constraint is an equation")
        };
        let whole = self.types.on_params(given, decl);
        self.types[decl].equal_to = Some(self.types.member(body, whole));
        self.types[decl].is_private = self.types[given].is_private;
        self.types[decl].is_weak = self.types[given].is_weak.clone();
        Ok(())
    }

    /// `with module M = N` gives `M` all the entries of `N`.
    fn equate_modules(&mut self, specified: ModuleId, given: ModuleId, span: Span) -> Checked<()> {
        let links = self.link(given, specified, span)?;
        let copy = self.alias_module(given, self[specified].home, span)?;
        self[copy].description = None;
        self.replace_module(specified, copy, &links.identities);
        Ok(())
    }
}
