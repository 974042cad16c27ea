//! The proof that every partial recursive function is computable in S (Davis, Sigal and Weyuker,
//! *Computability, Complexity, and Languages*, chapter 3): composition calls programs in turn, and
//! recursion and search are loops.

use std::collections::BTreeSet;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::names::function_names;
use super::quoted;
use crate::ast::{Call, Callee, Definition, Expr, Kind, Program, Search};
use kleene_common::{Error, Source};

/// A greater constant is built by doubling.
const MOST_INCREMENTS: usize = 8;

/// A program that computes the function of this name, after those that it calls.
pub(crate) fn to_s(program: &Program, source: &Source, name: &str) -> Result<String, Error> {
    let found =
        program.functions.iter().position(|it| it.name.text == name || it.name.to_string() == name);
    let wanted = match (found, Callee::predefined(name)) {
        (Some(index), _) => index,
        (_, Some(Callee::Zero)) => return Ok("Y <- 0\n".to_owned()),
        (_, Some(Callee::Successor)) => return Ok("Y <- X1\nY <- Y + 1\n".to_owned()),
        (_, Some(Callee::Projection(index))) if index < usize::MAX => {
            return Ok(format!("Y <- X{}\n", index + 1));
        }
        _ => {
            let defined: Vec<&str> =
                program.functions.iter().map(|function| function.name.text).collect();
            return Err(Error::Usage(format!(
                "unknown function `{name}`; {} defines: {}",
                source.name(),
                defined.join(", ")
            )));
        }
    };
    let names = function_names(program, str::to_ascii_lowercase, is_reserved);
    let (mut pending, mut programs) = (BTreeSet::from([wanted]), Vec::new());
    while let Some(index) = pending.pop_last() {
        let function = &program.functions[index];
        let mut writer = Writer {
            names: &names,
            called: &mut pending,
            lines: String::new(),
            label: None,
            labels: 0,
            locals: 0,
        };
        writer.function(&function.definition, function.arity);
        programs.push(format!(
            "{}program {}\n{}end\n\n",
            quoted(function, source, "#"),
            names[index],
            writer.lines
        ));
    }
    let inputs = inputs(program.functions[wanted].arity).join(", ");
    Ok(String::from_iter(programs.into_iter().rev())
        + &format!("Y <- {}({inputs})\n", names[wanted]))
}

fn is_reserved(name: &str) -> bool {
    ["program", "end", "if", "goto"].iter().any(|word| word.eq_ignore_ascii_case(name))
}

fn inputs(arity: usize) -> Vec<String> {
    (1..=arity).map(|index| format!("X{index}")).collect()
}

struct Writer<'a> {
    names: &'a [String],
    called: &'a mut BTreeSet<usize>,
    lines: String,
    /// The label of the next line.
    label: Option<String>,
    labels: usize,
    locals: usize,
}

/// The variable of S that holds each level's.
type Levels = Vec<String>;

