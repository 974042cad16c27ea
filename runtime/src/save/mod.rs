//! Writes a file whole or not at all, for the command and for compiled programs.

mod draft;
#[cfg(target_os = "linux")]
mod linux;

use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::os::fd::{FromRawFd, RawFd};
use std::os::unix::fs::{FileExt, MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use crate::process::Hold;
use draft::Draft;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// What a file is for, which decides its mode.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// It is to be read.
    Data,
    /// It is to be run.
    Executable,
}

impl Kind {
    /// The mode of a new file, before the umask.
    fn new_mode(self) -> u32 {
        if self == Kind::Executable { 0o777 } else { 0o666 }
    }

    /// The mode of a file that takes the place of `old`. Whoever may read an executable may run it.
    fn mode_after(self, old: &Metadata) -> u32 {
        let mode = old.mode() & 0o777;
        if self == Kind::Executable { mode | (mode & 0o444) >> 2 } else { mode }
    }
}

/// Writes a new file. Gives `false`, and changes nothing, if the name is taken, even by a dangling link.
pub fn create(path: &Path, bytes: &[u8]) -> io::Result<bool> {
    let _hold = Hold::new()?;
    let draft = Draft::beside(path, Kind::Data.new_mode());
    match draft.and_then(|draft| draft.fill(bytes)?.publish_as_new(path)) {
        Ok(()) => Ok(true),
        Err(_) if fs::symlink_metadata(path).is_ok() => Ok(false),
        Err(error) => Err(error),
    }
}

/// Writes the file that `path` leads to, which need not exist.
///
/// An old file must be writable, and keeps its owner and its mode. A device, a pipe and a descriptor such as
/// `/dev/stdout` are written to, and not replaced.
pub fn replace(path: &Path, bytes: &[u8], kind: Kind) -> io::Result<()> {
    // The system follows the links first, so its rules on whose links may be followed hold.
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        found => Some(found?),
    };
    match (follow_links(path)?, old) {
        (Target::Descriptor(number), _) => write_to_descriptor(number, bytes),
        (_, Some(old)) if !old.is_file() => {
            OpenOptions::new().write(true).open(path)?.write_all(bytes)
        }
        (Target::Name(name), Some(old)) => replace_file(&name, &old, bytes, kind),
        (Target::Name(name), None) => {
            let _hold = Hold::new()?;
            Draft::beside(&name, kind.new_mode())?.fill(bytes)?.publish(&name)
        }
    }
}

/// Words an error of [`create`] or [`replace`].
pub fn complaint(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {}", path.display(), error.kind())
}

enum Target {
    /// One that this process has open.
    Descriptor(RawFd),
    /// One that is no symbolic link.
    Name(PathBuf),
}

fn follow_links(path: &Path) -> io::Result<Target> {
    let descriptors =
        ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].map(|it| fs::canonicalize(it).ok());
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let folder = folder_of(&path);
        if let Some(number) = path.file_name().and_then(|name| name.to_str()?.parse().ok())
            && fs::canonicalize(folder).is_ok_and(|folder| descriptors.contains(&Some(folder)))
        {
            return Ok(Target::Descriptor(number));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Target::Name(path)),
        }
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Opening the descriptor's name would start at the beginning of the file, and forget the shell's `>>`.
fn write_to_descriptor(number: RawFd, bytes: &[u8]) -> io::Result<()> {
    // SAFETY: the call touches no memory, and nobody else owns the copy that it makes.
    let mut file = unsafe {
        match libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 0) {
            -1 => return Err(ErrorKind::NotFound.into()),
            copy => File::from_raw_fd(copy),
        }
    };
    let before = file.metadata()?;
    if !before.is_file() {
        return file.write_all(bytes);
    }
    let _hold = Hold::new()?;
    // A file takes less than all only if it is full, and the next write says why.
    let taken = file.write(bytes)?;
    file.write_all(&bytes[taken..]).inspect_err(|_| {
        // The part is taken back, unless somebody else has added to the file too.
        if file.metadata().is_ok_and(|after| after.len() == before.len() + taken as u64) {
            let _ = file.set_len(before.len()).and_then(|()| file.seek(SeekFrom::End(0)));
        }
    })
}

fn replace_file(path: &Path, old: &Metadata, bytes: &[u8], kind: Kind) -> io::Result<()> {
    // A rename asks only the folder, so this asks the file. A program that is running can still be replaced.
    let opened = match OpenOptions::new().write(true).open(path) {
        Err(error) if error.kind() != ErrorKind::ExecutableFileBusy => return Err(error),
        opened => opened,
    };
    let _hold = Hold::new()?;
    let mode = Permissions::from_mode(kind.mode_after(old));
    let renamed = Draft::beside(path, 0o600).and_then(|draft| {
        let new = draft.file().metadata()?;
        if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
            fchown(draft.file(), Some(old.uid()), Some(old.gid()))
                .map_err(|_| ErrorKind::PermissionDenied)?;
        }
        #[cfg(target_os = "linux")]
        linux::copy_access_list(path, draft.file())?;
        draft.file().set_permissions(mode.clone())?;
        draft.fill(bytes)?.publish(path)
    });
    match renamed.as_ref().map_err(io::Error::kind) {
        // The folder or the file is somebody else's, or the file is mounted there.
        Err(
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy,
        ) => {
            let file = opened?;
            overwrite(&file, old.len(), bytes)?;
            // Only its owner may change that.
            let _ = file.set_permissions(mode);
            Ok(())
        }
        _ => renamed,
    }
}

/// Writes in place. The end goes first, so a full disk or a size limit shows while the old bytes are whole.
fn overwrite(file: &File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let end_start = old_length.min(bytes.len().saturating_sub(1) as u64);
    let (start, end) = bytes.split_at(end_start as usize);
    file.write_all_at(end, end_start).inspect_err(|_| _ = file.set_len(old_length))?;
    file.write_all_at(start, 0)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
