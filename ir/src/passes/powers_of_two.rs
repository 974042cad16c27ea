//! Divides a small integer by a power of two with shifts and masks.
//!
//! Assumes the facts of `small_integers`. A shift rounds down and division toward zero, so a
//! dividend that may be negative is first raised by 2^k - 1 if it is (Warren, *Hacker's Delight*).

use super::Context;
use crate::analysis::use_counts;
use crate::{Atom, Exit, Fact, Function, Inst, Op, Prim};

pub(super) fn powers_of_two(function: &mut Function, _: &mut Context) {
    let mut other_uses = use_counts(function);
    for cont in function.conts.values() {
        let negated = cont.body.iter().filter(|inst| inst.op == Op::Prim(Prim::Not));
        let tested =
            if let Exit::Branch(condition, _) = cont.exit { Some(condition) } else { None };
        let conditions = negated.map(|inst| inst.args[0]).chain(tested);
        conditions.filter_map(Atom::as_var).for_each(|var| other_uses[var] -= 1);
    }

    for label in function.conts.keys() {
        let mut body = Vec::new();
        for mut inst in std::mem::take(&mut function.conts[label].body) {
            if let (Op::Prim(prim @ (Prim::Quot | Prim::Rem)), Some(result)) =
                (inst.op, inst.result)
                && let [dividend, Atom::Int(divisor @ 2..)] = inst.args[..]
                && divisor.count_ones() == 1
                && function.fact(dividend) >= Fact::Small
            {
                let (bits, mask) = (Atom::Int(divisor.ilog2().into()), Atom::Int(divisor - 1));
                // Whether a remainder is 0 does not depend on which way the quotient rounds.
                let rounds_alike = function.fact(dividend) >= Fact::Natural
                    || prim == Prim::Rem && other_uses[result] == 0;
                let mut emit = |prim: Prim, args: &[Atom]| {
                    let var = function.vars.push(Fact::Small);
                    body.push(Inst::new(Some(var), prim, args));
                    Atom::Var(var)
                };
                let mut raised = dividend;
                if !rounds_alike {
                    let is_negative = emit(Prim::Lt, &[dividend, Atom::Int(0)]);
                    let biased = emit(Prim::Add, &[dividend, mask]);
                    raised = emit(Prim::Select, &[is_negative, biased, dividend]);
                }
                let (prim, args) = match prim {
                    Prim::Quot => (Prim::ShiftRight, [raised, bits]),
                    _ if rounds_alike => (Prim::BitAnd, [dividend, mask]),
                    _ => {
                        (Prim::Sub, [dividend, emit(Prim::BitAnd, &[raised, Atom::Int(-divisor)])])
                    }
                };
                inst = Inst::new(inst.result, prim, &args);
            }
            body.push(inst);
        }
        function.conts[label].body = body;
    }
}
