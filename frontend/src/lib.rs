//! Kleene's source languages.
//!
//! Each language is a folder and one entry of [`LANGUAGES`]. It lowers its programs to
//! [`kleene_ir`], and has the views that its textbook teaches with. Nothing here opens a file.
//!
//! Parsers and views recurse once for each level of nesting, up to [`MAX_NESTING`], so call them
//! on a stack of [`STACK_BYTES`].

mod code;
mod comm;
mod compiled;
mod diagnostic;
mod encoding;
mod lambda;
mod language;
mod logic;
mod ml;
mod outline;
mod picture;
mod prf;
mod prompt;
pub mod proof;
mod reading;
mod s;
mod scheme;
mod scopes;
mod source;
mod tokens;
mod unify;

pub use diagnostic::{Diagnostic, Error, Severity};
pub use language::{
    Explanation, Flag, LANGUAGES, Language, Options, Pair, ReadFile, Request, Translation,
    Verifier, View,
};
pub use picture::{Form, draw};
pub use prompt::{Ending, Lower, Prompt};
pub use reading::{Unreadable, read_listing};
pub use source::{MAX_SOURCE_BYTES, Origin, Source, Span};
pub use tokens::MAX_NESTING;

/// Enough stack for any program within [`MAX_NESTING`].
pub const STACK_BYTES: usize = 512 << 20;
