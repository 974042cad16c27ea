//! Scheme as a dialect of the kernel: its data, its checked calls, and what a program prints.

mod callbacks;
mod calls;
mod constants;
mod session;
mod shortcuts;

use std::collections::BTreeSet;

use kleene_common::{Error, Options, Source, Span};
use kleene_ir::terms::{Local, Term};
use kleene_ir::{Atom, Token};
use kleene_kernel::datum::Datum;
use kleene_kernel::{Dialect, Need};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Declaration, Expr, Lambda, Program, Rung};
use crate::{NORMAL_ORDER, library, names};

type Lowering<'a> = kleene_kernel::Lowering<'a, Scheme<'a>>;

pub(crate) fn lower(
    program: &Program,
    source: &Source,
    options: &Options,
    is_traced: bool,
) -> Result<kleene_ir::Program, Error> {
    let mut lowering = start(source, program.rung);
    lowering.is_normal_order = options.has(NORMAL_ORDER);
    lowering.find_assignments(&program.forms);
    lowering.dialect.expects_floats = shortcuts::mentions_floats(&program.forms);
    let main = if source.is_session() {
        session::entry(&mut lowering, program, is_traced)
    } else {
        lowering.top_level(&program.forms, |lowering, index, value| {
            shown(lowering, value, program, index)
        })
    };
    // The library's functions say for themselves where they expect doubles.
    lowering.dialect.expects_floats = false;
    // These two depend on all the rest.
    lowering.link();
    calls::define_spread(&mut lowering);
    constants::define_symbols(&mut lowering);
    lowering.finish(main)
}

fn start(source: &Source, rung: Rung) -> Lowering<'_> {
    let (symbols, arities, items) = Default::default();
    let scheme =
        Scheme { rung, session_names: None, expects_floats: false, symbols, arities, items };
    Lowering::in_dialect(scheme, source, &library::FILES)
}

struct Scheme<'a> {
    rung: Rung,
    /// In a session, all the names that it defines.
    session_names: Option<FxHashSet<&'a str>>,
    /// Whether arithmetic on doubles is worth its room in the place of each call.
    expects_floats: bool,
    symbols: FxHashMap<String, Atom>,
    /// The arities of the closures that the program can make.
    arities: BTreeSet<usize>,
    items: FxHashMap<Item, Local>,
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
        names::is_predefined(name, self.rung) && !is_taken_over()
    }

    fn datum(lowering: &mut Lowering<'a>, datum: &Datum) -> Term {
        constants::constant(lowering, datum)
            .map_or_else(|span| lowering.fail("division by zero".to_owned(), span), Term::Constant)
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
        calls::variadic(lowering, lambda, name.map(|name| name.name.as_str()))
    }

    fn label(
        lowering: &mut Lowering<'a>,
        lambda: &Lambda,
        name: Option<&Declaration>,
    ) -> Option<Atom> {
        lowering.dialect.arities.insert(lambda.params.len());
        let name = &name.filter(|_| !lowering.is_in_library())?.name;
        let text = lowering.ir.text(name);
        Some(lowering.constant_record(&format!("name-of-{name}"), "label", vec![text]))
    }

    fn site(lowering: &mut Lowering<'a>, callee: &str, span: Span) -> Term {
        let place = lowering.source.place(span);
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

/// Prints the value of the top-level form at `index`, if the program prints that.
fn shown(lowering: &mut Lowering, value: Term, program: &Program, index: usize) -> Term {
    let printer = match program.is_wrapped {
        true if index + 1 < program.forms.len() => return value,
        true => "show",
        false => "show-unless-void",
    };
    lowering.call_library(printer, vec![value], program.forms[index].span, Need::Value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_library_compiles_and_has_every_predefined_name() {
        let source = Source::new("empty.scm", "");
        let mut lowering = start(&source, Rung::Scheme);
        for name in names::predefined(Rung::Scheme) {
            lowering.library_value(name);
        }
        lowering.link_all();
        calls::define_spread(&mut lowering);
        constants::define_symbols(&mut lowering);
        let program = lowering.finish(Vec::new()).ok().unwrap();
        kleene_ir::verify(&program).unwrap();
    }
}
