//! The definitions and the values of a session, and what each order does with them.

use std::io::Write;
use std::rc::Rc;

use kleene::{Language, Level, Options, Source, Stop};
use kleene_backends::stack::{self, Session};
use kleene_frontend::Origin;
use kleene_ir::Place;
use kleene_ir::passes::{self, Target};
use kleene_runtime::process;

use super::completion::Completions;
use super::order::{self, Aspect, Order, Typed};
use super::{imports, output};
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::program::SourceProgram;

/// What diagnostics call the entries that were typed.
pub(super) const TYPED: &str = "<repl>";

pub(super) struct Workspace<'a> {
    language: &'static Language,
    options: Options,
    level: Level,
    /// The entries that have compiled.
    source: Rc<Source>,
    session: Session<'a>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(
        language: &'static Language,
        options: Options,
        level: Level,
        session: Session<'a>,
    ) -> Self {
        Workspace { language, options, level, source: Rc::new(Source::session()), session }
    }

    pub(super) fn completions(&self) -> Completions {
        Completions {
            language: self.language,
            source: self.source.clone(),
            options: self.options.clone(),
        }
    }

    /// This is an [attempt](kleene_runtime::checkpoint::Checkpoints::attempt), so it ends the process
    /// where the order is to leave no trace. It gives an exit status if the session is over.
    pub(super) fn obey(&mut self, order: Order) -> Option<u8> {
        imports::rewind();
        let outcome = match order {
            Order::Quit => return Some(0),
            Order::Enter(typed) => self.typed(&typed).and_then(|entry| self.enter(entry)),
            Order::Load(path) => files::read(&path)
                .and_then(|bytes| {
                    self.with_entry(&path.display().to_string(), &bytes, Origin::File)
                })
                .and_then(|entry| self.enter(entry)),
            Order::Show(aspect, typed) => {
                self.typed(&typed).and_then(|entry| self.show(aspect, &entry)).map(|()| undo())
            }
            Order::Help => write!(output::Lines, "{}", order::help(self.language))
                .map(|()| None)
                .map_err(Failure::from),
            Order::Wrong(why) => Err(Failure::usage(why)),
        };
        match output::end_line().map_err(Failure::from).and(outcome) {
            Ok(status) => status,
            Err(Failure::Stopped(Stop::Quit(_))) => undo(),
            Err(failure) => failure.exit(),
        }
    }

    fn typed(&self, Typed { text, line }: &Typed) -> Outcome<SourceProgram> {
        self.with_entry(TYPED, text.as_bytes(), Origin::Prompt(*line))
    }

    fn with_entry(&self, name: &str, bytes: &[u8], origin: Origin) -> Outcome<SourceProgram> {
        let entry = files::decode(name, bytes, Some(self.language))?;
        let source = self.source.followed_by(&entry, origin);
        Ok(SourceProgram { language: self.language, source, options: self.options.clone() })
    }

    /// An entry that fails as it runs is kept, with all that it has done until then.
    fn enter(&mut self, mut entry: SourceProgram) -> Outcome<Option<u8>> {
        match self.run(entry.lower()?, &entry.source) {
            Ok(()) => {}
            Err(Stop::Quit(status)) => return Ok(Some(status)),
            Err(fault @ Stop::Fault { .. }) => {
                output::end_line()?;
                Failure::from(fault).report();
                entry.source.note_failure(&self.session.integers());
            }
            Err(stop) => return Err(stop.into()),
        }
        self.source = Rc::new(entry.source);
        Ok(None)
    }

    fn run(&mut self, mut program: kleene::Program, source: &Source) -> Result<(), Stop> {
        // So a fault that names no file is in one of the entries.
        program.file.clear();
        self.session.run(program, self.level).map_err(|stop| match stop {
            Stop::Fault { message, location: Some(at) } if at.file.is_empty() => {
                let (name, place) = source.locate(Place { line: at.line, column: at.column });
                Stop::fault(message).at(name, place.line, place.column)
            }
            other => other,
        })
    }

    fn show(&mut self, aspect: Aspect, entry: &SourceProgram) -> Outcome {
        let Language { name, prompt, trace, .. } = self.language;
        match (aspect, prompt.traced, prompt.type_of) {
            (Aspect::Trace, Some(lower), _) => {
                let program = entry.reported(lower(&entry.source, &entry.options))?;
                Ok(self.run(program, &entry.source)?)
            }
            (Aspect::Trace, None, _) => entry.show_run(*trace, &self.session.integers(), u64::MAX),
            (Aspect::Type, _, Some(view)) => entry.show(view),
            (Aspect::Type, _, None) => Err(Failure::usage(format!("{name} has no types"))),
            (Aspect::Ir | Aspect::Listing, ..) => self.show_code(aspect, entry.lower()?),
        }
    }

    /// The library's code for printing and for errors would scroll the entry's own out of sight.
    fn show_code(&self, aspect: Aspect, mut program: kleene::Program) -> Outcome {
        passes::optimise(&mut program, self.level, Target::Stack);
        let (shown, names) = (program.usual_functions(), program.function_names());
        let text = match aspect {
            Aspect::Ir => program.excerpt(&shown),
            _ => stack::compile(program, Level::O0)
                .excerpt(&Vec::from_iter(shown.iter().map(|&id| &*names[id]))),
        };
        write!(output::Lines, "{text}")?;
        if shown.len() < names.len() {
            writeln!(
                output::Lines,
                "# left out: the data, and {} seldom used functions",
                names.len() - shown.len()
            )?;
        }
        Ok(())
    }
}

/// Status 0 would mean that the output has been closed.
fn undo() -> ! {
    process::exit(Err(Stop::Quit(1)))
}
