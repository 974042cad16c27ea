//! The kernel's forms.

use kleene_common::Span;

use crate::datum::Datum;

/// An expression. One that an expansion made has the span of the form that it came from.
#[derive(Clone)]
pub struct Expr {
    /// Where it is written.
    pub span: Span,
    /// What it is.
    pub kind: Kind,
}

/// The kinds of expression.
#[derive(Clone)]
pub enum Kind {
    /// A datum that is its own value: anything but a symbol or a list.
    Literal(Datum),
    /// Any datum, as a constant.
    Quote(Datum),
    /// What the program binds, or else what a library defines, or else nothing.
    Variable(String),
    /// The library's procedure of this name, whatever the program binds. Only expansions make it.
    Library(&'static str),
    /// A test, and the two ways on. Only `#f` is false.
    If(Box<[Expr; 3]>),
    /// A procedure.
    Lambda(Box<Lambda>),
    /// A body is one or more expressions.
    Let(Vec<Binding>, Vec<Expr>),
    /// The bindings are evaluated and assigned in order.
    Letrec(Vec<Binding>, Vec<Expr>),
    /// The declaration has no annotation.
    Set(Box<Binding>),
    /// Only at the top level.
    Define(Box<Binding>),
    /// The operator, and then the operands.
    Apply(Vec<Expr>),
}

/// A procedure.
#[derive(Clone)]
pub struct Lambda {
    /// One for each argument that it must have.
    pub params: Vec<Declaration>,
    /// Takes the list of any further arguments.
    pub rest: Option<Declaration>,
    /// The [annotation](Declaration::annotation) of its result.
    pub result: Option<Datum>,
    /// Where the program wrote it, if it may be named after that.
    pub origin: Option<Span>,
    /// One or more expressions.
    pub body: Vec<Expr>,
}

/// How many arguments a procedure takes.
#[derive(Clone, Copy)]
pub struct Arity {
    /// The number that it needs.
    pub least: usize,
    /// Whether it takes any more.
    pub has_rest: bool,
}

/// A variable and its value.
#[derive(Clone)]
pub struct Binding {
    /// The left side.
    pub declaration: Declaration,
    /// The right side.
    pub value: Expr,
}

/// A variable, where it is bound.
#[derive(Clone)]
pub struct Declaration {
    /// What it is called.
    pub name: String,
    /// Where the name is written.
    pub span: Span,
    /// What a dialect has written about it, such as a type. The kernel never looks at it.
    pub annotation: Option<Datum>,
    /// Whether an expansion made up the name, which then appears nowhere in the file.
    pub is_hidden: bool,
}

/// An expansion tells apart two variables of one name by putting this and a number after it.
pub const RENAMING_MARK: char = '′';

/// The name of a variable as the program has written it.
pub fn written_name(name: &str) -> &str {
    let renamed =
        name.rsplit_once(RENAMING_MARK).filter(|(_, number)| number.parse::<usize>().is_ok());
    renamed.map_or(name, |(written, _)| written)
}

impl Expr {
    /// The same as [`Self::parts`], to be changed.
    pub fn parts_mut(&mut self) -> Vec<&mut Expr> {
        match &mut self.kind {
            Kind::Literal(_) | Kind::Quote(_) | Kind::Variable(_) | Kind::Library(_) => Vec::new(),
            Kind::If(parts) => parts.iter_mut().collect(),
            Kind::Lambda(lambda) => lambda.body.iter_mut().collect(),
            Kind::Let(bindings, body) | Kind::Letrec(bindings, body) => {
                bindings.iter_mut().map(|binding| &mut binding.value).chain(body).collect()
            }
            Kind::Set(binding) | Kind::Define(binding) => vec![&mut binding.value],
            Kind::Apply(parts) => parts.iter_mut().collect(),
        }
    }

    /// The direct sub-expressions, in the order of the text.
    pub fn parts(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::Literal(_) | Kind::Quote(_) | Kind::Variable(_) | Kind::Library(_) => Vec::new(),
            Kind::If(parts) => parts.iter().collect(),
            Kind::Lambda(lambda) => lambda.body.iter().collect(),
            Kind::Let(bindings, body) | Kind::Letrec(bindings, body) => {
                bindings.iter().map(|binding| &binding.value).chain(body).collect()
            }
            Kind::Set(binding) | Kind::Define(binding) => vec![&binding.value],
            Kind::Apply(parts) => parts.iter().collect(),
        }
    }
}
