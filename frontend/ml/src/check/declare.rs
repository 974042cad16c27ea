//! The declarations of types and exceptions.

use kleene_ir::FLOATS_TAG;
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::Setting;
use super::scope::{Meaning, ModuleId, Space};
use super::{Checked, Checker};
use crate::ast::{
    ConstructorDefinition, FieldDefinition, Path, TypeBody, TypeDefinition, TypeGroup, TypeKind,
};
use crate::typed::{Expr, Pattern, Step};
use crate::types::{Constructor, Decl, Definition, Field, Former, Layout, Renaming, Type};
use kleene_common::Diagnostic;
use kleene_common::tokens::Name;

/// The most arguments that a constructor may take.
const MOST_ARGUMENTS: usize = 10_000;

impl<'s> Checker<'s> {
    pub(super) fn declare_types(
        &mut self,
        TypeGroup { is_recursive, definitions }: &TypeGroup<'s>,
    ) -> Checked<()> {
        distinct("type", definitions.iter().map(|definition| definition.name))?;
        let decls = definitions
            .iter()
            .map(|definition| self.declare_name(definition))
            .collect::<Checked<Vec<_>>>()?;
        let group = || decls.iter().copied().zip(definitions);
        let add_names =
            |this: &mut Self| group().for_each(|(decl, it)| this.add_type(it.name, decl));
        decls[1..].iter().for_each(|&decl| self.types[decl].keyword = "and");
        match is_recursive {
            true => add_names(self),
            false => self.types[decls[0]].keyword = "type nonrec",
        }
        // No abbreviation may be expanded before it is known not to be cyclic.
        let equations =
            group().map(|(decl, it)| self.define_type(decl, it)).collect::<Checked<Vec<_>>>()?;
        if let Some(cyclic) = self.cyclic_abbreviation(&decls, &equations) {
            let Name { text, span } = definitions[cyclic].name;
            return Err(Diagnostic::error(format!("the type abbreviation {text} is cyclic"))
                .at(span, "")
                .hint("only a variant or a record may contain itself"));
        }
        decls
            .iter()
            .zip(equations)
            .for_each(|(&decl, equation)| self.types[decl].equal_to = equation);
        self.types.find_variance(&decls);
        group().try_for_each(|(decl, it)| self.check_reexport(decl, it.name))?;
        if !is_recursive {
            add_names(self);
        }
        // Of two types that are declared together, the first keeps a name that both have.
        decls.iter().rev().for_each(|&decl| self.add_members(decl));
        Ok(())
    }

    /// The declaration in `with type`, which gets no name.
    pub(super) fn type_equation(&mut self, written: &TypeDefinition<'s>) -> Checked<Decl> {
        let decl = self.declare_name(written)?;
        let equation =
            self.within(self.inside(self.context.module), |this| this.define_type(decl, written));
        self.types[decl].equal_to = equation?;
        self.types.find_variance(&[decl]);
        Ok(decl)
    }

    pub(super) fn add_type(&mut self, name: Name<'s>, decl: Decl) {
        if self.context.module == ModuleId::TOP
            && let Some(Meaning::Type(earlier)) =
                self.search(self.here(), (Space::Type, name.text), Some)
        {
            self.types[earlier].is_hidden = true;
        }
        self.add(name, Meaning::Type(decl));
    }

    pub(super) fn declare_exception(
        &mut self,
        written: &ConstructorDefinition<'s>,
        steps: &mut Vec<Step>,
    ) -> Checked<()> {
        let (index, span) = (self.exceptions().len(), written.name.span);
        // Its number is kept for it, since its arguments may bring in a module that has exceptions of its own.
        let placeholder = Constructor {
            name: written.name.text,
            home: self.home(),
            arguments: Vec::new(),
            layout: Layout::Immediate(index as i64),
            is_local: false,
            same_as: None,
        };
        self.exceptions().push(placeholder);
        let outer = std::mem::take(&mut self.context.type_variables);
        let is_local = self.types.level > 0;
        let constructor = self.constructor_definition(written, Decl::EXN, index, is_local)?;
        self.context.type_variables = outer;
        if is_local {
            let ty = self.types.unknown();
            let (stamp, _) = self.temporary("stamp", ty);
            let fresh = Expr::Construct {
                layout: Layout::Block(0),
                is_mutable: true,
                parts: vec![Expr::ZERO],
            };
            steps.push(Step::Let(Pattern::variable(stamp, ty, span), fresh, span));
            self.stamps.insert(index, stamp);
        }
        self.exceptions()[index] = constructor;
        self.add(written.name, Meaning::Constructor(Decl::EXN, index));
        Ok(())
    }

