//! Reads a listing.

use std::fmt;
use std::str::FromStr;

use dashu_int::IBig;
use kleene_ir::text::{read_float, unquote};
use kleene_ir::{Place, Prim};
use logos::Logos;
use rustc_hash::FxHashMap;

use super::instr::{Instr, Literal, PLAIN, jump_offset};
use super::{Assembly, DEFAULT_RAM};

/// Why a text is not a listing.
#[derive(Debug)]
pub struct AssemblyError {
    /// What is wrong.
    pub message: String,
    /// Where.
    pub place: Place,
}

impl fmt::Display for AssemblyError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}: {}", self.place.line, self.place.column, self.message)
    }
}

impl std::error::Error for AssemblyError {}

/// Reads a listing. Run-time errors will name `file` and the listing's own lines, unless it declares
/// its sources.
pub fn assemble(file: &str, text: &str) -> Result<Assembly, AssemblyError> {
    let (mut instrs, mut places) = (Vec::new(), Vec::new());
    let mut labels = FxHashMap::default();
    let mut jumps = Vec::new();
    let mut sources: Option<Sources> = None;
    for (number, text) in (1..).zip(text.lines()) {
        let mut line = Line::new(number, text);
        for (label, place) in line.labels()? {
            if labels.insert(label.to_ascii_lowercase(), instrs.len()).is_some() {
                return Err(AssemblyError { message: format!("duplicate label `{label}`"), place });
            }
        }
        if instrs.is_empty() && line.eat("SOURCE") {
            sources = Some(line.source(sources)?);
        } else if line.peek().is_some() {
            places.push(line.place());
            instrs.push(line.instr()?);
            jumps.extend(line.target.map(|target| (instrs.len() - 1, target)));
            if let Some(sources) = &mut sources {
                sources.places.push(line.place_in_source()?);
            }
        }
        if line.peek().is_some() {
            return Err(line.unexpected("the end of the line"));
        }
    }
    for (position, (label, place)) in jumps {
        let unknown = || AssemblyError { message: format!("unknown label `{label}`"), place };
        let target = *labels.get(&label.to_ascii_lowercase()).ok_or_else(unknown)?;
        if let Instr::Jmp(offset) | Instr::Jmpz(offset) | Instr::Catch(offset) =
            &mut instrs[position]
        {
            *offset = jump_offset(position, target);
        }
    }
    let ram = instrs.iter().all(Instr::is_textbook).then_some(DEFAULT_RAM);
    let own = Assembly { file: file.to_owned(), further_files: Vec::new(), instrs, places, ram };
    Ok(match sources {
        // What is wrong with the listing itself is told at its own line.
        Some(Sources { file, further_files, places }) if own.check().is_ok() => {
            Assembly { file, further_files, places, ..own }
        }
        _ => own,
    })
}

/// The files that a listing was compiled from, and the place of each instruction in them.
struct Sources {
    file: String,
    further_files: Vec<(String, u32)>,
    places: Vec<Place>,
}

#[derive(Logos)]
#[logos(skip r"\s+", skip(r"#.*", allow_greedy = true))]
enum Token {
    #[token(":")]
    #[regex(r#"[^\s#:"]+"#)]
    #[regex(r#"'?"([^"\\]|\\.)*""#)]
    Any,
}

struct Line<'a> {
    number: u32,
    text: &'a str,
    /// The tokens still to read, last first.
    tokens: Vec<logos::Span>,
    /// The label that the instruction jumps to.
    target: Option<(&'a str, Place)>,
}

