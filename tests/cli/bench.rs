//! `kleene bench`.

use std::fs;

use serde_json::Value;

use crate::Folder;

#[test]
fn json_has_a_row_for_each_backend() {
    let folder = Folder::with(&[("p.imp", "x * 2")]);
    let json: Value =
        serde_json::from_str(&folder.run("kleene bench p.imp --json --runs 2 -- x=1").succeeds())
            .unwrap();
    let rows = json[0]["backends"].as_array().unwrap();
    assert_eq!(json[0]["outputs_agree"], true);
    assert_eq!(rows.len(), kleene_conformance::Executor::available().len());
    assert!(rows.iter().any(|row| row["ratio"] == 1.0));
    for row in rows {
        assert_eq!(row["runs_seconds"].as_array().unwrap().len(), 2);
        assert!(row["compile_seconds"].as_f64().unwrap() > 0.0, "{row}");
    }
}

#[test]
fn a_backend_that_times_out_leaves_the_others() {
    // Only the reference interpreter works out the products, which nothing uses.
    let text = format!(
        "new x := 1{} in new i := 0 in while i < 1000000 do (new y := x * x in skip) ; i := i + 1 done",
        "0".repeat(100_000)
    );
    let folder = Folder::with(&[("<a&b>.comm", &text)]);
    let table = folder
        .run("kleene bench '<a&b>.comm' --backends vm,interp --runs 1 --timeout 3 --plot p.svg")
        .succeeds();
    let row = |backend| table.lines().find(|line| line.contains(backend)).unwrap();
    assert!(row("interp").contains("timed out") && row("vm").contains("1.00"), "{table}");
    let svg = fs::read_to_string(folder.path("p.svg")).unwrap();
    assert!(svg.contains("&lt;a&amp;b&gt;.comm") && svg.contains("timed out"), "{svg}");
}

#[test]
fn a_program_that_fails_or_never_ends_is_reported() {
    let folder = Folder::with(&[
        ("fails.comm", "print 1 / 0"),
        ("spins.sm", "JMP -1"),
        ("wrong.comm", "print"),
    ]);
    folder.run("kleene bench fails.comm --backends vm").fails(1, "division by zero");
    folder.run("kleene bench spins.sm --timeout 0.2").fails(3, "no backend finished");
    folder.run("kleene bench wrong.comm").fails(1, "syntax error");
    folder.run("kleene bench fails.comm --plot fails.comm").fails(2, "will not overwrite");
}
