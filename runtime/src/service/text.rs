//! Texts, characters and output.

use super::{Answer, Runtime, Service, integer};
use crate::Stop;
use crate::object::View;

pub(super) fn answer(
    runtime: &mut Runtime,
    service: Service,
    a: View,
    b: View,
) -> Result<Answer, Stop> {
    Ok(match service {
        Service::CompareText => Answer::Small(read(a)?.cmp(read(b)?) as i64),
        Service::TextLength => Answer::Small(read(a)?.len() as i64),
        Service::TextChar => {
            let found = read(a)?.get(integer::small(b)? as usize);
            Answer::Small(
                *found.ok_or_else(|| Stop::wrong_operand("an index within the text"))? as i64
            )
        }
        Service::ArgumentName => {
            let argument = runtime.arguments.get(integer::small(a)? as usize);
            Answer::Text(argument.iter().flat_map(|(name, _)| name.chars()).collect())
        }
        // A number and its newline go out in one write, so that a time limit cannot part them.
        Service::Print => write(runtime, &format!("{}\n", integer::read(a)?))?,
        Service::Write => match a {
            View::Text(characters) => write(runtime, &String::from_iter(characters))?,
            _ => write(runtime, &integer::read(a)?.to_string())?,
        },
        Service::WriteChar => write(runtime, character(a)?.encode_utf8(&mut [0; 4]))?,
        Service::BeginText => {
            runtime.captured = Some(Vec::new());
            Answer::Small(0)
        }
        Service::EndText => Answer::Text(runtime.captured.take().unwrap_or_default()),
        Service::Blame => {
            runtime.blamed = integer::small(a)? as u64;
            Answer::Small(0)
        }
        Service::IsAlphabetic => character(a)?.is_alphabetic().into(),
        Service::IsNumeric => character(a)?.is_numeric().into(),
        Service::IsWhitespace => character(a)?.is_whitespace().into(),
        Service::ToUpper => single(character(a)?, char::to_uppercase),
        _ => single(character(a)?, char::to_lowercase),
    })
}

pub(super) fn read(view: View<'_>) -> Result<&[char], Stop> {
    if let View::Text(characters) = view {
        Ok(characters)
    } else {
        Err(Stop::wrong_operand("a text"))
    }
}

fn character(view: View) -> Result<char, Stop> {
    let code = u32::try_from(integer::small(view)?).ok();
    code.and_then(char::from_u32).ok_or_else(|| Stop::wrong_operand("the code of a character"))
}

/// A character that has no single counterpart in the other case stays as it is.
fn single<Mapped: ExactSizeIterator<Item = char>>(
    character: char,
    map: fn(char) -> Mapped,
) -> Answer {
    let mut mapped = map(character);
    Answer::Small(mapped.next().filter(|_| mapped.len() == 0).unwrap_or(character) as i64)
}

fn write(runtime: &mut Runtime, text: &str) -> Result<Answer, Stop> {
    let budget = runtime.max_memory();
    match &mut runtime.captured {
        Some(captured) if size_of::<char>() * (captured.len() + text.len()) > budget / 2 => {
            return Err(Stop::OutOfMemory);
        }
        Some(captured) => captured.extend(text.chars()),
        None => runtime.output.write_all(text.as_bytes())?,
    }
    Ok(Answer::Small(0))
}
