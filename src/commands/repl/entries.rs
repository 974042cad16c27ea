//! Gathers lines into entries.

use std::collections::VecDeque;

use kleene::Language;
use kleene_frontend::Ending;

use super::completion::Completions;
use super::console::{Console, Reply};
use super::order::{Order, Typed};

pub(super) struct Entries {
    language: &'static Language,
    console: Console,
    /// Lines that were pasted together, or read too early.
    waiting: VecDeque<String>,
    lines_taken: u32,
}

impl Entries {
    pub(super) fn new(language: &'static Language, console: Console) -> Entries {
        Entries { language, console, waiting: VecDeque::new(), lines_taken: 0 }
    }

    /// None at the end of the input.
    pub(super) fn next(&mut self, completions: &Completions) -> Option<Order> {
        let (mut text, mut ending, mut first) = (String::new(), Ending::Whole, 0);
        loop {
            let is_first = text.is_empty();
            let line = match self.line(is_first, completions) {
                Reply::Line(line) => line,
                Reply::Abandoned => {
                    text.clear();
                    continue;
                }
                Reply::End if is_first => return None,
                Reply::End => break,
            };
            let is_blank = line.trim().is_empty();
            let command = Order::of(&line, self.lines_taken + 1, self.language);
            if command.is_some() && !is_first {
                self.waiting.push_front(line);
                break;
            }
            self.lines_taken += 1;
            if is_first {
                // All answers have been printed, so a request for another has nothing to do.
                if is_blank || self.language.prompt.reads_keys && line.trim() == ";" {
                    continue;
                }
                if let Some(order) = command.or_else(|| Order::unknown(&line, self.language)) {
                    self.console.remember(&line);
                    return Some(order);
                }
                first = self.lines_taken;
            } else if is_blank && ending == Ending::MayGoOn {
                break;
            }
            text.extend([if is_first { "" } else { "\n" }, &line]);
            ending = self.ending(&text);
            if ending == Ending::Whole {
                break;
            }
        }
        self.console.remember(&text);
        Some(Order::Enter(Typed { text, line: first }))
    }

    fn line(&mut self, is_first: bool, completions: &Completions) -> Reply {
        if self.waiting.is_empty() {
            match self.console.read(is_first, completions) {
                Reply::Line(lines) => self.waiting.extend(lines.split('\n').map(String::from)),
                other => return other,
            }
        }
        self.waiting.pop_front().map_or(Reply::End, Reply::Line)
    }

    fn ending(&self, text: &str) -> Ending {
        let read = self.language.read("", text.as_bytes());
        read.map_or(Ending::Whole, |(lines, _)| (self.language.prompt.ending)(&lines))
    }
}
