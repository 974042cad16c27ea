//! Proves, before a run, that a program keeps to its stack.
//!
//! A program has a shape if the stack has one depth at each instruction, however that is reached,
//! and never less than it needs; if every address and every call is good; and if control stays
//! within its function. Then each place on the stack can be a register of the VM.

use std::ops::Range;

use kleene_ir::Prim;
use kleene_runtime::Stop;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Assembly;
use super::instr::{Instr, Literal, jump_target};

pub(super) struct Shape<'a> {
    /// The top level, and then each function from its `FUNC`.
    pub(super) sections: Vec<Range<usize>>,
    /// The position and the arity of each function.
    pub(super) functions: FxHashMap<&'a str, (usize, usize)>,
    data: FxHashSet<&'a str>,
    /// The depth of the stack before each instruction that can be reached.
    pub(super) depths: Vec<Option<u32>>,
    /// The cells of RAM that keep the top level's stack clear of every address in use.
    pub(super) ram_needed: u64,
}

impl<'a> Shape<'a> {
    pub(super) fn of(assembly: &'a Assembly) -> Result<Shape<'a>, Stop> {
        let instrs = &assembly.instrs;
        let mut shape = Shape {
            sections: vec![Range { start: 0, end: instrs.len() }],
            functions: FxHashMap::default(),
            data: FxHashSet::default(),
            depths: vec![None; instrs.len()],
            ram_needed: 0,
        };
        let fault = |position, message: String| assembly.place(Stop::fault(message), position);
        assembly.signature()?;
        let mut addresses = 0;
        for (position, instr) in instrs.iter().enumerate() {
            shape.declare(position, instr).map_err(|message| fault(position, message))?;
            if let Instr::Get(address) | Instr::Set(address) = instr {
                let illegal = |_| fault(position, format!("illegal address {address}"));
                addresses = addresses.max(u64::from(u32::try_from(address).map_err(illegal)?) + 1);
            }
        }
        for index in 0..shape.sections.len() {
            let deepest =
                shape.follow(instrs, index).map_err(|(at, message)| fault(at, message))?;
            if index == 0 {
                // The last cell of RAM is below the stack's bottom.
                shape.ram_needed = addresses + u64::from(deepest) + 1;
            }
        }
        Ok(shape)
    }

    /// The positions that may follow `position` in a section that ends at `end`. Any position
    /// past the section is given as `end`.
    pub(super) fn successors(
        instr: &Instr,
        position: usize,
        end: usize,
    ) -> impl Iterator<Item = usize> {
        let jumps = match instr {
            Instr::Jmp(offset) | Instr::Jmpz(offset) | Instr::Catch(offset) => {
                jump_target(position, offset)
            }
            _ => None,
        };
        instr
            .falls_through()
            .then_some(position + 1)
            .into_iter()
            .chain(jumps.map(|target| target.min(end)))
    }

    fn declare(&mut self, position: usize, instr: &'a Instr) -> Result<(), String> {
        let start = self.sections[self.sections.len() - 1].start;
        let in_function = self.sections.len() > 1;
        match instr {
            Instr::Func { name, arity } => {
                if self.functions.insert(name, (position, usize::from(*arity))).is_some() {
                    return Err(format!("duplicate function `{name}`"));
                }
                let last = self.sections.len() - 1;
                let end = std::mem::replace(&mut self.sections[last].end, position);
                self.sections.push(position..end);
            }
            Instr::Input(_) if position > 0 => return Err("INPUT must come first".to_owned()),
            Instr::Data { name, tag, values } => {
                values.iter().try_for_each(|value| self.resolve(value))?;
                if tag.is_none() && values.len() < 2 {
                    return Err("PAIRS needs two values or more".to_owned());
                }
                if !self.data.insert(name) {
                    return Err(format!("duplicate data `{name}`"));
                }
            }
            Instr::Prim(prim) if !performs(*prim) => {
                return Err(format!("the machine has no primitive `{}`", prim.name()));
            }
            Instr::Load(_)
            | Instr::Store(_)
            | Instr::TailCall(_)
            | Instr::TailApply(_)
            | Instr::Ret
                if !in_function =>
            {
                return Err(format!("`{instr}` is allowed only in a function"));
            }
            Instr::Jmp(offset) | Instr::Jmpz(offset) | Instr::Catch(offset)
                if jump_target(position, offset)
                    .is_none_or(|to| to < start + usize::from(in_function)) =>
            {
                return Err("illegal address: a jump to before the start of its code".to_owned());
            }
            _ => {}
        }
        Ok(())
    }

    fn resolve(&self, literal: &Literal) -> Result<(), String> {
        match literal {
            Literal::Data(name) if !self.data.contains(&**name) => {
                Err(format!("unknown data `{name}`"))
            }
            _ => Ok(()),
        }
    }

    fn arity(&self, function: &str) -> Result<usize, String> {
        self.functions
            .get(function)
            .map(|&(_, arity)| arity)
            .ok_or_else(|| format!("unknown function `{function}`"))
    }

    /// Fills in the depths of one section, and gives the greatest.
    fn follow(&mut self, instrs: &[Instr], index: usize) -> Result<u32, (usize, String)> {
        let Range { start, end } = self.sections[index];
        let mut deepest = 0;
        let mut pending = vec![(start, start, 0)];
        while let Some((from, position, depth)) = pending.pop() {
            deepest = deepest.max(depth);
            if position == end && index > 0 {
                return Err((from, "the function runs on past its end, with no RET".to_owned()));
            } else if position == end {
                continue;
            }
            match self.depths[position].replace(depth) {
                Some(known) if known == depth => continue,
                Some(known) => {
                    return Err((
                        position,
                        format!("the stack here may hold {known} values or {depth}"),
                    ));
                }
                None => {}
            }
            let instr = &instrs[position];
            let (pops, pushes) = self.stack_effect(instr).map_err(|message| (position, message))?;
            let too_few =
                || (position, format!("illegal address: `{instr}` pops from the empty stack"));
            let depth = depth.checked_sub(pops as u32).ok_or_else(too_few)? + u32::from(pushes);
            pending.extend(
                Shape::successors(instr, position, end).map(|next| (position, next, depth)),
            );
        }
        Ok(deepest)
    }

    /// How many values an instruction pops, and whether it then pushes one.
    fn stack_effect(&self, instr: &Instr) -> Result<(usize, bool), String> {
        Ok(match instr {
            Instr::Push(_) | Instr::Text(_) | Instr::Get(_) | Instr::Load(_) => (0, true),
            Instr::Set(_)
            | Instr::Store(_)
            | Instr::Jmpz(_)
            | Instr::Fail
            | Instr::Ret
            | Instr::Raise => (1, false),
            Instr::Const(literal) => self.resolve(literal).map(|()| (0, true))?,
            Instr::Call(name) | Instr::TailCall(name) => (self.arity(name)?, true),
            Instr::Closure { name, count } => {
                self.arity(name).map(|_| (usize::from(*count), true))?
            }
            Instr::Apply(0) | Instr::TailApply(0) => {
                return Err("the count must include the closure".to_owned());
            }
            Instr::Make { count, .. } | Instr::Apply(count) | Instr::TailApply(count) => {
                (usize::from(*count), true)
            }
            _ => instr.prim().map_or((0, false), |prim| (prim.arity(), prim.has_result())),
        })
    }
}

/// Whether the machine has a primitive. It lacks those that only machine code gains from.
fn performs(prim: Prim) -> bool {
    !matches!(prim, Prim::Copy | Prim::Select | Prim::ShiftRight | Prim::BoxFloat)
}
