//! What a language may add to the kernel's meaning. Each default is the kernel's own.

use kleene_common::Span;
use kleene_ir::terms::Term;
use kleene_ir::{Atom, Token};

use crate::ast::{Declaration, Expr, Lambda};
use crate::code::int;
use crate::datum::{Data, Datum};
use crate::{Lowering, Need};

/// The parts of a [`Lowering`] that know a language's values, checks and errors.
pub trait Dialect<'a>: Sized {
    /// Whether the program's own code sees the libraries' definition of `name`.
    fn offers(&self, _name: &str) -> bool {
        true
    }

    /// The value of a literal, or of a quoted datum.
    fn datum(lowering: &mut Lowering<'a, Self>, datum: &Datum) -> Term {
        match &datum.kind {
            Data::Integer(n) => lowering.ir.integer(n).into(),
            Data::Float(x) => lowering.ir.constants().float(*x).into(),
            Data::Boolean(holds) => Token::boolean(*holds).into(),
            Data::Character(character) => int(*character as i64),
            Data::Text(text) => lowering.ir.text(text).into(),
            Data::List(items, None) if items.is_empty() => Token::Nil.into(),
            Data::Symbol(name) => Self::symbol(lowering, name),
            _ => panic!("the kernel has no ratios, vectors or quoted lists"),
        }
    }

    /// The value of a quoted name.
    fn symbol(_: &mut Lowering<'a, Self>, name: &str) -> Term {
        panic!("the kernel has no symbols, such as {name}")
    }

    /// What a name means that nothing binds and no library offers.
    fn read_free(_: &mut Lowering<'a, Self>, name: &str, _: Span) -> Term {
        panic!("no library defines {name}")
    }

    /// Assigns `value`, which is repeatable, to a name that the program's own code leaves free.
    fn assign_free(_: &mut Lowering<'a, Self>, name: &str, _: Span, _value: Term) -> Term {
        panic!("nothing binds {name}")
    }

    /// What `%name` gives on these operands, or with none as a value, if the dialect has such a name.
    fn intrinsic(_: &mut Lowering<'a, Self>, _name: &str, _operands: &[Term]) -> Option<Term> {
        None
    }

    /// A library's procedure as a value.
    fn library_procedure(_: &mut Lowering<'a, Self>, name: &str) -> Term {
        panic!("{name} can only be called, and only on as many arguments as it takes")
    }

    /// A `lambda` that has a rest parameter, as a value.
    fn variadic(_: &mut Lowering<'a, Self>, _: &'a Lambda, _name: Option<&Declaration>) -> Term {
        panic!("only a library's own definitions may have a rest parameter")
    }

    /// The [label](kleene_ir::terms::Lambda::label) of any other `lambda`.
    fn label(_: &mut Lowering<'a, Self>, _: &Lambda, _name: Option<&Declaration>) -> Option<Atom> {
        None
    }

    /// What tells a library that the program has called `callee` at `span`.
    fn site(_: &mut Lowering<'a, Self>, _callee: &str, _: Span) -> Term {
        int(0)
    }

    /// Quicker code for a call of the libraries' procedure `name`, if its operands allow any.
    fn shortcut(
        _: &mut Lowering<'a, Self>,
        _name: &str,
        _operands: &'a [Expr],
        _: Span,
        _: Need,
    ) -> Option<Term> {
        None
    }

    /// Calls the value of the first part on the others.
    fn call_unknown(_: &mut Lowering<'a, Self>, parts: Vec<Term>, _: Span) -> Term {
        Term::Apply(parts)
    }

    /// The same, where that value is known to come from [`Self::variadic`].
    fn call_variadic(lowering: &mut Lowering<'a, Self>, parts: Vec<Term>, span: Span) -> Term {
        Self::call_unknown(lowering, parts, span)
    }
}
