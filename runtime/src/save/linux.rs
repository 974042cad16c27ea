//! What only Linux has: files with no name, and access lists that are attributes.

use std::ffi::{CStr, CString};
use std::fs::{File, OpenOptions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

const ACCESS_LIST: &CStr = c"system.posix_acl_access";
const LONGEST_ATTRIBUTE: usize = 64 << 10;

/// Gives nothing unless the file can be [linked](link) later.
pub(super) fn open_unnamed(folder: &Path, mode: u32) -> Option<File> {
    let opened =
        OpenOptions::new().write(true).mode(mode).custom_flags(libc::O_TMPFILE).open(folder);
    opened.ok().filter(|file| name_in_proc(file).exists())
}

/// Gives an unnamed file the name `path`, unless that is taken.
pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
    let (from, to, here) = (c_string(&name_in_proc(file))?, c_string(path)?, libc::AT_FDCWD);
    // SAFETY: both strings are there to be read.
    checked(unsafe {
        libc::linkat(here, from.as_ptr(), here, to.as_ptr(), libc::AT_SYMLINK_FOLLOW)
    })
}

/// The mode alone would give a file's group all that its list gives to anyone.
pub(super) fn copy_access_list(from: &Path, to: &File) -> io::Result<()> {
    let (from, to, name) = (c_string(from)?, to.as_raw_fd(), ACCESS_LIST.as_ptr());
    let mut list = vec![0u8; LONGEST_ATTRIBUTE];
    // SAFETY: the strings are there to be read, and no length is more than that of `list`.
    unsafe {
        let length = libc::getxattr(from.as_ptr(), name, list.as_mut_ptr().cast(), list.len());
        let Ok(length) = usize::try_from(length) else {
            // The new file may have got a list from its folder.
            libc::fremovexattr(to, name);
            return Ok(());
        };
        checked(libc::fsetxattr(to, name, list.as_ptr().cast(), length, 0))
    }
}

fn name_in_proc(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}

fn c_string(path: &Path) -> io::Result<CString> {
    Ok(CString::new(path.as_os_str().as_bytes())?)
}

fn checked(result: libc::c_int) -> io::Result<()> {
    if result == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}
