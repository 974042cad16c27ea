//! Turns each line into code.

use dashu_int::IBig;
use kleene_ir::terms::{Statement, Term as Code};
use kleene_ir::{Atom, Place, Prim, Program, Token};
use rustc_hash::FxHashMap;

use super::ast::{Action, Line};
use super::{BRIEF, export};
use crate::ast::{Definition, Term};
use crate::lower::{Lowering, Strategy};
use crate::quote::{Quoter, texts};
use crate::{APPLY, COUNTING, NODES, SHARING, TERMS};
use kleene_common::{Error, Options, Source};
use kleene_kernel::code::data;
use kleene_kernel::{Library, Style, Support};

static COMMANDS: Library = Library::new(Style::Cold, include_str!("commands.scm"));
static PRINT: Library = Library::new(Style::Cold, include_str!("print.scm"));
static IN_BRIEF: Library = Library::new(Style::Inline, include_str!("brief.scm"));
static IN_FULL: Library = Library::new(Style::Cold, include_str!("full.scm"));

/// With `trace_steps`, every expression is shown step by step, up to that many.
pub(super) fn lower(
    lines: &[Line],
    source: &Source,
    options: &Options,
    trace_steps: Option<u64>,
) -> Result<Program, Error> {
    let (strategy, thunks, results) = if options.has(BRIEF) {
        (Strategy::Need, &SHARING, &IN_BRIEF)
    } else {
        (Strategy::Counting, &COUNTING, &IN_FULL)
    };
    let support =
        Support::new(source, &[&NODES, &APPLY, &TERMS, &COMMANDS, &PRINT, thunks, results]);
    let mut script = Script {
        lowering: Lowering::new(
            support,
            Quoter::new(false, |support, name| support.ir.text(name)),
            strategy,
        ),
        source,
        in_force: FxHashMap::default(),
        so_far: Token::Nil.into(),
        trace_steps,
        lines_numbered: source.text().split('\n').count() as u32,
    };
    let (ends, mut main) = (ends(lines), Vec::new());
    for (number, line) in lines.iter().enumerate() {
        match &line.action {
            Action::Define(definition) => script.define(definition, number, ends[number]),
            Action::Evaluate { term, is_detailed, by_value } => {
                main.push(script.begin_line(number, term));
                main.push(script.evaluate(term, *is_detailed, *by_value));
            }
            Action::Print(text) => main.push(script.print(text)),
            Action::Review(name) => {
                let heading = format!("--- definition of \"{name}\": ");
                main.push(match script.in_force.get(&**name) {
                    Some(&(_, definition)) => script.review(heading, definition),
                    None => script.print(&(heading + "none")),
                });
            }
            Action::ReviewAll => {
                main.push(script.print(" ENVIRONMENT:"));
                let newest_first = script.oldest_first().into_iter().rev();
                main.extend(
                    newest_first.map(|it| script.review(format!("--- \"{}\" = ", it.name), it)),
                );
            }
            Action::Export { file, folder } => {
                // What is built to be run elsewhere writes in its working directory.
                let is_run_here = options.known_arguments.is_some();
                let path = if is_run_here {
                    folder.join(file).display().to_string()
                } else {
                    file.clone()
                };
                let place = script.place(line);
                main.push(script.export(&path, file, place));
            }
            Action::Quit => break,
        }
    }
    script.lowering.finish(main)
}

/// For each line that defines a name, the line that defines it again.
fn ends(lines: &[Line]) -> Vec<usize> {
    let (mut ends, mut latest) = (vec![lines.len(); lines.len()], FxHashMap::default());
    for (number, line) in lines.iter().enumerate() {
        if let Action::Define(definition) = &line.action
            && let Some(earlier) = latest.insert(&definition.name, number)
        {
            ends[earlier] = number;
        }
    }
    ends
}

struct Script<'t> {
    lowering: Lowering<'t>,
    source: &'t Source,
    /// Each definition with the number of its line.
    in_force: FxHashMap<&'t str, (usize, &'t Definition)>,
    /// The list of definitions that `print.scm` names results by.
    so_far: Atom,
    trace_steps: Option<u64>,
    /// How many lines places have been given for, in all files.
    lines_numbered: u32,
}

impl<'t> Script<'t> {
    fn define(&mut self, definition: &'t Definition, line: usize, end: usize) {
        self.in_force.insert(&definition.name, (line, definition));
        let Lowering { support, quoter, .. } = &mut self.lowering;
        let term = quoter.definition(support, definition);
        let values = vec![support.ir.text(&*definition.name), term, Atom::Int(end as i64)];
        let entry = support.constant_record(&definition.name, "definition", values);
        self.so_far = data(&mut support.ir, "definitions", None, vec![entry, self.so_far]);
    }

    fn begin_line(&mut self, line: usize, term: &Term) -> Code {
        let support = &mut self.lowering.support;
        let free = texts(&mut support.ir, term.free_variables().iter().map(|name| &**name));
        support.call("begin-line", [Atom::Int(line as i64), self.so_far, free].map(Code::from))
    }

    fn evaluate(&mut self, term: &'t Term, is_detailed: bool, by_value: bool) -> Code {
        let is_detailed = is_detailed || self.trace_steps.is_some();
        if !is_detailed && !by_value {
            let value = self.lowering.evaluate(term);
            return self.lowering.support.call("normalise", [value]);
        }
        let Lowering { support, quoter, .. } = &mut self.lowering;
        let most = support.ir.integer(&self.trace_steps.map_or(IBig::NEG_ONE, IBig::from));
        let [by_value, is_detailed] = [by_value, is_detailed].map(|it| Token::boolean(it).into());
        let term = quoter.quote(support, term);
        support.call("reduce", [term, by_value, is_detailed, most].map(Code::from))
    }

    fn print(&mut self, line: &str) -> Code {
        Code::op(Prim::Write, [self.lowering.support.ir.text(format!("{line}\n")).into()])
    }

    fn review(&mut self, heading: String, definition: &'t Definition) -> Code {
        let Lowering { support, quoter, .. } = &mut self.lowering;
        let ir = &mut support.ir;
        let free = texts(ir, definition.free.iter().map(|name| &**name));
        let operands = [ir.text(heading), quoter.definition(support, definition), free];
        support.call("review", operands.map(Code::from))
    }

    /// An imported line brings in its file as far as itself.
    fn place(&mut self, line: &Line) -> Place {
        let Some((file, place)) = &line.imported_from else { return self.source.place(line.span) };
        self.lowering.support.ir.add_file(file, self.lines_numbered + 1);
        self.lines_numbered += place.line;
        Place { line: self.lines_numbered, ..*place }
    }

    fn export(&mut self, path: &str, file: &str, place: Place) -> Code {
        let content = export::text(&self.oldest_first());
        let ir = &mut self.lowering.support.ir;
        let created = Code::op(Prim::CreateFile, [ir.text(path).into(), ir.text(content).into()]);
        let refusal = ir.text(format!("{file} already exists")).into();
        let checked = created.choose(true.into(), Code::Fail(Box::new(refusal), place));
        self.print(&format!("--- successfully exported to {file}"))
            .after(vec![Statement::Do(checked)])
    }

    fn oldest_first(&self) -> Vec<&'t Definition> {
        let mut definitions: Vec<_> = self.in_force.values().copied().collect();
        definitions.sort_by_key(|&(line, _)| line);
        definitions.into_iter().map(|(_, definition)| definition).collect()
    }
}
