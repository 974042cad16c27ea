//! Names and strings stay text, in whatever format they are written.

use std::fs;

use crate::Folder;

#[test]
fn a_file_name_stays_text_in_json_svg_and_the_linker() {
    let name = "-Wl,\"<b>&$(x).comm";
    let folder = Folder::with(&[(name, "print 1")]);
    let bench = format!("kleene bench --runs 1 --backends vm --json --plot p.svg './{name}'");
    let json = folder.run(&bench).succeeds();
    assert!(serde_json::from_str::<serde_json::Value>(&json).is_ok() && json.contains("\\\"<b>"));
    assert!(fs::read_to_string(folder.path("p.svg")).unwrap().contains("&lt;b&gt;&amp;"));
    if kleene::Backend::JIT_AVAILABLE {
        folder.run(&format!("kleene build './{name}' '-o=-o @x'")).prints("");
        folder.run("'-o @x'").prints("1\n");
    }
}

#[test]
fn a_string_stays_text_in_a_listing() {
    let folder = Folder::with(&[("a\nHALT #\".scm", r#"(display "\"\nHALT # \\") (car "x'y")"#)]);
    fs::write(folder.path("p.sm"), folder.run("kleene asm 'a\nHALT #\".scm'").succeeds()).unwrap();
    assert_eq!(folder.run("kleene run p.sm").fails(1, "x'y"), "\"\nHALT # \\");
}

#[test]
fn an_atom_stays_text_in_dot() {
    let folder = Folder::with(&[("p.pl", "p('\"]; x [label=\"').\n?- p(X).")]);
    let dot = folder.run("kleene explain proof-tree --dot p.pl").succeeds();
    assert!(dot.contains(r#"{X = '\"]; x [label=\"'}"#), "{dot}");
}

#[test]
fn a_variable_is_never_a_word_of_smt_lib() {
    let folder = Folder::with(&[("p.imp", "{ ite = Int } let := ite { let = Int }")]);
    let script = folder.run("kleene explain smt p.imp").succeeds();
    let declared = script.lines().filter_map(|line| line.strip_prefix("(declare-const "));
    let names: Vec<&str> = declared.filter_map(|rest| rest.split(' ').next()).collect();
    let is_reserved = |name: &&str| ["ite", "Int", "let"].contains(&name.trim_matches('|'));
    assert!(names.len() >= 2 && !names.iter().any(is_reserved), "{script}");
}
