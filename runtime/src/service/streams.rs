//! Standard error, whose texts have a byte for each code, and the ways of ending a run.

use std::io::{self, Write};

use super::{Answer, Runtime, Service, integer, texts, writing};
use crate::Stop;
use crate::object::View;

pub(super) fn answer(
    runtime: &mut Runtime,
    service: Service,
    a: View,
    _: View,
) -> Result<Answer, Stop> {
    let bytes = || texts::read(a).map(writing::low_bytes);
    match service {
        Service::WriteError => {
            runtime.output.flush()?;
            // There is nowhere to report that this failed.
            let _ = io::stderr().write_all(&bytes()?);
        }
        Service::Advise => crate::process::advise(texts::read(a)?.to_string()),
        Service::Blame => runtime.blamed = integer::small(a)? as u64,
        Service::DecodeBytes => {
            return Ok(Answer::Text(String::from_utf8_lossy(&bytes()?).chars().collect()));
        }
        _ => return Err(Stop::Quit(integer::small(a)? as u8)),
    }
    Ok(Answer::Small(0))
}
