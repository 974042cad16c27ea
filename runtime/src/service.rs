//! The operations that compiled code leaves to the runtime.

use std::cmp::Ordering;
use std::io::Write;

use dashu_int::IBig;

use crate::arguments::Argument;
use crate::heap::Heap;
use crate::object::{Leaf, View};
use crate::{Roots, Stop, Value, integer};

/// An operation on up to two values. Each checks its operands, because a listing written by hand
/// may pass anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Service {
    /// `a + b`.
    Add,
    /// `a - b`.
    Sub,
    /// `a - b`, or 0 if that is negative.
    Monus,
    /// `a * b`.
    Mul,
    /// `a / b`, truncated toward zero.
    Quot,
    /// The remainder of `a / b`, which has the sign of `a`.
    Rem,
    /// 1 if the integers are equal, else 0.
    Eq,
    /// 1 if `a < b`, else 0.
    Lt,
    /// -1, 0 or 1 as the text `a` sorts before, with or after the text `b`.
    CompareText,
    /// Writes an integer and a newline.
    Print,
    /// Writes an integer or a text.
    Write,
    /// The number of arguments.
    ArgumentCount,
    /// The value of argument `a`, or 0 if there is none.
    Argument,
    /// The name of argument `a`, or the empty text.
    ArgumentName,
    /// Ends the run, with the text `a` as its fault.
    Fail,
}

impl Service {
    /// Whether the collector may run, so that the caller must have its roots ready.
    pub fn allocates(self) -> bool {
        use Service::*;
        matches!(self, Add | Sub | Monus | Mul | Quot | Rem | Argument | ArgumentName)
    }
}

/// The state of one run.
pub struct Runtime<'a> {
    heap: Heap,
    arguments: Vec<Argument>,
    output: &'a mut dyn Write,
}

impl<'a> Runtime<'a> {
    /// Starts a run whose heap and stack may take `max_memory` bytes together.
    pub fn new(
        arguments: Vec<Argument>,
        output: &'a mut dyn Write,
        max_memory: usize,
    ) -> Result<Runtime<'a>, Stop> {
        Ok(Runtime { heap: Heap::new(max_memory)?, arguments, output })
    }

    /// The memory limit.
    pub fn max_memory(&self) -> usize {
        self.heap.budget()
    }

    /// Asks to let a stack of `bytes` grow, and gives its new size.
    pub fn grow_stack(&mut self, bytes: usize) -> Result<usize, Stop> {
        let grown = bytes + (bytes / 16).max(16 << 10);
        self.heap.grow_stack_to(grown).map(|()| grown)
    }

    /// Performs `service`. An operand that it does not use may be any small integer.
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
        // SAFETY: the operands are valid, and each arm is done with them before it allocates.
        let (a, b) = unsafe { (View::of(a), View::of(b)) };
        let number = match service {
            Service::Add => integer::read(a)? + integer::read(b)?,
            Service::Sub => integer::read(a)? - integer::read(b)?,
            Service::Monus => (integer::read(a)? - integer::read(b)?).max(IBig::ZERO),
            Service::Mul => {
                integer::multiply(integer::read(a)?, integer::read(b)?, self.heap.budget())?
            }
            Service::Quot => integer::read(a)? / integer::divisor(integer::read(b)?)?,
            Service::Rem => integer::read(a)? % integer::divisor(integer::read(b)?)?,
            Service::Eq => return Ok(Value::truth(integer::compare(a, b)? == Ordering::Equal)),
            Service::Lt => return Ok(Value::truth(integer::compare(a, b)? == Ordering::Less)),
            Service::CompareText => return Ok(Value::small(text(a)?.cmp(text(b)?) as i64)),
            Service::Print => return self.write(a, "\n"),
            Service::Write => return self.write(a, ""),
            Service::ArgumentCount => return Ok(Value::small(self.arguments.len() as i64)),
            Service::Argument => self.argument(a).1,
            Service::ArgumentName => {
                let name = self.argument(a).0;
                return self.heap.allocate_leaf(&Leaf::text(name.as_bytes()), roots);
            }
            Service::Fail => return Err(Stop::fault(String::from_utf8_lossy(text(a)?))),
        };
        match i64::try_from(&number).ok().and_then(Value::try_small) {
            Some(small) => Ok(small),
            None => self.heap.allocate_leaf(&Leaf::big(&number), roots),
        }
    }

    /// Shows a value as a trace of the stack machine does.
    ///
    /// # Safety
    /// `value` must be valid.
    pub unsafe fn describe(value: Value) -> String {
        // SAFETY: the value is valid, and nothing is allocated on the heap here.
        match unsafe { View::of(value) } {
            View::Small(n) => n.to_string(),
            View::Big(sign, limbs) => IBig::from_sign_words(sign, limbs).to_string(),
            View::Text(bytes) => format!("{:?}", String::from_utf8_lossy(bytes)),
        }
    }

    fn argument(&self, index: View) -> Argument {
        match index {
            View::Small(index) => self.arguments.get(index as usize).cloned().unwrap_or_default(),
            _ => Argument::default(),
        }
    }

    /// A number and its `end` go out in one write, so that a time limit cannot part them.
    fn write(&mut self, value: View, end: &str) -> Result<Value, Stop> {
        match value {
            View::Text(bytes) => self.output.write_all(&[bytes, end.as_bytes()].concat())?,
            View::Small(n) => self.output.write_all(format!("{n}{end}").as_bytes())?,
            big => self.output.write_all(format!("{}{end}", integer::read(big)?).as_bytes())?,
        }
        Ok(Value::ZERO)
    }
}

fn text(view: View<'_>) -> Result<&[u8], Stop> {
    match view {
        View::Text(bytes) => Ok(bytes),
        _ => Err(Stop::wrong_operand("a text")),
    }
}
