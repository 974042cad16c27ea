//! Prints the text form.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::{FACTS, quote, spell_float};
use crate::{
    Atom, Callee, ConstId, Constant, Data, Exit, FuncId, Function, Global, Inputs, Inst, Next, Op,
    Place, Program, Var,
};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.print(f, None)
    }
}

impl Program {
    /// The text of some of its functions, and of no data.
    pub fn excerpt(&self, shown: &BTreeSet<FuncId>) -> String {
        fmt::from_fn(|f| self.print(f, Some(shown))).to_string()
    }

    fn print(&self, f: &mut Formatter, only: Option<&BTreeSet<FuncId>>) -> fmt::Result {
        let (functions, globals) = (self.function_names(), self.global_names());
        if !self.file.is_empty() {
            writeln!(f, "file {}", quote(&self.file))?;
        }
        for (name, first_line) in &self.further_files {
            writeln!(f, "file {} from {first_line}", quote(name))?;
        }
        match &self.inputs {
            Inputs::Nothing => {}
            Inputs::Bindings => writeln!(f, "inputs bindings")?,
            Inputs::Naturals => writeln!(f, "inputs naturals")?,
            Inputs::Words => writeln!(f, "inputs words")?,
            Inputs::Call(entries) => {
                let entries = entries.iter().map(|entry| match entry.arity {
                    Some(arity) => format!("{}: {arity}", name(&entry.name)),
                    None => name(&entry.name),
                });
                writeln!(f, "inputs call{}", bracketed(&entries.collect::<Vec<_>>()))?;
            }
        }
        globals.values().try_for_each(|global| writeln!(f, "global {}", name(global)))?;
        let data = self.constants_in_use();
        let names = Names { program: self, functions, globals, data };
        for (&id, given) in names.data.iter().filter(|_| only.is_none()) {
            if let (Constant::Data(Data { tag, values, .. }), Some(given)) =
                (&self.constants[id], given)
            {
                let shape = tag.map_or("pairs".to_owned(), |tag| format!("block {tag}"));
                let values: Vec<String> =
                    values.iter().map(|&value| names.constant(value)).collect();
                writeln!(f, "data {} = {shape}({})", name(given), values.join(", "))?;
            }
        }
        for (id, function) in
            self.functions.iter().filter(|(id, _)| only.is_none_or(|it| it.contains(id)))
        {
            let mut numbers = SecondaryMap::new();
            for (number, var) in function.conts.values().flat_map(|c| c.definitions()).enumerate() {
                numbers[var] = Some(number);
            }
            if id != Program::MAIN {
                writeln!(f)?;
            }
            writeln!(
                f,
                "fn {} {}{{",
                name(&names.functions[id]),
                if function.cold { "cold " } else { "" }
            )?;
            Printer { names: &names, function, numbers }.conts(f)?;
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

struct Names<'a> {
    program: &'a Program,
    functions: PrimaryMap<FuncId, String>,
    globals: PrimaryMap<Global, String>,
    data: BTreeMap<ConstId, Option<String>>,
}

impl Names<'_> {
    fn constant(&self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => format!("undefined_{var}"),
            Atom::Int(n) => n.to_string(),
            Atom::Token(token) => token.name().to_owned(),
            Atom::Const(id) => match &self.program.constants[id] {
                Constant::Integer(n) => n.to_string(),
                Constant::Text(text) => quote(text),
                Constant::Float(bits) => {
                    format!("float({})", quote(&spell_float(*bits)))
                }
                Constant::Data(_) => {
                    format!("${}", name(self.data[&id].as_deref().unwrap_or_default()))
                }
            },
        }
    }
}

struct Printer<'a> {
    names: &'a Names<'a>,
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
            Op::Make(tag) => ("make", Some(tag.to_string())),
            Op::Closure(function) => ("closure", Some(name(&self.names.functions[function]))),
            Op::Get(slot) => ("get", Some(slot.to_string())),
            Op::Set(slot) => ("set", Some(slot.to_string())),
            Op::GetGlobal(global) => ("get_global", Some(name(&self.names.globals[global]))),
            Op::SetGlobal(global) => ("set_global", Some(name(&self.names.globals[global]))),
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
                    Next::Try([label, handler]) => format!("{label}, {handler}"),
                    Next::Return => "return".to_owned(),
                };
                let call = match callee {
                    Callee::Known(function) => {
                        format!("call {}", name(&self.names.functions[*function]))
                    }
                    Callee::Closure => "apply".to_owned(),
                };
                format!("{call}({}) -> {next}", atoms.join(", "))
            }
            Exit::Return(_) => format!("return {}", atoms[0]),
            Exit::Raise(_) => format!("raise {}", atoms[0]),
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
        let number = atom.as_var().and_then(|var| self.numbers[var]);
        number.map_or_else(|| self.names.constant(atom), |number| format!("v{number}"))
    }
}

fn bracketed(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}

fn place(place: Place) -> String {
    if place == Place::NONE { String::new() } else { format!(" @{}:{}", place.line, place.column) }
}
