//! Translations, from the command line.

use crate::Folder;

#[test]
fn an_undefined_argument_leaves_no_normal_form_even_if_unused() {
    let definitions =
        "never(x) := (mu y) 0\nfirst(a, b) := a\nlate(0) := never(0)\nlate(Sc(n)) := 7\n";
    for call in ["first(1, never(1))", "Z(never(1))", "I_1(1, Sc(never(1)))", "late(2)"] {
        let folder =
            Folder::with(&[("p.prf", &format!("{definitions}if[0: never(1), 5]\n{call}\n"))]);
        std::fs::write(
            folder.path("p.plam"),
            folder.run("kleene translate p.prf --to plam").succeeds(),
        )
        .unwrap();
        assert_eq!(
            folder.run("kleene run --brief --timeout 1 p.plam").fails(3, "limit"),
            "5\n",
            "{call}"
        );
    }
}

#[test]
fn names_that_the_other_language_lacks_or_reserves_still_work() {
    let program = "\
[x + 0] := x
[x + Sc(y)] := Sc([x + y])
plus(x) := [x + 100]
Plus(x) := Sc(plus(x))
f(x, xs, X) := [Plus(x) + [xs + X]]
Y(ζ) := f(ζ, 1, 2)
end(n) := Y(n)
φ(n) := end(n)
second(a, b) := b
Rec(n) := second(0, φ(n))
Rec(5)
second(3, 0)
";
    let folder = Folder::with(&[("p.prf", program)]);
    for (command, file) in [
        ("p.prf --to plam", "p.plam"),
        ("p.prf --to s --function Rec", "p.s"),
        ("p.s --to imp", "p.imp"),
    ] {
        std::fs::write(
            folder.path(file),
            folder.run(&format!("kleene translate {command}")).succeeds(),
        )
        .unwrap();
    }
    folder.run("kleene run --brief p.plam").prints("109\n0\n");
    folder.run("kleene run p.s 5").prints("109\n");
    folder.run("kleene run p.imp X1=5").prints("[X1 ↦ 5, Y ↦ 109]\n");
}

#[test]
fn other_requests_are_usage_errors() {
    let folder = Folder::with(&[("p.prf", "f(x) := x"), ("p.ml", "")]);
    folder.run("kleene translate p.ml --to s").fails(2, "FILE.s --to imp");
    folder.run("kleene translate p.prf --to imp").fails(2, "FILE.prf --to s --function NAME");
    folder.run("kleene translate p.prf --to s").fails(2, "needs --function");
    folder.run("kleene translate p.prf --to s --function g").fails(2, "defines: f");
}
