//! The instructions, and how a listing spells them.

use std::fmt;

use dashu_int::IBig;
use kleene_ir::text::{quote, spell_float};
use kleene_ir::{Prim, Token};
use serde::{Deserialize, Serialize};

use super::bytecode::{integer, prim, token};

/// Bytecode stores the index of each variant, so a new one goes at the end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Instr {
    // The textbook's seventeen. An operand may be of any size, even one that is sure to fail.
    Noop,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Eq,
    Lt,
    And,
    Or,
    Not,
    Print,
    Push(#[serde(with = "integer")] IBig),
    Get(#[serde(with = "integer")] IBig),
    Set(#[serde(with = "integer")] IBig),
    Jmp(#[serde(with = "integer")] IBig),
    Jmpz(#[serde(with = "integer")] IBig),

    // The extension.
    Input(String),
    Text(String),
    Prim(#[serde(with = "prim")] Prim),
    Fail,
    Func {
        name: String,
        arity: u16,
    },
    Load(u32),
    Store(u32),
    Call(String),
    TailCall(String),
    Ret,
    Const(Literal),
    /// Declares a block, or with no tag a chain of pairs.
    Data {
        name: String,
        tag: Option<u16>,
        values: Vec<Literal>,
    },
    Make {
        tag: u16,
        count: u16,
    },
    Closure {
        name: String,
        count: u16,
    },
    /// The count includes the closure.
    Apply(u16),
    TailApply(u16),
    Raise,
    /// Jumps if the call just before it raised an exception.
    Catch(#[serde(with = "integer")] IBig),
}

/// Bytecode stores the index of each variant here too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Literal {
    Integer(#[serde(with = "integer")] IBig),
    Text(String),
    Float(u64),
    Token(#[serde(with = "token")] Token),
    /// What a `DATA` above declares.
    Data(String),
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Literal::Integer(n) => n.fmt(f),
            Literal::Text(text) => f.write_str(&quote(text)),
            Literal::Float(bits) => f.write_str(&spell_float(*bits)),
            Literal::Token(token) => f.write_str(token.name()),
            Literal::Data(name) => write!(f, "'{}", word(name)),
        }
    }
}

/// The instructions that take no operand, with the primitive that each performs.
pub(super) static PLAIN: [(&str, Instr, Option<Prim>); 15] = [
    ("NOOP", Instr::Noop, Some(Prim::Nop)),
    ("ADD", Instr::Add, Some(Prim::Add)),
    ("SUB", Instr::Sub, Some(Prim::Sub)),
    ("MUL", Instr::Mul, Some(Prim::Mul)),
    ("DIV", Instr::Div, Some(Prim::Quot)),
    ("MOD", Instr::Mod, Some(Prim::Rem)),
    ("EQ", Instr::Eq, Some(Prim::Eq)),
    ("LT", Instr::Lt, Some(Prim::Lt)),
    ("AND", Instr::And, Some(Prim::And)),
    ("OR", Instr::Or, Some(Prim::Or)),
    ("NOT", Instr::Not, Some(Prim::Not)),
    ("PRINT", Instr::Print, Some(Prim::Print)),
    ("FAIL", Instr::Fail, None),
    ("RET", Instr::Ret, None),
    ("RAISE", Instr::Raise, None),
];

impl Instr {
    /// The instruction that performs a primitive.
    pub(super) fn performing(prim: Prim) -> Instr {
        let plain = PLAIN.iter().find(|(_, _, performs)| *performs == Some(prim));
        plain.map_or(Instr::Prim(prim), |(_, instr, _)| instr.clone())
    }

    /// The primitive that it performs, if that is all it does.
    pub(super) fn prim(&self) -> Option<Prim> {
        match self {
            Instr::Prim(prim) => Some(*prim),
            _ => PLAIN.iter().find(|(_, instr, _)| instr == self)?.2,
        }
    }

    /// Whether control may go on to the next instruction without a jump.
    pub(super) fn falls_through(&self) -> bool {
        !matches!(
            self,
            Instr::Jmp(_)
                | Instr::Ret
                | Instr::TailCall(_)
                | Instr::TailApply(_)
                | Instr::Fail
                | Instr::Raise
        )
    }

    pub(super) fn is_textbook(&self) -> bool {
        use Instr::*;
        matches!(self, Push(_) | Get(_) | Set(_) | Jmp(_) | Jmpz(_))
            || !matches!(self, Prim(_)) && self.prim().is_some()
    }
}

/// Where a jump at `position` leads, unless that is below 0.
pub(super) fn jump_target(position: usize, offset: &IBig) -> Option<usize> {
    let target = offset + position + 1;
    (target >= IBig::ZERO).then(|| usize::try_from(target).unwrap_or(usize::MAX))
}

/// The offset of a jump from `position` to `target`.
pub(super) fn jump_offset(position: usize, target: usize) -> IBig {
    IBig::from(target) - position - 1
}

impl fmt::Display for Instr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Instr::Push(n) => write!(f, "PUSH {n}"),
            Instr::Get(address) => write!(f, "GET {address}"),
            Instr::Set(address) => write!(f, "SET {address}"),
            Instr::Jmp(offset) => write!(f, "JMP {offset}"),
            Instr::Jmpz(offset) => write!(f, "JMPZ {offset}"),
            Instr::Catch(offset) => write!(f, "CATCH {offset}"),
            Instr::Input(signature) => write!(f, "INPUT {}", quote(signature)),
            Instr::Text(text) => write!(f, "TEXT {}", quote(text)),
            Instr::Prim(prim) => write!(f, "PRIM {}", prim.name()),
            Instr::Func { name, arity } => write!(f, "FUNC {} {arity}", word(name)),
            Instr::Load(cell) => write!(f, "LOAD {cell}"),
            Instr::Store(cell) => write!(f, "STORE {cell}"),
            Instr::Call(name) => write!(f, "CALL {}", word(name)),
            Instr::TailCall(name) => write!(f, "TAILCALL {}", word(name)),
            Instr::Const(literal) => write!(f, "CONST {literal}"),
            Instr::Data { name, tag, values } => {
                write!(
                    f,
                    "DATA '{} {}",
                    word(name),
                    tag.map_or("PAIRS".to_owned(), |tag| format!("BLOCK {tag}"))
                )?;
                values.iter().try_for_each(|value| write!(f, " {value}"))
            }
            Instr::Make { tag, count } => write!(f, "MAKE {tag} {count}"),
            Instr::Closure { name, count } => write!(f, "CLOSURE {} {count}", word(name)),
            Instr::Apply(count) => write!(f, "APPLY {count}"),
            Instr::TailApply(count) => write!(f, "TAILAPPLY {count}"),
            plain => {
                let (mnemonic, ..) =
                    PLAIN.iter().find(|(_, instr, _)| instr == plain).ok_or(fmt::Error)?;
                f.write_str(mnemonic)
            }
        }
    }
}

/// A name as it is, or quoted if the assembler would not read it as one word.
fn word(name: &str) -> String {
    let is_plain = |c: char| !(c.is_whitespace() || c.is_control() || "#:\"".contains(c));
    if !name.is_empty() && name.chars().all(is_plain) { name.to_owned() } else { quote(name) }
}
