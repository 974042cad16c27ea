//! What the support code has beyond the kernel.
//!
//! | form | meaning |
//! |---|---|
//! | `'name` | the atom |
//! | `%list-name`, `%curly-name` | the atoms `'[|]'` and `{}` |
//! | `%with-floats`, … | whether the program needs this [feature](Feature); the code for the other case is left out |
//! | `%operator-names` | the list of the atoms that are operators at first |
//! | `(%outcome f)` | calls the closure, and gives what it raises, or else `#f` |
//! | `%earlier-state`, `(%keep-state x)` | what the previous entry of a session has kept; keeps `x` for the next |

use std::collections::BTreeSet;

use kleene_ir::terms::{Statement, Term as Code};
use kleene_ir::{Atom, Op, Token};
use kleene_kernel::code::{int, list};
use kleene_kernel::{Dialect, Need};
use rustc_hash::FxHashMap;

use crate::lex::{quote, spell};
use crate::operators::{Fixity, Operator, Operators};
use crate::reach::Feature;

pub(super) type Support<'p> = kleene_kernel::Lowering<'p, Terms<'p>>;

/// The shared global that holds a session's database.
const STATE: &str = "database";

pub(super) struct Terms<'p> {
    pub(super) features: BTreeSet<Feature>,
    operators: &'p Operators,
    /// Each atom, in the order of their keys, and its position there by its text.
    pub(super) atoms: Vec<Atom>,
    positions: FxHashMap<String, usize>,
    strings: FxHashMap<&'p str, Atom>,
}

impl<'p> Terms<'p> {
    pub(super) fn new(features: BTreeSet<Feature>, operators: &'p Operators) -> Self {
        let (atoms, positions, strings) = Default::default();
        Terms { features, operators, atoms, positions, strings }
    }

    /// The key of an atom, if the code so far mentions it.
    pub(super) fn key(&self, name: &str) -> Option<i64> {
        self.positions.get(name).map(|&position| 2 * position as i64 + 1)
    }
}

impl<'p> Dialect<'p> for Terms<'p> {
    fn symbol(support: &mut Support<'p>, name: &str) -> Code {
        support.atom(name).into()
    }

    fn intrinsic(support: &mut Support<'p>, name: &str, operands: &[Code]) -> Option<Code> {
        Some(match (name, operands) {
            ("list-name", []) => support.atom("[|]").into(),
            ("curly-name", []) => support.atom("{}").into(),
            ("operator-names", []) => {
                let names = support.dialect.operators.names();
                let atoms = names.into_iter().map(|name| support.atom(name)).collect();
                list(&mut support.ir, "operators", atoms, Token::Nil).into()
            }
            ("outcome", [closure]) => {
                let (raised, call) = (support.local("raised"), Code::Apply(vec![closure.clone()]));
                let returned = Code::from(Token::False).after(vec![Statement::Do(call)]);
                Code::Try(Box::new(returned), raised, Box::new(Code::Local(raised)))
            }
            ("earlier-state", []) => Code::op(Op::GetGlobal(support.ir.shared_global(STATE)), []),
            ("keep-state", [state]) => {
                Code::op(Op::SetGlobal(support.ir.shared_global(STATE)), [state.clone()])
            }
            _ => {
                let feature = Feature::named(name.strip_prefix("with-")?)?;
                Token::boolean(support.dialect.features.contains(&feature)).into()
            }
        })
    }
}

/// Calls of the support code, and the constants of `support/terms.scm` that have a text.
pub(super) trait Calls<'p> {
    fn call(&mut self, name: &str, args: impl IntoIterator<Item = Code>) -> Code;

    /// The same as a condition.
    fn test(&mut self, name: &str, args: impl IntoIterator<Item = Code>) -> Code;

    fn atom(&mut self, name: &str) -> Atom;

    fn string(&mut self, text: &'p str) -> Atom;
}

impl<'p> Calls<'p> for Support<'p> {
    fn call(&mut self, name: &str, args: impl IntoIterator<Item = Code>) -> Code {
        self.call_at(name, int(0), args.into_iter().collect(), Need::Value)
    }

    fn test(&mut self, name: &str, args: impl IntoIterator<Item = Code>) -> Code {
        self.call_at(name, int(0), args.into_iter().collect(), Need::Test)
    }

    fn atom(&mut self, name: &str) -> Atom {
        if let Some(&position) = self.dialect.positions.get(name) {
            return self.dialect.atoms[position];
        }
        self.dialect.positions.insert(name.to_owned(), self.dialect.atoms.len());
        let key = Atom::Int(self.dialect.key(name).expect("it has a position"));
        let mut values = vec![self.ir.text(name), key, self.ir.text(spell(name))];
        for fixity in [Fixity::Prefix, Fixity::Infix, Fixity::Postfix] {
            values.push(Atom::Int(
                self.dialect.operators.get(name, fixity).map_or(0, Operator::code),
            ));
        }
        let atom = self.constant_record(name, "atom", values);
        *self.dialect.atoms.push_mut(atom)
    }

    fn string(&mut self, text: &'p str) -> Atom {
        if let Some(&known) = self.dialect.strings.get(text) {
            return known;
        }
        let values =
            vec![self.ir.text(text), Atom::Int(string_key(text)), self.ir.text(quote(text, '"'))];
        let string = self.constant_record(text, "string-term", values);
        *self.dialect.strings.entry(text).or_insert(string)
    }
}

/// What `string-key` gives in `support/machine.scm`.
pub(super) fn string_key(text: &str) -> i64 {
    let hash = text.chars().fold(0u32, |hash, it| hash.wrapping_mul(31).wrapping_add(it.into()));
    2 * i64::from(hash) + 1
}
