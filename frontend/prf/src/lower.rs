//! Translates a program to the IR, counting by ones. Making that arithmetic is the optimiser's job.
//!
//! A primitive recursion is a loop. Each search is a function of its own, so that within another
//! loop it is one call, of which the optimiser can tell whether it ends.

use std::collections::BTreeSet;

use kleene_ir::{Atom, Builder, Entry, Fact, FuncId, Inputs, Prim};

use crate::ast::{Callee, Definition, Expr, Function, Kind, Program, Search};
use kleene_common::compiled::{Compiled, argument, print_call};
use kleene_common::{Options, Source};

pub(crate) fn lower(program: &Program, source: &Source, options: &Options) -> kleene_ir::Program {
    let entries = if source.is_session() { Vec::new() } else { entries(program) };
    let inputs = Inputs::Call(entries.iter().map(|(entry, _)| entry.clone()).collect());
    let mut lowering = Lowering::of_functions(program, Builder::new(source.name(), inputs));
    for expr in &program.shown {
        let value = lowering.expr(expr, &mut Vec::new());
        lowering.ir.perform(Prim::Print, &[value]);
    }

    let Lowering { mut ir, functions, .. } = lowering;
    let mut numbered: Vec<(usize, (Entry, Callee))> = (1..).zip(entries).collect();
    if let Some(words) = &options.known_arguments {
        let is_named = |entry: &Entry, word: &String| {
            *word == entry.name || entry.arity.is_none() && word.starts_with(&entry.name)
        };
        numbered.retain(|(_, (entry, _))| words.first().is_some_and(|word| is_named(entry, word)));
    }
    let cases = numbered
        .first()
        .zip(numbered.last())
        .map_or(0..0, |((first, _), (last, _))| *first..last + 1);
    let chosen = argument(&mut ir, 0);
    let _nothing_is_called = ir.when(chosen);
    ir.switch(chosen, cases, &mut |ir, number| {
        if let Ok(index) = numbered.binary_search_by_key(&number, |(number, _)| *number) {
            call_from_command_line(ir, numbered[index].1.1, &functions);
        }
    });
    ir.finish()
}

/// The defined functions, for a view to call.
pub(crate) fn functions(program: &Program) -> Compiled {
    let lowering = Lowering::of_functions(program, Builder::new("", Inputs::Naturals));
    Compiled::new(lowering.ir, &lowering.functions)
}

/// What the command line can call.
pub(crate) fn entries(program: &Program) -> Vec<(Entry, Callee)> {
    let entry = |name: &str, arity| Entry { name: name.to_owned(), arity };
    let mut entries = Vec::new();
    for (index, function) in program.functions.iter().enumerate() {
        let spellings =
            [function.name.text].into_iter().chain((function.name.text == "<=").then_some("≤"));
        entries.extend(
            spellings.map(|name| (entry(name, Some(function.arity)), Callee::Defined(index))),
        );
    }
    entries.push((entry("Z", Some(1)), Callee::Zero));
    entries.push((entry("Sc", Some(1)), Callee::Successor));
    entries.push((entry(Callee::PROJECTION_PREFIX, None), Callee::Projection(0)));
    entries
}

fn call_from_command_line(ir: &mut Builder, callee: Callee, functions: &[(FuncId, usize)]) {
    let first = argument(ir, 1);
    let value = match callee {
        Callee::Defined(index) => return print_call(ir, functions[index], 1),
        Callee::Successor => ir.prim(Prim::Add, &[first, Atom::Int(1)]),
        // The projection's index comes before its arguments.
        Callee::Projection(_) => {
            let position = ir.prim(Prim::Add, &[first, Atom::Int(1)]);
            ir.prim(Prim::Argument, &[position])
        }
        Callee::Zero | Callee::Previous(_) => Atom::Int(0),
    };
    ir.perform(Prim::Print, &[value]);
}

/// The value of each level's variable.
type Levels = Vec<Atom>;

struct Lowering {
    ir: Builder,
    /// Each defined function, with its arity.
    functions: Vec<(FuncId, usize)>,
}

impl Lowering {
    fn of_functions(program: &Program, ir: Builder) -> Lowering {
        let mut lowering = Lowering { ir, functions: Vec::new() };
        for Function { name, arity, definition } in &program.functions {
            let id = lowering
                .function(name.text, *arity, |this, params| this.definition(definition, params));
            lowering.functions.push((id, *arity));
        }
        lowering
    }

    fn function(
        &mut self,
        name: &str,
        arity: usize,
        body: impl FnOnce(&mut Self, Levels) -> Atom,
    ) -> FuncId {
        let id = self.ir.declare(name, arity);
        let (params, outer) = self.ir.enter(id);
        let params =
            params.into_iter().map(|param| self.ir.assume(param, Fact::NonNegative)).collect();
        let result = body(self, params);
        self.ir.ret(result);
        self.ir.leave(outer);
        id
    }

    fn definition(&mut self, definition: &Definition, mut levels: Levels) -> Atom {
        match definition {
            Definition::Direct(only) => self.expr(&only.body, &mut levels),
            Definition::Recursive { base, step } => {
                let count = levels.pop();
                let base = self.expr(&base.body, &mut levels);
                self.repeat(count, base, |this, counter, previous| {
                    levels.extend([counter, previous]);
                    this.expr(&step.body, &mut levels)
                })
            }
        }
    }

