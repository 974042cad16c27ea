//! The operations that compiled code leaves to the runtime.

mod arithmetic;
mod blocks;
mod direct;
mod files;
mod float;
mod integer;
mod objects;
mod streams;
mod texts;
mod world;
mod wrapping;
mod writing;

use std::io::Write;

use dashu_int::IBig;
use kleene_world::{ReadLine, World};

use crate::arguments::Argument;
use crate::heap::{Heap, Memory, Window};
use crate::object::{Leaf, View};
use crate::text::Draft;
use crate::{Collector, Roots, Stop, Value};
use direct::Refusal;

macro_rules! services {
    (direct: $($direct:ident)*; $($group:ident: $($service:ident)*;)*) => {
        /// An operation on a few values. Most are the primitives of the same names, which the
        /// IR defines. Each checks its operands, because a listing written by hand may pass anything.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u32)]
        #[allow(missing_docs)]
        pub enum Service {
            $($direct,)*
            $($($service,)*)*
            /// Ends the run, with a text as its fault.
            Fail,
            /// Ends the run, unless the caller has found a handler for the exception.
            Raise,
            /// Collects, to make room for a number of bytes in the [`Window`].
            Reserve,
            /// Takes a number of bytes from the [`Window`], and gives the address just past them.
            Claim,
            /// The write barrier, for the address of a place and the value that it is about to get.
            Remember,
        }

        impl Service {
            /// Those that perform primitives. Each is at the index of its number.
            pub const PRIMITIVES: &[Service] = &[$(Service::$direct,)* $($(Service::$service,)*)*];
        }

        impl Runtime<'_> {
            /// Works out what a service gives that is not direct, but allocates nothing.
            fn answer(&mut self, service: Service, a: View, b: View) -> Result<Answer, Stop> {
                match service {
                    $($(Service::$service)|* => $group::answer(self, service, a, b),)*
                    Service::Fail => Err(Stop::fault(texts::read(a)?.to_string())),
                    Service::Raise => Err(Stop::fault("uncaught exception")),
                    _ => unreachable!("the others are served first"),
                }
            }
        }
    };
}

services! {
    direct: Add Sub Mul Quot Rem Eq Lt BitLength Repeat RepeatFloats RepeatFlat SliceBlock JoinBlocks CopyFields CompareText
        SameText TextChar JoinTexts SliceText RepeatChar SetTextChar IsAlphabetic IsNumeric IsWhitespace
        ToUpper ToLower Print Write WriteChar WriteBytes BeginText EndText Gcd ReadLine OpenFile ReadByte ReadBytes
        WriteFile ControlFile AskPath ErrorText Word Clock Entropy Scramble FloatHigh FloatLow JoinFloat Math
        CopyBytes;
    integer: Monus Fits Argument ArgumentCount ArgumentName;
    float: FloatAdd FloatSub FloatMul FloatDiv FloatEq FloatLt Sqrt Exp Log Sin Cos Tan Atan2 Pow
        Floor ToFloat ToInteger FloatText ParseFloat FloatLe FloatRem FloatNeg FloatAbs Log10 Asin Acos
        SmallToFloat FloatToSmall FloatFixed FloatExponent;
    objects: IsInteger IsFloat IsText IsBlock IsClosure Arity Length BlockTag TextLength;
    wrapping: BitAnd BitOr BitXor WrapAdd WrapSub WrapMul WrapQuot WrapRem WrapShiftLeft
        WrapShiftRight WrapShiftLogical Below;
    streams: WriteError DecodeBytes Advise Blame Quit;
    files: CreateFile;
}

impl Service {
    /// The most operands that any takes.
    pub const MOST_OPERANDS: usize = 5;

    /// Whether the collector may run, so that the caller must have its roots ready.
    pub fn allocates(self) -> bool {
        use Service::*;
        !matches!(
            self,
            Eq | Lt
                | BitLength
                | ArgumentCount
                | CompareText
                | SameText
                | SetTextChar
                | CopyFields
                | IsAlphabetic
                | IsNumeric
                | IsWhitespace
                | ToUpper
                | ToLower
                | TextLength
                | TextChar
                | Print
                | Write
                | WriteChar
                | BeginText
                | Blame
                | Arity
                | Fail
                | Raise
                | WriteBytes
                | OpenFile
                | ReadByte
                | WriteFile
                | ControlFile
                | Clock
                | Entropy
                | Scramble
                | FloatHigh
                | FloatLow
                | CopyBytes
                | Remember
        )
    }
}

