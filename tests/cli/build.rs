//! `kleene build`, and what it leaves on the disk.

use std::fs;
use std::process::Command;

use crate::{Folder, Ran};

#[test]
fn the_source_is_never_overwritten() {
    let folder = Folder::with(&[("p.comm", "print 1"), ("plain", "print 1")]);
    std::os::unix::fs::symlink("p.comm", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("p.comm"), folder.path("hard")).unwrap();
    for rest in ["p.comm -o ./p.comm", "p.comm -o soft", "p.comm -o hard", "--lang comm plain"] {
        folder.run(&format!("kleene build {rest}")).fails(2, "will not overwrite");
    }
    assert_eq!(fs::read_to_string(folder.path("p.comm")).unwrap(), "print 1");
}

#[test]
fn a_failed_build_leaves_the_old_file() {
    let folder = Folder::with(&[("p.comm", "print"), ("q.comm", "skip"), ("p.smb", "old")]);
    folder.run("kleene build --emit bytecode p.comm").fails(1, "syntax error");
    folder
        .run("kleene build --emit bytecode q.comm -o nowhere/q.smb")
        .fails(2, "cannot write nowhere/q.smb");
    assert_eq!(fs::read_to_string(folder.path("p.smb")).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_build_that_is_cut_short_leaves_nothing_behind() {
    let folder = Folder::with(&[("p.comm", &"print 123456 ;".repeat(5000)), ("p.smb", "old")]);
    let limited = "ulimit -f 4; exec \"$0\" build --emit bytecode -O0 p.comm";
    let mut shell = Command::new("sh");
    shell.args(["-c", limited, env!("CARGO_BIN_EXE_kleene")]).current_dir(folder.path(""));
    Ran::of(&mut shell).fails(2, "cannot write p.smb: file too large");
    assert_eq!(fs::read_to_string(folder.path("p.smb")).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn bytecode_takes_arguments_and_keeps_its_places() {
    let folder = Folder::with(&[("p.imp", "\n 6 / x"), ("junk.smb", "PUSH 1")]);
    folder.run("kleene build --emit bytecode p.imp").prints("");
    folder.run("kleene run p.smb x=2").prints("3\n");
    folder.run("kleene run p.smb x=0").fails(1, "p.imp:2:4: error: division by zero");
    folder.run("kleene run junk.smb").fails(1, "not Kleene bytecode");
}

#[cfg(all(feature = "native", target_arch = "x86_64", target_os = "linux"))]
mod native {
    use std::fs;

    use crate::{Folder, Ran};

    #[test]
    fn an_executable_stands_alone() {
        let folder = Folder::with(&[("p.imp", "y := x * x")]);
        folder.run("kleene build p.imp").prints("");
        fs::remove_file(folder.path("p.imp")).unwrap();
        Ran::of(folder.command("p x=3").env_clear()).prints("[x ↦ 3, y ↦ 9]\n");
        folder.run("p x").fails(2, "`x` is not NAME=INTEGER");
        assert!(fs::metadata(folder.path("p")).unwrap().len() < 1_250_000);
    }

    #[test]
    fn a_missing_linker_says_what_to_install() {
        let folder = Folder::with(&[("p.comm", "print 1")]);
        Ran::of(folder.command("kleene build p.comm").env("PATH", folder.path("")))
            .fails(2, "install a C compiler");
        assert!(!folder.path("p").exists());
    }

    #[test]
    fn objects_are_for_the_target_that_is_named() {
        let folder = Folder::with(&[("p.imp", "while 0 < n do n := n * n % 7 / k done")]);
        for (target, machine) in
            [("aarch64-unknown-linux-gnu", 183), ("x86_64-unknown-linux-gnu", 62)]
        {
            folder.run(&format!("kleene build --emit obj --target {target} p.imp")).prints("");
            let object = fs::read(folder.path("p.o")).unwrap();
            assert_eq!((&object[..4], object[18]), (&b"\x7fELF"[..], machine));
        }
        folder.run("kleene build --emit obj --target aarch64-apple-darwin p.imp").prints("");
        for target in [
            "pdp11",
            "wasm32-unknown-unknown",
            "i686-unknown-linux-gnu",
            "sparc64-unknown-linux-gnu",
        ] {
            folder
                .run(&format!("kleene build --emit obj --target {target} p.imp"))
                .fails(2, "unknown target");
        }
        folder.run("kleene build --target aarch64-unknown-linux-gnu p.imp").fails(2, "--emit obj");
    }
}

#[test]
fn warnings_are_for_whoever_builds_and_not_for_whoever_runs() {
    let folder = Folder::with(&[("p.ml", "let f (Some x) = x let () = print_int (f (Some 1))")]);
    folder.run("kleene build --emit bytecode p.ml").fails(0, "not exhaustive");
    folder.run("kleene run p.smb").prints("1");
    if kleene::Backend::JIT_AVAILABLE {
        folder.run("kleene build p.ml").fails(0, "not exhaustive");
        folder.run("p").prints("1");
    }
}
