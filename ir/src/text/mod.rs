//! The IR as text. [`Program`](crate::Program) prints itself in this form, and [`parse`] reads it.
//!
//! ```
//! let text = "\
//! fn main {
//! k0:
//!   jump k1(3)
//! k1(v0):
//!   print v0
//!   v1 = quot 6, v0 @2:7
//!   return v1
//! }
//! ";
//! assert_eq!(kleene_ir::text::parse(text).unwrap().to_string(), text);
//! ```
//!
//! The printer numbers variables and labels in order. The parser takes any names for them.

mod float;
mod parse;
mod print;
mod quote;

pub use float::{read_float, spell_float};
pub(crate) use parse::parse_into;
pub use parse::{ParseError, parse};
pub use quote::{quote, unquote};

use crate::Fact;

const FACTS: [(Fact, &str); 5] = [
    (Fact::NonNegative, "nonnegative"),
    (Fact::Small, "small"),
    (Fact::Natural, "natural"),
    (Fact::Positive, "positive"),
    (Fact::Unboxed, "unboxed"),
];
