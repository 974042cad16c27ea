//! What kind of thing a value is, and how it looks.

use dashu_int::IBig;

use super::{Answer, Runtime, Service, texts};
use crate::object::View;
use crate::{Stop, Value};

/// How many values a description goes into, since data may be vast or cyclic.
pub(super) const MOST_DESCRIBED: usize = 24;

pub(super) fn answer(_: &mut Runtime, service: Service, a: View, b: View) -> Result<Answer, Stop> {
    let has_tag = |tag: u16| matches!(b, View::Small(wanted) if wanted == tag.into());
    Ok(match (service, a) {
        (Service::IsInteger, View::Small(_) | View::Big(..))
        | (Service::IsFloat, View::Float(_))
        | (Service::IsText, View::Text(_)) => true.into(),
        (Service::IsBlock, View::Block(tag, _)) | (Service::IsClosure, View::Closure(tag, _)) => {
            has_tag(tag).into()
        }
        (Service::Arity, View::Closure(arity, _)) => Answer::Small(arity.into()),
        (Service::Length, View::Block(_, values) | View::Closure(_, values)) => {
            Answer::Small(values.len() as i64)
        }
        (Service::Length, _) => return Err(Stop::wrong_operand("a block or a closure")),
        (Service::BlockTag, View::Block(tag, _)) => Answer::Small(tag.into()),
        (Service::BlockTag, _) => return Err(Stop::wrong_operand("a block")),
        (Service::TextLength, _) => Answer::Small(texts::read(a)?.length() as i64),
        _ => false.into(),
    })
}

/// # Safety
/// `value` must be valid.
pub(super) unsafe fn describe(value: Value, tokens: &[&str], allowed: &mut usize) -> String {
    let mut all = |values: &[Value], separator: &str| {
        let mut parts = Vec::new();
        for &value in values {
            let Some(left) = allowed.checked_sub(1) else {
                parts.push("…".to_owned());
                break;
            };
            *allowed = left;
            // SAFETY: what a valid object holds is valid.
            parts.push(unsafe { describe(value, tokens, allowed) });
        }
        parts.join(separator)
    };
    // SAFETY: the value is valid, and nothing is allocated on the heap here.
    match unsafe { View::of(value) } {
        View::Small(n) => n.to_string(),
        View::Big(sign, limbs) => IBig::from_sign_words(sign, limbs).to_string(),
        View::Text(text) => format!("{:?}", text.to_string()),
        View::Float(x) => format!("{x:?}"),
        View::Floats(words) => format!("floats({})", words.len()),
        View::Token(number) => {
            tokens.get(usize::from(number)).copied().unwrap_or("token").to_owned()
        }
        View::Pair(values) => format!("({})", all(values, " . ")),
        View::Block(tag, values) => format!("block{tag}({})", all(values, ", ")),
        View::Closure(_, values) => format!("closure({})", all(values, ", ")),
    }
}
