//! Holds a case's program to its own folder for reading, and to a scratch folder for writing.
//!
//! The scratch folder lies over the case's: a name that it lacks is looked up there. So a relative name
//! serves both for a result and for the data beside the source.
//!
//! Each rule takes a path as the program names it, and gives the one to hand to the system, which has no
//! link and no `..` left. Nothing can change it in between, since a program can make no link.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{self, Component, Path, PathBuf};
use std::sync::LazyLock;
use std::{env, io};

use crate::errors::{self, denied};
use crate::paths::{self, Mode};

/// A process is confined through its environment, which neither a program nor its directives can change.
const PROGRAM_VARIABLE: &str = "KLEENE_CASE";
const SCRATCH_VARIABLE: &str = "KLEENE_SCRATCH";
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Opens a file for the compiler, if this process may read it.
pub fn open_source(path: &Path) -> io::Result<File> {
    match Confinement::of_process()? {
        Some(confinement) => confinement.open(path),
        None => File::open(path),
    }
}

/// The folders of one run of a case.
pub struct Confinement {
    /// The program as it was named, and the file that this leads to.
    named: PathBuf,
    program: PathBuf,
    case: PathBuf,
    scratch: PathBuf,
}

impl Confinement {
    /// What to call a scratch folder. No other run can then read it, even if its case's folder is above.
    pub const SCRATCH_NAME: &str = "kleene-scratch";

    /// That of the case whose source is `program`.
    pub fn new(program: &Path, scratch: &Path) -> io::Result<Confinement> {
        let named = path::absolute(program)?;
        Ok(Confinement {
            program: resolve(&named)?,
            case: resolve(named.parent().ok_or_else(denied)?)?,
            scratch: resolve(scratch)?,
            named,
        })
    }

    /// The environment that confines a `kleene` process, or an executable that it has built.
    pub fn variables(&self) -> [(&'static str, &Path); 2] {
        [(PROGRAM_VARIABLE, &self.named), (SCRATCH_VARIABLE, &self.scratch)]
    }

    /// Where the program writes, and where it is to start.
    pub fn scratch(&self) -> &Path {
        &self.scratch
    }

    /// Opens a file that the program may read.
    pub fn open(&self, path: &Path) -> io::Result<File> {
        File::open(self.readable(path)?)
    }

    /// If the variables make no sense, everything is refused.
    pub(crate) fn of_process() -> io::Result<Option<&'static Confinement>> {
        static KNOWN: LazyLock<Option<io::Result<Confinement>>> = LazyLock::new(|| {
            let program = env::var_os(PROGRAM_VARIABLE)?;
            let scratch = env::var_os(SCRATCH_VARIABLE).unwrap_or_default();
            Some(Confinement::new(program.as_ref(), scratch.as_ref()))
        });
        KNOWN.as_ref().map(|made| made.as_ref().map_err(|_| denied())).transpose()
    }

    /// A file of the case that is opened for a change is first copied to the scratch folder.
    pub(crate) fn openable(&self, path: &Path, mode: Mode) -> io::Result<PathBuf> {
        if !mode.changes() {
            return self.readable(path);
        }
        let own = self.writable(path)?;
        if mode.reads() && is_expectation(&own) {
            return Err(denied());
        }
        if let Ok(original) = self.readable(path)
            && original != own
            && original.is_file()
        {
            if mode.has(Mode::EXCLUSIVE) {
                return Err(errors::system(libc::EEXIST));
            }
            let mut copy = File::create(&own)?;
            if !mode.has(Mode::TRUNCATE) {
                io::copy(&mut File::open(original)?, &mut copy)?;
            }
        }
        Ok(own)
    }

    /// What the program may know to exist: all that it can read, and all that it has made.
    pub(crate) fn visible(&self, path: &Path) -> io::Result<PathBuf> {
        let found = self.find(path)?;
        if found.starts_with(&self.scratch) { Ok(found) } else { self.readable(path) }
    }

    /// Something to remove or to rename, which may not be the case's.
    pub(crate) fn own(&self, path: &Path) -> io::Result<PathBuf> {
        let (own, found) = (self.writable(path)?, self.visible(path)?);
        if found != own && found.exists() { Err(denied()) } else { Ok(own) }
    }

    /// A name for something new.
    pub(crate) fn unused(&self, path: &Path) -> io::Result<PathBuf> {
        let own = self.writable(path)?;
        let is_taken = self.visible(path).is_ok_and(|found| found.exists());
        if is_taken { Err(errors::system(libc::EEXIST)) } else { Ok(own) }
    }

    /// The new name for `from`. A tree may not move down, or it could grow too deep to be removed.
    pub(crate) fn destination(&self, from: &Path, to: &Path) -> io::Result<PathBuf> {
        let to = self.writable(to)?;
        let mut entries = fs::read_dir(from).into_iter().flatten().flatten();
        let moves_down = to.components().count() > from.components().count();
        if moves_down && entries.any(|entry| entry.path().is_dir()) {
            Err(denied())
        } else {
            Ok(to)
        }
    }

