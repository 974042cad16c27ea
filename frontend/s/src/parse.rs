//! Reads a file, and resolves each call to a program defined above it.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use kleene_ir::Function;
use rustc_hash::FxHashMap;

use crate::ast::{Call, File, Instr, Label, Line, Program, Start, Variable};
use crate::lex::Token;
use kleene_common::diagnostic::Errors;
use kleene_common::source::Entry;
use kleene_common::tokens::{Name, Parsed, Tokens};
use kleene_common::{Diagnostic, Error, Origin, Source};

/// Leaves room to number a label, and to count on from any index.
const LARGEST_INDEX: u64 = 1 << 60;

/// What a session calls the main program of a file.
const MAIN: &str = "main";

pub(crate) fn parse(source: &Source) -> Result<File<'_>, Error> {
    let file = File { programs: Vec::new(), main: Program::default(), start: Start::Arguments };
    let (defined, variables, errors) = Default::default();
    let mut parser = Parser {
        source,
        tokens: Tokens::of_text(""),
        file,
        defined,
        open: None,
        variables,
        errors,
    };
    source.entries().iter().try_for_each(|entry| parser.entry(entry))?;
    parser.errors.finish().map(|()| parser.file)
}

struct Parser<'s> {
    source: &'s Source,
    tokens: Tokens<'s, Token>,
    file: File<'s>,
    /// By name in lower case.
    defined: FxHashMap<String, (usize, Name<'s>)>,
    /// The program whose `end` is yet to come.
    open: Option<(Name<'s>, Vec<Line<'s>>)>,
    /// Those of a session.
    variables: BTreeSet<Variable>,
    errors: Errors,
}

impl<'s> Parser<'s> {
    fn entry(&mut self, entry: &Entry) -> Parsed<()> {
        (self.tokens, self.file.main) = (Tokens::of_entry(self.source, entry), Program::default());
        let mut given = BTreeMap::new();
        match self.tokens.ahead(1).filter(|_| entry.is_typed()) {
            Some(Token::Open) => return self.call_on_numbers(),
            Some(Token::Equal) => given.extend(self.values()?),
            _ => {}
        }
        while !self.tokens.at_end() {
            self.line()?;
        }
        if let Some((name, _)) = self.open {
            return Err(self
                .tokens
                .unexpected("`end`")
                .at(name.span, "this program is still open"));
        }
        if entry.origin == Origin::File && !self.file.main.lines.is_empty() {
            let name = Name { text: MAIN, span: self.tokens.span() };
            self.defined.remove(MAIN);
            self.open = Some((name, std::mem::take(&mut self.file.main.lines)));
            self.close()?;
        }
        if entry.origin != Origin::Program {
            self.variables.extend(self.file.main.variables().iter().chain(given.keys()));
            self.file.start = Start::Session { variables: self.variables.clone(), given };
        }
        Ok(())
    }

    /// `X1 = 6, X2 = 7`.
    fn values(&mut self) -> Parsed<Vec<(Variable, IBig)>> {
        let mut values = Vec::new();
        while values.is_empty() || self.tokens.eat(Token::Comma) {
            let variable = self.variable("a variable")?;
            self.tokens.expect(Token::Equal, "`=`")?;
            values.push((variable, number(&mut self.tokens)?));
        }
        Ok(values)
    }

    /// `f(6, 7)`.
    fn call_on_numbers(&mut self) -> Parsed<()> {
        let (name, _) = (self.tokens.advance(), self.tokens.advance());
        let is_empty = self.tokens.at(Token::Close);
        let inputs =
            if is_empty { Vec::new() } else { self.tokens.separated(Token::Comma, number)? };
        self.tokens.expect(Token::Close, "`,` or `)`")?;
        if !self.tokens.eat(Token::Newline) && !self.tokens.at_end() {
            return Err(self.tokens.unexpected("the end of the line"));
        }
        if let Some(index) = self.program_named(name) {
            (self.file.main, self.file.start) =
                (self.file.programs[index].clone(), Start::Call(inputs));
        }
        Ok(())
    }

    fn line(&mut self) -> Parsed<()> {
        if self.open.is_none() && self.eat_word("program") {
            self.open = Some((self.tokens.expect(Token::Word, "the program's name")?, Vec::new()));
        } else if self.open.is_some() && self.eat_word("end") {
            self.close()?;
        } else if !self.tokens.at(Token::Newline) {
            let mut label = None;
            if self.tokens.eat(Token::OpenLabel) {
                label = Some(self.label()?);
                self.tokens.expect(Token::CloseLabel, "`]`")?;
            }
            let line = Line { label, span: self.tokens.span(), instr: self.instr()? };
            self.open.as_mut().map_or(&mut self.file.main.lines, |(_, lines)| lines).push(line);
        }
        if !self.tokens.at_end() {
            self.tokens.expect(Token::Newline, "the end of the line")?;
        }
        Ok(())
    }

    fn close(&mut self) -> Parsed<()> {
        let Some((name, lines)) = self.open.take() else { return Ok(()) };
        let program = Program { name: name.text, lines };
        if program.inputs().len() > Function::MOST_PARAMS {
            return Err(Diagnostic::limit("size limit reached: too many inputs")
                .at(name.span, "in this program"));
        }
        let entry = (self.file.programs.len(), name);
        if let Some((_, first)) = self.defined.insert(name.text.to_lowercase(), entry)
            && self.source.entry_index(first.span) == self.source.entry_index(name.span)
        {
            self.errors.report(|| {
                Diagnostic::error(format!("duplicate program `{}`", name.text))
                    .at(name.span, "defined again here")
                    .at(first.span, "first defined here")
            });
        }
        self.file.programs.push(program);
        Ok(())
    }

