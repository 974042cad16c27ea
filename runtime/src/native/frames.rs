//! Finds the roots of machine code by following frame pointers.

use rustc_hash::FxHashMap;

use super::Context;
use crate::{Collector, Roots, Value};

/// For each return address, the distances of the caller's roots below its frame pointer.
pub(super) type FrameTable = FxHashMap<usize, &'static [u32]>;

/// A program that is suspended in a call of the runtime.
pub(super) struct Suspended<'a> {
    pub(super) context: *mut Context,
    /// Built by the first collection, since most runs have none.
    pub(super) table: &'a mut Option<FrameTable>,
    pub(super) frame: *const usize,
    pub(super) return_address: usize,
}

impl Roots for Suspended<'_> {
    fn trace(&mut self, collector: &mut Collector) -> usize {
        // SAFETY: the context is that of the running program, whose code keeps frame pointers and
        // has stored a valid value at each place that the table lists for a call in progress. The
        // trampoline called `main` with a null frame pointer.
        unsafe {
            let globals = self.context.add(1).cast::<Value>();
            for index in 0..(*self.context).global_count {
                collector.keep(&mut *globals.add(index));
            }
            let table = self.table.get_or_insert_with(|| read_table(&*self.context));
            let (mut frame, mut return_address) = (self.frame, self.return_address);
            let (mut outermost, mut latest): (_, (usize, &[u32])) = (frame, (0, &[]));
            while !frame.is_null() {
                // In a deep recursion, most frames are like the one before.
                if latest.0 != return_address {
                    latest =
                        (return_address, table.get(&return_address).copied().unwrap_or_default());
                }
                outermost = frame;
                for &distance in latest.1 {
                    collector.keep(&mut *frame.byte_sub(distance as usize).cast_mut().cast());
                }
                return_address = frame.add(1).read();
                frame = frame.read() as *const usize;
            }
            outermost as usize - self.frame as usize
        }
    }
}

/// # Safety
/// `context` must be a compiled program's, and the table must not outlive the run.
unsafe fn read_table(context: &Context) -> FrameTable {
    let mut table = FrameTable::default();
    // SAFETY: the compiler wrote these pointers and lengths.
    let functions =
        unsafe { std::slice::from_raw_parts(context.functions, context.function_count) };
    for function in functions.iter().filter(|function| function.length > 0) {
        // SAFETY: as above.
        let mut calls = unsafe { std::slice::from_raw_parts(function.calls, function.length) };
        while let [offset, count, ref rest @ ..] = *calls {
            let roots;
            (roots, calls) = rest.split_at(count as usize);
            table.insert(function.code as usize + offset as usize, roots);
        }
    }
    table
}
