//! Writes a new file, whole or not at all.

use super::{Answer, Runtime, Service, texts};
use crate::object::View;
use crate::{Stop, save};

pub(super) fn answer(runtime: &mut Runtime, _: Service, a: View, b: View) -> Result<Answer, Stop> {
    let (name, content) = (texts::read(a)?.to_string(), texts::read(b)?.to_string());
    let is_created = runtime
        .world
        .place_for_new(name.as_ref())
        .and_then(|place| place.map_or(Ok(false), |path| save::create(&path, content.as_bytes())));
    Ok(is_created.map_err(|error| Stop::Usage(save::complaint(name.as_ref(), &error)))?.into())
}
