//! Writes `monus a, b` as `(a - b) * (b < a)`, for a machine that lacks it.

use super::Context;
use crate::{Function, Inst, Op, Prim};

pub(super) fn expand_monus(function: &mut Function, _: &mut Context) {
    for label in function.conts.keys() {
        let mut body = Vec::new();
        for inst in std::mem::take(&mut function.conts[label].body) {
            if let (Op::Prim(Prim::Monus), &[a, b]) = (inst.op, &inst.args[..]) {
                let [difference, is_positive] = [function.new_var(), function.new_var()];
                body.push(Inst::new(Some(difference), Prim::Sub, &[a, b]));
                body.push(Inst::new(Some(is_positive), Prim::Lt, &[b, a]));
                body.push(Inst::new(
                    inst.result,
                    Prim::Mul,
                    &[difference.into(), is_positive.into()],
                ));
            } else {
                body.push(inst);
            }
        }
        function.conts[label].body = body;
    }
}
