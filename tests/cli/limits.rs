//! The time and memory limits hold wherever the work is done.

use crate::Folder;

#[test]
fn the_time_limit_ends_an_endless_run_or_view() {
    let folder = Folder::with(&[
        ("p.lambda", "(^x . x x) (^x . x x) ;"),
        ("p.imp", "while true do skip done"),
    ]);
    for line in [
        "run --backend jit p.lambda",
        "run --backend vm p.lambda",
        "run --backend interp p.imp",
        "trace p.imp",
    ] {
        folder.run(&format!("kleene {line} --timeout 0.2")).fails(3, "time limit");
    }
}

#[test]
fn one_huge_operation_is_refused() {
    for (file, text) in [("p.scm", "(expt 2 (expt 2 40))"), ("p.pl", "?- X is 2 ^ (2 ^ 40).")] {
        let folder = Folder::with(&[(file, text)]);
        for line in folder.every_way(file) {
            folder.run(&line).fails(3, "memory limit");
        }
    }
}

/// Each line squares what the one before has made.
fn squaring(first: &str, line: impl Fn(usize, usize) -> String) -> String {
    (1..=40).fold(first.to_owned(), |text, index| text + &line(index, index - 1))
}

#[test]
fn the_compiler_is_held_to_the_limits() {
    let types =
        squaring("let f0 x = (x, x)\n", |new, old| format!("let f{new} x = f{old} (f{old} x)\n"));
    let folder = Folder::with(&[("types.ml", &types)]);
    folder.run("kleene check types.ml --max-memory 64M").fails(3, "limit");
}

#[test]
fn folding_and_inlining_stop_early() {
    let folding =
        squaring("new x0 := 3 in ", |new, old| format!("new x{new} := x{old} * x{old} in "));
    let inlining =
        squaring("f0(x) := Sc(x)\n", |new, old| format!("f{new}(x) := f{old}(f{old}(x))\n"));
    let folder =
        Folder::with(&[("p.comm", &(folding + "print x40")), ("p.prf", &(inlining + "f40(0)"))]);
    for file in ["p.comm", "p.prf"] {
        let listing = folder.run(&format!("kleene asm {file} --max-memory 64M")).succeeds();
        assert!(listing.len() < 1 << 20, "{file}");
    }
}
