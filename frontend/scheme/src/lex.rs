//! The tokens are the kernel's. This finds the look-alikes among them.

pub(crate) use kleene_kernel::lex::Token;
use logos::Logos;

use kleene_common::reading::{self, APOSTROPHES, DASHES, Mending, Typography};

/// A name may have any sign in it, so arrows stay. TeX prints a backquote as `‘`, which is therefore a quote
/// only in a program that has no comma to go with a backquote.
pub(crate) fn mend(text: &str) -> Mending {
    let has_commas = Token::lexer(text).spanned().any(|(_, range)| text[range].starts_with(','));
    reading::mend(
        text,
        Typography {
            spellings: &[(DASHES, "-"), ("∗", "*")],
            leading: if has_commas { &[("’′", "'")] } else { &[(APOSTROPHES, "'")] },
            quotes: "\"",
            is_literal: |kind, _| matches!(kind, Token::Text | Token::Character),
        },
    )
}
