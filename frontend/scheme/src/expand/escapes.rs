//! Finds the uses of `call/cc` that only ever escape, and makes them `call/ec`. A program that has no others is
//! then compiled as if it had no continuations at all.

use rustc_hash::FxHashSet;

use crate::ast::{Expr, Kind};
use crate::walk::mentions;

/// The library's procedures that are done with the procedures they are given by the time they return.
const CALLERS: [&str; 16] = [
    "for-each",
    "map",
    "filter",
    "foldl",
    "foldr",
    "andmap",
    "ormap",
    "vector-for-each",
    "vector-map",
    "string-for-each",
    "hash-for-each",
    "call/ec",
    "call-handling",
    "dynamic-wind",
    "with-exception-handler",
    "call-with-parameters",
];

/// At the prompt every one becomes an escape, since earlier entries have been compiled without continuations.
pub(super) fn simplify(forms: &mut [Expr], is_session: bool) {
    forms.iter_mut().for_each(|form| simplify_within(form, is_session));
}

fn simplify_within(expr: &mut Expr, is_session: bool) {
    expr.parts_mut().into_iter().for_each(|part| simplify_within(part, is_session));
    match &mut expr.kind {
        Kind::Library(name @ "call/cc") if is_session => *name = "call/ec",
        Kind::Apply(parts) => {
            if let [
                Expr { kind: Kind::Library(name @ "call/cc"), .. },
                Expr { kind: Kind::Lambda(receiver), .. },
            ] = &mut parts[..]
                && let ([continuation], None) = (&receiver.params[..], &receiver.rest)
                && only_escapes(&continuation.name, &receiver.body)
            {
                *name = "call/ec";
            }
        }
        _ => {}
    }
}

fn only_escapes(continuation: &str, body: &[Expr]) -> bool {
    let mut fleeting = Fleeting(FxHashSet::from_iter([continuation]));
    loop {
        let known = fleeting.0.len();
        let is_kept_in = body.iter().all(|expr| fleeting.is_kept_in(expr));
        if !is_kept_in || fleeting.0.len() == known {
            return is_kept_in;
        }
    }
}

/// The names that must not be used once the body has returned: the continuation, and the procedures that mention
/// any of these.
struct Fleeting<'p>(FxHashSet<&'p str>);

impl<'p> Fleeting<'p> {
    /// Whether the value of `expr` can hold none of them, and it stores none.
    fn is_kept_in(&mut self, expr: &'p Expr) -> bool {
        match &expr.kind {
            Kind::Variable(_) | Kind::Lambda(_) => !self.is_mentioned_in(expr),
            Kind::Apply(parts) => {
                let only_calls =
                    matches!(parts[0].kind, Kind::Library(name) if CALLERS.contains(&name));
                // `foldl` and its kin may return their other operands.
                let is_called = |part: &Expr| only_calls && matches!(part.kind, Kind::Lambda(_));
                self.is_only_called(&parts[0])
                    && parts[1..].iter().all(|part| {
                        if is_called(part) {
                            self.is_only_called(part)
                        } else {
                            self.is_kept_in(part)
                        }
                    })
            }
            Kind::Let(..) | Kind::Letrec(..) => self.binds(expr, Self::is_kept_in),
            _ => expr.parts().into_iter().all(|part| self.is_kept_in(part)),
        }
    }

    /// The same, where the value is only called.
    fn is_only_called(&mut self, expr: &'p Expr) -> bool {
        match &expr.kind {
            Kind::Variable(_) => true,
            Kind::Lambda(lambda) => lambda.body.iter().all(|part| self.is_kept_in(part)),
            Kind::Letrec(..) => self.binds(expr, Self::is_only_called),
            _ => self.is_kept_in(expr),
        }
    }

    fn binds(&mut self, expr: &'p Expr, check_body: fn(&mut Self, &'p Expr) -> bool) -> bool {
        let (Kind::Let(bindings, body) | Kind::Letrec(bindings, body)) = &expr.kind else {
            return false;
        };
        bindings.iter().all(|binding| match binding.value.kind {
            Kind::Lambda(_) if self.is_mentioned_in(&binding.value) => {
                self.0.insert(&binding.declaration.name);
                self.is_only_called(&binding.value)
            }
            _ => self.is_kept_in(&binding.value),
        }) && body.iter().all(|part| check_body(self, part))
    }

    fn is_mentioned_in(&self, expr: &Expr) -> bool {
        mentions(expr).any(|name| self.0.contains(name))
    }
}
