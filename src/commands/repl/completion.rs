//! What Tab offers: commands, files, and the names that the session knows.

use std::rc::Rc;

use kleene::{Language, Options, Source};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::{imports, order};

#[derive(Clone)]
pub(super) struct Completions {
    pub(super) language: &'static Language,
    pub(super) source: Rc<Source>,
    pub(super) options: Options,
}

impl Completer for Completions {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if [":load ", ":l "].iter().any(|command| line[..end].starts_with(command)) {
            let (start, files) = FilenameCompleter::new().complete_path(line, end)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        imports::rewind();
        let mut names =
            (self.language.prompt.names)(&self.source, &self.options).unwrap_or_default();
        names.extend(order::commands(self.language).map(String::from));
        names.sort();
        names.dedup();
        // Languages differ on what a name may hold, so take the longest stretch that starts one.
        let line = &line[..end];
        let is_boundary = |&start: &usize| !line[..start].ends_with(char::is_alphanumeric);
        let offer = |start: usize| {
            let fitting =
                Vec::from_iter(names.iter().filter(|it| it.starts_with(&line[start..])).cloned());
            (!fitting.is_empty()).then_some((start, fitting))
        };
        Ok(line
            .char_indices()
            .map(|(start, _)| start)
            .filter(is_boundary)
            .find_map(offer)
            .unwrap_or_default())
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}

impl Validator for Completions {}

impl Helper for Completions {}
