//! What `require` and `import` bring in, and what `provide` and `export` let out.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Expander;
use super::scopes::{Binding, Env};
use super::syntax::{Node, Syntax};
use super::top_level::TopLevel;
use crate::names::{self, Section};
use crate::parse::not_supported;
use kleene_common::Diagnostic;
use kleene_common::tokens::Parsed;
use kleene_kernel::datum::Data;
use kleene_kernel::read::malformed;

pub(super) type Exports = BTreeMap<Rc<str>, Export>;

#[derive(Clone)]
pub(super) enum Export {
    Bound(Binding),
    /// What the library calls so. If that is a macro, it is read only if it is imported.
    Library(&'static str),
}

impl Expander<'_> {
    /// What a module defines itself is never hidden by what it imports.
    pub(super) fn import(&mut self, written: Syntax, env: Env) -> Parsed<()> {
        if let Some(sections) = self.built_in(written) {
            let seen = &mut self.frame(env).sections;
            // `sicp` stands for a whole language, and the others only add to one.
            let position = if sections.contains(&Section::SICP) { 0 } else { seen.len() };
            seen.splice(position..position, sections.iter().copied());
            return Ok(());
        }
        for (name, export) in self.imported(written)? {
            let name = self.arena.written(&name);
            let binding = match export {
                Export::Bound(binding) => Some(binding),
                Export::Library(own) => self.library_binding(own),
            };
            binding
                .filter(|_| !self.modules.is_own(name, env))
                .into_iter()
                .for_each(|it| self.bind(name, it, env));
        }
        Ok(())
    }

