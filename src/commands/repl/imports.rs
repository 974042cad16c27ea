//! The files that entries import, as they were at the time.
//!
//! The front end reads the whole session for each entry, and asks for the same files in the same order.
//! Without a record, editing or removing one would change what an old entry has defined. So would adding one
//! that was looked for in vain.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::Path;

use crate::files;

thread_local! {
    static CONTENTS: RefCell<Vec<io::Result<Vec<u8>>>> = const { RefCell::new(Vec::new()) };
    static NEXT: Cell<usize> = const { Cell::new(0) };
}

/// Must come before each reading of the session.
pub(super) fn rewind() {
    NEXT.set(0);
}

pub(super) fn read(path: &Path) -> io::Result<Vec<u8>> {
    let index = NEXT.replace(NEXT.get() + 1);
    CONTENTS.with_borrow_mut(|contents| {
        if index == contents.len() {
            contents.push(files::import(path));
        }
        match &contents[index] {
            Ok(bytes) => Ok(bytes.clone()),
            Err(error) => Err(io::Error::new(error.kind(), error.to_string())),
        }
    })
}
