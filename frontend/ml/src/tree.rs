//! The view behind `emit ast`.

use std::io;

use crate::ast::{
    Argument, Case, Constraint, ConstraintKind, ConstructorDefinition, Expr, ExprKind, Functor,
    FunctorResult, Label, Let, Member, ModuleExpr, ModuleKind, Path, Pattern, PatternKind, Phrase,
    PhraseKind, Signature, SignatureKind, Specification, Step, TypeBody, TypeDefinition, TypeExpr,
    TypeKind,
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

fn words(names: &[Name]) -> String {
    Vec::from_iter(names.iter().map(|name| name.text)).join(" ")
}

impl Node for Phrase<'_> {
    fn view(&self) -> View<'_> {
        match &self.kind {
            PhraseKind::Let(group) => group.view(),
            PhraseKind::Expr(expr) => ("evaluate".into(), vec![expr]),
            PhraseKind::Types(group) => (
                if group.is_recursive { "type" } else { "type nonrec" }.into(),
                all(&group.definitions),
            ),
            PhraseKind::Exception(constructor) => ("exception".into(), vec![constructor]),
            PhraseKind::SameException(name, path) => {
                (format!("exception {} = {path}", name.text), vec![])
            }
            PhraseKind::Module(name, module) => (format!("module {}", name.text), vec![module]),
            PhraseKind::Signature(name, signature) => {
                (format!("module type {}", name.text), vec![&**signature])
            }
            PhraseKind::Open(ModuleExpr { kind: ModuleKind::Path(path), .. }) => {
                (format!("open {path}"), vec![])
            }
            PhraseKind::Open(module) => ("open".into(), vec![module]),
            PhraseKind::Include(module) => ("include".into(), vec![module]),
            PhraseKind::Use(file) => (format!("#use {file:?}"), vec![]),
            PhraseKind::Directive(name) => (format!("#{}", name.text), vec![]),
            PhraseKind::Unread(text) => (text.to_string(), vec![]),
            PhraseKind::External(name, ty, _) => (format!("external {}", name.text), vec![ty]),
        }
    }
}

impl Node for ModuleExpr<'_> {
    fn view(&self) -> View<'_> {
        match &self.kind {
            ModuleKind::Path(path) => (path.to_string(), vec![]),
            ModuleKind::Structure(phrases) => ("struct".into(), all(phrases)),
            ModuleKind::Functor(functor) => functor.view(),
            ModuleKind::Apply(functor, argument) => {
                ("apply".into(), all([&**functor].into_iter().chain(argument.as_deref())))
            }
            ModuleKind::Sealed(inner, signature) => (":".into(), vec![&**inner, &**signature]),
        }
    }
}

impl Node for Functor<'_> {
    fn view(&self) -> View<'_> {
        let result: &dyn Node = match &self.result {
            FunctorResult::Module(module) => module,
            FunctorResult::Signature(signature) => signature,
        };
        match &self.parameter {
            Some((name, signature)) => (format!("functor {}", name.text), vec![signature, result]),
            None => ("functor ()".into(), vec![result]),
        }
    }
}

impl Node for Signature<'_> {
    fn view(&self) -> View<'_> {
        match &self.kind {
            SignatureKind::Path(path) => (path.to_string(), vec![]),
            SignatureKind::Specifications(specifications) => ("sig".into(), all(specifications)),
            SignatureKind::Functor(functor) => functor.view(),
            SignatureKind::With(inner, constraints) => {
                ("with".into(), [all([&**inner]), all(constraints)].concat())
            }
            SignatureKind::Of(module) => ("module type of".into(), vec![&**module]),
        }
    }
}

impl Node for Specification<'_> {
    fn view(&self) -> View<'_> {
        match self {
            Specification::Value(name, ty) => (format!("val {}", name.text), vec![ty]),
            Specification::Module(name, signature) => {
                (format!("module {}", name.text), vec![signature])
            }
            Specification::Include(signature) => ("include".into(), vec![signature]),
            Specification::Phrase(phrase) => phrase.view(),
        }
    }
}

