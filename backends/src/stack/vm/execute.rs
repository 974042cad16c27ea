//! The VM's loop.
//!
//! Each operation does its common case on small integers, and leaves the rest to the runtime,
//! which also rejects operands of the wrong kind.

#![allow(unsafe_code)]

use kleene_runtime::{Runtime, Service, Stop, Value};

use super::Trace;
use super::frames::{Memory, Suspended};
use super::op::{Code, Op, Opcode};
use crate::stack::Assembly;

pub(super) fn execute(
    assembly: &Assembly,
    code: &Code,
    runtime: Runtime,
    trace: Option<Trace>,
) -> Result<(), Stop> {
    let memory = Memory::new(code, runtime.max_memory())?;
    // SAFETY: `code` is as the translator made it, and `memory` is new and sized for it.
    unsafe { Vm { assembly, code, memory, runtime, trace }.run() }
}

struct Vm<'a, 'r, 't> {
    assembly: &'a Assembly,
    code: &'a Code,
    memory: Memory,
    runtime: Runtime<'r>,
    trace: Option<Trace<'t>>,
}

impl Vm<'_, '_, '_> {
    /// # Safety
    /// The code must be the translation of a program that has a shape.
    #[inline(never)]
    unsafe fn run(&mut self) -> Result<(), Stop> {
        let globals = self.memory.globals();
        let image = self.code.image.words().as_ptr() as i64;
        let mut pc = self.code.ops.as_ptr();
        let mut base = globals.wrapping_add(self.code.globals);
        let mut call = self.memory.first_call();
        let (mut base_limit, mut call_limit) = (base, call);

        // SAFETY: the shape proves that every jump and call leads to an operation, that the last
        // operation of a section does not go on, that a register is written before it is read,
        // and that only a function returns. A register is within its frame, and every call checks
        // that there is room for the largest frame.
        unsafe {
            macro_rules! register {
                ($field:ident) => {
                    *base.add((*pc).$field as usize)
                };
            }
            macro_rules! immediate {
                () => {
                    Value(i64::from((*pc).b as i32))
                };
            }
            macro_rules! serve {
                ($service:expr, $a:expr, $b:expr) => {
                    self.serve($service, $a, $b, pc, base, call)?
                };
            }
            macro_rules! arithmetic {
                ($service:ident, $b:expr, $on_small:expr) => {{
                    let (a, b) = (register!(a), $b);
                    register!(c) = match both_small(a, b).then(|| $on_small(a.0, b.0)).flatten() {
                        Some(word) => Value(word),
                        None => serve!(Service::$service, a, b),
                    };
                }};
            }
            macro_rules! compare {
                ($service:ident, $operator:tt, $b:expr) => {{
                    let (a, b) = (register!(a), $b);
                    if both_small(a, b) { a.0 $operator b.0 } else { serve!(Service::$service, a, b) != Value::ZERO }
                }};
            }
            macro_rules! jump_if {
                ($holds:expr) => {
                    if $holds {
                        pc = pc.offset((*pc).c as i32 as isize);
                        continue;
                    } else {
                        // Keeps this a branch: a conditional move would make every operation wait.
                        std::arch::asm!("", options(nomem, nostack, preserves_flags));
                    }
                };
            }

            loop {
                match (*pc).opcode {
                    Opcode::Move => register!(c) = register!(a),
                    Opcode::Constant => register!(c) = Value(wide(*pc)),
                    Opcode::Static => register!(c) = Value(image + wide(*pc)),
                    Opcode::GetGlobal => register!(c) = *globals.add((*pc).a as usize),
                    Opcode::SetGlobal => *globals.add((*pc).b as usize) = register!(a),

                    Opcode::Add => arithmetic!(Add, register!(b), i64::checked_add),
                    Opcode::Sub => arithmetic!(Sub, register!(b), i64::checked_sub),
                    Opcode::Monus => arithmetic!(Monus, register!(b), monus),
                    Opcode::Mul => arithmetic!(Mul, register!(b), product),
                    Opcode::Quot => arithmetic!(Quot, register!(b), quotient),
                    Opcode::Rem => arithmetic!(Rem, register!(b), i64::checked_rem),
                    Opcode::AddImm => arithmetic!(Add, immediate!(), i64::checked_add),
                    Opcode::MonusImm => arithmetic!(Monus, immediate!(), monus),
                    Opcode::MulImm => arithmetic!(Mul, immediate!(), product),
                    Opcode::QuotImm => arithmetic!(Quot, immediate!(), quotient),
                    Opcode::RemImm => arithmetic!(Rem, immediate!(), i64::checked_rem),
                    Opcode::Eq => register!(c) = Value::truth(compare!(Eq, ==, register!(b))),
                    Opcode::Lt => register!(c) = Value::truth(compare!(Lt, <, register!(b))),
                    Opcode::And => {
                        register!(c) = Value::truth(register!(a).0 != 0 && register!(b).0 != 0)
                    }
                    Opcode::Or => {
                        register!(c) = Value::truth(register!(a).0 != 0 || register!(b).0 != 0)
                    }
                    Opcode::Not => register!(c) = Value::truth(register!(a).0 == 0),
                    Opcode::Serve => {
                        let service = self.code.site(pc).service.expect("the site names a service");
                        register!(c) = serve!(service, register!(a), register!(b));
                    }

                    Opcode::Jump => jump_if!(true),
                    Opcode::JumpZero => jump_if!(register!(a).0 == 0),
                    Opcode::JumpNonZero => jump_if!(register!(a).0 != 0),
                    Opcode::JumpEq => jump_if!(compare!(Eq, ==, register!(b))),
                    Opcode::JumpNotEq => jump_if!(!compare!(Eq, ==, register!(b))),
                    Opcode::JumpLt => jump_if!(compare!(Lt, <, register!(b))),
                    Opcode::JumpNotLt => jump_if!(!compare!(Lt, <, register!(b))),
                    Opcode::JumpEqImm => jump_if!(compare!(Eq, ==, immediate!())),
                    Opcode::JumpNotEqImm => jump_if!(!compare!(Eq, ==, immediate!())),
                    Opcode::JumpLtImm => jump_if!(compare!(Lt, <, immediate!())),
                    Opcode::JumpNotLtImm => jump_if!(!compare!(Lt, <, immediate!())),

                    Opcode::Call => {
                        base = base.add((*pc).a as usize);
                        if base >= base_limit || call >= call_limit {
                            (base_limit, call_limit) =
                                self.memory.grow(self.code, &mut self.runtime, base, call)?;
                        }
                        *call = pc;
                        call = call.add(1);
                        pc = pc.offset((*pc).b as i32 as isize);
                        continue;
                    }
                    Opcode::TailCall => {
                        for index in 0..(*pc).c as usize {
                            base.add(index).write_volatile(*base.add((*pc).a as usize + index));
                        }
                        pc = pc.offset((*pc).b as i32 as isize);
                        continue;
                    }
                    Opcode::Return => {
                        let result = register!(a);
                        call = call.sub(1);
                        pc = *call;
                        base = base.sub((*pc).a as usize);
                        register!(c) = result;
                    }
                    Opcode::Halt => return Ok(()),
                    Opcode::Trace => self.show(pc, base)?,
                }
                pc = pc.add(1);
            }
        }
    }

    /// # Safety
    /// The operands must be valid, and the pointers those of the loop.
    #[cold]
    #[inline(never)]
    unsafe fn serve(
        &mut self,
        service: Service,
        a: Value,
        b: Value,
        pc: *const Op,
        base: *mut Value,
        call: *mut *const Op,
    ) -> Result<Value, Stop> {
        let mut roots = Suspended { code: self.code, memory: &self.memory, pc, base, call };
        // SAFETY: the sites of the operations in progress list every register that is used again.
        let served = unsafe { self.runtime.serve(service, a, b, &mut roots) };
        served.map_err(|stop| self.assembly.place(stop, self.code.site(pc).position as usize))
    }

    /// # Safety
    /// The pointers must be those of the loop, at an [`Opcode::Trace`].
    #[cold]
    unsafe fn show(&mut self, pc: *const Op, base: *mut Value) -> Result<(), Stop> {
        // SAFETY: when tracing, every place of the stack holds its value.
        let (stack, starts) = unsafe {
            let Op { a, b, c, .. } = *pc;
            let stack = (a..a + b).map(|place| Runtime::describe(*base.add(place as usize)));
            (stack.collect::<Vec<_>>(), c == 1)
        };
        let next = starts.then_some(self.code.site(pc).position as usize);
        self.trace.as_mut().map_or(Ok(()), |trace| trace.advance(&stack, next))
    }
}

fn both_small(a: Value, b: Value) -> bool {
    Value(a.0 | b.0).is_small()
}

fn wide(op: Op) -> i64 {
    i64::from(op.b) << 32 | i64::from(op.a)
}

fn monus(a: i64, b: i64) -> Option<i64> {
    Some(a.checked_sub(b)?.max(0))
}

/// The tagged product of two tagged integers.
fn product(a: i64, b: i64) -> Option<i64> {
    a.checked_mul(b >> 1)
}

/// Their tagged quotient.
fn quotient(a: i64, b: i64) -> Option<i64> {
    a.checked_div(b)?.checked_mul(2)
}
