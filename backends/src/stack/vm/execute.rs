//! The VM's loop.
//!
//! Each operation does its common case on small integers, and leaves the rest to the runtime,
//! which also rejects operands of the wrong kind.

#![allow(unsafe_code)]

use kleene_ir::{Place, Token};
use kleene_runtime::object::{Header, Kind, Text};
use kleene_runtime::{Runtime, Service, Stop, Value};

use super::Trace;
use super::frames::{Memory, Suspended};
use super::op::{Code, Loaded, Op};
use super::opcode::{Opcode, with_opcodes};
use super::operands::{
    both_small, character, code_of, fits, float, halves, monus, place, product, quotient, wide,
};

pub(super) struct Vm<'r, 't> {
    /// The file that places refer to.
    pub(super) file: String,
    pub(super) code: Loaded,
    pub(super) memory: Memory,
    pub(super) runtime: Runtime<'r>,
    /// The operation that has last blamed a place.
    pub(super) blamed_at: Option<*const Op>,
    pub(super) trace: Option<Trace<'t>>,
}

impl Vm<'_, '_> {
    /// Loads and runs what the translator has made, with the globals that it was given. The first `shared`
    /// of the new ones start as `unset`.
    pub(super) fn execute(&mut self, code: Code, shared: usize) -> Result<(), Stop> {
        let (top_frame, start) = (code.top_frame, self.code.add(code));
        self.memory.clear(&self.code, shared, top_frame)?;
        self.runtime.restart();
        // SAFETY: the code is as the translator made it, and the memory has just been sized for it.
        let outcome = unsafe { self.run(start) };
        self.runtime.finish(outcome)
    }

