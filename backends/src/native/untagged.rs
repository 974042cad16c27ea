//! Keeps the small integers of a loop untagged, where the loop multiplies or divides.
//!
//! Sums and comparisons work as well with tags, but a product must shift one operand first, and a
//! quotient must be tagged again. In a loop that feeds on its own results, that is a fifth of the time.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_entity::{EntitySet, SecondaryMap};
use kleene_ir::analysis::{Graph, Loops};
use kleene_ir::{Atom, Exit, Fact, Function, Inst, Label, Op, Prim, Var};

use super::function::Translator;

/// The variables to keep untagged, and the tests whose operands are.
pub(super) fn choose(function: &Function, graph: &Graph, loops: &Loops) -> EntitySet<Var> {
    let cold = graph.cold(function);
    let looping = graph.order().iter().filter(|&&label| !cold.contains(label));
    let looping = looping.filter_map(|&label| Some((label, loops.header_of(label)?)));
    let mut gains = SecondaryMap::<Label, isize>::new();
    for (label, header) in looping.clone() {
        let cont = &function.conts[label];
        let small = |atoms: &[Atom]| {
            let vars = atoms.iter().filter_map(|atom| atom.as_var());
            vars.filter(|&var| is_small(function, var.into())).count() as isize
        };
        for inst in &cont.body {
            gains[header] += match (inst.op, &inst.args[..]) {
                (Op::Prim(Prim::Not), _) => 0,
                _ if !works_untagged(function, inst) => -small(&inst.args),
                (Op::Prim(Prim::Mul), [_, Atom::Var(_)]) => 1,
                (Op::Prim(Prim::Quot | Prim::ShiftRight), _) => 1,
                _ => 0,
            };
        }
        if let Exit::Call { args, .. } = &cont.exit {
            gains[header] -= small(args);
        }
    }
    let mut chosen = EntitySet::new();
    for (label, _) in looping.filter(|&(_, header)| gains[header] > 0) {
        let cont = &function.conts[label];
        let is_jumped_to = |&from: &Label| matches!(function.conts[from].exit, Exit::Jump(..));
        if graph.predecessors(label).iter().any(is_jumped_to) {
            chosen.extend(cont.params.iter().copied().filter(|&it| is_small(function, it.into())));
        }
        let insts = cont.body.iter().filter(|inst| works_untagged(function, inst));
        chosen.extend(insts.filter_map(|inst| inst.result));
    }
    chosen
}

fn is_small(function: &Function, atom: Atom) -> bool {
    matches!(function.fact(atom), Fact::Small | Fact::Natural | Fact::Positive)
}

fn works_untagged(function: &Function, inst: &Inst) -> bool {
    use Prim::*;
    let (Op::Prim(prim), Some(result)) = (inst.op, inst.result) else { return false };
    let are_small = |atoms: &[Atom]| atoms.iter().all(|&atom| is_small(function, atom));
    is_small(function, result.into())
        && match prim {
            Copy => true,
            Select => are_small(&inst.args[1..]),
            Quot | Rem => are_small(&inst.args) && function.is_nonzero(inst.args[1]),
            Add | Sub | Monus | Mul | ShiftRight | BitAnd | Eq | Lt | Fits => are_small(&inst.args),
            _ => false,
        }
}

impl Translator<'_> {
    /// The number that a small integer stands for.
    pub(super) fn untagged_value(&mut self, atom: Atom) -> Value {
        match atom {
            Atom::Int(n) => self.builder.ins().iconst(I64, n),
            Atom::Var(var) if self.untagged.contains(var) => {
                self.roots.value(&mut self.builder, var)
            }
            _ => {
                let tagged = self.value(atom);
                self.builder.ins().sshr_imm_s(tagged, 1)
            }
        }
    }

    /// Translates an instruction that [`choose`] has chosen.
    pub(super) fn untagged_inst(&mut self, inst: &Inst) -> Value {
        let args: Vec<Value> = inst.args.iter().map(|&arg| self.untagged_value(arg)).collect();
        let natural = |index: usize| self.function.fact(inst.args[index]) >= Fact::Natural;
        let (a, b) = (args[0], args[args.len() - 1]);
        let flag = match (inst.op, inst.args[args.len() - 1]) {
            (Op::Prim(Prim::Eq), _) => self.builder.ins().icmp(IntCC::Equal, a, b),
            (Op::Prim(Prim::Lt), _) => self.builder.ins().icmp(IntCC::SignedLessThan, a, b),
            (Op::Prim(Prim::Fits), Atom::Int(bits)) => {
                let raise = if natural(0) { 0 } else { 1_i64 << bits };
                let (raised, limit) =
                    (self.builder.ins().iadd_imm_s(a, raise), raise + ((1 << bits) - 1));
                self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, raised, limit)
            }
            (Op::Prim(Prim::Select), _) => {
                let tagged = self.value(inst.args[0]);
                let condition = self.condition(inst.args[0], tagged);
                return self.builder.ins().select(condition, args[1], b);
            }
            (Op::Prim(Prim::Mul), Atom::Int(n)) => return self.multiple(a, n),
            (Op::Prim(Prim::Monus), _) => return self.monus(a, b),
            (op, _) => {
                let is_unsigned = natural(0) && natural(args.len() - 1);
                let ins = self.builder.ins();
                return match op {
                    Op::Prim(Prim::Add) => ins.iadd(a, b),
                    Op::Prim(Prim::Sub) => ins.isub(a, b),
                    Op::Prim(Prim::Mul) => ins.imul(a, b),
                    Op::Prim(Prim::Quot) if is_unsigned => ins.udiv(a, b),
                    Op::Prim(Prim::Quot) => ins.sdiv(a, b),
                    Op::Prim(Prim::Rem) if is_unsigned => ins.urem(a, b),
                    Op::Prim(Prim::Rem) => ins.srem(a, b),
                    Op::Prim(Prim::ShiftRight) => ins.sshr(a, b),
                    Op::Prim(Prim::BitAnd) => ins.band(a, b),
                    _ => a,
                };
            }
        };
        self.flags.extend(inst.result.map(|result| (result, flag)));
        self.builder.ins().uextend(I64, flag)
    }
}
