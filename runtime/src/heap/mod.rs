//! A precise, generational, copying collector.
//!
//! Objects are born in the nursery, by bumping a pointer within a [`Window`] that compiled code
//! uses directly. A minor collection moves the survivors to the old space; a major one moves
//! everything alive to a new old space. Large objects are born old. Constants live outside both
//! spaces, never move and never change.
//!
//! A write barrier remembers each place in the old space that is given a young value.
//!
//! One budget covers the heap and the program's stack. A major collection needs room for a second
//! copy of the old space, so that space may fill half of what the stack and the nursery leave.

mod collector;

pub use collector::{Collector, Roots};
use collector::{Extent, Space};

use crate::object::{Header, Kind, Leaf};
use crate::{Region, Stop, Value, allowance};

const NURSERY_BYTES: usize = 4 << 20;
const LARGEST_NURSERY: usize = 1 << 30;
const LEAST_OLD_BYTES: usize = 8 << 20;
/// An object is large if this many of its size would overflow the nursery.
const LARGE_SHARE: usize = 16;
/// The remembered set is cleared of repeats when it has this many entries, or twice what was left.
const LEAST_REMEMBERED: usize = 1 << 12;

/// Under stress, a collection that does more work than this earns as much allocation before the
/// next, so that a deep recursion is still linear.
const STRESS_FREE_WORK: usize = 32 << 10;
/// Under stress, every other collection is a major one, until there have been this many.
const STRESS_MAJORS: u64 = 500;
/// What stress fills a collected nursery with, so that a root that was missed is soon noticed.
const POISON: u8 = 0xdb;

/// How a run's memory is managed.
#[derive(Clone, Copy, Debug)]
pub struct Memory {
    /// The bytes that the heap and the stack may take together.
    pub limit: usize,
    /// Whether to collect at every allocation, to test the compiler and the collector.
    pub stress: bool,
}

/// The free part of the nursery, and what the write barrier needs to know of it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Window {
    /// The next free byte.
    pub next: usize,
    /// The end of the free part.
    pub limit: usize,
    /// One more than the nursery's first address.
    pub young_start: usize,
    /// Half the size of all that the nursery may ever be.
    pub young_half: usize,
}

impl Window {
    /// Whether `value` points into the nursery. The rotation makes an integer enormous, so that one
    /// comparison tests the tag and both ends. A very few floats pass too.
    #[inline]
    pub fn is_young(&self, value: Value) -> bool {
        (value.0 as usize).wrapping_sub(self.young_start).rotate_right(1) < self.young_half
    }

    /// The same, with no float mistaken for a pointer.
    #[inline]
    fn points_in(&self, value: Value) -> bool {
        self.is_young(value) && value.is_pointer()
    }
}

pub(crate) struct Heap {
    pub(crate) window: Window,
    memory: Memory,
    nursery: Region,
    /// The most of the nursery that has been in use.
    nursery_bytes: usize,
    /// An object that is larger is born old.
    large_bytes: usize,
    old: Space,
    /// The size of the old space at which the next collection is a major one.
    major_at: usize,
    remembered: Vec<*mut Value>,
    remembered_limit: usize,
    stack_bytes: usize,
    collections: u64,
}

impl Heap {
    pub(crate) fn new(memory: Memory) -> Result<Heap, Stop> {
        let nursery = Region::reserve_portion(LARGEST_NURSERY.min(memory.limit / 4), 32)?;
        let (start, nursery_bytes) = (nursery.start() as usize, NURSERY_BYTES.min(nursery.bytes()));
        let limit = if memory.stress { start } else { start + nursery_bytes };
        let major_at = LEAST_OLD_BYTES.min(memory.limit / 4);
        Ok(Heap {
            window: Window {
                next: start,
                limit,
                young_start: start + 1,
                young_half: nursery.bytes() / 2,
            },
            memory,
            old: Space::new(Region::reserve(major_at + nursery.bytes())?),
            nursery,
            nursery_bytes,
            large_bytes: nursery_bytes / LARGE_SHARE,
            major_at,
            remembered: Vec::new(),
            remembered_limit: LEAST_REMEMBERED,
            stack_bytes: 0,
            collections: 0,
        })
    }

    pub(crate) fn budget(&self) -> usize {
        self.memory.limit
    }

    /// Charges the budget for a stack of `bytes` in all.
    pub(crate) fn grow_stack_to(&mut self, bytes: usize) -> Result<(), Stop> {
        self.stack_bytes = self.stack_bytes.max(bytes);
        let total = self.stack_bytes + self.nursery_bytes + self.old.used();
        if total > self.budget() { Err(Stop::OutOfMemory) } else { Ok(()) }
    }

    pub(crate) fn release_stack(&mut self) {
        self.stack_bytes = 0;
    }

