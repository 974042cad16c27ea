//! The prompt, with its input piped.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::thread;

use crate::{Folder, Ran};

impl Folder {
    pub(crate) fn repl(&self, arguments: &str, input: &str) -> Ran {
        fs::write(self.path("input"), input).unwrap();
        let mut command = self.command(&format!("kleene repl {arguments}"));
        Ran::of(command.env("KLEENE_GC_STRESS", "1").stdin(File::open(self.path("input")).unwrap()))
    }
}

fn repl(arguments: &str, input: &str) -> Ran {
    Folder::with(&[]).repl(arguments, input)
}

#[test]
fn each_language_keeps_its_definitions_and_prints_only_results() {
    for (language, input, printed) in [
        ("comm", "new x := 2 in\nwhile x < 9 do\n x := x * x\ndone\n# now\nx + 1", "17\n"),
        ("imp", "x := 1\n# now\ny := x + 1\nx + y", "[x ↦ 1]\n[x ↦ 1, y ↦ 2]\n3\n"),
        (
            "s",
            "X = 2\n[A] Y <- Y + 1\nX <- X - 1\nIF X != 0 GOTO A\n\nprogram id\nY <- X\nend\nid(7)",
            "{X1 = 2, Y = 0}\n{X1 = 0, Y = 2}\n7\n",
        ),
        (
            "prf",
            "f(0) := 5\nf(Sc(y)) := Sc(f(y))\nf(1)\ng(x) := f(x)\nf(x) := x\ng(2)\nf(2)",
            "6\n7\n2\n",
        ),
        (
            "plam --brief",
            ":import std\ntwice = \\f x.\n  f (f x)\ntwice S 1\n:print end",
            "3\nend\n",
        ),
        (
            "lambda",
            ":constant c\nk := ^x\n y . x ;\nk (k c) ;\n:eager\nk (k c)",
            "c is a constant.\nk is defined.\nλ _ . k c\nI will evaluate eagerly.\nλ _ _ . c\n",
        ),
        ("l1", "(define x 6)\n(* x\n\n 7)", "42\n"),
        ("l3 --normal-order", "(define k (lambda (x y) x))\n(k 1 (car 0))", "1\n"),
        ("ml", "let x =\n 6;;\n(* ;;\n*) x * 7;;", "val x : int = 6\n- : int = 42\n"),
        (
            "logic",
            "p(1). p(2).\nq(X) :-\n p(X).\n?- q(X).\n;\nq(Y), Y > 1.",
            "X = 1\nX = 2\nY = 2\n",
        ),
    ] {
        repl(language, input).prints(printed);
    }
}

#[test]
fn earlier_entries_are_not_run_again() {
    let input =
        "(define n (begin (display 'once) 0))\n(define (tick) (set! n (+ n 1)) n)\n(tick)\n(tick)";
    repl("scheme", input).prints("once\n1\n2\n");
    let input = "let r = print_endline \"once\"; ref 0;;\nincr r;;\n!r;;";
    repl("ml", input)
        .prints("once\nval r : int ref = {contents = 0}\n- : unit = ()\n- : int = 1\n");
}

#[test]
fn values_of_different_entries_work_together() {
    let input = "(define (early) (list (late) 'a car))\n(define (late) 1)\n(equal? (early) (list 1 'a car))\n\
        (eq? (string->symbol \"a\") (cadr (early)))\n(define (late) 2)\n(car (early))\n\
        (define (spread f) (apply f (range 7)))\n(spread (lambda (a b c d e f g) g))\n\
        (define old car)\n(define (car x) 'new)\n(list (old '(1)) (car '(1)))";
    repl("scheme", input).prints("#t\n#t\n2\n6\n(1 new)\n");
    let input = "exception E of int;;\nlet both f = f 1 2;;\nlet stop () = raise (E 3);;\n\
        both (fun a b c -> a + b + c) (try stop () with E n -> n);;";
    assert!(repl("ml", input).succeeds().ends_with("- : int = 6\n"));
}

#[test]
fn an_error_is_placed_in_the_entry_that_has_it_and_keeps_what_was_done() {
    let input = "(define n 0)\n(define (f x)\n  (car x))\n(set! n 1) (f 5)\n(if)\nn";
    let ran = repl("scheme", input);
    assert!(ran.stderr.contains("<repl>:5:1"), "{ran:?}");
    assert_eq!(ran.fails(0, "<repl>:3:3: error: car: expected a pair"), "1\n");
    assert_eq!(repl("imp", "x := 1 ; x := 2 / 0\nx").fails(0, "division by zero"), "1\n");
}

#[test]
fn a_failed_phrase_of_ml_binds_nothing_and_still_fixes_weak_types() {
    let input =
        "let r = ref [];;\nlet a = 1 let b = r := [a]; 1 / 0 let c = 3;;\nb;;\nc;;\n(a, !r);;";
    let ran = repl("ml", input);
    assert!(
        ran.stderr.contains("unbound value b") && ran.stderr.contains("unbound value c"),
        "{ran:?}"
    );
    assert!(ran.fails(0, "Division_by_zero").ends_with("- : int * int list = (1, [1])\n"));
}

