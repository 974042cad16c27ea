//! Doubles.

use dashu_int::IBig;

use super::{Answer, Runtime, Service, integer, texts};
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
        Service::FloatNeg => -read(a)?,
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
        Service::ToFloat => integer::read(a)?.to_f64().value(),
        Service::ToInteger => {
            return Ok(Answer::Integer(IBig::try_from(read(a)?.trunc()).unwrap_or_default()));
        }
        Service::FloatText => return Ok(Answer::Text(format!("{:e}", read(a)?).chars().collect())),
        Service::FloatRem | Service::Pow | Service::Atan2
            if let Some(function) = service.on_floats() =>
        {
            function(read(a)?, read(b)?)
        }
        _ if let Some(function) = service.on_floats() => function(read(a)?, read(a)?),
        _ => texts::read(a)?.to_string().parse().unwrap_or(f64::NAN),
    }))
}

impl Service {
    /// The service as a function on two unboxed floats, if it is one of those that the C library has. One that
    /// takes a single float is given it twice.
    pub fn on_floats(self) -> Option<extern "C" fn(f64, f64) -> f64> {
        macro_rules! functions {
            ($($service:ident = |$a:ident, $b:pat_param| $result:expr;)*) => {
                match self {
                    $(Service::$service => {
                        extern "C" fn function($a: f64, $b: f64) -> f64 {
                            $result
                        }
                        Some(function)
                    })*
                    _ => None,
                }
            };
        }
        functions! {
            FloatRem = |a, b| a % b;
            Pow = |a, b| a.powf(b);
            Atan2 = |a, b| a.atan2(b);
            Exp = |a, _| a.exp();
            Log = |a, _| a.ln();
            Log10 = |a, _| a.log10();
            Sin = |a, _| a.sin();
            Cos = |a, _| a.cos();
            Tan = |a, _| a.tan();
            Asin = |a, _| a.asin();
            Acos = |a, _| a.acos();
            Floor = |a, _| a.floor();
        }
    }
}

fn read(view: View) -> Result<f64, Stop> {
    if let View::Float(x) = view { Ok(x) } else { Err(Stop::wrong_operand("a float")) }
}
