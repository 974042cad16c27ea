//! A program beside its `.out` file, and the directives in its comments.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::{fmt, fs, io};

use kleene_backends::{Backend, stack};
use kleene_frontend::{Language, Source};

const DIRECTIVE_LINES: usize = 10;
/// A case may come from anyone, so it may not name a command that writes files or runs other cases.
const COMMANDS: [&str; 8] =
    ["run", "trace", "check", "explain", "asm", "emit", "verify", "translate"];

/// A way to run a program from the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Executor {
    /// `kleene run`, on this backend.
    Run(Backend),
    /// `kleene build`, and then the executable.
    Exe,
}

impl Executor {
    /// All that this build has.
    pub fn available() -> Vec<Executor> {
        let [jit, vm, interp] = Backend::ALL.map(Executor::Run);
        if Backend::JIT_AVAILABLE { vec![Executor::Exe, jit, vm, interp] } else { vec![vm, interp] }
    }
}

impl fmt::Display for Executor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if let Executor::Run(backend) = self { backend.name() } else { "exe" })
    }
}

impl FromStr for Executor {
    type Err = String;

    fn from_str(name: &str) -> Result<Executor, String> {
        let mut all = Backend::ALL.map(Executor::Run).into_iter().chain([Executor::Exe]);
        let found = all.find(|executor| executor.to_string() == name);
        found.ok_or_else(|| format!("`{name}` is none of the backends jit, vm, interp and exe"))
    }
}

/// A program, and what is expected of it.
#[derive(Clone, Debug)]
pub struct Case {
    /// The program's file.
    pub program: PathBuf,
    /// The arguments of `kleene`, with `{}` for the file.
    pub(crate) words: Vec<String>,
    pub(crate) status: i32,
    pub(crate) stdout: String,
    /// Phrases that standard error must contain, in any letter case.
    pub(crate) stderr: Vec<String>,
    /// Whether any run of white space equals any other.
    pub(crate) by_words: bool,
    only: Option<Vec<Executor>>,
}

impl Case {
    /// The programs at or under `path` that have a `.out` file, in order of their names.
    pub fn find(path: &Path) -> io::Result<Vec<PathBuf>> {
        if !fs::metadata(path)?.is_dir() {
            return Ok(Vec::from_iter(
                path.with_extension("out").is_file().then(|| path.to_owned()),
            ));
        }
        let mut entries = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(fs::DirEntry::path);
        let mut programs = Vec::new();
        for entry in entries {
            let path = entry.path();
            if entry.file_type()?.is_dir()
                || path.is_file()
                    && (Language::of_path(&path).is_some() || stack::has_extension(&path))
            {
                programs.extend(Case::find(&path)?);
            }
        }
        Ok(programs)
    }

    /// Reads a program's directives and its `.out` file.
    pub fn read(program: &Path) -> Result<Case, String> {
        let read = |path: &Path| {
            let bytes = fs::read(path)
                .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
            Ok::<_, String>(Source::decode("", &bytes))
        };
        Case::new(program, read(program)?.text(), read(&program.with_extension("out"))?.text())
    }

    /// The case of a program with this text and this expected output.
    pub fn new(program: &Path, text: &str, expected: &str) -> Result<Case, String> {
        let mut case = Case {
            program: program.to_owned(),
            words: vec!["run".to_owned(), "{}".to_owned()],
            status: 0,
            stdout: expected.to_owned(),
            stderr: Vec::new(),
            by_words: false,
            only: None,
        };
        for (name, value) in text.lines().take(DIRECTIVE_LINES).filter_map(directive) {
            case.obey(name, value)
                .ok_or_else(|| format!("the directive `{name}: {value}` is not valid"))?;
        }
        Ok(case)
    }

    /// A program's text, less the lines that hold directives.
    pub fn without_directives(text: &str) -> String {
        let is_kept = |&(index, line): &_| index >= DIRECTIVE_LINES || directive(line).is_none();
        text.split_inclusive('\n').enumerate().filter(is_kept).map(|(_, line)| line).collect()
    }

    /// The ways to run it among those `wanted`. A command other than `run` needs no executor.
    pub fn executors(&self, wanted: &[Executor]) -> Vec<Option<Executor>> {
        if self.words[0] != "run" {
            return vec![None];
        }
        let has_flags = !self.flags_and_arguments().0.is_empty();
        let suits = |executor: &&Executor| match executor {
            _ if self.only.as_ref().is_some_and(|only| !only.contains(executor)) => false,
            _ if stack::has_extension(&self.program) => **executor == Executor::Run(Backend::Vm),
            Executor::Exe => !has_flags,
            Executor::Run(_) => true,
        };
        wanted.iter().filter(suits).copied().map(Some).collect()
    }

    /// Whether it needs an SMT solver.
    pub fn needs_solver(&self) -> bool {
        self.words[0] == "verify"
    }

    /// The output that it should give.
    pub fn expected(&self) -> &str {
        &self.stdout
    }

    /// The words of its command that look like flags, and the others besides the subcommand and the file.
    /// Nothing after `--` is a flag.
    pub fn flags_and_arguments(&self) -> (Vec<&str>, Vec<&str>) {
        let mut words = self.words[1..].iter().map(String::as_str).filter(|&word| word != "{}");
        let before = words.by_ref().take_while(|&word| word != "--");
        let (flags, mut arguments): (_, Vec<_>) = before.partition(|word| {
            word.starts_with('-') && word.trim_start_matches('-').starts_with(char::is_alphabetic)
        });
        arguments.extend(words);
        (flags, arguments)
    }

    fn obey(&mut self, name: &str, value: &str) -> Option<()> {
        match name {
            "cmd" => {
                let is_allowed = |words: &Vec<String>| {
                    words.first().is_some_and(|word| COMMANDS.contains(&&**word))
                };
                self.words = shlex::split(value).filter(is_allowed)?;
            }
            "exit" => self.status = value.parse().ok()?,
            "stderr" => self.stderr.push(value.to_owned()),
            "compare" => {
                self.by_words = ["exact", "words"].iter().position(|&way| way == value)? == 1
            }
            "backends" => {
                self.only = Some(
                    value
                        .split_whitespace()
                        .map(|name| name.parse().ok())
                        .collect::<Option<_>>()?,
                )
            }
            _ => {}
        }
        Some(())
    }
}

/// The two halves of a comment line `name: value`, in any language's comments.
fn directive(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let text = ["#", ";", "--", "//", "%", "(*"]
        .into_iter()
        .find(|mark| line.starts_with(mark))
        .map(|mark| line.trim_start_matches(mark))?;
    let (name, value) = text.strip_suffix("*)").unwrap_or(text).split_once(':')?;
    Some((name.trim(), value.trim()))
}
