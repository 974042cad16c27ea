//! Keeps out other web pages and other users of the machine.
//!
//! A page from elsewhere can send requests to loopback, and can even give its own host name that address.
//! So a request must name this server as its host and its origin, and must know a secret.

use hyper::Request;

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

    /// Gives the reason, if a request may not pass.
    pub(super) fn admit<Body>(&self, request: &Request<Body>) -> Result<(), &'static str> {
        // A value that is not ASCII is none of ours, and nor is the empty one.
        let values =
            |name| request.headers().get_all(name).iter().map(|it| it.to_str().unwrap_or_default());
        let query = request.uri().query().unwrap_or_default();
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
            Ok(())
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
