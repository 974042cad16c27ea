//! A program as it is written. Lists and sequences of `let` and `;` are flat, however long.

use std::fmt;
use std::rc::Rc;

use crate::Span;
use crate::tokens::Name;

pub(super) struct Phrase<'s> {
    pub(super) kind: PhraseKind<'s>,
    pub(super) span: Span,
}

pub(super) enum PhraseKind<'s> {
    Let(Let<'s>),
    Expr(Expr<'s>),
    Types(Vec<TypeDefinition<'s>>),
    Exception(ConstructorDefinition<'s>),
    Open(Name<'s>),
    /// A name for a primitive. Only the library has these.
    External(Name<'s>, TypeExpr<'s>, &'s str),
}

pub(super) struct Let<'s> {
    pub(super) is_recursive: bool,
    /// `f x = e` is here as `f = fun x -> e`.
    pub(super) bindings: Vec<(Pattern<'s>, Expr<'s>)>,
    pub(super) keyword: Span,
}

/// A name, perhaps of a module's.
#[derive(Clone, Copy)]
pub(super) struct Path<'s> {
    pub(super) module: Option<Name<'s>>,
    pub(super) name: Name<'s>,
}

#[derive(Clone)]
pub(super) enum Constant {
    Int(i64),
    Float(f64),
    Char(u8),
    String(Rc<[u8]>),
}

pub(super) struct Expr<'s> {
    pub(super) kind: ExprKind<'s>,
    pub(super) span: Span,
}

pub(super) enum ExprKind<'s> {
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
pub(super) enum Step<'s> {
    Let(Let<'s>),
    Do(Expr<'s>),
}

pub(super) struct Case<'s> {
    pub(super) pattern: Pattern<'s>,
    pub(super) guard: Option<Expr<'s>>,
    pub(super) body: Expr<'s>,
}

pub(super) struct Pattern<'s> {
    pub(super) kind: PatternKind<'s>,
    pub(super) span: Span,
}

pub(super) enum PatternKind<'s> {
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

pub(super) struct TypeExpr<'s> {
    pub(super) kind: TypeKind<'s>,
    pub(super) span: Span,
}

pub(super) enum TypeKind<'s> {
    Any,
    /// Its name, without the quote.
    Variable(&'s str),
    Arrow(Vec<TypeExpr<'s>>),
    Tuple(Vec<TypeExpr<'s>>),
    Named(Path<'s>, Vec<TypeExpr<'s>>),
}

pub(super) struct TypeDefinition<'s> {
    pub(super) name: Name<'s>,
    pub(super) params: Vec<Name<'s>>,
    pub(super) body: TypeBody<'s>,
}

pub(super) enum TypeBody<'s> {
    Abstract,
    Abbreviation(TypeExpr<'s>),
    Variant(Vec<ConstructorDefinition<'s>>),
    Record(Vec<FieldDefinition<'s>>),
}

pub(super) struct ConstructorDefinition<'s> {
    pub(super) name: Name<'s>,
    pub(super) arguments: Vec<TypeExpr<'s>>,
}

pub(super) struct FieldDefinition<'s> {
    pub(super) name: Name<'s>,
    pub(super) is_mutable: bool,
    pub(super) ty: TypeExpr<'s>,
}

impl<'s> Path<'s> {
    /// A name that the notation at `span` stands for.
    pub(super) fn implied(text: &'s str, span: Span) -> Path<'s> {
        Name { text, span }.into()
    }

    pub(super) fn span(self) -> Span {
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
    pub(super) fn without_annotations(&self) -> &Pattern<'s> {
        match &self.kind {
            PatternKind::Annotated(inner, _) => inner.without_annotations(),
            _ => self,
        }
    }
}
