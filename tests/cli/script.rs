//! Programs written straight in the IR, and every way to run them.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use kleene::{Backend, Input, Level, Program, Run};
use kleene_backends::stack;

use crate::{Folder, Ran};

/// Instructions, one a line. That of a line `INSTRUCTION => TEXT` must give what is written as `TEXT`, in which
/// `\n` is a newline and `\0` a NUL.
pub(crate) struct Script {
    pub(crate) program: Program,
    pub(crate) expected: String,
}

impl Script {
    /// It starts in the folder that its first argument names, if it has one.
    pub(crate) fn new(lines: &str) -> Script {
        let (mut body, mut expected) = (String::new(), String::new());
        for (number, line) in lines.lines().enumerate() {
            let Some((instruction, result)) = line.split_once("=>") else {
                body += &format!("{line}\n");
                continue;
            };
            body += &format!("r{number} = {instruction}\nwrite r{number}\nwrite_char 10\n");
            expected += &format!("{}\n", result.trim().replace("\\n", "\n").replace("\\0", "\0"));
        }
        let program = parse(&format!(
            r#"file "script"
            inputs words
            fn main {{
            entry:
              folder = word 1
              is_given = is_text folder
              branch is_given, enter, stay
            enter:
              entered = ask_path 9, folder, ""
              jump start()
            stay:
              jump start()
            start:
              {body}
              return 0
            }}"#
        ));
        Script { program, expected }
    }

    pub(crate) fn listing(&self) -> String {
        stack::compile(self.program.clone(), Level::O2).to_string()
    }

    /// Each run starts in a new folder.
    pub(crate) fn holds_everywhere(&self, input: &str, arguments: &[&str]) {
        for (way, level) in Way::all() {
            let ran = way.run(&self.program, level, &Folder::with(&[]), input, arguments);
            let seen = (ran.status, &*ran.stderr, &*ran.stdout);
            assert_eq!(seen, (Some(0), "", &*self.expected), "{way:?} {level:?}");
        }
    }
}

pub(crate) fn parse(text: &str) -> Program {
    let program = kleene_ir::text::parse(text).unwrap();
    kleene_ir::verify(&program).unwrap();
    program
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Way {
    Library(Backend),
    Executable,
    Listing,
    Bytecode,
}

impl Way {
    pub(crate) fn all() -> impl Iterator<Item = (Way, Level)> {
        let stored = [Way::Listing, Way::Bytecode].into_iter();
        let native = Backend::JIT_AVAILABLE.then_some(Way::Executable);
        let ways = Backend::ALL.map(Way::Library).into_iter().chain(stored).chain(native);
        ways.flat_map(|way| [(way, Level::O0), (way, Level::O2)])
    }

    /// The program's first argument is `folder`. Unoptimised, it collects at every allocation.
    pub(crate) fn run(
        self,
        program: &Program,
        level: Level,
        folder: &Folder,
        input: &str,
        arguments: &[&str],
    ) -> Ran {
        let first = folder.0.path().to_str().unwrap();
        let words = Vec::from_iter([first].iter().chain(arguments).map(|&word| word.to_owned()));
        let gc_stress = level == Level::O0;
        if let Way::Library(backend) = self {
            let mut output = Vec::new();
            let mut run = Run::new(&words, &mut output);
            (run.setting.input, run.gc_stress) = (Input::Bytes(input.into()), gc_stress);
            let stop = kleene::run(program.clone(), backend, level, run).err();
            return Ran {
                status: Some(stop.as_ref().map_or(0, |stop| stop.status().into())),
                stdout: String::from_utf8(output).unwrap(),
                stderr: stop.map_or(String::new(), |stop| format!("{stop}\n")),
            };
        }
        let home = Folder::with(&[("input", input)]);
        let mut command = home.command(self.store(program, level, &home));
        command.envs(gc_stress.then_some(("KLEENE_GC_STRESS", "1")));
        Ran::of(command.args(words).stdin(fs::File::open(home.path("input")).unwrap()))
    }

    /// Writes the program to a file of `folder`, and gives the command line that runs it.
    pub(crate) fn store(self, program: &Program, level: Level, folder: &Folder) -> &'static str {
        let assembly = || stack::compile(program.clone(), level);
        match self {
            Way::Library(_) => panic!("the library runs a program without storing it"),
            Way::Listing => {
                fs::write(folder.path("stored.sm"), assembly().to_string()).unwrap();
                "kleene run stored.sm --"
            }
            Way::Bytecode => {
                fs::write(folder.path("stored.smb"), assembly().to_bytecode()).unwrap();
                "kleene run stored.smb --"
            }
            Way::Executable => {
                let (image, built) = (folder.path("image"), folder.path("built"));
                let bytes = kleene_backends::executable(program.clone(), level).unwrap();
                fs::write(&image, bytes).unwrap();
                fs::set_permissions(&image, fs::Permissions::from_mode(0o755)).unwrap();
                // A child of another test may inherit the descriptor that wrote the image, which would
                // make that file too busy to be run.
                Ran::of(std::process::Command::new("cp").args([image, built])).prints("");
                "built"
            }
        }
    }
}
