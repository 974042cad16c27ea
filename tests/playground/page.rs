//! The page, as a user meets it.

use crate::Playground;
use crate::browser::Browser;

const PICTURE: &str = "document.querySelector('#view img')?.naturalWidth > 50";

fn open(language: &str) -> (Browser, Playground) {
    let playground = Playground::start(&["--timeout", "80"]);
    let browser = Browser::open(&playground.address);
    browser.pick(language);
    (browser, playground)
}

impl Browser {
    fn pick(&self, language: &str) {
        self.click(&format!("#language option[value={language}]"));
    }

    fn view(&self, name: &str) {
        self.click(&format!("#tabs [name='{name}']"));
    }

    fn run(&self, text: &str) {
        self.retype("#text", text);
        self.click("#run");
    }
}

pub fn an_example_runs_and_its_views_are_drawn() {
    let (browser, _playground) = open("imp");
    browser.click("#example option[value=gcd]");
    browser.retype("#arguments", "a=12 b=18");
    browser.click("#run");
    browser.shows("#output pre", "[a ↦ 6, b ↦ 0, r ↦ 0]");
    browser.wait_until(PICTURE);
    browser.view("trace");
    browser.shows("#view pre", "( [a ↦ 12, b ↦ 18], while");
    browser.view("listing");
    browser.shows("#view pre", "JMPZ");
    browser.view("times");
    browser.shows("#view .chart", "to run");

    browser.pick("prf");
    browser.run("pd(0) := 0\npd(Sc(y)) := y");
    browser.shows("#view tr:last-child", "pd(Sc(y))y");
    browser.pick("logic");
    browser.retype("#flags [name=query]", "parent(ada, Child)");
    browser.view("proof-tree");
    browser.wait_until(PICTURE);
    browser.click("#run");
    browser.shows("#output pre", "Child = ben");
}

pub fn errors_are_marked_and_the_text_survives() {
    let (browser, _playground) = open("ml");
    let text = "let a = 1\nlet b = (* é *) a + \"two\"";
    browser.run(text);
    browser.shows("#marks mark", "\"two\"");
    browser.shows("#numbers .error", "2");
    browser.shows("#problems", "2:21");

    browser.pick("comm");
    browser.run("print 1 ;\nprint 1 / 0");
    browser.shows("#problems", "division by zero");
    assert_eq!(browser.evaluate("document.querySelector('mark').textContent"), "/");
    browser.pick("ml");
    browser.reload();
    browser.wait_until(&format!("document.querySelector('#text').value === {text:?}"));
}

pub fn a_run_can_be_stopped() {
    let (browser, _playground) = open("comm");
    browser.run("while true do skip done");
    browser.wait_until(PICTURE);
    browser.click("#stop");
    browser.shows("#output .status", "stopped");
    browser.run("print 6 * 7");
    browser.shows("#output pre", "42");
}

pub fn text_stays_text() {
    let (browser, _playground) = open("l3");
    let markup = "</textarea></pre><u id=planted>";
    browser.run(&format!("(display \"{markup}\") (car \"{markup}\")"));
    browser.shows("#output pre", markup);
    browser.shows("#problems", markup);
    browser.wait_until(PICTURE);
    browser.reload();
    browser.click("#run");
    browser.shows("#output pre.error", markup);
    assert_eq!(browser.evaluate("document.querySelectorAll('u').length"), 0);
}

pub fn the_input_is_read_and_kept() {
    let (browser, _playground) = open("ml");
    browser.retype("#input", "6\n7");
    browser.run("let a = read_int ()\nlet () = print_int (a * read_int ())");
    browser.shows("#output pre", "42");
    browser.reload();
    browser.wait_until("document.querySelector('#input').value === '6\\n7'");
}
