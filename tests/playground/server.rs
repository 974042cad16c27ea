//! What the server does and refuses, whatever the page asks.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};

use crate::{Playground, http};

impl Playground {
    fn ask(&self, start: &str, body: &str) -> (u16, String) {
        http::ordinary(self.port, &format!("{start}{}", self.query), body)
    }

    pub fn run(&self, language: &str, view: &str, text: &str, arguments: &str) -> Value {
        self.job(
            json!({ "language": language, "view": view, "text": text, "arguments": arguments }),
        )
    }

    fn job(&self, mut job: Value) -> Value {
        job["id"] = "only".into();
        let (status, body) = self.ask("POST /run", &job.to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }
}

#[track_caller]
fn assert_fails(report: &Value, status: i32, phrase: &str) {
    assert!(
        report["status"] == status && report["stderr"].as_str().unwrap().contains(phrase),
        "{report}"
    );
}

pub fn strangers_are_refused() {
    let Playground { port, query, .. } = &Playground::start(&[]);
    let status = |path: &str, headers: &[String]| {
        http::request(*port, &format!("GET {path}"), headers, "").0
    };
    let (page, host) = (format!("/{query}"), format!("Host: localhost:{port}"));
    assert_eq!(status(&page, &[host.clone(), format!("Origin: http://localhost:{port}")]), 200);
    for origin in ["http://elsewhere.example", "null", "http://localhost:1"] {
        assert_eq!(status(&page, &[host.clone(), format!("Origin: {origin}")]), 403, "{origin}");
    }
    for name in ["elsewhere.example", "127.0.0.1.elsewhere.example"] {
        assert_eq!(status(&page, &[format!("Host: {name}:{port}")]), 403, "{name}");
    }
    assert_eq!(status(&page, &[]), 403);
    for path in ["/", "/catalogue", "/?token=", &page[..page.len() - 1], &format!("{page}0")] {
        assert_eq!(status(path, std::slice::from_ref(&host)), 403, "{path}");
    }
}

pub fn every_view_works_on_an_example() {
    // A chart takes long, and is made in the same way for every language.
    let tried =
        try_views(|language, view| view != "verify" && (view != "times" || language == "imp"));
    assert!(tried >= 20, "only {tried} views");
}

pub fn verify_works_on_an_example() {
    assert_eq!(try_views(|_, view| view == "verify"), 1);
}

/// A view may not suit one example, but then it says so, and it suits another. Gives the number of views.
fn try_views(is_wanted: fn(&str, &str) -> bool) -> usize {
    let playground = Playground::start(&["--timeout", "60"]);
    let catalogue: Vec<Value> =
        serde_json::from_str(&playground.ask("GET /catalogue", "").1).unwrap();
    assert_eq!(catalogue.len(), kleene::LANGUAGES.len() + 1);
    let mut has_worked = BTreeMap::<&str, bool>::new();
    for language in &catalogue {
        for view in
            language["views"].as_array().unwrap().iter().map(|view| view["name"].as_str().unwrap())
        {
            if !is_wanted(language["name"].as_str().unwrap(), view) {
                continue;
            }
            let works = |example: &&Value| {
                let switches = example["switches"].as_array().unwrap().iter();
                let flags = Value::from_iter(switches.map(|it| (it.as_str().unwrap(), "")));
                let (text, arguments) = (&example["text"], &example["arguments"]);
                let report = playground.job(json!({
                    "language": language["name"], "view": view, "text": text, "arguments": arguments, "flags": flags,
                }));
                assert!(report["status"] == 0 || report["stderr"] != "", "{report}");
                assert!(report["status"] == 0 || view != "output", "{report}");
                report["status"] == 0 || report["stderr"].as_str().unwrap().contains("step limit")
            };
            let examples = language["examples"].as_array().unwrap();
            let count = if view == "output" { examples.len() } else { 1 };
            *has_worked.entry(view).or_default() |=
                examples.iter().filter(works).take(count).count() > 0;
        }
    }
    assert!(has_worked.values().all(|&has| has), "{has_worked:?}");
    has_worked.len()
}

pub fn runs_have_limits() {
    let brief = Playground::start(&["--timeout", "1"]);
    let report = brief.run("comm", "output", "while true do skip done", "");
    assert_fails(&report, 3, "time limit");
    let small = Playground::start(&["--timeout", "60", "--max-memory", "40M"]);
    assert_fails(
        &small.run("scheme", "output", "(let deep () (+ 1 (deep)))", ""),
        3,
        "memory limit",
    );
    let report = small.run("comm", "output", "while true do print 1234567 done", "");
    assert_eq!(report["cut_short"], "output limit reached");
    assert_eq!(report["stdout"].as_str().unwrap().len(), 1 << 20);
}

pub fn programs_can_use_no_file() {
    let playground = Playground::start(&[]);
    let [own, new] =
        ["own", "new"].map(|name| playground.folder.path().join(name).display().to_string());
    fs::write(format!("{own}.plam"), ":print private").unwrap();
    for view in ["output", "trace", "tree", "times"] {
        for (command, refusal) in [(":run", "read"), (":import", "read"), (":export", "written")] {
            let text = format!("{command} {}", if refusal == "read" { &own } else { &new });
            assert_fails(
                &playground.run("plam", view, &text, ""),
                2,
                &format!("no file may be {refusal}"),
            );
        }
    }
    let listing = format!("TEXT \"{new}\"\nTEXT \"\"\nPRIM create_file");
    assert_fails(&playground.run("sm", "output", &listing, ""), 2, "no file may be written");
    for (path, mode) in [(&*format!("{own}.plam"), 1), ("program.sm", 1), (&new, 26)] {
        let listing = format!("TEXT \"{path}\"\nPUSH {mode}\nPRIM open_file\nPRINT");
        assert_eq!(playground.run("sm", "output", &listing, "")["stdout"], "-13\n");
    }
    assert_fails(&playground.run("imp", "times", "1", &format!("--plot={new}")), 2, "NAME=INTEGER");
    assert_eq!(fs::read_dir(playground.folder.path()).unwrap().count(), 1);
    assert_eq!(playground.run("plam", "output", ":import std\nadd 1 1", "")["status"], 0);
}

pub fn programs_read_the_input_that_is_sent() {
    let playground = Playground::start(&[]);
    let text = "try print_string (read_line ()) with End_of_file -> print_int 0";
    let mut job = json!({ "language": "ml", "view": "output", "text": text });
    assert_eq!(playground.job(job.clone())["stdout"], "0");
    job["input"] = "héllo\nrest".into();
    assert_eq!(playground.job(job)["stdout"], "héllo");
}

pub fn wrong_requests_are_refused() {
    let playground = Playground::start(&[]);
    let good = json!({ "id": "", "language": "imp", "view": "output", "text": "1" });
    assert_eq!(playground.ask("POST /run", &good.to_string()).0, 200);
    for (field, value) in [
        ("language", json!("cobol")),
        ("view", json!("build")),
        ("flags", json!({ "plot": "x" })),
        ("backend", json!("--ram=1")),
        ("text", json!(1)),
    ] {
        let mut job = good.clone();
        job[field] = value;
        assert_eq!(playground.ask("POST /run", &job.to_string()).0, 400, "{field}");
    }
    assert_eq!(playground.ask("POST /run", &" ".repeat((4 << 20) + 1)).0, 413);
    assert_eq!(playground.ask("GET /Cargo.toml", "").0, 404);
}
