//! The Scheme ladder: L1 to L7 of Ben-Gurion University's *Principles of Programming Languages*,
//! and a top rung with Racket, R7RS and the Schemes of SICP and EOPL.

mod annotation;
mod ast;
mod check;
mod expand;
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

use ast::{Flavour, Program, Rung};
use kleene_common::source::Files;
use kleene_common::{Error, Flag, Form, Language, Options, Prompt, Request, Source, tokens};

const NORMAL_ORDER: Flag = Flag::switch("normal-order", "L1 to L3: pass operands unevaluated");
const TYPED: Flag = Flag::switch("typed", "L5 to L7: check the types first");

/// What the name of a language stands for.
#[derive(Clone, Copy)]
struct Dialect {
    rung: Rung,
    /// Without one, the program's file decides.
    flavour: Option<Flavour>,
}

/// A language's functions are plain pointers, so each needs its own.
macro_rules! language {
    ($entry:ident, $rung:ident, $flavour:expr, $name:literal, $extensions:expr, $summary:literal) => {
        #[doc = concat!("The entry of `", $name, "` in the table of languages.")]
        pub const fn $entry<T>() -> Language<T> {
            const DIALECT: Dialect = Dialect { rung: Rung::$rung, flavour: $flavour };
            Language {
                name: $name,
                summary: $summary,
                extensions: &$extensions,
                flags: &[NORMAL_ORDER, TYPED],
                lower: |source, options| DIALECT.compile(source, options, false),
                check: |request| DIALECT.check(request),
                prompt: Prompt {
                    names: |source, options| {
                        DIALECT.with_program(source, options, |program, _| Ok(prompt::names(&program)))
                    },
                    type_of: if Rung::$rung.has_types() { Some(|request| DIALECT.check(request)) } else { None },
                    traced: match Rung::$rung {
                        Rung::L1 | Rung::L2 | Rung::L3 => None,
                        _ => Some(|source, options| DIALECT.compile(source, options, true)),
                    },
                    ..prompt::PROMPT
                },
                mend: lex::mend,
                tokens: tokens::show::<lex::Token>,
                ast: |request| DIALECT.view(request, false, tree::show),
                trace: |request| DIALECT.view(request, false, views::trace),
                table: PhantomData,
                verifier: None,
                translations: &[],
                explanations: &explanations! { DIALECT:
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

macro_rules! explanations {
    ($dialect:ident: $($name:literal, $summary:literal, $form:expr => $view:path;)*) => {
        [$(kleene_common::Explanation {
            name: $name,
            summary: $summary,
            takes_arguments: false,
            form: $form,
            view: |request| $dialect.view(request, true, $view),
        }),*]
    };
}

language!(l1, L1, None, "l1", ["l1"], "Scheme with numbers, booleans and define");
language!(l2, L2, None, "l2", ["l2"], "L1 with if and lambda");
language!(l3, L3, None, "l3", ["l3"], "L2 with strings, pairs, quote and let");
language!(l4, L4, None, "l4", ["l4"], "L3 with letrec and set!");
language!(l5, L5, None, "l5", ["l5"], "L4 with type annotations");
language!(l6, L6, None, "l6", ["l6"], "the same language as L5");
language!(l7, L7, None, "l7", ["l7"], "the same language as L5");
language!(
    scheme,
    Scheme,
    None,
    "scheme",
    ["scm", "rkt"],
    "the top rung: macros, modules and a library"
);
language!(
    racket,
    Scheme,
    Some(Flavour::Racket),
    "racket",
    [],
    "the top rung, with Racket's numbers and printing"
);
language!(r7rs, Scheme, Some(Flavour::R7rs), "r7rs", [], "the top rung, as R7RS has it");

impl Dialect {
    fn compile(
        self,
        source: &Source,
        options: &Options,
        is_traced: bool,
    ) -> Result<kleene_ir::Program, Error> {
        self.with_program(source, options, |program, files| {
            lower::lower(&program, files, options, is_traced)
        })
    }

    fn check(self, request: Request) -> Result<(), Error> {
        self.view(request, false, check::check)
    }

    /// With `shows_code`, the library's procedures go by the names that a program knows.
    fn view(
        self,
        request: Request,
        shows_code: bool,
        view: fn(&Program, Request) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.with_program(request.source, request.options, |program, _| {
            let mut program = prompt::in_focus(program, request.source);
            if shows_code {
                views::subject::publish_names(&mut program, request.source)?;
            }
            view(&program, request)
        })
    }

    /// Reads a program or a session, holds it to its flags, and does something with it.
    fn with_program<T>(
        self,
        source: &Source,
        options: &Options,
        work: impl for<'f> FnOnce(Program, &'f Files<'f>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        Files::with(source, options, lex::mend, |files| {
            let program = match self.rung == Rung::Scheme && !parse::is_wrapped(source) {
                true => expand::expand(
                    files,
                    self.flavour.or(options.names_language.then_some(Flavour::Scheme)),
                )?,
                false => parse::parse(source, self.rung.min(Rung::L7))?,
            };
            let refuse = |flag: Flag, rungs| {
                Err(Error::Usage(format!(
                    "--{} is for {rungs}, and this program is in {}",
                    flag.name, program.rung
                )))
            };
            if options.has(NORMAL_ORDER) && program.rung > Rung::L3 {
                return refuse(NORMAL_ORDER, "L1 to L3");
            } else if options.has(TYPED) && !program.rung.has_types() {
                return refuse(TYPED, "L5 to L7");
            } else if options.has(TYPED) {
                types::infer(&prompt::in_focus(program.with_forms(program.forms.clone()), source))?;
            }
            work(program, files)
        })
    }
}
