//! Holds front ends to the systems that define their languages. A test is ignored if its system is missing.

#[path = "../common/mod.rs"]
mod common;
mod ocaml;
mod racket;
mod swipl;

use kleene_conformance::trial;
use libtest_mimic::Arguments;

fn main() {
    let trials = vec![
        trial("outputs_and_types_are_ocamls", &["ocaml"], ocaml::outputs_and_types_are_ocamls),
        trial(
            "generated_programs_print_what_racket_does",
            &["racket"],
            racket::generated_programs_print_what_racket_does,
        ),
        trial(
            "the_cases_print_what_racket_does",
            &["racket"],
            racket::the_cases_print_what_racket_does,
        ),
        trial(
            "generated_programs_have_the_same_answers",
            &["swipl"],
            swipl::generated_programs_have_the_same_answers,
        ),
        trial(
            "the_library_has_the_same_answers",
            &["swipl"],
            swipl::the_library_has_the_same_answers,
        ),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