/// The result of a service, before it is in the heap.
enum Answer {
    Small(i64),
    Integer(IBig),
    Float(f64),
    Text(Vec<char>),
}

impl From<bool> for Answer {
    fn from(holds: bool) -> Answer {
        Answer::Small(holds.into())
    }
}

/// The state of one run.
pub struct Runtime<'a> {
    heap: Heap,
    arguments: Vec<Argument>,
    output: &'a mut dyn Write,
    world: World,
    /// Whether writing goes to `draft` in place of the output.
    is_drafting: bool,
    draft: Draft,
    /// The line, in the upper half, and the column for a fault that has no place of its own.
    blamed: u64,
    /// Why the last direct call has refused, until its caller asks again.
    refusal: Option<Refusal>,
    /// The result of that call, if it was a lot of work and only lacked room.
    unplaced: Option<IBig>,
    /// The same, if it came from the world and so cannot be asked for twice.
    unplaced_bytes: Option<Vec<u8>>,
}

impl<'a> Runtime<'a> {
    /// Starts a run in the usual world.
    pub fn new(
        arguments: Vec<Argument>,
        output: &'a mut dyn Write,
        memory: Memory,
    ) -> Result<Runtime<'a>, Stop> {
        Runtime::within(World::default(), arguments, output, memory)
    }

    /// Starts a run in `world`.
    pub fn within(
        world: World,
        arguments: Vec<Argument>,
        output: &'a mut dyn Write,
        memory: Memory,
    ) -> Result<Runtime<'a>, Stop> {
        Ok(Runtime {
            heap: Heap::new(memory)?,
            arguments,
            output,
            world,
            is_drafting: false,
            draft: Draft::default(),
            blamed: 0,
            refusal: None,
            unplaced: None,
            unplaced_bytes: None,
        })
    }

    /// Takes its lines from `read_line`, in place of standard input.
    pub fn reading(self, read_line: ReadLine) -> Runtime<'a> {
        Runtime { world: self.world.reading(read_line), ..self }
    }

    /// Forgets all that a program has left but the heap and its world, so that another can start.
    pub fn restart(&mut self) {
        self.draft.clear();
        (self.is_drafting, self.blamed, self.unplaced) = (false, 0, None);
        self.unplaced_bytes = None;
        self.heap.release_stack();
        self.world.begin_run();
    }

    /// Flushes the program's files. A run that ended well fails after all if one cannot be written.
    pub fn finish(&mut self, outcome: Result<(), Stop>) -> Result<(), Stop> {
        match (outcome, self.world.end_run()) {
            (Ok(()) | Err(Stop::Quit(_)), Err(why)) => Err(Stop::Usage(why)),
            (outcome, _) => outcome,
        }
    }

    /// The memory limit.
    pub fn max_memory(&self) -> usize {
        self.heap.budget()
    }

    /// Where compiled code allocates. It may move `next` up to `limit`, over whole objects.
    #[inline]
    pub fn window(&mut self) -> &mut Window {
        &mut self.heap.window
    }

    /// Asks to let a stack of `bytes` grow, and gives its new size.
    pub fn grow_stack(&mut self, bytes: usize) -> Result<usize, Stop> {
        let grown = bytes + (bytes / 16).max(16 << 10);
        self.heap.grow_stack_to(grown).map(|()| grown)
    }

    /// Gives a fault that still has no place the one that the program last blamed.
    pub fn blame(&self, stop: Stop, file: &str) -> Stop {
        stop.at(file, (self.blamed >> 32) as u32, self.blamed as u32)
    }

    /// Performs `service`. An operand that it does not use may be any value.
    ///
    /// # Safety
    /// `a` and `b` must be valid. If the service [allocates](Service::allocates), `roots` must
    /// hold every value that the program will use again.
    pub unsafe fn serve(
        &mut self,
        service: Service,
        a: Value,
        b: Value,
        roots: &mut dyn Roots,
    ) -> Result<Value, Stop> {
        // SAFETY: our caller's duty.
        unsafe {
            self.serve_all(service, &mut [a, b, Value::ZERO, Value::ZERO, Value::ZERO], roots)
        }
    }

    /// The same for a service of any number of operands.
    ///
    /// # Safety
    /// As for [`Self::serve`].
    #[inline]
    pub unsafe fn serve_all(
        &mut self,
        service: Service,
        operands: &mut [Value; Service::MOST_OPERANDS],
        roots: &mut dyn Roots,
    ) -> Result<Value, Stop> {
        let [a, b, ..] = *operands;
        match service {
            Service::Reserve => self.heap.collect(a.0 as usize / 2, roots).map(|()| Value::ZERO),
            Service::Claim => self.heap.claim(a.0 as usize / 2, roots).map(|end| Value(end as i64)),
            Service::Remember => {
                // SAFETY: compiled code passes a place within a valid object.
                unsafe { self.heap.before_store(a.0 as *mut Value, b) };
                Ok(Value::ZERO)
            }
            _ if service.is_direct() => loop {
                // SAFETY: the operands are valid, and each collection updates them.
                let outcome = self
                    .refusal
                    .take()
                    .map(Err)
                    .or_else(|| unsafe { self.attempt(service, operands) });
                match outcome.expect("it is direct") {
                    Ok(value) => return Ok(value),
                    Err(Refusal::Stop(stop)) => return Err(*stop),
                    Err(Refusal::Full(full)) => {
                        self.heap.make_room(full, &mut WithOperands { roots, operands })?
                    }
                }
            },
            _ => {
                // SAFETY: the operands are valid, and their views end before anything is allocated.
                let answer = unsafe { self.answer(service, View::of(a), View::of(b)) }?;
                self.place(&answer, roots)
            }
        }
    }

    fn place(&mut self, answer: &Answer, roots: &mut dyn Roots) -> Result<Value, Stop> {
        let leaf = match *answer {
            Answer::Small(n) => return Ok(Value::small(n)),
            Answer::Integer(ref n)
                if let Some(small) = i64::try_from(n).ok().and_then(Value::try_small) =>
            {
                return Ok(small);
            }
            Answer::Float(x) if let Some(tagged) = Value::try_float(x) => return Ok(tagged),
            Answer::Integer(ref n) => Leaf::from(n),
            Answer::Float(x) => Leaf::Float(x),
            Answer::Text(ref characters) => Leaf::Text(characters),
        };
        loop {
            match self.heap.leaf(leaf) {
                Ok(value) => return Ok(value),
                Err(full) => self.heap.make_room(full, roots)?,
            }
        }
    }

    /// Stores `value` at `place` within `object`, with the write barrier. A constant is refused.
    ///
    /// # Safety
    /// The values must be valid, and `place` must be one of the object's values.
    #[inline]
    pub unsafe fn store(
        &mut self,
        object: Value,
        place: *mut Value,
        value: Value,
    ) -> Result<(), Stop> {
        if !self.heap.holds(object) {
            return Err(Stop::wrong_operand("an object that is not a constant"));
        }
        // SAFETY: our caller's duty.
        unsafe {
            self.heap.before_store(place, value);
            place.write(value);
        }
        Ok(())
    }

    /// The value as an integer, if it is one.
    ///
    /// # Safety
    /// `value` must be valid.
    pub unsafe fn integer(value: Value) -> Option<IBig> {
        // SAFETY: our caller's duty.
        integer::read(unsafe { View::of(value) }).ok()
    }

    /// Shows a value as a trace of the stack machine does, with `tokens` as the names of tokens.
    ///
    /// # Safety
    /// `value` must be valid.
    pub unsafe fn describe(value: Value, tokens: &[&str]) -> String {
        // SAFETY: our caller's duty.
        unsafe { objects::describe(value, tokens, &mut { objects::MOST_DESCRIBED }) }
    }
}

/// A program's roots, and the operands of a service that is to be tried again.
struct WithOperands<'a> {
    roots: &'a mut dyn Roots,
    operands: &'a mut [Value],
}

impl Roots for WithOperands<'_> {
    fn trace(&mut self, collector: &mut Collector) -> usize {
        // SAFETY: the operands were valid, and each collection has updated them.
        self.operands.iter_mut().for_each(|operand| unsafe { collector.keep(operand) });
        self.roots.trace(collector)
    }
}
