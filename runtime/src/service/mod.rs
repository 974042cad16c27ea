//! The operations that compiled code leaves to the runtime.

mod files;
mod float;
mod integer;
mod objects;
mod streams;
mod text;
mod wrapping;

use std::io::Write;

use dashu_int::{IBig, Sign};

use crate::arguments::Argument;
use crate::heap::{Heap, Memory, Window};
use crate::object::{Leaf, View};
use crate::{Roots, Stop, Value};

macro_rules! services {
    ($($group:ident: $($service:ident)*;)*) => {
        /// An operation on up to two values. Most are the primitives of the same names, which the
        /// IR defines. Each checks its operands, because a listing written by hand may pass anything.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u32)]
        #[allow(missing_docs)]
        pub enum Service {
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

        impl Runtime<'_> {
            /// Works out what a service gives, but allocates nothing.
            fn answer(&mut self, service: Service, a: View, b: View) -> Result<Answer, Stop> {
                match service {
                    $($(Service::$service)|* => $group::answer(self, service, a, b),)*
                    Service::Fail => Err(Stop::fault(String::from_iter(text::read(a)?))),
                    Service::Raise => Err(Stop::fault("uncaught exception")),
                    Service::Reserve | Service::Claim | Service::Remember => unreachable!("these are served first"),
                }
            }
        }
    };
}

services! {
    integer: Add Sub Monus Mul Quot Rem Eq Lt Fits BitLength Argument ArgumentCount;
    float: FloatAdd FloatSub FloatMul FloatDiv FloatEq FloatLt Sqrt Exp Log Sin Cos Tan Atan2 Pow
        Floor ToFloat ToInteger FloatText ParseFloat FloatLe FloatRem FloatNeg Log10 Asin Acos
        SmallToFloat FloatToSmall FloatFixed FloatExponent;
    text: CompareText TextLength TextChar ArgumentName Print Write WriteChar BeginText EndText Blame
        IsAlphabetic IsNumeric IsWhitespace ToUpper ToLower;
    objects: IsInteger IsFloat IsText IsBlock IsClosure Arity Length Repeat BlockTag;
    wrapping: BitAnd BitOr BitXor WrapAdd WrapSub WrapMul WrapQuot WrapRem WrapShiftLeft
        WrapShiftRight WrapShiftLogical;
    streams: WriteBytes WriteError ReadLine DecodeBytes Advise Quit;
    files: CreateFile;
}

impl Service {
    /// Whether the collector may run, so that the caller must have its roots ready.
    pub fn allocates(self) -> bool {
        use Service::*;
        !matches!(
            self,
            Eq | Lt
                | BitLength
                | ArgumentCount
                | CompareText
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
                | Remember
        )
    }
}

/// The result of a service, before it is in the heap.
enum Answer {
    Small(i64),
    Integer(IBig),
    /// The big natural number that is in the runtime's `limbs`.
    Sum,
    Float(f64),
    Text(Vec<char>),
    /// A block of this length, filled with the second operand.
    Filled(usize),
}

impl From<bool> for Answer {
    fn from(holds: bool) -> Answer {
        Answer::Small(holds.into())
    }
}

/// Gives the bytes of the next line of input, without its newline.
pub type ReadLine = fn() -> Option<Vec<u8>>;

/// The state of one run.
pub struct Runtime<'a> {
    heap: Heap,
    arguments: Vec<Argument>,
    output: &'a mut dyn Write,
    read_line: ReadLine,
    /// The text that is being written in place of output.
    captured: Option<Vec<char>>,
    /// The line, in the upper half, and the column for a fault that has no place of its own.
    blamed: u64,
    /// Room to add in.
    limbs: Vec<u64>,
}

impl<'a> Runtime<'a> {
    /// Starts a run.
    pub fn new(
        arguments: Vec<Argument>,
        output: &'a mut dyn Write,
        memory: Memory,
    ) -> Result<Runtime<'a>, Stop> {
        Ok(Runtime {
            heap: Heap::new(memory)?,
            arguments,
            output,
            read_line: streams::read_standard_input,
            captured: None,
            blamed: 0,
            limbs: Vec::new(),
        })
    }

    /// Takes its input from `read_line`, in place of standard input.
    pub fn reading(self, read_line: ReadLine) -> Runtime<'a> {
        Runtime { read_line, ..self }
    }

    /// Forgets all that a program has left but the heap, so that another can start.
    pub fn restart(&mut self) {
        (self.captured, self.blamed) = (None, 0);
        self.heap.release_stack();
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
        match service {
            Service::Reserve => {
                return self.heap.collect(a.0 as usize / 2, roots).map(|()| Value::ZERO);
            }
            Service::Remember => {
                // SAFETY: compiled code passes a place within a valid object.
                unsafe { self.heap.before_store(a.0 as *mut Value, b) };
                return Ok(Value::ZERO);
            }
            Service::Claim => {
                return self.heap.claim(a.0 as usize / 2, roots).map(|end| Value(end as i64));
            }
            Service::Add if a == Value::ZERO || b == Value::ZERO => {
                let sum = Value(a.0 | b.0);
                // SAFETY: it is one of the operands.
                if let View::Big(..) = unsafe { View::of(sum) } {
                    return Ok(sum);
                }
            }
            _ => {}
        }
        // SAFETY: the operands are valid, and their views end before anything is allocated.
        match unsafe { self.answer(service, View::of(a), View::of(b)) }? {
            Answer::Small(n) => Ok(Value::small(n)),
            Answer::Integer(n) => match i64::try_from(&n).ok().and_then(Value::try_small) {
                Some(small) => Ok(small),
                None => self.heap.allocate_leaf(Leaf::from(&n), roots),
            },
            Answer::Sum => self.heap.allocate_leaf(Leaf::Limbs(Sign::Positive, &self.limbs), roots),
            Answer::Float(x) => self.heap.allocate_leaf(Leaf::Float(x), roots),
            Answer::Text(characters) => self.heap.allocate_leaf(Leaf::Text(&characters), roots),
            // SAFETY: `b` is valid.
            Answer::Filled(length) => unsafe { self.heap.allocate_filled(length, b, roots) },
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