impl Node for Constraint<'_> {
    fn view(&self) -> View<'_> {
        let head = format!("{} {}", self.target, if self.removes { ":=" } else { "=" });
        match &self.kind {
            ConstraintKind::Type(definition) => (format!("type {head}"), all(&definition.equal_to)),
            ConstraintKind::Module(path) => (format!("module {head} {path}"), vec![]),
        }
    }
}

impl Node for Argument<'_> {
    fn view(&self) -> View<'_> {
        match self.label {
            Label::Plain => self.value.view(),
            label => (format!("{label}:"), vec![&self.value]),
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
            Step::Local(phrase) => phrase.view(),
        }
    }
}

impl Node for Case<'_> {
    fn view(&self) -> View<'_> {
        let label = if self.guard.is_some() { "case when" } else { "case" };
        (label.into(), [all([&self.pattern]), all(&self.guard), all([&self.body])].concat())
    }
}

impl<T: Node> Node for (Path<'_>, T) {
    fn view(&self) -> View<'_> {
        (format!("{} =", self.0), vec![&self.1])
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
            Field(record, name) => (format!(".{name}"), vec![&**record]),
            SetField(record, name, value) => (format!(".{name} <-"), vec![&**record, &**value]),
            Apply(function, arguments) => {
                ("apply".into(), [all([&**function]), all(arguments)].concat())
            }
            Operator(path, operands) => (path.to_string(), all(operands)),
            Tag(name, argument) => (format!("`{name}"), all(argument.as_deref())),
            Function(label, cases) => (format!("function {label}").trim_end().into(), all(cases)),
            Defaulted(name, default, case) => {
                (format!("function ?{name} ="), vec![&**default, &**case])
            }
            NewTypes(names, body) => (format!("type {}", words(names)), vec![&**body]),
            Coerced(inner, ty) => (":>".into(), vec![&**inner, &**ty]),
            Unreachable => (".".into(), vec![]),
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
            Tag(name, argument) => (format!("`{name}"), all(argument.as_deref())),
            Tags(path) => (format!("#{path}"), vec![]),
            Opened(path, inner) => (format!("open {path}"), vec![&**inner]),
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
            TypeKind::Arrow(label, parts) => {
                (format!("{label} ->").trim_start().into(), all(&**parts))
            }
            TypeKind::Variants(variants) => {
                let bracket = match &variants.required {
                    Some(required) => format!("[< {}", words(required)).trim_end().into(),
                    None => if variants.is_open { "[>" } else { "[" }.into(),
                };
                (bracket, all(&variants.members))
            }
            TypeKind::Alias(inner, name) => (format!("as '{name}"), vec![&**inner]),
            TypeKind::Scheme { variables, body, .. } => {
                (format!("for all {}", words(variables)), vec![&**body])
            }
            TypeKind::Tuple(parts) => ("*".into(), all(parts)),
            TypeKind::Named(path, arguments) => (path.to_string(), all(arguments)),
        }
    }
}

impl Node for Member<'_> {
    fn view(&self) -> View<'_> {
        match self {
            Member::Tag(name, argument) => (format!("`{}", name.text), all(argument)),
            Member::Inherited(ty) => ty.view(),
        }
    }
}

impl Node for TypeDefinition<'_> {
    fn view(&self) -> View<'_> {
        let params: String =
            self.params.iter().map(|param| format!("'{} ", param.name.text)).collect();
        let children = match &self.body {
            TypeBody::Abstract => vec![],
            TypeBody::Variant(constructors) => all(constructors),
            TypeBody::Record(fields) => all(fields),
        };
        (params + self.name.text, [all(&self.equal_to), children].concat())
    }
}

impl Node for ConstructorDefinition<'_> {
    fn view(&self) -> View<'_> {
        (self.name.text.into(), [all(&self.arguments), all(&self.fields)].concat())
    }
}

impl Node for super::ast::FieldDefinition<'_> {
    fn view(&self) -> View<'_> {
        let mutable = if self.is_mutable { "mutable " } else { "" };
        (format!("{mutable}{} :", self.name.text), vec![&self.ty])
    }
}
