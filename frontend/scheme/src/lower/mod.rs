//! Scheme as a dialect of the kernel: its data, its checked calls, and what a program prints.

mod callbacks;
mod calls;
mod catching;
mod changes;
mod constants;
mod continuations;
mod session;
mod shortcuts;

use std::collections::BTreeSet;

use kleene_common::source::Files;
use kleene_common::{Error, Options, Source, Span};
use kleene_ir::terms::{Local, Statement, Term};
use kleene_ir::{Atom, Builder, Inputs, Token};
use kleene_kernel::ast::written_name;
use kleene_kernel::code::int;
use kleene_kernel::datum::Datum;
use kleene_kernel::{Dialect, Need};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Declaration, Expr, Flavour, Lambda, Program, Rung};
use crate::{NORMAL_ORDER, library, names};
use changes::Changes;

type Lowering<'a> = kleene_kernel::Lowering<'a, Scheme<'a>>;

pub(crate) fn lower<'a>(
    program: &'a Program,
    files: &'a Files<'a>,
    options: &Options,
    is_traced: bool,
) -> Result<kleene_ir::Program, Error> {
    let source = files.own();
    let mut lowering = start(source, program.rung, program.flavour);
    lowering.files = Some(files);
    files.declare(&mut lowering.ir);
    lowering.is_normal_order = options.has(NORMAL_ORDER);
    lowering.find_assignments(&program.forms);
    lowering.dialect.expects_floats = shortcuts::mentions_floats(&program.forms);
    lowering.dialect.changes = Changes::of(program, source.is_session());
    // A later entry may catch what goes wrong in this one's code.
    lowering.dialect.control.catches = source.is_session() && program.rung == Rung::Scheme;
    let main = if source.is_session() {
        session::entry(&mut lowering, program, is_traced)
    } else {
        lowering.top_level(&program.forms, |lowering, index, value| {
            shown(lowering, value, program, index)
        })
    };
    // The library's functions say for themselves where they expect doubles.
    lowering.dialect.expects_floats = false;
    finish(lowering, main)
}

fn start(source: &Source, rung: Rung, flavour: Flavour) -> Lowering<'_> {
    let (symbols, arities, items, literals, changes, control) = Default::default();
    let public_names = FxHashMap::default();
    let scheme = Scheme {
        rung,
        flavour,
        session_names: None,
        expects_floats: false,
        symbols,
        arities,
        items,
        literals,
        changes,
        control,
        public_names,
    };
    let mut lowering = Lowering::in_dialect(scheme, source, &library::files(rung, flavour));
    if rung == Rung::Scheme {
        lowering.ir = Builder::new(source.name(), Inputs::Words);
    }
    lowering
}

/// What is done here depends on all the rest.
fn finish(mut lowering: Lowering, main: Vec<Statement>) -> Result<kleene_ir::Program, Error> {
    lowering.link();
    let (catching, continuations) =
        (catching::prepare(&mut lowering), continuations::prepare(&mut lowering));
    lowering.link();
    calls::define_spread(&mut lowering);
    constants::define_symbols(&mut lowering);
    let (changes, literals) =
        (lowering.dialect.changes, std::mem::take(&mut lowering.dialect.literals));
    lowering.finish_with(literals.into_iter().chain(main).collect(), |mut statements, locals| {
        changes.read_afresh(&mut statements);
        if let Some(support) = catching {
            catching::convert(&mut statements, support, locals);
        }
        if let Some(support) = continuations {
            statements = continuations::convert(statements, support, locals);
        }
        statements
    })
}

/// What the part of the library that a program reaches does to the flow of control.
#[derive(Default)]
struct Control {
    throws: bool,
    catches: bool,
    captures: bool,
}

struct Scheme<'a> {
    rung: Rung,
    flavour: Flavour,
    /// In a session, all the names that it defines.
    session_names: Option<FxHashSet<&'a str>>,
    /// Whether arithmetic on doubles is worth its room in the place of each call.
    expects_floats: bool,
    symbols: FxHashMap<String, Atom>,
    /// The arities of the closures that the program can make.
    arities: BTreeSet<usize>,
    items: FxHashMap<Item, Local>,
    /// What makes the literals that are no constants.
    literals: Vec<Statement>,
    changes: Changes,
    control: Control,
    /// What the program calls the library's procedures, as far as that has been asked.
    public_names: FxHashMap<String, String>,
}

