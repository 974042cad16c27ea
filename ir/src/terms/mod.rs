//! A small language of nested functions, for the front ends that have them, and its one conversion
//! to the IR.
//!
//! The conversion is to continuation-passing style and to first-order functions at once:
//!
//! - A function that is only ever called by name is *lambda-lifted*: its free variables become
//!   further parameters, and it needs no closure.
//! - Any other gets a flat closure, and is still called directly where it is known.
//! - A variable that is assigned lives in a slot, or in a heap cell if a function shares it.
//! - A variable of the top level that functions use is a global, or just its constant value.
//!
//! It recurses on the depth of a term, but not on the length of a block.

mod convert;
mod usage;

use cranelift_entity::{PrimaryMap, entity_impl};

pub use convert::convert;

use crate::{Atom, Fact, Op, Place};

/// The tag of the block that holds a shared, assigned variable. No program sees such a block.
pub const CELL_TAG: u16 = u16::MAX;

/// A variable. It is bound once, and its scope is the rest of its block, or its function's body.
/// At the top level, a function may also mention later variables, if it reads none too early.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Local(u32);
entity_impl!(Local, "x");

/// The name of each variable.
pub type Locals = PrimaryMap<Local, String>;

/// An expression. Its parts are evaluated from left to right.
#[derive(Clone)]
pub enum Term {
    /// A constant.
    Constant(Atom),
    /// A variable's value.
    Local(Local),
    /// Changes a variable that [`Statement::Let`] or a parameter binds, and gives 0.
    Assign(Local, Box<Term>),
    /// An operation that cannot fail. If it has no result, this gives 0.
    Op(Op, Vec<Term>),
    /// The second part if the first is not 0, else the third.
    If(Box<[Term; 3]>),
    /// The term itself. As a branch of an `If`, it is seldom taken.
    Seldom(Box<Term>),
    /// The term itself, which must be an operation whose result has this fact.
    Known(Fact, Box<Term>),
    /// Statements, and then a term.
    Block(Vec<Statement>, Box<Term>),
    /// Calls a function that [`Statement::Functions`] binds, on as many arguments as it takes.
    Call(Local, Vec<Term>),
    /// Calls the closure that the first part gives on the others, which must be as many as it takes.
    Apply(Vec<Term>),
    /// Ends the run with a text as its error.
    Fail(Box<Term>, Place),
    /// Passes a value to the handler of the innermost `Try` that is in progress.
    Raise(Box<Term>),
    /// The first term; or if that raises, the second, with the exception in the variable.
    Try(Box<Term>, Local, Box<Term>),
    /// Code that several places share, or a loop.
    Join(Box<Join>),
    /// Abandons its context, and goes to the body of an enclosing join of the same function.
    Jump(Local, Vec<Term>),
}

/// Gives the value of `entry`, or that of `body` once either has jumped to it.
#[derive(Clone)]
pub struct Join {
    /// What jumps call it.
    pub label: Local,
    /// The variables for what they pass.
    pub params: Vec<Local>,
    /// What is evaluated first.
    pub entry: Term,
    /// Where they go.
    pub body: Term,
}

/// A part of a block.
#[derive(Clone)]
pub enum Statement {
    /// Binds a variable.
    Let(Local, Term),
    /// Evaluates a term for its effects.
    Do(Term),
    /// Binds functions that may all mention each other.
    Functions(Vec<Lambda>),
}

/// A function. Its closure's [arity](crate::Prim::Arity) is one more than its parameters.
#[derive(Clone)]
pub struct Lambda {
    /// The variable that it is bound to.
    pub local: Local,
    /// Its parameters.
    pub params: Vec<Local>,
    /// Its body.
    pub body: Term,
    /// A constant for its closure to hold at index 0, such as a name to print it by. Its free
    /// variables follow, in the order in which their locals were made.
    pub label: Option<Atom>,
    /// Whether it is [cold](crate::Function::cold).
    pub cold: bool,
}

impl Term {
    /// An operation on these operands.
    pub fn op(op: impl Into<Op>, operands: impl Into<Vec<Term>>) -> Term {
        Term::Op(op.into(), operands.into())
    }

    /// `then` if this is not 0, else `otherwise`.
    pub fn choose(self, then: Term, otherwise: Term) -> Term {
        Term::If(Box::new([self, then, otherwise]))
    }

    /// The terms directly within it, the bodies of its functions too.
    pub fn parts_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Term::Constant(_) | Term::Local(_) => Vec::new(),
            Term::Assign(_, inner)
            | Term::Seldom(inner)
            | Term::Known(_, inner)
            | Term::Fail(inner, _)
            | Term::Raise(inner) => {
                vec![inner]
            }
            Term::Op(_, parts)
            | Term::Call(_, parts)
            | Term::Apply(parts)
            | Term::Jump(_, parts) => parts.iter_mut().collect(),
            Term::If(parts) => parts.iter_mut().collect(),
            Term::Block(statements, last) => {
                statements.iter_mut().flat_map(Statement::terms_mut).chain([&mut **last]).collect()
            }
            Term::Try(body, _, handler) => vec![body, handler],
            Term::Join(join) => vec![&mut join.entry, &mut join.body],
        }
    }

    /// This term, marked as seldom taken.
    pub fn seldom(self) -> Term {
        Term::Seldom(Box::new(self))
    }

    /// This term, after some statements.
    pub fn after(self, statements: Vec<Statement>) -> Term {
        if statements.is_empty() { self } else { Term::Block(statements, Box::new(self)) }
    }
}

impl Statement {
    /// Its term, or the bodies of its functions.
    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Statement::Let(_, term) | Statement::Do(term) => vec![term],
            Statement::Functions(all) => {
                all.iter_mut().map(|function| &mut function.body).collect()
            }
        }
    }
}

impl From<Lambda> for Term {
    /// The function as a value.
    fn from(lambda: Lambda) -> Term {
        Term::Local(lambda.local).after(vec![Statement::Functions(vec![lambda])])
    }
}

impl<Constant: Into<Atom>> From<Constant> for Term {
    fn from(constant: Constant) -> Term {
        Term::Constant(constant.into())
    }
}
