//! What has been written to files and not yet passed on. Any thread that ends the process can reach it.
//!
//! Nothing is allocated under these locks, since running out of memory ends the process from within the
//! allocator. Only regular files are buffered, so no lock is held while waiting for a reader.

use std::collections::LinkedList;
use std::fs::File;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const BUFFER_BYTES: usize = 16 << 10;

static ALL: Mutex<LinkedList<Arc<Buffer>>> = Mutex::new(LinkedList::new());

/// Flushes every file that any run has open, for a process that is about to end.
pub fn flush_files() {
    for buffer in lock(&ALL).iter() {
        let _ = buffer.drain(&mut lock(&buffer.bytes));
    }
}

/// The same without waiting for a lock, so that a signal handler may call it.
pub fn flush_files_if_free() {
    let Ok(all) = ALL.try_lock() else { return };
    for buffer in all.iter() {
        if let Ok(mut bytes) = buffer.bytes.try_lock() {
            let _ = buffer.drain(&mut bytes);
        }
    }
}

/// A buffered writer, which flushes when it is dropped.
pub(crate) struct Pending(Arc<Buffer>);

struct Buffer {
    file: Arc<File>,
    bytes: Mutex<Vec<u8>>,
}

impl Pending {
    pub(crate) fn new(file: Arc<File>) -> Pending {
        let buffer = Arc::new(Buffer { file, bytes: Mutex::new(Vec::with_capacity(BUFFER_BYTES)) });
        let mut link = LinkedList::from([Arc::clone(&buffer)]);
        lock(&ALL).append(&mut link);
        Pending(buffer)
    }

    pub(crate) fn write(&self, more: &[u8]) -> io::Result<()> {
        let mut bytes = lock(&self.0.bytes);
        if bytes.len() + more.len() > BUFFER_BYTES {
            self.0.drain(&mut bytes)?;
        }
        if more.len() > BUFFER_BYTES {
            return (&*self.0.file).write_all(more);
        }
        bytes.extend_from_slice(more);
        Ok(())
    }

    pub(crate) fn flush(&self) -> io::Result<()> {
        self.0.drain(&mut lock(&self.0.bytes))
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        // Whoever can report a failure has flushed already.
        let _ = self.flush();
        lock(&ALL).extract_if(|buffer| Arc::ptr_eq(buffer, &self.0)).next();
    }
}

impl Buffer {
    /// A failure is reported once, and what could not be written is dropped.
    fn drain(&self, bytes: &mut Vec<u8>) -> io::Result<()> {
        let written = (&*self.file).write_all(bytes);
        bytes.clear();
        written
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
