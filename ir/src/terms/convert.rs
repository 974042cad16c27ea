//! Converts terms to the IR, in one pass that knows where each value is going (Dybvig, Hieb and
//! Butler, *Destination-Driven Code Generation*). Only the functions that are reached are converted.

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::usage::{Usages, analyse};
use super::{CELL_TAG, Join, Lambda, Local, Locals, Statement, Term};
use crate::{
    Atom, Builder, Callee, Exit, FuncId, Function, Global, Label, Next, Op, Prim, Program, Slot,
    Token,
};

/// Makes `statements` the main function of `builder`. None if a function would need more than
/// [`Function::MOST_PARAMS`] parameters, or a closure as many values.
pub fn convert(builder: Builder, names: &Locals, statements: &[Statement]) -> Option<Program> {
    let usages = analyse(statements);
    let is_modest = |params: usize, free: usize| params + free < Function::MOST_PARAMS;
    usages
        .values()
        .all(|usage| {
            is_modest(usage.lambda.map_or(0, |lambda| lambda.params.len()), usage.free.len())
        })
        .then_some(())?;

    let mut converter = Converter {
        ir: builder,
        names,
        usages: &usages,
        homes: FxHashMap::default(),
        outermost: SecondaryMap::new(),
        functions: SecondaryMap::new(),
        pending: Vec::new(),
        joins: FxHashMap::default(),
        handler: None,
    };
    statements.iter().for_each(|statement| converter.statement(statement));
    while let Some((id, lambda)) = converter.pending.pop() {
        converter.function(id, lambda);
    }
    Some(converter.ir.finish())
}

/// Where a variable's value is.
#[derive(Clone, Copy)]
enum Home {
    Value(Atom),
    Slot(Slot),
    /// In the block that the atom is.
    Cell(Atom),
    Global(Global),
}

/// Where a term's value goes.
#[derive(Clone, Copy)]
enum Destination {
    /// To the code that comes next.
    Here,
    Return,
    Jump(Label),
    /// Nowhere, but it decides between two continuations.
    Test([Label; 2]),
}

struct Converter<'t> {
    ir: Builder,
    names: &'t Locals,
    usages: &'t Usages<'t>,
    /// The homes within the current function, and those that all functions see.
    homes: FxHashMap<Local, Home>,
    outermost: SecondaryMap<Local, Option<Home>>,
    functions: SecondaryMap<Local, Option<FuncId>>,
    pending: Vec<(FuncId, &'t Lambda)>,
    joins: FxHashMap<Local, Label>,
    /// Where an exception goes, if it stays in the current function.
    handler: Option<Label>,
}

impl<'t> Converter<'t> {
    /// A closure's values are all read at the start, so that the closure itself may die early.
    fn function(&mut self, id: FuncId, lambda: &Lambda) {
        let usage = &self.usages[lambda.local];
        let (params, outer) = self.ir.enter(id);
        self.ir.function().cold = lambda.cold;
        self.homes = FxHashMap::default();
        let (closure, params) = params.split_at(usage.escapes.into());
        let (params, lifted) = params.split_at(lambda.params.len());
        for (index, &local) in usage.free.iter().enumerate() {
            let position = Atom::Int((index + usize::from(lambda.label.is_some())) as i64);
            let value = closure.first().map_or_else(
                || lifted[index],
                |&closure| self.ir.prim(Prim::Captured, &[closure, position]),
            );
            self.homes.insert(
                local,
                if self.usages[local].is_assigned { Home::Cell(value) } else { Home::Value(value) },
            );
        }
        if let ([closure], false) = (closure, usage.is_outermost) {
            self.homes.insert(lambda.local, Home::Value(*closure));
        }
        lambda.params.iter().zip(params).for_each(|(&local, &value)| self.bind(local, value));
        self.term(&lambda.body, Destination::Return);
        self.ir.leave(outer);
    }