    fn built_in(&self, written: Syntax) -> Option<&'static [Section]> {
        names::library_module(&self.module_name(written))
            .filter(|_| self.arena.text(written).is_none())
    }

    fn imported(&mut self, written: Syntax) -> Parsed<Exports> {
        let span = self.arena.span(written);
        self.spend(span)?;
        if let Some(sections) = self.built_in(written) {
            let names = sections.iter().rev().flat_map(|section| section.entries());
            return Ok(names.map(|(name, own)| (name.into(), Export::Library(own))).collect());
        } else if self.arena.text(written).is_some() {
            return self.file_module(written).map(Rc::unwrap_or_clone);
        }
        let (word, parts) = self.arena.form(written).unwrap_or_default();
        match (&*word, &parts[..]) {
            ("for-syntax", _) => Ok(Exports::new()),
            ("file", &[name]) => self.imported(name),
            ("only-in" | "only", [inner, names @ ..]) => {
                let all = self.imported(*inner)?;
                names.iter().map(|&it| self.selected(&all, it)).collect()
            }
            ("except-in" | "except" | "all-except", [inner, names @ ..]) => {
                let mut all = self.imported(*inner)?;
                names
                    .iter()
                    .filter_map(|&it| self.arena.word(it))
                    .for_each(|name| _ = all.remove(name));
                Ok(all)
            }
            ("rename-in" | "rename", [inner, pairs @ ..]) => {
                let mut all = self.imported(*inner)?;
                let renamed =
                    pairs.iter().map(|&it| self.selected(&all, it)).collect::<Parsed<Vec<_>>>()?;
                pairs
                    .iter()
                    .filter_map(|&it| self.arena.form(it))
                    .for_each(|(old, _)| _ = all.remove(&old));
                Ok(all.into_iter().chain(renamed).collect())
            }
            ("prefix-in", &[prefix, inner]) | ("prefix", &[inner, prefix]) => {
                let all = self.imported(inner)?;
                Ok(self.prefixed(prefix, all))
            }
            ("quote" | "submod", [.., name]) => self.declared(*name, written),
            _ => self.declared(written, written),
        }
    }

    /// A module that the program declares, or a library of R7RS in a file of its name.
    fn declared(&mut self, name: Syntax, written: Syntax) -> Parsed<Exports> {
        let (text, span) = (self.module_name(name), self.arena.span(written));
        if let Some(exports) = self.named_module(&text, span)? {
            return Ok(Rc::unwrap_or_clone(exports));
        }
        let file = format!("{text}.sld");
        if self.arena.pair(name).is_some()
            && self.files.may_read()
            && self.files.read(&self.files.path(&file, span), span)?.is_some()
        {
            let file = self.arena.atom(Data::Text(file), span);
            return self.imported(file);
        }
        Err(not_supported(&format!("the library `{text}`"), span))
    }

    /// `name` or `(name new-name)`.
    fn selected(&self, all: &Exports, written: Syntax) -> Parsed<(Rc<str>, Export)> {
        let [old, new] = self.renaming(written)?.map(|it| self.arena.word(it).unwrap_or_default());
        let span = self.arena.span(written);
        match all.get(old) {
            Some(export) => Ok((new.into(), export.clone())),
            None if names::is_left_out(old) => Err(not_supported(&format!("`{old}`"), span)),
            None => {
                let error =
                    Diagnostic::error(format!("the module does not provide {old}")).at(span, "");
                Err(error.suggest(old, all.keys().map(|name| &**name)))
            }
        }
    }

    fn renaming(&self, written: Syntax) -> Parsed<[Syntax; 2]> {
        let pair =
            self.arena.items(written).map_or(Some([written; 2]), |items| items.try_into().ok());
        let pair = pair.filter(|pair: &[Syntax; 2]| {
            pair.iter().all(|&it| self.arena.identifier(it).is_some())
        });
        pair.ok_or_else(|| {
            malformed("expected a name, or a name and a new one", self.arena.span(written))
        })
    }

    fn prefixed(&self, prefix: Syntax, all: Exports) -> Exports {
        let prefix = self.arena.word(prefix).unwrap_or_default();
        all.into_iter().map(|(name, export)| (format!("{prefix}{name}").into(), export)).collect()
    }

    /// What a module provides, once all its definitions are known.
    pub(super) fn exports(&mut self, top: &mut TopLevel) -> Parsed<Exports> {
        let provided = std::mem::take(&mut top.provided);
        self.all_provided(&provided, top)
    }

    fn all_provided(&mut self, specifications: &[Syntax], top: &mut TopLevel) -> Parsed<Exports> {
        let mut exports = Exports::new();
        for &written in specifications {
            exports
                .extend(self.nested(self.arena.span(written), |this| this.provided(written, top))?);
        }
        Ok(exports)
    }

    fn provided(&mut self, written: Syntax, top: &mut TopLevel) -> Parsed<Exports> {
        let env = top.env;
        let Some((word, parts)) = self.arena.form(written) else {
            return Ok([self.exported([written; 2], env)?].into());
        };
        match (&*word, &parts[..]) {
            ("all-defined-out", []) => {
                let bindings = self.frame(env).bindings.clone().into_iter();
                let own = bindings.filter(|&(name, _)| {
                    self.modules.is_own(name, env) && self.arena.spelling(name).origin.is_none()
                });
                Ok(own
                    .map(|(name, binding)| {
                        (self.arena.spelling(name).text.clone(), Export::Bound(binding))
                    })
                    .collect())
            }
            ("all-from-out", modules) => {
                modules.iter().try_fold(Exports::new(), |mut all, &module| {
                    all.extend(self.imported(module)?);
                    Ok(all)
                })
            }
            ("rename-out", pairs) => {
                pairs.iter().map(|&it| self.exported(self.renaming(it)?, env)).collect()
            }
            ("rename", &[old, new]) => Ok([self.exported([old, new], env)?].into()),
            ("struct-out", &[name]) | ("struct", &[name, ..]) => {
                let name = self.arena.pair(name).map_or(name, |(name, _parent)| name);
                let companions = self.structure(name, env)?.companions;
                self.arena
                    .spine(companions)
                    .0
                    .into_iter()
                    .chain([name])
                    .map(|it| self.exported([it; 2], env))
                    .collect()
            }
            ("except-out", [all, others @ ..]) => {
                let (mut all, others) =
                    (self.all_provided(&[*all], top)?, self.all_provided(others, top)?);
                all.retain(|name, _| !others.contains_key(name));
                Ok(all)
            }
            ("prefix-out", &[prefix, inner]) => {
                self.all_provided(&[inner], top).map(|all| self.prefixed(prefix, all))
            }
            ("combine-out" | "protect-out", inner) => self.all_provided(inner, top),
            ("contract-out", clauses) => {
                clauses.iter().try_fold(Exports::new(), |mut all, &clause| {
                    all.extend(self.contracted(clause, top)?);
                    Ok(all)
                })
            }
            _ => Err(not_supported(&format!("`{word}` in `provide`"), self.arena.span(written))),
        }
    }

    fn exported(&mut self, [own, public]: [Syntax; 2], env: Env) -> Parsed<(Rc<str>, Export)> {
        let binding = self.arena.identifier(own).and_then(|name| self.lookup(name, env));
        let [name, public] = [own, public].map(|it| self.arena.word(it).unwrap_or("this"));
        let unbound = || {
            Diagnostic::error(format!("unbound variable: {name}"))
                .at(self.arena.span(own), "it is provided here")
        };
        Ok((public.into(), Export::Bound(binding.ok_or_else(unbound)?)))
    }

    /// `[name contract]` provides a variable of its own, which holds the guarded value.
    fn contracted(&mut self, clause: Syntax, top: &mut TopLevel) -> Parsed<Exports> {
        let span = self.arena.span(clause);
        let (name, contract) = match self.arena.items(clause).as_deref() {
            Some(&[name, contract]) if let Some(identifier) = self.arena.identifier(name) => {
                ((name, identifier), contract)
            }
            _ => return self.all_provided(&[clause], top),
        };
        let guarded = Node::Name(self.arena.alias(name.1, top.env));
        let items = [
            self.library_name("define/guarded", span),
            self.arena.add(guarded, span),
            name.0,
            contract,
        ];
        let definition = self.arena.list(&items, span);
        self.scan(&[definition], top, false)?;
        Ok([self.exported([items[1], name.0], top.env)?].into())
    }
}
