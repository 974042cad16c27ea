//! A program after checking: names are resolved, data has its layout, and types remain only where
//! lowering asks for them.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::ast::Constant;
use crate::check::Scope;
use crate::primitive::Primitive;
use crate::types::{Decl, Layout, Symbol, Type, Types};
use kleene_common::Span;

/// A variable. No two binders share one.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Var(pub(crate) usize);

pub(crate) struct Phrase {
    pub(crate) steps: Vec<Step>,
    /// What the toplevel's response tells of.
    pub(crate) items: Vec<Item>,
    /// What the names of constructors and fields mean once it has run.
    pub(crate) scope: Scope,
    pub(crate) span: Span,
}

pub(crate) enum Item {
    /// What it has added to the top level, by its position there.
    Entry(usize),
    /// The value of a bare expression.
    Result(Var),
}

pub(crate) enum Step {
    Do(Expr),
    /// The span is the place of its `Match_failure`.
    Let(Pattern, Expr, Span),
    Rec(Vec<(Var, Recursion, Expr)>),
    /// An application of a functor of the library, by its number. It stands for those definitions of the result
    /// that the program turns out to use.
    Instance(usize),
}

/// What the right side of a `let rec` is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Recursion {
    /// It uses none of the names being defined.
    Unrelated,
    Function,
    /// Something that ends in a function, such as `let … in fun …`.
    LateFunction,
    /// Data of this layout and size.
    Data(Layout, usize),
}

pub(crate) enum Expr {
    Constant(Constant),
    Variable(Var),
    Primitive(Box<PrimitiveUse>),
    Apply(Box<Expr>, Vec<Expr>),
    Function(Box<Function>),
    /// A tuple, a record, an array, or a constructor's value.
    Construct {
        layout: Layout,
        is_mutable: bool,
        parts: Vec<Expr>,
    },
    /// Items in front of a list.
    List(Vec<Expr>, Box<Expr>),
    /// A record's field by its index, and that field's type.
    Field(Box<Expr>, Layout, usize, Type),
    SetField(Box<[Expr; 2]>, Layout, usize),
    Match(Box<Match>),
    Try(Box<Expr>, Vec<Case>),
    If(Box<[Expr; 3]>),
    Block(Vec<Step>, Box<Expr>),
    /// The first value, the last, and the body.
    For {
        counter: Var,
        is_upward: bool,
        parts: Box<[Expr; 3]>,
    },
    While(Box<[Expr; 2]>),
    Lazy(Box<Expr>),
    Assert(Box<Expr>, Span),
}

pub(crate) struct PrimitiveUse {
    pub(crate) primitive: Primitive,
    pub(crate) arity: usize,
    /// Its type at this use.
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

pub(crate) struct Function {
    /// What the cases match.
    pub(crate) parameter: Var,
    pub(crate) result: Type,
    pub(crate) cases: Vec<Case>,
    pub(crate) span: Span,
}

pub(crate) struct Match {
    pub(crate) subject: Expr,
    /// Whether the subject is written as a tuple, whose parts go from left to right.
    pub(crate) is_tuple: bool,
    pub(crate) cases: Vec<Case>,
    /// The cases for exceptions.
    pub(crate) handlers: Vec<Case>,
    pub(crate) span: Span,
}

pub(crate) struct Case {
    pub(crate) pattern: Pattern,
    pub(crate) guard: Option<Expr>,
    pub(crate) body: Expr,
}

pub(crate) struct Pattern {
    pub(crate) kind: PatternKind,
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

pub(crate) enum PatternKind {
    Any,
    /// `p as x`. A plain variable is `_ as x`.
    Bind(Var, Box<Pattern>),
    Or(Vec<Pattern>),
    /// A head, and a pattern for each of its parts.
    Test(Head, Vec<Pattern>),
}

/// What a pattern asks of the top of a value.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Head {
    Int(i64),
    /// From the first to the last.
    Chars(u8, u8),
    /// Its bits. Zero has no sign.
    Float(u64),
    String(Rc<[u8]>),
    Tuple(usize),
    Record(Decl),
    Constructor(Decl, usize),
    /// A polymorphic variant: its name, whether it has an argument, and its type.
    Tag(Symbol, bool, Type),
    /// The last part of a local exception, which must be the very value of this variable.
    Stamp(Var),
    Array(usize),
    Lazy,
}

impl Expr {
    /// `()`, `false` and `[]` are all this.
    pub(crate) const ZERO: Expr = Expr::immutable(Layout::Immediate(0), Vec::new());

