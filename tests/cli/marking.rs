//! `kleene test`.

use crate::Folder;

#[test]
fn each_program_gets_a_verdict_and_each_failure_a_reason() {
    let folder = Folder::with(&[
        ("a-right.imp", "# cmd: run {} x=2\nx + 1"),
        ("a-right.out", "3\r\n"),
        ("b-wrong.comm", "print 1 ; print 3"),
        ("b-wrong.out", "1\n2\n"),
        ("c-crashes.comm", "# stderr: overflow\nprint 1 / 0"),
        ("c-crashes.out", ""),
        ("d-words.comm", "# compare: words\nprint 1 ; print 2"),
        ("d-words.out", " 1 2"),
        ("e-sly.comm", "# cmd: build {} -o elsewhere\nskip"),
        ("e-sly.out", ""),
        ("f-chatters.comm", "while true do print 1 done"),
        ("f-chatters.out", "1\n"),
        ("no-expectation.comm", "skip"),
    ]);
    assert!(
        folder
            .run("kleene test a-right.imp a-right.out --backends vm")
            .succeeds()
            .contains("1 passed")
    );
    let report = folder.run("kleene test . --backends vm,interp").fails(1, "");
    for expected in [
        "ok   ./a-right.imp\nFAIL ./b-wrong.comm\n     on vm, interp:\n",
        "        1\n       -2\n       +3\n",
        "exit status 1, expected 0\n       standard error lacks `overflow`",
        "ok   ./d-words.comm",
        "the directive `cmd: build {} -o elsewhere` is not valid",
        "more lines",
        "2 passed, 4 failed\n",
    ] {
        assert!(report.contains(expected), "{expected:?} is not in:\n{report}");
    }
    folder.run("kleene test a-right.imp").prints("ok   a-right.imp\n1 passed, 0 failed\n");
}

#[test]
fn an_endless_program_fails_and_an_empty_folder_is_a_mistake() {
    let folder = Folder::with(&[("spins.comm", "while true do skip done"), ("spins.out", "")]);
    assert!(
        folder
            .run("kleene test . --backends vm --timeout 0.2")
            .fails(1, "")
            .contains("no answer in 200ms")
    );
    Folder::with(&[]).run("kleene test .").fails(2, "no program with a .out file");
}

#[test]
fn a_case_reads_its_in_file_on_every_backend() {
    let program = "let a = read_int ()\nlet () = print_int (a * read_int ())";
    let folder = Folder::with(&[
        ("fed.ml", program),
        ("fed.in", "6\n7\n"),
        ("fed.out", "42"),
        ("unfed.ml", "let () = try print_int (read_int ()) with End_of_file -> print_int 0"),
        ("unfed.out", "0"),
    ]);
    folder.run("kleene test .").prints("ok   ./fed.ml\nok   ./unfed.ml\n2 passed, 0 failed\n");
    folder.run("kleene test fed.in fed.ml fed.out").prints("ok   fed.ml\n1 passed, 0 failed\n");
}