    fn instr(&mut self) -> Parsed<Instr<'s>> {
        if self.eat_word("goto") {
            return Ok(Instr::Goto(self.label()?));
        }
        if self.eat_word("if") {
            return self.conditional();
        }
        let word = self.tokens.text();
        let target = self.variable("an instruction").map_err(|error| match self.open {
            Some(_) if word.eq_ignore_ascii_case("program") => {
                error.hint("programs do not nest; `end` this one first")
            }
            _ if word.len() > 1 => error.suggest(word, ["GOTO", "IF", "program", "end"]),
            _ => error,
        })?;
        self.tokens.expect(Token::Arrow, "`<-`")?;
        if self.tokens.eat_text("0") {
            return Ok(Instr::Clear(target));
        }
        if self.tokens.at(Token::Word) && self.tokens.ahead(1) == Some(Token::Open) {
            return Ok(Instr::Call(target, Box::new(self.call()?)));
        }
        let source = self.variable("a variable, `0` or a call")?;
        let step = match self.tokens.peek() {
            Some(Token::Plus) => Instr::Increment,
            Some(Token::Minus) => Instr::Decrement,
            _ => {
                return Ok(if source == target {
                    Instr::Keep(target)
                } else {
                    Instr::Copy(target, source)
                });
            }
        };
        if source != target {
            let hint = format!(
                "a step has one variable on both sides; copy first, with `{target} <- {source}`"
            );
            return Err(self.tokens.unexpected("the end of the line").hint(hint));
        }
        self.tokens.advance();
        if self.tokens.eat_text("1") {
            Ok(step(target))
        } else {
            Err(self.tokens.unexpected("`1`"))
        }
    }

    fn conditional(&mut self) -> Parsed<Instr<'s>> {
        let tested = self.variable("a variable")?;
        let jump = if self.tokens.eat(Token::Equal) {
            Instr::IfZero
        } else {
            self.tokens.expect(Token::Unequal, "`!=` or `=`")?;
            Instr::IfNonZero
        };
        if !self.tokens.eat_text("0") {
            return Err(self.tokens.unexpected("`0`"));
        }
        if self.eat_word("goto") {
            Ok(jump(tested, self.label()?))
        } else {
            Err(self.tokens.unexpected("`GOTO`"))
        }
    }

    fn call(&mut self) -> Parsed<Call<'s>> {
        let name = self.tokens.advance();
        self.tokens.advance();
        let mut args = Vec::new();
        while !self.tokens.eat(Token::Close) {
            if !args.is_empty() {
                self.tokens.expect(Token::Comma, "`,` or `)`")?;
            }
            args.push(self.variable("a variable")?);
        }
        Ok(Call { name: name.text, program: self.program_named(name).unwrap_or(0), args })
    }

    fn program_named(&mut self, name: Name) -> Option<usize> {
        let found = self.defined.get(&name.text.to_lowercase());
        if found.is_none() {
            self.errors.report(|| {
                let error = Diagnostic::error(format!("unknown program `{}`", name.text));
                let error = error.at(name.span, "no program of this name ends above this line");
                match &self.open {
                    Some((own, _)) if own.text.eq_ignore_ascii_case(name.text) => {
                        error.hint("a program cannot call itself")
                    }
                    _ => error.suggest(name.text, self.defined.values().map(|(_, name)| name.text)),
                }
            });
        }
        found.map(|&(index, _)| index)
    }

    fn variable(&mut self, wanted: &str) -> Parsed<Variable> {
        if self.eat_word("y") {
            return Ok(Variable::Y);
        }
        let (letter, index) =
            self.indexed("XZ", wanted, "the variables are Y, X1, X2, … and Z1, Z2, …")?;
        Ok([Variable::X, Variable::Z][letter as usize](index))
    }

    fn label(&mut self) -> Parsed<Label> {
        let (letter, index) = self.indexed(
            Label::LETTERS,
            "a label",
            "the labels are A1 to E1, A2 to E2, and so on",
        )?;
        Ok(Label(5 * (index - 1) + letter + 1))
    }

    /// The position of a word's first letter among `letters`, and the index that follows it.
    fn indexed(&mut self, letters: &str, wanted: &str, hint: &str) -> Parsed<(u64, u64)> {
        if !self.tokens.at(Token::Word) {
            return Err(self.tokens.unexpected(wanted));
        }
        let (letter, rest) = self.tokens.text().split_at(1);
        let digits = if rest.is_empty() { "1" } else { rest.strip_prefix('_').unwrap_or(rest) };
        let is_index = digits.starts_with(|first| first != '0')
            && digits.bytes().all(|byte| byte.is_ascii_digit());
        let Some(letter) = letters.find(&letter.to_ascii_uppercase()).filter(|_| is_index) else {
            return Err(self.tokens.unexpected(wanted).hint(hint));
        };
        let span = self.tokens.advance().span;
        let index = digits.parse().ok().filter(|&index| index <= LARGEST_INDEX);
        let too_large = || {
            Diagnostic::limit("size limit reached: an index may be at most 2^60")
                .at(span, "this is larger")
        };
        Ok((letter as u64, index.ok_or_else(too_large)?))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.tokens.text().eq_ignore_ascii_case(word) && self.tokens.eat(Token::Word)
    }
}

fn number(tokens: &mut Tokens<Token>) -> Parsed<IBig> {
    Ok(tokens.expect(Token::Number, "a number")?.text.parse().expect("the token is digits"))
}
