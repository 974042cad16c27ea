//! Does now what needs nothing from the run: operations and branches on constants, identities
//! such as `x + 0`, and parameters that only ever receive one value.
//!
//! A division by zero is left for the run to report. Leaves unused instructions for `dead_code`.

use cranelift_entity::{EntitySet, SecondaryMap};
use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::Context;
use crate::Atom::Int;
use crate::analysis::Graph;
use crate::rewrite::{Substitution, retain_params};
use crate::{Atom, Constants, Exit, Function, Inst, Label, Op, Prim, Var};

/// Larger operands wait for the run, so that repeated squaring cannot stall the compiler.
const MOST_BITS: usize = 4096;

pub(super) fn fold_constants(function: &mut Function, context: &mut Context) {
    let graph = Graph::of(function);
    let mut folder = Folder {
        constants: context.constants,
        substitution: Substitution::default(),
        kept: SecondaryMap::new(),
    };
    let mut reached = EntitySet::new();
    reached.insert(Function::ENTRY);
    for &label in graph.order() {
        if graph.heads_cycle(label) {
            reached.insert(label);
        } else if !reached.contains(label) {
            continue;
        }
        folder.params(function, &graph, &reached, label);
        let cont = &mut function.conts[label];
        cont.body.retain_mut(|inst| folder.inst(inst));
        let was_branch = matches!(cont.exit, Exit::Branch(..));
        folder.exit(&mut cont.exit);
        if let (true, &Exit::Jump(certain, _)) = (was_branch, &cont.exit) {
            function.conts[certain].cold = false;
        }
        let cont = &function.conts[label];
        for &target in cont.exit.targets() {
            reached.insert(target);
        }
    }
    folder.substitution.apply(function);
    retain_params(function, |param| !folder.substitution.replaces(param));
}

struct Folder<'a> {
    constants: &'a mut Constants,
    substitution: Substitution,
    /// The primitive and the first two operands of each result that stays.
    kept: SecondaryMap<Var, Option<(Prim, Atom, Option<Atom>)>>,
}

enum Simpler {
    Value(Atom),
    Unary(Prim, Atom),
    Binary(Prim, Atom, Atom),
}

