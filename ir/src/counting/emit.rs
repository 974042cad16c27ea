//! Writes the arithmetic that a plan calls for.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::plan::{Motion, Test, WhenNegative};
use crate::algebra::{Cases, Condition, Polynomial, Symbol};
use crate::{Atom, Constants, Cont, Exit, Function, Inst, Label, Prim, Var};

pub(crate) struct Emitter<'a> {
    pub(crate) function: &'a mut Function,
    pub(crate) constants: &'a mut Constants,
    pub(crate) current: Label,
    /// What stands for each of the header's parameters.
    pub(crate) initial: FxHashMap<Var, Atom>,
}

impl Emitter<'_> {
    /// The number of whole turns that the loop will make. Where that is 0, control may go to `none`
    /// instead, and where it has no end, to an empty loop.
    pub(crate) fn turns(&mut self, tests: &[Test], none: Label) -> Atom {
        let mut bounds = Vec::new();
        for test in tests {
            let holds = match test {
                Test::Lasting(value) => self.cases(value),
                Test::Falls { is_surely_positive: true, .. } => {
                    bounds.insert(0, test);
                    continue;
                }
                Test::Falls { room, .. } => self.condition(&Condition::Positive(room.clone())),
                Test::Meets { .. } => true.into(),
            };
            self.go_on_if(holds, none);
            bounds.extend((!matches!(test, Test::Lasting(_))).then_some(test));
        }
        let done = self.function.new_cont(1);
        self.least(&bounds, None, done);
        self.resume(done)
    }

    /// Passes to `done` the least of `so_far` and of the turns that `bounds` allow.
    fn least(&mut self, bounds: &[&Test], so_far: Option<Atom>, done: Label) {
        let [bound, rest @ ..] = bounds else {
            let (target, args) =
                so_far.map_or((self.current, Vec::new()), |least| (done, vec![least]));
            return self.jump(target, args);
        };
        let never_fails = self.function.new_cont(0);
        let mut turns = self.turns_allowed(bound, never_fails);
        if let Some(least) = so_far {
            let excess = self.prim(Prim::Monus, least, turns);
            turns = self.prim(Prim::Sub, least, excess);
        }
        self.least(rest, Some(turns), done);
        self.current = never_fails;
        self.least(rest, so_far, done);
    }

    /// The value that a variable has after `turns` turns, unless it is overwritten.
    pub(crate) fn after(&mut self, value: Atom, motion: &Motion, turns: Atom) -> Atom {
        let (Motion::Adds(amount) | Motion::Drains(amount, _)) = motion else { return value };
        // A falling counter reads best, and its sign is best known, as a difference.
        if let Cases::Value(step) = amount
            && step.as_constant() == Some(IBig::NEG_ONE)
        {
            return self.prim(Prim::Sub, value, turns);
        }
        let amount = self.cases(amount);
        let total = self.prim(Prim::Mul, turns, amount);
        let changes_if_positive = match motion {
            Motion::Drains(_, WhenNegative::Never) => return self.prim(Prim::Monus, value, total),
            Motion::Drains(_, WhenNegative::Zero) => turns,
            Motion::Drains(_, WhenNegative::Unchanged) => value,
            _ => return self.prim(Prim::Add, value, total),
        };
        let changes = self.prim(Prim::Lt, Atom::Int(0), changes_if_positive);
        self.choose(changes, |this| this.prim(Prim::Monus, value, total), |_| value)
    }

    pub(crate) fn prim(&mut self, prim: Prim, a: Atom, b: Atom) -> Atom {
        let result = self.function.new_var();
        self.function.conts[self.current].body.push(Inst::new(Some(result), prim, &[a, b]));
        result.into()
    }

    pub(crate) fn go_on_if(&mut self, condition: Atom, otherwise: Label) {
        let next = self.function.conts.push(Cont::default());
        self.function.conts[self.current].exit = Exit::Branch(condition, [next, otherwise]);
        self.current = next;
    }

    pub(crate) fn jump(&mut self, target: Label, args: Vec<Atom>) {
        self.function.conts[self.current].exit = Exit::Jump(target, args);
    }

    fn turns_allowed(&mut self, test: &Test, never_fails: Label) -> Atom {
        match test {
            Test::Falls { room, fall, is_surely_positive } => {
                let (gain, loss) = self.halves(room);
                let (room, fall) = (self.prim(Prim::Monus, gain, loss), self.cases(fall));
                if !is_surely_positive {
                    let falls = self.prim(Prim::Lt, Atom::Int(0), fall);
                    self.go_on_if(falls, never_fails);
                }
                let almost = self.prim(Prim::Monus, fall, Atom::Int(1));
                let rounded_up = self.prim(Prim::Add, room, almost);
                self.prim(Prim::Quot, rounded_up, fall)
            }
            Test::Meets { gap, step } => {
                let (gap, step) = (self.polynomial(gap), self.constants.integer(step));
                let is_ahead = self.prim(Prim::Lt, Atom::Int(-1), gap);
                self.go_on_if(is_ahead, never_fails);
                let remainder = self.prim(Prim::Rem, gap, step);
                let is_met = self.prim(Prim::Eq, remainder, Atom::Int(0));
                self.go_on_if(is_met, never_fails);
                self.prim(Prim::Quot, gap, step)
            }
            Test::Lasting(_) => unreachable!("a lasting test sets no bound"),
        }
    }

    fn cases(&mut self, cases: &Cases) -> Atom {
        match cases {
            Cases::Value(value) => self.polynomial(value),
            Cases::If(split) => {
                let holds = self.condition(&split.0);
                self.choose(holds, |this| this.cases(&split.1), |this| this.cases(&split.2))
            }
        }
    }

    fn choose(
        &mut self,
        condition: Atom,
        yes: impl FnOnce(&mut Self) -> Atom,
        no: impl FnOnce(&mut Self) -> Atom,
    ) -> Atom {
        let (otherwise, join) = (self.function.new_cont(0), self.function.new_cont(1));
        self.go_on_if(condition, otherwise);
        let value = yes(self);
        self.jump(join, vec![value]);
        self.current = otherwise;
        let value = no(self);
        self.jump(join, vec![value]);
        self.resume(join)
    }

    fn resume(&mut self, join: Label) -> Atom {
        self.current = join;
        self.function.conts[join].params[0].into()
    }

    fn condition(&mut self, condition: &Condition) -> Atom {
        match condition {
            Condition::NonZero(value) => self.polynomial(value),
            Condition::Positive(value) => {
                let (gain, loss) = self.halves(value);
                self.prim(Prim::Lt, loss, gain)
            }
        }
    }

    fn polynomial(&mut self, value: &Polynomial) -> Atom {
        match self.halves(value) {
            (gain, Atom::Int(0)) => gain,
            (gain, loss) => self.prim(Prim::Sub, gain, loss),
        }
    }

    /// The sum of the terms that are added, and that of the terms that are subtracted.
    fn halves(&mut self, value: &Polynomial) -> (Atom, Atom) {
        let mut sums = [None; 2];
        for (monomial, coefficient) in value.terms() {
            let is_subtracted = *coefficient < IBig::ZERO;
            let mut term = self.constants.integer(&if is_subtracted {
                -coefficient
            } else {
                coefficient.clone()
            });
            for symbol in monomial {
                let Symbol::Var(var) = symbol else {
                    unreachable!("slack stays within the prover")
                };
                let factor = self.initial.get(var).copied().unwrap_or(Atom::Var(*var));
                term =
                    if term == Atom::Int(1) { factor } else { self.prim(Prim::Mul, term, factor) };
            }
            let sum = &mut sums[usize::from(is_subtracted)];
            *sum = Some(sum.map_or(term, |sum| self.prim(Prim::Add, sum, term)));
        }
        sums.map(|sum| sum.unwrap_or(Atom::Int(0))).into()
    }
}
