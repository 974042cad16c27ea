//! Keeps floats in registers, and makes a value of one only where it is stored or passed on.
//!
//! The result of float arithmetic becomes [unboxed](Fact::Unboxed), and so does a parameter that
//! only ever receives such results and constants. Any other operand is unboxed by `as_float`, once for all
//! the uses that it dominates. This must be the last pass.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::Context;
use crate::analysis::Graph;
use crate::{Atom, Constant, Exit, Fact, Function, Inst, Label, Op, Prim, Var};

pub(super) fn unbox_floats(function: &mut Function, context: &mut Context) {
    let insts = || function.conts.values().flat_map(|cont| &cont.body);
    let computes = |inst: &&Inst| matches!(inst.op, Op::Prim(prim) if prim.gives_unboxed());
    let results: Vec<Var> = insts().filter(computes).filter_map(|inst| inst.result).collect();
    if results.is_empty() && !insts().any(|inst| inst.op.takes_unboxed(0)) {
        return;
    }
    for var in unboxed(function, context, results) {
        function.vars[var] = Fact::Unboxed;
    }
    let graph = Graph::of(function);
    let mut converter =
        Converter { function, graph: &graph, twins: SecondaryMap::new(), body: Vec::new() };
    graph.preorder().for_each(|label| converter.cont(label));
}

struct Converter<'a> {
    function: &'a mut Function,
    graph: &'a Graph,
    /// The other form of each float that has been converted, and where that is defined.
    twins: SecondaryMap<Var, Option<(Label, Var)>>,
    body: Vec<Inst>,
}

impl Converter<'_> {
    fn cont(&mut self, label: Label) {
        for mut inst in std::mem::take(&mut self.function.conts[label].body) {
            match (inst.op, inst.result, inst.args.first().and_then(|arg| arg.as_var())) {
                (Op::Prim(Prim::AsFloat), Some(result), Some(operand))
                    if !self.is_unboxed(operand) =>
                {
                    (self.twins[operand], self.twins[result]) =
                        (Some((label, result)), Some((label, operand)));
                }
                (op, ..) => {
                    for (index, arg) in inst.args.iter_mut().enumerate() {
                        self.convert(arg, op.takes_unboxed(index), label);
                    }
                }
            }
            self.body.push(inst);
        }
        let mut exit = std::mem::take(&mut self.function.conts[label].exit);
        let target = if let Exit::Jump(target, _) = exit { Some(target) } else { None };
        for (index, arg) in exit.atoms_mut().iter_mut().enumerate() {
            let param = target.map(|target| self.function.conts[target].params[index]);
            self.convert(arg, param.is_some_and(|param| self.is_unboxed(param)), label);
        }
        let cont = &mut self.function.conts[label];
        (cont.body, cont.exit) = (std::mem::take(&mut self.body), exit);
    }

    /// Gives `atom` the form that is wanted. A constant serves as either.
    fn convert(&mut self, atom: &mut Atom, unboxed: bool, label: Label) {
        let Some(var) = atom.as_var().filter(|&var| self.is_unboxed(var) != unboxed) else {
            return;
        };
        let known = self.twins[var].filter(|&(home, _)| self.graph.dominates(home, label));
        let (_, twin) = known.unwrap_or_else(|| {
            let (prim, fact) =
                if unboxed { (Prim::AsFloat, Fact::Unboxed) } else { (Prim::BoxFloat, Fact::Any) };
            let twin = self.function.vars.push(fact);
            self.body.push(Inst::new(Some(twin), prim, &[*atom]));
            *self.twins[var].insert((label, twin))
        });
        *atom = twin.into();
    }

    fn is_unboxed(&self, var: Var) -> bool {
        self.function.vars[var] == Fact::Unboxed
    }
}

/// `results`, and the parameters that they reach and nothing but floats does.
fn unboxed(function: &Function, context: &Context, results: Vec<Var>) -> Vec<Var> {
    let mut flows = Vec::new();
    for cont in function.conts.values() {
        if let Exit::Jump(target, args) = &cont.exit {
            flows.extend(args.iter().copied().zip(function.conts[*target].params.iter().copied()));
        }
    }
    let mut onward = SecondaryMap::<Var, Vec<Var>>::new();
    for &(arg, param) in &flows {
        arg.as_var().into_iter().for_each(|var| onward[var].push(param));
    }
    let reach = |mut pending: Vec<Var>| {
        let mut reached = EntitySet::new();
        while let Some(var) = pending.pop() {
            if reached.insert(var) {
                pending.extend(&onward[var]);
            }
        }
        reached
    };
    let reached = reach(results);
    let is_float = |atom: Atom| match atom {
        Atom::Var(var) => reached.contains(var),
        Atom::Const(id) => matches!(context.constants[id], Constant::Float(_)),
        _ => false,
    };
    let mixed = reach(flows.iter().filter(|flow| !is_float(flow.0)).map(|flow| flow.1).collect());
    reached.iter().filter(|&var| !mixed.contains(var)).collect()
}