    /// A folder of the case is entered as its twin in the scratch folder, if it is named through that.
    pub(crate) fn enterable(&self, path: &Path) -> io::Result<PathBuf> {
        let (named, found) = (resolve(path)?, self.visible(path)?);
        if named.starts_with(&self.scratch) && found.is_dir() {
            return fs::create_dir_all(&named).map(|()| named);
        }
        Ok(found)
    }

    /// The visible names in a folder. A folder of the scratch folder has its twin's too, `with_case`.
    pub(crate) fn names_in(&self, path: &Path, with_case: bool) -> io::Result<BTreeSet<OsString>> {
        let found = self.visible(path)?;
        let mut names = paths::names_in(&found)?;
        if let Ok(within) = found.strip_prefix(&self.scratch)
            && let (true, Ok(twin)) = (with_case, self.readable(&self.case.join(within)))
        {
            names.extend(paths::names_in(&twin).unwrap_or_default());
        }
        names.retain(|name| self.visible(&found.join(name)).is_ok());
        Ok(names)
    }

    /// What plam exports beside its source goes to the scratch folder, unless the case has such a file.
    pub(crate) fn place_for_new(&self, path: &Path) -> io::Result<Option<PathBuf>> {
        let named = resolve(path)?;
        match named.strip_prefix(&self.case) {
            Ok(_) if named.starts_with(&self.scratch) => self.writable(&named).map(Some),
            Ok(_) if named.exists() => Ok(None),
            Ok(within) => self.writable(&self.scratch.join(within)).map(Some),
            Err(_) => self.writable(&named).map(Some),
        }
    }

    /// A path that does not exist passes, so that the system says so.
    fn readable(&self, path: &Path) -> io::Result<PathBuf> {
        let found = self.find(path)?;
        let is_allowed = match fs::metadata(&found) {
            Ok(metadata) if metadata.is_dir() => true,
            _ if is_expectation(path) || is_expectation(&found) => false,
            Ok(_) if found.starts_with(&self.scratch) => true,
            Ok(metadata) => metadata.is_file() && self.has_only_safe_names(&found, &metadata)?,
            Err(_) => true,
        };
        if is_allowed { Ok(found) } else { Err(denied()) }
    }

    /// Also makes the folder that it is in, if the case has a twin of that.
    fn writable(&self, path: &Path) -> io::Result<PathBuf> {
        let own = resolve(path)?;
        let folder = own.parent().filter(|it| it.starts_with(&self.scratch)).ok_or_else(denied)?;
        if self.find(folder)?.is_dir() {
            fs::create_dir_all(folder)?;
        }
        Ok(own)
    }

    /// Where a path leads. Outside, the refusal is the same whether or not anything is there.
    fn find(&self, path: &Path) -> io::Result<PathBuf> {
        let named = resolve(path)?;
        let found = match named.strip_prefix(&self.scratch) {
            Ok(_) if named.exists() => return Ok(named),
            Ok(within) => resolve(&self.case.join(within))?,
            Err(_) => named,
        };
        let is_of_case = found
            .strip_prefix(&self.case)
            .is_ok_and(|within| within.iter().all(|name| name != Confinement::SCRATCH_NAME));
        if is_of_case || found == self.program { Ok(found) } else { Err(denied()) }
    }

    /// Whether no `.out` beside the file or the program is the same file. A hard link that is in neither
    /// place could be anything, so only the program itself may have one.
    fn has_only_safe_names(&self, path: &Path, file: &Metadata) -> io::Result<bool> {
        let is_same = |other: Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
        let mut links = 0;
        for folder in BTreeSet::from_iter(path.parent().into_iter().chain([&*self.case])) {
            for entry in fs::read_dir(folder)? {
                let name = entry?.path();
                if is_expectation(&name) && fs::metadata(&name).is_ok_and(is_same) {
                    return Ok(false);
                }
                let is_link = file.nlink() > 1 && fs::symlink_metadata(&name).is_ok_and(is_same);
                links += u64::from(is_link);
            }
        }
        Ok(file.nlink() <= links.max(1) || path == self.program)
    }
}

fn is_expectation(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    name.last_chunk::<4>().is_some_and(|end| end.eq_ignore_ascii_case(b".out"))
}

/// The absolute path with no link and no `..`. Unlike the system's, it need not exist.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    if path.as_os_str().len() >= libc::PATH_MAX as usize {
        return Err(errors::system(libc::ENAMETOOLONG));
    }
    let mut resolved = PathBuf::new();
    follow(&path::absolute(path)?, &mut resolved, &mut { MOST_LINKS })?;
    Ok(resolved)
}

fn follow(path: &Path, resolved: &mut PathBuf, links_left: &mut usize) -> io::Result<()> {
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = resolved.pop(),
            name => {
                resolved.push(name);
                match fs::read_link(&resolved) {
                    Ok(target) => {
                        *links_left =
                            links_left.checked_sub(1).ok_or_else(|| errors::system(libc::ELOOP))?;
                        resolved.pop();
                        follow(&target, resolved, links_left)?;
                    }
                    // A name that is too long to ask about might be a link all the same.
                    Err(error) if error.kind() == io::ErrorKind::InvalidFilename => {
                        return Err(error);
                    }
                    Err(_) => {}
                }
            }
        }
    }
    Ok(())
}
