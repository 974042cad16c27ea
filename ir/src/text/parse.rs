//! Reads the text form. What parses may still break the rules of [`verify`](crate::verify).

use std::fmt;

use logos::Logos;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FACTS, read_float, unquote};
use crate::{
    Atom, Callee, Data, Entry, Exit, FuncId, Function, Global, Inputs, Inst, Label, Next, Op,
    Place, Prim, Program, Slot, Var,
};

/// More slots than a function could use; it keeps a typing slip from exhausting memory.
const MOST_SLOTS: u32 = 1 << 24;

/// Why a text is not a program.
#[derive(Debug)]
pub struct ParseError {
    line: usize,
    message: String,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for ParseError {}

/// Reads a program. Its first function is its main one.
pub fn parse(text: &str) -> Result<Program, ParseError> {
    let mut program = Program::default();
    parse_into(&mut program, text).map(|()| program)
}

/// Adds to `program` the functions and globals of `text`, which may refer only to each other.
pub(crate) fn parse_into(program: &mut Program, text: &str) -> Result<(), ParseError> {
    let tokens = Token::lexer(text).spanned();
    let tokens = tokens.map(|(token, span)| (token.unwrap_or(Token::Stray), span)).collect();
    let mut parser = Parser {
        text,
        tokens,
        next: 0,
        program,
        functions: FxHashMap::default(),
        globals: FxHashMap::default(),
        data: FxHashMap::default(),
    };
    parser.program().map_err(|message| {
        let offset = parser.tokens.get(parser.next).map_or(text.len(), |(_, span)| span.start);
        ParseError { line: text[..offset].matches('\n').count() + 1, message }
    })
}

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"\s+", skip(r"#[^\n]*", allow_greedy = true))]
enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_~]*")]
    Word,
    #[regex("-?[0-9]+")]
    Number,
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    Quoted,
    #[regex("[{}(),:=@$]|->")]
    Mark,
    Stray,
}

type Parsed<T> = Result<T, String>;

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, logos::Span)>,
    next: usize,
    program: &'a mut Program,
    functions: FxHashMap<String, FuncId>,
    globals: FxHashMap<String, Global>,
    data: FxHashMap<String, Atom>,
}

/// A function being read, and the names that it has mentioned so far.
struct Scope<'a> {
    function: Function,
    labels: FxHashMap<&'a str, Label>,
    vars: FxHashMap<&'a str, Var>,
}

impl<'a> Parser<'a> {
    fn program(&mut self) -> Parsed<()> {
        self.declare_functions()?;
        while self.next < self.tokens.len() {
            match self.take(Token::Word, "a declaration")? {
                "file" => self.file()?,
                "inputs" => self.program.inputs = self.inputs()?,
                "global" => {
                    let name = self.name()?;
                    self.globals.insert(name.clone(), self.program.globals.push(name));
                }
                "data" => self.data()?,
                "fn" => self.function()?,
                other => return Err(format!("`{other}` starts no declaration")),
            }
        }
        Ok(())
    }

    /// Finds each `fn NAME {` ahead of time, so that a call may come before its callee.
    fn declare_functions(&mut self) -> Parsed<()> {
        for start in 0..self.tokens.len() {
            self.next = start;
            if (self.ahead(2) == "{" || self.ahead(2) == "cold") && self.eat("fn") {
                let name = self.name()?;
                let id = self.program.functions.push(Function::new(&name, 0));
                if self.functions.insert(name, id).is_some() {
                    return Err("the function is defined twice".to_owned());
                }
            }
        }
        self.next = 0;
        Ok(())
    }

    fn file(&mut self) -> Parsed<()> {
        let name = self.name()?;
        if !self.eat("from") {
            self.program.file = name;
            return Ok(());
        }
        let first_line = self.number()?;
        if self.program.further_files.last().map_or(0, |&(_, line)| line) >= first_line {
            return Err("each file must start on a later line than the one before".to_owned());
        }
        self.program.further_files.push((name, first_line));
        Ok(())
    }

    fn inputs(&mut self) -> Parsed<Inputs> {
        match self.take(Token::Word, "a kind of inputs")? {
            "bindings" => Ok(Inputs::Bindings),
            "naturals" => Ok(Inputs::Naturals),
            "words" => Ok(Inputs::Words),
            "call" => Ok(Inputs::Call(self.bracketed(|parser| {
                let name = parser.name()?;
                Ok(Entry { name, arity: parser.eat(":").then(|| parser.number()).transpose()? })
            })?)),
            other => Err(format!("`{other}` is no kind of inputs")),
        }
    }

