//! Saves what a command has made.

use std::io::Write;
use std::path::Path;

use kleene_runtime::process;
use kleene_runtime::save::{self, Kind};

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

pub(crate) fn save(path: &Path, bytes: &[u8], kind: Kind) -> Outcome {
    process::catch_signals();
    // The path may lead to standard output.
    process::Stdout.flush()?;
    save::replace(path, bytes, kind).map_err(|error| Failure::usage(save::complaint(path, &error)))
}
