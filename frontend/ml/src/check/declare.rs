//! Written types, and the declarations of types and exceptions.

use std::rc::Rc;

use kleene_ir::FLOATS_TAG;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Checker};
use crate::ast::{ConstructorDefinition, TypeBody, TypeDefinition, TypeExpr, TypeKind};
use crate::types::{Constructor, Decl, Definition, Field, Former, Layout, Type};
use kleene_common::Diagnostic;
use kleene_common::tokens::Name;

/// The most arguments that a constructor may take.
const MOST_ARGUMENTS: usize = 10_000;

impl<'s> Checker<'s> {
    pub(super) fn annotation(&mut self, written: &TypeExpr<'s>) -> Checked<Type> {
        self.written_type(written, true)
    }

    /// In an annotation, a new type variable is a new unknown. In a declaration, it is an error.
    fn written_type(&mut self, written: &TypeExpr<'s>, is_annotation: bool) -> Checked<Type> {
        let unbound = |name: &str| {
            Diagnostic::error(format!("unbound type variable {name}"))
                .at(written.span, "this is no parameter of the declaration")
        };
        let (former, arguments) = match &written.kind {
            TypeKind::Any if is_annotation => return Ok(self.types.unknown()),
            TypeKind::Any => return Err(unbound("_")),
            &TypeKind::Variable(name) => {
                let known = &mut self.context.type_variables;
                if is_annotation {
                    return Ok(*known
                        .entry(name)
                        .or_insert_with(|| self.types.named_unknown(name)));
                }
                return known.get(name).copied().ok_or_else(|| unbound(&format!("'{name}")));
            }
            TypeKind::Arrow(parts) => (Former::Arrow, parts),
            TypeKind::Tuple(parts) => (Former::Tuple, parts),
            TypeKind::Named(path, arguments) => {
                let decl = self.type_named(*path)?;
                let (wanted, given) = (self.types[decl].params.len(), arguments.len());
                if wanted != given {
                    return Err(Diagnostic::error(format!(
                        "the type constructor {path} expects {wanted} argument(s), but is applied here to {given}"
                    ))
                    .at(written.span, ""));
                }
                (Former::Named(decl), arguments)
            }
        };
        let arguments = arguments.iter().map(|argument| self.written_type(argument, is_annotation));
        let arguments = arguments.collect::<Checked<Vec<_>>>()?;
        Ok(self.types.form(former, &arguments, written.span))
    }

