//! Limits and signals end a process whose reader has stopped, and cost a slow reader nothing.

use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use rustix::fs::{OFlags, fcntl_setfl};
use rustix::io::ioctl_fionread;
use rustix::process::{Pid, Signal, kill_process};

use crate::Folder;
use crate::processes::{end_by, end_of, heeding_signals, wait_until};

const COUNTING: &str = "new n := 0 in while true do print n ; n := n + 1 done";

/// The two ends of a full pipe, which can be widened, and of a full socket, which cannot.
fn full_channels() -> [(OwnedFd, OwnedFd); 2] {
    let (pipe, socket) = (io::pipe().unwrap(), UnixStream::pair().unwrap());
    let channels = [(pipe.0.into(), pipe.1.into()), (socket.0.into(), socket.1.into())];
    for (_, writer) in &channels {
        fcntl_setfl(writer, OFlags::NONBLOCK).unwrap();
        while rustix::io::write(writer, &[b'.'; 4096]).is_ok() {}
        fcntl_setfl(writer, OFlags::empty()).unwrap();
    }
    channels
}

/// Both of its streams are blocked.
#[track_caller]
fn assert_reaches_limit(command: impl Fn() -> Command) {
    for (_reader, writer) in full_channels() {
        let mut command = command();
        let mut child = command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        assert_eq!(end_of(&mut child).code(), Some(3), "{command:?}");
    }
}

#[track_caller]
fn assert_counts_past(least: usize, output: &str) {
    // The end may come between a number and its line break.
    let (lines, _) = output.rsplit_once('\n').unwrap();
    assert!(lines.lines().enumerate().all(|(number, line)| line == number.to_string()));
    assert!(output.len() > least, "only {} bytes", output.len());
}

#[test]
fn the_time_limit_holds_when_nobody_reads() {
    let folder = Folder::with(&[
        ("p.comm", COUNTING),
        ("errors.ml", "let () = while true do prerr_endline \"again\" done"),
    ]);
    for line in ["run p.comm", "trace p.comm", "run --backend vm errors.ml"] {
        assert_reaches_limit(|| folder.command(&format!("kleene {line} --timeout 0.3")));
    }
}

#[test]
fn the_memory_limit_holds_when_nobody_reads() {
    let folder =
        Folder::with(&[("p.comm", "new x := 3 in print x ; while true do x := x * x done")]);
    for line in folder.every_way("p.comm") {
        assert_reaches_limit(|| {
            let mut command = folder.command(&line);
            command.env("KLEENE_MAX_MEMORY", "256K");
            command
        });
    }
}

#[test]
fn the_limit_is_reported_when_only_the_output_is_blocked() {
    let folder = Folder::with(&[("p.comm", COUNTING)]);
    for (_reader, writer) in full_channels() {
        let mut command = folder.command("kleene run p.comm --timeout 0.3");
        let mut child = command.stdout(writer).stderr(Stdio::piped()).spawn().unwrap();
        assert_eq!(end_of(&mut child).code(), Some(3));
        let said = io::read_to_string(child.stderr.unwrap()).unwrap();
        assert_eq!(said, "error: time limit reached (--timeout sets it)\n");
    }
}

#[test]
fn a_signal_ends_a_blocked_run_and_a_late_reader_finds_its_output() {
    let folder = Folder::with(&[("p.comm", COUNTING)]);
    let signals = [Signal::INT, Signal::TERM, Signal::HUP].into_iter().cycle();
    for (line, signal) in folder.every_way("p.comm").iter().zip(signals) {
        let mut child =
            heeding_signals(&folder.command(line)).stdout(Stdio::piped()).spawn().unwrap();
        let output = child.stdout.take().unwrap();
        let mut unread = 0;
        wait_until("the pipe is full", || {
            thread::sleep(Duration::from_millis(200));
            let before = std::mem::replace(&mut unread, ioctl_fionread(&output).unwrap());
            before > 0 && before == unread
        });
        assert_eq!(end_by(signal, &mut child).signal(), Some(signal.as_raw()), "{line}");
        assert_counts_past(unread as usize, &io::read_to_string(output).unwrap());
    }
}

#[test]
fn a_slow_reader_gets_all_that_was_printed_before_a_signal() {
    const LENGTH: usize = 900_000;
    let program =
        format!("let () = print_string (String.make {LENGTH} 'x'); while true do () done");
    let folder = Folder::with(&[("p.ml", &program)]);
    let mut command = folder.command("kleene run --backend vm p.ml");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut output = child.stdout.take().unwrap();
    output.read_exact(&mut [0]).unwrap();
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    // For longer than a reader may pause, it takes too little to let any write finish.
    for _ in 0..20 {
        thread::sleep(Duration::from_millis(100));
        output.read_exact(&mut [0]).unwrap();
    }
    assert_eq!(io::read_to_string(output).unwrap().len(), LENGTH - 21);
    assert_eq!(end_of(&mut child).signal(), Some(Signal::TERM.as_raw()));
}

#[test]
fn an_entry_that_nobody_reads_is_undone_and_keeps_its_output() {
    let folder = Folder::with(&[]);
    let mut command = folder.command("kleene repl comm --timeout 2");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let endless = "while true do print n ; n := n + 1 done";
    writeln!(child.stdin.take().unwrap(), "new n := 0 in\n{endless}").unwrap();
    assert_eq!(end_of(&mut child).code(), Some(0));
    assert!(io::read_to_string(child.stderr.unwrap()).unwrap().contains("time limit"));
    assert_counts_past(1 << 16, &io::read_to_string(child.stdout.unwrap()).unwrap());
}
