//! Limits that hold for a whole process, whatever it is doing.
//!
//! A run's heap and stack keep to their budget by themselves. These guards cover the rest: the
//! compiler, the views, and the inside of one long operation on big integers. Both end the process.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use crate::{Stop, allowance, process};

/// The most that [`default_max_memory`] can be.
pub const DEFAULT_MAX_MEMORY: usize = 2 << 30;

/// What the compiler may always allocate, however small a program's limit is.
const LEAST_ALLOWANCE: usize = 32 << 20;

const MOST_UNCOUNTED: usize = 64 << 10;

/// The memory limit when none is given, so that runaway recursion ends in a message. In a container
/// it leaves a quarter for all else, since the system would end the process without one.
pub fn default_max_memory() -> usize {
    static KNOWN: LazyLock<usize> = LazyLock::new(|| {
        let container = allowance::container_memory().unwrap_or(usize::MAX);
        DEFAULT_MAX_MEMORY.min(container / 4 * 3)
    });
    *KNOWN
}

/// Reads a size such as `65536`, `512M` or `1.5G`. The units are powers of 1024.
pub fn parse_size(text: &str) -> Result<usize, String> {
    let unit_start = text.find(char::is_alphabetic).unwrap_or(text.len());
    let (number, unit) = text.split_at(unit_start);
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        "T" | "TB" | "TIB" => Some(40),
        _ => None,
    };
    let bytes = number.trim().parse::<f64>().ok().zip(shift).map(|(n, shift)| n * 2f64.powi(shift));
    match bytes {
        Some(bytes) if bytes >= 1.0 => Ok(bytes.min(2f64.powi(46)) as usize),
        _ => Err(format!("`{text}` is not a size, like 512M or 2G")),
    }
}

/// Whether `KLEENE_GC_STRESS` asks for a collection at every allocation.
pub fn is_stress_on() -> bool {
    std::env::var_os("KLEENE_GC_STRESS").is_some_and(|value| !value.is_empty() && value != "0")
}

/// Ends the process after `limit`, keeping its output so far.
pub fn limit_time(limit: Duration) {
    let watchdog = thread::Builder::new().stack_size(1 << 17).spawn(move || {
        thread::sleep(limit);
        process::exit(Err(Stop::OutOfTime));
    });
    if let Err(error) = watchdog {
        process::exit(Err(Stop::Usage(format!("cannot keep a time limit: {error}"))));
    }
}

/// A global allocator that ends the process, keeping its output so far, at a limit.
///
/// Where address space is short it uses the system's allocator, as a faster one may reserve gigabytes.
pub struct LimitedAllocator<Inner = System> {
    inner: Inner,
    used: AtomicIsize,
    limit: AtomicUsize,
}

impl<Inner> LimitedAllocator<Inner> {
    /// Holds `inner` to the default limit.
    pub const fn around(inner: Inner) -> Self {
        LimitedAllocator {
            inner,
            used: AtomicIsize::new(0),
            limit: AtomicUsize::new(DEFAULT_MAX_MEMORY),
        }
    }

    /// Changes the limit.
    pub fn limit_to(&self, bytes: usize) {
        self.limit.store(bytes.max(LEAST_ALLOWANCE), Relaxed);
    }

    /// Gives the new total, if this brings it up to date. A thread keeps small changes to itself, since
    /// an atomic addition would cost more than the allocation.
    fn count(&self, change: isize) -> Option<usize> {
        thread_local!(static UNCOUNTED: Cell<isize> = const { Cell::new(0) });
        let change = UNCOUNTED.get().saturating_add(change);
        let is_small = change.unsigned_abs() < MOST_UNCOUNTED;
        UNCOUNTED.set(if is_small { change } else { 0 });
        (!is_small)
            .then(|| self.used.fetch_add(change, Relaxed).saturating_add(change).max(0) as usize)
    }

    fn charge(&self, bytes: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
        let is_allowed =
            self.count(bytes as isize).is_none_or(|used| used <= self.limit.load(Relaxed));
        let block = if is_allowed { allocate() } else { std::ptr::null_mut() };
        if block.is_null() {
            // Writing the message may allocate.
            self.limit.store(usize::MAX, Relaxed);
            process::exit(Err(Stop::OutOfMemory));
        }
        block
    }
}

/// Passes a request on to the allocator that this process uses.
macro_rules! forward {
    ($self:ident.$method:ident($($argument:expr),*)) => {
        match allowance::address_space() {
            None => $self.inner.$method($($argument),*),
            Some(_) => System.$method($($argument),*),
        }
    };
}

// SAFETY: every request goes unchanged to one and the same allocator, or never returns.
unsafe impl<Inner: GlobalAlloc> GlobalAlloc for LimitedAllocator<Inner> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: our caller has the same duties as we have to the inner allocator.
        self.charge(layout.size(), || unsafe { forward!(self.alloc(layout)) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        self.charge(layout.size(), || unsafe { forward!(self.alloc_zeroed(layout)) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.count(-(layout.size() as isize));
        // SAFETY: as in `alloc`.
        unsafe { forward!(self.dealloc(block, layout)) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        self.count(-(layout.size() as isize));
        // SAFETY: as in `alloc`.
        self.charge(new_size, || unsafe { forward!(self.realloc(block, layout, new_size)) })
    }
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes() {
        assert_eq!(parse_size("512M"), Ok(512 << 20));
        assert_eq!(parse_size("1.5g"), Ok(3 << 29));
        assert_eq!(parse_size("64 MiB"), Ok(64 << 20));
        assert_eq!(parse_size("4096"), Ok(4096));
        for wrong in ["", "M", "0", "-1G", "12Q", "inf", "nan"] {
            assert!(parse_size(wrong).is_err(), "{wrong}");
        }
    }
}
