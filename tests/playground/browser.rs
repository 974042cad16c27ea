//! Drives a headless Chromium by the WebDriver protocol.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::{Running, http};

pub const DRIVER: &str = "chromedriver";
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Browser {
    port: u16,
    session: String,
    _driver: Running,
    _profile: tempfile::TempDir,
}

impl Browser {
    pub fn open(address: &str) -> Browser {
        let (_driver, line) = Running::start(
            Command::new(DRIVER).arg("--port=0").stderr(Stdio::null()),
            "successfully on port",
        );
        let port = line.trim_end_matches('.').rsplit(' ').next().unwrap().parse().unwrap();
        let _profile = tempfile::tempdir().unwrap();
        let profile = format!("--user-data-dir={}", _profile.path().display());
        let mut args = vec![
            "--headless",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--disable-component-update",
            // The page must work with no network.
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1280,800",
            &profile,
        ];
        // Chromium's sandbox does not start for root.
        args.extend(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
        let wishes = json!({ "capabilities": { "alwaysMatch": { "goog:chromeOptions": { "args": args } } } });
        let session =
            send(port, "POST /session", &wishes)["sessionId"].as_str().unwrap().to_owned();
        let browser = Browser { port, session, _driver, _profile };
        browser.post("url", json!({ "url": address }));
        browser
    }

    pub fn reload(&self) {
        self.post("refresh", json!({}));
    }

    pub fn click(&self, selector: &str) {
        self.post(&format!("{}/click", self.find(selector)), json!({}));
    }

    pub fn retype(&self, selector: &str, text: &str) {
        let element = self.find(selector);
        self.post(&format!("{element}/clear"), json!({}));
        self.post(&format!("{element}/value"), json!({ "text": text }));
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.post("execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    #[track_caller]
    pub fn wait_until(&self, expression: &str) {
        let start = Instant::now();
        while self.evaluate(&format!("Boolean({expression})")) != true {
            assert!(
                start.elapsed() < PATIENCE,
                "{expression}: {}",
                self.evaluate("document.body.innerText")
            );
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    #[track_caller]
    pub fn shows(&self, selector: &str, text: &str) {
        self.wait_until(&format!(
            "document.querySelector({selector:?})?.textContent.includes({text:?})"
        ));
    }

    fn find(&self, selector: &str) -> String {
        self.shows(selector, "");
        let found = self.post("element", json!({ "using": "css selector", "value": selector }));
        format!("element/{}", found.as_object().unwrap().values().next().unwrap().as_str().unwrap())
    }

    fn post(&self, path: &str, body: Value) -> Value {
        send(self.port, &format!("POST /session/{}/{path}", self.session), &body)
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        http::ordinary(self.port, &format!("DELETE /session/{}", self.session), "");
    }
}

fn send(port: u16, start: &str, body: &Value) -> Value {
    let (status, answer) = http::ordinary(port, start, &body.to_string());
    assert_eq!(status, 200, "{start}: {answer}");
    serde_json::from_str::<Value>(&answer).unwrap()["value"].take()
}
