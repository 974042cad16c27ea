//! Reads a program's command-line arguments.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use dashu_int::IBig;

use crate::Stop;

/// An argument's name, which is empty if it goes by position, and its value.
pub type Argument = (String, IBig);

/// The arguments that a program takes. Listings and executables hold its text form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Signature {
    /// No arguments.
    #[default]
    Nothing,
    /// Any number of `NAME=INTEGER`. They reach the program in byte order of their names, and the
    /// last of a name wins.
    Bindings,
}

impl Signature {
    /// Checks `words` against this signature.
    pub fn read(&self, words: &[String]) -> Result<Vec<Argument>, Stop> {
        match (self, words) {
            (_, []) => Ok(Vec::new()),
            (Signature::Nothing, [first, ..]) => Err(Stop::Usage(format!(
                "unexpected argument `{first}`: this program takes no arguments"
            ))),
            (Signature::Bindings, _) => {
                let mut sorted = BTreeMap::new();
                for word in words {
                    let (name, value) = binding(word).ok_or_else(|| {
                        Stop::Usage(format!("the argument `{word}` is not NAME=INTEGER, like n=5"))
                    })?;
                    sorted.insert(name, value);
                }
                Ok(sorted.into_iter().collect())
            }
        }
    }
}

fn binding(word: &str) -> Option<Argument> {
    let (name, number) = word.split_once('=')?;
    let is_name = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let value = match number.strip_prefix('-') {
        Some(digits) => -natural(digits)?,
        None => natural(number)?,
    };
    is_name.then(|| (name.to_owned(), value))
}

fn natural(digits: &str) -> Option<IBig> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Signature::Nothing => "nothing",
            Signature::Bindings => "bindings",
        })
    }
}

impl FromStr for Signature {
    type Err = String;

    fn from_str(text: &str) -> Result<Signature, String> {
        match text {
            "nothing" => Ok(Signature::Nothing),
            "bindings" => Ok(Signature::Bindings),
            _ => Err(format!("`{text}` describes no kind of arguments")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(signature: Signature, line: &str) -> Result<Vec<Argument>, Stop> {
        signature.read(&line.split(' ').map(str::to_owned).collect::<Vec<_>>())
    }

    #[test]
    fn bindings_are_sorted_and_the_last_wins() {
        let expected = vec![("B".into(), (-7).into()), ("a".into(), 3.into())];
        assert_eq!(read(Signature::Bindings, "a=1 B=-007 a=3"), Ok(expected));
    }

    #[test]
    fn malformed_bindings_are_named() {
        for word in ["x", "x=", "=1", "1x=1", "x=1.5", "x=--1", "x=1_0", "x=+1", "é=1"] {
            let stop = read(Signature::Bindings, word).unwrap_err();
            assert!(stop.status() == 2 && stop.to_string().contains(word), "{word}: {stop}");
        }
    }
}
