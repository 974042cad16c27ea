//! Systems that give a process little address space, or no executable memory.

use std::process::Command;

use kleene::Backend;

use crate::{Folder, Ran};

/// Runs a command line after `ulimit` with these options.
fn under(limit: &str, folder: &Folder, line: &str) -> Ran {
    let command = folder.command(line);
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("ulimit {limit} && exec \"$@\""), "sh"]);
    Ran::of(shell.arg(command.get_program()).args(command.get_args()).current_dir(folder.path("")))
}

#[test]
fn programs_run_in_little_address_space() {
    let sum = "(define (upto n) (if (= n 0) '() (cons n (upto (- n 1)))))
               (define (sum xs) (if (null? xs) 0 (+ (car xs) (sum (cdr xs)))))
               (sum (upto 100000))";
    let folder = Folder::with(&[("p.scm", sum), ("p.out", "5000050000\n")]);
    let lines = folder.every_way("p.scm");
    for limit in ["-v 2000000", "-v 1500000", "-v 500000", "-d 500000"] {
        for line in &lines {
            under(limit, &folder, line).prints("5000050000\n");
        }
    }
    assert_eq!(under("-v 500000", &folder, "kleene test p.scm").status, Some(0));
}

#[test]
fn running_out_of_address_space_is_a_limit() {
    let folder = Folder::with(&[
        ("stack.scm", "(display 1) (define (f n) (+ 1 (f n))) (f 0)"),
        (
            "heap.scm",
            "(display 1) (define (f xs n) (if (= n 0) (display xs) (f (cons (range 50) xs) (- n 1)))) (f '() 1000000000)",
        ),
    ]);
    for file in ["stack.scm", "heap.scm"] {
        for line in folder.every_way(file) {
            assert_eq!(under("-v 300000", &folder, &line).fails(3, "ulimit allows"), "1");
        }
    }
}

#[test]
fn a_stack_that_is_too_small_for_the_nesting_is_a_limit() {
    let nested = format!("let x = {}1{}", "(".repeat(9000), ")".repeat(9000));
    let folder = Folder::with(&[("p.ml", &nested)]);
    folder.run("kleene check p.ml").prints("val x : int\n");
    under("-d 40000", &folder, "kleene check p.ml").fails(3, "memory limit");
}

/// Stands in for the C library's `mprotect`, and refuses what `REFUSED` describes.
const STRICT_MPROTECT: &str = "
#include <errno.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

int mprotect(void *start, size_t length, int access) {
    if (REFUSED) {
        errno = EACCES;
        return -1;
    }
    return syscall(SYS_mprotect, start, length, access);
}
";

fn with_mprotect_refusing(condition: &str) -> Ran {
    let folder = Folder::with(&[("strict.c", STRICT_MPROTECT), ("p.scm", "(map add1 '(1 2))")]);
    let mut cc = Command::new("cc");
    cc.args(["-shared", "-fPIC", "strict.c", "-o", "strict.so", &format!("-DREFUSED={condition}")]);
    Ran::of(cc.current_dir(folder.path(""))).prints("");
    Ran::of(folder.command("kleene run p.scm").env("LD_PRELOAD", folder.path("strict.so")))
}

#[test]
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), ignore = "there is no JIT")]
fn the_jit_protects_no_empty_range() {
    assert!(Backend::jit_refusal().is_none());
    with_mprotect_refusing("length == 0").prints("(2 3)\n");
}

#[test]
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), ignore = "there is no JIT")]
fn without_executable_memory_the_stack_machine_stands_in() {
    let ran = with_mprotect_refusing("access & PROT_EXEC");
    assert_eq!(ran.fails(0, "the stack machine runs the program"), "(2 3)\n");
}
