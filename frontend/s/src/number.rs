//! The Gödel number of a program without macros.

use dashu_int::UBig;

use crate::ast::{Instr, Line, Variable};
use kleene_common::{Diagnostic, Error, Request};

const MOST_DIGITS: usize = 10_000;
/// The bits that one code may have, and that all may have together.
const MOST_CODE_BITS: u64 = 1 << 20;
const MOST_TOTAL_BITS: u64 = 1 << 28;

pub(crate) fn show(lines: &[Line], request: Request) -> Result<(), Error> {
    let mut total_bits = 0;
    for line in lines {
        let (a, b, _) = parts(line);
        total_bits += (a + b).min(MOST_TOTAL_BITS);
        if a + b > MOST_CODE_BITS || total_bits > MOST_TOTAL_BITS {
            let error = Diagnostic::limit("size limit reached: a code is too large to write out");
            return Err(error
                .at(line.span, "a code doubles with each number of a label in it")
                .into());
        }
    }
    let codes = lines.iter().map(parts).map(|(a, b, c)| pair(a, pair(b, c.into())));
    let powers: Vec<(usize, UBig)> = primes(lines.len()).into_iter().zip(codes).collect();
    let factors: Vec<String> =
        powers.iter().map(|(prime, code)| format!("{prime}^{code}")).collect();
    writeln!(
        request.output,
        "{} - 1",
        if factors.is_empty() { "1".to_owned() } else { factors.join(" * ") }
    )?;
    match decimal(&powers) {
        Some(number) => writeln!(request.output, "{number}")?,
        None => (request.note)(&format!(
            "the number has more than {MOST_DIGITS} digits, so it is not written out"
        )),
    }
    if powers.last().is_some_and(|(_, code)| code.is_zero()) {
        (request.note)(
            "the last instruction is an unlabelled `Y <- Y`, whose code 0 does not change the number",
        );
    }
    Ok(())
}

/// The numbers for a line's label, its kind of instruction and its variable.
fn parts(line: &Line) -> (u64, u64, u64) {
    let (kind, variable) = match line.instr {
        Instr::Keep(variable) => (0, variable),
        Instr::Increment(variable) => (1, variable),
        Instr::Decrement(variable) => (2, variable),
        Instr::IfNonZero(variable, target) => (target.0 + 2, variable),
        _ => unreachable!("the macros have been expanded"),
    };
    let variable = match variable {
        Variable::Y => 0,
        Variable::X(index) => 2 * index - 1,
        Variable::Z(index) => 2 * index,
    };
    (line.label.map_or(0, |label| label.0), kind, variable)
}

/// ⟨x, y⟩ = 2^x · (2y + 1) - 1.
fn pair(x: u64, y: UBig) -> UBig {
    ((y * 2u8 + 1u8) << x as usize) - 1u8
}

fn decimal(powers: &[(usize, UBig)]) -> Option<String> {
    let digits = powers.iter().map(|(prime, code)| code.to_f64().value() * (*prime as f64).log10());
    if digits.sum::<f64>() > MOST_DIGITS as f64 + 1.0 {
        return None;
    }
    let factors =
        powers.iter().map(|(prime, code)| Some(UBig::from(*prime).pow(code.try_into().ok()?)));
    Some((factors.product::<Option<UBig>>()? - 1u8).to_string())
        .filter(|number| number.len() <= MOST_DIGITS)
}

/// The first `count` primes, by the sieve of Eratosthenes.
fn primes(count: usize) -> Vec<usize> {
    // The nth prime is below 2n · ln n from n = 3 on.
    let bound = 2 * (count + 3) * ((count + 3).ilog2() as usize + 1);
    let mut is_composite = vec![false; bound];
    let is_prime = |&n: &usize| {
        let is_prime = !is_composite[n];
        if is_prime {
            (n * n..bound).step_by(n).for_each(|multiple| is_composite[multiple] = true);
        }
        is_prime
    };
    (2..bound).filter(is_prime).take(count).collect()
}
