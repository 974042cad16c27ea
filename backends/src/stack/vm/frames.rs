//! The VM's memory, and the roots in it.

#![allow(unsafe_code)]

use dashu_int::IBig;
use kleene_ir::Token;
use kleene_runtime::{Collector, Region, Roots, Runtime, Stop, Value};

use super::op::{Loaded, Op};

/// Room for the globals and the top frame of the largest program.
const BESIDE_THE_LIMIT: usize = 1 << 30;

/// The globals and then the frames are in one region. The calls in progress are in another, where
/// no instruction can reach them.
pub(super) struct Memory {
    values: Region,
    calls: Region,
    /// How many globals hold values.
    set_globals: usize,
}

impl Memory {
    pub(super) fn new(max_memory: usize) -> Result<Memory, Stop> {
        let values = Region::reserve_portion(max_memory.saturating_add(BESIDE_THE_LIMIT), 4)?;
        Ok(Memory { values, calls: Region::reserve_portion(max_memory, 8)?, set_globals: 0 })
    }

    /// Makes ready for a program. Of the globals that are new, the first `shared` start as `unset`. The
    /// others and the top frame start as 0.
    pub(super) fn clear(
        &mut self,
        code: &Loaded,
        shared: usize,
        top_frame: usize,
    ) -> Result<(), Stop> {
        let end = code.globals + top_frame;
        if 8 * (end + code.largest_frame) > self.values.bytes() {
            return Err(Stop::OutOfMemory);
        }
        // SAFETY: the region is that large, and no program is running in it.
        let values = unsafe { std::slice::from_raw_parts_mut(self.globals(), end) };
        let new = &mut values[std::mem::replace(&mut self.set_globals, code.globals)..];
        new.fill(Value::ZERO);
        new[..shared].fill(Value::token(Token::Unset as u8));
        Ok(())
    }

    /// The value of a global, if it is an integer.
    pub(super) fn integer(&self, global: usize) -> Option<IBig> {
        if global >= self.set_globals {
            return None;
        }
        // SAFETY: a global that has been set holds a valid value.
        unsafe { Runtime::integer(*self.globals().add(global)) }
    }

    pub(super) fn globals(&self) -> *mut Value {
        self.values.start().cast()
    }

    pub(super) fn first_call(&self) -> *mut *const Op {
        self.calls.start().cast()
    }

    /// Asks for room to go on from a frame at `base` with calls up to `call`. Gives how far each
    /// may then go before asking again.
    pub(super) fn grow(
        &self,
        code: &Loaded,
        runtime: &mut Runtime,
        base: *mut Value,
        call: *mut *const Op,
    ) -> Result<(*mut Value, *mut *const Op), Stop> {
        let values = base as usize - self.globals() as usize + 8 * code.largest_frame;
        let calls = call as usize - self.first_call() as usize + 8;
        let spare = (runtime.grow_stack(values + calls)? - values - calls) / 16;
        if values + 8 * spare > self.values.bytes() || calls + 8 * spare > self.calls.bytes() {
            return Err(Stop::OutOfMemory);
        }
        Ok((base.wrapping_add(spare), call.wrapping_add(spare)))
    }
}

/// A program that is suspended in an operation.
pub(super) struct Suspended<'a> {
    pub(super) code: &'a Loaded,
    pub(super) memory: &'a Memory,
    pub(super) pc: *const Op,
    pub(super) base: *mut Value,
    /// Just past the innermost call in progress.
    pub(super) call: *mut *const Op,
}

impl Roots for Suspended<'_> {
    fn trace(&mut self, collector: &mut Collector) -> usize {
        let Suspended { code, memory, mut pc, mut base, mut call } = *self;
        // SAFETY: the loop keeps these pointers within their regions, and each call on record says
        // where its callee's frame starts. Globals always hold values, and the translator lists a
        // register as live only where it does.
        unsafe {
            (0..code.globals).for_each(|global| collector.keep(&mut *memory.globals().add(global)));
            loop {
                for register in code.site(pc).live.registers() {
                    collector.keep(&mut *base.add(register as usize));
                }
                if call == memory.first_call() {
                    return self.base as usize - base as usize;
                }
                call = call.sub(1);
                pc = *call;
                base = base.sub((*pc).a as usize);
            }
        }
    }
}
