//! Removes instructions, parameters and calls whose values nothing needs.
//!
//! A call goes only if it is sure to end and do nothing else. Loops always stay, since one that
//! computes nothing may still never end.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::Context;
use crate::analysis::{Definitions, use_counts};
use crate::rewrite::retain_params;
use crate::{Atom, Callee, Effect, Exit, Function, Label, Next, Prim, Var};

pub(super) fn dead_code(function: &mut Function, context: &mut Context) {
    for cont in function.conts.values_mut() {
        if let Exit::Call { callee: Callee::Known(callee), args, .. } = &mut cont.exit {
            context.summaries[*callee]
                .ignored_params
                .iter()
                .for_each(|&index| args[index] = Atom::Int(0));
        }
    }
    let needed = needed_vars(function, context);
    for label in function.conts.keys() {
        let mut body = std::mem::take(&mut function.conts[label].body);
        body.retain(|inst| {
            function.effect(inst) >= Effect::Fails
                || inst.result.is_some_and(|result| needed.contains(result))
        });
        function.conts[label].body = body;
        if let Some((result, next)) = droppable_call(function, context, &function.conts[label].exit)
            && !needed.contains(result)
        {
            function.conts[label].exit = Exit::Jump(next, vec![Atom::Int(0)]);
        }
    }
    retain_params(function, |param| needed.contains(param));
}

/// The result and the continuation of a call that matters for its result alone.
fn droppable_call(function: &Function, context: &Context, exit: &Exit) -> Option<(Var, Label)> {
    match *exit {
        Exit::Call { callee: Callee::Known(callee), next: Next::Cont(next), .. }
            if context.summaries[callee].is_total() =>
        {
            Some((function.conts[next].params[0], next))
        }
        _ => None,
    }
}

/// For each variable, those that its value is made from.
type Sources = SecondaryMap<Var, Vec<Var>>;

fn needed_vars(function: &Function, context: &Context) -> EntitySet<Var> {
    let vars = |atoms: &[Atom]| atoms.iter().filter_map(|atom| atom.as_var()).collect::<Vec<_>>();
    let mut sources = Sources::new();
    let mut roots = Vec::new();
    for cont in function.conts.values() {
        for inst in &cont.body {
            match inst.result {
                Some(result) if function.effect(inst) < Effect::Fails => {
                    sources[result] = vars(&inst.args)
                }
                _ => roots.extend(vars(&inst.args)),
            }
        }
        match &cont.exit {
            Exit::Jump(target, args) => {
                for (&param, arg) in function.conts[*target].params.iter().zip(args) {
                    sources[param].extend(arg.as_var());
                }
            }
            exit => match droppable_call(function, context, exit) {
                Some((result, _)) => sources[result] = vars(exit.atoms()),
                None => roots.extend(vars(exit.atoms())),
            },
        }
    }
    roots.extend(compounding_products(function, &sources));

    let mut needed = EntitySet::new();
    while let Some(var) = roots.pop() {
        if needed.insert(var) {
            roots.extend(&sources[var]);
        }
    }
    needed
}

/// The products of two variables that are left when unused values are peeled away one by one.
///
/// Those that nothing really needs go round a loop, like `x := x * x`. They stay, so that such a
/// loop meets the memory limit at every level of optimisation instead of spinning for ever.
fn compounding_products(function: &Function, sources: &Sources) -> Vec<Var> {
    let mut uses = use_counts(function);
    let defined = || function.conts.values().flat_map(|cont| cont.definitions());
    let mut unused: Vec<Var> = defined().filter(|&var| uses[var] == 0).collect();
    while let Some(var) = unused.pop() {
        for &source in &sources[var] {
            uses[source] -= 1;
            unused.extend((uses[source] == 0).then_some(source));
        }
    }
    let definitions = Definitions::of(function);
    let is_product = |var: Var| {
        matches!(definitions.prim(var.into()), Some((Prim::Mul, [Atom::Var(_), Atom::Var(_)])))
    };
    defined().filter(|&var| uses[var] > 0 && is_product(var)).collect()
}
