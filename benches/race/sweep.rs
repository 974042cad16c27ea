//! Times each library function and each construct in a loop of its own, beside the peer.
//!
//! `frame.EXT` is a program with two holes, and each line `NAME: CODE` of `probes.EXT.txt` fills one of them.
//! The other takes the number of rounds. Both sides must print the same.
//!
//! Some peers take longer to start than to run a loop, and that time varies by more than the loop's. They say in
//! each run how long they took, and that run's own figure is taken off.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{KLEENE, PROGRAMS, measure, peers};

const CODE: &str = "PROBE";
const ROUNDS: &str = "ROUNDS";
/// The file in which a peer leaves the CPU seconds that it had used when the program began.
const START_UP: &str = "start-up";
/// A loop is given enough rounds to take about this long.
const SECONDS: f64 = 0.06;
const FIRST_ROUNDS: u64 = 50_000;
const MOST_ROUNDS: u64 = 30_000_000;

/// Prints a table for each language, of the probes whose `sweep/EXT/NAME` is wanted.
pub(crate) fn report(runs: usize, is_wanted: impl Fn(&str) -> bool) -> Result<(), String> {
    for extension in ["ml", "scm", "pl"] {
        let read = |name: String| {
            let path = Path::new(PROGRAMS).join("sweep").join(name);
            fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))
        };
        let list = read(format!("probes.{extension}.txt"))?;
        let lines = list.lines().filter(|line| !line.starts_with('#'));
        let probes = lines.filter_map(|line| line.split_once(": "));
        let probes: Vec<_> =
            probes.filter(|(name, _)| is_wanted(&format!("sweep/{extension}/{name}"))).collect();
        if !probes.is_empty() {
            let frame = Frame { extension, text: read(format!("frame.{extension}"))?, runs };
            frame.sweep(&probes)?;
        }
    }
    Ok(())
}

struct Frame<'a> {
    extension: &'a str,
    text: String,
    runs: usize,
}

impl Frame<'_> {
    fn sweep(&self, probes: &[(&str, &str)]) -> Result<(), String> {
        println!("\n| {} | peer, ns a round | ours | ratio |\n|---|--:|--:|--:|", self.extension);
        // Making the frame's data, and ending, is no part of a round.
        let (idle, mut ratios) = (self.time(probes[0].1, 0)?, Vec::new());
        for &(name, code) in probes {
            let timed = self
                .rounds(code, idle[0])
                .and_then(|rounds| Ok((rounds, self.time(code, rounds)?)));
            let (rounds, seconds) = timed.map_err(|why| format!("{name}: {why}"))?;
            let net = seconds.iter().zip(&idle).map(|(busy, idle)| (busy - idle).max(1e-3));
            let each: Vec<f64> = net.map(|seconds| seconds * 1e9 / rounds as f64).collect();
            let (ours, peer) = (each[0], each[1..].iter().copied().fold(f64::INFINITY, f64::min));
            println!("| {name} | {peer:.1} | {ours:.1} | {:.2} |", ours / peer);
            ratios.push((ours / peer, name));
        }
        let mean = ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64;
        let (worst, name) = ratios.iter().max_by(|a, b| a.0.total_cmp(&b.0)).expect("there is one");
        let (count, mean) = (ratios.len(), mean.exp());
        println!(
            "| **{count} probes**, geometric mean and worst | | | **{mean:.2}**, {worst:.2} ({name}) |"
        );
        Ok(())
    }

    /// Finds a number of rounds by trying some on our executable, which takes `idle` seconds for none. The JIT
    /// would need no linker, but its time to compile varies by more than a trial takes.
    fn rounds(&self, code: &str, idle: f64) -> Result<u64, String> {
        let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
        let mut rounds = FIRST_ROUNDS;
        loop {
            let (_, mut ours) = self.build(code, rounds, folder.path())?;
            let busy = measure::once(&mut ours)?.0.seconds - idle;
            if busy > SECONDS / 20.0 || rounds >= MOST_ROUNDS {
                let enough = rounds as f64 * SECONDS / busy.max(1e-3);
                return Ok((enough as u64).clamp(1, MOST_ROUNDS));
            }
            rounds *= 30;
        }
    }

    /// The CPU time of our executable, and then of each peer's.
    fn time(&self, code: &str, rounds: u64) -> Result<Vec<f64>, String> {
        let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
        let (program, ours) = self.build(code, rounds, folder.path())?;
        let home = Path::new(PROGRAMS).join("sweep");
        let mut sides = peers::prepare(&program, &home, &[], false, folder.path())?;
        if sides.is_empty() {
            return Err("no peer is installed".into());
        }
        sides.insert(0, ours);
        let (mut least, mut first_output) = (vec![f64::INFINITY; sides.len()], None);
        for _ in 0..self.runs {
            for (side, least) in sides.iter_mut().zip(&mut least) {
                let (cost, output) = measure::once(side)?;
                let expected = first_output.get_or_insert_with(|| output.clone());
                if !output.split_whitespace().eq(expected.split_whitespace()) {
                    return Err(format!("{side:?} and our first run printed different answers"));
                }
                *least = least.min(cost.seconds - start_up(side)?);
            }
        }
        Ok(least)
    }

    /// Writes the program in `folder`. Gives its path, and the command that runs our executable.
    fn build(&self, code: &str, rounds: u64, folder: &Path) -> Result<(PathBuf, Command), String> {
        let executable = folder.join("ours");
        let program = executable.with_extension(self.extension);
        let text = self.text.replace(ROUNDS, &rounds.to_string()).replace(CODE, code);
        fs::write(&program, text).map_err(|error| error.to_string())?;
        measure::once(Command::new(KLEENE).arg("build").arg(&program).arg("-o").arg(&executable))?;
        Ok((program, Command::new(executable)))
    }
}

/// What `side` has said of its last run, or 0 if it does not say.
fn start_up(side: &Command) -> Result<f64, String> {
    let report = side.get_current_dir().map(|folder| fs::read_to_string(folder.join(START_UP)));
    let Some(Ok(text)) = report else { return Ok(0.0) };
    text.trim().parse().map_err(|_| format!("{side:?} gave `{text}` as its time to start"))
}
