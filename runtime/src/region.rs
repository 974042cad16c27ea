//! Address space that costs memory only once it is touched.

use memmap2::{MmapMut, MmapOptions};

use crate::{Stop, allowance};

/// Small programs stay on small pages: clearing one huge page takes longer than they run.
#[cfg(target_os = "linux")]
const SMALL_PAGES: usize = 1 << 20;
/// Linux starts a region on the edge of a huge page if its size is a multiple of this.
const HUGE_PAGE: usize = 2 << 20;

/// A run of zeroed words that never moves.
pub struct Region {
    start: *mut i64,
    memory: MmapMut,
}

impl Region {
    /// Reserves `bytes`, rounded up to a whole number of words.
    pub fn reserve(bytes: usize) -> Result<Region, Stop> {
        let bytes = bytes.max(1).checked_next_multiple_of(8).ok_or(Stop::OutOfMemory)?;
        let mapped = MmapOptions::new().len(bytes).no_reserve_swap().map_anon();
        let mut memory = mapped.map_err(|_| Stop::OutOfMemory)?;
        #[cfg(target_os = "linux")]
        if let Some(middle) = bytes.checked_sub(2 * SMALL_PAGES) {
            // Only advice: without huge pages the region works all the same.
            let _ = memory.advise_range(memmap2::Advice::HugePage, SMALL_PAGES, middle);
        }
        Ok(Region { start: memory.as_mut_ptr().cast(), memory })
    }

    /// The same, for a region of which megabytes will be used. It has huge pages from its start.
    pub(crate) fn reserve_busy(bytes: usize) -> Result<Region, Stop> {
        let bytes = bytes.checked_next_multiple_of(HUGE_PAGE).ok_or(Stop::OutOfMemory)?;
        let region = Region::reserve(bytes)?;
        #[cfg(target_os = "linux")]
        let _ = region.memory.advise(memmap2::Advice::HugePage);
        Ok(region)
    }

    /// Reserves `bytes`, or the largest half, quarter, … of it that the system allows.
    pub fn reserve_up_to(bytes: usize) -> Result<Region, Stop> {
        (0..usize::BITS)
            .find_map(|halvings| Region::reserve(bytes >> halvings).ok())
            .ok_or(Stop::OutOfMemory)
    }

    /// The same, but takes at most one `share`th of the address space that is left.
    pub fn reserve_portion(bytes: usize, share: usize) -> Result<Region, Stop> {
        Region::reserve_up_to(allowance::portion(bytes, share))
    }

    /// The first word.
    #[inline]
    pub fn start(&self) -> *mut i64 {
        self.start
    }

    /// The size.
    pub fn bytes(&self) -> usize {
        self.memory.len()
    }
}
