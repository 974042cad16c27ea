//! Signals a process, and finds what it has left running.

use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{fs, thread};

use rustix::process::{Pid, Signal, kill_process};

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// The same command line, with no signal ignored. A background job and `nohup` pass on that some are.
pub fn heeding_signals(command: &Command) -> Command {
    let mut heeding = Command::new("env");
    heeding.arg("--default-signal").arg(command.get_program()).args(command.get_args());
    heeding.current_dir(command.get_current_dir().unwrap());
    heeding
}

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "waited in vain until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

#[track_caller]
pub fn end_of(child: &mut Child) -> ExitStatus {
    wait_until("the process ends", || child.try_wait().unwrap().is_some());
    child.wait().unwrap()
}

#[track_caller]
pub fn end_by(signal: Signal, child: &mut Child) -> ExitStatus {
    kill_process(Pid::from_child(child), signal).unwrap();
    end_of(child)
}

/// How many processes work in `folder` or below it.
pub fn count_in(folder: &Path) -> usize {
    let folder = folder.canonicalize().unwrap();
    let processes = fs::read_dir("/proc").unwrap().flatten();
    let places = processes.flat_map(|process| fs::read_link(process.path().join("cwd")));
    places.filter(|place| place.starts_with(&folder)).count()
}
