//! `kleene verify`.

use std::io::Write;
use std::path::PathBuf;

use kleene::{Backend, Level, Run, Solver, Stop};
use kleene_frontend::Verifier;
use kleene_frontend::proof::{self, Environment, Finding, Proof, Verdict};
use kleene_runtime::process;

use crate::failure::{Failure, Outcome, Status, note, render};
use crate::flags::Limits;
use crate::input::InputArgs;
use crate::program::SourceProgram;

/// Prove the Hoare triple of a while-program, or that two programs do the same
///
/// It needs the SMT solver z3, or else cvc5, on the PATH.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kleene verify examples/imp/square.imp\n  \
    kleene verify examples/imp/swap.imp --equivalent-to examples/imp/swap-by-sums.imp")]
#[command(mut_arg("timeout", |it| it.default_value("10").help("Give the solver this many seconds for each obligation")))]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Compare the program with this one instead; neither may have a loop
    #[arg(long, value_name = "OTHER")]
    equivalent_to: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn execute(args: Args) -> Outcome {
    args.limits.enforce_memory();
    let program = args.input.load()?.into_source("assertions")?;
    let check = |proof: Proof| {
        let solver =
            Solver::find(args.limits.timeout.unwrap_or_default()).map_err(Failure::usage)?;
        let solver = solver.with_memory(args.limits.max_memory);
        Outcome::Ok(proof.check(&|query, constants| solver.decide(query, constants)))
    };
    let Some(path) = &args.equivalent_to else {
        let (verdict, findings) =
            check(program.reported((verifier(&program)?.obligations)(&program.source))?)?;
        return conclude(verdict, "verified", findings, &program);
    };

    let other = args.input.dialect.open(path)?.into_source("assertions")?;
    let equivalence = verifier(&other).and(verifier(&program))?.equivalence;
    let pair = [&program, &other];
    let compare = |unset_too| {
        check(program.reported(equivalence(pair.map(|it| (it.language, &it.source)), unset_too))?)
    };
    let (verdict, mut findings) = compare(false)?;
    if let Some(Finding { diagnostic, start: Some(start), .. }) = findings.first_mut() {
        for program in pair {
            *diagnostic = diagnostic.clone().note(format!(
                "{} {}",
                program.source.name(),
                outcome(program, start)?
            ));
        }
    }
    if verdict == Verdict::Proved
        && let Some(Finding { start: Some(start), .. }) = compare(true)?.1.first()
    {
        note(format!(
            "that is for starts that set every variable; from {} they differ",
            proof::show(start)
        ));
    }
    conclude(verdict, "equivalent", findings, &program)
}

fn verifier(program: &SourceProgram) -> Outcome<&'static Verifier> {
    program.language.verifier.as_ref().ok_or_else(|| {
        let offering = kleene::LANGUAGES.iter().filter(|language| language.verifier.is_some());
        let names: Vec<&str> = offering.map(|language| language.name).collect();
        Failure::usage(format!(
            "verify is for {} programs, and this is {}",
            names.join(" and "),
            program.language.name
        ))
    })
}

/// What a real run does.
fn outcome(program: &SourceProgram, start: &Environment) -> Outcome<String> {
    let (lowered, mut output) = (program.lower()?, Vec::new());
    let takes_them = |_: &_| lowered.inputs != kleene_ir::Inputs::Nothing;
    let arguments: Vec<String> =
        start.iter().filter(takes_them).map(|(name, value)| format!("{name}={value}")).collect();
    let ended = kleene::run(lowered, Backend::Interp, Level::O0, Run::new(&arguments, &mut output));
    let printed = match String::from_utf8_lossy(&output).lines().collect::<Vec<_>>().join(", ") {
        lines if lines.is_empty() => "prints nothing".to_owned(),
        lines => format!("prints {lines}"),
    };
    Ok(ended
        .map_or_else(|stop: Stop| format!("{printed}, and stops: {stop}"), |()| printed.clone()))
}

fn conclude(
    verdict: Verdict,
    success: &str,
    findings: Vec<Finding>,
    program: &SourceProgram,
) -> Outcome {
    let report =
        findings.iter().map(|finding| render(&finding.diagnostic, &program.source)).collect();
    let (word, status) = match verdict {
        Verdict::Proved => return Ok(writeln!(process::Stdout, "{success}")?),
        Verdict::Unknown => ("unknown".to_owned(), Status::LimitReached),
        Verdict::Refuted => (format!("not {success}"), Status::ProgramAtFault),
    };
    writeln!(process::Stdout, "{word}")?;
    Err(Failure::Reported { status, report })
}
