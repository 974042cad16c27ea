//! Doubles.

use dashu_int::{IBig, Sign};

use super::direct::{Outcome, wrong};
use super::{Answer, Runtime, Service, integer, texts};
use crate::object::{Leaf, View};
use crate::{Stop, Value};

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
        Service::FloatAbs => read(a)?.abs(),
        Service::SmallToFloat => integer::small(a)? as f64,
        Service::FloatToSmall => {
            return Ok(Answer::Small((read(a)? as i64).clamp(i64::MIN >> 1, i64::MAX >> 1)));
        }
        Service::FloatFixed | Service::FloatExponent => {
            let (x, places) = (read(a)?, integer::small(b)?.clamp(0, 2000) as usize);
            let text = if service == Service::FloatFixed {
                padded(&format!("{x}"), "", places).unwrap_or_else(|| format!("{x:.places$}"))
            } else {
                let shortest = format!("{x:e}");
                let parts = shortest
                    .find('e')
                    .filter(|_| !x.is_subnormal())
                    .map(|at| shortest.split_at(at));
                parts
                    .and_then(|(digits, power)| padded(digits, power, places))
                    .unwrap_or_else(|| format!("{x:.places$e}"))
            };
            return Ok(Answer::Text(text.chars().collect()));
        }
        Service::Sqrt => read(a)?.sqrt(),
        Service::ToFloat => nearest(a)?,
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

#[inline]
pub(super) fn high(_: &mut Runtime, x: f64) -> Outcome {
    Ok(Value::small((x.to_bits() >> 32) as i64))
}

#[inline]
pub(super) fn low(_: &mut Runtime, x: f64) -> Outcome {
    Ok(Value::small((x.to_bits() as u32).into()))
}

#[inline]
pub(super) fn join(runtime: &mut Runtime, high: i64, low: i64) -> Outcome {
    make(runtime, f64::from_bits((high as u64) << 32 | u64::from(low as u32)))
}

#[inline]
pub(super) fn math(runtime: &mut Runtime, function: i64, a: f64, b: f64, c: f64) -> Outcome {
    let result = kleene_world::math(function, a, b, c);
    make(runtime, result.ok_or_else(|| wrong("the number of a function"))?)
}

#[inline]
fn make(runtime: &mut Runtime, x: f64) -> Outcome {
    Ok(Value::try_float(x).map_or_else(|| runtime.heap.leaf(Leaf::Float(x)), Ok)?)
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
            Floor = |a, _| floor(a);
        }
    }
}

/// The float nearest to an integer. Of two that are as near, it is the even one.
fn nearest(integer: View) -> Result<f64, Stop> {
    let (sign, size) = match integer {
        View::Big(sign, &[low]) => (sign, low as f64),
        View::Big(sign, &[low, high]) => (sign, (u128::from(high) << 64 | u128::from(low)) as f64),
        _ => return Ok(integer::read(integer)?.to_f64().value()),
    };
    Ok(if sign == Sign::Negative { -size } else { size })
}

/// The shortest `digits` of a float with `places` after the point, and then `end`, if no rounding is needed. Rounding
/// exactly is slowest for just such numbers, and a decimal of up to 15 digits is as near as a float can tell.
fn padded(digits: &str, end: &str, places: usize) -> Option<String> {
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let is_exact = fraction.len() <= places && whole.len() + places <= f64::DIGITS as usize;
    let point = if places == 0 { "" } else { "." };
    let is_number = whole.ends_with(|last: char| last.is_ascii_digit());
    (is_exact && is_number)
        .then(|| [whole, point, fraction, &"000000000000000"[fraction.len()..places], end].concat())
}

/// The standard library's goes by the bits, since a processor may lack an instruction for it.
fn floor(x: f64) -> f64 {
    let whole = (x as i64 as f64).copysign(x);
    match x.abs() < (1u64 << f64::MANTISSA_DIGITS) as f64 {
        true if whole > x => whole - 1.0,
        true => whole,
        false => x,
    }
}

#[inline]
pub(super) fn read(view: View) -> Result<f64, Stop> {
    if let View::Float(x) = view { Ok(x) } else { Err(Stop::wrong_operand("a float")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLES: [f64; 12] = [
        0.0,
        0.1,
        0.5,
        1.0,
        2.675,
        19.5,
        1e-7,
        123456.789,
        99999999999999.9,
        9e15,
        1e300,
        f64::INFINITY,
    ];

    #[test]
    fn floor_is_the_standard_librarys() {
        for x in SAMPLES.into_iter().flat_map(|x| [x, -x]) {
            assert_eq!(floor(x).to_bits(), x.floor().to_bits(), "{x}");
        }
        assert!(floor(f64::NAN).is_nan());
    }

    #[test]
    fn padding_agrees_with_rounding() {
        let cases = SAMPLES
            .into_iter()
            .flat_map(|x| (0..20).flat_map(move |places| [(x, places), (-x, places)]));
        let quick = Vec::from_iter(
            cases.filter_map(|(x, places)| Some((x, places, padded(&format!("{x}"), "", places)?))),
        );
        assert!(quick.len() > 100);
        for (x, places, text) in quick {
            assert_eq!(text, format!("{x:.places$}"));
        }
    }
}