#[test]
fn a_limit_undoes_its_entry_alone() {
    let input = "(define n 1)\n(let loop () (set! n 2) (loop))\nn";
    assert_eq!(repl("scheme --timeout 3", input).fails(0, "time limit"), "1\n");
    let input = "(define n 1)\n(let deep () (+ n (deep)))\nn";
    assert_eq!(repl("scheme --max-memory 40M", input).fails(0, "memory limit"), "1\n");
    let doubled: String =
        (1..30).map(|n| format!("let f{n} x = f{0} (f{0} x) in ", n - 1)).collect();
    let input = format!("let f0 x = (x, x);;\n{doubled} 0;;\nf0 1;;");
    assert!(repl("ml --max-memory 40M", &input).fails(0, "limit").ends_with("= (1, 1)\n"));
}

#[test]
fn an_interrupt_reaches_the_entry_that_is_running() {
    let folder = Folder::with(&[]);
    let mut command = folder.command("kleene repl comm");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let input = b"new x := 1 in\nx := 2 ; print 7 ; while true do skip done\nx\n";
    child.stdin.take().unwrap().write_all(input).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "7");
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "1");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b"interrupted\n"[..]));
}

#[test]
fn an_entry_can_be_shown_without_being_run() {
    let defined = "(define square (lambda (x) (* x x)))\n";
    repl("l2", &format!("{defined}:trace (square 3)")).prints("(square 3)\n=> (* 3 3)\n=> 9\n");
    let twice = "(define (twice f x) (f (f x)))\n:trace (twice square 3)\n(square 2)";
    let calls =
        "(twice #<procedure> 3)\n  (square 3)\n  => 9\n  (square 9)\n  => 81\n=> 81\n81\n4\n";
    repl("scheme", &format!("{defined}{twice}")).prints(calls);
    repl("l5", &format!("{defined}:type square")).prints("(number -> number)\n");
    repl("imp", "x := 1\n:trace x + 1").prints("[x ↦ 1]\nx + 1 ↦\n1 + 1 ↦\n2\n");
    let input = "let r = ref 0 let f x = incr r; x;;\n:type f\n:trace f 1\n!r;;";
    let shown = "- : 'a -> 'a\nf <-- <poly>\nf --> <poly>\n- : int = 1\n- : int = 0\n";
    assert!(repl("ml", input).succeeds().ends_with(shown));
    assert!(repl("logic", "p(1).\n:trace p(1)").succeeds().contains("success"));
    let code = repl("scheme", "(define (area x) (* x x))\n:ir (area 3)\n:asm (area 3)").succeeds();
    assert!(code.contains("get_global \"@area\"") && code.contains("APPLY 2"), "{code}");
    assert!(code.lines().count() < 130, "{code}");
    repl("prf", ":type 1").fails(0, "prf has no types");
}

#[test]
fn files_are_loaded_and_loaded_again() {
    let folder = Folder::with(&[
        ("a.pl", "p(1).\nq :- X is 1 / 0, p(X)."),
        ("a.lambda", "i := ^x . x"),
        ("a.s", "Y <- X2"),
        ("a.ml", "let a = 1"),
    ]);
    assert_eq!(
        folder.repl("logic a.pl", "[a].\np(X).\np(2).\nq.").fails(0, "a.pl:2:"),
        "X = 1\nfalse\n"
    );
    folder.repl("lambda a.lambda", ":load a").prints("i is defined.\ni is defined.\n");
    folder.repl("s a.s", "main(6, 7)").prints("7\n");
    folder.repl("ml", "#use \"a.ml\";;\n#quit;;\na;;").prints("val a : int = 1\n");
    assert_eq!(
        folder.repl("ml", ":load nothing\n1;;").fails(0, "cannot read nothing"),
        "- : int = 1\n"
    );
    folder.repl("ml nothing.ml", "").fails(2, "cannot read nothing.ml");
}

#[test]
fn an_import_stays_as_it_was_read() {
    let folder = Folder::with(&[("own.plam", "two = 2")]);
    let mut command = folder.command("kleene repl plam --brief");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines();
    let mut answer = |entry: &str| {
        writeln!(input, "{entry}").unwrap();
        lines.next().unwrap().unwrap()
    };
    assert_eq!(answer(":import own\ntwo two"), "4");
    fs::write(folder.path("own.plam"), "two = 3").unwrap();
    assert_eq!(answer("two two"), "4");
    assert_eq!(answer(":import own\ntwo two"), "27");
    writeln!(input, ":quit").unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn commands_and_endings() {
    assert!(repl("lambda", ":help").succeeds().contains(":eager"));
    repl("scheme", ":hepl").fails(0, "no command :hepl");
    repl("scheme", "(car").fails(0, "syntax error");
    repl("ml", "read_line ();;\nsome text\n1\n:quit\n2;;")
        .prints("- : string = \"some text\"\n- : int = 1\n");
    repl("logic", "[X] = [1].").prints("X = 1\n");
    repl("ml", "exit 4;;").fails(4, "");
    repl("logic", "halt.\n?- true.").prints("");
    repl("imp --brief", "").fails(2, "not for imp");
}

/// Each entry starts a thread and soon forks, which is a race if the two are not kept apart.
#[test]
fn many_quick_entries_never_deadlock() {
    let folder = Folder::with(&[("input", &"1\n".repeat(50))]);
    let session = || {
        let mut shell = Command::new("sh");
        let line = "\"$0\" repl imp < input 2>&1 | timeout 300 cat";
        shell.args(["-c", line, env!("CARGO_BIN_EXE_kleene")]).current_dir(folder.path(""));
        Ran::of(&mut shell).prints(&"1\n".repeat(50));
    };
    thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(|| (0..10).for_each(|_| session()))));
}
