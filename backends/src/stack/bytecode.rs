//! The `.smb` file: a magic number, a format version, a CRC-32 of the rest, and then the program
//! in the `postcard` encoding. The two numbers take four bytes each, least significant first.
//!
//! Version 2 is version 1 followed by the further source files. A program that has none is stored as version 1.

use std::fmt;

use kleene_ir::Place;
use serde::{Deserialize, Serialize};

use super::{Assembly, Instr};

const MAGIC: &[u8; 4] = b"\x7fSMB";
const ONE_FILE: u32 = 1;
const SEVERAL_FILES: u32 = 2;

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
                "the bytecode has format version {version}, and this kleene reads versions up to {SEVERAL_FILES}"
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
    let has_several = bytes.get(MAGIC.len()) == Some(&(SEVERAL_FILES as u8));
    let body = bytes.get(with_header(ONE_FILE, &[]).len()..).unwrap_or_default();
    with_header(if has_several { SEVERAL_FILES } else { ONE_FILE }, body)
}

fn with_header(version: u32, body: &[u8]) -> Vec<u8> {
    [MAGIC, &version.to_le_bytes(), &crc32fast::hash(body).to_le_bytes(), body].concat()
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
        let (version, body) = match &self.further_files[..] {
            [] => (ONE_FILE, postcard::to_stdvec(&stored)),
            files => (SEVERAL_FILES, postcard::to_stdvec(&(stored, files))),
        };
        with_header(version, &body.expect("every program can be encoded"))
    }

    /// Reads the contents of a `.smb` file.
    pub fn from_bytecode(bytes: &[u8]) -> Result<Assembly, BytecodeError> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(BytecodeError::NotBytecode)?;
        let (version, rest) = rest.split_first_chunk().ok_or(BytecodeError::Damaged)?;
        let decode: fn(&[u8]) -> postcard::Result<(Stored, _)> = match u32::from_le_bytes(*version)
        {
            ONE_FILE => |body| Ok((postcard::from_bytes(body)?, Vec::new())),
            SEVERAL_FILES => |body| postcard::from_bytes(body),
            other => return Err(BytecodeError::UnknownVersion(other)),
        };
        let (checksum, body) = rest.split_first_chunk().ok_or(BytecodeError::Damaged)?;
        let is_intact = u32::from_le_bytes(*checksum) == crc32fast::hash(body);
        let stored = is_intact.then(|| decode(body).ok()).flatten();
        let (Stored { file, ram, instrs }, further_files) = stored.ok_or(BytecodeError::Damaged)?;
        let instrs =
            instrs.into_iter().map(|(instr, line, column)| (instr, Place { line, column }));
        let (instrs, places) = instrs.unzip();
        Ok(Assembly { file, further_files, instrs, places, ram })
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
