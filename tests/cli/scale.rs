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
