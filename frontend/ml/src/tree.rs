//! The view behind `emit ast`.

use std::io;

use crate::ast::{
    Case, ConstructorDefinition, Expr, ExprKind, Let, Pattern, PatternKind, Phrase, PhraseKind,
    Step, TypeBody, TypeDefinition, TypeExpr, TypeKind,
};
use crate::parse::parse;
use kleene_common::outline::Outline;
use kleene_common::tokens::Name;
use kleene_common::{Error, Request};

pub(crate) fn show(request: Request) -> Result<(), Error> {
    let mut outline = Outline::new(request.output);
    Ok(parse(request.source)?.iter().try_for_each(|phrase| draw(phrase, &mut outline))?)
}

fn draw(node: &dyn Node, outline: &mut Outline) -> io::Result<()> {
    let (label, children) = node.view();
    outline.node(label, |outline| children.into_iter().try_for_each(|child| draw(child, outline)))
}

/// A label and children.
type View<'t> = (String, Vec<&'t dyn Node>);

trait Node {
    fn view(&self) -> View<'_>;
}

fn all<'t, T: Node + 't>(nodes: impl IntoIterator<Item = &'t T>) -> Vec<&'t dyn Node> {
    nodes.into_iter().map(|node| node as &dyn Node).collect()
}

fn list<'t, T: Node>(items: &'t [T], tail: &'t Option<Box<T>>) -> View<'t> {
    (if tail.is_some() { "::" } else { "list" }.into(), all(items.iter().chain(tail.as_deref())))
}

impl Node for Phrase<'_> {
    fn view(&self) -> View<'_> {
        match &self.kind {
            PhraseKind::Let(group) => group.view(),
            PhraseKind::Expr(expr) => ("evaluate".into(), vec![expr]),
            PhraseKind::Types(definitions) => ("type".into(), all(definitions)),
            PhraseKind::Exception(constructor) => ("exception".into(), vec![constructor]),
            PhraseKind::Open(module) => (format!("open {}", module.text), vec![]),
            PhraseKind::External(name, ty, _) => (format!("external {}", name.text), vec![ty]),
        }
    }
}

impl Node for Let<'_> {
    fn view(&self) -> View<'_> {
        let parts = self.bindings.iter().flat_map(|(pattern, value)| [pattern as &dyn Node, value]);
        (if self.is_recursive { "let rec" } else { "let" }.into(), parts.collect())
    }
}

impl Node for Step<'_> {
    fn view(&self) -> View<'_> {
        match self {
            Step::Let(group) => group.view(),
            Step::Do(expr) => expr.view(),
        }
    }
}

impl Node for Case<'_> {
    fn view(&self) -> View<'_> {
        let label = if self.guard.is_some() { "case when" } else { "case" };
        (label.into(), [all([&self.pattern]), all(&self.guard), all([&self.body])].concat())
    }
}

impl<T: Node> Node for (Name<'_>, T) {
    fn view(&self) -> View<'_> {
        (format!("{} =", self.0.text), vec![&self.1])
    }
}

impl Node for Expr<'_> {
    fn view(&self) -> View<'_> {
        use ExprKind::*;
        match &self.kind {
            Constant(constant) => (constant.to_string(), vec![]),
            Variable(path) => (path.to_string(), vec![]),
            Constructor(path, argument) => (path.to_string(), all(argument.as_deref())),
            Tuple(parts) => ("tuple".into(), all(parts)),
            List(items, tail) => list(items, tail),
            Array(items) => ("array".into(), all(items)),
            Record(base, fields) => ("record".into(), [all(base.as_deref()), all(fields)].concat()),
            Field(record, name) => (format!(".{}", name.text), vec![&**record]),
            SetField(record, name, value) => {
                (format!(".{} <-", name.text), vec![&**record, &**value])
            }
            Apply(function, arguments) => {
                ("apply".into(), all([&**function].into_iter().chain(arguments)))
            }
            Operator(path, operands) => (path.to_string(), all(operands)),
            Function(cases) => ("function".into(), all(cases)),
            Match(subject, cases) => ("match".into(), [all([&**subject]), all(cases)].concat()),
            Try(body, cases) => ("try".into(), [all([&**body]), all(cases)].concat()),
            If(test, then, otherwise) => {
                ("if".into(), all([&**test, then].into_iter().chain(otherwise.as_deref())))
            }
            Block(steps, last) => ("sequence".into(), [all(steps), all([&**last])].concat()),
            For { counter, is_upward, parts } => {
                let direction = if *is_upward { "to" } else { "downto" };
                (format!("for {} {direction}", counter.text), all(&**parts))
            }
            While(test, body) => ("while".into(), vec![&**test, &**body]),
            Lazy(inner) => ("lazy".into(), vec![&**inner]),
            Assert(inner) => ("assert".into(), vec![&**inner]),
            Annotated(inner, ty) => (":".into(), vec![&**inner, &**ty]),
        }
    }
}

impl Node for Pattern<'_> {
    fn view(&self) -> View<'_> {
        use PatternKind::*;
        match &self.kind {
            Any => ("_".into(), vec![]),
            Variable(name) => (name.text.into(), vec![]),
            Constant(constant) => (constant.to_string(), vec![]),
            Range(first, last) => {
                let [first, last] = [*first, *last].map(super::ast::Constant::Char);
                (format!("{first}..{last}"), vec![])
            }
            Constructor(path, argument) => (path.to_string(), all(argument.as_deref())),
            Tuple(parts) => ("tuple".into(), all(parts)),
            List(items, tail) => list(items, tail),
            Array(items) => ("array".into(), all(items)),
            Record(fields) => ("record".into(), all(fields)),
            Or(alternatives) => ("|".into(), all(alternatives)),
            Alias(inner, name) => (format!("as {}", name.text), vec![&**inner]),
            Lazy(inner) => ("lazy".into(), vec![&**inner]),
            Exception(inner) => ("exception".into(), vec![&**inner]),
            Annotated(inner, ty) => (":".into(), vec![&**inner, &**ty]),
        }
    }
}

impl Node for TypeExpr<'_> {
    fn view(&self) -> View<'_> {
        match &self.kind {
            TypeKind::Any => ("_".into(), vec![]),
            TypeKind::Variable(name) => (format!("'{name}"), vec![]),
            TypeKind::Arrow(parts) => ("->".into(), all(parts)),
            TypeKind::Tuple(parts) => ("*".into(), all(parts)),
            TypeKind::Named(path, arguments) => (path.to_string(), all(arguments)),
        }
    }
}

impl Node for TypeDefinition<'_> {
    fn view(&self) -> View<'_> {
        let params: String = self.params.iter().map(|param| format!("'{} ", param.text)).collect();
        let children = match &self.body {
            TypeBody::Abstract => vec![],
            TypeBody::Abbreviation(ty) => all([ty]),
            TypeBody::Variant(constructors) => all(constructors),
            TypeBody::Record(fields) => all(fields),
        };
        (params + self.name.text, children)
    }
}

impl Node for ConstructorDefinition<'_> {
    fn view(&self) -> View<'_> {
        (self.name.text.into(), all(&self.arguments))
    }
}

impl Node for super::ast::FieldDefinition<'_> {
    fn view(&self) -> View<'_> {
        let mutable = if self.is_mutable { "mutable " } else { "" };
        (format!("{mutable}{} :", self.name.text), vec![&self.ty])
    }
}
