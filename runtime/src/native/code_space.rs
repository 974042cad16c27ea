//! Memory for code that is made while the program runs.

use std::io;

use crate::{Region, Stop};

const PAGE: usize = 4096;
/// Any address in it is near enough to any other for a direct call.
const BYTES: usize = 1 << 30;

/// Code is packed together, although it comes a function at a time. No page is ever both writable and
/// executable, so the program must be suspended from the first [`code`](Self::code) until
/// [`seal`](Self::seal).
pub struct CodeSpace {
    region: Region,
    used: usize,
    /// The first page of the code that is being written.
    open: Option<usize>,
}

// SAFETY: it owns its region, and hands out only raw pointers.
unsafe impl Send for CodeSpace {}

impl CodeSpace {
    /// Reserves address space.
    pub fn new() -> Result<CodeSpace, Stop> {
        Ok(CodeSpace { region: Region::reserve_portion(BYTES, 8)?, used: 0, open: None })
    }

    /// Fails if the system lets this process execute nothing that it has written.
    pub fn try_executing() -> io::Result<()> {
        let region = Region::reserve(PAGE).map_err(|_| io::ErrorKind::OutOfMemory)?;
        CodeSpace { region, used: PAGE, open: Some(0) }.seal()
    }

    /// Room for code.
    pub fn code(&mut self, bytes: usize, alignment: usize) -> io::Result<*mut u8> {
        if self.open.is_none() {
            let page = *self.open.insert(self.used / PAGE * PAGE);
            self.protect(page, libc::PROT_WRITE)?;
        }
        self.take(bytes, alignment)
    }

    /// Room that stays writable.
    pub fn data(&mut self, bytes: usize) -> io::Result<*mut u8> {
        self.seal()?;
        self.take(bytes.next_multiple_of(PAGE), PAGE)
    }

    /// Makes all the code executable.
    pub fn seal(&mut self) -> io::Result<()> {
        self.open.take().map_or(Ok(()), |page| self.protect(page, libc::PROT_EXEC))
    }

    fn take(&mut self, bytes: usize, alignment: usize) -> io::Result<*mut u8> {
        let start = self.used.next_multiple_of(alignment);
        if start + bytes > self.region.bytes() {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.used = start + bytes;
        Ok(self.region.start().cast::<u8>().wrapping_add(start))
    }

    /// Sets what may be done, besides reading, to the pages in use from `page` on.
    fn protect(&self, page: usize, access: libc::c_int) -> io::Result<()> {
        let (start, bytes) = (self.region.start().wrapping_byte_add(page), self.used - page);
        // Some emulators refuse an empty range.
        if bytes == 0 {
            return Ok(());
        }
        // SAFETY: these pages are within the region, and hold only code, to which Rust has no reference.
        let failed = unsafe { libc::mprotect(start.cast(), bytes, libc::PROT_READ | access) } != 0;
        if failed { Err(io::Error::last_os_error()) } else { Ok(()) }
    }
}
