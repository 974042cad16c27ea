//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;

use crate::failure::{Failure, Outcome};

/// Refuses a `path` that is one of `sources` under any name.
pub(crate) fn protect<'a>(path: &Path, sources: impl IntoIterator<Item = &'a Path>) -> Outcome {
    // Comparing opens the files, which would wait for ever on a named pipe.
    let is_source =
        |source: &Path| source.is_file() && same_file::is_same_file(source, path).unwrap_or(false);
    if path.is_file() && sources.into_iter().any(is_source) {
        return Err(Failure::usage(format!(
            "will not overwrite the source {}; name another output",
            path.display()
        )));
    }
    Ok(())
}

pub(crate) fn save(path: &Path, bytes: &[u8], executable: bool) -> Outcome {
    replace(path, bytes, executable).map_err(|error| {
        Failure::usage(format!("cannot write {}: {}", path.display(), error.kind()))
    })
}

fn replace(path: &Path, bytes: &[u8], executable: bool) -> io::Result<()> {
    // A device or a pipe must be written to, not replaced.
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    // On Linux the new file has no name until it is whole, so not even a kill leaves a part of it.
    let mut options = AtomicWriteFile::options();
    #[cfg(unix)]
    {
        use atomic_write_file::unix::OpenOptionsExt as _;
        use std::os::unix::fs::OpenOptionsExt as _;
        options.preserve_mode(false).try_preserve_owner(false).mode(if executable {
            0o777
        } else {
            0o666
        });
    }
    let mut file = options.open(path)?;
    file.write_all(bytes)?;
    file.commit()
}
