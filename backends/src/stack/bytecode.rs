//! The `.smb` file: a magic number, a format version, a CRC-32 of the rest, and then the program
//! in the `postcard` encoding. The two numbers take four bytes each, least significant first.

use std::fmt;

use kleene_ir::Place;
use serde::{Deserialize, Serialize};

use super::{Assembly, Instr};

const MAGIC: &[u8; 4] = b"\x7fSMB";
const VERSION: u32 = 1;

/// Why some bytes are not a program.
#[derive(Debug, PartialEq, Eq)]
pub enum BytecodeError {
    /// They do not start with the magic number.
    NotBytecode,
    /// They are in this format version, which is not known here.
    UnknownVersion(u32),
    /// They have been cut short or altered.
    Damaged,
}

impl fmt::Display for BytecodeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            BytecodeError::NotBytecode => f.write_str("this is not Kleene bytecode"),
            BytecodeError::UnknownVersion(version) => write!(
                f,
                "the bytecode has format version {version}, and this kleene reads version {VERSION}"
            ),
            BytecodeError::Damaged => {
                f.write_str("the bytecode is damaged: it was cut short or altered")
            }
        }
    }
}

impl std::error::Error for BytecodeError {}

/// Whether `bytes` claim to be bytecode.
pub fn is_bytecode(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// Bytecode with a sound header in the place of its own, for testing what lies behind the checksum.
pub fn with_checksum(bytes: &[u8]) -> Vec<u8> {
    with_header(bytes.get(with_header(&[]).len()..).unwrap_or_default())
}

fn with_header(body: &[u8]) -> Vec<u8> {
    [MAGIC, &VERSION.to_le_bytes(), &crc32fast::hash(body).to_le_bytes(), body].concat()
}

#[derive(Serialize, Deserialize)]
struct Stored {
    file: String,
    ram: Option<u64>,
    /// Each instruction, with its line and column.
    instrs: Vec<(Instr, u32, u32)>,
}

impl Assembly {
    /// The contents of a `.smb` file.
    pub fn to_bytecode(&self) -> Vec<u8> {
        let instrs = self.instrs.iter().zip(&self.places);
        let instrs =
            instrs.map(|(instr, place)| (instr.clone(), place.line, place.column)).collect();
        let stored = Stored { file: self.file.clone(), ram: self.ram, instrs };
        with_header(&postcard::to_stdvec(&stored).expect("every program can be encoded"))
    }

    /// Reads the contents of a `.smb` file.
    pub fn from_bytecode(bytes: &[u8]) -> Result<Assembly, BytecodeError> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(BytecodeError::NotBytecode)?;
        let (version, rest) = rest.split_first_chunk().ok_or(BytecodeError::Damaged)?;
        if u32::from_le_bytes(*version) != VERSION {
            return Err(BytecodeError::UnknownVersion(u32::from_le_bytes(*version)));
        }
        let (checksum, body) = rest.split_first_chunk().ok_or(BytecodeError::Damaged)?;
        let is_intact = u32::from_le_bytes(*checksum) == crc32fast::hash(body);
        let stored = is_intact.then(|| postcard::from_bytes(body).ok()).flatten();
        let Stored { file, ram, instrs } = stored.ok_or(BytecodeError::Damaged)?;
        let instrs =
            instrs.into_iter().map(|(instr, line, column)| (instr, Place { line, column }));
        let (instrs, places) = instrs.unzip();
        Ok(Assembly { file, instrs, places, ram })
    }
}

/// An integer is stored in two's complement, least significant byte first.
pub(super) mod integer {
    use dashu_int::IBig;
    use serde::{Deserialize, Deserializer, Serializer};

    pub(crate) fn serialize<S: Serializer>(n: &IBig, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&n.to_le_bytes())
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<IBig, D::Error> {
        <&[u8]>::deserialize(deserializer).map(IBig::from_le_bytes)
    }
}

/// These are stored by name, so that their tables may change.
macro_rules! by_name {
    ($module:ident, $type:ident) => {
        pub(super) mod $module {
            use kleene_ir::$type;
            use serde::de::Error;
            use serde::{Deserialize, Deserializer, Serializer};

            pub(crate) fn serialize<S: Serializer>(
                value: &$type,
                serializer: S,
            ) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(value.name())
            }

            pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
                deserializer: D,
            ) -> Result<$type, D::Error> {
                $type::named(<&str>::deserialize(deserializer)?)
                    .ok_or(Error::custom("unknown name"))
            }
        }
    };
}

by_name!(prim, Prim);
by_name!(token, Token);
