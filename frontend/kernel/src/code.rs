//! Small pieces of the IR's terms that several lowerings build.

use kleene_ir::terms::{self, Join, Lambda, Local, Locals, Statement, Term};
use kleene_ir::{Atom, Builder, Data, Prim, Program, Token};

use kleene_common::{Diagnostic, Error};

/// A small integer.
pub fn int(n: i64) -> Term {
    Atom::Int(n).into()
}

/// Whether `value` is this token.
pub fn is(value: Term, token: Token) -> Term {
    Term::op(Prim::Same, [value, token.into()])
}

/// 1 if `test` is 0, and else 0.
pub fn not(test: Term) -> Term {
    test.choose(false.into(), true.into())
}

/// `entry`, which may jump to `body`.
pub fn join(label: Local, entry: Term, body: Term) -> Term {
    Term::Join(Box::new(Join { label, params: Vec::new(), entry, body }))
}

/// The code for the value of `key`, found by binary search.
pub fn switch(key: Local, mut cases: Vec<(i64, Term)>, otherwise: &Term) -> Term {
    cases.sort_by_key(|case| case.0);
    if cases.len() <= 3 {
        let test = |others, (value, code)| {
            Term::op(Prim::Same, [Term::Local(key), int(value)]).choose(code, others)
        };
        return cases.into_iter().fold(otherwise.clone(), test);
    }
    let upper = cases.split_off(cases.len() / 2);
    Term::op(Prim::SmallLt, [Term::Local(key), int(upper[0].0)])
        .choose(switch(key, cases, otherwise), switch(key, upper, otherwise))
}

/// A function that has no label, and is not cold.
pub fn function(local: Local, params: Vec<Local>, body: Term) -> Lambda {
    Lambda { local, params, body, label: None, cold: false }
}

/// A term that can be repeated: `value` itself if it is a constant, or else a new variable.
pub fn once(locals: &mut Locals, value: Term, statements: &mut Vec<Statement>) -> Term {
    if let Term::Constant(_) = value {
        return value;
    }
    let local = locals.push(String::new());
    statements.push(Statement::Let(local, value));
    Term::Local(local)
}

/// A constant block, or with no tag a chain of pairs.
pub fn data(ir: &mut Builder, name: &str, tag: Option<u16>, values: Vec<Atom>) -> Atom {
    ir.constants().data(Data { name: name.to_owned(), tag, values })
}

/// A constant table of buckets, as the prelude's `make-buckets` gives.
pub fn buckets(ir: &mut Builder, name: &str, buckets: Vec<Atom>) -> Atom {
    data(ir, name, Some(0), buckets)
}

/// A constant list of `items` in front of `tail`.
pub fn list(ir: &mut Builder, name: &str, mut items: Vec<Atom>, tail: impl Into<Atom>) -> Atom {
    items.push(tail.into());
    if let [tail] = items[..] { tail } else { data(ir, name, None, items) }
}

/// The program that runs `statements`.
pub fn program(ir: Builder, locals: &Locals, statements: &[Statement]) -> Result<Program, Error> {
    terms::convert(ir, locals, statements).ok_or_else(|| {
        Diagnostic::limit("size limit reached: a function uses too many variables").into()
    })
}
