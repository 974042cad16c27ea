//! Keeps out other web pages and other users of the machine.
//!
//! A page from elsewhere can send requests to loopback, and can even give its own host name that address.
//! So a request must name this server as its host and its origin, and must know a secret.

use tiny_http::Request;

use crate::failure::{Failure, Outcome};

pub(super) struct Gate {
    port: u16,
    token: String,
}

impl Gate {
    pub(super) fn new(port: u16) -> Outcome<Gate> {
        let token =
            secret().map_err(|error| Failure::usage(format!("cannot make a token: {error}")))?;
        Ok(Gate { port, token })
    }

    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    /// Gives the path of a request that may pass, and otherwise the reason.
    pub(super) fn admit<'r>(&self, request: &'r Request) -> Result<&'r str, &'static str> {
        let values = |name| {
            let named = request.headers().iter().filter(move |header| header.field.equiv(name));
            named.map(|header| header.value.as_str())
        };
        let (path, query) = request.url().split_once('?').unwrap_or((request.url(), ""));
        let token = query.split('&').find_map(|pair| pair.strip_prefix("token="));
        if values("Host").next().is_none() || !values("Host").all(|host| self.is_own(host)) {
            Err("this is not the playground's host")
        } else if !values("Origin")
            .all(|it| it.strip_prefix("http://").is_some_and(|it| self.is_own(it)))
        {
            Err("this request comes from another site")
        } else if !token.is_some_and(|token| self.is_token(token)) {
            Err("the token is missing or old; open the address that `kleene playground` printed")
        } else {
            Ok(path)
        }
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }

    /// It takes as long however much of `given` is right.
    fn is_token(&self, given: &str) -> bool {
        let differences =
            given.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        given.len() == self.token.len() && differences == 0
    }
}

pub(super) fn secret() -> Result<String, getrandom::Error> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map(|()| bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}
