//! The types of L5. Only primitives are polymorphic, so a whole program is one set of equations.
//!
//! [`infer()`] orders them so that the first to fail is that of the form at fault. [`equations()`]
//! states and solves them in the textbook's order, and finds the same type.

mod context;
mod equations;
mod infer;
mod notation;
mod system;

pub(crate) use equations::equations;
pub(crate) use infer::infer;

/// The arguments of `Procedure` are the parameters and then the result. The others have none.
#[derive(Clone, Copy, PartialEq)]
enum Constructor {
    Number,
    Boolean,
    String,
    Void,
    Procedure,
}

type Types = kleene_common::unify::Terms<Constructor>;
