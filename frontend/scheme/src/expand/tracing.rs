//! Racket's `trace` shows a tail call at the depth of its caller. So in a procedure that is traced, each tail call
//! goes through the library, which takes note of it.

use rustc_hash::FxHashSet;

use crate::ast::{Expr, Kind};
use crate::walk::descendants;

pub(super) fn mark_tail_calls(forms: &mut [Expr]) {
    let traced = FxHashSet::from_iter(descendants(forms).filter_map(|expr| match &expr.kind {
        Kind::Set(binding)
            if let Kind::Apply(parts) = &binding.value.kind
                && let Kind::Library("traced-procedure") = parts[0].kind =>
        {
            Some(binding.declaration.name.clone())
        }
        _ => None,
    }));
    if !traced.is_empty() {
        forms.iter_mut().for_each(|form| visit(form, &traced));
    }
}

fn visit(expr: &mut Expr, traced: &FxHashSet<String>) {
    let bindings = match &mut expr.kind {
        Kind::Define(binding) => std::slice::from_mut(&mut **binding),
        Kind::Letrec(bindings, _) => bindings,
        _ => &mut [],
    };
    for binding in bindings.iter_mut().filter(|it| traced.contains(&it.declaration.name)) {
        if let Kind::Lambda(lambda) = &mut binding.value.kind {
            lambda.body.last_mut().into_iter().for_each(mark);
        }
    }
    expr.parts_mut().into_iter().for_each(|part| visit(part, traced));
}

fn mark(tail: &mut Expr) {
    match &mut tail.kind {
        Kind::If(parts) => parts[1..].iter_mut().for_each(mark),
        Kind::Let(_, body) | Kind::Letrec(_, body) => body.last_mut().into_iter().for_each(mark),
        Kind::Apply(parts) if matches!(parts[0].kind, Kind::Variable(_)) => {
            parts.insert(0, Expr { span: tail.span, kind: Kind::Library("noted-tail-call") });
        }
        _ => {}
    }
}
