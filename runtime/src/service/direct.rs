//! The services that compiled code can call as plain functions, with no roots and no saving of registers.
//!
//! None of them collects. One that finds no room, or that fails, changes nothing and refuses. Its caller
//! then asks again through [`Runtime::serve_all`], which collects and tries once more, or reports the fault.

use dashu_int::IBig;

use super::{Runtime, Service, arithmetic, blocks, float, texts, world, writing};
use crate::heap::Full;
use crate::native::Context;
use crate::object::{Text, View};
use crate::{Stop, Value};

pub(super) enum Refusal {
    Full(Full),
    Stop(Box<Stop>),
}

pub(super) type Outcome = Result<Value, Refusal>;

impl From<Full> for Refusal {
    fn from(full: Full) -> Refusal {
        Refusal::Full(full)
    }
}

impl From<Stop> for Refusal {
    #[cold]
    fn from(stop: Stop) -> Refusal {
        Refusal::Stop(Box::new(stop))
    }
}

/// The refusal of an operand that is not what is `expected`.
#[cold]
pub(super) fn wrong(expected: &str) -> Refusal {
    Stop::wrong_operand(expected).into()
}

/// What a service can ask an operand to be.
trait Operand: Sized {
    /// # Safety
    /// `value` must be valid, and nothing may be collected while the result is in use.
    unsafe fn read(value: Value) -> Result<Self, Refusal>;
}

/// A value that is known to be valid.
#[derive(Clone, Copy)]
pub(super) struct Valid(Value);

impl Valid {
    #[inline]
    pub(super) fn value(self) -> Value {
        self.0
    }

    #[inline]
    pub(super) fn view<'a>(self) -> View<'a> {
        // SAFETY: it is an operand of a service, during which nothing is collected.
        unsafe { View::of(self.0) }
    }

    #[inline]
    pub(super) fn bytes<'a>(self) -> Result<&'a [u8], Refusal> {
        match self.view() {
            View::Text(Text::Narrow(bytes)) => Ok(bytes),
            _ => Err(wrong("a text of bytes")),
        }
    }

    pub(super) fn integer(self) -> Result<IBig, Refusal> {
        Ok(super::integer::read(self.view())?)
    }
}

impl Operand for Valid {
    #[inline]
    unsafe fn read(value: Value) -> Result<Self, Refusal> {
        Ok(Valid(value))
    }
}

/// An index or a count. One that is negative becomes too large for any object.
impl Operand for usize {
    #[inline]
    unsafe fn read(value: Value) -> Result<Self, Refusal> {
        value.as_small().map(|n| n as usize).ok_or_else(|| wrong("a small integer"))
    }
}

impl Operand for i64 {
    #[inline]
    unsafe fn read(value: Value) -> Result<Self, Refusal> {
        value.as_small().ok_or_else(|| wrong("a small integer"))
    }
}

impl Operand for f64 {
    #[inline]
    unsafe fn read(value: Value) -> Result<Self, Refusal> {
        Ok(float::read(Valid(value).view())?)
    }
}

impl Operand for char {
    #[inline]
    unsafe fn read(value: Value) -> Result<Self, Refusal> {
        let code = value.as_small().ok_or_else(|| wrong("a small integer"))?;
        u32::try_from(code)
            .ok()
            .and_then(char::from_u32)
            .ok_or_else(|| wrong("the code of a character"))
    }
}

impl Operand for Text<'_> {
    #[inline]
    unsafe fn read(value: Value) -> Result<Self, Refusal> {
        // SAFETY: our caller's duty.
        unsafe { Text::of(value) }.ok_or_else(|| wrong("a text"))
    }
}

impl Operand for &[u8] {
    #[inline]
    unsafe fn read(value: Value) -> Result<Self, Refusal> {
        Valid(value).bytes()
    }
}