    /// # Safety
    /// `pc` must start the translation of a program that has a shape.
    #[inline(never)]
    unsafe fn run(&mut self, mut pc: *const Op) -> Result<(), Stop> {
        let globals = self.memory.globals();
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
            macro_rules! outcome {
                ($holds:expr) => {
                    register!(c) = Value::truth((*pc).sense == { $holds })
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
            macro_rules! floats {
                ($operator:tt) => {
                    expect!(float(register!(a)), "a float") $operator expect!(float(register!(b)), "a float")
                };
            }
            macro_rules! float {
                ($operator:tt) => {{
                    let result = floats!($operator);
                    register!(c) = match Value::try_float(result) {
                        Some(tagged) => tagged,
                        None => {
                            let (object, header) = (allocate!(2), Header::new(Kind::Float, 0, 1));
                            object.cast::<[i64; 2]>().write([header.0, result.to_bits() as i64]);
                            Value::pointer(object, Value::OBJECT_TAG)
                        }
                    };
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
                ($kind:ident, $index:expr) => {{
                    let stored =
                        self.runtime.store(register!(a), place!($kind, $index), register!(c));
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
                            self.memory.grow(&self.code, &mut self.runtime, base, call)?;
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

            macro_rules! perform {
                (Move) => { register!(c) = register!(a) };
                (Gather) => {{
                    let Op { a, b, c, .. } = *pc;
                    let values = [a & 0xffff, a >> 16, b & 0xffff, b >> 16].map(|from| *base.add(from as usize));
                    // Volatile, since a wider store would delay the loads that follow.
                    (0..4).for_each(|index| base.add(c as usize + index).write_volatile(values[index]));
                }};
                (Constant) => { register!(c) = Value(wide(*pc)) };
                (Static) => { register!(c) = Value(wide(*pc)) };
                (GetGlobal) => { register!(c) = *globals.add((*pc).a as usize) };
                (SetGlobal) => { *globals.add((*pc).b as usize) = register!(a) };

                (Add) => { arithmetic!(Add, register!(b), i64::checked_add) };
                (Sub) => { arithmetic!(Sub, register!(b), i64::checked_sub) };
                (Monus) => { arithmetic!(Monus, register!(b), monus) };
                (Mul) => { arithmetic!(Mul, register!(b), product) };
                (Quot) => { arithmetic!(Quot, register!(b), quotient) };
                (Rem) => { arithmetic!(Rem, register!(b), i64::checked_rem) };
                (AddImm) => { arithmetic!(Add, immediate!(), i64::checked_add) };
                (MonusImm) => { arithmetic!(Monus, immediate!(), monus) };
                (MulImm) => { arithmetic!(Mul, immediate!(), product) };
                (QuotImm) => { arithmetic!(Quot, immediate!(), quotient) };
                (RemImm) => { arithmetic!(Rem, immediate!(), i64::checked_rem) };
                (WrapAdd) => { arithmetic!(WrapAdd, register!(b), i64::checked_add) };
                (WrapAddImm) => { arithmetic!(WrapAdd, immediate!(), i64::checked_add) };
                (WrapSub) => { arithmetic!(WrapSub, register!(b), i64::checked_sub) };
                (WrapMul) => { arithmetic!(WrapMul, register!(b), product) };
                (WrapQuot) => { arithmetic!(WrapQuot, register!(b), quotient) };
                (WrapRem) => { arithmetic!(WrapRem, register!(b), i64::checked_rem) };
                (FloatAdd) => { float!(+) };
                (FloatSub) => { float!(-) };
                (FloatMul) => { float!(*) };
                (FloatDiv) => { float!(/) };
                (BitAnd) => { arithmetic!(BitAnd, register!(b), |a, b| Some(a & b)) };
                (BitAndImm) => { arithmetic!(BitAnd, immediate!(), |a, b| Some(a & b)) };
                (BitOr) => { arithmetic!(BitOr, register!(b), |a, b| Some(a | b)) };
                (And) => {{
                    register!(c) = Value::truth(register!(a).0 != 0 && register!(b).0 != 0)
                }};
                (Or) => {{
                    register!(c) = Value::truth(register!(a).0 != 0 || register!(b).0 != 0)
                }};
                (IsZero) => { outcome!(register!(a) == Value::ZERO) };
                (IsEq) => { outcome!(compare!(Eq, ==, register!(b))) };
                (IsEqImm) => { outcome!(compare!(Eq, ==, immediate!())) };
                (IsLt) => { outcome!(compare!(Lt, <, register!(b))) };
                (IsLtImm) => { outcome!(compare!(Lt, <, immediate!())) };
                (Serve) => {{
                    register!(c) = serve!((*pc).service(), register!(a), register!(b));
                }};
                (ServeAll) => { register!(c) = self.serve_all(pc, base, call)? };
                (Fail) => {{ serve!(Service::Fail, register!(a), register!(a)); }};

                (Cons) => {{
                    let pair = allocate!(2);
                    pair.cast::<[Value; 2]>().write([register!(a), register!(b)]);
                    register!(c) = Value::pointer(pair, Value::PAIR_TAG);
                }};
                (Car) => { register!(c) = *expect!(halves(register!(a)), "a pair") };
                (Cdr) => { register!(c) = *expect!(halves(register!(a)), "a pair").add(1) };
                (Field) => { register!(c) = *place!(Block, register!(b)) };
                (FieldImm) => { register!(c) = *place!(Block, immediate!()) };
                (Captured) => { register!(c) = *place!(Closure, register!(b)) };
                (CapturedImm) => { register!(c) = *place!(Closure, immediate!()) };
                (SetField) => { store!(Block, register!(b)) };
                (SetFieldImm) => { store!(Block, immediate!()) };
                (SetCaptured) => { store!(Closure, register!(b)) };
                (SetHalf) => {{
                    let half = expect!(halves(register!(a)), "a pair").add((*pc).b as usize);
                    let stored = self.runtime.store(register!(a), half, register!(c));
                    stored.map_err(|stop| self.fault(stop, pc))?
                }};
                (BlockTag) => {{
                    let block = Header::of(register!(a)).filter(|it| it.is(Kind::Block));
                    register!(c) = Value::small(expect!(block, "a block").tag().into());
                }};
                (Length) => {{
                    let object = Header::of(register!(a)).filter(|it| it.holds_values());
                    register!(c) =
                        Value::small(expect!(object, "a block or a closure").length() as i64);
                }};
                (TextLength) => {
                    register!(c) = Value::small(expect!(Text::of(register!(a)), "a text").length() as i64)
                };
                (TextChar) => {{
                    let (text, index) = (register!(a), register!(b));
                    register!(c) = match character(text, index) {
                        Some(code) => Value::small(code as i64),
                        None => serve!(Service::TextChar, text, index),
                    };
                }};
                (Make) => {{
                    let header = Header::new(Kind::Block, (*pc).b as u16, (*pc).count.into());
                    let block = allocate!(1 + header.length());
                    *block = Value(header.0);
                    copy_operands!(block.add(1));
                    register!(c) = Value::pointer(block, Value::OBJECT_TAG);
                }};
                (Closure) => {{
                    let code = known_code!();
                    let header =
                        Header::new(Kind::Closure, (*code.sub(1)).count, (*pc).count.into());
                    let closure = allocate!(2 + header.length());
                    closure.cast::<[i64; 2]>().write([header.0, code as i64]);
                    copy_operands!(closure.add(2));
                    register!(c) = Value::pointer(closure, Value::OBJECT_TAG);
                }};

                (Jump) => {{
                    pc = pc.offset((*pc).c as i32 as isize);
                    continue;
                }};
                (IfZero) => { jump_if!(register!(a) == Value::ZERO) };
                (IfEq) => { jump_if!(compare!(Eq, ==, register!(b))) };
                (IfEqImm) => { jump_if!(compare!(Eq, ==, immediate!())) };
                (IfLt) => { jump_if!(compare!(Lt, <, register!(b))) };
                (IfLtImm) => { jump_if!(compare!(Lt, <, immediate!())) };
                (IfSame) => { jump_if!(register!(a) == register!(b)) };
                (IfSameImm) => { jump_if!(register!(a) == immediate!()) };
                (IfBelow) => {{
                    let (a, b) = (register!(a), register!(b));
                    jump_if!(match both_small(a, b) {
                        true => (a.0 as u64) < b.0 as u64,
                        false => serve!(Service::Below, a, b) != Value::ZERO,
                    })
                }};
                (IfFloat) => { jump_if!(float(register!(a)).is_some()) };
                (IfText) => { jump_if!(Text::of(register!(a)).is_some()) };
                (IfPair) => { jump_if!(register!(a).is_pair()) };
                (IfFloatEq) => { jump_if!(floats!(==)) };
                (IfFloatLt) => { jump_if!(floats!(<)) };
                (IfFloatLe) => { jump_if!(floats!(<=)) };
                (IfShape) => { jump_if!(
                    Header::of(register!(a)).is_some_and(|header| header.shape() == (*pc).b)
                ) };
                (IfBothSmall) => { jump_if!(both_small(register!(a), register!(b))) };
                (IfAddFits) => {{
                    jump_if!(fits(register!(a), register!(b), i64::checked_add))
                }};
                (IfAddFitsImm) => {{
                    jump_if!(fits(register!(a), immediate!(), i64::checked_add))
                }};
                (IfSubFits) => {{
                    jump_if!(fits(register!(a), register!(b), i64::checked_sub))
                }};
                (IfMulFits) => { jump_if!(fits(register!(a), register!(b), product)) };

                (Call) => { call!(known_code!()) };
                (Apply) => { call!(closure_code!()) };
                (TailCall) => { tail_call!(known_code!()) };
                (TailApply) => { tail_call!(closure_code!()) };
                (Return) => {{
                    let result = register!(a);
                    call = call.sub(1);
                    pc = *call;
                    base = base.sub((*pc).a as usize);
                    register!(c) = result;
                }};
                (Raise) => {{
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
                }};
                (Catch) => { () };
                (Halt) => { return Ok(()) };
                (Function) => { return Ok(()) };
                (Trace) => { self.show(pc, base)? };
            }
            macro_rules! dispatch {
                ($($(#[$doc:meta])* $single:ident,)* ; $($fused:ident = $first:ident $($part:ident)+,)*) => {
                    match (*pc).opcode {
                        $(Opcode::$single => perform!($single),)*
                        $(Opcode::$fused => {
                            perform!($first);
                            $(pc = pc.add(1); perform!($part);)+
                        })*
                    }
                };
            }

            loop {
                with_opcodes!(dispatch);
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
        if service == Service::Blame {
            self.blamed_at = Some(pc);
        }
        let mut roots = Suspended { code: &self.code, memory: &self.memory, pc, base, call };
        // SAFETY: the sites of the operations in progress list every register that is used again.
        let served = unsafe { self.runtime.serve(service, a, b, &mut roots) };
        served.map_err(|stop| self.fault(stop, pc))
    }

    /// # Safety
    /// The pointers must be those of the loop, at an [`Opcode::ServeAll`].
    #[inline(never)]
    unsafe fn serve_all(
        &mut self,
        pc: *const Op,
        base: *mut Value,
        call: *mut *const Op,
    ) -> Result<Value, Stop> {
        let mut roots = Suspended { code: &self.code, memory: &self.memory, pc, base, call };
        let mut operands = [Value::ZERO; Service::MOST_OPERANDS];
        // SAFETY: as in `serve`, and the translator has put the operands in those registers.
        let served = unsafe {
            let given = std::slice::from_raw_parts(base.add((*pc).a as usize), (*pc).b as usize);
            operands.iter_mut().zip(given).for_each(|(operand, &value)| *operand = value);
            self.runtime.serve_all((*pc).service(), &mut operands, &mut roots)
        };
        served.map_err(|stop| self.fault(stop, pc))
    }

    #[cold]
    fn fault(&self, stop: Stop, pc: *const Op) -> Stop {
        let Place { line, column } = self.code.site(pc).place;
        let culprit = self.blamed_at.filter(|_| line == 0).unwrap_or(pc);
        let placed = self.runtime.blame(stop.at(&self.file, line, column), &self.file);
        placed.among(&self.code.program(culprit).further_files)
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
