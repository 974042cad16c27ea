//! The machine of seventeen instructions, exactly as the textbook defines it.
//!
//! Its stack lives in the same RAM as its variables, and the only check is that an address is
//! inside RAM. It runs the listings of which the VM cannot prove that the two stay apart.

use dashu_int::IBig;
use kleene_runtime::Stop;
use rustc_hash::FxHashMap;

use super::Assembly;
use super::instr::{Instr, jump_target};
use super::tracer::Tracer;
use crate::Run;

pub(super) fn run(assembly: &Assembly, cells: u64, run: Run, tracing: bool) -> Result<(), Stop> {
    let cells = i128::from(cells);
    let mut machine = Machine { ram: FxHashMap::default(), cells, sp: cells - 1, pc: 0 };
    if !tracing {
        while let Some(instr) = assembly.instrs.get(machine.pc) {
            let printed = machine.step(instr).map_err(|stop| assembly.place(stop, machine.pc))?;
            printed.into_iter().try_for_each(|line| run.output.write_all(line.as_bytes()))?;
        }
        return Ok(());
    }
    let mut tracer = Tracer::new(assembly, run.output, run.max_steps);
    while let Some(instr) = assembly.instrs.get(machine.pc) {
        let position = machine.pc;
        tracer.begin()?;
        let printed = machine.step(instr).map_err(|stop| assembly.place(stop, position))?;
        let stack = (machine.sp..cells - 1).rev().map(|address| machine.cell(address).to_string());
        tracer.completed(
            position,
            &stack.collect::<Vec<_>>(),
            printed.unwrap_or_default().as_bytes(),
        )?;
    }
    Ok(())
}

struct Machine {
    /// The cells that have been written. All others hold 0, so RAM may be of any size.
    ram: FxHashMap<i128, IBig>,
    cells: i128,
    sp: i128,
    pc: usize,
}

impl Machine {
    /// Executes one instruction, and gives the line that it prints.
    fn step(&mut self, instr: &Instr) -> Result<Option<String>, Stop> {
        let mut printed = None;
        let mut jump = &IBig::ZERO;
        match instr {
            Instr::Noop => {}
            Instr::Push(constant) => self.push(constant.clone())?,
            Instr::Get(address) => self.push(self.cell(self.address(address)?))?,
            Instr::Set(address) => {
                let value = self.pop()?;
                self.ram.insert(self.address(address)?, value);
            }
            Instr::Not => {
                let value = self.pop()?;
                self.push(value.is_zero().into())?;
            }
            Instr::Jmp(offset) => jump = offset,
            Instr::Jmpz(offset) => jump = if self.pop()?.is_zero() { offset } else { jump },
            Instr::Print => printed = Some(format!("{}\n", self.pop()?)),
            binary => {
                let (y, x) = (self.pop()?, self.pop()?);
                self.push(apply(binary, x, y)?)?;
            }
        }
        let below_zero = || Stop::fault("illegal address: a jump to below position 0");
        self.pc = jump_target(self.pc, jump).ok_or_else(below_zero)?;
        Ok(printed)
    }

    fn push(&mut self, value: IBig) -> Result<(), Stop> {
        self.sp -= 1;
        if self.sp < 0 {
            return Err(Stop::fault("illegal address: the stack has grown past address 0"));
        }
        self.ram.insert(self.sp, value);
        Ok(())
    }

    fn pop(&mut self) -> Result<IBig, Stop> {
        if self.sp >= self.cells {
            return Err(Stop::fault("illegal address: a pop from the empty stack"));
        }
        self.sp += 1;
        Ok(self.cell(self.sp - 1))
    }

    fn cell(&self, address: i128) -> IBig {
        self.ram.get(&address).cloned().unwrap_or_default()
    }

    fn address(&self, address: &IBig) -> Result<i128, Stop> {
        let inside =
            i128::try_from(address).ok().filter(|address| (0..self.cells).contains(address));
        inside.ok_or_else(|| {
            Stop::fault(format!("illegal address {address}: RAM has {} cells", self.cells))
        })
    }
}

fn apply(instr: &Instr, x: IBig, y: IBig) -> Result<IBig, Stop> {
    Ok(match instr {
        Instr::Div | Instr::Mod if y.is_zero() => return Err(Stop::fault("division by zero")),
        Instr::Add => x + y,
        Instr::Sub => x - y,
        Instr::Mul => x * y,
        Instr::Div => x / y,
        Instr::Mod => x % y,
        Instr::Eq => (x == y).into(),
        Instr::Lt => (x < y).into(),
        Instr::And => (!x.is_zero() && !y.is_zero()).into(),
        Instr::Or => (!x.is_zero() || !y.is_zero()).into(),
        _ => unreachable!("only the textbook's instructions come to its machine"),
    })
}
