//! Gives registers to the cells that one section uses, and finds where each is live.
//!
//! A cell of RAM that only the top level touches is a register of the top level's frame. One that
//! a function touches is a global.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::op::Part;
use crate::stack::instr::Instr;
use crate::stack::shape::Shape;

/// Where a cell is kept.
#[derive(Clone, Copy)]
pub(super) enum Home {
    Register(u32),
    Global(u32),
}

/// The global that stands for each address of RAM that a function uses.
pub(super) struct Globals(FxHashMap<u32, u32>);

impl Globals {
    /// Some addresses are `known` already. The others get globals from `count` on, which this raises.
    pub(super) fn of(functions: &[Instr], known: Vec<(u32, u32)>, count: &mut usize) -> Globals {
        let mut globals = FxHashMap::from_iter(known);
        for address in functions.iter().filter_map(address) {
            globals.entry(address).or_insert_with(|| std::mem::replace(count, *count + 1) as u32);
        }
        Globals(globals)
    }
}

pub(super) struct Cells {
    /// The number of registers that cells take, starting with the parameters.
    pub(super) count: u32,
    start: usize,
    /// For each instruction of the section, the cell that it reads or writes.
    homes: Vec<Option<Home>>,
    /// For each, the registers that may be read before they are written, from there on.
    live: Vec<u64>,
}

impl Cells {
    pub(super) fn of(
        instrs: &[Instr],
        section: Range<usize>,
        arity: u32,
        globals: &Globals,
    ) -> Cells {
        let mut registers: FxHashMap<u32, u32> = (0..arity).map(|param| (param, param)).collect();
        let mut home = |instr: &Instr| {
            let cell = match (instr, address(instr)) {
                (_, Some(address)) if let Some(&global) = globals.0.get(&address) => {
                    return Some(Home::Global(global));
                }
                (Instr::Load(cell) | Instr::Store(cell), _) => *cell,
                (_, address) => address?,
            };
            let next = registers.len() as u32;
            Some(Home::Register(*registers.entry(cell).or_insert(next)))
        };
        let homes = instrs[section.clone()].iter().map(&mut home).collect();
        let live = vec![0; section.len() + 1];
        let mut cells = Cells { count: registers.len() as u32, start: section.start, homes, live };
        cells.find_live(instrs, section);
        cells
    }

    pub(super) fn home(&self, position: usize) -> Home {
        self.homes[position - self.start].expect("the instruction uses a cell")
    }

    /// The mask of the registers that are live before the instruction at `position`.
    pub(super) fn live(&self, position: usize) -> u64 {
        self.live[position - self.start]
    }

    fn find_live(&mut self, instrs: &[Instr], section: Range<usize>) {
        let successors = |position| Shape::successors(&instrs[position], position, section.end);
        let mut jumps_to = FxHashMap::<usize, Vec<usize>>::default();
        for position in section.clone() {
            for target in successors(position).filter(|&target| target != position + 1) {
                jumps_to.entry(target).or_default().push(position);
            }
        }
        let mut pending: Vec<usize> = section.clone().collect();
        while let Some(position) = pending.pop() {
            let after = successors(position).fold(0, |live, next| live | self.live(next));
            let before = match (&instrs[position], self.homes[position - self.start]) {
                (Instr::Get(_) | Instr::Load(_), Some(Home::Register(read))) => {
                    after | Part::bit(read)
                }
                (_, Some(Home::Register(written))) => after & !Part::bit(written),
                _ => after,
            };
            if std::mem::replace(&mut self.live[position - self.start], before) != before {
                pending.extend(jumps_to.get(&position).into_iter().flatten());
                pending.extend((position > self.start).then(|| position - 1));
            }
        }
    }
}

fn address(instr: &Instr) -> Option<u32> {
    match instr {
        Instr::Get(address) | Instr::Set(address) => address.try_into().ok(),
        _ => None,
    }
}
