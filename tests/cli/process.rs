//! Pipes, signals and full disks.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::{Folder, Ran};

#[test]
fn a_fault_reads_the_same_everywhere() {
    let folder = Folder::with(&[("p.comm", "print 1 ; # é\n\tprint 2 % (1 - 1)")]);
    for line in folder.every_way("p.comm") {
        let ran = folder.run(&line);
        assert_eq!(ran.stderr, "p.comm:2:10: error: division by zero\n");
        assert_eq!(ran.fails(1, ""), "1\n");
    }
}

#[test]
fn the_memory_limit_can_come_from_the_environment() {
    let folder =
        Folder::with(&[("p.comm", "new x := 3 in print x ; while true do x := x * x done")]);
    for line in folder.every_way("p.comm") {
        assert_eq!(
            Ran::of(folder.command(&line).env("KLEENE_MAX_MEMORY", "4M")).fails(3, "memory"),
            "3\n"
        );
        Ran::of(folder.command(&line).env("KLEENE_MAX_MEMORY", "much")).fails(2, "not a size");
    }
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let folder = Folder::with(&[("p.comm", "while true do print 1 done")]);
    for line in [folder.every_way("p.comm"), vec!["kleene trace p.comm".to_owned()]].concat() {
        let mut child =
            folder.command(&line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::with(&[("p.comm", "print 1")]);
    for line in folder.every_way("p.comm") {
        Ran::of(folder.command(&line).stdout(File::create("/dev/full").unwrap()))
            .fails(2, "cannot write the output");
    }
}

#[test]
fn output_arrives_while_the_program_loops_and_ctrl_c_ends_it() {
    let folder = Folder::with(&[("p.comm", "print 7 ; while true do skip done")]);
    for line in folder.every_way("p.comm") {
        let mut child = folder.command(&line).stdout(Stdio::piped()).spawn().unwrap();
        assert_eq!(
            BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap(),
            "7"
        );
        // A shell that starts its background jobs deaf to Ctrl-C passes that on, hence the second signal.
        let signals = format!("kill -INT {0}; sleep 0.5; kill -TERM {0}", child.id());
        Command::new("sh").args(["-c", &signals]).status().unwrap();
        let deaf = Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap().success();
        assert_eq!(child.wait().unwrap().signal(), Some(if deaf { 15 } else { 2 }), "{line}");
    }
}
