//! Programs of several source files.

use std::fs;

use kleene::Level;
use kleene_backends::stack::{self, Assembly};
use kleene_ir::Place;

use crate::Folder;
use crate::script::{Way, parse};

fn program_ending_in(ending: &str) -> kleene::Program {
    parse(&format!(
        r#"file "main.x"
        file "lib/first part.x" from 11
        file "last.x" from 21
        inputs words
        fn main {{
        entry:
          print 1
          zero = word 9
          call inner(zero) -> done
        done(result):
          return 0
        }}
        fn inner {{
        entry(zero):
          {ending}
        }}"#
    ))
}

#[test]
fn a_run_time_error_names_its_file_on_every_executor() {
    let blamed = format!("blame {}\nfail \"blamed\"", Place { line: 13, column: 2 }.packed());
    for (ending, expected) in [
        ("q = quot 1, zero @10:4\nreturn q", "main.x:10:4: error: division by zero\n"),
        ("q = quot 1, zero @11:4\nreturn q", "lib/first part.x:1:4: error: division by zero\n"),
        ("fail \"late\" @25:1", "last.x:5:1: error: late\n"),
        (&blamed, "lib/first part.x:3:2: error: blamed\n"),
    ] {
        for (way, level) in Way::all() {
            let ran = way.run(&program_ending_in(ending), level, &Folder::with(&[]), "", &[]);
            let seen = (ran.status, &*ran.stdout, &*ran.stderr);
            assert_eq!(seen, (Some(1), "1\n", expected), "{way:?} {level:?}");
        }
    }
}

#[test]
fn every_stored_form_keeps_the_files() {
    let program = program_ending_in("fail \"late\" @25:1");
    assert_eq!(parse(&program.to_string()).further_files, program.further_files);
    let assembly = stack::compile(program, Level::O0);
    assert_eq!(stack::assemble("listing.sm", &assembly.to_string()).unwrap(), assembly);
    assert_eq!(Assembly::from_bytecode(&assembly.to_bytecode()).unwrap(), assembly);
}

#[test]
fn an_error_in_an_imported_file_is_named_without_the_sources() {
    let folder = Folder::with(&[
        ("main.plam", "\n:run part"),
        ("part.plam", "\n\n:export taken"),
        ("taken.plam", ""),
    ]);
    let expected = "part.plam:3:1: error: taken.plam already exists";
    for line in folder.every_way("main.plam") {
        folder.run(&line).fails(1, expected);
    }
    folder.run("kleene trace main.plam").fails(1, expected);
    fs::write(folder.path("main.sm"), folder.run("kleene asm main.plam").succeeds()).unwrap();
    folder.run("kleene build --emit bytecode main.plam").prints("");
    fs::remove_file(folder.path("part.plam")).unwrap();
    for stored in ["main.sm", "main.smb"] {
        folder.run(&format!("kleene run {stored}")).fails(1, expected);
    }
}
