//! Runs the `console` examples of the README and the docs. Each `$` line goes to a shell, and must
//! print the lines that follow it, standard error included. The figures of `bench` may differ.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

#[test]
fn console_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let binary = Path::new(env!("CARGO_BIN_EXE_kleene"));
    let path = format!("{}:{}", binary.parent().unwrap().display(), env::var("PATH").unwrap());
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in
        docs.chain([root.join("README.md")]).filter(|page| page.extension().unwrap() == "md")
    {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
        for block in fs::read_to_string(&page).unwrap().split("```console\n$ ").skip(1) {
            let block = block.split("```").next().unwrap();
            let needs_solver = block.contains("kleene verify") || block.contains("| z3");
            if ["kleene build", "kleene bench"].iter().any(|it| block.contains(it))
                && !kleene::Backend::JIT_AVAILABLE
                || needs_solver && kleene_conformance::is_missing(&["z3"])
            {
                continue;
            }
            for example in block.split("\n$ ") {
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
                assert_eq!(actual, expected, "{command} in {}", page.display());
                commands += 1;
            }
        }
    }
    assert!(commands > 10, "only {commands} examples were found");
}

fn without_figures(table: &str) -> String {
    let words = table.split(|character: char| !character.is_ascii_alphabetic());
    Vec::from_iter(words.filter(|word| !matches!(*word, "" | "s" | "ms" | "x"))).join(" ")
}

#[test]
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
