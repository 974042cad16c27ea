//! What a language offers. Commands and help texts read a table of these, and know no language themselves.

use std::io::Write;
use std::marker::PhantomData;
use std::path::Path;

use dashu_int::IBig;

use crate::proof::Proof;
use crate::reading::{self, Mending, Unreadable};
use crate::{Diagnostic, Error, Form, Lower, Prompt, Source};

/// The list of all languages. It is made by a crate above them all, so each is generic over it.
pub trait Table: Sized + 'static {
    /// Every source language.
    fn languages() -> &'static [Language<Self>];
}

/// What the toolchain can do with one language of the table `T`.
pub struct Language<T> {
    /// Its name for `--lang`.
    pub name: &'static str,
    /// One line about it.
    pub summary: &'static str,
    /// The extensions of its files, in lower case.
    pub extensions: &'static [&'static str],
    /// Its own flags.
    pub flags: &'static [Flag],
    /// Finds the look-alikes in a text, for [`Language::read`].
    pub mend: fn(&str) -> Mending,
    /// Checks a program and translates it to the IR.
    pub lower: Lower,
    /// Does every static check, and prints types if the language has them.
    pub check: View,
    /// Prints the tokens.
    pub tokens: View,
    /// Prints the syntax tree.
    pub ast: View,
    /// Prints a run step by step.
    pub trace: View,
    /// The analyses of its textbook.
    pub explanations: &'static [Explanation],
    /// What proves things of its programs.
    pub verifier: Option<Verifier<T>>,
    /// The other models of computation that its programs can be written in.
    pub translations: &'static [Translation],
    /// How it is typed at a prompt.
    pub prompt: Prompt,
    /// Where [`Language::named`] looks.
    pub table: PhantomData<T>,
}

impl<T: Table> Language<T> {
    /// A program's source, from the bytes of its file. That may be in UTF-8, UTF-16 or a Windows code page, and
    /// have a `#!` line or typographic signs. Also gives a warning if a guess at the encoding matters.
    pub fn read(
        &self,
        name: &str,
        bytes: &[u8],
    ) -> Result<(Source, Option<Diagnostic>), Unreadable> {
        reading::read(name, bytes, self.mend)
    }

    /// The language of this name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        T::languages().iter().find(|language| language.name.eq_ignore_ascii_case(name))
    }

    /// The language that a file's extension stands for, in any letter case.
    pub fn of_path(path: &Path) -> Option<&'static Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        T::languages().iter().find(|language| language.extensions.contains(&extension.as_str()))
    }
}

/// One analysis for `kleene explain`.
pub struct Explanation {
    /// Its name on the command line.
    pub name: &'static str,
    /// One line about it.
    pub summary: &'static str,
    /// Whether it takes the program's arguments.
    pub takes_arguments: bool,
    /// What its text is.
    pub form: Form,
    /// Prints it.
    pub view: View,
}

/// What `kleene verify` needs of a language.
pub struct Verifier<T> {
    /// The obligations of a program's own claim.
    pub obligations: fn(&Source) -> Result<Proof, Error>,
    /// The obligation that two programs do the same. The flag says whether to count the starts that leave
    /// variables unset.
    pub equivalence: fn(Pair<T>, bool) -> Result<Proof, Error>,
}

/// Two programs, each with its language.
pub type Pair<'a, T> = [(&'a Language<T>, &'a Source); 2];

/// One target of `kleene translate`.
pub struct Translation {
    /// The name of the language that it writes.
    pub to: &'static str,
    /// One line about it.
    pub summary: &'static str,
    /// Whether it translates one function of the program.
    pub takes_function: bool,
    /// Gives the new program, from the old and the name of that function.
    pub write: fn(&Source, &str) -> Result<String, Error>,
}

/// A flag of one language, which shapes its programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flag {
    /// Its name on the command line, without the dashes.
    pub name: &'static str,
    /// One line about it.
    pub help: &'static str,
    /// What the help calls its value, if it takes one.
    pub value: Option<&'static str>,
}

impl Flag {
    /// A flag that takes no value.
    pub const fn switch(name: &'static str, help: &'static str) -> Flag {
        Flag { name, help, value: None }
    }

    /// A flag that takes one, which the help calls `value`.
    pub const fn with_value(name: &'static str, value: &'static str, help: &'static str) -> Flag {
        Flag { name, help, value: Some(value) }
    }
}

/// Choices that shape the program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Give the textbook's code even where that evaluates operands out of order. The program
    /// prints the same, but of two operands that both fail it may blame the other.
    pub textbook_order: bool,
    /// The command-line arguments, if the program is compiled for one run with them. Code that
    /// only other arguments would reach is then left out, and files that the program writes go
    /// beside its source.
    pub known_arguments: Option<Vec<String>>,
    /// Those of the language's [flags](Language::flags) that are given, in order, each with its value. That of
    /// a switch is empty.
    pub flags: Vec<(Flag, String)>,
    /// Takes each warning, with the source that it is about.
    pub on_warning: Option<fn(&Diagnostic, &Source)>,
    /// Reads a file that the program names. Without it, no file may be read.
    pub read_file: Option<ReadFile>,
    /// Whether the language has been asked for by its name. Its own dialect then holds, whatever the file's name
    /// and first line say.
    pub names_language: bool,
    /// Refuse a program that would write a file.
    pub forbids_writing: bool,
    /// Have a query read a line after each answer, and look for another unless that is empty.
    pub offers_answers: bool,
}

/// Gives the bytes of a file.
pub type ReadFile = fn(&Path) -> std::io::Result<Vec<u8>>;

impl Options {
    /// Whether the flag is given.
    pub fn has(&self, flag: Flag) -> bool {
        self.values(flag).next().is_some()
    }

    /// The value of each time that it is given.
    pub fn values(&self, flag: Flag) -> impl Iterator<Item = &str> {
        self.flags.iter().filter(move |given| given.0 == flag).map(|given| &*given.1)
    }

    /// Passes on a warning, if anyone takes them.
    pub fn warn(&self, warning: &Diagnostic, source: &Source) {
        self.on_warning.into_iter().for_each(|take| take(warning, source));
    }
}

/// Something that reads a program and prints about it.
pub type View = fn(Request) -> Result<(), Error>;

/// What a [`View`] is given.
pub struct Request<'a> {
    /// The program.
    pub source: &'a Source,
    /// The choices that shape it.
    pub options: &'a Options,
    /// Its arguments, as [`kleene_ir::Program::inputs`] describes them: each a name and a value.
    pub arguments: &'a [(String, IBig)],
    /// How many steps a trace may take.
    pub max_steps: u64,
    /// Where the view goes.
    pub output: &'a mut dyn Write,
    /// Takes a remark that is no part of the view.
    pub note: &'a dyn Fn(&str),
}