    pub(crate) const fn immutable(layout: Layout, parts: Vec<Expr>) -> Expr {
        Expr::Construct { layout, is_mutable: false, parts }
    }

    /// Whether `lazy` has no need to put it off.
    pub(crate) fn is_evaluated(&self) -> bool {
        match self {
            Expr::Constant(_) | Expr::Variable(_) | Expr::Function(_) => true,
            Expr::Primitive(used) => used.arity > 0,
            Expr::Construct { layout, .. } => matches!(layout, Layout::Immediate(_)),
            _ => false,
        }
    }

    /// Whether it is a value in the sense of the value restriction: nothing mutable that it makes
    /// can be in its result.
    pub(crate) fn is_value(&self) -> bool {
        let all = |exprs: &[Expr]| exprs.iter().all(Expr::is_value);
        match self {
            Expr::Apply(function, arguments) => {
                matches!(&**function, Expr::Primitive(used) if matches!(used.primitive, Primitive::Raise))
                    && matches!(&arguments[..], [only] if only.is_value())
            }
            Expr::Construct { is_mutable, parts, .. } => !is_mutable && all(parts),
            Expr::List(items, tail) => all(items) && tail.is_value(),
            Expr::Field(inner, ..) | Expr::Lazy(inner) | Expr::Assert(inner, _) => inner.is_value(),
            Expr::Match(it) => {
                let is_value =
                    |case: &Case| case.guard.iter().chain([&case.body]).all(Expr::is_value);
                it.handlers.is_empty() && it.subject.is_value() && it.cases.iter().all(is_value)
            }
            Expr::If(parts) => all(&parts[1..]),
            Expr::Block(steps, last) => {
                let binds_values = |step: &Step| match step {
                    Step::Do(_) | Step::Instance(_) => true,
                    Step::Let(_, value, _) => value.is_value(),
                    Step::Rec(bindings) => bindings.iter().all(|(.., value)| value.is_value()),
                };
                steps.iter().all(binds_values) && last.is_value()
            }
            _ => self.is_evaluated(),
        }
    }
}

impl Step {
    /// Those that it binds, but for an instance's.
    pub(crate) fn variables(&self) -> Vec<Var> {
        match self {
            Step::Do(_) | Step::Instance(_) => Vec::new(),
            Step::Let(pattern, ..) => pattern.variables(),
            Step::Rec(bindings) => bindings.iter().map(|(var, ..)| *var).collect(),
        }
    }
}

impl Pattern {
    pub(crate) fn any(ty: Type, span: Span) -> Pattern {
        Pattern { kind: PatternKind::Any, ty, span }
    }

    pub(crate) fn variable(var: Var, ty: Type, span: Span) -> Pattern {
        Pattern { kind: PatternKind::Bind(var, Pattern::any(ty, span).into()), ty, span }
    }

    pub(crate) fn as_variable(&self) -> Option<Var> {
        match &self.kind {
            PatternKind::Bind(var, inner) if matches!(inner.kind, PatternKind::Any) => Some(*var),
            _ => None,
        }
    }

    /// From left to right, and a record's in the order of its declaration.
    pub(crate) fn variables(&self) -> Vec<Var> {
        fn gather(pattern: &Pattern, variables: &mut Vec<Var>) {
            match &pattern.kind {
                PatternKind::Any => {}
                PatternKind::Bind(var, inner) => {
                    gather(inner, variables);
                    variables.push(*var);
                }
                PatternKind::Or(alternatives) => gather(&alternatives[0], variables),
                PatternKind::Test(_, parts) => {
                    parts.iter().for_each(|part| gather(part, variables))
                }
            }
        }
        let mut variables = Vec::new();
        gather(self, &mut variables);
        variables
    }

