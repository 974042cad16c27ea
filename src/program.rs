//! A program in a source language, and the calls into its front end.

use kleene::{Language, Options, Program, Source};
use kleene_frontend::{Form, Request, View};
use kleene_runtime::arguments::Argument;
use kleene_runtime::process;

use crate::failure::{Failure, Outcome, note};

pub(crate) struct SourceProgram {
    pub(crate) language: &'static Language,
    pub(crate) source: Source,
    pub(crate) options: Options,
}

impl SourceProgram {
    pub(crate) fn lower(&self) -> Outcome<Program> {
        let mut program = self.reported((self.language.lower)(&self.source, &self.options))?;
        if self.options.forbids_writing {
            program.refuse_files();
        }
        Ok(program)
    }

    /// Words an error about this program.
    pub(crate) fn reported<T>(&self, result: Result<T, kleene::Error>) -> Outcome<T> {
        result.map_err(|error| Failure::of_frontend(error, &self.source))
    }

    /// Checks the program, and then its command-line arguments.
    pub(crate) fn arguments(&self, words: &[String]) -> Outcome<Vec<Argument>> {
        Ok(kleene_backends::signature(&self.lower()?.inputs).read(words)?)
    }

    pub(crate) fn show(&self, view: View) -> Outcome {
        self.show_run(view, &[], u64::MAX)
    }

    pub(crate) fn show_run(&self, view: View, arguments: &[Argument], max_steps: u64) -> Outcome {
        self.request(arguments, max_steps, view)
    }

    pub(crate) fn draw(&self, view: View, form: Form) -> Outcome {
        self.request(&[], u64::MAX, |request| kleene_frontend::draw(view, form, request))
    }

    fn request(
        &self,
        arguments: &[Argument],
        max_steps: u64,
        answer: impl FnOnce(Request) -> Result<(), kleene::Error>,
    ) -> Outcome {
        let (Self { source, options, .. }, output) = (self, &mut process::Stdout);
        self.reported(answer(Request {
            source,
            options,
            arguments,
            max_steps,
            output,
            note: &|text| note(text),
        }))
    }
}
