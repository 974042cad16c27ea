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
    /// Any number of natural numbers.
    Naturals,
    /// Nothing, or one of these names and as many natural numbers as stand beside it. The program
    /// gets the name's position, from 1, and then the numbers. A name with no count is a family:
    /// it takes an index n as its suffix and n numbers or more, and the program gets n before them.
    Call(Vec<(String, Option<usize>)>),
    /// Any words. The program gets none as an argument, but finds them in its world.
    Words,
}

impl Signature {
    /// Checks `words` against this signature.
    pub fn read(&self, words: &[String]) -> Result<Vec<Argument>, Stop> {
        match (self, words) {
            (_, []) | (Signature::Words, _) => Ok(Vec::new()),
            (Signature::Nothing, [first, ..]) => Err(Stop::Usage(format!(
                "unexpected argument `{first}`: this program takes no arguments"
            ))),
            (Signature::Naturals, _) => words.iter().map(|word| positional(word)).collect(),
            (Signature::Call(entries), [name, words @ ..]) => {
                let chosen = choose(entries, name, words.len())?;
                let chosen = chosen.into_iter().map(|number| Ok((String::new(), number.into())));
                chosen.chain(words.iter().map(|word| positional(word))).collect()
            }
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

/// The position of the entry that `name` calls, and its index if it is one of a family.
fn choose(
    entries: &[(String, Option<usize>)],
    name: &str,
    given: usize,
) -> Result<Vec<usize>, Stop> {
    let wrong = |takes: String| {
        Stop::Usage(format!(
            "wrong number of arguments: `{name}` takes {takes}, and is given {given}"
        ))
    };
    for (position, (entry, arity)) in (1..).zip(entries) {
        let index = name.strip_prefix(entry.as_str()).and_then(natural);
        match (*arity, index.and_then(|index| usize::try_from(index).ok())) {
            (Some(arity), _) if entry == name && arity == given => return Ok(vec![position]),
            (Some(arity), _) if entry == name => return Err(wrong(arity.to_string())),
            (None, Some(index @ 1..)) if index <= given => return Ok(vec![position, index]),
            (None, Some(index @ 1..)) => return Err(wrong(format!("at least {index}"))),
            _ => {}
        }
    }
    let distance = |entry: &str| strsim::osa_distance(&name.to_lowercase(), &entry.to_lowercase());
    let names = entries.iter().filter(|(_, arity)| arity.is_some()).map(|(entry, _)| entry);
    let closest = names
        .min_by_key(|entry| distance(entry))
        .filter(|entry| 3 * distance(entry) <= name.len() + 1);
    let hint = closest.map(|entry| format!("; did you mean `{entry}`?")).unwrap_or_default();
    Err(Stop::Usage(format!("unknown function `{name}`{hint}")))
}

fn positional(word: &str) -> Result<Argument, Stop> {
    let value = natural(word)
        .ok_or_else(|| Stop::Usage(format!("the argument `{word}` is not a natural number")))?;
    Ok((String::new(), value))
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
        match self {
            Signature::Nothing => f.write_str("nothing"),
            Signature::Bindings => f.write_str("bindings"),
            Signature::Naturals => f.write_str("naturals"),
            Signature::Words => f.write_str("words"),
            Signature::Call(entries) => {
                f.write_str("call")?;
                entries.iter().try_for_each(|(name, arity)| match arity {
                    Some(arity) => write!(f, " {name}/{arity}"),
                    None => write!(f, " {name}/n"),
                })
            }
        }
    }
}

impl FromStr for Signature {
    type Err = String;

    fn from_str(text: &str) -> Result<Signature, String> {
        let entry = |word: &&str| {
            let (name, arity) = word.rsplit_once('/').unwrap_or((word, ""));
            (name.to_owned(), arity.parse().ok())
        };
        match &text.split(' ').collect::<Vec<_>>()[..] {
            ["nothing"] => Ok(Signature::Nothing),
            ["bindings"] => Ok(Signature::Bindings),
            ["naturals"] => Ok(Signature::Naturals),
            ["words"] => Ok(Signature::Words),
            ["call", entries @ ..] => Ok(Signature::Call(entries.iter().map(entry).collect())),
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
    fn a_call_names_an_entry_or_one_of_a_family() {
        let signature = || "call add/2 //1 I_/n".parse::<Signature>().unwrap();
        let numbers =
            |line| read(signature(), line).unwrap().into_iter().map(|(_, n)| n.to_string());
        assert_eq!(signature().to_string(), "call add/2 //1 I_/n");
        assert!(
            numbers("/ 07").eq(["2", "7"]) && numbers("I_2 4 5 6").eq(["3", "2", "4", "5", "6"])
        );
        for (line, error) in [
            ("add 1", "wrong number of arguments: `add` takes 2, and is given 1"),
            ("I_2 1", "takes at least 2"),
            ("ad 1 2", "unknown function `ad`; did you mean `add`?"),
            ("add 1 -2", "`-2` is not a natural number"),
        ] {
            assert!(read(signature(), line).unwrap_err().to_string().contains(error), "{line}");
        }
    }

    #[test]
    fn malformed_bindings_are_named() {
        for word in ["x", "x=", "=1", "1x=1", "x=1.5", "x=--1", "x=1_0", "x=+1", "é=1"] {
            let stop = read(Signature::Bindings, word).unwrap_err();
            assert!(stop.status() == 2 && stop.to_string().contains(word), "{word}: {stop}");
        }
    }
}
