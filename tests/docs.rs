//! Runs the `console` examples of the README and the docs. Each `$` line goes to a shell, and must
//! print the lines that follow it, standard error included. The figures of `bench` may differ.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use kleene_conformance::is_missing;
use libtest_mimic::{Arguments, Trial};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// What a block of examples needs besides `kleene`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Needs {
    native_code: bool,
    solver: bool,
}

impl Needs {
    fn of(block: &str) -> Needs {
        let has_any = |signs: [&str; 2]| signs.iter().any(|sign| block.contains(sign));
        Needs {
            native_code: has_any(["kleene build", "kleene bench"]),
            solver: has_any(["kleene verify", "| z3"]),
        }
    }

    fn cover(self, other: Needs) -> bool {
        self.native_code >= other.native_code && self.solver >= other.solver
    }

    fn are_missing(self) -> bool {
        self.native_code && !kleene::Backend::JIT_AVAILABLE || self.solver && is_missing(&["z3"])
    }
}

fn main() {
    let docs =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain([Path::new(ROOT).join("README.md")]);
    let pages = pages.filter(|page| page.extension().is_some_and(|extension| extension == "md"));
    let mut trials = Vec::from_iter(pages.flat_map(trials_of));
    assert!(trials.len() > 10, "only {} pages with examples were found", trials.len());
    trials.push(Trial::test("every_command_has_an_example_in_its_help", || {
        every_command_has_an_example_in_its_help();
        Ok(())
    }));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// One for each thing that the page's blocks need, so that what cannot be run is reported as ignored. Each
/// also runs the blocks that need less, since those may make its files.
fn trials_of(page: PathBuf) -> Vec<Trial> {
    let text = fs::read_to_string(&page).unwrap();
    let blocks = text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let trial = |needs: Needs| {
        let name = format!(
            "{}{}{}",
            page.strip_prefix(ROOT).unwrap().display(),
            if needs.native_code { " with native code" } else { "" },
            if needs.solver { " with z3" } else { "" },
        );
        let covered = blocks.clone().filter(|block| needs.cover(Needs::of(block)));
        let covered = Vec::from_iter(covered.map(str::to_owned));
        let run = move || {
            assert_print_what_they_show(&covered);
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(needs.are_missing())
    };
    BTreeSet::from_iter(blocks.clone().map(Needs::of)).into_iter().map(trial).collect()
}

fn assert_print_what_they_show(blocks: &[String]) {
    let binary = Path::new(env!("CARGO_BIN_EXE_kleene"));
    let path = format!("{}:{}", binary.parent().unwrap().display(), env::var("PATH").unwrap());
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.path().join("examples"))
        .unwrap();
    for block in blocks {
        for example in
            block.strip_prefix("$ ").expect("a block starts with a command").split("\n$ ")
        {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &format!("exec 2>&1; {command}")])
                .current_dir(&folder)
                .env("PATH", &path);
            let actual = String::from_utf8(shell.output().unwrap().stdout).unwrap();
            let [actual, expected] = [&*actual, expected].map(|text| {
                if command.contains("kleene bench") {
                    without_figures(text)
                } else {
                    text.trim_end().into()
                }
            });
            assert_eq!(actual, expected, "{command}");
        }
    }
}

fn without_figures(table: &str) -> String {
    let words = table.split(|character: char| !character.is_ascii_alphabetic());
    Vec::from_iter(words.filter(|word| !matches!(*word, "" | "s" | "ms" | "x"))).join(" ")
}

fn every_command_has_an_example_in_its_help() {
    let help = |words: &[&str]| {
        let output = Command::new(env!("CARGO_BIN_EXE_kleene")).args(words).arg("--help").output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let overview = help(&[]);
    let rows = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = rows.map_while(|row| row.split_whitespace().next()).filter(|&name| name != "help");
    let has_example = |name: &&str| {
        help(&[name]).split("Example").skip(1).any(|it| it.contains(&format!("kleene {name}")))
    };
    let (with, without): (Vec<&str>, Vec<&str>) = names.partition(has_example);
    assert!(with.len() > 10 && without.is_empty(), "{without:?}");
}
