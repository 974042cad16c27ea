//! What the author of a wrong program reads.

use kleene_frontend::{Error, Language, Options, Source};

fn report(language: &str, programs: &[&str]) -> String {
    let report = |text: &&str| {
        let source = Source::new(format!("wrong.{language}"), text);
        let Err(Error::Rejected(errors)) =
            (Language::named(language).unwrap().lower)(&source, &Options::default())
        else {
            panic!("{text} is accepted");
        };
        format!(
            "=== {text}\n{}",
            errors.iter().map(|error| error.render(&source, false)).collect::<String>()
        )
    };
    programs.iter().map(report).collect()
}

#[test]
fn comm() {
    insta::assert_snapshot!(report(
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
        ]
    ));
}

#[test]
fn imp() {
    insta::assert_snapshot!(report(
        "imp",
        &[
            "x = 1",
            "{ true } skip [ true ]",
            "{ x } skip",
            "{ true } => skip",
            "function f(n) = n skip",
        ]
    ));
}
