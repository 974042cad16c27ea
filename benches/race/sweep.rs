//! Times each library function and each construct in a loop of its own, beside the peer.
//!
//! `frame.EXT` is a program with two holes, and each line `NAME: CODE` of `probes.EXT.txt` fills one of them.
//! The other takes the number of rounds. Both sides must print the same.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{KLEENE, PROGRAMS, measure, peers};

const CODE: &str = "PROBE";
const ROUNDS: &str = "ROUNDS";
/// A loop is given enough rounds to take about this long.
const SECONDS: f64 = 0.06;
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
        // Starting up, and making the frame's data, is no part of a round.
        let (idle, mut ratios) = (self.time(probes[0].1, 0)?, Vec::new());
        for &(name, code) in probes {
            let timed = self.rounds(code).and_then(|rounds| Ok((rounds, self.time(code, rounds)?)));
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

    /// Finds a number of rounds by trying some on the JIT, which needs no linker.
    fn rounds(&self, code: &str) -> Result<u64, String> {
        let seconds = |rounds: u64| {
            let mut command = Command::new(KLEENE);
            let language =
                kleene::Language::of_path(&Path::new("p").with_extension(self.extension));
            command.args([
                "run",
                "--lang",
                language.map_or("", |it| it.name),
                "-e",
                &self.fill(code, rounds),
            ]);
            measure::once(command.env("KLEENE_WARM_UP", "0")).map(|(cost, _)| cost.seconds)
        };
        let (idle, mut rounds) = (seconds(1)?, 3000);
        loop {
            let busy = seconds(rounds)? - idle;
            if busy > SECONDS / 2.0 || rounds >= MOST_ROUNDS {
                return Ok(
                    ((rounds as f64 * SECONDS / busy.max(1e-3)) as u64).clamp(1, MOST_ROUNDS)
                );
            }
            rounds *= 10;
        }
    }

    /// The CPU time of our executable, and then of each peer's.
    fn time(&self, code: &str, rounds: u64) -> Result<Vec<f64>, String> {
        let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
        let executable = folder.path().join("ours");
        let program = executable.with_extension(self.extension);
        fs::write(&program, self.fill(code, rounds)).map_err(|error| error.to_string())?;
        measure::once(Command::new(KLEENE).arg("build").arg(&program).arg("-o").arg(&executable))?;
        let home = Path::new(PROGRAMS).join("sweep");
        let mut sides = peers::prepare(&program, &home, &[], false, folder.path())?;
        let (_, expected) = measure::once(sides.first_mut().ok_or("no peer is installed")?)?;
        sides.insert(0, Command::new(executable));
        let costs = measure::in_turn(&mut sides, self.runs, &expected)?;
        Ok(costs.iter().map(|cost| cost.seconds).collect())
    }

    fn fill(&self, code: &str, rounds: u64) -> String {
        self.text.replace(ROUNDS, &rounds.to_string()).replace(CODE, code)
    }
}
