//! Writes the inputs that the fuzzer starts from under the given folder, and lists its targets.

use std::path::PathBuf;
use std::{env, fs, io};

use kleene_conformance::fuzz::{TARGETS, corpus};

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::args_os().nth(1).ok_or(io::Error::other("name a folder"))?);
    for target in TARGETS {
        let folder = root.join(target);
        fs::create_dir_all(&folder)?;
        for (index, input) in corpus(target).iter().enumerate() {
            fs::write(folder.join(index.to_string()), input)?;
        }
        println!("{target}");
    }
    Ok(())
}
