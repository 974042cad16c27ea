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
    Types(TypeGroup<'s>),
    Exception(ConstructorDefinition<'s>),
    /// `exception E = F`.
    SameException(Name<'s>, Path<'s>),
    Module(Name<'s>, ModuleExpr<'s>),
    Signature(Name<'s>, Rc<Signature<'s>>),
    Open(ModuleExpr<'s>),
    Include(ModuleExpr<'s>),
    /// `#use`, with the name of the file.
    Use(String),
    /// Any other directive.
    Directive(Name<'s>),
    /// The text of a `let` or an `external` of the library, which is parsed when it is needed.
    Unread(&'s str),
    /// A name for a primitive. Only the library has these.
    External(Name<'s>, TypeExpr<'s>, &'s str),
}

pub(crate) struct ModuleExpr<'s> {
    pub(crate) kind: ModuleKind<'s>,
    pub(crate) span: Span,
}

pub(crate) enum ModuleKind<'s> {
    Path(Path<'s>),
    Structure(Vec<Phrase<'s>>),
    Functor(Rc<Functor<'s>>),
    /// `F ()` has no argument.
    Apply(Box<ModuleExpr<'s>>, Option<Box<ModuleExpr<'s>>>),
    Sealed(Box<ModuleExpr<'s>>, Box<Signature<'s>>),
}

/// A functor, or the signature of one.
pub(crate) struct Functor<'s> {
    /// `functor ()` has none.
    pub(crate) parameter: Option<(Name<'s>, Signature<'s>)>,
    pub(crate) result: FunctorResult<'s>,
}

pub(crate) enum FunctorResult<'s> {
    Module(ModuleExpr<'s>),
    Signature(Signature<'s>),
}

pub(crate) struct Signature<'s> {
    pub(crate) kind: SignatureKind<'s>,
    pub(crate) span: Span,
}

pub(crate) enum SignatureKind<'s> {
    Path(Path<'s>),
    Specifications(Vec<Specification<'s>>),
    Functor(Rc<Functor<'s>>),
    With(Box<Signature<'s>>, Vec<Constraint<'s>>),
    /// `module type of`.
    Of(Box<ModuleExpr<'s>>),
}

pub(crate) enum Specification<'s> {
    Value(Name<'s>, TypeExpr<'s>),
    Module(Name<'s>, Signature<'s>),
    Include(Signature<'s>),
    /// What a structure writes in the same way: types, an exception, an alias, a signature or an `open`.
    Phrase(Phrase<'s>),
}

/// What follows `with` or `and` in a signature.
pub(crate) struct Constraint<'s> {
    pub(crate) target: Path<'s>,
    /// Whether it is written with `:=`, which takes the target out of the signature.
    pub(crate) removes: bool,
    pub(crate) kind: ConstraintKind<'s>,
}

pub(crate) enum ConstraintKind<'s> {
    Type(TypeDefinition<'s>),
    Module(Path<'s>),
}

pub(crate) struct Let<'s> {
    pub(crate) is_recursive: bool,
    /// `f x = e` is here as `f = fun x -> e`.
    pub(crate) bindings: Vec<(Pattern<'s>, Expr<'s>)>,
    pub(crate) keyword: Span,
}

/// A name, perhaps of a module's.
#[derive(Clone)]
pub(crate) struct Path<'s> {
    pub(crate) module: Option<Rc<Qualifier<'s>>>,
    pub(crate) name: Name<'s>,
}

/// What stands before a dot. Only in the name of a type can that be `F(A)`.
pub(crate) struct Qualifier<'s> {
    pub(crate) path: Path<'s>,
    pub(crate) arguments: Vec<Qualifier<'s>>,
}

/// How an argument is passed, and by what name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Label<N> {
    Plain,
    Named(N),
    Optional(N),
}

#[derive(Clone)]
pub(crate) enum Constant {
    Int(i64),
    Int32(i32),
    Int64(i64),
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
    /// A polymorphic variant.
    Tag(&'s str, Option<Box<Expr<'s>>>),
    Tuple(Vec<Expr<'s>>),
    /// `[a; b]`, or with a tail `a :: b :: tail`.
    List(Vec<Expr<'s>>, Option<Box<Expr<'s>>>),
    Array(Vec<Expr<'s>>),
    /// The record before `with`, and the fields.
    Record(Option<Box<Expr<'s>>>, Vec<(Path<'s>, Expr<'s>)>),
    Field(Box<Expr<'s>>, Path<'s>),
    SetField(Box<Expr<'s>>, Path<'s>, Box<Expr<'s>>),
    Apply(Box<Expr<'s>>, Vec<Argument<'s>>),
    /// An application in a notation of its own: `a + b`, `!r`, `a.(i)`.
    Operator(Path<'s>, Vec<Argument<'s>>),
    /// A function of one parameter.
    Function(Label<&'s str>, Vec<Case<'s>>),
    /// `fun ?name:(pattern = default) -> body`.
    Defaulted(&'s str, Box<Expr<'s>>, Box<Case<'s>>),
    /// `fun (type a b) -> body`.
    NewTypes(Vec<Name<'s>>, Box<Expr<'s>>),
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
    /// `(e :> t)`.
    Coerced(Box<Expr<'s>>, Box<TypeExpr<'s>>),
    /// The `.` of a case that cannot happen.
    Unreachable,
}

pub(crate) struct Argument<'s> {
    pub(crate) label: Label<&'s str>,
    pub(crate) value: Expr<'s>,
}

/// `let … in` or `e;`.
pub(crate) enum Step<'s> {
    Let(Let<'s>),
    Do(Expr<'s>),
    /// `let open`, `let module` or `let exception`.
    Local(Box<Phrase<'s>>),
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
    Tag(&'s str, Option<Box<Pattern<'s>>>),
    /// `#t`, any tag of that type.
    Tags(Path<'s>),
    /// `M.(p)`.
    Opened(Path<'s>, Box<Pattern<'s>>),
    Tuple(Vec<Pattern<'s>>),
    List(Vec<Pattern<'s>>, Option<Box<Pattern<'s>>>),
    Array(Vec<Pattern<'s>>),
    Record(Vec<(Path<'s>, Pattern<'s>)>),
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
    Arrow(Label<&'s str>, Box<[TypeExpr<'s>; 2]>),
    Tuple(Vec<TypeExpr<'s>>),
    Named(Path<'s>, Vec<TypeExpr<'s>>),
    Variants(Variants<'s>),
    /// `t as 'a`.
    Alias(Box<TypeExpr<'s>>, &'s str),
    /// `'a 'b. t`, or with `are_types`, `type a b. t`.
    Scheme {
        variables: Vec<Name<'s>>,
        are_types: bool,
        body: Box<TypeExpr<'s>>,
    },
}

/// The type of some polymorphic variants.
pub(crate) struct Variants<'s> {
    pub(crate) members: Vec<Member<'s>>,
    /// Whether it starts with `[>`.
    pub(crate) is_open: bool,
    /// If it starts with `[<`, the tags after its `>`.
    pub(crate) required: Option<Vec<Name<'s>>>,
}

pub(crate) enum Member<'s> {
    Tag(Name<'s>, Option<TypeExpr<'s>>),
    /// All the tags of another type.
    Inherited(TypeExpr<'s>),
}

pub(crate) struct TypeGroup<'s> {
    /// Only `type nonrec` is not.
    pub(crate) is_recursive: bool,
    pub(crate) definitions: Vec<TypeDefinition<'s>>,
}

pub(crate) struct TypeDefinition<'s> {
    pub(crate) name: Name<'s>,
    pub(crate) params: Vec<TypeParameter<'s>>,
    /// The type that it is another name for.
    pub(crate) equal_to: Option<TypeExpr<'s>>,
    pub(crate) body: TypeBody<'s>,
    pub(crate) is_private: bool,
    /// Whether only the library may see its body. That says so by `[@@abstract]`.
    pub(crate) is_secret: bool,
}

pub(crate) struct TypeParameter<'s> {
    pub(crate) name: Name<'s>,
    /// Any of `+`, `-` and `!`.
    pub(crate) variance: &'s str,
}

pub(crate) enum TypeBody<'s> {
    Abstract,
    Variant(Vec<ConstructorDefinition<'s>>),
    Record(Vec<FieldDefinition<'s>>),
}

pub(crate) struct ConstructorDefinition<'s> {
    pub(crate) name: Name<'s>,
    pub(crate) arguments: Vec<TypeExpr<'s>>,
    /// An inline record has these, and no arguments.
    pub(crate) fields: Vec<FieldDefinition<'s>>,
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

    pub(crate) fn within(module: Path<'s>, name: Name<'s>) -> Path<'s> {
        Path { module: Some(Qualifier { path: module, arguments: Vec::new() }.into()), name }
    }

    pub(crate) fn span(&self) -> Span {
        self.module.as_ref().map_or(self.name.span, |module| module.path.span().to(self.name.span))
    }
}

impl<N> Label<N> {
    pub(crate) fn name(self) -> Option<N> {
        match self {
            Label::Plain => None,
            Label::Named(name) | Label::Optional(name) => Some(name),
        }
    }

    pub(crate) fn map<M>(self, change: impl FnOnce(N) -> M) -> Label<M> {
        match self {
            Label::Plain => Label::Plain,
            Label::Named(name) => Label::Named(change(name)),
            Label::Optional(name) => Label::Optional(change(name)),
        }
    }

    pub(crate) fn is_optional(&self) -> bool {
        matches!(self, Label::Optional(_))
    }
}

impl<'s> From<Expr<'s>> for Argument<'s> {
    fn from(value: Expr<'s>) -> Argument<'s> {
        Argument { label: Label::Plain, value }
    }
}

impl<'s> ExprKind<'s> {
    pub(crate) fn operator(path: Path<'s>, operands: impl IntoIterator<Item = Expr<'s>>) -> Self {
        ExprKind::Operator(path, operands.into_iter().map(Argument::from).collect())
    }
}

impl<'s> From<Name<'s>> for Path<'s> {
    fn from(name: Name<'s>) -> Path<'s> {
        Path { module: None, name }
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(module) = &self.module {
            write!(f, "{module}.")?;
        }
        f.write_str(self.name.text)
    }
}

impl fmt::Display for Qualifier<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.path)?;
        self.arguments.iter().try_for_each(|argument| write!(f, "({argument})"))
    }
}

/// As an argument is written.
impl fmt::Display for Label<&str> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Label::Plain => Ok(()),
            Label::Named(name) => write!(f, "~{name}"),
            Label::Optional(name) => write!(f, "?{name}"),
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
            Constant::Int32(n) => write!(f, "{n}l"),
            Constant::Int64(n) => write!(f, "{n}L"),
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