    fn data(&mut self) -> Parsed<()> {
        let name = self.name()?;
        self.expect("=")?;
        let tag = if self.eat("pairs") {
            None
        } else {
            Some(self.expect("block").and_then(|()| self.number())?)
        };
        let values =
            self.bracketed(|parser| parser.constant()?.ok_or("expected a constant".to_owned()))?;
        if tag.is_none() && values.len() < 2 {
            return Err("pairs hold two values or more".to_owned());
        }
        self.data.insert(name.clone(), self.program.constants.data(Data { name, tag, values }));
        Ok(())
    }

    fn function_name(&mut self) -> Parsed<FuncId> {
        let name = self.name()?;
        self.functions.get(&name).copied().ok_or(format!("`{name}` is no function"))
    }

    fn function(&mut self) -> Parsed<()> {
        let name = self.name()?;
        let cold = self.eat("cold");
        self.expect("{")?;
        let mut scope = Scope {
            function: Function { cold, ..Function::new(&name, 0) },
            labels: FxHashMap::from_iter([(self.ahead(0), Function::ENTRY)]),
            vars: FxHashMap::default(),
        };
        let mut order = Vec::new();
        while order.is_empty() || !self.eat("}") {
            order.push(self.cont(&mut scope)?);
        }
        let defined: FxHashSet<Label> = order.iter().copied().collect();
        if defined.len() != order.len() || defined.len() != scope.labels.len() {
            return Err(format!("`{name}` does not define each of its labels once"));
        }
        crate::rewrite::arrange(&mut scope.function, &order);
        self.program.functions[self.functions[&name]] = scope.function;
        Ok(())
    }

    fn cont(&mut self, scope: &mut Scope<'a>) -> Parsed<Label> {
        let label = self.label(scope)?;
        let params = self.bracketed(|parser| parser.definition(scope))?;
        let cold = self.eat("cold");
        self.expect(":")?;
        let mut body = Vec::new();
        let exit = loop {
            match self.exit(scope)? {
                Some(exit) => break exit,
                None => body.push(self.inst(scope)?),
            }
        };
        scope.function.conts[label] = crate::Cont { params, body, exit, cold };
        Ok(label)
    }

    fn inst(&mut self, scope: &mut Scope<'a>) -> Parsed<Inst> {
        let mut result = None;
        if matches!(self.ahead(1), "=" | ":") {
            result = Some(self.definition(scope)?);
            self.expect("=")?;
        }
        let op = match self.take(Token::Word, "an instruction")? {
            "make" => Op::Make(self.number()?),
            "closure" => Op::Closure(self.function_name()?),
            "get" => Op::Get(self.slot(scope)?),
            "set" => Op::Set(self.slot(scope)?),
            "get_global" => Op::GetGlobal(self.global()?),
            "set_global" => Op::SetGlobal(self.global()?),
            name => Prim::named(name).ok_or(format!("`{name}` is no instruction"))?.into(),
        };
        let mut inst = Inst::new(result, op, &[]);
        if matches!(op, Op::Prim(_)) && op.arity() > Some(0) {
            inst.args.push(self.atom(scope)?);
        }
        while self.eat(",") {
            inst.args.push(self.atom(scope)?);
        }
        Ok(Inst { place: self.place()?, ..inst })
    }

    fn exit(&mut self, scope: &mut Scope<'a>) -> Parsed<Option<Exit>> {
        Ok(Some(if self.eat("jump") {
            Exit::Jump(self.label(scope)?, self.bracketed(|parser| parser.atom(scope))?)
        } else if self.eat("branch") {
            let condition = self.atom(scope)?;
            let mut target = || self.expect(",").and_then(|()| self.label(scope));
            Exit::Branch(condition, [target()?, target()?])
        } else if matches!(self.ahead(0), "call" | "apply") {
            let callee = if self.eat("apply") {
                Callee::Closure
            } else {
                Callee::Known(self.expect("call").and_then(|()| self.function_name())?)
            };
            let args = self.bracketed(|parser| parser.atom(scope))?;
            self.expect("->")?;
            let next =
                if self.eat("return") { Next::Return } else { Next::Cont(self.label(scope)?) };
            let next = match next {
                Next::Cont(label) if self.eat(",") => Next::Try([label, self.label(scope)?]),
                other => other,
            };
            Exit::Call { callee, args, next }
        } else if self.eat("raise") {
            Exit::Raise(self.atom(scope)?)
        } else if self.eat("return") {
            Exit::Return(self.atom(scope)?)
        } else if self.eat("fail") {
            Exit::Fail(self.atom(scope)?, self.place()?)
        } else {
            return Ok(None);
        }))
    }

    fn definition(&mut self, scope: &mut Scope<'a>) -> Parsed<Var> {
        let var = self.var(scope)?;
        if self.eat(":") {
            let word = self.take(Token::Word, "a fact")?;
            let fact = FACTS.iter().find(|(_, name)| *name == word);
            scope.function.vars[var] = fact.ok_or(format!("`{word}` is no fact"))?.0;
        }
        Ok(var)
    }

