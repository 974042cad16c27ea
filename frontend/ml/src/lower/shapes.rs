//! Describes types as constant data, for `library/show.ml` to print values by.

use kleene_ir::terms::{Statement, Term};
use kleene_ir::{Atom, Op};

use super::Lowering;
use crate::library::SHOW;
use crate::types::{Constructor, Decl, Definition, Former, Home, Layout, Type, hash_of_tag};

/// A row that contains itself is described only this deep.
const DEEPEST_ROW: usize = 4;

// The shared globals in which a session has its descriptions.
const DECLARATIONS: &str = "declarations";
const EXCEPTION_SHAPE: &str = "exception_shape";

impl Lowering<'_> {
    pub(super) fn shape(&mut self, ty: Type) -> Atom {
        self.shape_with(ty, &[], 0)
    }

    pub(super) fn exception_shape(&mut self) -> Atom {
        let exn = self.checker.types.fresh(Decl::EXN, Default::default());
        self.shape(exn)
    }

    /// Whether all exceptions hold only integers, strings and tuples of those.
    pub(super) fn has_plain_exceptions(&mut self) -> bool {
        let types = &self.checker.types;
        let is_atom =
            |&ty: &Type| matches!(types.former(ty), Some(Former::Named(Decl::INT | Decl::STRING)));
        let is_plain = |&ty: &Type| match types.former(ty) {
            Some(Former::Tuple) => types.arguments(ty).iter().all(is_atom),
            _ => is_atom(&ty),
        };
        *self.are_exceptions_plain.get_or_insert_with(|| {
            types[Decl::EXN].constructors().iter().flat_map(|it| &it.arguments).all(is_plain)
        })
    }

    /// Gives the library its table. At the prompt, older code may meet newer exceptions, so each entry replaces the
    /// descriptions for all.
    pub(super) fn define_descriptions(&mut self, statements: &mut Vec<Statement>) {
        if !self.files.own().is_session() {
            return statements
                .push(Statement::Let(self.declarations, self.declaration_table().into()));
        }
        let described =
            [(EXCEPTION_SHAPE, self.exception_shape()), (DECLARATIONS, self.declaration_table())];
        for (name, description) in described {
            let store = Op::SetGlobal(self.ir.shared_global(name));
            statements.push(Statement::Do(Term::op(store, [description.into()])));
        }
    }

    pub(super) fn latest_declarations(&mut self) -> Term {
        match self.files.own().is_session() {
            true => Term::op(Op::GetGlobal(self.ir.shared_global(DECLARATIONS)), []),
            false => Term::Local(self.declarations),
        }
    }

    pub(super) fn latest_exception_shape(&mut self) -> Term {
        match self.files.own().is_session() {
            true => Term::op(Op::GetGlobal(self.ir.shared_global(EXCEPTION_SHAPE)), []),
            false => self.exception_shape().into(),
        }
    }

    /// Describes each declaration that a shape has named, and those that these name.
    fn declaration_table(&mut self) -> Atom {
        let mut table = Vec::new();
        while let Some(&(decl, scope)) = self.described.get(table.len()) {
            self.scope = scope;
            table.push(self.described_declaration(decl));
        }
        self.data(Layout::Block(0), table)
    }

    fn described_declaration(&mut self, decl: Decl) -> Atom {
        let declaration = self.checker.types[decl].clone();
        let mut prefix = self.checker.qualifier(decl, self.scope);
        let mut entries = Vec::new();
        match &declaration.definition {
            Definition::Abstract => {
                let body = declaration.equal_to.expect("an abstract type needs no description");
                let body = self.checker.types.expand(body);
                let body = self.shape_with(body, &declaration.params, 0);
                return self.described_as("Same", vec![body]);
            }
            Definition::Record(fields) => {
                // The toplevel names no module in the record of an exception.
                if declaration.is_inline && declaration.tag.is_none() {
                    prefix.clear();
                }
                for field in fields {
                    let name = self.string((std::mem::take(&mut prefix) + field.name).as_bytes());
                    let entry = vec![name, self.shape_with(field.ty, &declaration.params, 0)];
                    entries.push(self.data(Layout::Pair, entry));
                }
            }
            Definition::Variant(constructors) => {
                for constructor in constructors.iter().filter(|it| it.same_as.is_none()) {
                    let name = match decl {
                        Decl::EXN => self.exception_name(constructor),
                        _ if constructor.name == "::" => format!("{prefix}(::)"),
                        _ => format!("{prefix}{}", constructor.name),
                    };
                    entries.push(self.described_constructor(
                        &name,
                        constructor,
                        &declaration.params,
                    ));
                }
            }
        }
        let entries = self.list(entries);
        self.described_as(
            if declaration.fields().is_empty() { "Variant" } else { "Record" },
            vec![entries],
        )
    }

    /// An exception has the whole path of its declaration.
    fn exception_name(&self, exception: &Constructor) -> String {
        let types = &self.checker.types;
        let is_standard = types.enclosing(exception.home).any(|home| home == Home::STDLIB);
        let prefix =
            if exception.is_local { String::new() } else { types.prefix(exception.home, &[]) };
        format!("{}{prefix}{}", if is_standard { "Stdlib." } else { "" }, exception.name)
    }

    fn described_constructor(
        &mut self,
        name: &str,
        constructor: &Constructor,
        params: &[Type],
    ) -> Atom {
        let (number, is_constant) = match constructor.layout {
            Layout::Immediate(n) => (n, 1),
            Layout::Pair | Layout::Array(_) => (0, 0),
            Layout::Block(tag) => (tag.into(), 0),
        };
        let (name, arguments) =
            (self.string(name.as_bytes()), self.shapes(&constructor.arguments, params, 0));
        self.data(
            Layout::Block(0),
            vec![
                name,
                Atom::Int(number),
                Atom::Int(is_constant),
                self.checker.types.is_flat(constructor).into(),
                arguments,
            ],
        )
    }

    /// `params` are those of the declaration that `ty` is a part of, and `rows` counts those around it.
    fn shape_with(&mut self, mut ty: Type, params: &[Type], rows: usize) -> Atom {
        let types = &mut self.checker.types;
        // A variant or a record is shown with the name of the module that the type names, and a row that has a
        // name may contain itself.
        while types
            .declaration_of(ty)
            .is_some_and(|it| matches!(it.definition, Definition::Abstract) || it.is_secret)
            && let Some(meaning) = types.expand_once(ty)
            && !matches!(types.former(meaning), Some(Former::Row(_)))
        {
            ty = meaning;
        }
        if matches!(types.decl(ty), Some(Decl::LIST | Decl::OPTION | Decl::BOOL | Decl::UNIT)) {
            ty = types.expand(ty);
        }
        let (ty, arguments) = (types.root(ty), types.arguments(ty).to_vec());
        let (name, parts) = match types.former(ty) {
            None if let Some(at) = params.iter().position(|&it| types.root(it) == ty) => {
                ("Param", vec![Atom::Int(at as i64)])
            }
            None => ("Poly", vec![]),
            Some(Former::Arrow(_)) => ("Function", vec![]),
            Some(Former::Tuple) => ("Tuple", vec![self.shapes(&arguments, params, rows)]),
            Some(Former::Row(_)) if rows == DEEPEST_ROW => ("Abstract", vec![]),
            Some(Former::Row(_)) => ("Tags", vec![self.tags(ty, params, rows + 1)]),
            Some(Former::Named(Decl::INT)) => ("Int", vec![]),
            Some(Former::Named(Decl::INT32)) => ("Int32", vec![]),
            Some(Former::Named(Decl::INT64)) => ("Int64", vec![]),
            Some(Former::Named(Decl::CHAR)) => ("Char", vec![]),
            Some(Former::Named(Decl::FLOAT)) => ("Float", vec![]),
            Some(Former::Named(Decl::STRING)) => ("String", vec![]),
            Some(Former::Named(Decl::BYTES)) => ("Bytes", vec![]),
            Some(Former::Named(Decl::ARRAY)) => {
                ("Array", vec![self.shape_with(arguments[0], params, rows)])
            }
            Some(Former::Named(Decl::LAZY)) => {
                ("Lazy", vec![self.shape_with(arguments[0], params, rows)])
            }
            Some(Former::Named(Decl::LIST)) => {
                ("List", vec![self.shape_with(arguments[0], params, rows)])
            }
            Some(Former::Named(decl))
                if types[decl].is_secret
                    || matches!(types[decl].definition, Definition::Abstract)
                        && types[decl].equal_to.is_none() =>
            {
                ("Abstract", vec![])
            }
            Some(Former::Named(decl)) => {
                let key = (decl, self.scope);
                let index =
                    self.described.iter().position(|&it| it == key).unwrap_or(self.described.len());
                self.described.extend((index == self.described.len()).then_some(key));
                ("Named", vec![Atom::Int(index as i64), self.shapes(&arguments, params, rows)])
            }
        };
        self.described_as(name, parts)
    }

    fn tags(&mut self, row: Type, params: &[Type], rows: usize) -> Atom {
        let tags = self.checker.types.row(row).expect("it is a row").tags;
        let described = Vec::from_iter(tags.into_iter().map(|tag| {
            let name = self.string(format!("`{}", tag.name).as_bytes());
            let (number, is_constant) = (hash_of_tag(tag.name), tag.argument.is_none());
            let arguments = self.shapes(tag.argument.as_slice(), params, rows);
            self.data(
                Layout::Block(0),
                vec![
                    name,
                    Atom::Int(number),
                    Atom::Int(is_constant.into()),
                    false.into(),
                    arguments,
                ],
            )
        }));
        self.list(described)
    }

    fn shapes(&mut self, types: &[Type], params: &[Type], rows: usize) -> Atom {
        let shapes = types.iter().map(|&ty| self.shape_with(ty, params, rows)).collect();
        self.list(shapes)
    }

    fn described_as(&mut self, constructor: &'static str, parts: Vec<Atom>) -> Atom {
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
