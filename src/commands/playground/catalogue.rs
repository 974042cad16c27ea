//! What the page offers for each language, and the command behind each view.

use include_dir::{Dir, include_dir};
use kleene::{Backend, LANGUAGES, Language};
use kleene_backends::stack;
use kleene_conformance::Case;
use kleene_frontend::{Explanation, Flag, Form};
use serde::Serialize;

use crate::flags::MACHINE;
use crate::input::MACHINE_SUMMARY;

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

#[derive(Serialize)]
pub(super) struct Offer {
    pub(super) name: &'static str,
    summary: &'static str,
    pub(super) extension: &'static str,
    pub(super) flags: Vec<Switch>,
    /// The first is the program's output.
    pub(super) views: Vec<View>,
    examples: Vec<Example>,
}

#[derive(Serialize)]
pub(super) struct Switch {
    pub(super) name: &'static str,
    help: &'static str,
    pub(super) value: Option<&'static str>,
}

#[derive(Serialize)]
pub(super) struct View {
    pub(super) name: &'static str,
    summary: &'static str,
    shape: Shape,
    /// The words that come before the file.
    #[serde(skip)]
    pub(super) command: Vec<&'static str>,
    #[serde(skip)]
    pub(super) takes_arguments: bool,
}

/// How the page shows what a command prints.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Text,
    Table,
    Picture,
    Chart,
}

#[derive(Serialize)]
struct Example {
    name: String,
    text: String,
    arguments: String,
    input: &'static str,
    switches: Vec<String>,
}

pub(super) fn languages() -> Vec<Offer> {
    let machine = Offer {
        name: MACHINE,
        summary: MACHINE_SUMMARY,
        extension: stack::EXTENSIONS[0],
        flags: Vec::new(),
        views: vec![output(), trace(), times()],
        examples: examples(stack::EXTENSIONS),
    };
    LANGUAGES.iter().enumerate().map(offer).chain([machine]).collect()
}

fn offer((index, language): (usize, &'static Language)) -> Offer {
    // A dialect with no examples or extensions of its own has those of the language before it.
    let extensions = || LANGUAGES[..=index].iter().rev().map(|it| it.extensions);
    let mut candidates = extensions().map(examples);
    let is_for_pictures =
        |flag: &Flag| language.explanations.iter().any(|view| view.form == Form::Dot(Some(*flag)));
    let flags = language.flags.iter().filter(|flag| !is_for_pictures(flag));
    Offer {
        name: language.name,
        summary: language.summary,
        extension: extensions().flatten().next().expect("the first language has an extension"),
        flags: flags.map(|&Flag { name, help, value }| Switch { name, help, value }).collect(),
        views: views(language),
        examples: candidates.find(|found| !found.is_empty()).unwrap_or_default(),
    }
}

fn views(language: &'static Language) -> Vec<View> {
    let (tables, others): (Vec<_>, Vec<_>) =
        language.explanations.iter().partition(|view| view.form == Form::Table);
    let tree = View::text("tree", "the syntax tree", "emit ast --svg");
    let mut views = vec![output()];
    views.extend(tables.into_iter().map(explanation));
    views.extend([View { shape: Shape::Picture, ..tree }, trace()]);
    views.extend(others.into_iter().filter(|view| view.form != Form::Outline).map(explanation));
    views.extend(
        language.verifier.as_ref().map(|_| View::text("verify", "a proof of the triple", "verify")),
    );
    views.push(View::text("check", "the static checks, and any types", "check"));
    views.push(View::text("IR", "the continuation-passing IR", "emit ir"));
    views.push(View::text("listing", "the code for the stack machine", "asm"));
    views.extend(
        Backend::JIT_AVAILABLE.then(|| View::text("native", "the machine code", "emit native")),
    );
    views.push(times());
    views
}

impl View {
    fn text(name: &'static str, summary: &'static str, command: &'static str) -> View {
        let command = command.split(' ').collect();
        View { name, summary, shape: Shape::Text, command, takes_arguments: false }
    }
}

fn output() -> View {
    View { takes_arguments: true, ..View::text("output", "what the program prints", "run") }
}

fn trace() -> View {
    View {
        takes_arguments: true,
        ..View::text("trace", "the first 1000 steps", "trace --max-steps=1000")
    }
}

fn times() -> View {
    let view = View::text("times", "the backends side by side", "bench --json --runs=3");
    View { shape: Shape::Chart, takes_arguments: true, ..view }
}

fn explanation(&Explanation { name, summary, takes_arguments, form, .. }: &Explanation) -> View {
    let shape = match form {
        Form::Text => Shape::Text,
        Form::Table => Shape::Table,
        Form::Outline | Form::Dot(_) => Shape::Picture,
    };
    let command =
        ["explain", name].into_iter().chain(form.has_picture().then_some("--svg")).collect();
    View { name, summary, shape, command, takes_arguments }
}

fn examples(extensions: &[&str]) -> Vec<Example> {
    let files = EXAMPLES.dirs().flat_map(Dir::files);
    let own = files
        .filter(|file| extensions.iter().any(|it| file.path().extension() == Some(it.as_ref())));
    own.filter_map(|file| {
        let text = file.contents_utf8()?;
        let case = Case::new(file.path(), text, "").ok()?;
        let (switches, arguments) = case.flags_and_arguments();
        let input = EXAMPLES.get_file(file.path().with_extension("in"));
        Some(Example {
            name: file.path().file_stem()?.to_str()?.to_owned(),
            text: Case::without_directives(text),
            arguments: arguments.join(" "),
            input: input.and_then(|file| file.contents_utf8()).unwrap_or_default(),
            switches: switches.iter().map(|it| it.trim_start_matches('-').to_owned()).collect(),
        })
    })
    .collect()
}
