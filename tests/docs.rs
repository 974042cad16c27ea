//! Runs the `console` examples of the README and the docs. Each `$` line goes to a shell, and must
//! print the lines that follow it, standard error included.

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
            if block.contains("kleene build") && !kleene::Backend::JIT_AVAILABLE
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
                assert_eq!(
                    actual.trim_end(),
                    expected.trim_end(),
                    "{command} in {}",
                    page.display()
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 10, "only {commands} examples were found");
}