    /// Applies `step` to each number below `count`, if there is one, and to the value so far.
    fn repeat(
        &mut self,
        count: Option<Atom>,
        initial: Atom,
        step: impl FnOnce(&mut Self, Atom, Atom) -> Atom,
    ) -> Atom {
        let header = self.ir.new_cont(2);
        let &[counter, value] = &self.ir.fall_into(header, &[Atom::Int(0), initial])[..] else {
            unreachable!("the header has two parameters")
        };
        let goes_on = count.map_or(true.into(), |count| self.ir.prim(Prim::Lt, &[counter, count]));
        let done = self.ir.when(goes_on);
        let next = step(self, counter, value);
        let counter = self.ir.prim(Prim::Add, &[counter, Atom::Int(1)]);
        self.ir.jump(header, &[counter, next]);
        self.ir.resume(done);
        value
    }

    fn expr(&mut self, expr: &Expr, levels: &mut Levels) -> Atom {
        match &expr.kind {
            Kind::Number(n) => self.ir.integer(n),
            Kind::Variable(_, level) => levels[*level],
            Kind::Call(call) => {
                let args: Vec<Atom> =
                    expr.parts().into_iter().map(|arg| self.expr(arg, levels)).collect();
                match call.callee {
                    Callee::Zero => Atom::Int(0),
                    Callee::Successor => self.ir.prim(Prim::Add, &[args[0], Atom::Int(1)]),
                    Callee::Projection(index) => args[index],
                    Callee::Previous(level) => levels[level],
                    Callee::Defined(index) => self.call(self.functions[index].0, &args),
                }
            }
            Kind::Not(operand) => {
                let value = self.expr(operand, levels);
                self.ir.prim(Prim::Not, &[value])
            }
            Kind::And(parts) => {
                let join = self.ir.new_cont(1);
                for part in parts {
                    let value = self.expr(part, levels);
                    let is_zero = self.ir.prim(Prim::Not, &[value]);
                    self.leave_if(is_zero, join, |_| Atom::Int(0));
                }
                self.ir.fall_into(join, &[Atom::Int(1)])[0]
            }
            Kind::Or(parts) => {
                let join = self.ir.new_cont(1);
                for part in parts {
                    let value = self.expr(part, levels);
                    self.leave_if(value, join, |_| value);
                }
                self.ir.fall_into(join, &[Atom::Int(0)])[0]
            }
            Kind::If(parts) => {
                let join = self.ir.new_cont(1);
                for [condition, value] in parts.as_chunks().0 {
                    let holds = self.expr(condition, levels);
                    self.leave_if(holds, join, |this| this.expr(value, levels));
                }
                let default = self.expr(&parts[parts.len() - 1], levels);
                self.ir.fall_into(join, &[default])[0]
            }
            Kind::Search(search) => self.search(search, levels),
        }
    }

    fn leave_if(
        &mut self,
        condition: Atom,
        join: kleene_ir::Label,
        value: impl FnOnce(&mut Self) -> Atom,
    ) {
        let otherwise = self.ir.when(condition);
        let value = value(self);
        self.ir.jump(join, &[value]);
        self.ir.resume(otherwise);
    }

    /// Calls a new function of the variables that the body uses, and of the bound.
    fn search(&mut self, search: &Search, levels: &mut Levels) -> Atom {
        let outer = |level: &usize| *level < levels.len();
        let used: BTreeSet<usize> =
            search.body.descendants().filter_map(Expr::level).filter(outer).collect();
        let mut args: Vec<Atom> = used.iter().map(|&level| levels[level]).collect();
        if let Some(bound) = &search.bound {
            let limit = self.expr(&bound.limit, levels);
            args.push(if bound.inclusive {
                self.ir.prim(Prim::Add, &[limit, Atom::Int(1)])
            } else {
                limit
            });
        }
        let name =
            format!("{}_{}", if search.counts { "count" } else { "mu" }, search.variable.text);
        let id = self.function(&name, args.len(), |this, params| {
            used.iter().zip(&params).for_each(|(&level, &param)| levels[level] = param);
            let bound = params.get(used.len()).copied();
            let count = this.repeat(bound, Atom::Int(0), |this, candidate, count| {
                levels.push(candidate);
                let holds = this.expr(&search.body, levels);
                levels.pop();
                if search.counts {
                    let truth = this.ir.prim(Prim::Lt, &[Atom::Int(0), holds]);
                    return this.ir.prim(Prim::Add, &[count, truth]);
                }
                let goes_on = this.ir.when(holds);
                this.ir.ret(candidate);
                this.ir.resume(goes_on);
                count
            });
            bound.filter(|_| !search.counts).unwrap_or(count)
        });
        used.iter().zip(&args).for_each(|(&level, &outer)| levels[level] = outer);
        self.call(id, &args)
    }

    fn call(&mut self, function: FuncId, args: &[Atom]) -> Atom {
        let result = self.ir.call(function, args);
        self.ir.assume(result, Fact::NonNegative)
    }
}
