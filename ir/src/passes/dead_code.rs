//! Removes functions that nothing calls, and instructions and parameters whose values nothing needs.
//!
//! Control flow always stays, since a loop that computes nothing may still never end.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};

use crate::analysis::{Definitions, use_counts};
use crate::rewrite::retain_params;
use crate::{Atom, Effect, Exit, FuncId, Function, Prim, Program, Var};

pub(super) fn dead_code(program: &mut Program) {
    drop_uncalled(program);
    for function in program.functions.values_mut() {
        let needed = needed_vars(function);
        for label in function.conts.keys() {
            let mut body = std::mem::take(&mut function.conts[label].body);
            body.retain(|inst| {
                function.effect(inst) >= Effect::Fails
                    || inst.result.is_some_and(|result| needed.contains(result))
            });
            function.conts[label].body = body;
        }
        retain_params(function, |param| needed.contains(param));
    }
}

fn drop_uncalled(program: &mut Program) {
    let mut called = EntitySet::new();
    let mut pending = vec![Program::MAIN];
    while let Some(id) = pending.pop() {
        if called.insert(id) {
            pending.extend(program.functions[id].callees());
        }
    }
    let mut renamed = SecondaryMap::with_default(Program::MAIN);
    let mut kept = PrimaryMap::<FuncId, Function>::new();
    for (id, function) in std::mem::take(&mut program.functions) {
        if called.contains(id) {
            renamed[id] = kept.push(function);
        }
    }
    for cont in kept.values_mut().flat_map(|function| function.conts.values_mut()) {
        if let Exit::Call { callee, .. } = &mut cont.exit {
            *callee = renamed[*callee];
        }
    }
    program.functions = kept;
}

/// For each variable, those that its value is made from.
type Sources = SecondaryMap<Var, Vec<Var>>;

fn needed_vars(function: &Function) -> EntitySet<Var> {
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
            exit => roots.extend(vars(exit.atoms())),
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
