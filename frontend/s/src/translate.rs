//! A program of S as a while-program, with one loop round a counter that says which line is next.
//!
//! That is the construction behind Kleene's normal form (Harel, *On Folk Theorems*). The while-language has
//! no procedures, so a call becomes a copy of its program, with local variables.

use std::collections::BTreeSet;

use crate::ast::{Call, File, Instr, Label, Program, Variable};
use kleene_common::{Diagnostic, Error, MAX_NESTING, MAX_SOURCE_BYTES};

const HEADING: &str = "# Give each of the inputs as an argument, such as X1=5. The result is Y.\n";

pub(crate) fn to_imp(file: &File) -> Result<String, Error> {
    let mut writer = Writer { file, text: HEADING.to_owned(), depth: 0 };
    for variable in file.main.variables().into_iter().filter(|it| !matches!(it, Variable::X(_))) {
        writer.line(format!("{variable} := 0 ;"));
    }
    writer.body(&file.main, "")?;
    Ok(writer.text)
}

struct Writer<'a, 's> {
    file: &'a File<'s>,
    text: String,
    depth: usize,
}

impl Writer<'_, '_> {
    /// The names of the program's variables start with `prefix`.
    fn body(&mut self, program: &Program, prefix: &str) -> Result<(), Error> {
        let (lines, targets, next) = (&program.lines, program.targets(), format!("{prefix}next"));
        // Lines count from 1, and 0 halts.
        let number = |label: Label| targets.get(&label).map_or(0, |index| index + 1);
        let jumps = lines
            .iter()
            .enumerate()
            .filter_map(|(index, line)| Some((index, line.instr.target()?)));
        let starts = jumps.flat_map(|(index, label)| [1, index + 2, number(label)]);
        let starts: BTreeSet<usize> =
            starts.filter(|start| (1..=lines.len()).contains(start)).collect();
        if starts.is_empty() {
            return (0..lines.len()).try_for_each(|index| self.step(program, index, prefix));
        }

        self.line(format!("new {next} := 1 in"));
        self.open(format!("while {next} <> 0 do"));
        for &start in &starts {
            let following = starts.range(start + 1..).next().copied();
            let label =
                lines[start - 1].label.map_or(String::new(), |label| format!("   # [{label}]"));
            self.open(format!("if {next} = {start} then{label}"));
            let end = following.map_or(lines.len(), |following| following - 1);
            (start - 1..end).try_for_each(|index| self.step(program, index, prefix))?;
            let go = |line: usize| format!("{next} := {line}");
            let choose = |test: String, label| {
                format!(
                    "if {prefix}{test} then {} else {} end",
                    go(number(label)),
                    go(following.unwrap_or(0))
                )
            };
            self.line(match lines[end - 1].instr {
                Instr::Goto(label) => go(number(label)),
                Instr::IfNonZero(tested, label) => choose(format!("{tested} <> 0"), label),
                Instr::IfZero(tested, label) => choose(format!("{tested} = 0"), label),
                _ => go(following.unwrap_or(0)),
            });
            self.close("end ;");
        }
        self.close("done ;");
        Ok(())
    }

    /// Writes what a line does, other than jumping.
    fn step(&mut self, program: &Program, index: usize, prefix: &str) -> Result<(), Error> {
        let line = &program.lines[index];
        if self.text.len() > MAX_SOURCE_BYTES || self.depth + 4 > MAX_NESTING {
            let error =
                Diagnostic::limit("size limit reached: the translation would be too large to run");
            return Err(error
                .at(line.span, "each call is replaced by a copy of its program")
                .into());
        }
        match &line.instr {
            Instr::Keep(_) => self.line("skip ;"),
            Instr::Increment(v) => self.line(format!("{prefix}{v} := {prefix}{v} + 1 ;")),
            Instr::Decrement(v) => {
                self.line(format!("if {prefix}{v} > 0 then {prefix}{v} := {prefix}{v} - 1 end ;"))
            }
            Instr::Clear(v) => self.line(format!("{prefix}{v} := 0 ;")),
            Instr::Copy(to, from) => self.line(format!("{prefix}{to} := {prefix}{from} ;")),
            Instr::Call(to, call) => self.call(&format!("{prefix}{to}"), call, prefix)?,
            Instr::Goto(_) | Instr::IfNonZero(..) | Instr::IfZero(..) => {}
        }
        Ok(())
    }

    fn call(&mut self, to: &str, call: &Call, prefix: &str) -> Result<(), Error> {
        let callee = &self.file.programs[call.program];
        let own = format!("{}_", callee.name);
        self.open(format!("(   # {to} <- {}(…)", callee.name));
        for variable in callee.variables() {
            let given = if let Variable::X(index) = variable { call.arg(index) } else { None };
            self.line(format!(
                "new {own}{variable} := {} in",
                given.map_or("0".to_owned(), |it| format!("{prefix}{it}"))
            ));
        }
        self.body(callee, &own)?;
        self.line(format!("{to} := {own}Y"));
        self.close(") ;");
        Ok(())
    }

    fn open(&mut self, line: String) {
        self.line(line);
        self.depth += 1;
    }

    fn close(&mut self, line: &str) {
        self.depth -= 1;
        self.line(line);
    }

    fn line(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "  ".repeat(self.depth), line.as_ref());
    }
}
