//! A file that gets its name once it is whole.
//!
//! The folder is never opened for reading, so one that may only be written to will do.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use super::folder_of;

pub(super) struct Draft {
    file: File,
    /// Where the system allows, there is none, so that not even a kill leaves a part behind.
    name: Option<PathBuf>,
}

impl Draft {
    /// Makes an empty one in the folder of `path`.
    pub(super) fn beside(path: &Path, mode: u32) -> io::Result<Draft> {
        #[cfg(target_os = "linux")]
        if let Some(file) = super::linux::open_unnamed(folder_of(path), mode) {
            return Ok(Draft { file, name: None });
        }
        Draft::named(path, mode)
    }

    fn named(path: &Path, mode: u32) -> io::Result<Draft> {
        let open =
            |name: &Path| OpenOptions::new().write(true).create_new(true).mode(mode).open(name);
        let (name, file) = claim_name(path, open)?;
        Ok(Draft { file, name: Some(name) })
    }

    pub(super) fn file(&self) -> &File {
        &self.file
    }

    pub(super) fn fill(mut self, bytes: &[u8]) -> io::Result<Draft> {
        self.file.write_all(bytes)?;
        self.file.sync_all()?;
        Ok(self)
    }

    /// Gives it the name `path`, whether or not that is taken.
    pub(super) fn publish(mut self, path: &Path) -> io::Result<()> {
        let name = match self.name.take() {
            Some(name) => name,
            None => match self.link(path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    claim_name(path, |name| self.link(name))?.0
                }
                linked => return linked,
            },
        };
        fs::rename(&name, path).inspect_err(|_| _ = fs::remove_file(&name))
    }

    /// Gives it the name `path`, unless that is taken.
    pub(super) fn publish_as_new(self, path: &Path) -> io::Result<()> {
        self.link(path).or_else(|_| {
            // Some file systems have no links. Renaming would replace a file, so the name is claimed first.
            File::create_new(path)?;
            self.publish(path).inspect_err(|_| _ = fs::remove_file(path))
        })
    }

    fn link(&self, path: &Path) -> io::Result<()> {
        match &self.name {
            Some(name) => fs::hard_link(name, path),
            #[cfg(target_os = "linux")]
            None => super::linux::link(&self.file, path),
            #[cfg(not(target_os = "linux"))]
            None => Err(ErrorKind::Unsupported.into()),
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            let _ = fs::remove_file(name);
        }
    }
}

/// Tries hidden names beside `path` until `make` finds one free.
fn claim_name<T>(path: &Path, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<(PathBuf, T)> {
    let mut number = 0u64;
    loop {
        let name = folder_of(path).join(format!(".kleene-{}-{number}.part", std::process::id()));
        match make(&name) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            made => return made.map(|made| (name, made)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The command's tests meet only the drafts with no name, on most of Linux's file systems.
    #[test]
    fn a_named_draft_becomes_the_file_or_goes() {
        let folder = tempfile::tempdir().unwrap();
        let path = &folder.path().join("file");
        let draft = |text: &str| Draft::named(path, 0o666).unwrap().fill(text.as_bytes()).unwrap();
        let dropped = draft("dropped");
        draft("first").publish_as_new(path).unwrap();
        assert_eq!(
            draft("second").publish_as_new(path).unwrap_err().kind(),
            ErrorKind::AlreadyExists
        );
        assert_eq!(fs::read_to_string(path).unwrap(), "first");
        draft("third").publish(path).unwrap();
        draft("fourth").publish(&path.join("nowhere")).unwrap_err();
        drop(dropped);
        assert_eq!(fs::read_to_string(path).unwrap(), "third");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
