//! Kleene's source languages.
//!
//! Each language is a crate and one entry of [`LANGUAGES`]. It lowers its programs to the IR, and has
//! the views that its textbook teaches with. Nothing here opens a file.
//!
//! Parsers and views recurse once for each level of nesting, up to [`MAX_NESTING`], so call them
//! on a stack of [`STACK_BYTES`].

pub use kleene_common::{
    Diagnostic, Ending, Error, Explanation, Flag, Form, Lower, MAX_NESTING, MAX_SOURCE_BYTES,
    Options, Origin, Prompt, ReadFile, Request, Severity, Source, Span, Translation, Unreadable,
    View, draw, proof, read_listing,
};

/// Every source language.
pub static LANGUAGES: &[Language] = &[
    kleene_comm::comm(),
    kleene_comm::imp(),
    kleene_s::s(),
    kleene_prf::prf(),
    kleene_lambda::plam(),
    kleene_lambda::lambda(),
    kleene_scheme::l1(),
    kleene_scheme::l2(),
    kleene_scheme::l3(),
    kleene_scheme::l4(),
    kleene_scheme::l5(),
    kleene_scheme::l6(),
    kleene_scheme::l7(),
    kleene_scheme::scheme(),
    kleene_scheme::racket(),
    kleene_scheme::r7rs(),
    kleene_ml::ml(),
    kleene_logic::logic(),
];

/// Stands for [`LANGUAGES`], in which a [`Language`] is looked up by its name or its extension.
pub enum AllLanguages {}

impl kleene_common::Table for AllLanguages {
    fn languages() -> &'static [Language] {
        LANGUAGES
    }
}

/// What the toolchain can do with one language.
pub type Language = kleene_common::Language<AllLanguages>;

/// What `kleene verify` needs of a language.
pub type Verifier = kleene_common::Verifier<AllLanguages>;

/// Two programs, each with its language.
pub type Pair<'a> = kleene_common::Pair<'a, AllLanguages>;

/// Enough stack for any program within [`MAX_NESTING`].
pub const STACK_BYTES: usize = 512 << 20;
