//! The prompt, on a pseudo-terminal.

use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

use crate::Folder;

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, language: &str) -> Terminal {
        let mut command = folder.command(&format!("kleene repl {language}"));
        command.env("TERM", "xterm").env("XDG_STATE_HOME", folder.path("state"));
        let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
        terminal.shows(&format!("{language}> "));
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Terminal {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Terminal {
        self.0.exp_string(text).unwrap();
        self
    }

    /// Waits for the prompt that follows some output.
    #[track_caller]
    fn answers(&mut self, text: &str) -> &mut Terminal {
        self.shows(text).shows("\x1b[?2004h")
    }

    fn leave(&mut self) {
        self.press("\x04").0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait().unwrap(), WaitStatus::Exited(_, 0)));
    }
}

#[test]
fn lines_are_edited_completed_continued_and_remembered() {
    let folder = Folder::with(&[("library.scm", "(* 111 3)")]);
    let mut terminal = Terminal::open(&folder, "scheme");
    terminal.press("(define (triple-it x)\r").shows("      | ").press("(* 3 x))\r").answers("\n");
    terminal.press("(trip\t 14)\r").answers("42\r\n");
    terminal.press("\x1b[A\x1b[D0\r").answers("420\r\n");
    terminal.press(":lo\t lib\t\r").answers("333\r\n");
    terminal.press("(* 25 4)\r").answers("100\r\n").leave();
    Terminal::open(&folder, "scheme").press("\x1b[A\r").answers("100\r\n").leave();
}

#[test]
fn ctrl_c_returns_to_the_prompt_with_the_definitions() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "ml");
    terminal.press("let x = 6 * 7;;\r").answers("val x : int = 42");
    terminal.press("print_int (x * 2); while true do () done;;\r").shows("84");
    terminal.press("\x03").answers("interrupted");
    terminal.press("let unfinished =\r").shows("  | ").press("\x03").shows("ml> ");
    terminal.press("x + 1;;\r").answers("- : int = 43").leave();
}

#[test]
fn more_answers_come_on_request() {
    let folder = Folder::with(&[]);
    let mut terminal = Terminal::open(&folder, "logic");
    terminal.press("nat(z). nat(s(N)) :- nat(N).\r").answers("added a clause to nat/1");
    terminal.press("?- nat(X).\r").shows("X = z").press(";").shows("X = s(z)");
    terminal.press(" ").shows("X = s(s(z))").press("\r").answers(" .");
    terminal.press("Y is 6 * 7.\r").answers("Y = 42\r\n").leave();
}

/// The shell here has no job control, so it leaves the terminal as it finds it.
#[test]
fn a_signal_leaves_the_terminal_as_it_was() {
    let script = r#"
        usual=$(stty -g)
        sh -c 'echo $$ > id; exec "$0" repl logic' "$0"
        until [ "$(stty -g)" = "$usual" ]; do sleep 0.1; done
        echo restored; read -r line; echo "the shell read $line"
    "#;
    let folder = Folder::with(&[]);
    for signal in ["TERM", "KILL"] {
        for waits_for_key in [false, true] {
            let mut shell = Command::new("sh");
            shell.args(["-c", script, env!("CARGO_BIN_EXE_kleene")]).current_dir(folder.path(""));
            shell.env("TERM", "xterm").env("XDG_STATE_HOME", folder.path("state"));
            let mut terminal = Terminal(spawn_command(shell, Some(60_000)).unwrap());
            terminal.shows("logic> ");
            if waits_for_key {
                terminal.press("?- member(X, [a, b]).\r").shows("X = a");
            }
            let mut kill = Command::new("sh");
            kill.args(["-c", &format!("kill -{signal} $(cat id)")]).current_dir(folder.path(""));
            assert!(kill.status().unwrap().success());
            terminal.shows("restored").press("this\n").shows("the shell read this");
        }
    }
}
