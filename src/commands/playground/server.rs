//! Answers requests: for the page, the catalogue, a run, or the end of one.

use std::io::Read;
use std::thread;

use serde::Serialize;
use serde::de::DeserializeOwned;
use tiny_http::{Header, Method, Request, Response, Server};

use super::catalogue;
use super::gate::{Gate, secret};
use super::job::Jobs;

const MOST_BYTES: u64 = 4 << 20;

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

pub(super) fn serve(server: &Server, gate: &Gate, jobs: &Jobs) {
    thread::scope(|scope| {
        for mut request in server.incoming_requests() {
            // With no thread to be had, the request is dropped, which answers it with an error.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                let answer = answer(&mut request, gate, jobs);
                // The browser may have gone.
                let _ = request.respond(response(answer));
            });
        }
    });
}

fn answer(request: &mut Request, gate: &Gate, jobs: &Jobs) -> Result<Answer, Refusal> {
    let path = gate.admit(request).map_err(|why| (403, why.to_owned()))?.to_owned();
    match (request.method(), &*path) {
        (Method::Get, "/") => page(),
        (Method::Get, "/catalogue") => Ok(json(&catalogue::languages())),
        (Method::Post, "/run") => Ok(json(&jobs.run(&body(request)?)?)),
        (Method::Post, "/stop") => Ok(json(&jobs.stop(&body::<Vec<String>>(request)?))),
        _ => Err((404, "there is no such page".to_owned())),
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

fn body<T: DeserializeOwned>(request: &mut Request) -> Result<T, Refusal> {
    let mut bytes = Vec::new();
    match request.as_reader().take(MOST_BYTES + 1).read_to_end(&mut bytes) {
        Ok(length) if length as u64 > MOST_BYTES => {
            Err((413, format!("a program here may have {} MiB", MOST_BYTES >> 20)))
        }
        Ok(_) => serde_json::from_slice(&bytes).map_err(|error| (400, error.to_string())),
        Err(error) => Err((400, error.to_string())),
    }
}

fn response(answer: Result<Answer, Refusal>) -> Response<impl Read> {
    let (status, Answer { kind, body, nonce }) = match answer {
        Ok(answer) => (200, answer),
        Err((status, body)) => (status, Answer { kind: "text/plain", body, nonce: String::new() }),
    };
    let own = if nonce.is_empty() { "'none'".to_owned() } else { format!("'nonce-{nonce}'") };
    let policy = format!(
        "default-src 'none'; script-src {own}; style-src {own}; img-src data:; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    );
    let headers = [
        ("Content-Type", &*format!("{kind}; charset=utf-8")),
        ("Content-Security-Policy", &policy),
        ("Cache-Control", "no-store"),
        ("Referrer-Policy", "same-origin"),
        ("X-Content-Type-Options", "nosniff"),
    ]
    .map(|(name, value)| Header::from_bytes(name, value).expect("our headers are ASCII"));
    let response =
        Response::from_data(body).with_status_code(status).with_chunked_threshold(usize::MAX);
    headers.into_iter().fold(response, Response::with_header)
}
