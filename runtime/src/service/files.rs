//! Writes a new file, whole or not at all.

use super::{Answer, Runtime, Service, texts};
use crate::object::View;
use crate::{Stop, save};

pub(super) fn answer(_: &mut Runtime, _: Service, a: View, b: View) -> Result<Answer, Stop> {
    let (path, content) = (texts::read(a)?.to_string(), texts::read(b)?.to_string());
    let is_created = save::create(path.as_ref(), content.as_bytes());
    Ok(is_created.map_err(|error| Stop::Usage(save::complaint(path.as_ref(), &error)))?.into())
}