macro_rules! direct {
    ($($service:ident = $function:path => ($($operand:ident),*);)*) => {
        impl Service {
            /// Whether machine code can call it as a plain function.
            pub fn is_direct(self) -> bool {
                matches!(self, $(Service::$service)|*)
            }

            /// That function: `extern "C" fn(*mut Context, operands…) -> Value`.
            pub(crate) fn direct_code(self) -> Option<*const u8> {
                match self {
                    $(Service::$service => {
                        unsafe extern "C" fn call(
                            context: *mut Context,
                            $($operand: Value),*
                        ) -> Value {
                            // SAFETY: compiled code passes its own context, and valid operands.
                            unsafe {
                                Runtime::answer_directly(context, [$($operand),*], |runtime| {
                                    $function(runtime, $(Operand::read($operand)?),*)
                                })
                            }
                        }
                        Some(call as *const u8)
                    })*
                    _ => None,
                }
            }
        }

        impl Runtime<'_> {
            /// None if the service is not direct.
            ///
            /// # Safety
            /// The operands must be valid, and at least as many as it takes.
            pub(super) unsafe fn attempt(&mut self, service: Service, operands: &[Value]) -> Option<Outcome> {
                // SAFETY: our caller's duty.
                unsafe {
                    Some(match (service, operands) {
                        $((Service::$service, &[$($operand,)* ..]) => {
                            let mut answer = || $function(self, $(Operand::read($operand)?),*);
                            answer()
                        })*
                        _ => return None,
                    })
                }
            }
        }
    };
}

direct! {
    Add = arithmetic::add => (a, b);
    Sub = arithmetic::subtract => (a, b);
    Mul = arithmetic::multiply => (a, b);
    Quot = arithmetic::quotient => (a, b);
    Rem = arithmetic::remainder => (a, b);
    Eq = arithmetic::equal => (a, b);
    Lt = arithmetic::less => (a, b);
    Gcd = arithmetic::gcd => (a, b);
    BitLength = arithmetic::bit_length => (n);

    Repeat = blocks::repeat => (length, value);
    RepeatFloats = blocks::repeat_floats => (length, value);
    RepeatFlat = blocks::repeat_flat => (length, value);
    SliceBlock = blocks::slice => (block, start, count);
    JoinBlocks = blocks::join => (front, back);
    CopyFields = blocks::copy => (source, from, target, to, count);

    CompareText = texts::compare => (a, b);
    SameText = texts::same => (a, b);
    TextChar = texts::character => (text, index);
    JoinTexts = texts::join => (front, back);
    SliceText = texts::slice => (text, start, count);
    RepeatChar = texts::repeat => (length, character);
    SetTextChar = texts::set_character => (text, index, character);
    CopyBytes = texts::copy_bytes => (source, from, target, to, count);
    IsAlphabetic = texts::is_alphabetic => (character);
    IsNumeric = texts::is_numeric => (character);
    IsWhitespace = texts::is_whitespace => (character);
    ToUpper = texts::to_upper => (character);
    ToLower = texts::to_lower => (character);

    Print = writing::print => (n);
    Write = writing::write => (value);
    WriteChar = writing::write_character => (character);
    WriteBytes = writing::write_bytes => (text);
    BeginText = writing::begin_text => ();
    EndText = writing::end_text => ();

    FloatHigh = float::high => (x);
    FloatLow = float::low => (x);
    JoinFloat = float::join => (high, low);
    Math = float::math => (function, a, b, c);

    OpenFile = world::open_file => (path, mode);
    ReadByte = world::read_byte => (handle, consumes);
    ReadBytes = world::read_bytes => (handle, most, delimiter);
    ReadLine = world::read_line => ();
    WriteFile = world::write_file => (handle, bytes);
    ControlFile = world::control_file => (handle, operation, n);
    AskPath = world::ask_path => (operation, path, other);
    ErrorText = world::error_text => (code);
    Word = world::word => (index);
    Clock = world::clock => (which);
    Entropy = world::entropy => ();
    Scramble = world::scramble => (n);
}

impl Runtime<'_> {
    /// # Safety
    /// `context` must be that of the running program.
    #[inline(always)]
    unsafe fn answer_directly<const N: usize>(
        context: *mut Context,
        operands: [Value; N],
        service: impl FnOnce(&mut Runtime) -> Outcome,
    ) -> Value {
        // SAFETY: the context points at the runtime, which nothing else uses while the program calls it.
        let (context, runtime) =
            unsafe { (&mut *context, &mut *(*context).runtime.cast::<Runtime>()) };
        runtime.heap.window.next = context.window.next;
        match service(runtime) {
            Ok(value) => {
                context.window.next = runtime.heap.window.next;
                value
            }
            Err(refusal) => {
                // So the caller need not keep them for asking again.
                context.request.operands = [Value::ZERO; 2];
                let places = context.request.operands.iter_mut().chain(&mut context.more_operands);
                places.zip(operands).for_each(|(place, operand)| *place = operand);
                runtime.refusal = Some(refusal);
                Value::REFUSED
            }
        }
    }
}
