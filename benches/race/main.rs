//! Times Kleene beside the fastest peers that are installed, on the programs of `conformance/bench/`.
//!
//! `cargo bench` runs it. docs/performance.md describes the method, and holds its tables.

mod compiling;
mod measure;
mod peers;
mod plot;
mod sweep;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;
use kleene::Backend;
use kleene_conformance::{Case, Executor};
use measure::Cost;

const KLEENE: &str = env!("CARGO_BIN_EXE_kleene");
const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/conformance/bench");

#[derive(Parser)]
struct Args {
    /// Only the programs whose paths contain one of these; `compiling` for the times to compile, and `sweep` for each function in a loop
    names: Vec<String>,
    /// How many times each side runs
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Also race the stack machine against the peers' bytecode
    #[arg(long)]
    vm: bool,
    /// Draw the executables' ratios in this SVG file
    #[arg(long)]
    plot: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// How one program did.
struct Row {
    language: String,
    name: String,
    peer: Cost,
    exe: Cost,
    jit: Cost,
    /// The VM's time over that of its own peer.
    vm_ratio: Option<f64>,
}

impl Row {
    fn ratio(&self) -> f64 {
        self.exe.seconds / self.peer.seconds
    }
}

fn main() -> ExitCode {
    let args = Args::parse();
    let is_wanted =
        |name: &str| args.names.is_empty() || args.names.iter().any(|it| name.contains(it));
    let mut programs = Case::find(Path::new(PROGRAMS)).expect("the benchmarks are in the checkout");
    programs.retain(|path| is_wanted(&path.to_string_lossy()[PROGRAMS.len()..]));
    let (mut rows, mut status) = (Vec::new(), ExitCode::SUCCESS);
    if !programs.is_empty() {
        println!(
            "| program | peer, ms | executable | JIT | VM | peak MB, ours and the peer's |\n|---|--:|--:|--:|--:|--:|"
        );
    }
    for program in programs {
        match race(&program, &args) {
            Ok(Some(row)) => print_row(rows.push_mut(row)),
            Ok(None) => eprintln!("{}: no peer is installed", program.display()),
            Err(why) => {
                eprintln!("{}: {why}", program.display());
                status = ExitCode::FAILURE;
            }
        }
    }
    print_means(&rows);
    if let Some(path) = &args.plot {
        std::fs::write(path, plot::plot(&rows)).expect("the plot can be written");
    }
    let compiled = if is_wanted("compiling") { compiling::report(args.runs) } else { Ok(()) };
    // The sweep takes as long as all the rest, so it runs only when it is named.
    let is_named =
        |name: &str| args.names.iter().any(|it| it.starts_with("sweep") && name.starts_with(it));
    if let Err(why) = compiled.and(sweep::report(args.runs, is_named)) {
        eprintln!("{why}");
        status = ExitCode::FAILURE;
    }
    status
}

fn race(program: &Path, args: &Args) -> Result<Option<Row>, String> {
    let case = Case::read(program)?;
    let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
    let (flags, arguments) = case.flags_and_arguments();
    let home = program.parent().expect("a program is in a folder");
    let peers = |bytecode| peers::prepare(program, home, &arguments, bytecode, folder.path());
    let kleene = |executor: Executor| {
        let mut command = Command::new(KLEENE);
        command
            .args(["run", "--backend", &executor.to_string()])
            .args(&flags)
            .arg(program)
            .args(&arguments);
        command
    };

    let mut sides = peers(false)?;
    if sides.is_empty() {
        return Ok(None);
    }
    let executable = folder.path().join("ours");
    measure::once(
        Command::new(KLEENE).arg("build").args(&flags).arg(program).arg("-o").arg(&executable),
    )?;
    let mut exe = Command::new(executable);
    exe.args(&arguments);
    sides.splice(0..0, [exe, kleene(Executor::Run(Backend::Jit))]);
    let costs = measure::in_turn(&mut sides, args.runs, case.expected())?;

    let mut vm_ratio = None;
    let mut sides = if args.vm { peers(true)? } else { Vec::new() };
    if !sides.is_empty() {
        sides.insert(0, kleene(Executor::Run(Backend::Vm)));
        let costs = measure::in_turn(&mut sides, args.runs, case.expected())?;
        vm_ratio = Some(costs[0].seconds / fastest(&costs[1..]).seconds);
    }
    let part =
        |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
    Ok(Some(Row {
        language: part(program.parent().and_then(Path::file_name)),
        name: part(program.file_stem()),
        exe: costs[0],
        jit: costs[1],
        peer: fastest(&costs[2..]),
        vm_ratio,
    }))
}

fn fastest(costs: &[Cost]) -> Cost {
    *costs.iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("there is a peer")
}

fn print_row(row @ Row { language, name, peer, exe, jit, vm_ratio }: &Row) {
    println!(
        "| {language}/{name} | {:.0} | {:.2} | {:.2} | {} | {} / {} |",
        peer.seconds * 1e3,
        row.ratio(),
        jit.seconds / peer.seconds,
        vm_ratio.map_or(String::new(), |ratio| format!("{ratio:.2}")),
        exe.peak_bytes >> 20,
        peer.peak_bytes >> 20
    );
}

fn print_means(rows: &[Row]) {
    let mut languages = BTreeMap::<&str, Vec<&Row>>::new();
    rows.iter().for_each(|row| languages.entry(&row.language).or_default().push(row));
    for (language, rows) in languages {
        let summary = |ratio: fn(&Row) -> Option<f64>| {
            let ratios: Option<Vec<f64>> = rows.iter().map(|row| ratio(row)).collect();
            ratios.map_or(String::new(), |ratios| {
                let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
                let worst = ratios.iter().copied().fold(0.0, f64::max);
                format!("**{:.2}** ({worst:.2})", mean.exp())
            })
        };
        println!(
            "| **{language}**, geometric mean (worst) | | {} | {} | {} | |",
            summary(|row| Some(row.ratio())),
            summary(|row| Some(row.jit.seconds / row.peer.seconds)),
            summary(|row| row.vm_ratio)
        );
    }
}
