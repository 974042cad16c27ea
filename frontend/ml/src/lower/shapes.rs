//! Describes types as constant data, for `library/show.ml` to print values by.

use kleene_ir::Atom;

use super::Lowering;
use crate::library::SHOW;
use crate::types::{Decl, Definition, Former, Layout, Type};

impl Lowering<'_> {
    pub(super) fn shape(&mut self, ty: Type) -> Atom {
        self.shape_with(ty, &[])
    }

    /// Describes each declaration that a shape has named, and those that these name.
    pub(super) fn declaration_table(&mut self) -> Atom {
        let mut table = Vec::new();
        while let Some(&decl) = self.described.get(table.len()) {
            let declaration = &self.checker.types[decl];
            let (params, fields, constructors) = (
                declaration.params.clone(),
                declaration.fields().to_vec(),
                declaration.constructors().to_vec(),
            );
            let mut entries = Vec::new();
            for field in &fields {
                let entry =
                    vec![self.string(field.name.as_bytes()), self.shape_with(field.ty, &params)];
                entries.push(self.data(Layout::Pair, entry));
            }
            for constructor in constructors {
                let number = match constructor.layout {
                    Layout::Immediate(n) => n,
                    Layout::Pair | Layout::Array(_) => 0,
                    Layout::Block(tag) => tag.into(),
                };
                let form = vec![Atom::Int(number), self.shapes(&constructor.arguments, &params)];
                let entry =
                    vec![self.string(constructor.name.as_bytes()), self.data(Layout::Pair, form)];
                entries.push(self.data(Layout::Pair, entry));
            }
            let entries = self.list(entries);
            table.push(
                self.described_as(
                    if fields.is_empty() { "Variant" } else { "Record" },
                    vec![entries],
                ),
            );
        }
        self.data(Layout::Block(0), table)
    }

    /// `params` are those of the declaration that `ty` is a part of.
    fn shape_with(&mut self, ty: Type, params: &[Type]) -> Atom {
        let types = &mut self.checker.types;
        let ty = types.expand(ty);
        let arguments = types.arguments(ty).to_vec();
        let (name, parts) = match types.former(ty) {
            None if let Some(at) = params.iter().position(|&it| types.root(it) == ty) => {
                ("Param", vec![Atom::Int(at as i64)])
            }
            None => ("Poly", vec![]),
            Some(Former::Arrow) => ("Function", vec![]),
            Some(Former::Tuple) => ("Tuple", vec![self.shapes(&arguments, params)]),
            Some(Former::Named(Decl::INT)) => ("Int", vec![]),
            Some(Former::Named(Decl::CHAR)) => ("Char", vec![]),
            Some(Former::Named(Decl::FLOAT)) => ("Float", vec![]),
            Some(Former::Named(Decl::STRING)) => ("String", vec![]),
            Some(Former::Named(Decl::ARRAY)) => {
                ("Array", vec![self.shape_with(arguments[0], params)])
            }
            Some(Former::Named(Decl::LAZY)) => {
                ("Lazy", vec![self.shape_with(arguments[0], params)])
            }
            Some(Former::Named(Decl::LIST)) => {
                ("List", vec![self.shape_with(arguments[0], params)])
            }
            Some(Former::Named(decl)) if let Definition::Abstract = types[decl].definition => {
                ("Abstract", vec![])
            }
            Some(Former::Named(decl)) => {
                let index = self
                    .described
                    .iter()
                    .position(|&it| it == decl)
                    .unwrap_or(self.described.len());
                self.described.extend((index == self.described.len()).then_some(decl));
                ("Named", vec![Atom::Int(index as i64), self.shapes(&arguments, params)])
            }
        };
        self.described_as(name, parts)
    }

    fn shapes(&mut self, types: &[Type], params: &[Type]) -> Atom {
        let shapes = types.iter().map(|&ty| self.shape_with(ty, params)).collect();
        self.list(shapes)
    }

    fn described_as(&mut self, constructor: &str, parts: Vec<Atom>) -> Atom {
        let layout = self.checker.support_layout(&SHOW, constructor);
        self.data(layout, parts)
    }

    fn list(&mut self, items: Vec<Atom>) -> Atom {
        items
            .into_iter()
            .rev()
            .fold(Atom::Int(0), |rest, item| self.data(Layout::Pair, vec![item, rest]))
    }
}
