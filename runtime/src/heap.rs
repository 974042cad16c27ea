//! A precise, generational, copying collector.
//!
//! Objects are born in the nursery by bumping a pointer. A minor collection moves the survivors
//! to the old space; a major one moves everything alive to a new old space. Large objects are
//! born old. Constants live outside both spaces and never move.
//!
//! One budget covers the heap and the program's stack. A major collection needs room for a second
//! copy of the old space, so that space may fill half of what the stack and the nursery leave.

use crate::object::{Header, Leaf};
use crate::{Region, Stop, Value};

const NURSERY_BYTES: usize = 1 << 20;
const LEAST_OLD_BYTES: usize = 4 << 20;
/// An object is large if this many of its size would overflow the nursery.
const LARGE_SHARE: usize = 8;
/// The low byte of a moved object's first word. The rest of the word is its new address.
const FORWARDED: i64 = 0xf7;

/// The values that a running program can still use.
pub trait Roots {
    /// Passes each of them to [`Collector::keep`].
    fn trace(&mut self, collector: &mut Collector);
}

pub(crate) struct Heap {
    nursery: Space,
    old: Space,
    /// The size of the old space at which the next collection is a major one.
    major_at: usize,
    budget: usize,
    stack_bytes: usize,
}

impl Heap {
    pub(crate) fn new(budget: usize) -> Result<Heap, Stop> {
        let nursery = Space::new(NURSERY_BYTES.min(budget / 4))?;
        let major_at = LEAST_OLD_BYTES.min(budget / 4);
        let old = Space::new(major_at + nursery.capacity())?;
        Ok(Heap { nursery, old, major_at, budget, stack_bytes: 0 })
    }

    pub(crate) fn budget(&self) -> usize {
        self.budget
    }

    /// Charges the budget for a stack of `bytes` in all.
    pub(crate) fn grow_stack_to(&mut self, bytes: usize) -> Result<(), Stop> {
        self.stack_bytes = self.stack_bytes.max(bytes);
        let total = self.stack_bytes + self.nursery.capacity() + self.old.used();
        if total > self.budget { Err(Stop::OutOfMemory) } else { Ok(()) }
    }

    pub(crate) fn allocate_leaf(
        &mut self,
        leaf: &Leaf,
        roots: &mut dyn Roots,
    ) -> Result<Value, Stop> {
        let words = leaf.words();
        let address = self.allocate(words, roots)?;
        // SAFETY: `allocate` has just set these words aside, and nothing else refers to them.
        leaf.write(unsafe { std::slice::from_raw_parts_mut(address, words) });
        Ok(Value::object(address))
    }

    fn allocate(&mut self, words: usize, roots: &mut dyn Roots) -> Result<*mut i64, Stop> {
        let bytes = words * 8;
        if bytes > self.nursery.capacity() / LARGE_SHARE {
            if self.old.used() + bytes > self.major_at {
                self.collect_all(bytes, roots)?;
            }
            return Ok(self.old.take(words));
        }
        if self.nursery.used() + bytes > self.nursery.capacity() {
            self.collect_nursery(roots);
            if self.old.used() > self.major_at {
                self.collect_all(0, roots)?;
            }
        }
        Ok(self.nursery.take(words))
    }

    /// The old space always has room for this: it is one nursery larger than `major_at`.
    fn collect_nursery(&mut self, roots: &mut dyn Roots) {
        let condemned = [self.nursery.extent(), Extent::EMPTY];
        roots.trace(&mut Collector { condemned, to: &mut self.old });
        self.nursery.clear();
    }

    /// Collects both spaces, and leaves room for `wanted` more bytes in the old one.
    fn collect_all(&mut self, wanted: usize, roots: &mut dyn Roots) -> Result<(), Stop> {
        let nursery = self.nursery.capacity();
        let ceiling = self.budget.saturating_sub(self.stack_bytes + nursery) / 2;
        let threshold = |alive: usize| (2 * (alive + wanted)).max(LEAST_OLD_BYTES).min(ceiling);
        let most_alive = self.old.used() + self.nursery.used();

        let mut to = Space::new(threshold(most_alive).max(most_alive) + nursery)?;
        let condemned = [self.nursery.extent(), self.old.extent()];
        roots.trace(&mut Collector { condemned, to: &mut to });
        self.nursery.clear();
        self.old = to;

        self.major_at = threshold(self.old.used());
        if self.old.used() + wanted > ceiling { Err(Stop::OutOfMemory) } else { Ok(()) }
    }
}

/// One collection under way.
pub struct Collector<'a> {
    condemned: [Extent; 2],
    to: &'a mut Space,
}

impl Collector<'_> {
    /// Keeps a value alive, and updates it if its object moves.
    ///
    /// # Safety
    /// `root` must hold a value that was valid when this collection began.
    #[inline]
    pub unsafe fn keep(&mut self, root: &mut Value) {
        let from = root.address();
        if !root.is_object() || !self.condemned.iter().any(|extent| extent.contains(from)) {
            return;
        }
        // SAFETY: a valid pointer into a condemned space is to a whole object, whose first word
        // is its header or, once it has moved, the forwarding word written below.
        unsafe {
            let first = from.read();
            if first & 0xff == FORWARDED {
                *root = Value(first >> 8);
                return;
            }
            let words = Header(first).words();
            let to = self.to.take(words);
            to.copy_from_nonoverlapping(from, words);
            *root = Value::object(to);
            from.write(root.0 << 8 | FORWARDED);
        }
    }
}

/// A region that fills from its start.
struct Space {
    region: Region,
    used_words: usize,
}

impl Space {
    fn new(bytes: usize) -> Result<Space, Stop> {
        Ok(Space { region: Region::reserve(bytes)?, used_words: 0 })
    }

    fn capacity(&self) -> usize {
        self.region.bytes()
    }

    fn used(&self) -> usize {
        self.used_words * 8
    }

    fn extent(&self) -> Extent {
        Extent { start: self.region.start() as usize, bytes: self.capacity() }
    }

    fn take(&mut self, words: usize) -> *mut i64 {
        let address = self.region.start().wrapping_add(self.used_words);
        self.used_words += words;
        assert!(self.used() <= self.capacity(), "a space is sized before it is filled");
        address
    }

    fn clear(&mut self) {
        self.used_words = 0;
    }
}

#[derive(Clone, Copy)]
struct Extent {
    start: usize,
    bytes: usize,
}

impl Extent {
    const EMPTY: Extent = Extent { start: 0, bytes: 0 };

    fn contains(self, address: *mut i64) -> bool {
        (address as usize).wrapping_sub(self.start) < self.bytes
    }
}
