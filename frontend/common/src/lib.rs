//! What Kleene's front ends share. It knows no language, and opens no file.

pub mod compiled;
pub mod diagnostic;
mod encoding;
mod language;
pub mod outline;
mod picture;
pub mod prompt;
pub mod proof;
pub mod reading;
pub mod scopes;
pub mod source;
pub mod tokens;
pub mod unify;

pub use diagnostic::{Diagnostic, Error, Severity};
pub use language::{
    Explanation, Flag, Language, Options, Pair, ReadFile, Request, Table, Translation, Verifier,
    View,
};
pub use picture::{Form, draw};
pub use prompt::{Ending, Lower, Prompt};
pub use reading::{Unreadable, read_listing};
pub use source::{MAX_SOURCE_BYTES, Origin, Source, Span};
pub use tokens::MAX_NESTING;
