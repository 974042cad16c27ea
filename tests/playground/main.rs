//! The playground: its server alone, and its page in a headless Chromium.

mod browser;
#[cfg(target_os = "linux")]
mod endurance;
mod http;
mod page;
#[cfg(target_os = "linux")]
#[path = "../common/processes.rs"]
mod processes;
mod server;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use kleene_conformance::trial;
use libtest_mimic::{Arguments, Trial};

macro_rules! trials {
    ($module:ident, $make:expr, $($test:ident)*) => { [$($make(stringify!($test), $module::$test)),*] };
}

fn main() {
    let plain = |name, test: fn()| {
        Trial::test(name, move || {
            test();
            Ok(())
        })
    };
    let in_browser = |name, test| trial(name, &[browser::DRIVER], test);
    let servers = trials!(server, plain,
        strangers_are_refused every_view_works_on_an_example runs_have_limits
        programs_can_use_no_file programs_read_the_input_that_is_sent wrong_requests_are_refused);
    let pages = trials!(page, in_browser,
        an_example_runs_and_its_views_are_drawn errors_are_marked_and_the_text_survives
        a_run_can_be_stopped text_stays_text the_input_is_read_and_kept);
    let mut all = Vec::from_iter(servers.into_iter().chain(pages));
    all.push(trial(
        "verify_works_on_an_example",
        &["z3", "cvc5"],
        server::verify_works_on_an_example,
    ));
    #[cfg(target_os = "linux")]
    all.extend(trials!(endurance, plain,
        a_large_request_is_refused_unread a_header_need_not_be_ascii a_slow_request_is_cut_off
        a_crowd_of_strangers_keeps_nobody_out running_out_of_descriptors_is_told_and_passes
        a_signal_leaves_no_job_behind));
    libtest_mimic::run(&Arguments::from_args(), all).exit();
}

/// A child that ends with the test.
struct Running(Child);

impl Running {
    /// Also gives the first line of its output that has `sign`.
    fn start(command: &mut Command, sign: &str) -> (Running, String) {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
        let line = lines.map(Result::unwrap).find(|line| line.contains(sign));
        (Running(child), line.unwrap())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

struct Playground {
    address: String,
    port: u16,
    /// The end of the address, from `?` on.
    query: String,
    /// Where it runs, and where it makes its temporary folders.
    folder: tempfile::TempDir,
    errors: tempfile::NamedTempFile,
    server: Running,
}

impl Playground {
    fn start(flags: &[&str]) -> Playground {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_kleene"));
        command.args(["playground", "--port", "0"]).args(flags).current_dir(&folder);
        #[cfg(target_os = "linux")]
        let mut command = processes::heeding_signals(&command);
        let errors = tempfile::NamedTempFile::new().unwrap();
        command.env("TMPDIR", folder.path()).stderr(errors.reopen().unwrap());
        let (server, address) = Running::start(&mut command, "http");
        let (port, query) =
            address.strip_prefix("http://127.0.0.1:").unwrap().split_once('/').unwrap();
        Playground {
            port: port.parse().unwrap(),
            query: query.to_owned(),
            address,
            folder,
            errors,
            server,
        }
    }
}
