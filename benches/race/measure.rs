//! Runs a child, and asks the system what it cost.

use std::io::Read;
use std::process::{Command, Stdio};

use wait4::Wait4;

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// CPU time, of the program and of the system on its behalf.
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: u64,
}

/// Runs the sides one after another, `runs` times over, and gives the least cost of each.
pub(crate) fn in_turn(
    sides: &mut [Command],
    runs: usize,
    expected: &str,
) -> Result<Vec<Cost>, String> {
    let mut least: Vec<Option<Cost>> = vec![None; sides.len()];
    for _ in 0..runs {
        for (side, least) in sides.iter_mut().zip(&mut least) {
            let (cost, output) = once(side)?;
            if !output.split_whitespace().eq(expected.split_whitespace()) {
                return Err(format!("{side:?} printed a wrong answer"));
            }
            *least = Some(least.filter(|least| least.seconds < cost.seconds).unwrap_or(cost));
        }
    }
    Ok(least.into_iter().flatten().collect())
}

/// Gives the cost and the output of a command that succeeds.
pub(crate) fn once(command: &mut Command) -> Result<(Cost, String), String> {
    let mut output = String::new();
    let mut run = || {
        let mut child =
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        child.stdout.take().expect("it is piped").read_to_string(&mut output)?;
        child.wait4()
    };
    match run() {
        Ok(ended) if ended.status.success() => {
            let seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
            Ok((Cost { seconds, peak_bytes: ended.rusage.maxrss }, output))
        }
        Ok(ended) => Err(format!("{command:?} ended with {}", ended.status)),
        Err(error) => Err(format!("{command:?}: {error}")),
    }
}
