//! The static checks of the Scheme ladder: L5's types, and unbound variables.

mod common;

use kleene_frontend::{
    Error, Language, MAX_NESTING, Options, Request, STACK_BYTES, Severity, Source, View,
};

fn show(view: View, source: &Source) -> Result<String, Error> {
    let (options, mut output) = (&Options::default(), Vec::new());
    view(Request {
        source,
        options,
        arguments: &[],
        max_steps: 0,
        output: &mut output,
        note: &|_| {},
    })?;
    Ok(String::from_utf8(output).unwrap())
}

fn l5() -> &'static Language {
    Language::named("l5").unwrap()
}

fn check(text: &str) -> Result<String, Error> {
    show(l5().check, &Source::new("typed.l5", text))
}

fn equations() -> View {
    l5().explanations.iter().find(|explanation| explanation.name == "equations").unwrap().view
}

fn snapshot(name: &str, language: &str, view: View, programs: &[&str]) {
    let reports = common::reports(language, programs, |source| show(view, source).map(drop));
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(name, reports);
    });
}

#[test]
fn type_errors() {
    let programs = [
        "(+ 1 (not #t))",
        "(+ 1 2 3)",
        "(5 #t)",
        "(if 0 1 2)",
        "(if #t 1 \"one\")",
        "(lambda (x) : boolean\n  (+ x 1))",
        "(define (n : number) #t)",
        "(define n 1)\n(define (n : string) \"one\")",
        "(let ((n 1))\n  (set! n #f))",
        "(let (((f : (Empty -> T)) not)) f)",
        "(define early (lambda () (late #t)))\n(define late (lambda ((n : number)) n))",
        "(lambda ((a : T) (b : T)) (if a (+ b 1) 0))",
        "(lambda (f) (f f))",
        "(letrec ((f (lambda () f))) (not 1))",
        "(car '(1))",
        "(define total 1)\n(+ totl (length totl))\n(not total)",
    ];
    snapshot("type_errors", "l5", l5().check, &programs);
}

#[test]
fn unbound_variables() {
    let programs = [
        "(define (f count) (set! cuont 1) (lenght count))",
        "(let ((a 1) (b a)) b)\n(let loop ((i loop)) i)",
        "(or #f t_1)",
        "(set! car cdr)",
    ];
    snapshot("unbound_variables", "scm", Language::named("scheme").unwrap().check, &programs);
}

#[test]
fn unsolvable_equations() {
    snapshot("unsolvable_equations", "l5", equations(), &["(not 1)", "(lambda (f) (f f))", "'a"]);
}

#[test]
fn types_are_inferred() {
    for (text, expected) in [
        ("(lambda (f x) (f x x))", "((T1 * T1 -> T2) * T1 -> T2)"),
        ("(lambda ((x : T9)) (+ x 1))", "(number -> number)"),
        ("(lambda ((x : T) (y : T) z) z)", "(T1 * T1 * T2 -> T2)"),
        ("(define (a : T) 1) (define (b : T) #t) b", "boolean"),
        ("(define f (lambda (x) x)) (f \"a\") f", "(string -> string)"),
        ("(display 1) (display #t) eq?", "(T1 * T2 -> boolean)"),
        ("(lambda (car) (car 3/4))", "((number -> T1) -> T1)"),
        ("(let ((x 1)) (let ((x #t) (y x)) y))", "number"),
        ("(define f (lambda () (g))) (define g newline) f", "(Empty -> void)"),
        ("(define x 1)", "void"),
    ] {
        assert_eq!(check(text).unwrap(), format!("{expected}\n"), "{text}");
    }
    assert_eq!(check("").unwrap(), "");
}

/// The two share neither their equations nor their way of solving them.
#[test]
fn the_equations_give_the_type_that_check_does() {
    fn expr(random: &mut fastrand::Rng, depth: usize) -> String {
        const ATOMS: [&str; 10] = ["x", "y", "f", "x", "y", "f", "1", "#t", "not", "eq?"];
        const FORMS: [&str; 10] = [
            "_",
            "(lambda (x) _)",
            "(lambda (y (f : (T -> T1))) : T _ _)",
            "(f _)",
            "(_ _)",
            "(if _ _ _)",
            "(let ((x _) ((y : T) _)) _)",
            "(letrec (((f : T1) _)) _)",
            "(set! x _)",
            "(lambda () _)",
        ];
        let form = random.choice(if depth == 0 { ATOMS } else { FORMS }).unwrap();
        let fill = |c| if c == '_' { expr(random, depth - 1) } else { String::from(c) };
        form.chars().map(fill).collect()
    }
    let mut typed = 0;
    for seed in 0..5000 {
        let body = expr(&mut fastrand::Rng::with_seed(seed), 1 + seed as usize % 3);
        let text = format!("(lambda (x y f) {body})");
        let explained = show(equations(), &Source::new("typed.l5", &text)).ok();
        let solved = explained.as_ref().map(|text| text.rsplit_once("type: ").unwrap().1);
        assert_eq!(solved, check(&text).ok().as_deref(), "{text}");
        typed += usize::from(solved.is_some());
    }
    assert!((1000..4000).contains(&typed), "{typed} programs have a type");
}

/// Defines `NAME0` to `NAME100`, each with a type twice as long as the one before.
fn doubling(name: &str) -> String {
    let step =
        |n| format!("(define {name}{} (lambda (f) (if (f {name}{n} {name}{n}) 1 2)))\n", n + 1);
    format!("(define {name}0 1)\n{}", (0..100).map(step).collect::<String>())
}

#[test]
fn huge_types_are_unified_but_not_printed() {
    let definitions = doubling("a") + &doubling("b");
    assert_eq!(check(&format!("{definitions} (set! a100 b100)")).unwrap(), "void\n");
    for (last, severity) in [("a100", Severity::Limit), ("(not a100)", Severity::Error)] {
        let Err(Error::Rejected(errors)) = check(&format!("{definitions} {last}")) else {
            panic!("{last} is accepted");
        };
        assert_eq!(errors[0].severity(), severity);
    }
}

/// This runs on a test's small stack, and an occurs check at each binding would be quadratic.
#[test]
fn a_flat_program_may_have_a_deep_type() {
    let forms = 100_000;
    let chain: String =
        (0..forms).map(|n| format!("(define f{} (lambda () f{n}))\n", n + 1)).collect();
    let expected = format!("{}number{}\n", "(Empty -> ".repeat(forms), ")".repeat(forms));
    assert!(check(&format!("(define f0 1) {chain} f{forms}")).unwrap() == expected);

    let source = Source::new("cycle.l5", &format!("{chain}(define f0 f{forms})"));
    let Err(Error::Rejected(errors)) = show(l5().check, &source) else { panic!("it is accepted") };
    let report = errors[0].render(&source, false);
    assert!(report.contains("occurs check") && report.contains("cycle.l5:100001:1"), "{report}");
}

#[test]
fn nesting_works_up_to_its_limit() {
    let text = format!("{}1{}", "(+ 1 ".repeat(MAX_NESTING), ")".repeat(MAX_NESTING));
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    assert_eq!(thread.spawn(move || check(&text).unwrap()).unwrap().join().unwrap(), "number\n");
}