    /// Whether it has no `|`, and all its heads are like this.
    pub(crate) fn has_only(&self, is_wanted: &dyn Fn(&Head) -> bool) -> bool {
        match &self.kind {
            PatternKind::Any => true,
            PatternKind::Bind(_, inner) => inner.has_only(is_wanted),
            PatternKind::Or(_) => false,
            PatternKind::Test(head, parts) => {
                is_wanted(head) && parts.iter().all(|part| part.has_only(is_wanted))
            }
        }
    }
}

impl Head {
    /// The number of its parts.
    pub(crate) fn arity(&self, types: &Types) -> usize {
        match *self {
            Head::Int(_) | Head::Chars(..) | Head::Float(_) | Head::String(_) | Head::Stamp(_) => 0,
            Head::Tag(_, has_argument, _) => has_argument.into(),
            Head::Tuple(size) | Head::Array(size) => size,
            Head::Record(decl) => types[decl].fields().len(),
            Head::Constructor(decl, index) => {
                let constructor = &types[decl].constructors()[index];
                constructor.arguments.len() + usize::from(constructor.is_local)
            }
            Head::Lazy => 1,
        }
    }

    /// Whether every value of its type has it, with no work to be done.
    pub(crate) fn is_certain(&self, types: &Types) -> bool {
        match *self {
            Head::Tuple(_) | Head::Record(_) => true,
            Head::Constructor(decl, _) => {
                types[decl].constructors().len() == 1 && decl != Decl::EXN
            }
            _ => false,
        }
    }

    /// Whether some value has both heads.
    pub(crate) fn meets(&self, other: &Head) -> bool {
        match (self, other) {
            (Head::Chars(first, last), Head::Chars(from, to)) => first <= to && from <= last,
            _ => self.in_terms_of(other) == *other,
        }
    }

    /// One type may go by several names. This is the same head, with the name that `other` has for its type.
    fn in_terms_of(&self, other: &Head) -> Head {
        match (self, other) {
            (Head::Record(_), Head::Record(_)) => other.clone(),
            (&Head::Constructor(_, index), &Head::Constructor(decl, _)) => {
                Head::Constructor(decl, index)
            }
            (&Head::Tag(name, has_argument, _), &Head::Tag(.., ty)) => {
                Head::Tag(name, has_argument, ty)
            }
            _ => self.clone(),
        }
    }

    /// Whether both could be heads of one type.
    fn is_like(&self, other: &Head, types: &Types) -> bool {
        match (self, other) {
            (Head::Tuple(_), Head::Tuple(_)) | (Head::Record(_), Head::Record(_)) => {
                self.arity(types) == other.arity(types)
            }
            (&Head::Constructor(own, _), &Head::Constructor(decl, _)) => {
                types[own].constructors().len() == types[decl].constructors().len()
                    && self.arity(types) == self.in_terms_of(other).arity(types)
            }
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// Disjoint heads that cover the given ones, each with the positions of those that it lies in.
    ///
    /// Under a polymorphic field, each case may take `'a` for another type. No value is of them all, so the heads that
    /// are unlike the first are left out.
    pub(crate) fn partition<'h>(
        heads: impl Iterator<Item = (usize, &'h Head)> + Clone,
        types: &Types,
    ) -> BTreeMap<Head, Vec<usize>> {
        let mut starts = BTreeSet::new();
        for (_, head) in heads.clone() {
            if let &Head::Chars(first, last) = head {
                starts.extend([u16::from(first), u16::from(last) + 1]);
            }
        }
        let mut groups = BTreeMap::<Head, Vec<usize>>::new();
        let Some((_, model)) = heads.clone().next() else { return groups };
        for (position, head) in heads.filter(|(_, head)| head.is_like(model, types)) {
            let mut add = |piece| groups.entry(piece).or_default().push(position);
            let &Head::Chars(first, last) = head else {
                add(head.in_terms_of(model));
                continue;
            };
            let cuts = starts.range(u16::from(first)..=u16::from(last) + 1);
            for (&start, &next) in cuts.clone().zip(cuts.skip(1)) {
                add(Head::Chars(start as u8, (next - 1) as u8));
            }
        }
        groups
    }
}