impl<'a> Line<'a> {
    fn new(number: u32, text: &'a str) -> Line<'a> {
        let mut tokens: Vec<_> = Token::lexer(text).spanned().map(|(_, span)| span).collect();
        tokens.reverse();
        let mut line = Line { number, text, tokens, target: None };
        if let Some(first) = line.tokens.last_mut() {
            // A line number is decoration, and needs no space after it.
            first.start += text[first.clone()].bytes().take_while(u8::is_ascii_digit).count();
            line.tokens.pop_if(|first| first.start == first.end);
        }
        line
    }

    fn labels(&mut self) -> Result<Vec<(&'a str, Place)>, AssemblyError> {
        let mut labels = Vec::new();
        while self.tokens.iter().nth_back(1).is_some_and(|next| &self.text[next.clone()] == ":") {
            let place = self.place();
            labels.push((self.operand("a label", identifier)?, place));
            self.tokens.pop();
        }
        Ok(labels)
    }

    fn instr(&mut self) -> Result<Instr, AssemblyError> {
        let place = self.place();
        let word = self.operand("an instruction", identifier)?;
        Ok(match word.to_ascii_uppercase().as_str() {
            "PUSH" => Instr::Push(self.operand("an integer", number)?),
            "GET" => Instr::Get(self.operand("an address", number)?),
            "SET" => Instr::Set(self.operand("an address", number)?),
            "JMP" => Instr::Jmp(self.offset()?),
            "JMPZ" => Instr::Jmpz(self.offset()?),
            "CATCH" => Instr::Catch(self.offset()?),
            "INPUT" => Instr::Input(self.operand("a text in quotes", unquote)?),
            "TEXT" => Instr::Text(self.operand("a text in quotes", unquote)?),
            "PRIM" => Instr::Prim(self.operand("the name of a primitive", Prim::named)?),
            "FUNC" => Instr::Func { name: self.name()?, arity: self.operand("an arity", number)? },
            "LOAD" => Instr::Load(self.operand("a cell", number)?),
            "STORE" => Instr::Store(self.operand("a cell", number)?),
            "CALL" => Instr::Call(self.name()?),
            "TAILCALL" => Instr::TailCall(self.name()?),
            "CONST" => Instr::Const(self.operand("a constant", literal)?),
            "DATA" => self.data()?,
            "MAKE" => Instr::Make {
                tag: self.operand("a tag", number)?,
                count: self.operand("a count", number)?,
            },
            "CLOSURE" => {
                Instr::Closure { name: self.name()?, count: self.operand("a count", number)? }
            }
            "APPLY" => Instr::Apply(self.operand("a count", number)?),
            "TAILAPPLY" => Instr::TailApply(self.operand("a count", number)?),
            "SOURCE" => {
                let message = "`SOURCE` must come before all instructions".to_owned();
                return Err(AssemblyError { message, place });
            }
            mnemonic => match PLAIN.iter().find(|(name, ..)| *name == mnemonic) {
                Some((_, instr, _)) => instr.clone(),
                None => {
                    return Err(AssemblyError {
                        message: format!("unknown instruction `{word}`"),
                        place,
                    });
                }
            },
        })
    }

    /// Adds the file that this line declares to those `so_far`.
    fn source(&mut self, so_far: Option<Sources>) -> Result<Sources, AssemblyError> {
        let file = self.operand("a file's name in quotes", unquote)?;
        let Some(mut sources) = so_far else {
            return Ok(Sources { file, further_files: Vec::new(), places: Vec::new() });
        };
        let last = sources.further_files.last().map_or(0, |&(_, line)| line);
        let first_line = self.operand(&format!("a line number above {last}"), |word| {
            number(word).filter(|&line| line > last)
        })?;
        sources.further_files.push((file, first_line));
        Ok(sources)
    }

    /// What `@LINE:COLUMN` says, if that follows.
    fn place_in_source(&mut self) -> Result<Place, AssemblyError> {
        if self.peek().is_none() {
            return Ok(Place::NONE);
        }
        let line = self.operand("`@` and a line number", |word| number(word.strip_prefix('@')?))?;
        self.operand("`:`", |word| (word == ":").then_some(()))?;
        Ok(Place { line, column: self.operand("a column", number)? })
    }

    fn data(&mut self) -> Result<Instr, AssemblyError> {
        let name = self.operand("a name after `'`", |word| name(word.strip_prefix('\'')?))?;
        let shape = |word: &str| {
            ["PAIRS", "BLOCK"].iter().position(|shape| word.eq_ignore_ascii_case(shape))
        };
        let tag = (self.operand("PAIRS or BLOCK", shape)? == 1)
            .then(|| self.operand("a tag", number))
            .transpose()?;
        let mut values = Vec::new();
        while self.peek().is_some() {
            values.push(self.operand("a constant", literal)?);
        }
        Ok(Instr::Data { name, tag, values })
    }

    /// The offset of a jump to a label is filled in once all labels are known.
    fn offset(&mut self) -> Result<IBig, AssemblyError> {
        self.target = self.peek().and_then(identifier).map(|label| (label, self.place()));
        self.operand("an offset or a label", |word| {
            number(word).or(identifier(word).and(Some(IBig::ZERO)))
        })
    }

    fn name(&mut self) -> Result<String, AssemblyError> {
        self.operand("the name of a function", name)
    }

    fn operand<T>(
        &mut self,
        wanted: &str,
        read: impl Fn(&'a str) -> Option<T>,
    ) -> Result<T, AssemblyError> {
        let operand = self.peek().and_then(read).ok_or_else(|| self.unexpected(wanted))?;
        self.tokens.pop();
        Ok(operand)
    }

    fn eat(&mut self, keyword: &str) -> bool {
        self.tokens.pop_if(|span| self.text[span.clone()].eq_ignore_ascii_case(keyword)).is_some()
    }

    fn peek(&self) -> Option<&'a str> {
        self.tokens.last().map(|span| &self.text[span.clone()])
    }

    fn place(&self) -> Place {
        let offset = self.tokens.last().map_or(self.text.len(), |span| span.start);
        Place { line: self.number, column: self.text[..offset].chars().count() as u32 + 1 }
    }

    fn unexpected(&self, wanted: &str) -> AssemblyError {
        let found =
            self.peek().map_or("the end of the line".to_owned(), |word| format!("`{word:.40}`"));
        let message = format!("syntax error: expected {wanted}, found {found}");
        AssemblyError { message, place: self.place() }
    }
}

fn name(word: &str) -> Option<String> {
    match word {
        "" | ":" => None,
        _ if word.starts_with('"') => unquote(word),
        _ => Some(word.to_owned()),
    }
}

fn literal(word: &str) -> Option<Literal> {
    (number(word).map(Literal::Integer))
        .or_else(|| unquote(word).map(Literal::Text))
        .or_else(|| word.strip_prefix('\'').and_then(name).map(Literal::Data))
        .or_else(|| kleene_ir::Token::named(word).map(Literal::Token))
        .or_else(|| read_float(word).map(Literal::Float))
}

fn identifier(word: &str) -> Option<&str> {
    let is_word = word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    (is_word && !word.starts_with(|first: char| first.is_ascii_digit())).then_some(word)
}

fn number<N: FromStr>(word: &str) -> Option<N> {
    let digits = word.strip_prefix('-').unwrap_or(word);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().ok())?
}