    fn function_id(&mut self, local: Local) -> FuncId {
        *self.functions[local].get_or_insert_with(|| {
            let usage = &self.usages[local];
            let lambda = usage.lambda.expect("only functions are called by name");
            let id = self.ir.declare(
                &self.names[local],
                lambda.params.len() + if usage.escapes { 1 } else { usage.free.len() },
            );
            self.pending.push((id, lambda));
            id
        })
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let(local, value) => {
                let value = self.value(value);
                self.bind(*local, value);
            }
            Statement::Do(term) => _ = self.value(term),
            Statement::Functions(lambdas) => self.make_closures(lambdas),
        }
    }

    /// A closure that holds a later one of its group gets it once that is made.
    fn make_closures(&mut self, lambdas: &[Lambda]) {
        let escaping = || lambdas.iter().filter(|lambda| self.usages[lambda.local].escapes);
        let mut unmade: FxHashSet<Local> = escaping().map(|lambda| lambda.local).collect();
        let mut gaps = Vec::new();
        for lambda in escaping() {
            let mut held = Vec::from_iter(lambda.label);
            for &local in &self.usages[lambda.local].free {
                if unmade.contains(&local) {
                    gaps.push((lambda.local, held.len(), local));
                }
                held.push(if unmade.contains(&local) {
                    Token::Unset.into()
                } else {
                    self.shared(local)
                });
            }
            let id = self.function_id(lambda.local);
            let closure = self.ir.prim(Op::Closure(id), &held);
            self.bind(lambda.local, closure);
            unmade.remove(&lambda.local);
        }
        for (holder, index, local) in gaps {
            self.ir.perform(
                Prim::SetCaptured,
                &[self.shared(holder), Atom::Int(index as i64), self.shared(local)],
            );
        }
    }

    fn bind(&mut self, local: Local, value: Atom) {
        let usage = &self.usages[local];
        let home = match (usage.is_assigned, usage.is_shared) {
            (false, _) if usage.is_outermost && value.as_var().is_none() => Home::Value(value),
            (_, true) if usage.is_outermost => Home::Global(self.ir.new_global(&self.names[local])),
            (false, _) => Home::Value(value),
            (true, false) => Home::Slot(self.ir.new_slot()),
            (true, true) => Home::Cell(self.ir.prim(Op::Make(CELL_TAG), &[value])),
        };
        if let Home::Global(_) | Home::Slot(_) = home {
            self.write(home, value);
        }
        if usage.is_outermost {
            self.outermost[local] = Some(home);
        } else {
            self.homes.insert(local, home);
        }
    }

    fn home(&self, local: Local) -> Home {
        self.outermost[local].unwrap_or_else(|| self.homes[&local])
    }

    /// What another function is given for a variable: its value, or its cell.
    fn shared(&self, local: Local) -> Atom {
        match self.home(local) {
            Home::Value(atom) | Home::Cell(atom) => atom,
            Home::Slot(_) | Home::Global(_) => unreachable!("a free variable is in neither"),
        }
    }

    fn read(&mut self, local: Local) -> Atom {
        match self.home(local) {
            Home::Value(value) => value,
            Home::Slot(slot) => self.ir.get(slot),
            Home::Cell(cell) => self.ir.prim(Prim::Field, &[cell, Atom::Int(0)]),
            Home::Global(global) => self.ir.prim(Op::GetGlobal(global), &[]),
        }
    }

    fn write(&mut self, home: Home, value: Atom) {
        match home {
            Home::Slot(slot) => self.ir.set(slot, value),
            Home::Cell(cell) => self.ir.perform(Prim::SetField, &[cell, Atom::Int(0), value]),
            Home::Global(global) => self.ir.perform(Op::SetGlobal(global), &[value]),
            Home::Value(_) => unreachable!("an assigned variable has a place"),
        }
    }

    fn value(&mut self, term: &Term) -> Atom {
        self.term(term, Destination::Here)
    }

    fn values(&mut self, terms: &[Term]) -> Vec<Atom> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    /// What it gives matters only if the destination is here.
    fn term(&mut self, term: &Term, destination: Destination) -> Atom {
        let value = match term {
            Term::Constant(constant) => *constant,
            Term::Local(local) => self.read(*local),
            Term::Assign(local, value) => {
                let value = self.value(value);
                self.write(self.home(*local), value);
                Atom::Int(0)
            }
            Term::Op(op, operands) => {
                let operands = self.values(operands);
                if op.has_result() {
                    self.ir.prim(*op, &operands)
                } else {
                    self.ir.perform(*op, &operands);
                    Atom::Int(0)
                }
            }
            Term::Known(fact, inner) => {
                let value = self.value(inner);
                self.ir.assume(value, *fact)
            }
            Term::Seldom(inner) => return self.term(inner, destination),
            Term::If(parts) => {
                return self.joined(destination, |this, to| this.conditional(parts, to));
            }
            Term::Block(statements, last) => {
                statements.iter().for_each(|statement| self.statement(statement));
                return self.term(last, destination);
            }
            Term::Call(local, args) => {
                let (usage, mut args) = (&self.usages[*local], self.values(args));
                match (usage.escapes, usage.is_outermost) {
                    (true, true) => args.insert(0, Atom::Int(0)),
                    (true, false) => args.insert(0, self.shared(*local)),
                    (false, _) => args.extend(usage.free.iter().map(|&free| self.shared(free))),
                }
                let callee = Callee::Known(self.function_id(*local));
                return self.call(callee, args, destination);
            }
            Term::Apply(parts) => {
                let args = self.values(parts);
                return self.call(Callee::Closure, args, destination);
            }
            Term::Raise(exception) => {
                let exception = self.value(exception);
                let jump = |handler| Exit::Jump(handler, vec![exception]);
                self.ir.exit(self.handler.map_or(Exit::Raise(exception), jump));
                return Atom::Int(0);
            }
            Term::Try(body, exception, handler) => {
                return self
                    .joined(destination, |this, to| this.guard(body, *exception, handler, to));
            }
            Term::Join(join) => return self.joined(destination, |this, to| this.join(join, to)),
            Term::Jump(label, args) => {
                let args = self.values(args);
                self.ir.jump(self.joins[label], &args);
                return Atom::Int(0);
            }
            Term::Fail(message, place) => {
                let message = self.value(message);
                self.ir.exit(Exit::Fail(message, *place));
                return Atom::Int(0);
            }
        };
        self.deliver(value, destination)
    }

    /// Converts something that has several ends, which must meet if the destination is here.
    fn joined(
        &mut self,
        destination: Destination,
        convert: impl FnOnce(&mut Self, Destination),
    ) -> Atom {
        let join = matches!(destination, Destination::Here).then(|| self.ir.new_cont(1));
        convert(self, join.map_or(destination, Destination::Jump));
        join.map_or(Atom::Int(0), |join| self.ir.resume(join)[0])
    }

    fn conditional(&mut self, [test, branches @ ..]: &[Term; 3], destination: Destination) {
        let starts = [self.ir.new_cont(0), self.ir.new_cont(0)];
        self.term(test, Destination::Test(starts));
        for (branch, start) in branches.iter().zip(starts) {
            self.ir.function().conts[start].cold =
                matches!(branch, Term::Seldom(_) | Term::Fail(..));
            self.ir.resume(start);
            self.term(branch, destination);
        }
    }

    fn guard(&mut self, body: &Term, exception: Local, handler: &Term, destination: Destination) {
        let start = self.ir.new_cont(1);
        let outer = self.handler.replace(start);
        let value = self.value(body);
        self.handler = outer;
        self.deliver(value, destination);
        self.enter(start, &[exception], handler, destination);
    }

    fn join(&mut self, Join { label, params, entry, body }: &Join, destination: Destination) {
        let start = self.ir.new_cont(params.len());
        self.joins.insert(*label, start);
        self.term(entry, destination);
        self.enter(start, params, body, destination);
    }

    fn enter(&mut self, start: Label, params: &[Local], body: &Term, destination: Destination) {
        self.ir.function().conts[start].cold = matches!(body, Term::Seldom(_));
        params
            .iter()
            .zip(self.ir.resume(start))
            .for_each(|(&local, value)| self.bind(local, value));
        self.term(body, destination);
    }

    fn call(&mut self, callee: Callee, args: Vec<Atom>, destination: Destination) -> Atom {
        if let Destination::Return = destination {
            self.ir.exit(Exit::Call { callee, args, next: Next::Return });
            return Atom::Int(0);
        }
        let result = self.ir.call_any(callee, &args, self.handler);
        self.deliver(result, destination)
    }

    fn deliver(&mut self, value: Atom, destination: Destination) -> Atom {
        match (destination, value) {
            (Destination::Here, _) => {}
            (Destination::Return, _) => self.ir.ret(value),
            (Destination::Jump(join), _) => self.ir.jump(join, &[value]),
            (Destination::Test(targets), Atom::Int(n)) => {
                self.ir.jump(targets[usize::from(n == 0)], &[])
            }
            (Destination::Test(targets), _) => self.ir.exit(Exit::Branch(value, targets)),
        }
        value
    }
}