    fn atom(&mut self, scope: &mut Scope<'a>) -> Parsed<Atom> {
        self.constant()?.map_or_else(|| self.var(scope).map(Atom::Var), Ok)
    }

    fn constant(&mut self) -> Parsed<Option<Atom>> {
        Ok(Some(match self.tokens.get(self.next).map(|&(token, _)| token) {
            Some(Token::Number) => {
                let n = self.number()?;
                self.program.constants.integer(&n)
            }
            Some(Token::Quoted) => self.name().map(|text| self.program.constants.text(text))?,
            _ if self.eat("$") => self.name().and_then(|name| {
                self.data.get(&name).copied().ok_or(format!("`{name}` is no data"))
            })?,
            _ if self.eat("float") => {
                let spelled = self.bracketed(Self::name)?.concat();
                let bits = read_float(&spelled).ok_or(format!("`{spelled}` is no float"))?;
                self.program.constants.float(f64::from_bits(bits))
            }
            _ => {
                let token = crate::Token::named(self.ahead(0));
                self.next += usize::from(token.is_some());
                return Ok(token.map(Atom::Token));
            }
        }))
    }

    fn var(&mut self, scope: &mut Scope<'a>) -> Parsed<Var> {
        let name = self.take(Token::Word, "a variable")?;
        Ok(*scope.vars.entry(name).or_insert_with(|| scope.function.new_var()))
    }

    fn label(&mut self, scope: &mut Scope<'a>) -> Parsed<Label> {
        let name = self.take(Token::Word, "a label")?;
        Ok(*scope.labels.entry(name).or_insert_with(|| scope.function.new_cont(0)))
    }

    fn slot(&mut self, scope: &mut Scope<'a>) -> Parsed<Slot> {
        let word = self.take(Token::Word, "a slot")?;
        let index = word.strip_prefix('s').and_then(|digits| digits.parse().ok());
        let index =
            index.filter(|&index| index < MOST_SLOTS).ok_or(format!("`{word}` is no slot"))?;
        scope.function.slots = scope.function.slots.max(index + 1);
        Ok(Slot::from_u32(index))
    }

    fn global(&mut self) -> Parsed<Global> {
        let name = self.name()?;
        self.globals.get(&name).copied().ok_or(format!("`{name}` is no global"))
    }

    fn place(&mut self) -> Parsed<Place> {
        if !self.eat("@") {
            return Ok(Place::NONE);
        }
        let line = self.number()?;
        self.expect(":")?;
        Ok(Place { line, column: self.number()? })
    }

    fn number<N: std::str::FromStr>(&mut self) -> Parsed<N> {
        let digits = self.take(Token::Number, "a number")?;
        digits.parse().map_err(|_| format!("{digits} is out of range"))
    }

    fn name(&mut self) -> Parsed<String> {
        match self.take(Token::Quoted, "a name") {
            Ok(quoted) => unquote(quoted).ok_or("the text has a bad escape".to_owned()),
            Err(_) => self.take(Token::Word, "a name").map(str::to_owned),
        }
    }

    /// A list in round brackets, or nothing.
    fn bracketed<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        if self.eat("(") {
            while !self.eat(")") {
                if !items.is_empty() {
                    self.expect(",")?;
                }
                items.push(item(self)?);
            }
        }
        Ok(items)
    }

    fn ahead(&self, distance: usize) -> &'a str {
        self.tokens.get(self.next + distance).map_or("", |(_, span)| &self.text[span.clone()])
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.ahead(0) == text;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(format!("expected `{text}`")) }
    }

    fn take(&mut self, kind: Token, wanted: &str) -> Parsed<&'a str> {
        let text = self.ahead(0);
        if self.tokens.get(self.next).is_none_or(|(found, _)| *found != kind) {
            return Err(format!("expected {wanted}"));
        }
        self.next += 1;
        Ok(text)
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn errors_name_their_line() {
        for (text, error) in [
            ("fn main {\nk0: frob 1 }", "line 2: `frob` is no instruction"),
            (
                "fn main { k0:\n\njump k1 }",
                "line 3: `main` does not define each of its labels once",
            ),
            ("fn main { k0: call f() -> return }", "line 1: `f` is no function"),
            ("fn main { k0: x = get_global g", "line 1: `g` is no global"),
            ("fn main { k0: return", "line 1: expected a variable"),
            ("fn f { } fn f { }", "line 1: the function is defined twice"),
        ] {
            assert_eq!(parse(text).unwrap_err().to_string(), error);
        }
    }
}
