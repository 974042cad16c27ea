//! Doubles.

use dashu_int::IBig;

use super::{Answer, Runtime, Service, integer, text};
use crate::Stop;
use crate::object::View;

pub(super) fn answer(_: &mut Runtime, service: Service, a: View, b: View) -> Result<Answer, Stop> {
    Ok(Answer::Float(match service {
        Service::FloatAdd => read(a)? + read(b)?,
        Service::FloatSub => read(a)? - read(b)?,
        Service::FloatMul => read(a)? * read(b)?,
        Service::FloatDiv => read(a)? / read(b)?,
        Service::FloatEq => return Ok((read(a)? == read(b)?).into()),
        Service::FloatLt => return Ok((read(a)? < read(b)?).into()),
        Service::FloatLe => return Ok((read(a)? <= read(b)?).into()),
        Service::FloatRem => read(a)? % read(b)?,
        Service::FloatNeg => -read(a)?,
        Service::Log10 => read(a)?.log10(),
        Service::Asin => read(a)?.asin(),
        Service::Acos => read(a)?.acos(),
        Service::SmallToFloat => integer::small(a)? as f64,
        Service::FloatToSmall => {
            return Ok(Answer::Small((read(a)? as i64).clamp(i64::MIN >> 1, i64::MAX >> 1)));
        }
        Service::FloatFixed | Service::FloatExponent => {
            let (x, places) = (read(a)?, integer::small(b)?.clamp(0, 2000) as usize);
            let text = if service == Service::FloatFixed {
                format!("{x:.places$}")
            } else {
                format!("{x:.places$e}")
            };
            return Ok(Answer::Text(text.chars().collect()));
        }
        Service::Sqrt => read(a)?.sqrt(),
        Service::Exp => read(a)?.exp(),
        Service::Log => read(a)?.ln(),
        Service::Sin => read(a)?.sin(),
        Service::Cos => read(a)?.cos(),
        Service::Tan => read(a)?.tan(),
        Service::Atan2 => read(a)?.atan2(read(b)?),
        Service::Pow => read(a)?.powf(read(b)?),
        Service::Floor => read(a)?.floor(),
        Service::ToFloat => integer::read(a)?.to_f64().value(),
        Service::ToInteger => {
            return Ok(Answer::Integer(IBig::try_from(read(a)?.trunc()).unwrap_or_default()));
        }
        Service::FloatText => return Ok(Answer::Text(format!("{:e}", read(a)?).chars().collect())),
        _ => String::from_iter(text::read(a)?).parse().unwrap_or(f64::NAN),
    }))
}

fn read(view: View) -> Result<f64, Stop> {
    if let View::Float(x) = view { Ok(x) } else { Err(Stop::wrong_operand("a float")) }
}