impl Writer<'_> {
    fn function(&mut self, definition: &Definition, arity: usize) {
        let mut levels = inputs(arity);
        match definition {
            Definition::Direct(only) => self.assign("Y", &only.body, &mut levels),
            Definition::Recursive { base, step } => {
                let count = levels.pop();
                self.assign("Y", &base.body, &mut levels);
                let done = self.local();
                self.repeat(count, &done, |this, _| {
                    levels.extend([done.clone(), "Y".to_owned()]);
                    let next = this.value(&step.body, &mut levels);
                    this.line(format!("Y <- {next}"));
                });
            }
        }
        self.place(None);
    }

    /// Runs `turn` with `counter` at 0, 1, …, and uses up `count`, if there is one. A turn may jump to the
    /// label that it is given, which ends the loop.
    fn repeat(&mut self, count: Option<String>, counter: &str, turn: impl FnOnce(&mut Self, &str)) {
        let (again, end) = (self.new_label(), self.new_label());
        self.line(format!("{counter} <- 0"));
        self.place(Some(&again));
        if let Some(count) = count {
            self.line(format!("IF {count} = 0 GOTO {end}"));
            self.line(format!("{count} <- {count} - 1"));
        }
        turn(self, &end);
        self.increment(counter);
        self.line(format!("GOTO {again}"));
        self.place(Some(&end));
    }

    /// A variable that holds the value, and must not be changed.
    fn value(&mut self, expr: &Expr, levels: &mut Levels) -> String {
        expr.level().map(|level| levels[level].clone()).unwrap_or_else(|| {
            let local = self.local();
            self.assign(&local, expr, levels);
            local
        })
    }

    /// `to` is a variable that `expr` does not read.
    fn assign(&mut self, to: &str, expr: &Expr, levels: &mut Levels) {
        if let Some(level) = expr.level() {
            return self.line(format!("{to} <- {}", levels[level]));
        }
        match &expr.kind {
            Kind::Number(n) => self.constant(to, n),
            Kind::Call(call) => self.call(to, call, levels),
            Kind::Search(search) => self.search(to, search, levels),
            Kind::Not(operand) => self.truth(to, std::slice::from_ref(operand), "!=", levels),
            Kind::And(parts) => self.truth(to, parts, "=", levels),
            Kind::Or(parts) => {
                let end = self.new_label();
                for part in parts {
                    self.assign(to, part, levels);
                    self.line(format!("IF {to} != 0 GOTO {end}"));
                }
                self.place(Some(&end));
            }
            Kind::If(parts) => {
                let end = self.new_label();
                for [condition, value] in parts.as_chunks().0 {
                    let (holds, next) = (self.value(condition, levels), self.new_label());
                    self.line(format!("IF {holds} = 0 GOTO {next}"));
                    self.assign(to, value, levels);
                    self.line(format!("GOTO {end}"));
                    self.place(Some(&next));
                }
                self.assign(to, &parts[parts.len() - 1], levels);
                self.place(Some(&end));
            }
            Kind::Variable(..) => unreachable!("a variable has a level"),
        }
    }

    /// Gives 0 at the first part that has this relation to 0, and else 1.
    fn truth(&mut self, to: &str, parts: &[Expr], relation: &str, levels: &mut Levels) {
        let end = self.new_label();
        self.line(format!("{to} <- 0"));
        for part in parts {
            let value = self.value(part, levels);
            self.line(format!("IF {value} {relation} 0 GOTO {end}"));
        }
        self.increment(to);
        self.place(Some(&end));
    }

    fn call(&mut self, to: &str, call: &Call, levels: &mut Levels) {
        if call.callee == Callee::Successor {
            self.assign(to, &call.args[0], levels);
            return self.increment(to);
        }
        let args: Vec<String> = call.args.iter().map(|arg| self.value(arg, levels)).collect();
        let value = match call.callee {
            Callee::Projection(index) => args[index].clone(),
            Callee::Defined(index) => {
                self.called.insert(index);
                format!("{}({})", self.names[index], args.join(", "))
            }
            _ => "0".to_owned(),
        };
        self.line(format!("{to} <- {value}"));
    }

    fn search(&mut self, to: &str, search: &Search, levels: &mut Levels) {
        let count = search.bound.as_ref().map(|bound| {
            let count = self.local();
            self.assign(&count, &bound.limit, levels);
            if bound.inclusive {
                self.increment(&count);
            }
            count
        });
        let candidate = if search.counts { self.local() } else { to.to_owned() };
        if search.counts {
            self.line(format!("{to} <- 0"));
        }
        levels.push(candidate.clone());
        self.repeat(count, &candidate, |this, end| {
            let holds = this.value(&search.body, levels);
            if !search.counts {
                return this.line(format!("IF {holds} != 0 GOTO {end}"));
            }
            let next = this.new_label();
            this.line(format!("IF {holds} = 0 GOTO {next}"));
            this.increment(to);
            this.place(Some(&next));
        });
        levels.pop();
    }

    fn constant(&mut self, to: &str, n: &IBig) {
        self.line(format!("{to} <- 0"));
        if let Ok(count @ ..=MOST_INCREMENTS) = usize::try_from(n) {
            return (0..count).for_each(|_| self.increment(to));
        }
        let (n, rest, done) = (n.unsigned_abs(), self.local(), self.local());
        self.increment(to);
        for bit in (0..n.bit_len() - 1).rev() {
            self.line(format!("{rest} <- {to}"));
            self.repeat(Some(rest.clone()), &done, |this, _| this.increment(to));
            if n.bit(bit) {
                self.increment(to);
            }
        }
    }

    fn increment(&mut self, variable: &str) {
        self.line(format!("{variable} <- {variable} + 1"));
    }

    fn local(&mut self) -> String {
        self.locals += 1;
        format!("Z{}", self.locals)
    }

    fn new_label(&mut self) -> String {
        self.labels += 1;
        format!("A{}", self.labels)
    }

    /// Gives the next line this label. A line has only one, so an earlier label may need a line of its own.
    fn place(&mut self, label: Option<&str>) {
        if self.label.is_some() {
            self.line("Y <- Y".to_owned());
        }
        self.label = label.map(|label| format!("[{label}]"));
    }

    fn line(&mut self, instruction: String) {
        self.lines += &format!("  {:5} {instruction}\n", self.label.take().unwrap_or_default());
    }
}
