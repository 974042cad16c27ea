//! Programs that are very deep or very long.

use crate::Folder;

#[test]
fn nesting_works_up_to_its_limit() {
    let shapes: [fn(usize) -> String; 5] = [
        |depth| format!("print {}1{}", "(0 + ".repeat(depth), ")".repeat(depth)),
        |depth| format!("if {}true then print 1 end", "not ".repeat(depth)),
        |depth| format!("{}print 1{}", "if true then ".repeat(depth), " end".repeat(depth)),
        |depth| format!("if {}1 = 1{} then print 1 end", "(".repeat(depth), ")".repeat(depth)),
        |depth| format!("{{ {}a = 1{} }} print 1", "(".repeat(depth), ")".repeat(depth)),
    ];
    for shape in shapes {
        let folder =
            Folder::with(&[("deep.comm", &shape(10_000)), ("deeper.comm", &shape(10_001))]);
        folder.run("kleene run deep.comm").prints("1\n");
        folder.run("kleene run -O0 --backend vm deep.comm").prints("1\n");
        folder.run("kleene check deeper.comm").fails(3, "deeper.comm:1:");
    }
}

#[test]
fn every_language_takes_deep_nesting_and_refuses_deeper() {
    for (file, before, opening, core, closing, after) in [
        ("p.imp", "", "(1 + ", "0", ")", ""),
        ("p.prf", "", "Sc(", "0", ")", ""),
        ("p.plam", "\\f x. ", "f (", "x", ")", ""),
        ("p.lambda", ":constant f x; ", "f (", "x", ")", ";"),
        ("p.scm", "", "(+ 1 ", "0", ")", ""),
        ("p.l5", "", "(+ 1 ", "0", ")", ""),
        ("p.ml", "let () = print_int ", "(1 + ", "0", ")", ""),
        ("p.pl", "?- X = ", "s(", "z", ")", "."),
    ] {
        let nested = |depth| {
            let text = [before, &opening.repeat(depth), core, &closing.repeat(depth), after];
            Folder::with(&[(file, &text.concat())])
        };
        let printed = nested(9000).run(&format!("kleene run --backend vm {file}")).succeeds();
        let levels = printed.lines().last().unwrap().matches(['f', 's']).count();
        assert!(printed.contains("9000") || levels == 9000, "{file}: {levels}");
        nested(10_001).run(&format!("kleene check {file}")).fails(3, &format!("{file}:1:"));
    }
}

#[test]
fn long_lists_are_not_nesting() {
    for (file, before, separator, after) in [
        ("p.scm", "(length (list ", " ", "))"),
        ("p.ml", "let () = print_int (List.length [", "; ", "])"),
        ("p.pl", "?- length([", ", ", "], N)."),
    ] {
        let folder =
            Folder::with(&[(file, &[before, &["1"; 100_000].join(separator), after].concat())]);
        assert!(folder.run(&format!("kleene run {file}")).succeeds().contains("100000"));
    }
}

#[test]
fn long_sequences_and_chains_are_not_nesting() {
    let text = format!("{}print x{}", "new x := 1 in ".repeat(20_000), " + 1".repeat(20_000));
    let folder = Folder::with(&[("long.comm", &text)]);
    for line in folder.every_way("long.comm") {
        folder.run(&line).prints("20001\n");
    }
}

/// Machine code for this comes in pieces, with a loop, branches and live values across the cuts.
#[test]
fn a_huge_loop_body_is_compiled_in_pieces() {
    let step = "if i % 2 = 0 then s := s + i else t := t + 1 end ; (new j := 0 in while j < 2 do j := j + 1 ; u := u + s done) ;\n";
    let text = format!(
        "new s := 0 in new t := 0 in new u := 18446744073709551616 in new i := 0 in while i < 3 do {} i := i + 1 done ; print s ; print t ; print u - 18446744073709551616",
        step.repeat(400)
    );
    let folder = Folder::with(&[("huge.comm", &text)]);
    for line in folder.every_way("huge.comm") {
        folder.run(&line).prints(&format!("800\n400\n{}\n", 4 * (400 * 401 / 2)));
    }
}