    pub(super) fn declare_types(&mut self, group: &[TypeDefinition<'s>]) -> Checked<Vec<Decl>> {
        distinct("type", group.iter().map(|definition| definition.name))?;
        let decls: Vec<Decl> =
            group.iter().map(|definition| self.declare_name(definition)).collect();
        for (&decl, TypeDefinition { params, body, .. }) in decls.iter().zip(group) {
            distinct("type parameter", params.iter().copied().filter(|param| param.text != "_"))?;
            let names = params.iter().map(|param| param.text);
            self.context.type_variables = names.zip(self.types[decl].params.clone()).collect();
            self.types[decl].definition = self.definition(decl, body)?;
        }
        if let Some(cyclic) = self.cyclic_abbreviation(&decls) {
            let Name { text, span } = group[cyclic.0 - decls[0].0].name;
            return Err(Diagnostic::error(format!("the type abbreviation {text} is cyclic"))
                .at(span, "")
                .hint("only a variant or a record may contain itself"));
        }
        self.types.find_variance(&decls);
        Ok(decls)
    }

    /// Gives its index among the constructors of `exn`.
    pub(super) fn declare_exception(
        &mut self,
        written: &ConstructorDefinition<'s>,
    ) -> Checked<usize> {
        let index = self.types[Decl::EXN].constructors().len();
        let mut constructor = self.constructor_definition(written, (Decl::EXN, index), index)?;
        constructor.name = self.qualified(written.name);
        match &mut self.types[Decl::EXN].definition {
            Definition::Variant(constructors) => constructors.push(constructor),
            at_first => *at_first = Definition::Variant(vec![constructor]),
        }
        Ok(index)
    }

    fn declare_name(&mut self, TypeDefinition { name, params, .. }: &TypeDefinition<'s>) -> Decl {
        let params = params.iter().map(|param| self.types.parameter(param.text)).collect();
        let decl = self.types.declare(self.qualified(*name), params);
        if let Some(earlier) =
            Rc::make_mut(&mut self.context.declared).types.insert(name.text, decl)
        {
            self.types[earlier].is_hidden = self.types[earlier].name == self.types[decl].name;
        }
        decl
    }

    /// A name as it is printed: with its module, if it has one.
    fn qualified(&self, name: Name) -> String {
        match self.context.within {
            Some((module, _)) if !module.name.is_empty() => {
                format!("{}.{}", module.name, name.text)
            }
            _ => name.text.to_owned(),
        }
    }

    fn definition(&mut self, decl: Decl, body: &TypeBody<'s>) -> Checked<Definition<'s>> {
        Ok(match body {
            TypeBody::Abstract => Definition::Abstract,
            TypeBody::Abbreviation(ty) => Definition::Abbreviation(self.written_type(ty, false)?),
            TypeBody::Variant(written) => {
                distinct("constructor", written.iter().map(|constructor| constructor.name))?;
                let (mut constructors, mut constants, mut blocks) = (Vec::new(), 0, 0);
                for (index, each) in written.iter().enumerate() {
                    let count =
                        if each.arguments.is_empty() { &mut constants } else { &mut blocks };
                    constructors.push(self.constructor_definition(each, (decl, index), *count)?);
                    *count += 1;
                }
                for only in
                    constructors.iter_mut().filter(|it| blocks == 1 && it.arguments.len() == 2)
                {
                    only.layout = Layout::Pair;
                }
                Definition::Variant(constructors)
            }
            TypeBody::Record(written) => {
                distinct("record field", written.iter().map(|field| field.name))?;
                let mut fields = Vec::new();
                for (index, field) in written.iter().enumerate() {
                    let (name, ty) = (field.name.text, self.written_type(&field.ty, false)?);
                    fields.push(Field { name, is_mutable: field.is_mutable, ty });
                    let declared = Rc::make_mut(&mut self.context.declared);
                    declared.fields.entry(name).or_default().push((decl, index));
                }
                Definition::Record(fields)
            }
        })
    }

    /// `number` is to be its value if it is constant, and else its tag.
    fn constructor_definition(
        &mut self,
        ConstructorDefinition { name, arguments }: &ConstructorDefinition<'s>,
        meaning: (Decl, usize),
        number: usize,
    ) -> Checked<Constructor> {
        let limit = |what| {
            Diagnostic::limit(format!("size limit reached: too many {what}")).at(name.span, "")
        };
        let layout = match arguments.len() {
            0 => Layout::Immediate(number as i64),
            count if count > MOST_ARGUMENTS => return Err(limit("arguments")),
            _ if number >= FLOATS_TAG.into() => return Err(limit("constructors")),
            _ => Layout::Block(number as u16),
        };
        let arguments =
            arguments.iter().map(|ty| self.written_type(ty, false)).collect::<Checked<_>>()?;
        Rc::make_mut(&mut self.context.declared).constructors.insert(name.text, meaning);
        Ok(Constructor { name: name.text.to_owned(), arguments, layout })
    }

    /// Takes away the abbreviations that mention no remaining one. What is left leads to a cycle.
    fn cyclic_abbreviation(&mut self, group: &[Decl]) -> Option<Decl> {
        let mut mentions = FxHashMap::<Decl, Vec<Decl>>::default();
        for &decl in group {
            if let Definition::Abbreviation(body) = self.types[decl].definition {
                let parts = self.types.parts(body).into_iter();
                let named = parts.filter_map(|part| match self.types.former(part) {
                    Some(Former::Named(other)) => Some(other),
                    _ => None,
                });
                mentions.insert(decl, named.collect());
            }
        }
        loop {
            let remaining: FxHashSet<Decl> = mentions.keys().copied().collect();
            mentions.retain(|_, others| others.iter().any(|other| remaining.contains(other)));
            if mentions.len() == remaining.len() {
                return remaining.into_iter().min();
            }
        }
    }
}

pub(super) fn distinct<'s>(what: &str, names: impl Iterator<Item = Name<'s>>) -> Checked<()> {
    let mut seen = FxHashMap::default();
    for Name { text, span } in names {
        if let Some(first) = seen.insert(text, span) {
            let error = Diagnostic::error(format!("the {what} {text} is given several times"));
            return Err(error.at(span, "again here").at(first, "first here"));
        }
    }
    Ok(())
}