impl Scheme<'_> {
    fn public_name(&mut self, own: &str) -> String {
        let (rung, flavour) = (self.rung, self.flavour);
        let public = self.public_names.entry(own.to_owned()).or_insert_with(|| {
            let base = own.strip_suffix("-with-keywords").unwrap_or(own);
            let known = (rung == Rung::Scheme)
                .then(|| names::public_name(library::own_name(base, flavour)?, flavour));
            known.flatten().unwrap_or(base.trim_start_matches("literal-")).to_owned()
        });
        public.clone()
    }
}

/// Something that exists once in a program, if it is needed at all.
#[derive(PartialEq, Eq, Hash)]
enum Item {
    /// A library procedure as a value.
    Value(String),
    /// Where a call with this many arguments goes if its operator is no closure that suits it.
    OtherCall(usize),
    Spread,
    Symbols,
}

impl<'a> Dialect<'a> for Scheme<'a> {
    fn offers(&self, name: &str) -> bool {
        let is_taken_over = || self.session_names.as_ref().is_some_and(|it| it.contains(name));
        let is_exported =
            || self.flavour.sections().iter().any(|section| section.get(name) == Some(name));
        (names::is_predefined(name, self.rung) || self.rung == Rung::Scheme && is_exported())
            && !is_taken_over()
    }

    fn datum(lowering: &mut Lowering<'a>, datum: &Datum) -> Term {
        constants::literal(lowering, datum)
            .unwrap_or_else(|span| lowering.fail("division by zero".to_owned(), span))
    }

    fn read_free(lowering: &mut Lowering<'a>, name: &str, span: Span) -> Term {
        match lowering.source.is_session() {
            true => session::read_global(lowering, name, span),
            false => lowering.fail(names::unbound(name), span),
        }
    }

    fn assign_free(lowering: &mut Lowering<'a>, name: &str, span: Span, value: Term) -> Term {
        if lowering.dialect.offers(name) {
            lowering
                .fail(format!("unbound variable: {name} (a primitive cannot be assigned)"), span)
        } else if lowering.source.is_session() {
            session::assign_global(lowering, name, span, value)
        } else {
            lowering.fail(names::unbound(name), span)
        }
    }

    fn intrinsic(lowering: &mut Lowering<'a>, name: &str, operands: &[Term]) -> Option<Term> {
        Some(match name {
            "session" => Token::boolean(lowering.source.is_session()).into(),
            "racket" => Token::boolean(lowering.dialect.flavour == Flavour::Racket).into(),
            "sicp" => Token::boolean(lowering.dialect.flavour == Flavour::Sicp).into(),
            "eopl" => Token::boolean(lowering.dialect.flavour == Flavour::Eopl).into(),
            "widens" => Token::boolean(lowering.dialect.changes.widens).into(),
            "throw" => {
                lowering.dialect.control.throws = true;
                Term::Raise(operands[0].clone().into())
            }
            "try" | "catch" => {
                lowering.dialect.control.catches |= name == "catch";
                let thrown = lowering.local("thrown");
                let handler = Term::Apply(vec![operands[1].clone(), Term::Local(thrown)]);
                Term::Try(operands[0].clone().into(), thrown, handler.into())
            }
            "capture" => {
                lowering.dialect.control.captures = true;
                operands[0].clone()
            }
            "symbols" => Term::Local(item(lowering, Item::Symbols, "symbols", |_, _| ())),
            "spread" if lowering.source.is_session() => session::spread(lowering, operands),
            "spread" => Term::Call(calls::spread(lowering), operands.to_vec()),
            _ => return None,
        })
    }

    fn library_procedure(lowering: &mut Lowering<'a>, name: &str) -> Term {
        Term::Local(item(lowering, Item::Value(name.to_owned()), name, |lowering, local| {
            let value = calls::wrapper(lowering, name);
            lowering.define_value(local, value);
        }))
    }

    fn variadic(
        lowering: &mut Lowering<'a>,
        lambda: &'a Lambda,
        name: Option<&Declaration>,
    ) -> Term {
        let name = procedure_name(lowering, lambda, name);
        calls::variadic(lowering, lambda, name.as_deref())
    }

    fn label(
        lowering: &mut Lowering<'a>,
        lambda: &Lambda,
        name: Option<&Declaration>,
    ) -> Option<Atom> {
        lowering.dialect.arities.insert(lambda.params.len());
        let name = procedure_name(lowering, lambda, name.filter(|_| !lowering.is_in_library()))?;
        let text = lowering.ir.text(&name);
        Some(lowering.constant_record(&format!("name-of-{name}"), "label", vec![text]))
    }

    fn site(lowering: &mut Lowering<'a>, callee: &str, span: Span) -> Term {
        let (place, callee) = (lowering.place(span), lowering.dialect.public_name(callee));
        let name = format!("{callee}@{}.{}", place.line, place.column);
        let values = vec![Atom::Int(place.packed()), lowering.ir.text(callee)];
        lowering.constant_record(&name, "site", values).into()
    }

    fn shortcut(
        lowering: &mut Lowering<'a>,
        name: &str,
        operands: &'a [Expr],
        span: Span,
        need: Need,
    ) -> Option<Term> {
        shortcuts::shortcut(lowering, name, operands, span, need)
    }

    fn call_unknown(lowering: &mut Lowering<'a>, parts: Vec<Term>, span: Span) -> Term {
        calls::checked_call(lowering, parts, span)
    }

    fn call_variadic(lowering: &mut Lowering<'a>, parts: Vec<Term>, span: Span) -> Term {
        let site = lowering.site("call", span);
        lowering.call_at("call-variadic", site, parts, Need::Value)
    }
}

