//! How a command finds its program.

use std::fs::{self, File};

use crate::{Folder, Ran};

#[test]
fn a_program_comes_from_a_file_a_text_or_standard_input() {
    let folder = Folder::with(&[("A b.IMP", "x * 2"), ("plain", "x * 2")]);
    folder.run("kleene run 'A b.IMP' x=4").prints("8\n");
    folder.run("kleene run plain x=4 --lang imp -O0").prints("8\n");
    folder.run("kleene run --lang imp -e '-x * y' x=4 y=-2").prints("8\n");
    let mut piped = folder.command("kleene run --lang imp - x=4");
    Ran::of(piped.stdin(File::open(folder.path("plain")).unwrap())).prints("8\n");
}

#[test]
fn mistakes_on_the_command_line_exit_2() {
    let folder = Folder::with(&[("a.txt", ""), ("a.comm", ""), ("a.sm", "")]);
    for (line, phrase) in [
        ("run missing.comm", "cannot read missing.comm"),
        ("run .", "cannot read ."),
        ("run a.txt", "--lang with one of comm, imp"),
        ("run -e skip", "need --lang"),
        ("run a.comm --lang cobol", "possible values"),
        ("run a.comm --timeout 0", "positive number"),
        ("run a.comm --max-memory lots", "not a size"),
        ("run a.comm -O3", "3"),
        ("run a.comm --ram 8 --backend jit", "--backend vm"),
        ("run a.sm 1", "takes no arguments"),
        ("check a.comm --lang comm -e skip", "not both"),
        ("explain nothing a.comm", "it has: derivation"),
        ("emit ir a.sm", "kleene asm"),
    ] {
        folder.run(&format!("kleene {line}")).fails(2, phrase);
    }
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let folder = Folder::with(&[]);
    File::create(folder.path("huge.comm")).unwrap().set_len((64 << 20) + 1).unwrap();
    folder.run("kleene check huge.comm").fails(3, "64 MiB");
}

#[test]
fn a_listing_runs_to_the_output_of_its_source() {
    let folder = Folder::with(&[("p.imp", "print n ; while n > 0 do n := n / 2 done ; print z")]);
    for level in 0..=2 {
        fs::write(
            folder.path("p.sm"),
            folder.run(&format!("kleene asm -O{level} p.imp")).succeeds(),
        )
        .unwrap();
        folder.run("kleene run p.sm n=9 z=1 a=2").prints("9\n1\n[a ↦ 2, n ↦ 0, z ↦ 1]\n");
        assert_eq!(folder.run("kleene run p.sm n=9").fails(1, "unset variable `z`"), "9\n");
    }
}

#[test]
fn a_source_program_gets_the_ram_that_it_is_given() {
    let folder =
        Folder::with(&[("p.comm", "new a := 1 in new b := 2 in print 5 + (6 + 7) ; print b")]);
    folder.run("kleene run -O0 --backend vm --ram 6 p.comm").prints("18\n2\n");
    folder.run("kleene run -O0 --backend vm --ram 5 p.comm").prints("18\n7\n");
    folder.run("kleene run -O0 --backend vm --ram 3 p.comm").fails(1, "illegal address");
}

#[test]
fn each_stage_can_be_shown() {
    let folder = Folder::with(&[("p.comm", "print 1 + 2")]);
    assert!(folder.run("kleene emit tokens p.comm").succeeds().contains("1:9     Operator      +"));
    folder.run("kleene emit ast p.comm").prints("Program\n  Print\n    +\n      1\n      2\n");
    assert!(folder.run("kleene emit ir -O0 p.comm").succeeds().contains("v0 = add 1, 2"));
    assert!(folder.run("kleene emit ir p.comm").succeeds().contains("print 3"));
    if kleene::Backend::JIT_AVAILABLE {
        assert!(folder.run("kleene emit clif p.comm").succeeds().contains("call_indirect"));
        assert!(folder.run("kleene emit native p.comm").succeeds().contains("%rbp"));
    }
    assert!(folder.run("kleene completions bash").succeeds().contains("--max-memory"));
}
