//! Machine code, through Cranelift.
//!
//! One code generator fills any Cranelift module, and so serves the JIT and object files alike.
//! Local continuations become blocks, calls are native calls in the `tail` convention, and tail
//! calls are `return_call`.

mod arithmetic;
mod branches;
mod calls;
mod floats;
mod function;
#[cfg(native_host)]
mod jit;
#[cfg(native_host)]
mod link;
mod module;
mod object;
mod objects;
mod roots;
mod runtime;
mod target;
mod texts;
#[cfg(native_host)]
mod tiers;
mod untagged;
mod words;

#[cfg(native_host)]
pub(crate) use jit::Jit;
#[cfg(native_host)]
pub(crate) use link::link;
pub(crate) use object::object;
