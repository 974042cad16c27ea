//! Checks the rules that passes and backends take for granted.

use std::fmt;

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::analysis::Graph;
use crate::{Atom, Callee, Exit, Function, Inst, Label, Next, Op, Prim, Program, Var};

/// A broken rule.
#[derive(Debug)]
pub struct Violation {
    function: String,
    label: Label,
    rule: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "in {} at {}: {}", self.function, self.label, self.rule)
    }
}

impl std::error::Error for Violation {}

/// Finds the first broken rule.
pub fn verify(program: &Program) -> Result<(), Violation> {
    if program.functions.get(Program::MAIN).is_none_or(|main| !main.params().is_empty()) {
        let rule = "a program starts with a function of no parameters".to_owned();
        return Err(Violation { function: "main".to_owned(), label: Function::ENTRY, rule });
    }
    program.functions.values().try_for_each(|function| verify_function(program, function))
}

pub(crate) fn verify_function(program: &Program, function: &Function) -> Result<(), Violation> {
    let graph = Graph::of(function);
    let mut checker = Checker { program, function, graph: &graph, homes: SecondaryMap::new() };
    for &label in graph.order() {
        checker.cont(label).map_err(|rule| Violation {
            function: function.name.clone(),
            label,
            rule,
        })?;
    }
    Ok(())
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
    graph: &'a Graph,
    /// Where each variable seen so far is defined.
    homes: SecondaryMap<Var, Option<Label>>,
}

macro_rules! require {
    ($holds:expr, $($rule:tt)*) => {
        if !$holds {
            return Err(format!($($rule)*));
        }
    };
}

impl Checker<'_> {
    fn cont(&mut self, label: Label) -> Result<(), String> {
        let cont = &self.function.conts[label];
        cont.params.iter().try_for_each(|&param| self.define(param, label))?;
        for inst in &cont.body {
            self.inst(inst)?;
            self.in_scope(&inst.args, label)?;
            inst.result.into_iter().try_for_each(|result| self.define(result, label))?;
        }
        self.in_scope(cont.exit.atoms(), label)?;
        self.exit(&cont.exit)
    }

    fn define(&mut self, var: Var, label: Label) -> Result<(), String> {
        require!(self.homes[var].replace(label).is_none(), "{var} is defined twice");
        Ok(())
    }

    fn in_scope(&self, atoms: &[Atom], label: Label) -> Result<(), String> {
        for atom in atoms {
            match *atom {
                Atom::Var(var) => require!(
                    self.homes[var].is_some_and(|home| self.graph.dominates(home, label)),
                    "{var} is used where its definition does not dominate"
                ),
                Atom::Int(n) => require!(Atom::SMALL.contains(&n), "{n} is not small"),
                Atom::Token(_) | Atom::Const(_) => {}
            }
        }
        Ok(())
    }

    fn inst(&self, inst: &Inst) -> Result<(), String> {
        let (op, arity) = (inst.op, inst.op.arity().unwrap_or(inst.args.len()));
        require!(inst.args.len() == arity, "{op:?} takes {arity} operands");
        require!(
            inst.result.is_some() == op.has_result(),
            "{op:?} has the wrong number of results"
        );
        match op {
            Op::Prim(Prim::Fits | Prim::ShiftRight) => require!(
                matches!(inst.args[1], Atom::Int(0..=Atom::SMALL_BITS)),
                "{op:?} takes a constant number of bits"
            ),
            Op::Prim(Prim::IsBlock | Prim::IsClosure) => require!(
                matches!(inst.args[1], Atom::Int(0..=0xffff)),
                "{op:?} takes a constant tag or arity"
            ),
            Op::Closure(function) => require!(
                !self.program.functions[function].params().is_empty(),
                "a closure's function has no parameter for the closure"
            ),
            Op::Prim(_) | Op::Make(_) => {}
            Op::Get(slot) | Op::Set(slot) => {
                require!(slot.index() < self.function.slots as usize, "{slot} is not declared")
            }
            Op::GetGlobal(global) | Op::SetGlobal(global) => {
                require!(self.program.globals.is_valid(global), "{global} is not declared")
            }
        }
        Ok(())
    }

    fn exit(&self, exit: &Exit) -> Result<(), String> {
        let passed = match exit {
            Exit::Jump(_, args) => args.len(),
            Exit::Call { next: Next::Cont(_) | Next::Try(_), .. } => 1,
            _ => 0,
        };
        for &target in exit.targets() {
            let taken = self.function.conts[target].params.len();
            require!(target != Function::ENTRY, "an exit leads to the entry");
            require!(taken == passed, "{target} takes {taken} values and is passed {passed}");
            require!(
                matches!(exit, Exit::Jump(..)) || self.graph.predecessors(target).len() == 1,
                "{target} is shared, so only jumps may lead to it"
            );
        }
        if let Exit::Call { callee: Callee::Closure, args, .. } = exit {
            require!(!args.is_empty(), "a call has no closure");
        }
        if let Exit::Call { callee: Callee::Known(callee), args, .. } = exit {
            require!(*callee != Program::MAIN, "the main function is called");
            let callee = &self.program.functions[*callee];
            let arity = callee.params().len();
            require!(args.len() == arity, "{} takes {arity} arguments", callee.name);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Global, text};

    fn broken(program: &Program, rule: &str) {
        let violation = verify(program).expect_err(rule).to_string();
        assert!(violation.contains(rule), "{violation}");
    }

    fn check(body: &str, rule: &str) {
        let source = format!("fn main {{ k0: {body} }} fn f {{ k0(x): return x }}");
        broken(&text::parse(&source).unwrap(), rule);
    }

    #[test]
    fn each_rule_has_a_program_that_breaks_it() {
        check("x = add 1, 2  x = add 1, 2  return x", "defined twice");
        check("x = add x, 1  return x", "does not dominate");
        check("branch 1, a, b  a: x = not 1  return x  b: return x", "does not dominate");
        check("x = add 1  return x", "takes 2 operands");
        check("x = print 1  return x", "wrong number of results");
        check("x = fits 1, 63  return x", "constant number of bits");
        check("x = is_block 1, -1  return x", "constant tag");
        check("x = closure main  return x", "no parameter for the closure");
        check("apply() -> return", "has no closure");
        check("jump k0", "leads to the entry");
        check("jump a(1)  a: return 0", "takes 0 values and is passed 1");
        check("branch 1, a, b  a(x): return x  b: return 0", "takes 1 values and is passed 0");
        check("call f(1) -> a  a: return 0", "takes 0 values and is passed 1");
        check("branch 1, a, b  a: jump b  b: return 0", "only jumps");
        check("call main() -> return", "main function is called");
        check("call f(1, 2) -> return", "f takes 1 arguments");
        broken(&text::parse("fn main { k0(x): return x }").unwrap(), "no parameters");
    }

    #[test]
    fn rules_that_the_text_form_cannot_break() {
        let sound = text::parse("global g  fn main { k0: set s0, 1  return 0 }").unwrap();
        let with = |edit: fn(&mut Inst)| {
            let mut program = sound.clone();
            edit(&mut program.functions[Program::MAIN].conts[Function::ENTRY].body[0]);
            program
        };
        broken(&with(|inst| inst.args[0] = Atom::Int(i64::MAX)), "is not small");
        broken(&with(|inst| inst.op = Op::Set(crate::Slot::new(1))), "s1 is not declared");
        broken(&with(|inst| inst.op = Op::SetGlobal(Global::new(1))), "g1 is not declared");
    }
}
