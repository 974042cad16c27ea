//! `kleene playground`.

mod catalogue;
mod connections;
mod gate;
mod job;
mod server;

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};

use kleene_runtime::process;

use crate::failure::{Failure, Outcome, note};
use crate::flags::{Children, Limits};
use connections::Listener;
use gate::Gate;
use job::Jobs;
use server::Server;

/// A browser keeps the user's text by port, so the same one is tried each time.
const USUAL_PORT: u16 = 8190;

/// Edit, run and explore programs in a browser
///
/// It listens on this machine alone, and answers only at the address that it prints. The limits are for each
/// run.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kleene playground --port 8000")]
#[command(mut_arg("timeout", |it| it.default_value("10")), mut_arg("max_memory", |it| it.default_value("512M")))]
pub(crate) struct Args {
    /// Listen on this port; 0 is any free one [default: 8190, if that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn execute(args: Args) -> Outcome {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = args.port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind);
    let listener =
        listener.map_err(|error| Failure::usage(format!("cannot listen on that port: {error}")))?;
    let gate = Gate::new(listener.local_addr()?.port())?;
    let listener = Listener::new(listener)
        .map_err(|error| Failure::usage(format!("cannot start the server: {error}")))?;
    let jobs = Jobs::new(Children::kleene()?, args.limits);
    process::catch_signals();
    writeln!(process::Stdout, "{}", gate.address())?;
    process::Stdout.flush()?;
    note("open that address in a browser; Ctrl-C stops the playground");
    listener.serve(Server { gate, jobs })
}
