//! Takes connections, and bounds how many there are, how much they send and how long they last.
//!
//! Anyone on the machine can connect, so a connection that has not shown the token gives way to a new one.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::io::{self, ErrorKind};
use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use rustix::process::{Resource, getrlimit};
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::{self, Runtime};
use tokio::task::{self, JoinHandle};
use tokio::time::{sleep, timeout};

use super::server::{Server, TIME_FOR_BODY};
use crate::failure::note;

const MOST_CONNECTIONS: u64 = 64;
/// A browser sends the cookies of every other server on this machine too.
const MOST_HEAD_BYTES: usize = 64 << 10;
const TIME_FOR_HEAD: Duration = Duration::from_secs(5);
const TIME_FOR_ANSWER: Duration = Duration::from_secs(30);
const TIME_TO_CLOSE: Duration = Duration::from_secs(2);
const RETRY_EVERY: Duration = Duration::from_millis(50);

pub(super) struct Listener {
    socket: TcpListener,
    runtime: Runtime,
}

struct Connection {
    task: JoinHandle<()>,
    is_admitted: Arc<AtomicBool>,
}

impl Listener {
    pub(super) fn new(socket: std::net::TcpListener) -> io::Result<Listener> {
        socket.set_nonblocking(true)?;
        let runtime = runtime::Builder::new_current_thread().enable_all().build()?;
        let socket = runtime.block_on(async { TcpListener::from_std(socket) })?;
        Ok(Listener { socket, runtime })
    }

    /// Goes on until a signal ends the process.
    pub(super) fn serve(self, server: Server) -> ! {
        let server = Arc::new(server);
        // Half of the descriptors are left for the jobs.
        let descriptors = getrlimit(Resource::Nofile).current.unwrap_or(u64::MAX);
        let most = (descriptors / 2).clamp(1, MOST_CONNECTIONS) as usize;
        let mut open = VecDeque::new();
        loop {
            self.runtime.block_on(async {
                let stream = accept(&self.socket).await;
                make_room(&mut open, most).await;
                let is_admitted = Arc::new(AtomicBool::new(false));
                let task = task::spawn(converse(stream, server.clone(), is_admitted.clone()));
                open.push_back(Connection { task, is_admitted });
                // Lets it show its token before a crowd behind it pushes it out.
                task::yield_now().await;
            });
        }
    }
}

/// Waits out an error, such as having no descriptor left.
async fn accept(socket: &TcpListener) -> TcpStream {
    let mut has_told = false;
    loop {
        match socket.accept().await {
            Ok((stream, _)) => return stream,
            Err(error) if error.kind() == ErrorKind::ConnectionAborted => {}
            Err(error) => {
                if !mem::replace(&mut has_told, true) {
                    note(format!("cannot take a connection, and will keep trying: {error}"));
                }
                sleep(RETRY_EVERY).await;
            }
        }
    }
}

/// Closes the oldest stranger's connection if need be, or else waits for one to end.
async fn make_room(open: &mut VecDeque<Connection>, most: usize) {
    loop {
        open.retain(|connection| !connection.task.is_finished());
        if open.len() < most {
            return;
        }
        let oldest = open.iter().position(|connection| !connection.is_admitted.load(Relaxed));
        match oldest.and_then(|index| open.remove(index)) {
            Some(stranger) => stranger.task.abort(),
            None => sleep(RETRY_EVERY).await,
        }
    }
}

/// Answers one request.
async fn converse(mut stream: TcpStream, server: Arc<Server>, is_admitted: Arc<AtomicBool>) {
    let time_for_all = TIME_FOR_HEAD + TIME_FOR_BODY + server.jobs.longest() + TIME_FOR_ANSWER;
    let service = service_fn(move |request| {
        let is_admitted = is_admitted.clone();
        let response = server.clone().respond(request, move || is_admitted.store(true, Relaxed));
        async { Ok::<_, Infallible>(response.await) }
    });
    let exchange = http1::Builder::new()
        .keep_alive(false)
        .half_close(true)
        .max_header_size(MOST_HEAD_BYTES)
        .timer(TokioTimer::new())
        .header_read_timeout(TIME_FOR_HEAD)
        .serve_connection(TokioIo::new(&mut stream), service);
    // What is no request has been answered as such, and nobody else needs to know.
    let _ = timeout(time_for_all, exchange).await;
    let _ = timeout(TIME_TO_CLOSE, discard_the_rest(&stream)).await;
}

/// Closing with bytes unread would reset the connection, and the client might never see its refusal.
async fn discard_the_rest(stream: &TcpStream) -> io::Result<()> {
    loop {
        stream.readable().await?;
        match stream.try_read(&mut [0; 1 << 14]) {
            Ok(0) => return Ok(()),
            Err(error) if error.kind() != ErrorKind::WouldBlock => return Err(error),
            _ => task::yield_now().await,
        }
    }
}
