//! Kleene's intermediate representation: continuation-passing style with second-class
//! continuations (Kennedy, *Compiling with Continuations, Continued*), in flat tables.
//!
//! This crate knows no source language and no machine. Front ends write a [`Program`] with the
//! [`Builder`] or from [`terms`], [`passes`] improve it, and [`interp`] says what it means.

mod algebra;
pub mod analysis;
mod atom;
mod builder;
mod counting;
mod function;
mod inst;
pub mod interp;
pub mod passes;
mod prim;
mod program;
mod rewrite;
pub mod terms;
pub mod text;
mod verify;

pub use atom::{Atom, Token};
pub use builder::{Builder, Outer};
pub use function::{Cont, Fact, Function, Label, Slot, Var};
pub use inst::{Callee, Exit, FLOATS_TAG, Inst, Next, Op, Place};
pub use prim::{Effect, Prim};
pub use program::{ConstId, Constant, Constants, Data, Entry, FuncId, Global, Inputs, Program};
pub use verify::{Violation, verify};
