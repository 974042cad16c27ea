//! Flags that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use kleene::{LANGUAGES, Language, Level, Options};
use kleene_conformance::Executor;
use kleene_frontend::Flag;
use kleene_runtime::limits;

use crate::failure::{Failure, Outcome, warn};

/// The stack machine's name as a language. It needs no front end.
pub(crate) const MACHINE: &str = "sm";

#[derive(Args, Clone, Copy)]
pub(crate) struct Optimisation {
    /// How hard to optimise: 0, 1 or 2
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 2, value_parser = clap::value_parser!(u8).range(..=2))]
    pub(crate) number: u8,
}

impl Optimisation {
    pub(crate) fn level(self) -> Level {
        [Level::O0, Level::O1, Level::O2][usize::from(self.number)]
    }
}

#[derive(Args, Clone, Copy)]
pub(crate) struct Limits {
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Stop if a run's heap and stack, or the compiler, need more than this, such as 512M
    /// [default: 2G, or three quarters of a container's limit]
    #[arg(long, value_name = "SIZE", env = "KLEENE_MAX_MEMORY", value_parser = limits::parse_size)]
    #[arg(default_value_t = limits::default_max_memory(), hide_default_value = true, hide_env_values = true)]
    pub(crate) max_memory: usize,
}

impl Limits {
    /// Holds this process to the limits from now on.
    pub(crate) fn enforce(self) {
        self.enforce_memory();
        self.timeout.into_iter().for_each(limits::limit_time);
    }

    /// For a command whose time limit is for each of its parts.
    pub(crate) fn enforce_memory(self) {
        crate::ALLOCATOR.limit_to(self.max_memory);
    }
}

#[derive(Args, Clone, Copy)]
pub(crate) struct Ram {
    /// Give the stack machine this many cells of RAM
    #[arg(long = "ram", value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) cells: Option<u64>,
}

/// For the commands that run programs in child processes.
#[derive(Args)]
pub(crate) struct Children {
    /// Use only these of jit, vm, interp and exe
    #[arg(long, visible_alias = "backend", value_name = "NAME,…", value_delimiter = ',')]
    backends: Vec<Executor>,
}

impl Children {
    pub(crate) fn executors(&self) -> Vec<Executor> {
        if self.backends.is_empty() { Executor::available() } else { self.backends.clone() }
    }

    pub(crate) fn kleene() -> Outcome<PathBuf> {
        std::env::current_exe()
            .map_err(|error| Failure::usage(format!("cannot find kleene itself: {error}")))
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    // Clocks overflow long before `Duration` does.
    const CENTURY: f64 = 3.2e9;
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(CENTURY))),
        _ => Err("expected a positive number of seconds, like 2 or 0.5".to_owned()),
    }
}

/// The flags that the table of languages adds to a command.
#[derive(Clone, Default)]
pub(crate) struct LanguageFlags(pub(crate) Vec<(Flag, String)>);

impl LanguageFlags {
    /// Refuses a flag that is not for `language`. None is the stack machine's.
    pub(crate) fn options(&self, language: Option<&Language>) -> Outcome<Options> {
        let offered = language.map_or(&[][..], |language| language.flags);
        if let Some((Flag { name, help, .. }, _)) =
            self.0.iter().find(|(flag, _)| !offered.contains(flag))
        {
            let language = language.map_or(MACHINE, |language| language.name);
            return Err(Failure::usage(format!("--{name} is not for {language} ({help})")));
        }
        let mut options = Options::default();
        options.flags.clone_from(&self.0);
        options.on_warning = Some(warn);
        Ok(options)
    }

    fn all() -> Vec<Flag> {
        let mut flags: Vec<Flag> =
            LANGUAGES.iter().flat_map(|language| language.flags).copied().collect();
        flags.sort_by_key(|flag| flag.name);
        flags.dedup();
        flags
    }
}

impl Args for LanguageFlags {
    fn augment_args(command: Command) -> Command {
        let argument = |Flag { name, help, value }| {
            let argument = Arg::new(name).long(name).help(help).help_heading("For some languages");
            match value {
                Some(value) => {
                    argument.value_name(value).action(ArgAction::Append).allow_hyphen_values(true)
                }
                None => argument.action(ArgAction::SetTrue),
            }
        };
        command.args(LanguageFlags::all().into_iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        LanguageFlags::augment_args(command)
    }
}

impl FromArgMatches for LanguageFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<LanguageFlags, clap::Error> {
        let mut given = Vec::new();
        for flag in LanguageFlags::all() {
            match flag.value {
                Some(_) => {
                    let values = matches.get_many::<String>(flag.name).into_iter().flatten();
                    given.extend(values.map(|value| (flag, value.clone())));
                }
                None => given.extend(matches.get_flag(flag.name).then_some((flag, String::new()))),
            }
        }
        Ok(LanguageFlags(given))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        LanguageFlags::from_arg_matches(matches).map(|given| *self = given)
    }
}
