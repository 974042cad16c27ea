//! Turns each command into code.

use dashu_int::IBig;
use kleene_ir::terms::Term as Code;
use kleene_ir::{Atom, Prim, Program, Token};

use super::ast::{Command, Directive, File};
use crate::ast::Term;
use crate::lower::{Lowering, Strategy};
use crate::quote::{Quoter, texts};
use crate::{APPLY, NODES, SHARING, TERMS};
use kleene_common::{Error, Source};
use kleene_kernel::{Library, Style, Support};

static RESULTS: Library = Library::new(Style::Cold, include_str!("results.scm"));
static PRINT: Library = Library::new(Style::Cold, include_str!("print.scm"));

const HELP: &str = "Commands: `x := e ;` defines, `e ;` evaluates, `:constant x y` declares, \
    `:lazy` `:eager` `:shallow` `:deep` choose the strategy, `:context` lists the globals, \
    `:help` prints this, `:quit` stops.\n";

/// With `trace_steps`, every expression is shown step by step, up to that many.
pub(super) fn lower(
    File { commands, past }: &File,
    source: &Source,
    trace_steps: Option<u64>,
) -> Result<Program, Error> {
    let mut support = Support::new(source, &[&NODES, &APPLY, &SHARING, &TERMS, &RESULTS, &PRINT]);
    let mut script = Script {
        main: vec![support.call("begin-names", [])],
        lowering: Lowering::new(support, Quoter::new(true, binder), Strategy::Name),
        unwritten: String::new(),
        unreserved: Vec::new(),
        is_eager: false,
        is_deep: false,
    };
    for (number, command) in commands.iter().enumerate() {
        let is_past = number < *past;
        match command {
            Command::Evaluate(_) | Command::Directive(Directive::Context | Directive::Quit)
                if is_past => {}
            Command::Define(definition) => {
                script.lowering.quoter.definition(&mut script.lowering.support, definition);
                script.introduce(&definition.name, "defined");
            }
            Command::Constant(name) => script.introduce(name, "a constant"),
            Command::Evaluate(term) => script.evaluate(term, trace_steps),
            Command::Directive(Directive::Eager) => script.switch(true, script.is_deep, "eagerly"),
            Command::Directive(Directive::Lazy) => script.switch(false, script.is_deep, "lazily"),
            Command::Directive(Directive::Deep) => script.switch(script.is_eager, true, "deeply"),
            Command::Directive(Directive::Shallow) => {
                script.switch(script.is_eager, false, "shallowly")
            }
            Command::Directive(Directive::Context) => script.context(&commands[..number]),
            Command::Directive(Directive::Help) => script.unwritten += HELP,
            Command::Directive(Directive::Quit) => break,
        }
        if is_past {
            script.unwritten.clear();
        }
    }
    script.catch_up();
    script.lowering.finish(script.main)
}

/// A binder's name, and the stem and the number that another is made from if that is taken.
fn binder(support: &mut Support, name: &str) -> Atom {
    let ir = &mut support.ir;
    let stem =
        Some(name.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|it| !it.is_empty());
    let stem = stem.unwrap_or(name);
    let number = ir.integer(&name[stem.len()..].parse().unwrap_or(IBig::ZERO));
    let values = vec![ir.text(name), ir.text(stem), number];
    support.constant_record(name, "spelling", values)
}

struct Script<'t> {
    lowering: Lowering<'t>,
    main: Vec<Code>,
    /// The output and the globals that no code has been made for yet.
    unwritten: String,
    unreserved: Vec<&'t str>,
    is_eager: bool,
    is_deep: bool,
}

impl<'t> Script<'t> {
    fn introduce(&mut self, name: &'t str, kind: &str) {
        self.unwritten += &format!("{name} is {kind}.\n");
        self.unreserved.push(name);
    }

    fn switch(&mut self, is_eager: bool, is_deep: bool, manner: &str) {
        (self.is_eager, self.is_deep) = (is_eager, is_deep);
        self.unwritten += &format!("I will evaluate {manner}.\n");
    }

    fn context(&mut self, earlier: &[Command]) {
        for command in earlier {
            match command {
                Command::Constant(name) => self.unwritten += &format!("#constant {name};\n"),
                Command::Define(definition) => {
                    let term = self.lowering.quoter.part(&definition.term);
                    self.print_line(&format!("{} := ", definition.name), term.into(), ";\n");
                }
                _ => {}
            }
        }
    }

    fn evaluate(&mut self, term: &'t Term, trace_steps: Option<u64>) {
        let quoted = self.lowering.quoter.quote(&mut self.lowering.support, term);
        if let Some(most) = trace_steps {
            self.catch_up();
            let support = &mut self.lowering.support;
            let [is_eager, is_deep] =
                [self.is_eager, self.is_deep].map(|it| Token::boolean(it).into());
            let operands = [quoted, is_eager, is_deep, support.ir.integer(&most.into())];
            return self.main.push(support.call("reduce", operands.map(Code::from)));
        }
        let (strategy, reader) = match (self.is_eager, self.is_deep) {
            (false, false) => (Strategy::Name, Some("as-written")),
            (false, true) => (Strategy::Name, Some("head-normal")),
            (true, false) => (Strategy::Value, Some("as-written")),
            (true, true) => (Strategy::Innermost, None),
        };
        self.lowering.strategy = strategy;
        let mut result = self.lowering.evaluate(term);
        if let Some(reader) = reader {
            result = self.lowering.support.call(reader, [result, Atom::Int(0).into()]);
        }
        self.print_line("", result, "\n");
    }

    fn print_line(&mut self, before: &str, term: Code, after: &str) {
        self.catch_up();
        let support = &mut self.lowering.support;
        let [before, after] = [before, after].map(|text| support.ir.text(text).into());
        self.main.push(support.call("print-line", [before, term, after]));
    }

    fn catch_up(&mut self) {
        let support = &mut self.lowering.support;
        if !self.unwritten.is_empty() {
            let text = support.ir.text(std::mem::take(&mut self.unwritten));
            self.main.push(Code::op(Prim::Write, [text.into()]));
        }
        if !self.unreserved.is_empty() {
            let names = texts(&mut support.ir, self.unreserved.drain(..));
            self.main.push(support.call("reserve-all", [names.into()]));
        }
    }
}