/// Racket names an anonymous procedure after the end of its file's path, its line, and its column from 0.
fn procedure_name(
    lowering: &Lowering,
    lambda: &Lambda,
    name: Option<&Declaration>,
) -> Option<String> {
    const PATH_SHOWN: usize = 19;
    if let Some(declaration) = name {
        return Some(written_name(&declaration.name).to_owned());
    }
    let is_named =
        matches!(lowering.dialect.flavour, Flavour::Racket | Flavour::Sicp | Flavour::Eopl);
    let (file, place) = lowering.files?.locate(lambda.origin.filter(|_| is_named)?);
    let path = std::path::absolute(file).ok().filter(|_| !file.starts_with('<'))?;
    let path = Vec::from_iter(path.to_string_lossy().chars());
    let cut = path.len().saturating_sub(PATH_SHOWN);
    let (dots, end) = (if cut > 0 { "..." } else { "" }, String::from_iter(&path[cut..]));
    Some(format!("{dots}{end}:{}:{}", place.line, place.column - 1))
}

/// The variable for `item`, which `define` is given the first time.
fn item<'a>(
    lowering: &mut Lowering<'a>,
    item: Item,
    name: &str,
    define: impl FnOnce(&mut Lowering<'a>, Local),
) -> Local {
    lowering.dialect.items.get(&item).copied().unwrap_or_else(|| {
        let local = lowering.local(name);
        lowering.dialect.items.insert(item, local);
        define(lowering, local);
        local
    })
}

/// The function behind a procedure of the library that is not put in the place of its calls. It takes a site, and
/// then `count` arguments.
fn function_of(lowering: &mut Lowering, name: &str, count: usize) -> Local {
    match lowering.call_at(name, int(0), vec![int(0); count], Need::Value) {
        Term::Call(function, _) => function,
        _ => unreachable!("{name} is a function"),
    }
}

/// Prints the value of the top-level form at `index`, if the program prints that.
fn shown(lowering: &mut Lowering, value: Term, program: &Program, index: usize) -> Term {
    let printer = match program.is_wrapped {
        true if index + 1 < program.forms.len() => return value,
        true => "show",
        false if program.silent.binary_search(&index).is_ok() => return value,
        false
            if program.rung == Rung::Scheme
                && matches!(value, Term::Constant(Atom::Token(Token::Void))) =>
        {
            return value;
        }
        false if program.rung == Rung::Scheme => "show-results",
        false => "show-unless-void",
    };
    lowering.call_library(printer, vec![value], program.forms[index].span, Need::Value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_library_compiles_and_has_every_name() {
        let source = Source::new("empty.scm", "");
        let flavours =
            [Flavour::Scheme, Flavour::R7rs, Flavour::Racket, Flavour::Sicp, Flavour::Eopl];
        let dialects = flavours.map(|flavour| (Rung::Scheme, flavour));
        for (rung, flavour) in [(Rung::L7, Flavour::Scheme)].into_iter().chain(dialects) {
            let mut lowering = start(&source, rung, flavour);
            let further = flavour.names().filter(|_| rung == Rung::Scheme).map(|(_, own)| own);
            for name in names::predefined(rung)
                .chain(further.filter(|name| !crate::expand::is_syntax(name)))
            {
                lowering.library_value(name);
            }
            lowering.link_all();
            let program = finish(lowering, Vec::new()).ok().unwrap();
            kleene_ir::verify(&program).unwrap();
        }
    }
}
