//! The command as its users meet it: files, pipes, statuses and messages.

#![cfg(unix)]

mod bench;
#[cfg(target_os = "linux")]
mod blocked;
mod build;
#[cfg(target_os = "linux")]
mod confined;
mod files;
mod hostile;
mod input;
mod limits;
mod marking;
#[cfg(target_os = "linux")]
mod ocaml;
mod orphans;
mod pictures;
mod process;
#[cfg(target_os = "linux")]
#[path = "../common/processes.rs"]
mod processes;
mod prolog;
mod repl;
mod sandbox;
mod saved;
mod saving;
mod scale;
mod script;
mod solver;
mod sources;
mod terminal;
mod translate;
mod world;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// An empty folder to run commands in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A command line that starts with `kleene`, or with a program of this folder.
    fn command(&self, line: &str) -> Command {
        let words = shlex::split(line).unwrap();
        let mut command = match words[0].as_str() {
            "kleene" => Command::new(env!("CARGO_BIN_EXE_kleene")),
            local => Command::new(self.path(local)),
        };
        command.args(&words[1..]).current_dir(&self.0);
        command
    }

    fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    /// The command lines that run `file` on each executor. It is built first.
    fn every_way(&self, file: &str) -> Vec<String> {
        let mut lines = Vec::from(
            kleene::Backend::ALL.map(|backend| format!("kleene run --backend {backend} {file}")),
        );
        if kleene::Backend::JIT_AVAILABLE {
            self.run(&format!("kleene build {file} -o built")).prints("");
            lines.push("built".to_owned());
        }
        lines
    }
}

impl Ran {
    fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    fn succeeds(self) -> String {
        assert_eq!((self.status, &*self.stderr), (Some(0), ""));
        self.stdout
    }

    #[track_caller]
    fn prints(self, expected: &str) {
        assert_eq!(self.succeeds(), expected);
    }

    /// Gives what was printed before the failure.
    #[track_caller]
    fn fails(self, status: i32, phrase: &str) -> String {
        assert!(self.status == Some(status) && self.stderr.contains(phrase), "{self:?}");
        self.stdout
    }
}
