//! Translates a program to the IR, phrase by phrase as the textbook compiles it.
//!
//! A local lives in the slot whose number is the count of `new`s around its own, so without
//! optimisation the stack machine's code is the textbook's, addresses included.

use std::collections::BTreeMap;

use kleene_ir::{Atom, Builder, Inputs, Label, Op, Prim, Slot};

use crate::ast::{Body, Command, Cond, Connective, Expr, Operator, Program, Relation};
use crate::{Dialect, check, eval, prompt};
use kleene_common::scopes::Scopes;
use kleene_common::tokens::Name;
use kleene_common::{Error, Options, Source};

/// Sorts after every name, so reporting it writes the arguments that are left.
const LAST_NAME: &str = "~";

pub(crate) fn lower(
    program: &Program,
    source: &Source,
    options: &Options,
) -> Result<kleene_ir::Program, Error> {
    let is_imp = program.dialect == Dialect::Imp;
    let inputs = if is_imp { Inputs::Bindings } else { Inputs::Nothing };
    let mut lowering = Lowering {
        ir: Builder::new(source.name(), inputs),
        source,
        dialect: program.dialect,
        textbook_order: options.textbook_order && !is_imp,
        globals: BTreeMap::new(),
        locals: Scopes::new(),
        slots_by_depth: Vec::new(),
    };
    if is_imp {
        lowering.ir.link(include_str!("environment.ir"));
    }
    if source.is_session() {
        for name in prompt::variables(source, program.dialect)? {
            lowering.globals.insert(name, Global::Shared(lowering.ir.shared_global(name)));
        }
    } else if is_imp {
        check::globals(program).into_iter().for_each(|name| lowering.declare_global(name));
    }
    match &program.body {
        Body::Expression(expr) => lowering.print(expr),
        Body::Commands(commands) if source.is_session() && !is_imp => lowering.entry(commands),
        Body::Commands(commands) => {
            lowering.sequence(commands);
            if is_imp && !commands.is_empty() {
                lowering.write_environment();
            }
        }
    }
    Ok(lowering.ir.finish())
}

#[derive(Clone, Copy)]
enum Global {
    Own {
        value: Slot,
        is_set: Slot,
    },
    /// A variable of a session.
    Shared(kleene_ir::Global),
}

impl Global {
    fn is_set(self, ir: &mut Builder) -> Atom {
        match self {
            Global::Own { is_set, .. } => ir.get(is_set),
            Global::Shared(_) => {
                let value = self.value(ir);
                ir.prim(Prim::IsInteger, &[value])
            }
        }
    }

    fn value(self, ir: &mut Builder) -> Atom {
        match self {
            Global::Own { value, .. } => ir.get(value),
            Global::Shared(global) => ir.prim(Op::GetGlobal(global), &[]),
        }
    }
}

struct Lowering<'s> {
    ir: Builder,
    source: &'s Source,
    dialect: Dialect,
    textbook_order: bool,
    globals: BTreeMap<&'s str, Global>,
    locals: Scopes<'s, Slot>,
    slots_by_depth: Vec<Slot>,
}

