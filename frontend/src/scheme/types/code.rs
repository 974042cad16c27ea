//! An expression that has a type, on one line and without its annotations.

use std::fmt::{self, Display};

use crate::scheme::ast::{Binding, Expr, Kind};
use crate::scheme::datum::{Data, Datum};

pub(super) struct Code<'p>(pub(super) &'p Expr);

impl Display for Code<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0.kind {
            Kind::Literal(datum) | Kind::Quote(datum) => literal(f, datum),
            Kind::Variable(name) => f.write_str(name),
            Kind::Library(name) => f.write_str(name),
            Kind::If(parts) => write!(f, "(if {})", spaced(parts.iter().map(Code))),
            Kind::Lambda(lambda) => {
                let params = spaced(lambda.params.iter().map(|param| &param.name));
                write!(f, "(lambda ({params}) {})", spaced(lambda.body.iter().map(Code)))
            }
            Kind::Let(bindings, body) => binding_form(f, "let", bindings, body),
            Kind::Letrec(bindings, body) => binding_form(f, "letrec", bindings, body),
            Kind::Set(each) => write!(f, "(set! {} {})", each.declaration.name, Code(&each.value)),
            Kind::Define(each) => {
                write!(f, "(define {} {})", each.declaration.name, Code(&each.value))
            }
            Kind::Apply(parts) => write!(f, "({})", spaced(parts.iter().map(Code))),
        }
    }
}

fn binding_form(
    f: &mut fmt::Formatter,
    keyword: &str,
    bindings: &[Binding],
    body: &[Expr],
) -> fmt::Result {
    let pairs = bindings.iter().map(|Binding { declaration, value }| {
        fmt::from_fn(move |f| write!(f, "({} {})", declaration.name, Code(value)))
    });
    write!(f, "({keyword} ({}) {})", spaced(pairs), spaced(body.iter().map(Code)))
}

fn spaced(items: impl Iterator<Item: Display> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        let mut items = items.clone().enumerate();
        items.try_for_each(|(index, item)| write!(f, "{}{item}", if index > 0 { " " } else { "" }))
    })
}

fn literal(f: &mut fmt::Formatter, datum: &Datum) -> fmt::Result {
    const ESCAPES: [(char, &str); 5] =
        [('\\', r"\\"), ('"', r#"\""#), ('\n', r"\n"), ('\t', r"\t"), ('\r', r"\r")];
    match &datum.kind {
        Data::Integer(integer) => write!(f, "{integer}"),
        Data::Float(double) => f.write_str(ryu_js::Buffer::new().format(*double)),
        Data::Boolean(truth) => f.write_str(if *truth { "#t" } else { "#f" }),
        Data::Text(text) => {
            let escape = |text: String, &(plain, escaped)| text.replace(plain, escaped);
            write!(f, "\"{}\"", ESCAPES.iter().fold(text.clone(), escape))
        }
        _ => unreachable!("no other constant has a type"),
    }
}
