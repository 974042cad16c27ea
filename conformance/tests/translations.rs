//! A generated recursive function has one value as prf, as plam, as S and as imp.

mod common;

use common::{assert_most, generator, seeds};
use kleene_backends::{Backend, Run, prepare};
use kleene_frontend::{Language, Options, Source};
use kleene_ir::passes::Level;

fn translate(from: &str, text: &str, to: &str, function: &str) -> String {
    let translations = Language::named(from).unwrap().translations;
    let translation = translations.iter().find(|translation| translation.to == to).unwrap();
    (translation.write)(&Source::new("generated", text), function).unwrap()
}

fn run(language: &str, text: &str, arguments: &[String], backend: Backend) -> Option<String> {
    let (language, mut options, mut output) =
        (Language::named(language).unwrap(), Options::default(), Vec::new());
    options.flags.extend(
        language.flags.iter().filter(|it| it.name == "brief").map(|&it| (it, String::new())),
    );
    let program = (language.lower)(&Source::new("generated", text), &options);
    let mut run = Run::new(arguments, &mut output);
    run.max_steps = 20_000;
    prepare(program.unwrap_or_else(|error| panic!("{error:?} in\n{text}")), backend, Level::O0)
        .run(run)
        .ok()?;
    String::from_utf8(output).ok()
}

#[test]
fn the_models_compute_the_same() {
    let mut compared = 0;
    for sample in seeds().map(|seed| generator("prf").sample(seed)) {
        let Some(printed) = run("prf", &sample.text, &sample.arguments, Backend::Interp) else {
            continue;
        };
        let ((function, numbers), value) =
            (sample.arguments.split_first().unwrap(), printed.lines().last().unwrap());
        let text = format!("{}{function}({})\n", sample.text, numbers.join(", "));

        let plam = translate("prf", &text, "plam", "");
        assert_eq!(run("plam", &plam, &[], Backend::Vm).as_ref(), Some(&printed), "{plam}");
        let s = translate("prf", &text, "s", function);
        assert_eq!(run("s", &s, numbers, Backend::Vm).unwrap().trim(), value, "{s}");
        assert_eq!(imp_result(&s, numbers), value, "{s}");
        compared += 1;
    }
    assert_most(compared, "programs were compared");
}

/// These have jumps that no recursive function gives.
#[test]
fn any_counter_program_is_a_while_program() {
    let mut compared = 0;
    for sample in seeds().map(|seed| generator("s").sample(seed)) {
        let Some(value) = run("s", &sample.text, &sample.arguments, Backend::Interp) else {
            continue;
        };
        assert_eq!(imp_result(&sample.text, &sample.arguments), value.trim(), "{}", sample.text);
        compared += 1;
    }
    assert_most(compared, "programs were compared");
}

fn imp_result(s: &str, numbers: &[String]) -> String {
    let numbers = numbers.iter().map(String::as_str).chain(["0"; 9]);
    let inputs: Vec<String> =
        (1..).zip(numbers).map(|(index, n)| format!("X{index}={n}")).collect();
    let environment = run("imp", &translate("s", s, "imp", ""), &inputs, Backend::Vm).unwrap();
    environment.split("Y ↦ ").nth(1).unwrap().chars().take_while(char::is_ascii_digit).collect()
}
