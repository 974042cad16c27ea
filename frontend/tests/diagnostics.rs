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
            "if 1 then skip end",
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

#[test]
fn scheme() {
    check(
        "scheme",
        &[
            "(define (f x)\n  (+ x 1)",
            "(let ([x 1)) x)",
            "(+ 1 2))",
            "(display \"open)",
            r#""a\qb""#,
            "#| a #| b |# 1",
            r"#\spaec",
            "(list #t1)",
            "'(1 . 2 3)",
            "(+ 1 . 2)",
            "(cons 1 ())",
            "(lambda (x y x) x)",
            "(lambda (1) 1)",
            "(define (f) (define x 1))",
            "(if #t (define x 1) 2)",
            "(if 1 2 3 4)",
            "(let (x 1) x)",
            "(cond (else 1) (#t 2))",
            "(cond (1 =>))",
            "(case 1 (1 2))",
            "(map and '(#t))",
            "`,@x",
            "(list ,x)",
            "(define (x : integer) 1)",
            "(define-syntax-rule (swap a b) (b a))\n(swap 1)",
            "(list #px())",
            "(define-syntax (now stx) (current-seconds))",
            "(define-syntax-rule (all x ...) (list x))\n(all 1)",
            "(struct point (x y))\n(match 1 [(point x) x])",
            "(require \"other.rkt\")",
        ],
    );
}

#[test]
fn scheme_below_the_top_rung() {
    check(
        "l3",
        &[
            "(L1 (if #t 1 2))",
            "(L2 \"text\")",
            "(L2)",
            "(letrec ((x 1)) x)",
            "(let ([x 1]) x)",
            "(lambda ((x : number)) x)",
            "(cond [else 1])",
            "(define (f x) x)",
            "(if #t 1)",
            "(let loop () 1)",
            "(lambda args args)",
        ],
    );
}

#[test]
fn ml() {
    check(
        "ml",
        &[
            "1 + 2.",
            "let f x = x x",
            "let y = lenght",
            "let rec x = x + 1",
            "type t = Two of int * int;; Two 1",
            "type r = { x : int; y : int };; { x = 1 }",
            "let f r = r.contents <- 1; r.x",
            "if true then 1",
            "let x = (1",
            "let new = 1",
            "Lst.map",
            "List.fnd_map",
            "let f x = if x then let y = 1 in y",
            "abs -1",
            "let half x = 0.5 * x",
            "let f n = f (n - 1)",
            "List.fold_left ( + ) 0 [1, 2, 3]",
            "print_int (max 1)",
            "module M : sig val f : int -> int end = struct end",
            "module M : sig val f : 'a -> 'a end = struct let f x = x + 1 end",
            "module M : sig type t = A | B end = struct type t = B | A end",
            "module M : sig type t = private A end = struct type t = A end;; M.A",
            "Set.Make.empty",
            "module S = Set.Make (List)",
            "let f () = let module M = struct type t = A end in M.A",
            "let f ~x = x + 1;; f ~y:2 ~x:1",
            "let f : 'a. 'a -> 'a = fun x -> x + 1",
            "(function `A -> 1) `B",
            "Printf.printf \"%y\"",
            "#use \"a.ml\"",
            "object end",
            "class c = object end",
            "type t = A : t",
            "module rec M : sig end = struct end",
            "let m = (module List : S)",
            "type t = ..",
            "external f : int = \"f\"",
            "Obj.magic 1",
            "Unix.time ()",
        ],
    );
}

#[test]
fn plam() {
    check(
        "plam",
        &[
            "\\X. X",
            "x = y",
            "ab' = y",
            "a (b\n c",
            "[a b",
            "\\x y",
            "id = \\x. x\nidd a",
            "Self = Self",
            ":d :d x",
            ":import",
            "a ) b",
            ":import std\nadd 1 ?",
        ],
    );
}

#[test]
fn lambda() {
    check(
        "lambda",
        &[
            "^x . x ^y . y",
            "id := ^x . x ; idd ; y ;",
            ":constant a a",
            "f := f ;",
            "^ . x",
            ":fast",
            "(^x . x",
            "a # b",
        ],
    );
}

#[test]
fn logic() {
    check(
        "logic",
        &[
            "parent(a, b)\nparent(b, c).",
            "p(a, b.",
            "p([a, b|]).",
            "p (a).",
            "p(X) :- X = a = b.",
            "p :- q, .",
            "p('open).",
            "p('\\q').",
            "p. /* open",
            "p(a)",
            "p(1.0e999).",
            "s --> 1.",
            "p(X) :- X #= 1.",
            "p(_{a: 1}).",
            ":- if(true).\np.",
            ":- endif.",
            ":- dynamic p.",
            "atom(x).",
            "X :- p.",
        ],
    );
}
