//! Where lines come from: an editor on a terminal, or else standard input with no prompts.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::{env, fs};

use kleene::Language;
use kleene_frontend::MAX_SOURCE_BYTES;
use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Completions;
use crate::failure::{Failure, Outcome};

pub(super) enum Console {
    Piped,
    Terminal {
        editor: Box<Editor<Completions, FileHistory>>,
        name: &'static str,
        modes: Option<Termios>,
    },
}

pub(super) enum Reply {
    /// It is several, if they were pasted or recalled together.
    Line(String),
    /// Ctrl-C.
    Abandoned,
    End,
}

pub(super) fn is_interactive() -> bool {
    io::stdin().is_terminal()
}

impl Console {
    pub(super) fn open(language: &Language) -> Outcome<Console> {
        if !is_interactive() {
            return Ok(Console::Piped);
        }
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let mut editor = config
            .and_then(|config| Editor::with_config(config.build()))
            .map_err(|error| Failure::usage(format!("cannot use the terminal: {error}")))?;
        // There is no history at first, and a prompt works without one.
        let _ = history(language.name).map(|path| editor.load_history(&path));
        eprintln!("Kleene, {}: {}. Type :help for help.", language.name, language.summary);
        Ok(Console::Terminal {
            editor: Box::new(editor),
            name: language.name,
            modes: termios::tcgetattr(io::stdin()).ok(),
        })
    }

    pub(super) fn read(&mut self, is_first: bool, completions: &Completions) -> Reply {
        self.restore();
        let Console::Terminal { editor, name, .. } = self else {
            let text =
                |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).trim_end_matches('\r').into();
            return read_bytes().map(text).map_or(Reply::End, Reply::Line);
        };
        editor.set_helper(Some(completions.clone()));
        let prompt =
            if is_first { format!("{name}> ") } else { format!("{:1$}| ", "", name.len()) };
        match editor.readline(&prompt) {
            Ok(line) => Reply::Line(line),
            Err(ReadlineError::Interrupted) => Reply::Abandoned,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Reply::Abandoned
            }
            Err(_) => Reply::End,
        }
    }

    /// An entry that was stopped as it waited for a key has left the terminal in that mode.
    fn restore(&self) {
        if let Console::Terminal { modes: Some(modes), .. } = self {
            let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, modes);
        }
    }

    pub(super) fn remember(&mut self, entry: &str) {
        if let Console::Terminal { editor, name, .. } = self {
            let _ = editor.add_history_entry(entry);
            let _ = history(name).map(|path| editor.append_history(&path));
        }
    }
}

/// The file for one language's history, in a folder that exists.
fn history(language: &str) -> Option<PathBuf> {
    let given = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    let folder = given.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("kleene");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{language}.history")))
}

/// The next line of standard input. Nothing is read ahead, since an entry that is undone would lose it.
pub(super) fn read_bytes() -> Option<Vec<u8>> {
    let (mut line, mut byte) = (Vec::new(), [0]);
    while line.len() <= MAX_SOURCE_BYTES {
        match rustix::io::retry_on_intr(|| rustix::io::read(io::stdin(), &mut byte)) {
            Ok(1) if byte == *b"\n" => return Some(line),
            Ok(1) => line.extend(byte),
            _ => break,
        }
    }
    (!line.is_empty()).then_some(line)
}

/// Waits for one key. Gives an empty line unless it asks for another answer.
pub(super) fn read_choice() -> Option<Vec<u8>> {
    let usual = termios::tcgetattr(io::stdin()).ok()?;
    let mut at_once = usual.clone();
    at_once.local_modes -= LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG;
    at_once.special_codes[SpecialCodeIndex::VMIN] = 1;
    termios::tcsetattr(io::stdin(), OptionalActions::Now, &at_once).ok()?;
    let mut input = io::stdin().lock();
    // A key that comes together with Enter counts once.
    let (wants_more, length) = match input.fill_buf() {
        Ok([key, rest @ ..]) => (b"; n\t".contains(key), 1 + usize::from(rest.starts_with(b"\n"))),
        _ => (false, 0),
    };
    input.consume(length);
    let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &usual);
    Some(if wants_more { b";".into() } else { Vec::new() })
}
