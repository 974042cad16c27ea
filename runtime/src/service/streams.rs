//! The standard streams, for a language whose strings are bytes. Each code of such a text is one.

use std::io::{self, BufRead, Write};

use super::{Answer, Runtime, Service, integer, text};
use crate::Stop;
use crate::object::View;

pub(super) fn read_standard_input() -> Option<Vec<u8>> {
    io::stdin().lock().split(b'\n').next()?.ok()
}

pub(super) fn answer(
    runtime: &mut Runtime,
    service: Service,
    a: View,
    b: View,
) -> Result<Answer, Stop> {
    let bytes =
        || text::read(a).map(|codes| codes.iter().map(|&code| code as u8).collect::<Vec<_>>());
    match service {
        Service::WriteBytes if runtime.captured.is_some() => {
            return text::answer(runtime, Service::Write, a, b);
        }
        Service::WriteBytes => runtime.output.write_all(&bytes()?)?,
        Service::WriteError => {
            runtime.output.flush()?;
            // There is nowhere to report that this failed.
            let _ = io::stderr().write_all(&bytes()?);
        }
        Service::ReadLine => {
            runtime.output.flush()?;
            if let Some(line) = (runtime.read_line)() {
                return Ok(Answer::Text(line.into_iter().map(char::from).collect()));
            }
        }
        Service::Advise => crate::process::advise(String::from_iter(text::read(a)?)),
        Service::DecodeBytes => {
            return Ok(Answer::Text(String::from_utf8_lossy(&bytes()?).chars().collect()));
        }
        _ => return Err(Stop::Quit(integer::small(a)? as u8)),
    }
    Ok(Answer::Small(0))
}
