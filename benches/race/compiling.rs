//! Times whole commands on short programs and on long ones.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{KLEENE, measure};

const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/conformance/bench/compiling");
/// In a long program's pattern, the lines with this are repeated, with a new number in its place.
const NUMBER: char = '§';

pub(crate) fn report(runs: usize) -> Result<(), String> {
    println!(
        "\n| language | ten lines, run | 10,000 lines, run | build | 100,000 lines, run | build |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
    for extension in ["comm", "s", "prf", "scm", "ml", "plam", "lambda", "pl"] {
        let file = |name: &str| Path::new(PROGRAMS).join(name).with_extension(extension);
        print!("| {extension} | {:.1} ms |", 1e3 * least(&["run"], &file("short"), 10 * runs)?);
        let pattern = fs::read_to_string(file("long")).map_err(|error| error.to_string())?;
        let (long, built) =
            (folder.path().join("long").with_extension(extension), folder.path().join("built"));
        for lines in [10_000, 100_000] {
            fs::write(&long, lengthen(&pattern, lines)).map_err(|error| error.to_string())?;
            let build = ["build", "-o", &built.to_string_lossy()];
            print!(" {:.2} s | {:.2} s |", least(&["run"], &long, 1)?, least(&build, &long, 1)?);
        }
        println!();
    }
    Ok(())
}

/// The least CPU time, which other work on the machine disturbs far less than the time on the clock.
fn least(words: &[&str], program: &Path, runs: usize) -> Result<f64, String> {
    let mut command = Command::new(KLEENE);
    command.args(words).arg(program);
    (0..runs)
        .try_fold(f64::INFINITY, |least, _| Ok(least.min(measure::once(&mut command)?.0.seconds)))
}

/// Repeats the lines from the first numbered one to the last.
fn lengthen(pattern: &str, length: usize) -> String {
    let lines: Vec<&str> = pattern.split_inclusive('\n').collect();
    let is_numbered = |line: &&str| line.contains(NUMBER);
    let (first, last) = (lines.iter().position(is_numbered), lines.iter().rposition(is_numbered));
    let (first, end) =
        first.zip(last).map(|(first, last)| (first, last + 1)).expect("a line is numbered");
    let part = lines[first..end].concat();
    let parts =
        (1..=length / (end - first)).map(|number| part.replace(NUMBER, &number.to_string()));
    lines[..first].concat() + &String::from_iter(parts) + &lines[end..].concat()
}
