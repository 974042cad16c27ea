//! Files as editors, word processors and PDFs leave them.

use std::fs;

use crate::Folder;

/// A program in each language, with `@` in a comment, and what it prints.
const PROGRAMS: [(&str, &str, &str); 11] = [
    ("comm", "# @\nnew x := 6 in\n  print x * 7\n", "42\n"),
    ("imp", "x := 6 ; # @\ny := x - 7\n", "[x ↦ 6, y ↦ -1]\n"),
    ("sm", "PUSH -6 # @\nPRINT\n", "-6\n"),
    ("s", "# @\nY <- Y + 1\nY <- Y + 1\n", "2\n"),
    ("prf", "// @\ntwo(x) := Sc(Sc(x))\ntwo(1)\n", "3\n"),
    ("plam", "-- @\nid = \\x. x\n:print two words\n", "two words\n"),
    ("lambda", ":constant c\n-- @\n(^x . x) c ;\n", "c is a constant.\nc\n"),
    ("l3", "(L3 ; @\n  (- 6 7))\n", "-1\n"),
    ("scm", "; @\n(define x 6)\n(* x 7)\n", "42\n"),
    ("ml", "(* @ *)\nlet () = print_int (6 * 7)\n", "42"),
    ("pl", "p(a). % @\n?- p(X).\n", "X = a\n"),
];

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let commented =
        |comment: &[u8]| text.split('@').map(str::as_bytes).collect::<Vec<_>>().join(comment);
    let spaced = |space| text.replacen(' ', space, 3).into();
    vec![
        text.into(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf_16(text, u16::to_le_bytes),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("#!/usr/bin/env -S kleene run\r\n{text}").into(),
        spaced("\t"),
        spaced("\u{a0}"),
        spaced("\u{200b} "),
        // Czech in Windows-1250, French in Windows-1252, Hebrew in Windows-1255.
        commented(b"p\xf8\xedli\x9a \x9elu\x9dou\xe8k\xfd"),
        commented(b"\xe9t\xe9 \x93d\xe9j\xe0\x94 \x85"),
        commented(b"\xf9\xec\xe5\xed \xf2\xe5\xec\xed"),
    ]
}

#[test]
fn however_a_file_is_saved_it_gives_the_same() {
    let folder = Folder::with(&[]);
    for (extension, text, printed) in PROGRAMS {
        let name = format!("úkol č. 1.{}", extension.to_uppercase());
        for bytes in ways_to_save(text) {
            fs::write(folder.path(&name), &bytes).unwrap();
            let ran = folder.run(&format!("kleene run --backend vm '{name}'"));
            assert_eq!((&*ran.stdout, &*ran.stderr), (printed, ""), "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn a_guess_at_the_encoding_is_named_where_it_matters() {
    let folder = Folder::with(&[]);
    fs::write(folder.path("p.scm"), b"(display \"d\xe9j\xe0 \xe9t\xe9\")").unwrap();
    assert_eq!(folder.run("kleene run p.scm").fails(0, "read as windows-1252"), "déjà été");
}

#[test]
fn typographic_signs_with_one_meaning_are_accepted() {
    for (file, text, printed) in [
        ("p.imp", "x ≔ 5 − 7 ; if x ≤ 0 then ﬁrst ← 1 end", "[first ↦ 1, x ↦ -2]\n"),
        ("p.s", "Y ← Y + 1\nY ← Y – 1\nIF Y ≠ 0 GOTO E", "0\n"),
        ("p.scm", "(display “a – b”) (display ‘(x –1))", "a – b(x -1)"),
        ("p.ml", "let f = fun x → x − 1 let () = print_string “it’s”; print_int (f 3)", "it’s2"),
        ("p.pl", "p(‘a b’) ← 1 ≤ 2.\n?– p(X).", "X = 'a b'\n"),
    ] {
        Folder::with(&[(file, text)]).run(&format!("kleene run {file}")).prints(printed);
    }
}

#[test]
fn other_signs_are_named_with_what_to_type_and_columns_count_characters() {
    let folder =
        Folder::with(&[("p.prf", "f(x) → x"), ("p.scm", "\t(list \"é\u{a0}\"\u{200b} nope)")]);
    folder.run("kleene run p.prf").fails(1, "`→` (U+2192) may come from a document; type `->`");
    folder.run("kleene run p.scm").fails(1, "p.scm:1:13");
}

#[test]
fn what_is_no_program_gets_one_line() {
    let folder = Folder::with(&[("p.ml", "\x7fELF\0\0\0"), ("e.comm", ""), ("p.docx", "")]);
    fs::create_dir(folder.path("d.ml")).unwrap();
    for (line, status, phrase) in [
        ("run p.ml", 1, "p.ml is a binary file"),
        ("run e.comm", 0, "e.comm is empty"),
        ("run d.ml", 2, "directory"),
        ("run p.docx", 2, "names no language"),
        ("build --emit bytecode --lang comm -e skip -o d.ml", 2, "cannot write d.ml"),
    ] {
        let ran = folder.run(&format!("kleene {line}"));
        assert_eq!(ran.stderr.lines().count(), 1, "{ran:?}");
        ran.fails(status, phrase);
    }
}
