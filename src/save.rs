//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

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
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if executable {
        0o777
    } else {
        0o666
    }));
    let mut file = builder.prefix(".kleene").tempfile_in(path.parent().unwrap_or(&path))?;
    file.write_all(bytes)?;
    file.persist(&path)?;
    Ok(())
}
