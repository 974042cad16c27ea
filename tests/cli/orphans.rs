//! A command that a signal ends leaves no process and no folder behind.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use rustix::process::Signal;

use crate::Folder;
use crate::processes::{count_in, end_by, heeding_signals, wait_until};

const ENDLESS: &str = "while true do skip done";

#[test]
fn the_prompt_takes_its_workers_with_it() {
    let folder = Folder::with(&[]);
    for signal in [Signal::TERM, Signal::HUP, Signal::KILL] {
        for entry in ["print 7".to_owned(), format!("print 7 ; {ENDLESS}")] {
            let mut command = heeding_signals(&folder.command("kleene repl comm"));
            let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            // The end of its input would end it too, so that stays open.
            let mut input = child.stdin.take().unwrap();
            writeln!(input, "print 6\n{entry}").unwrap();
            let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
            assert_eq!(lines.nth(1).unwrap().unwrap(), "7");
            assert!(count_in(&folder.path("")) > 1);
            assert_eq!(end_by(signal, &mut child).signal(), Some(signal.as_raw()));
            wait_until("no worker is left", || count_in(&folder.path("")) == 0);
        }
    }
}

#[test]
fn test_bench_and_verify_take_their_children_with_them() {
    let folder = Folder::with(&[
        ("p.comm", ENDLESS),
        ("p.out", ""),
        ("p.imp", "{ x > 0 } x := x + 1 { x > 1 }"),
        ("solver", "#!/bin/sh\nexec sleep 600\n"),
    ]);
    // A file that this process has written may be open in a child that another test is starting.
    Command::new("install").args([folder.path("solver"), folder.path("z3")]).status().unwrap();
    let path = format!("{}:{}", folder.path("").display(), std::env::var("PATH").unwrap());
    for line in ["test p.comm --backends vm", "bench p.comm --backends vm", "verify p.imp"] {
        for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::KILL] {
            let temporary = tempfile::tempdir_in(folder.path("")).unwrap();
            let mut command =
                heeding_signals(&folder.command(&format!("kleene {line} --timeout 600")));
            let mut child =
                command.env("TMPDIR", temporary.path()).env("PATH", &path).spawn().unwrap();
            wait_until("it has a child", || count_in(&folder.path("")) > 1);
            assert_eq!(end_by(signal, &mut child).signal(), Some(signal.as_raw()), "{line}");
            wait_until("no child is left", || count_in(&folder.path("")) == 0);
            if signal != Signal::KILL {
                assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0, "{line}");
            }
        }
    }
}
