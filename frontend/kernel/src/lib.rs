//! The kernel: the small untyped language in which front ends write their run-time support.
//!
//! It looks like Scheme, and checks nothing. A front end gives [`Support`] some [libraries](Library),
//! and calls their definitions from the [terms](kleene_ir::terms) that it builds. Only those that
//! are reached are compiled. A language that is itself much like the kernel expands its programs into the
//! same [forms](ast), and says what it adds in a [`Dialect`].
//!
//! # Definitions
//!
//! | form | meaning |
//! |---|---|
//! | `(define (f x …) body …)` | a procedure, compiled in the [style](Style) of its file |
//! | `(define-inline (f x …) body …)` | one whose body is put in the place of each call |
//! | `(define (f/2 a b) body …)` | serves the calls of `f` that have two arguments |
//! | `(define x value)` | a variable, which `set!` may change |
//! | `(define-record point (x y))` | `make-point`, `point?`, `point-x`, `set-point-x!` and so on |
//! | `(define-record (pixel point) (colour))` | a kind of its own, on which `point-x` works too |
//! | `(define-record row (title . cell))` | a record that ends in any number of cells |
//!
//! Cells count from 0: `(row-cell r i)`, `(set-row-cell! r i x)`, `(row-cell-count r)`. The first
//! record of all can also be made at any size, by `(allocate-row count filler)`. A later library's
//! definition hides an earlier one's, and `prelude.scm` comes before them all.
//!
//! # Expressions
//!
//! There are `quote`, `if`, `lambda`, `set!`, `let` (named too), `let*`, `begin`, `when`, `unless`,
//! `and`, `or`, `cond`, and definitions at the start of a body. A character stands for its code. A name
//! that starts with `%` is built in:
//!
//! | name | meaning |
//! |---|---|
//! | `(%car x)`, … | the IR's primitive of that name; a test gives a boolean |
//! | `(%apply f x …)` | calls a closure that is known to take that many |
//! | `(%fail text)`, `(%raise x)` | ends the run; raises an exception |
//! | `(%seldom e)`, `(%small e)` | `e`, which seldom runs; `e`, which gives a small integer |
//! | `%site` | the program's own call that led here |
//! | `%void` | the value of that name |
//! | `(%only-with f …)` | first in a function's body: unless the program calls one of these, it just gives `#f` |
//!
//! The last keeps what deals with a kind of record out of the programs that never make one.

pub mod ast;
pub mod code;
pub mod datum;
mod dialect;
mod expand;
pub mod forms;
pub mod lex;
mod library;
mod lower;
pub mod read;
mod record;
mod support;
pub mod walk;

pub use ast::Arity;
pub use dialect::Dialect;
pub use library::{Library, PRELUDE, Style};
pub use lower::{Lowering, Need, Procedure};
pub use support::Support;
