//! What a prompt needs to know of a language, besides how to compile a [session](Source::session).

use kleene_ir::Program;

use crate::{Error, Options, Source, View};

/// One language's part of `kleene repl`.
pub struct Prompt {
    /// The form of each kind of entry, and what it does.
    pub help: &'static [(&'static str, &'static str)],
    /// Tells whether the lines that have been typed so far make an entry.
    pub ending: fn(&Source) -> Ending,
    /// The names that a session can use.
    pub names: fn(&Source, &Options) -> Result<Vec<String>, Error>,
    /// Prints the type of the last entry.
    pub type_of: Option<View>,
    /// Compiles the last entry so that it prints its own trace, if a trace needs the session's values.
    pub traced: Option<Lower>,
    /// How the language's own tools say `:load` and `:quit`: the text before and after the name of a file,
    /// and the whole command.
    pub loading: &'static [[&'static str; 2]],
    /// See [`Self::loading`].
    pub quitting: &'static [&'static str],
    /// Whether what a run reads is a key that asks for [another answer](Options::offers_answers).
    pub reads_keys: bool,
}

/// Checks a program and translates it to the IR.
pub type Lower = fn(&Source, &Options) -> Result<Program, Error>;

/// How some lines end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// They are an entry, or wrong whatever follows.
    Whole,
    /// They need more.
    Open,
    /// They go on up to a blank line.
    MayGoOn,
}

impl Ending {
    /// Either [`Ending::Open`] or [`Ending::Whole`].
    pub fn open_if(needs_more: bool) -> Ending {
        if needs_more { Ending::Open } else { Ending::Whole }
    }
}

impl Prompt {
    /// What most languages have in common.
    pub const PLAIN: Prompt = Prompt {
        help: &[],
        ending: |_| Ending::Whole,
        names: |_, _| Ok(Vec::new()),
        type_of: None,
        traced: None,
        loading: &[],
        quitting: &[],
        reads_keys: false,
    };
}

/// Some names, and then the words of `more`.
pub fn names(names: impl IntoIterator<Item = impl ToString>, more: &str) -> Vec<String> {
    let more = more.split_whitespace().map(String::from);
    names.into_iter().map(|name| name.to_string()).chain(more).collect()
}