impl<'s> Lowering<'s> {
    fn sequence(&mut self, commands: &[Command<'s>]) {
        let depth = self.locals.depth();
        commands.iter().for_each(|command| self.command(command));
        self.locals.leave(depth);
    }

    /// What an entry of comm declares outside all blocks lasts for the rest of the session.
    fn entry(&mut self, commands: &[Command<'s>]) {
        for command in commands {
            match command {
                Command::New(name, expr) => self.command(&Command::Assign(*name, expr.clone())),
                other => self.command(other),
            }
        }
    }

    fn command(&mut self, command: &Command<'s>) {
        match command {
            Command::Assert { .. } => {}
            Command::Skip => self.ir.perform(Prim::Nop, &[]),
            Command::Print(expr) => self.print(expr),
            Command::Assign(name, expr) => {
                let value = self.expr(expr);
                self.assign(name.text, value);
            }
            Command::New(name, expr) => {
                let value = self.expr(expr);
                if self.locals.depth() == self.slots_by_depth.len() {
                    self.slots_by_depth.push(self.ir.new_slot());
                }
                self.locals.bind(name.text, self.slots_by_depth[self.locals.depth()]);
                self.assign(name.text, value);
            }
            Command::Block(body) => self.sequence(body),
            Command::If(test, then, otherwise) => {
                let join = self.ir.new_cont(0);
                let fails = self.when(test);
                self.sequence(then);
                self.ir.jump(join, &[]);
                self.ir.resume(fails);
                self.sequence(otherwise);
                self.ir.fall_into(join, &[]);
            }
            Command::While(repeat) => {
                let header = self.ir.new_cont(0);
                self.ir.fall_into(header, &[]);
                let exit = self.when(&repeat.test);
                self.sequence(&repeat.body);
                self.ir.jump(header, &[]);
                self.ir.resume(exit);
            }
        }
    }

    fn print(&mut self, expr: &Expr) {
        let value = self.expr(expr);
        self.ir.perform(Prim::Print, &[value]);
    }

    fn when(&mut self, test: &Cond) -> Label {
        let holds = self.cond(test);
        self.ir.when(holds)
    }

    fn cond(&mut self, cond: &Cond) -> Atom {
        match cond {
            Cond::Constant(holds) => Atom::from(*holds),
            Cond::Compare(left, relation, right) => self.compare(left, *relation, right),
            Cond::Not(operand) => {
                let holds = self.cond(operand);
                self.ir.prim(Prim::Not, &[holds])
            }
            Cond::Join(connective, parts) if self.dialect == Dialect::Imp => {
                self.short_circuit(*connective, parts)
            }
            Cond::Join(connective, parts) => {
                let prim = if *connective == Connective::And { Prim::And } else { Prim::Or };
                parts[1..].iter().fold(self.cond(&parts[0]), |left, part| {
                    let right = self.cond(part);
                    self.ir.prim(prim, &[left, right])
                })
            }
        }
    }

    fn short_circuit(&mut self, connective: Connective, parts: &[Cond]) -> Atom {
        let join = self.ir.new_cont(1);
        for part in parts {
            let condition = self.cond(part);
            let [holds, fails] = self.ir.branch(condition);
            let (settled, undecided) =
                if connective.deciding() { (holds, fails) } else { (fails, holds) };
            self.ir.resume(settled);
            self.ir.jump(join, &[connective.deciding().into()]);
            self.ir.resume(undecided);
        }
        self.ir.fall_into(join, &[(!connective.deciding()).into()])[0]
    }

    /// The machine has only `=` and `<`, so `a > b` is `b < a`, and the textbook evaluates `b`
    /// first. That can be seen only when both sides may fail.
    fn compare(&mut self, left: &Expr, relation: Relation, right: &Expr) -> Atom {
        let (prim, swapped, negated) = match relation {
            Relation::Equal => (Prim::Eq, false, false),
            Relation::Unequal => (Prim::Eq, false, true),
            Relation::Less => (Prim::Lt, false, false),
            Relation::AtLeast => (Prim::Lt, false, true),
            Relation::Greater => (Prim::Lt, true, false),
            Relation::AtMost => (Prim::Lt, true, true),
        };
        let operands = if !swapped {
            [self.expr(left), self.expr(right)]
        } else if self.textbook_order || !(self.may_fail(left) && self.may_fail(right)) {
            [self.expr(right), self.expr(left)]
        } else {
            let left = self.expr(left);
            [self.expr(right), left]
        };
        let holds = self.ir.prim(prim, &operands);
        if negated { self.ir.prim(Prim::Not, &[holds]) } else { holds }
    }

    fn may_fail(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Numeral(_) => false,
            Expr::Variable(name) => self.locals.get(name.text).is_none(),
            Expr::Negate(operand) => self.may_fail(operand),
            Expr::Chain(first, links) => {
                self.may_fail(first)
                    || links
                        .iter()
                        .any(|link| link.operator.divides() || self.may_fail(&link.operand))
            }
        }
    }

    fn expr(&mut self, expr: &Expr) -> Atom {
        match expr {
            Expr::Numeral(n) => self.ir.integer(n),
            Expr::Variable(name) => self.read(*name),
            Expr::Negate(operand) => {
                let value = self.expr(operand);
                self.ir.prim(Prim::Sub, &[Atom::Int(0), value])
            }
            Expr::Chain(first, links) => links.iter().fold(self.expr(first), |left, link| {
                let operands = [left, self.expr(&link.operand)];
                let place = self.source.place(link.span);
                match link.operator {
                    Operator::Add => self.ir.prim(Prim::Add, &operands),
                    Operator::Subtract => self.ir.prim(Prim::Sub, &operands),
                    Operator::Multiply => self.ir.prim(Prim::Mul, &operands),
                    Operator::Divide => self.ir.prim_at(Prim::Quot, &operands, place),
                    Operator::Remainder => self.ir.prim_at(Prim::Rem, &operands, place),
                }
            }),
        }
    }

    fn read(&mut self, name: Name) -> Atom {
        if let Some(&slot) = self.locals.get(name.text) {
            return self.ir.get(slot);
        }
        let global = self.globals[name.text];
        let is_set = global.is_set(&mut self.ir);
        self.ir.require(is_set, eval::unset(name.text), self.source.place(name.span));
        global.value(&mut self.ir)
    }

    fn assign(&mut self, name: &str, value: Atom) {
        if let Some(&slot) = self.locals.get(name) {
            return self.ir.set(slot, value);
        }
        match self.globals[name] {
            Global::Shared(global) => self.ir.perform(Op::SetGlobal(global), &[value]),
            Global::Own { value: slot, is_set } => {
                self.ir.set(slot, value);
                self.ir.set(is_set, true.into());
            }
        }
    }

    fn declare_global(&mut self, name: &'s str) {
        let (slot, is_set) = (self.ir.new_slot(), self.ir.new_slot());
        self.globals.insert(name, Global::Own { value: slot, is_set });
        let (find, name) = (self.ir.function_named("find_argument"), self.ir.text(name));
        let index = self.ir.call(find, &[name]);
        let is_given = self.ir.prim(Prim::Lt, &[Atom::Int(-1), index]);
        self.ir.set(is_set, is_given);
        let value = self.ir.prim(Prim::Argument, &[index]);
        self.ir.set(slot, value);
    }

    fn write_environment(&mut self) {
        let report = self.ir.function_named("report_global");
        let [open, last, close] = ["[", LAST_NAME, "]\n"].map(|text| self.ir.text(text));
        self.ir.perform(Prim::Write, &[open]);
        for (&name, global) in &self.globals {
            let args =
                [self.ir.text(name), global.is_set(&mut self.ir), global.value(&mut self.ir)];
            self.ir.call(report, &args);
        }
        self.ir.call(report, &[last, false.into(), Atom::Int(0)]);
        self.ir.perform(Prim::Write, &[close]);
    }
}