    pub(super) fn rename_exception(&mut self, name: Name<'s>, original: &Path<'s>) -> Checked<()> {
        let exn = self.types.fresh(Decl::EXN, name.span);
        let (Decl::EXN, index) = self.constructor(original, exn)? else {
            return Err(Diagnostic::error(format!("{original} is not an exception"))
                .at(original.span(), ""));
        };
        let copy = self.copy_exception(index, &Renaming::default());
        self.add(name, Meaning::Constructor(Decl::EXN, copy));
        Ok(())
    }

    /// Another name for an exception.
    pub(super) fn copy_exception(&mut self, index: usize, renaming: &Renaming) -> usize {
        let mut copy = Constructor { same_as: Some(index), ..self.exceptions()[index].clone() };
        copy.arguments.iter_mut().for_each(|ty| *ty = self.types.renamed(*ty, renaming));
        self.exceptions().push(copy);
        self.exceptions().len() - 1
    }

    pub(super) fn exceptions(&mut self) -> &mut Vec<Constructor<'s>> {
        match &mut self.types[Decl::EXN].definition {
            Definition::Variant(constructors) => constructors,
            _ => unreachable!("`exn` is declared as a variant"),
        }
    }

    fn declare_name(&mut self, written: &TypeDefinition<'s>) -> Checked<Decl> {
        let names = written.params.iter().map(|param| param.name);
        distinct("type parameter", names.clone().filter(|name| name.text != "_"))?;
        let params = names.map(|name| self.types.parameter(name.text)).collect();
        let decl = self.types.declare(written.name.text, self.home(), params);
        let declaration = &mut self.types[decl];
        (declaration.is_private, declaration.is_secret) = (written.is_private, written.is_secret);
        declaration.signs = written.params.iter().map(|param| param.variance).collect();
        if written.equal_to.is_none() && matches!(written.body, TypeBody::Abstract) {
            declaration.is_weak =
                written.params.iter().map(|param| !param.variance.contains('+')).collect();
        }
        Ok(decl)
    }

    /// Gives it its constructors or fields, and returns the type that it is to be equal to.
    fn define_type(&mut self, decl: Decl, written: &TypeDefinition<'s>) -> Checked<Option<Type>> {
        let names = written.params.iter().map(|param| param.name.text);
        self.context.type_variables = names.zip(self.types[decl].params.clone()).collect();
        self.types[decl].definition = match &written.body {
            TypeBody::Abstract => Definition::Abstract,
            TypeBody::Variant(constructors) => {
                Definition::Variant(self.constructor_definitions(constructors, decl)?)
            }
            TypeBody::Record(fields) => Definition::Record(self.field_definitions(fields)?),
        };
        written.equal_to.as_ref().map(|ty| self.written_type(ty, Setting::Declaration)).transpose()
    }

    fn add_members(&mut self, decl: Decl) {
        let it = &self.types[decl];
        let constructors = it
            .constructors()
            .iter()
            .enumerate()
            .map(|(at, it)| (it.name, Meaning::Constructor(decl, at)));
        let fields =
            it.fields().iter().enumerate().map(|(at, it)| (it.name, Meaning::Field(decl, at)));
        for (text, meaning) in Vec::from_iter(constructors.chain(fields)) {
            self.add(Name { text, span: Default::default() }, meaning);
        }
    }

    /// `type t = u = A | B` must repeat the definition of `u`.
    fn check_reexport(&mut self, decl: Decl, name: Name) -> Checked<()> {
        let Some(original) = self.types[decl].equal_to else { return Ok(()) };
        if matches!(self.types[decl].definition, Definition::Abstract) {
            return Ok(());
        }
        let [own, _] = self.on_same_arguments(decl, decl);
        let original = self.types.member(original, own);
        let message = format!(
            "the definition of {} does not match that of the type it is equal to",
            name.text
        );
        if self.are_same_definitions([original, own]) {
            Ok(())
        } else {
            Err(Diagnostic::error(message).at(name.span, ""))
        }
    }

    fn field_definitions(&mut self, written: &[FieldDefinition<'s>]) -> Checked<Vec<Field<'s>>> {
        distinct("record field", written.iter().map(|field| field.name))?;
        let field = |FieldDefinition { name, is_mutable, ty }: &FieldDefinition<'s>| {
            let is_polymorphic = matches!(ty.kind, TypeKind::Scheme { .. });
            let ty = self.written_scheme(ty, Setting::Declaration)?;
            Ok(Field { name: name.text, is_mutable: *is_mutable, ty, is_polymorphic })
        };
        written.iter().map(field).collect()
    }

    fn constructor_definitions(
        &mut self,
        written: &[ConstructorDefinition<'s>],
        decl: Decl,
    ) -> Checked<Vec<Constructor<'s>>> {
        distinct("constructor", written.iter().map(|constructor| constructor.name))?;
        let (mut constructors, mut constants, mut blocks) = (Vec::new(), 0, 0);
        for each in written {
            let count = if each.arguments.is_empty() && each.fields.is_empty() {
                &mut constants
            } else {
                &mut blocks
            };
            constructors.push(self.constructor_definition(each, decl, *count, false)?);
            *count += 1;
        }
        for only in constructors.iter_mut().filter(|it| blocks == 1 && it.arguments.len() == 2) {
            only.layout = Layout::Pair;
        }
        Ok(constructors)
    }

    /// `number` is to be its value if it is constant, and else its tag.
    fn constructor_definition(
        &mut self,
        ConstructorDefinition { name, arguments, fields }: &ConstructorDefinition<'s>,
        decl: Decl,
        number: usize,
        is_local: bool,
    ) -> Checked<Constructor<'s>> {
        let limit = |what| {
            Diagnostic::limit(format!("size limit reached: too many {what}")).at(name.span, "")
        };
        let layout = match arguments.len() + fields.len() + usize::from(is_local) {
            0 => Layout::Immediate(number as i64),
            count if count > MOST_ARGUMENTS => return Err(limit("arguments")),
            _ if number >= FLOATS_TAG.into() => return Err(limit("constructors")),
            _ => Layout::Block(number as u16),
        };
        let arguments = arguments.iter().map(|ty| self.written_type(ty, Setting::Declaration));
        let mut arguments = arguments.collect::<Checked<Vec<_>>>()?;
        if !fields.is_empty() {
            let record =
                self.types.declare(name.text, self.home(), self.types[decl].params.clone());
            self.types[record].definition = Definition::Record(self.field_definitions(fields)?);
            (self.types[record].is_inline, self.types[record].is_private) =
                (true, self.types[decl].is_private);
            self.types[record].tag = (decl != Decl::EXN).then_some(number as u16);
            arguments.push(self.types.on_params(record, decl));
        }
        Ok(Constructor {
            name: name.text,
            home: self.home(),
            arguments,
            layout,
            is_local,
            same_as: None,
        })
    }

    /// Takes away the abbreviations that mention no remaining one. What is left leads to a cycle. A type may contain
    /// itself within a polymorphic variant.
    fn cyclic_abbreviation(&mut self, group: &[Decl], equations: &[Option<Type>]) -> Option<usize> {
        let mut mentions = FxHashMap::<Decl, Vec<Decl>>::default();
        for (&decl, &equation) in
            group.iter().zip(equations).filter(|(_, equation)| equation.is_some())
        {
            let (mut pending, mentioned) =
                (Vec::from_iter(equation), mentions.entry(decl).or_default());
            while let Some(part) = pending.pop() {
                match self.types.former(part) {
                    Some(Former::Row(_)) => continue,
                    Some(Former::Named(other)) => mentioned.push(other),
                    _ => {}
                }
                pending.extend(self.types.arguments(part));
            }
        }
        loop {
            let remaining: FxHashSet<Decl> = mentions.keys().copied().collect();
            mentions.retain(|_, others| others.iter().any(|other| remaining.contains(other)));
            if mentions.len() == remaining.len() {
                return group.iter().position(|decl| remaining.contains(decl));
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
