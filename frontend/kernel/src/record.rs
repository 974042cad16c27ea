//! Records: blocks whose kinds and fields have names.

use kleene_ir::terms::Term;
use kleene_ir::{Atom, Op, Prim};

use crate::ast::Arity;
use crate::code::int;
use crate::datum::{Data, Datum};

/// What `define-record` declares.
pub(crate) struct Record {
    pub(crate) name: String,
    /// Those of its parent come first.
    fields: Vec<String>,
    inherited: usize,
    /// The name for each of any number of further values.
    item: Option<String>,
}

/// One of the procedures that come with a record. None checks its operands.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Make,
    Test,
    Get(usize),
    Set(usize),
    Allocate,
    CountItems,
    GetItem,
    SetItem,
}

impl Record {
    /// Reads `name fields` or `(name parent) fields`, where the parent is among `earlier`.
    pub(crate) fn parse(parts: &[Datum], earlier: &[Record]) -> Option<Record> {
        let word = |datum: &Datum| datum.symbol().map(String::from);
        let [header, layout] = parts else { return None };
        let (name, parent) = match header.items() {
            Some([name, parent]) => {
                (name, Some(earlier.iter().find(|it| parent.symbol() == Some(&it.name))?))
            }
            _ => (header, None),
        };
        let (own, item) = match &layout.kind {
            Data::List(own, item) => (&own[..], item.as_deref()),
            _ => (&[][..], Some(layout)),
        };
        let mut fields = parent.map_or(Vec::new(), |parent| parent.fields.clone());
        let inherited = fields.len();
        fields.extend(own.iter().map(word).collect::<Option<Vec<_>>>()?);
        let item = item.and_then(word).or_else(|| parent?.item.clone());
        Some(Record { name: word(name)?, fields, inherited, item })
    }

    /// Each procedure, with its name.
    pub(crate) fn operations(&self) -> Vec<(String, Operation)> {
        let name = &self.name;
        let mut operations =
            vec![(format!("make-{name}"), Operation::Make), (format!("{name}?"), Operation::Test)];
        for (index, field) in self.fields.iter().enumerate().skip(self.inherited) {
            operations.push((format!("{name}-{field}"), Operation::Get(index)));
            operations.push((format!("set-{name}-{field}!"), Operation::Set(index)));
        }
        if let Some(item) = &self.item {
            operations.extend([
                (format!("allocate-{name}"), Operation::Allocate),
                (format!("{name}-{item}-count"), Operation::CountItems),
                (format!("{name}-{item}"), Operation::GetItem),
                (format!("set-{name}-{item}!"), Operation::SetItem),
            ]);
        }
        operations
    }

    pub(crate) fn arity(&self, operation: Operation) -> Arity {
        let least = match operation {
            Operation::Make => self.fields.len(),
            Operation::Test | Operation::Get(_) | Operation::CountItems => 1,
            Operation::Set(_) | Operation::Allocate | Operation::GetItem => 2,
            Operation::SetItem => 3,
        };
        Arity { least, has_rest: matches!(operation, Operation::Make) && self.item.is_some() }
    }

    /// The IR's operation that does `operation` where the record has this tag, and its operands.
    pub(crate) fn lower(
        &self,
        operation: Operation,
        tag: u16,
        mut args: Vec<Term>,
    ) -> (Op, Vec<Term>) {
        let fields = self.fields.len() as i64;
        let prim = match operation {
            Operation::Make => return (Op::Make(tag), args),
            Operation::Test => {
                args.push(int(tag.into()));
                Prim::IsBlock
            }
            Operation::Get(index) | Operation::Set(index) => {
                args.insert(1, int(index as i64));
                if args.len() == 2 { Prim::Field } else { Prim::SetField }
            }
            Operation::GetItem | Operation::SetItem => {
                args[1] = plus(args[1].clone(), fields);
                if args.len() == 2 { Prim::Field } else { Prim::SetField }
            }
            Operation::CountItems if fields == 0 => Prim::Length,
            Operation::CountItems => {
                args = vec![Term::op(Prim::Length, args), int(fields)];
                Prim::WrapSub
            }
            Operation::Allocate => {
                assert_eq!(tag, 0, "only the first record can be allocated, not {}", self.name);
                args[0] = plus(args[0].clone(), fields);
                Prim::Repeat
            }
        };
        (prim.into(), args)
    }
}

fn plus(index: Term, offset: i64) -> Term {
    match index {
        Term::Constant(Atom::Int(known)) => int(known + offset),
        _ if offset == 0 => index,
        _ => Term::op(Prim::WrapAdd, [index, int(offset)]),
    }
}
