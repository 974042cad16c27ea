//! What the author of a wrong program reads.

mod common;

use kleene_frontend::{Language, Options};

fn check(language: &str, programs: &[&str]) {
    let lower = Language::named(language).unwrap().lower;
    let reports =
        common::reports(language, programs, |source| lower(source, &Options::default()).map(drop));
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(language, reports);
    });
}

#[test]
fn comm() {
    check(
        "comm",
        &[
            "new total := 0 in\nprint totl + y + y",
            "new x := 1 in\nwhile x do skip done",
            "new x := 1 in\nif (x + 1) and true then skip end",
            "if 1 < 2 < 3 then skip end",
            "if 1 ≤ 2 then skip end",
            "while true do\n  skip\n  skip\ndone",
            "print (1 + 2",
            "print true",
            "pritn 1",
            "new x := 1 in",
            "skip ; ; skip",
            "print 1 $ 2",
            "1 + 2",
        ],
    );
}

#[test]
fn imp() {
    check(
        "imp",
        &[
            "x = 1",
            "{ true } skip [ true ]",
            "{ x } skip",
            "{ true } => skip",
            "function f(n) = n skip",
        ],
    );
}

#[test]
fn prf() {
    check(
        "prf",
        &[
            "f(x) = x",
            "f(x) := x + 1",
            "f() := 1",
            "007",
            "(mu y y)",
            "(# y) y",
            "if[1: 2]",
            "f(total) := totl",
            "double(x) := x\nf(x) := duble(double)",
            "f(x) := x\nf(1, 2)\nI_3(1, 2)\nSc(1, 2)",
            "f(x, 0) := x\nf(Sc(y)) := y",
            "f(x, x) := x",
            "f(x) := x\nf(y) := y\nSc(x) := x",
            "f(Sc(y)) := f(y)\nf(1)",
            "f(0) := 1\nf(2)\ng(0) := 1",
            "f(x) := f(x)",
            "f(x, 0) := 0\nf(x, Sc(y)) := (mu y) f(x, y)",
            "f(0, x) := x\ng(Sc(Sc(y))) := y",
        ],
    );
}

#[test]
fn s() {
    check(
        "s",
        &[
            "Y <- X + 1",
            "X <- X + 2",
            "X0 <- 0",
            "[F] Y <- Y",
            "[A]\nY <- Y",
            "GOTTO A",
            "program f\nprogram g\nend",
            "program f\nY <- Y",
            "program add\nend\nY <- ad(X)",
            "program f\nY <- F(X)\nend",
            "program f\nend\nprogram F\nend",
        ],
    );
}
