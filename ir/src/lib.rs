//! Kleene's intermediate representation: continuation-passing style with second-class
//! continuations (Kennedy, *Compiling with Continuations, Continued*), in flat tables.
//!
//! This crate knows no source language and no machine. Front ends write a [`Program`] with the
//! [`Builder`], [`passes`] improve it, and [`interp`] says what it means.

mod algebra;
pub mod analysis;
mod builder;
mod function;
pub mod interp;
pub mod passes;
mod prim;
mod program;
mod rewrite;
pub mod text;
mod verify;

pub use builder::{Builder, Outer};
pub use function::{Atom, Cont, Exit, Fact, Function, Inst, Label, Next, Op, Place, Slot, Var};
pub use prim::{Effect, Prim};
pub use program::{ConstId, Constant, Constants, Entry, FuncId, Global, Inputs, Program};
pub use verify::{Violation, verify};
