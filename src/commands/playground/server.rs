//! Answers requests: for the page, the catalogue, a run, or the end of one.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Body, Incoming};
use hyper::{Method, Request, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::sync::oneshot;
use tokio::time::timeout;

use super::catalogue;
use super::gate::{Gate, secret};
use super::job::{Job, Jobs, Report};

const MOST_BYTES: usize = 4 << 20;
pub(super) const TIME_FOR_BODY: Duration = Duration::from_secs(10);
const JOB_STACK_BYTES: usize = 256 << 10;

const PAGE: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");
const SCRIPT: &str = concat!(
    include_str!("page/editor.js"),
    include_str!("page/results.js"),
    include_str!("page/main.js")
);

/// An HTTP status, and the reason for it.
pub(super) type Refusal = (u16, String);

struct Answer {
    kind: &'static str,
    body: String,
    /// What marks the page's own script and style, so that the browser takes no others.
    nonce: String,
}

pub(super) struct Server {
    pub(super) gate: Gate,
    pub(super) jobs: Jobs,
}

impl Server {
    /// Calls `on_admission` if the request passes the gate. Otherwise its body is never kept.
    pub(super) async fn respond(
        self: Arc<Self>,
        request: Request<Incoming>,
        on_admission: impl FnOnce(),
    ) -> Response<String> {
        if let Err(why) = self.gate.admit(&request) {
            return response(Err((403, why.to_owned())));
        }
        on_admission();
        response(self.answer(request).await)
    }

    async fn answer(self: Arc<Self>, request: Request<Incoming>) -> Result<Answer, Refusal> {
        let (head, body) = request.into_parts();
        match (head.method, head.uri.path()) {
            (Method::GET, "/") => page(),
            (Method::GET, "/catalogue") => Ok(json(&catalogue::languages())),
            (Method::POST, "/run") => Ok(json(&self.run(read(body).await?).await?)),
            (Method::POST, "/stop") => Ok(json(&self.jobs.stop(&read::<Vec<String>>(body).await?))),
            _ => Err((404, "there is no such page".to_owned())),
        }
    }

    /// A job has a thread of its own, which tidies up even if the browser has gone.
    async fn run(self: Arc<Self>, job: Job) -> Result<Report, Refusal> {
        let (sender, receiver) = oneshot::channel();
        thread::Builder::new()
            .stack_size(JOB_STACK_BYTES)
            .spawn(move || _ = sender.send(self.jobs.run(&job)))
            .map_err(|error| (500, format!("cannot start a thread: {error}")))?;
        receiver.await.map_err(|_| (500, "the run gave no report".to_owned()))?
    }
}

fn page() -> Result<Answer, Refusal> {
    let nonce = secret().map_err(|error| (500, error.to_string()))?;
    let inserted = format!(
        "<style nonce=\"{nonce}\">\n{STYLE}</style>\n<script type=\"module\" nonce=\"{nonce}\">\n{SCRIPT}</script>\n</head>"
    );
    Ok(Answer { kind: "text/html", body: PAGE.replacen("</head>", &inserted, 1), nonce })
}

fn json(value: &impl Serialize) -> Answer {
    let body = serde_json::to_string(value).expect("an answer is plain data");
    Answer { kind: "application/json", body, nonce: String::new() }
}

async fn read<T: DeserializeOwned>(body: Incoming) -> Result<T, Refusal> {
    let too_large = || (413, format!("a program here may have {} MiB", MOST_BYTES >> 20));
    if body.size_hint().lower() > MOST_BYTES as u64 {
        return Err(too_large());
    }
    match timeout(TIME_FOR_BODY, Limited::new(body, MOST_BYTES).collect()).await {
        Ok(Ok(whole)) => {
            serde_json::from_slice(&whole.to_bytes()).map_err(|error| (400, error.to_string()))
        }
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(error)) => Err((400, error.to_string())),
        Err(_) => Err((408, "the request took too long to arrive".to_owned())),
    }
}

fn response(answer: Result<Answer, Refusal>) -> Response<String> {
    let (status, Answer { kind, body, nonce }) = match answer {
        Ok(answer) => (200, answer),
        Err((status, body)) => (status, Answer { kind: "text/plain", body, nonce: String::new() }),
    };
    let own = if nonce.is_empty() { "'none'".to_owned() } else { format!("'nonce-{nonce}'") };
    let policy = format!(
        "default-src 'none'; script-src {own}; style-src {own}; img-src data:; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    );
    Response::builder()
        .status(status)
        .header("Content-Type", format!("{kind}; charset=utf-8"))
        .header("Content-Security-Policy", policy)
        .header("Cache-Control", "no-store")
        .header("Referrer-Policy", "same-origin")
        .header("X-Content-Type-Options", "nosniff")
        .body(body)
        .expect("our statuses and headers are valid")
}
