//! Applies the primitives of L1 to L3.

use super::Stop;
use super::arithmetic::Number;
use super::show::AsResult;
use super::value::Value;
use kleene_common::Span;

/// The call at `span` has as many arguments as the primitive takes.
pub(super) fn apply(name: &str, args: &[&Value], span: Span) -> Result<Value, Stop> {
    let call = Call { name, args, span };
    let truth = match (name, args) {
        ("+" | "-" | "*" | "/", _) => return call.arithmetic().map(Value::Number),
        ("cons", &[car, cdr]) => return Ok(Value::cons(car.clone(), cdr.clone())?),
        ("car", [Value::Pair(pair)]) => return Ok(pair.car.clone()),
        ("cdr", [Value::Pair(pair)]) => return Ok(pair.cdr.clone()),
        ("car" | "cdr", [other]) => return Err(call.expected("a pair", other)),
        ("list", _) => {
            return Ok(Value::list(args.iter().copied().cloned().collect(), Value::Empty)?);
        }
        ("display" | "newline", _) => return Ok(Value::Void),
        ("<", _) => call.numbers()?.is_sorted_by(|a, b| a < b),
        (">", _) => call.numbers()?.is_sorted_by(|a, b| a > b),
        ("=", _) => call.numbers()?.is_sorted_by(|a, b| a == b),
        ("not", [value]) => value.is_false(),
        ("and", _) => !call.booleans()?.contains(&false),
        ("or", _) => call.booleans()?.contains(&true),
        ("eq?", [a, b]) => a.is_eq(b),
        ("equal?", [a, b]) => a.is_equal(b),
        ("string=?", [Value::Text(a), Value::Text(b)]) => a == b,
        ("string=?", [Value::Text(_), other] | [other, _]) => {
            return Err(call.expected("a string", other));
        }
        ("list?", [value]) => value.is_list(),
        ("pair?", [value]) => matches!(value, Value::Pair(_)),
        ("empty?", [value]) => matches!(value, Value::Empty),
        ("number?", [value]) => matches!(value, Value::Number(_)),
        ("boolean?", [value]) => matches!(value, Value::Boolean(_)),
        ("symbol?", [value]) => matches!(value, Value::Symbol(_)),
        ("string?", [value]) => matches!(value, Value::Text(_)),
        _ => unreachable!("`{name}` is a primitive of L3, and its arguments were counted"),
    };
    Ok(Value::Boolean(truth))
}

pub(super) fn division_by_zero(span: Span) -> Stop {
    Stop::Fault("division by zero".to_owned(), span)
}

struct Call<'a> {
    name: &'a str,
    args: &'a [&'a Value],
    span: Span,
}

impl Call<'_> {
    fn arithmetic(&self) -> Result<Number, Stop> {
        let unit = if matches!(self.name, "+" | "-") { Number::ZERO } else { Number::ONE };
        let numbers = self.numbers()?;
        let (first, others) = match &numbers[..] {
            [first, others @ ..] if !others.is_empty() => ((*first).clone(), others),
            few => (unit, few),
        };
        others.iter().try_fold(first, |so_far, next| match self.name {
            "+" => Ok(so_far.plus(next)),
            "-" => Ok(so_far.minus(next)),
            "*" => Ok(so_far.times(next)),
            _ => so_far.over(next).ok_or_else(|| division_by_zero(self.span)),
        })
    }

    fn numbers(&self) -> Result<Vec<&Number>, Stop> {
        let numbers = self.args.iter().map(|arg| match arg {
            Value::Number(number) => Ok(number),
            other => Err(self.expected("a number", other)),
        });
        numbers.collect()
    }

    fn booleans(&self) -> Result<Vec<bool>, Stop> {
        let booleans = self.args.iter().map(|arg| match arg {
            Value::Boolean(truth) => Ok(*truth),
            other => Err(self.expected("a boolean", other)),
        });
        booleans.collect()
    }

    fn expected(&self, wanted: &str, found: &Value) -> Stop {
        Stop::Fault(format!("{}: expected {wanted}, got {}", self.name, AsResult(found)), self.span)
    }
}
