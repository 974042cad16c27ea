//! The Scheme ladder: L1 to L7 of Ben-Gurion University's *Principles of Programming Languages*,
//! and a top rung with what course programs written in Racket use.

mod annotation;
mod ast;
mod check;
mod derived;
mod lex;
mod library;
mod lower;
mod names;
mod number;
mod parse;
mod prompt;
mod tree;
mod types;
mod unbound;
mod views;
mod walk;

use std::marker::PhantomData;

use ast::{Program, Rung};
use kleene_common::{Error, Flag, Form, Language, Options, Prompt, Source, tokens};

const NORMAL_ORDER: Flag = Flag::switch("normal-order", "L1 to L3: pass operands unevaluated");
const TYPED: Flag = Flag::switch("typed", "L5 to L7: check the types first");

/// A language's functions are plain pointers, so each rung needs its own.
macro_rules! rung {
    ($entry:ident, $rung:ident, $name:literal, $extensions:expr, $summary:literal) => {
        #[doc = concat!("The entry of `", $name, "` in the table of languages.")]
        pub const fn $entry<T>() -> Language<T> {
            Language {
                name: $name,
                summary: $summary,
                extensions: &$extensions,
                flags: &[NORMAL_ORDER, TYPED],
                lower: |source, options| {
                    lower::lower(&whole(source, Rung::$rung, options)?, source, options, false)
                },
                check: checker!($rung),
                prompt: Prompt {
                    names: |source, _| prompt::names(source, Rung::$rung),
                    type_of: if Rung::$rung.has_types() { Some(checker!($rung)) } else { None },
                    traced: match Rung::$rung {
                        Rung::L1 | Rung::L2 | Rung::L3 => None,
                        _ => Some(|source, options| {
                            lower::lower(&whole(source, Rung::$rung, options)?, source, options, true)
                        }),
                    },
                    ..prompt::PROMPT
                },
                mend: lex::mend,
                tokens: tokens::show::<lex::Token>,
                ast: |request| {
                    tree::show(&read(request.source, Rung::$rung, request.options)?, request)
                },
                trace: |request| {
                    views::trace(&read(request.source, Rung::$rung, request.options)?, request)
                },
                table: PhantomData,
                verifier: None,
                translations: &[],
                explanations: &explanations! { $rung:
                    "height", "the height of the syntax tree", Form::Text => views::height;
                    "free-vars", "the free variables", Form::Text => views::free_vars;
                    "lexical-addresses", "each variable's depth and position", Form::Text => views::lexical_addresses;
                    "let-to-lambda", "each let as the call of a lambda", Form::Text => views::let_to_lambda;
                    "tail-form", "whether every call is a tail call", Form::Text => views::tail_form;
                    "cps", "the program in continuation-passing style", Form::Text => views::cps;
                    "environments", "the frames and closures of a run", Form::Dot(None) => views::environments;
                    "equations", "the type equations, and their solution step by step", Form::Text => types::equations;
                },
            }
        }
    };
}

macro_rules! checker {
    ($rung:ident) => {
        |request| check::check(&read(request.source, Rung::$rung, request.options)?, request)
    };
}

macro_rules! explanations {
    ($rung:ident: $($name:literal, $summary:literal, $form:expr => $view:path;)*) => {
        [$(kleene_common::Explanation {
            name: $name,
            summary: $summary,
            takes_arguments: false,
            form: $form,
            view: |request| $view(&read(request.source, Rung::$rung, request.options)?, request),
        }),*]
    };
}

rung!(l1, L1, "l1", ["l1"], "Scheme with numbers, booleans and define");
rung!(l2, L2, "l2", ["l2"], "L1 with if and lambda");
rung!(l3, L3, "l3", ["l3"], "L2 with strings, pairs, quote and let");
rung!(l4, L4, "l4", ["l4"], "L3 with letrec and set!");
rung!(l5, L5, "l5", ["l5"], "L4 with type annotations");
rung!(l6, L6, "l6", ["l6"], "the same language as L5");
rung!(l7, L7, "l7", ["l7"], "the same language as L5");
rung!(scheme, Scheme, "scheme", ["scm", "rkt"], "the top rung: derived forms and a library");

/// What a view is about.
fn read(source: &Source, rung: Rung, options: &Options) -> Result<Program, Error> {
    Ok(prompt::in_focus(whole(source, rung, options)?, source))
}

/// Parses a program or a session, and holds it to its flags.
fn whole(source: &Source, rung: Rung, options: &Options) -> Result<Program, Error> {
    let program = parse::parse(source, rung)?;
    let refuse = |flag: Flag, rungs| {
        Err(Error::Usage(format!(
            "--{} is for {rungs}, and this program is in {}",
            flag.name, program.rung
        )))
    };
    if options.has(NORMAL_ORDER) && program.rung > Rung::L3 {
        return refuse(NORMAL_ORDER, "L1 to L3");
    }
    if options.has(TYPED) {
        if !program.rung.has_types() {
            return refuse(TYPED, "L5 to L7");
        }
        types::infer(&prompt::in_focus(parse::parse(source, rung)?, source))?;
    }
    Ok(program)
}