    /// The free words where an object of that many would go. This never collects, so values stay valid.
    /// They remain free until [`Self::commit`].
    #[inline]
    pub(crate) fn room<'a>(&mut self, words: usize) -> Result<Room<'a>, Full> {
        let bytes = words.saturating_mul(8);
        let (start, free) = match bytes > self.large_bytes {
            true => (self.old.take(0), self.major_at.saturating_sub(self.old.used())),
            false => (self.window.next as *mut Value, self.window.limit - self.window.next),
        };
        if bytes > free {
            return Err(Full(bytes));
        }
        // SAFETY: these words are within a region and hold no object. The heap gives out no more before the
        // room is committed or dropped.
        Ok(Room(unsafe { std::slice::from_raw_parts_mut(start.cast(), words) }))
    }

    /// Makes an object of the start of `room`, whose payload has been written.
    #[inline]
    pub(crate) fn commit(&mut self, Room(words): Room, header: Header) -> Value {
        words[0] = header.0;
        if size_of_val(words) > self.large_bytes {
            self.old.take(header.words());
        } else {
            self.window.next += 8 * header.words();
        }
        Value::pointer(words.as_mut_ptr().cast(), Value::OBJECT_TAG)
    }

    #[inline]
    pub(crate) fn leaf(&mut self, leaf: Leaf) -> Result<Value, Full> {
        let header = checked(leaf.header(), leaf.length())?;
        let room = self.room(header.words())?;
        leaf.write(room.0);
        Ok(self.commit(room, header))
    }

    /// An object of this kind and tag, whose words `fill` writes.
    ///
    /// # Safety
    /// It must write a valid value in each place of a block.
    #[inline]
    pub(crate) unsafe fn block(
        &mut self,
        (kind, tag): (Kind, u16),
        length: usize,
        fill: impl FnOnce(&mut [Value]),
    ) -> Result<Value, Full> {
        let header = checked(Header::new(kind, tag, length), length)?;
        let mut room = self.room(length + 1)?;
        // SAFETY: a value is a word.
        let values: &mut [Value] =
            unsafe { std::slice::from_raw_parts_mut(room.payload().as_mut_ptr().cast(), length) };
        fill(values);
        if size_of_val(room.0) > self.large_bytes
            && header.holds_values()
            && values.iter().any(|&it| self.window.points_in(it))
        {
            // A block that is born old may not hold a young value, so the nursery is emptied first.
            return Err(Full(0));
        }
        Ok(self.commit(room, header))
    }

    /// Collects, so that what was [`Full`] is no longer.
    pub(crate) fn make_room(
        &mut self,
        Full(bytes): Full,
        roots: &mut dyn Roots,
    ) -> Result<(), Stop> {
        match bytes {
            _ if bytes > self.budget() => Err(Stop::OutOfMemory),
            _ if bytes > self.large_bytes => self.collect_all(bytes, roots),
            _ => self.collect(bytes, roots),
        }
    }

    /// Copies values to the places from `to` on, with the write barrier. The two may overlap.
    ///
    /// # Safety
    /// The values must be valid, and the places be values of one object in the heap.
    #[inline]
    pub(crate) unsafe fn copy_values(&mut self, from: *const Value, to: *mut Value, count: usize) {
        // SAFETY: our caller's duty.
        unsafe {
            if count > 0 && !self.window.is_young(Value::pointer(to, Value::PAIR_TAG)) {
                (0..count).for_each(|index| self.before_store(to.add(index), *from.add(index)));
            }
            to.copy_from(from, count);
        }
    }

    /// The write barrier: notes a `place` in the old space that is about to get a young `value`.
    ///
    /// # Safety
    /// `place` must be one of the values of an object in the heap.
    #[inline]
    pub(crate) unsafe fn before_store(&mut self, place: *mut Value, value: Value) {
        let is_young = |value| self.window.points_in(value);
        // SAFETY: our caller's duty.
        let before = unsafe { place.read() };
        // If the place holds a young value, it is remembered already.
        if !is_young(Value::pointer(place, Value::PAIR_TAG)) && is_young(value) && !is_young(before)
        {
            self.remember(place);
        }
    }

    fn remember(&mut self, place: *mut Value) {
        self.remembered.push(place);
        if self.remembered.len() == self.remembered_limit {
            self.remembered.sort_unstable();
            self.remembered.dedup();
            self.remembered_limit = LEAST_REMEMBERED.max(2 * self.remembered.len());
        }
    }

    /// Whether `object` is in the heap, and so is no constant.
    #[inline]
    pub(crate) fn holds(&self, object: Value) -> bool {
        self.window.is_young(object) || self.old.extent().contains(object)
    }

