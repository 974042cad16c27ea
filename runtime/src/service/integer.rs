//! The operations on integers that are seldom asked of the runtime, and the program's arguments.

use dashu_int::IBig;

use super::{Answer, Runtime, Service};
use crate::Stop;
use crate::object::View;

pub(super) fn answer(
    runtime: &mut Runtime,
    service: Service,
    a: View,
    b: View,
) -> Result<Answer, Stop> {
    let argument = || small(a).map(|index| runtime.arguments.get(index as usize));
    Ok(match service {
        Service::Monus => Answer::Integer((read(a)? - read(b)?).max(IBig::ZERO)),
        Service::Fits => {
            matches!(a, View::Small(n) if matches!(n >> small(b)?.clamp(0, 63), 0 | -1)).into()
        }
        Service::ArgumentCount => Answer::Small(runtime.arguments.len() as i64),
        Service::ArgumentName => {
            Answer::Text(argument()?.iter().flat_map(|(name, _)| name.chars()).collect())
        }
        _ => Answer::Integer(argument()?.map_or(IBig::ZERO, |(_, value)| value.clone())),
    })
}

pub(super) fn small(view: View) -> Result<i64, Stop> {
    if let View::Small(n) = view { Ok(n) } else { Err(Stop::wrong_operand("a small integer")) }
}

pub(super) fn read(view: View) -> Result<IBig, Stop> {
    match view {
        View::Small(n) => Ok(IBig::from(n)),
        View::Big(sign, limbs) => Ok(IBig::from_sign_words(sign, limbs)),
        _ => Err(Stop::wrong_operand("an integer")),
    }
}
