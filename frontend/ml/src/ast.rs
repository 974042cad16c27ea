//! A program as it is written. Lists and sequences of `let` and `;` are flat, however long.

use std::fmt;
use std::rc::Rc;

use kleene_common::Span;
use kleene_common::tokens::Name;

pub(crate) struct Phrase<'s> {
    pub(crate) kind: PhraseKind<'s>,
    pub(crate) span: Span,
}

pub(crate) enum PhraseKind<'s> {
    Let(Let<'s>),
    Expr(Expr<'s>),
    Types(Vec<TypeDefinition<'s>>),
    Exception(ConstructorDefinition<'s>),
    Open(Name<'s>),
    /// A name for a primitive. Only the library has these.
    External(Name<'s>, TypeExpr<'s>, &'s str),
}

pub(crate) struct Let<'s> {
    pub(crate) is_recursive: bool,
    /// `f x = e` is here as `f = fun x -> e`.
    pub(crate) bindings: Vec<(Pattern<'s>, Expr<'s>)>,
    pub(crate) keyword: Span,
}

/// A name, perhaps of a module's.
#[derive(Clone, Copy)]
pub(crate) struct Path<'s> {
    pub(crate) module: Option<Name<'s>>,
    pub(crate) name: Name<'s>,
}

#[derive(Clone)]
pub(crate) enum Constant {
    Int(i64),
    Float(f64),
    Char(u8),
    String(Rc<[u8]>),
}

pub(crate) struct Expr<'s> {
    pub(crate) kind: ExprKind<'s>,
    pub(crate) span: Span,
}

pub(crate) enum ExprKind<'s> {
    Constant(Constant),
    Variable(Path<'s>),
    /// `true`, `false`, `()` and `[]` are constructors too.
    Constructor(Path<'s>, Option<Box<Expr<'s>>>),
    Tuple(Vec<Expr<'s>>),
    /// `[a; b]`, or with a tail `a :: b :: tail`.
    List(Vec<Expr<'s>>, Option<Box<Expr<'s>>>),
    Array(Vec<Expr<'s>>),
    /// The record before `with`, and the fields.
    Record(Option<Box<Expr<'s>>>, Vec<(Name<'s>, Expr<'s>)>),
    Field(Box<Expr<'s>>, Name<'s>),
    SetField(Box<Expr<'s>>, Name<'s>, Box<Expr<'s>>),
    Apply(Box<Expr<'s>>, Vec<Expr<'s>>),
    /// An application in a notation of its own: `a + b`, `!r`, `a.(i)`.
    Operator(Path<'s>, Vec<Expr<'s>>),
    /// A function of one parameter.
    Function(Vec<Case<'s>>),
    Match(Box<Expr<'s>>, Vec<Case<'s>>),
    Try(Box<Expr<'s>>, Vec<Case<'s>>),
    If(Box<Expr<'s>>, Box<Expr<'s>>, Option<Box<Expr<'s>>>),
    Block(Vec<Step<'s>>, Box<Expr<'s>>),
    /// The first value, the last, and the body.
    For {
        counter: Name<'s>,
        is_upward: bool,
        parts: Box<[Expr<'s>; 3]>,
    },
    While(Box<Expr<'s>>, Box<Expr<'s>>),
    Lazy(Box<Expr<'s>>),
    Assert(Box<Expr<'s>>),
    Annotated(Box<Expr<'s>>, Box<TypeExpr<'s>>),
}

/// `let … in` or `e;`.
pub(crate) enum Step<'s> {
    Let(Let<'s>),
    Do(Expr<'s>),
}

pub(crate) struct Case<'s> {
    pub(crate) pattern: Pattern<'s>,
    pub(crate) guard: Option<Expr<'s>>,
    pub(crate) body: Expr<'s>,
}

pub(crate) struct Pattern<'s> {
    pub(crate) kind: PatternKind<'s>,
    pub(crate) span: Span,
}

pub(crate) enum PatternKind<'s> {
    Any,
    Variable(Name<'s>),
    Constant(Constant),
    Range(u8, u8),
    Constructor(Path<'s>, Option<Box<Pattern<'s>>>),
    Tuple(Vec<Pattern<'s>>),
    List(Vec<Pattern<'s>>, Option<Box<Pattern<'s>>>),
    Array(Vec<Pattern<'s>>),
    Record(Vec<(Name<'s>, Pattern<'s>)>),
    Or(Vec<Pattern<'s>>),
    Alias(Box<Pattern<'s>>, Name<'s>),
    Lazy(Box<Pattern<'s>>),
    Exception(Box<Pattern<'s>>),
    Annotated(Box<Pattern<'s>>, Box<TypeExpr<'s>>),
}

pub(crate) struct TypeExpr<'s> {
    pub(crate) kind: TypeKind<'s>,
    pub(crate) span: Span,
}

pub(crate) enum TypeKind<'s> {
    Any,
    /// Its name, without the quote.
    Variable(&'s str),
    Arrow(Vec<TypeExpr<'s>>),
    Tuple(Vec<TypeExpr<'s>>),
    Named(Path<'s>, Vec<TypeExpr<'s>>),
}

pub(crate) struct TypeDefinition<'s> {
    pub(crate) name: Name<'s>,
    pub(crate) params: Vec<Name<'s>>,
    pub(crate) body: TypeBody<'s>,
}

pub(crate) enum TypeBody<'s> {
    Abstract,
    Abbreviation(TypeExpr<'s>),
    Variant(Vec<ConstructorDefinition<'s>>),
    Record(Vec<FieldDefinition<'s>>),
}

pub(crate) struct ConstructorDefinition<'s> {
    pub(crate) name: Name<'s>,
    pub(crate) arguments: Vec<TypeExpr<'s>>,
}

pub(crate) struct FieldDefinition<'s> {
    pub(crate) name: Name<'s>,
    pub(crate) is_mutable: bool,
    pub(crate) ty: TypeExpr<'s>,
}

impl<'s> Path<'s> {
    /// A name that the notation at `span` stands for.
    pub(crate) fn implied(text: &'s str, span: Span) -> Path<'s> {
        Name { text, span }.into()
    }

    pub(crate) fn span(self) -> Span {
        self.module.unwrap_or(self.name).span.to(self.name.span)
    }
}

impl<'s> From<Name<'s>> for Path<'s> {
    fn from(name: Name<'s>) -> Path<'s> {
        Path { module: None, name }
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.module {
            Some(module) => write!(f, "{}.{}", module.text, self.name.text),
            None => f.write_str(self.name.text),
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let escape = |byte: u8, quote: u8| match byte {
            b'\n' | b'\t' | b'\r' | b'\\' => byte.escape_ascii().to_string(),
            _ if byte == quote => byte.escape_ascii().to_string(),
            b' '..=b'~' => char::from(byte).to_string(),
            _ => format!("\\{byte:03}"),
        };
        match self {
            Constant::Int(n) => write!(f, "{n}"),
            Constant::Float(x) if x.fract() == 0.0 && x.abs() < 1e16 => write!(f, "{x}."),
            Constant::Float(x) => write!(f, "{x:?}"),
            Constant::Char(byte) => write!(f, "'{}'", escape(*byte, b'\'')),
            Constant::String(bytes) => {
                write!(
                    f,
                    "\"{}\"",
                    bytes.iter().map(|&byte| escape(byte, b'"')).collect::<String>()
                )
            }
        }
    }
}

impl<'s> Pattern<'s> {
    pub(crate) fn without_annotations(&self) -> &Pattern<'s> {
        match &self.kind {
            PatternKind::Annotated(inner, _) => inner.without_annotations(),
            _ => self,
        }
    }
}
