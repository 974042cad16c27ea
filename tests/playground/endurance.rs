//! The server outlasts clients that misbehave, and tidies up when it is ended.

use std::fs;
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::os::unix::process::ExitStatusExt;
use std::thread;
use std::time::Duration;

use rustix::process::{Pid, Resource, Rlimit, Signal, getrlimit, prlimit};
use serde_json::json;

use crate::processes::{PATIENCE, count_in, end_by, wait_until};
use crate::{Playground, http};

impl Playground {
    /// Connects, and sends what need not be a whole request.
    fn send(&self, text: &str) -> TcpStream {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(text.as_bytes()).unwrap();
        stream
    }

    /// The head of a request for a run.
    fn head(&self, query: &str, header: &str) -> String {
        format!("POST /run{query} HTTP/1.1\r\nHost: localhost:{}\r\n{header}\r\n\r\n", self.port)
    }

    #[track_caller]
    fn assert_works(&self) {
        assert_eq!(self.run("imp", "output", "6 * 7", "")["stdout"], "42\n");
    }
}

#[track_caller]
fn assert_answer(stream: TcpStream, status: u16) {
    let answer = io::read_to_string(stream).unwrap();
    assert!(answer.starts_with(&format!("HTTP/1.1 {status} ")), "{answer:.200}");
}

pub fn a_large_request_is_refused_unread() {
    let playground = Playground::start(&[]);
    let (query, huge) = (&*playground.query, "Content-Length: 3000000000");
    assert_answer(playground.send(&playground.head("", huge)), 403);
    assert_answer(playground.send(&playground.head(query, huge)), 413);
    let chunked = playground.head(query, "Transfer-Encoding: chunked");
    assert_answer(playground.send(&format!("{chunked}500000\r\n{}", " ".repeat(0x500000))), 413);
    let long = format!("Cookie: {}", "x".repeat(100_000));
    assert_answer(playground.send(&playground.head(query, &long)), 431);
    assert_answer(playground.send("no request\r\n\r\n"), 400);
    playground.assert_works();
}

pub fn a_header_need_not_be_ascii() {
    let Playground { port, query, .. } = &Playground::start(&[]);
    for (header, status) in [("Cookie: name=café", 200), ("Origin: http://café", 403)] {
        let headers = [format!("Host: localhost:{port}"), header.to_owned()];
        assert_eq!(http::request(*port, &format!("GET /{query}"), &headers, "").0, status);
    }
}

pub fn a_slow_request_is_cut_off() {
    let playground = Playground::start(&[]);
    let slow_body = playground.send(&playground.head(&playground.query, "Content-Length: 9"));
    let mut silent = playground.send("");
    let mut slow_head = playground.send("GET / HTTP/1.1\r\nCookie: ");
    playground.assert_works();
    wait_until("an endless head is cut off", || {
        thread::sleep(Duration::from_millis(100));
        slow_head.write_all(b"x").is_err()
    });
    assert_eq!(silent.read(&mut [0]).unwrap(), 0);
    assert_answer(slow_body, 408);
}

pub fn a_crowd_of_strangers_keeps_nobody_out() {
    let playground = Playground::start(&[]);
    let _crowd = Vec::from_iter((0..200).map(|_| playground.send("")));
    playground.assert_works();
    let descriptors = fs::read_dir(format!("/proc/{}/fd", playground.server.0.id())).unwrap();
    assert!(descriptors.count() < 100);
}

pub fn running_out_of_descriptors_is_told_and_passes() {
    let playground = Playground::start(&[]);
    let (server, usual) = (Pid::from_child(&playground.server.0), getrlimit(Resource::Nofile));
    playground.assert_works();
    prlimit(Some(server), Resource::Nofile, Rlimit { current: Some(3), ..usual }).unwrap();
    let waiting = playground.send(&playground.head("", "Content-Length: 0"));
    wait_until("it says so", || {
        fs::read_to_string(&playground.errors).unwrap().contains("Too many open files")
    });
    prlimit(Some(server), Resource::Nofile, usual).unwrap();
    assert_answer(waiting, 403);
    playground.assert_works();
}

pub fn a_signal_leaves_no_job_behind() {
    let job = json!({ "id": "", "language": "comm", "view": "output", "text": "while true do skip done" });
    let job = job.to_string();
    for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::KILL] {
        let mut playground = Playground::start(&["--timeout", "600"]);
        let head = playground.head(&playground.query, &format!("Content-Length: {}", job.len()));
        let _waiting = playground.send(&(head + &job));
        let folder = playground.folder.path();
        wait_until("the job runs", || count_in(folder) == 2);
        assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
        assert_eq!(end_by(signal, &mut playground.server.0).signal(), Some(signal.as_raw()));
        wait_until("the job has gone", || count_in(folder) == 0);
        assert!(signal == Signal::KILL || fs::read_dir(folder).unwrap().count() == 0);
    }
}
