//! The VM's loop.
//!
//! Each operation does its common case on small integers, and leaves the rest to the runtime,
//! which also rejects operands of the wrong kind.

#![allow(unsafe_code)]

use kleene_ir::Token;
use kleene_runtime::object::{Header, Kind};
use kleene_runtime::{Runtime, Service, Stop, Value};

use super::Trace;
use super::frames::{Memory, Suspended};
use super::op::{Code, Op, Opcode};
use super::operands::{
    both_small, code_of, fits, float, halves, monus, place, product, quotient, wide,
};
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
        let image = self.code.image.as_ptr() as i64;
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
                    if (*pc).sense == { $holds } {
                        pc = pc.offset((*pc).c as i32 as isize);
                        continue;
                    } else {
                        // Keeps this a branch: a conditional move would make every operation wait.
                        std::arch::asm!("", options(nomem, nostack, preserves_flags));
                    }
                };
            }
            macro_rules! expect {
                ($found:expr, $wanted:literal) => {
                    match $found {
                        Some(found) => found,
                        None => return Err(self.fault(Stop::wrong_operand($wanted), pc)),
                    }
                };
            }
            // Gives the address of new words. Operands must be read afterwards, as they may move.
            macro_rules! allocate {
                ($words:expr) => {{
                    let bytes = 8 * $words;
                    if self.runtime.window().next + bytes > self.runtime.window().limit {
                        serve!(Service::Reserve, Value::small(bytes as i64), Value::ZERO);
                    }
                    self.runtime.window().next += bytes;
                    (self.runtime.window().next - bytes) as *mut Value
                }};
            }
            macro_rules! float {
                ($operator:tt) => {{
                    let result = expect!(float(register!(a)), "a float") $operator expect!(float(register!(b)), "a float");
                    let object = allocate!(2);
                    let header = Header::new(Kind::Float, 0, 1);
                    object.cast::<[i64; 2]>().write([header.0, result.to_bits() as i64]);
                    register!(c) = Value::pointer(object, Value::OBJECT_TAG);
                }};
            }
            macro_rules! place {
                ($kind:ident, $index:expr) => {
                    expect!(
                        place(register!(a), Kind::$kind, $index),
                        "an object, and an index within it"
                    )
                };
            }
            macro_rules! store {
                ($kind:ident) => {{
                    let stored =
                        self.runtime.store(register!(a), place!($kind, register!(b)), register!(c));
                    stored.map_err(|stop| self.fault(stop, pc))?
                }};
            }
            macro_rules! copy_operands {
                ($to:expr) => {
                    // Volatile, so that these few words are not handed to `memcpy`.
                    for index in 0..usize::from((*pc).count) {
                        $to.add(index).write_volatile(*base.add((*pc).a as usize + index));
                    }
                };
            }
            macro_rules! known_code {
                () => {
                    pc.offset((*pc).b as i32 as isize)
                };
            }
            macro_rules! closure_code {
                () => {
                    expect!(code_of(register!(a), (*pc).count), "a closure of this arity")
                };
            }
            macro_rules! call {
                ($code:expr) => {{
                    let code = $code;
                    base = base.add((*pc).a as usize);
                    if base >= base_limit || call >= call_limit {
                        (base_limit, call_limit) =
                            self.memory.grow(self.code, &mut self.runtime, base, call)?;
                    }
                    *call = pc;
                    (call, pc) = (call.add(1), code);
                    continue;
                }};
            }
            macro_rules! tail_call {
                ($code:expr) => {{
                    let code = $code;
                    copy_operands!(base);
                    pc = code;
                    continue;
                }};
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
                    Opcode::WrapAdd => arithmetic!(WrapAdd, register!(b), i64::checked_add),
                    Opcode::WrapAddImm => arithmetic!(WrapAdd, immediate!(), i64::checked_add),
                    Opcode::WrapSub => arithmetic!(WrapSub, register!(b), i64::checked_sub),
                    Opcode::WrapMul => arithmetic!(WrapMul, register!(b), product),
                    Opcode::WrapQuot => arithmetic!(WrapQuot, register!(b), quotient),
                    Opcode::WrapRem => arithmetic!(WrapRem, register!(b), i64::checked_rem),
                    Opcode::FloatAdd => float!(+),
                    Opcode::FloatSub => float!(-),
                    Opcode::FloatMul => float!(*),
                    Opcode::FloatDiv => float!(/),
                    Opcode::And => {
                        register!(c) = Value::truth(register!(a).0 != 0 && register!(b).0 != 0)
                    }
                    Opcode::Or => {
                        register!(c) = Value::truth(register!(a).0 != 0 || register!(b).0 != 0)
                    }
                    Opcode::Serve => {
                        let service = self.code.site(pc).service.expect("the site names a service");
                        register!(c) = serve!(service, register!(a), register!(b));
                    }

                    Opcode::Cons => {
                        let pair = allocate!(2);
                        pair.cast::<[Value; 2]>().write([register!(a), register!(b)]);
                        register!(c) = Value::pointer(pair, Value::PAIR_TAG);
                    }
                    Opcode::Car => register!(c) = *expect!(halves(register!(a)), "a pair"),
                    Opcode::Cdr => register!(c) = *expect!(halves(register!(a)), "a pair").add(1),
                    Opcode::Field => register!(c) = *place!(Block, register!(b)),
                    Opcode::FieldImm => register!(c) = *place!(Block, immediate!()),
                    Opcode::Captured => register!(c) = *place!(Closure, register!(b)),
                    Opcode::CapturedImm => register!(c) = *place!(Closure, immediate!()),
                    Opcode::SetField => store!(Block),
                    Opcode::SetCaptured => store!(Closure),
                    Opcode::SetHalf => {
                        let half = expect!(halves(register!(a)), "a pair").add((*pc).b as usize);
                        let stored = self.runtime.store(register!(a), half, register!(c));
                        stored.map_err(|stop| self.fault(stop, pc))?
                    }
                    Opcode::BlockTag => {
                        let block = Header::of(register!(a)).filter(|it| it.is(Kind::Block));
                        register!(c) = Value::small(expect!(block, "a block").tag().into());
                    }
                    Opcode::Length => {
                        let object = Header::of(register!(a)).filter(|it| it.holds_values());
                        register!(c) =
                            Value::small(expect!(object, "a block or a closure").length() as i64);
                    }
                    Opcode::Make => {
                        let header = Header::new(Kind::Block, (*pc).b as u16, (*pc).count.into());
                        let block = allocate!(1 + header.length());
                        *block = Value(header.0);
                        copy_operands!(block.add(1));
                        register!(c) = Value::pointer(block, Value::OBJECT_TAG);
                    }
                    Opcode::Closure => {
                        let code = known_code!();
                        let header =
                            Header::new(Kind::Closure, (*code.sub(1)).count, (*pc).count.into());
                        let closure = allocate!(2 + header.length());
                        closure.cast::<[i64; 2]>().write([header.0, code as i64]);
                        copy_operands!(closure.add(2));
                        register!(c) = Value::pointer(closure, Value::OBJECT_TAG);
                    }

                    Opcode::Jump => jump_if!(true),
                    Opcode::IfZero => jump_if!(register!(a) == Value::ZERO),
                    Opcode::IfEq => jump_if!(compare!(Eq, ==, register!(b))),
                    Opcode::IfEqImm => jump_if!(compare!(Eq, ==, immediate!())),
                    Opcode::IfLt => jump_if!(compare!(Lt, <, register!(b))),
                    Opcode::IfLtImm => jump_if!(compare!(Lt, <, immediate!())),
                    Opcode::IfSame => jump_if!(register!(a) == register!(b)),
                    Opcode::IfSameImm => jump_if!(register!(a) == immediate!()),
                    Opcode::IfPair => jump_if!(register!(a).is_pair()),
                    Opcode::IfShape => jump_if!(
                        Header::of(register!(a)).is_some_and(|header| header.shape() == (*pc).b)
                    ),
                    Opcode::IfBothSmall => jump_if!(both_small(register!(a), register!(b))),
                    Opcode::IfAddFits => {
                        jump_if!(fits(register!(a), register!(b), i64::checked_add))
                    }
                    Opcode::IfAddFitsImm => {
                        jump_if!(fits(register!(a), immediate!(), i64::checked_add))
                    }
                    Opcode::IfSubFits => {
                        jump_if!(fits(register!(a), register!(b), i64::checked_sub))
                    }
                    Opcode::IfMulFits => jump_if!(fits(register!(a), register!(b), product)),

                    Opcode::Call => call!(known_code!()),
                    Opcode::Apply => call!(closure_code!()),
                    Opcode::TailCall => tail_call!(known_code!()),
                    Opcode::TailApply => tail_call!(closure_code!()),
                    Opcode::Return => {
                        let result = register!(a);
                        call = call.sub(1);
                        pc = *call;
                        base = base.sub((*pc).a as usize);
                        register!(c) = result;
                    }
                    Opcode::Raise => {
                        let (exception, start) = (register!(a), pc);
                        loop {
                            if call == self.memory.first_call() {
                                return Err(self.fault(Stop::fault("uncaught exception"), start));
                            }
                            call = call.sub(1);
                            pc = *call;
                            base = base.sub((*pc).a as usize);
                            if (*pc.add(1)).opcode == Opcode::Catch {
                                break;
                            }
                        }
                        register!(c) = exception;
                        pc = pc.offset((*pc.add(1)).c as i32 as isize);
                    }
                    Opcode::Catch => {}
                    Opcode::Halt | Opcode::Function => return Ok(()),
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
        served.map_err(|stop| self.fault(stop, pc))
    }

    #[cold]
    fn fault(&self, stop: Stop, pc: *const Op) -> Stop {
        let placed = self.assembly.place(stop, self.code.site(pc).position as usize);
        self.runtime.blame(placed, &self.assembly.file)
    }

    /// # Safety
    /// The pointers must be those of the loop, at an [`Opcode::Trace`].
    #[cold]
    unsafe fn show(&mut self, pc: *const Op, base: *mut Value) -> Result<(), Stop> {
        // SAFETY: when tracing, every place of the stack holds its value.
        let (stack, starts) = unsafe {
            let Op { a, b, c, .. } = *pc;
            let stack =
                (a..a + b).map(|place| Runtime::describe(*base.add(place as usize), &Token::NAMES));
            (stack.collect::<Vec<_>>(), c == 1)
        };
        let next = starts.then_some(self.code.site(pc).position as usize);
        self.trace.as_mut().map_or(Ok(()), |trace| trace.advance(&stack, next))
    }
}
