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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stack::assemble;

    /// Whatever the VM proves and fuses, it must do what this machine does.
    #[test]
    fn the_vm_agrees_on_random_listings() {
        let mut random = fastrand::Rng::with_seed(1);
        let plain = ["ADD", "SUB", "MUL", "DIV", "MOD", "EQ", "LT", "AND", "OR"];
        let constants = [0, 1, -1, 7, 1 << 29, -(1 << 62), (1 << 62) - 1, 1i64 << 62];
        let mut with_shape = 0;
        for _ in 0..20_000 {
            let (mut listing, mut depth) = (String::new(), 0);
            for _ in 0..random.usize(..16) {
                let (line, change) =
                    match random.u8(..if depth == 0 { 4 } else { 8 + 3 * u8::from(depth > 1) }) {
                        0 => (format!("PUSH {}", constants[random.usize(..constants.len())]), 1),
                        1 | 2 => (format!("GET {}", random.u8(..3)), 1),
                        3 => (format!("JMP {}", random.i8(-4..4)), 0),
                        4 => (format!("SET {}", random.u8(..3)), -1),
                        5 => (format!("JMPZ {}", random.i8(-4..4)), -1),
                        6 => ("PRINT".to_owned(), -1),
                        7 => ("NOT".to_owned(), 0),
                        _ => (plain[random.usize(..plain.len())].to_owned(), -1),
                    };
                listing += &(line + "\n");
                depth += change;
            }
            let assembly = assemble("random", &listing).unwrap().with_ram(9);
            with_shape += usize::from(assembly.ram_needed().is_some_and(|cells| cells <= 9));
            let outcome = |start: &dyn Fn(Run) -> Result<(), Stop>| {
                let mut output = Vec::new();
                let ended =
                    start(Run { max_steps: 40, max_memory: 1 << 16, ..Run::new(&[], &mut output) });
                (ended, String::from_utf8(output).unwrap())
            };
            let expected = outcome(&|given| run(&assembly, 9, given, true));
            assert_eq!(outcome(&|given| assembly.trace(given)), expected, "{listing}");
            if expected.0 != Err(Stop::OutOfSteps) {
                let expected = outcome(&|given| run(&assembly, 9, given, false));
                assert_eq!(outcome(&|given| assembly.run(given)), expected, "{listing}");
            }
        }
        assert!(with_shape > 5000, "only {with_shape} listings reached the VM");
    }
}
