//! What `verify` makes of a solver that is missing or misbehaves. The solvers here are shell scripts.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::{Folder, Ran};

fn verify(solver: Option<(&str, &str)>, program: &str) -> Ran {
    let folder = Folder::with(&[("p.imp", program)]);
    if let Some((name, script)) = solver {
        // A file that this process has written may be open in a child that another test is starting.
        fs::write(folder.path("script"), format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(folder.path("script"), fs::Permissions::from_mode(0o755)).unwrap();
        std::process::Command::new("cp")
            .args([folder.path("script"), folder.path(name)])
            .status()
            .unwrap();
    }
    Ran::of(folder.command("kleene verify --timeout 2 p.imp").env("PATH", folder.path("")))
}

const TRIPLE: &str = "{ x > 0 } x := x + 1 { x > 1 }";

#[test]
fn with_no_solver_it_says_what_to_install() {
    assert_eq!(verify(None, TRIPLE).fails(2, "apt install z3"), "");
    verify(None, "{ f(x) > 0 } skip").fails(1, "unknown function");
}

#[test]
fn cvc5_will_do() {
    verify(Some(("cvc5", "echo unsat")), TRIPLE).prints("verified\n");
}

#[test]
fn only_a_clean_answer_is_a_proof() {
    for (script, why) in [
        ("echo unknown", "gave up"),
        ("echo unsat; exit 1", "failed"),
        ("echo unsat; kill -SEGV $$", "failed"),
        ("echo '(error \"no\")'; echo unsat", "makes no sense"),
        ("echo unsatisfactory", "makes no sense"),
        ("true", "makes no sense"),
        ("echo unsat; exec /bin/sleep 60", "ran out of time"),
    ] {
        assert_eq!(verify(Some(("z3", script)), TRIPLE).fails(3, why), "unknown\n", "{script}");
    }
}

#[test]
fn a_refutation_needs_no_model() {
    assert_eq!(verify(Some(("z3", "echo sat")), TRIPLE).fails(1, "p.imp:1:24"), "not verified\n");
}

#[test]
fn a_loop_cannot_be_compared() {
    let folder = Folder::with(&[
        ("a.imp", "skip"),
        ("b.imp", "skip ;\nwhile true do skip done"),
        ("c.s", ""),
    ]);
    assert_eq!(folder.run("kleene verify a.imp --equivalent-to b.imp").fails(1, "b.imp:2:1"), "");
    folder.run("kleene verify a.imp --equivalent-to c.s").fails(2, "verify is for comm and imp");
}
