//! Prints the text form.

use std::fmt::{self, Display, Formatter};

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::{FACTS, quote};
use crate::{
    Atom, Constant, Exit, FuncId, Function, Global, Inputs, Inst, Next, Op, Place, Program, Var,
};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (functions, globals) = (self.function_names(), self.global_names());
        if !self.file.is_empty() {
            writeln!(f, "file {}", quote(&self.file))?;
        }
        match &self.inputs {
            Inputs::Nothing => {}
            Inputs::Bindings => writeln!(f, "inputs bindings")?,
            Inputs::Naturals => writeln!(f, "inputs naturals")?,
            Inputs::Call(entries) => {
                let entries = entries.iter().map(|entry| match entry.arity {
                    Some(arity) => format!("{}: {arity}", name(&entry.name)),
                    None => name(&entry.name),
                });
                writeln!(f, "inputs call{}", bracketed(&entries.collect::<Vec<_>>()))?;
            }
        }
        globals.values().try_for_each(|global| writeln!(f, "global {}", name(global)))?;
        for (id, function) in self.functions.iter() {
            let mut numbers = SecondaryMap::new();
            for (number, var) in function.conts.values().flat_map(|c| c.definitions()).enumerate() {
                numbers[var] = Some(number);
            }
            if id != Program::MAIN {
                writeln!(f)?;
            }
            writeln!(f, "fn {} {{", name(&functions[id]))?;
            Printer { program: self, functions: &functions, globals: &globals, function, numbers }
                .conts(f)?;
            writeln!(f, "}}")?;
        }
        Ok(())
    }
}

/// A name as it is, or quoted if it is not a word.
fn name(name: &str) -> String {
    let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_~".contains(c));
    if is_word { name.to_owned() } else { quote(name) }
}

struct Printer<'a> {
    program: &'a Program,
    functions: &'a PrimaryMap<FuncId, String>,
    globals: &'a PrimaryMap<Global, String>,
    function: &'a Function,
    numbers: SecondaryMap<Var, Option<usize>>,
}

impl Printer<'_> {
    fn conts(&self, f: &mut Formatter) -> fmt::Result {
        for (label, cont) in self.function.conts.iter() {
            let params: Vec<String> = cont.params.iter().map(|&var| self.definition(var)).collect();
            let cold = if cont.cold { " cold" } else { "" };
            writeln!(f, "{label}{}{cold}:", bracketed(&params))?;
            cont.body.iter().try_for_each(|inst| writeln!(f, "  {}", self.inst(inst)))?;
            writeln!(f, "  {}", self.exit(&cont.exit))?;
        }
        Ok(())
    }

    fn inst(&self, inst: &Inst) -> String {
        let (word, cell) = match inst.op {
            Op::Prim(prim) => (prim.name(), None),
            Op::Get(slot) => ("get", Some(slot.to_string())),
            Op::Set(slot) => ("set", Some(slot.to_string())),
            Op::GetGlobal(global) => ("get_global", Some(name(&self.globals[global]))),
            Op::SetGlobal(global) => ("set_global", Some(name(&self.globals[global]))),
        };
        let result = inst.result.map(|var| self.definition(var) + " = ").unwrap_or_default();
        let operands: Vec<String> = cell.into_iter().chain(self.atoms(&inst.args)).collect();
        let space = if operands.is_empty() { "" } else { " " };
        format!("{result}{word}{space}{}{}", operands.join(", "), place(inst.place))
    }

    fn exit(&self, exit: &Exit) -> String {
        let atoms = self.atoms(exit.atoms());
        match exit {
            Exit::Jump(target, _) => format!("jump {target}{}", bracketed(&atoms)),
            Exit::Branch(_, [then, otherwise]) => {
                format!("branch {}, {then}, {otherwise}", atoms[0])
            }
            Exit::Call { callee, next, .. } => {
                let next = match next {
                    Next::Cont(label) => label.to_string(),
                    Next::Return => "return".to_owned(),
                };
                format!("call {}({}) -> {next}", name(&self.functions[*callee]), atoms.join(", "))
            }
            Exit::Return(_) => format!("return {}", atoms[0]),
            Exit::Fail(_, at) => format!("fail {}{}", atoms[0], place(*at)),
        }
    }

    fn definition(&self, var: Var) -> String {
        match FACTS.iter().find(|(fact, _)| *fact == self.function.vars[var]) {
            Some((_, fact)) => format!("{}:{fact}", self.atom(var.into())),
            None => self.atom(var.into()),
        }
    }

    fn atoms(&self, atoms: &[Atom]) -> Vec<String> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => match self.numbers[var] {
                Some(number) => format!("v{number}"),
                None => format!("undefined_{var}"),
            },
            Atom::Int(n) => n.to_string(),
            Atom::Const(id) => match &self.program.constants[id] {
                Constant::Integer(n) => n.to_string(),
                Constant::Text(text) => quote(text),
            },
        }
    }
}

fn bracketed(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}

fn place(place: Place) -> String {
    if place == Place::NONE { String::new() } else { format!(" @{}:{}", place.line, place.column) }
}
