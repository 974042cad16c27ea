//! Prints the core language as code, one top-level form a line.
//!
//! The text must mean what the tree does. An expansion refers to the library's `list` whatever
//! the program binds, so where a program binds such a name, its own variable gives way, as `list_`.

use std::fmt::{self, Display, Formatter, Write};
use std::io;

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::{Address, Meaning, Resolution};
use super::written::{Numbers, Written, spaced};
use crate::ast::{Binding, Expr, Kind, Lambda, Program, Rung};
use crate::parse::is_reserved;
use crate::walk::{UsedNames, declarations, descendants};

pub(crate) struct Printer<'p> {
    program: &'p Program,
    style: Style,
    resolution: Resolution<'p>,
    /// The names that the program's own variables cannot keep, and what they are called instead.
    aliases: FxHashMap<&'p str, String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    Plain,
    /// Each reference shows its lexical address.
    Addressed,
    /// The code is to be run, perhaps on a higher rung.
    Runnable,
}

impl<'p> Printer<'p> {
    pub(crate) fn new(program: &'p Program, style: Style) -> Self {
        let aliases = aliases(program, style);
        Printer { program, style, resolution: Resolution::of(program), aliases }
    }

    pub(super) fn write_program(&self, output: &mut dyn io::Write) -> io::Result<()> {
        let Program { rung, is_wrapped, forms, .. } = self.program;
        if !is_wrapped {
            return forms.iter().try_for_each(|form| writeln!(output, "{}", self.code(form)));
        }
        writeln!(output, "({rung}")?;
        forms.iter().try_for_each(|form| writeln!(output, "  {}", self.code(form)))?;
        writeln!(output, ")")
    }

    /// `expr` must be a part of the program, and not a copy of one.
    pub(crate) fn code(&self, expr: &Expr) -> impl Display {
        fmt::from_fn(move |f| self.expr(f, expr))
    }

    fn expr(&self, f: &mut Formatter, expr: &Expr) -> fmt::Result {
        let numbers =
            if self.style == Style::Runnable { Numbers::Faithful } else { Numbers::Printed };
        let operands = match &expr.kind {
            Kind::Literal(datum) => return Written(datum, numbers).fmt(f),
            Kind::Quote(datum) => return write!(f, "'{}", Written(datum, numbers)),
            Kind::Variable(name) => return self.reference(f, expr, name),
            Kind::Library(name) => return self.reference(f, expr, name),
            Kind::If(parts) => {
                f.write_str("(if")?;
                &parts[..]
            }
            Kind::Lambda(lambda) => {
                f.write_str("(lambda ")?;
                self.params(f, lambda)?;
                &lambda.body
            }
            Kind::Let(bindings, body) => {
                self.bindings(f, "let", bindings)?;
                body
            }
            Kind::Letrec(bindings, body) => {
                self.bindings(f, "letrec", bindings)?;
                body
            }
            Kind::Set(binding) => {
                f.write_str("(set! ")?;
                self.reference(f, expr, &binding.declaration.name)?;
                std::slice::from_ref(&binding.value)
            }
            Kind::Define(binding) => {
                write!(f, "(define {}", self.alias(&binding.declaration.name))?;
                std::slice::from_ref(&binding.value)
            }
            Kind::Apply(parts) => {
                f.write_char('(')?;
                self.expr(f, &parts[0])?;
                &parts[1..]
            }
        };
        for operand in operands {
            f.write_char(' ')?;
            self.expr(f, operand)?;
        }
        f.write_char(')')
    }

    fn params(&self, f: &mut Formatter, Lambda { params, rest, .. }: &Lambda) -> fmt::Result {
        if let ([], Some(rest)) = (&params[..], rest) {
            return f.write_str(self.alias(&rest.name));
        }
        f.write_char('(')?;
        spaced(f, params, |f, param| f.write_str(self.alias(&param.name)))?;
        if let Some(rest) = rest {
            write!(f, " . {}", self.alias(&rest.name))?;
        }
        f.write_char(')')
    }

    fn bindings(&self, f: &mut Formatter, keyword: &str, bindings: &[Binding]) -> fmt::Result {
        write!(f, "({keyword} (")?;
        spaced(f, bindings, |f, Binding { declaration, value }| {
            write!(f, "({} {})", self.alias(&declaration.name), self.code(value))
        })?;
        f.write_char(')')
    }

    fn reference(&self, f: &mut Formatter, expr: &Expr, name: &str) -> fmt::Result {
        let meaning = self.resolution.meaning(expr);
        let is_bound = matches!(meaning, Some(Meaning::Local(_) | Meaning::Global));
        let name = if is_bound { self.alias(name) } else { name };
        match meaning {
            _ if self.style != Style::Addressed => f.write_str(name),
            Some(Meaning::Local(Address { depth, position, .. })) => {
                write!(f, "[{name} : {depth} {position}]")
            }
            _ => write!(f, "[{name} free]"),
        }
    }

    fn alias<'n>(&'n self, name: &'n str) -> &'n str {
        self.aliases.get(name).map_or(name, String::as_str)
    }
}

/// New names for the variables that would hide a library name, or be read as a keyword.
fn aliases(program: &Program, style: Style) -> FxHashMap<&str, String> {
    // A variable hides the top rung's keywords, but never these.
    let keywords = if style == Style::Runnable { Rung::L7 } else { program.rung.min(Rung::L7) };
    let (mut bound, mut needed) = (FxHashSet::default(), FxHashSet::default());
    for expr in descendants(&program.forms) {
        bound.extend(declarations(expr).into_iter().map(|bound| bound.name.as_str()));
        needed.extend(match &expr.kind {
            Kind::Library(name) => Some(*name),
            Kind::Apply(parts) if let Kind::Variable(name) = &parts[0].kind => {
                is_reserved(name, keywords).then_some(name.as_str())
            }
            _ => None,
        });
    }
    let used = UsedNames::of(program);
    bound.intersection(&needed).map(|&name| (name, used.fresh(name))).collect()
}
