//! What the user can ask for: an entry of the language, or one of the prompt's own commands.

use std::path::PathBuf;

use kleene::Language;

pub(super) enum Order {
    Enter(Typed),
    Show(Aspect, Typed),
    Load(PathBuf),
    Help,
    Quit,
    /// A command that is wrong, and why.
    Wrong(String),
}

/// Some text, and the line of the session on which it starts.
pub(super) struct Typed {
    pub(super) text: String,
    pub(super) line: u32,
}

/// What can be shown of an entry in place of running it.
#[derive(Clone, Copy)]
pub(super) enum Aspect {
    Trace,
    Type,
    Ir,
    Listing,
}

const COMMANDS: [(&str, &str); 7] = [
    (":load FILE", "runs a file, and keeps its definitions"),
    (":trace ENTRY", "shows an entry step by step"),
    (":type ENTRY", "prints its type"),
    (":ir ENTRY", "prints its IR"),
    (":asm ENTRY", "prints its listing for the stack machine"),
    (":help", "prints this"),
    (":quit", "leaves, as Ctrl-D does"),
];

impl Order {
    /// The command on a line, unless the line is for the language.
    pub(super) fn of(line: &str, number: u32, language: &Language) -> Option<Order> {
        let (prompt, trimmed) = (&language.prompt, line.trim());
        let (word, rest) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
        let loaded = |[before, after]: &[&str; 2]| {
            let file = trimmed.strip_prefix(before)?.strip_suffix(after)?;
            (!file.contains(['[', ']', '(', ')', '"', '\''])).then_some(file)
        };
        let aspect = match word {
            _ if let Some(file) = prompt.loading.iter().find_map(loaded) => {
                return Some(Order::load(file, language));
            }
            _ if prompt.quitting.contains(&trimmed) => return Some(Order::Quit),
            ":quit" | ":q" => return Some(Order::Quit),
            ":help" | ":h" | ":?" => return Some(Order::Help),
            ":load" | ":l" if rest.is_empty() => {
                return Some(Order::Wrong(":load needs a file".into()));
            }
            ":load" | ":l" => {
                return Some(Order::load(rest.trim().trim_matches(['"', '\'']), language));
            }
            ":trace" => Aspect::Trace,
            ":type" | ":t" => Aspect::Type,
            ":ir" => Aspect::Ir,
            ":asm" | ":listing" => Aspect::Listing,
            _ => return None,
        };
        // Spaces take the command's place, so that an error has its true column.
        let text = line.replacen(word, &" ".repeat(word.len()), 1);
        Some(match rest {
            "" => Order::Wrong(format!("{word} needs an entry after it")),
            _ => Order::Show(aspect, Typed { text, line: number }),
        })
    }

    /// The complaint about a line that looks like a command, and is none.
    pub(super) fn unknown(line: &str, language: &Language) -> Option<Order> {
        let name = line.trim().strip_prefix(':')?.split(|it: char| !it.is_alphabetic()).next()?;
        let is_known = name.is_empty() || commands(language).any(|known| known[1..] == *name);
        (!is_known).then(|| Order::Wrong(format!("there is no command :{name}; :help lists them")))
    }

    /// The extension may be left out.
    fn load(file: &str, language: &Language) -> Order {
        let extended = language.extensions.iter().map(|it| PathBuf::from(format!("{file}.{it}")));
        let mut candidates = [file.into()].into_iter().chain(extended);
        Order::Load(candidates.find(|path| path.is_file()).unwrap_or(file.into()))
    }
}

fn rows(language: &Language) -> impl Iterator<Item = (&'static str, &'static str)> {
    let is_offered =
        |row: &(&str, _)| !row.0.starts_with(":type") || language.prompt.type_of.is_some();
    language.prompt.help.iter().copied().chain(COMMANDS.into_iter().filter(is_offered))
}

/// The names of all commands, the language's too.
pub(super) fn commands(language: &Language) -> impl Iterator<Item = &'static str> {
    rows(language).filter_map(|(form, _)| form.split(' ').next().filter(|it| it.starts_with(':')))
}

pub(super) fn help(language: &Language) -> String {
    let width = rows(language).map(|(form, _)| form.chars().count()).max().unwrap_or(0);
    rows(language).map(|(form, meaning)| format!("  {form:width$}  {meaning}\n")).collect()
}
