//! Small pieces of the IR's terms that several lowerings build.

use kleene_ir::terms::{Join, Local, Term};
use kleene_ir::{Atom, Prim};

pub(crate) fn int(n: i64) -> Term {
    Atom::Int(n).into()
}

pub(crate) fn not(test: Term) -> Term {
    test.choose(false.into(), true.into())
}

/// `entry`, which may jump to `body`.
pub(crate) fn join(label: Local, entry: Term, body: Term) -> Term {
    Term::Join(Box::new(Join { label, params: Vec::new(), entry, body }))
}

/// The code for the value of `key`, found by binary search.
pub(crate) fn switch(key: Local, mut cases: Vec<(i64, Term)>, otherwise: &Term) -> Term {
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