impl Folder<'_> {
    fn params(
        &mut self,
        function: &Function,
        graph: &Graph,
        reached: &EntitySet<Label>,
        label: Label,
    ) {
        // Without a first value from outside, a loop's parameter would stand for its own result.
        let enters = |&from: &Label| reached.contains(from) && !graph.goes_back(from, label);
        if !graph.predecessors(label).iter().any(enters) {
            return;
        }
        let may_come = |&&from: &&Label| reached.contains(from) || graph.goes_back(from, label);
        let mut jumps = Vec::new();
        for &from in graph.predecessors(label).iter().filter(may_come) {
            if let Exit::Jump(_, args) = &function.conts[from].exit {
                jumps.push(args);
            }
        }
        for (index, &param) in function.conts[label].params.iter().enumerate() {
            let passed = jumps.iter().map(|args| self.substitution.resolve(args[index]));
            let mut passed = passed.filter(|&arg| arg != param.into());
            if let Some(only) = passed.next().filter(|&first| passed.all(|arg| arg == first)) {
                self.substitution.replace(param, only);
            }
        }
    }

    /// Tells whether the instruction stays.
    fn inst(&mut self, inst: &mut Inst) -> bool {
        self.substitution.apply_to(&mut inst.args);
        let Some(result) = inst.result else { return inst.op != Op::Prim(Prim::Nop) };
        while let Op::Prim(prim) = inst.op {
            *inst =
                match self.evaluate(prim, &inst.args).or_else(|| self.simplify(prim, &inst.args)) {
                    Some(Simpler::Value(value)) => {
                        self.substitution.replace(result, value);
                        return false;
                    }
                    Some(Simpler::Unary(prim, a)) => Inst::new(inst.result, prim, &[a]),
                    Some(Simpler::Binary(prim, a, b)) => Inst::new(inst.result, prim, &[a, b]),
                    None => {
                        self.kept[result] =
                            inst.args.first().map(|&a| (prim, a, inst.args.get(1).copied()));
                        break;
                    }
                };
        }
        true
    }

    fn exit(&mut self, exit: &mut Exit) {
        self.substitution.apply_to(exit.atoms_mut());
        let Exit::Branch(condition, targets) = exit else { return };
        while let Some((Prim::Not, operand, _)) = self.definition(*condition) {
            *condition = operand;
            targets.reverse();
        }
        if let Some(holds) = truth(*condition) {
            *exit = Exit::Jump(targets[usize::from(!holds)], Vec::new());
        }
    }

    fn evaluate(&mut self, prim: Prim, args: &[Atom]) -> Option<Simpler> {
        let &[a, b] = args else { return None };
        let integer = |atom| self.constants.as_integer(atom).filter(|n| n.bit_len() <= MOST_BITS);
        let (a, b) = (integer(a)?, integer(b)?);
        let value = match prim {
            Prim::Add => a + b,
            Prim::Sub => a - b,
            Prim::Monus => (a - b).max(IBig::ZERO),
            Prim::Mul => a * b,
            Prim::Quot if !b.is_zero() => a / b,
            Prim::Rem if !b.is_zero() => a % b,
            Prim::Eq => IBig::from(a == b),
            Prim::Lt | Prim::SmallLt => IBig::from(a < b),
            Prim::Below => IBig::from(IBig::ZERO <= a && a < b),
            Prim::WrapAdd | Prim::WrapSub | Prim::WrapMul => {
                let (a, b) = (i64::try_from(a).ok()?, i64::try_from(b).ok()?);
                let word = match prim {
                    Prim::WrapAdd => a.wrapping_add(b),
                    Prim::WrapSub => a.wrapping_sub(b),
                    _ => a.wrapping_mul(b),
                };
                IBig::from(word << 1 >> 1)
            }
            Prim::Fits => {
                IBig::from(matches!(i8::try_from(a >> usize::try_from(b).ok()?), Ok(0 | -1)))
            }
            _ => return None,
        };
        Some(Simpler::Value(self.constants.integer(&value)))
    }

    fn simplify(&self, prim: Prim, args: &[Atom]) -> Option<Simpler> {
        use Simpler::{Binary, Unary, Value};
        let is_test = |atom| self.definition(atom).is_some_and(|(prim, ..)| prim.is_test());
        Some(match (prim, args) {
            (_, &[a @ (Int(_) | Atom::Token(_) | Atom::Const(_)), b @ Atom::Var(_)])
                if prim.commutes() =>
            {
                Binary(prim, b, a)
            }
            (Prim::Add | Prim::Sub, &[a, Int(0)]) | (Prim::Mul | Prim::Quot, &[a, Int(1)]) => {
                Value(a)
            }
            (Prim::Mul, &[_, Int(0)]) | (Prim::Rem, &[_, Int(1 | -1)]) => Value(Int(0)),
            (Prim::Sub | Prim::Monus | Prim::Lt, &[a, b]) if a == b => Value(Int(0)),
            (Prim::Eq, &[a, b]) if a == b => Value(Int(1)),
            (Prim::Eq, &[a, Int(0)]) => Unary(Prim::Not, a),
            (Prim::Lt, &[Int(0), a]) => match self.definition(a)? {
                (Prim::Monus, a, Some(b)) => Binary(Prim::Lt, b, a),
                _ if is_test(a) => Value(a),
                _ => return None,
            },
            (Prim::Add, &[a, Int(n)]) => self.offset(a, n)?,
            (Prim::Sub, &[a, Int(n)]) => self.offset(a, -n)?,
            (Prim::Not, &[a]) => match self.definition(a) {
                Some((Prim::Not, test, _)) if is_test(test) => Value(test),
                _ => Value((!truth(a)?).into()),
            },
            (Prim::And | Prim::Or, &[a, b]) => match (truth(a), truth(b)?) {
                (_, holds) if holds == (prim == Prim::Or) => Value(holds.into()),
                (Some(holds), _) => Value(holds.into()),
                (None, _) if is_test(a) => Value(a),
                (None, _) => return None,
            },
            _ => return None,
        })
    }

    /// `a + n`, if `a` is itself something plus or minus a constant.
    fn offset(&self, a: Atom, n: i64) -> Option<Simpler> {
        let (base, total) = match self.definition(a)? {
            (Prim::Add, base, Some(Int(first))) => (base, n.checked_add(first)?),
            (Prim::Sub, base, Some(Int(first))) => (base, n.checked_sub(first)?),
            _ => return None,
        };
        let prim = if total < 0 { Prim::Sub } else { Prim::Add };
        let size = total.checked_abs().filter(|size| Atom::SMALL.contains(size))?;
        Some(Simpler::Binary(prim, base, Int(size)))
    }

    fn definition(&self, atom: Atom) -> Option<(Prim, Atom, Option<Atom>)> {
        self.kept[atom.as_var()?]
    }
}

/// What a constant means as a condition.
fn truth(atom: Atom) -> Option<bool> {
    atom.as_var().is_none().then_some(atom != Int(0))
}