    /// Collects, and leaves a window of at least `wanted` bytes.
    pub(crate) fn collect(&mut self, wanted: usize, roots: &mut dyn Roots) -> Result<(), Stop> {
        let before = self.old.used();
        let stack = self.collect_nursery(roots);
        let promoted = self.old.used() - before;
        self.collections += 1;
        let is_stressed = self.memory.stress
            && self.collections.is_multiple_of(2)
            && self.collections < 2 * STRESS_MAJORS;
        if self.old.used() > self.major_at || is_stressed {
            self.collect_all(0, roots)?;
        }
        // Each collection reads the whole stack. A nursery in proportion to it keeps the total linear.
        let size = match stack + promoted {
            work if self.memory.stress => {
                if work > STRESS_FREE_WORK {
                    work
                } else {
                    0
                }
            }
            _ => NURSERY_BYTES.max(stack),
        };
        let size = size.max(wanted).min(self.nursery.bytes());
        self.nursery_bytes = self.nursery_bytes.max(size);
        self.window.limit = self.window.next + size;
        if size < wanted { Err(Stop::OutOfMemory) } else { self.grow_stack_to(0) }
    }

    /// Takes `bytes` from the nursery, and gives the address just past them.
    pub(crate) fn claim(&mut self, bytes: usize, roots: &mut dyn Roots) -> Result<usize, Stop> {
        if self.window.next + bytes > self.window.limit {
            self.collect(bytes, roots)?;
        }
        self.window.next += bytes;
        Ok(self.window.next)
    }

    /// Gives the size of the stack. The old space always has room: it is one nursery larger than
    /// `major_at`.
    fn collect_nursery(&mut self, roots: &mut dyn Roots) -> usize {
        let mut collector = Collector::new([self.nursery_extent(), Extent::EMPTY], &mut self.old);
        for place in self.remembered.drain(..) {
            // SAFETY: the place is in an old object, and those move only when the set is emptied.
            unsafe { collector.keep(&mut *place) };
        }
        let stack = roots.trace(&mut collector);
        collector.finish();
        self.empty_nursery();
        stack
    }

    /// Collects both spaces, and leaves room for `wanted` more bytes in the old one.
    fn collect_all(&mut self, wanted: usize, roots: &mut dyn Roots) -> Result<(), Stop> {
        let ceiling = self.budget().saturating_sub(self.stack_bytes + self.nursery_bytes) / 2;
        // The stack counts, because a major collection must read that too.
        let stack = self.stack_bytes;
        let threshold =
            |alive: usize| (2 * (alive + wanted) + stack).max(LEAST_OLD_BYTES).min(ceiling);
        let most_alive = self.old.used() + self.nursery_extent().bytes;

        // Where address space is short, a smaller space will do, and fills sooner.
        let roomy = allowance::portion(threshold(most_alive), 2);
        let capacity = roomy.max(most_alive + wanted.min(ceiling));
        // A program that has filled one old space is likely to fill the next.
        let is_busy = self.old.used() >= LEAST_OLD_BYTES;
        let reserve = if is_busy { Region::reserve_busy } else { Region::reserve };
        let mut to = Space::new(reserve(capacity + self.nursery.bytes())?);
        let mut collector = Collector::new([self.nursery_extent(), self.old.extent()], &mut to);
        roots.trace(&mut collector);
        collector.finish();
        self.remembered.clear();
        self.empty_nursery();
        self.old = to;

        self.major_at = threshold(self.old.used()).min(capacity);
        // With almost no room left, the run would do little but collect.
        let needed = self.old.used() + wanted;
        if needed + needed / 16 > ceiling.min(capacity) { Err(Stop::OutOfMemory) } else { Ok(()) }
    }

    fn nursery_extent(&self) -> Extent {
        let start = self.nursery.start() as usize;
        Extent { start, bytes: self.window.next - start }
    }

    fn empty_nursery(&mut self) {
        let Extent { start, bytes } = self.nursery_extent();
        if self.memory.stress {
            // SAFETY: this part of the nursery has just been collected, and nothing refers to it.
            unsafe { self.nursery.start().cast::<u8>().write_bytes(POISON, bytes) };
        }
        self.window.next = start;
    }
}

/// Free words, of which the first is for a header.
pub(crate) struct Room<'a>(&'a mut [i64]);

impl Room<'_> {
    #[inline]
    pub(crate) fn payload(&mut self) -> &mut [i64] {
        &mut self.0[1..]
    }
}

/// There is no room for this many bytes without a collection.
#[derive(Clone, Copy)]
pub(crate) struct Full(usize);

/// `header`, unless it cannot tell a length so great.
#[inline]
pub(crate) fn checked(header: Header, length: usize) -> Result<Header, Full> {
    if length > Header::LONGEST { Err(Full(usize::MAX)) } else { Ok(header) }
}
