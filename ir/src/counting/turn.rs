//! Reads one turn of a loop as symbolic values, in terms of the header's parameters and of what is
//! defined before the loop.

use rustc_hash::FxHashMap;

use super::Body;
use crate::algebra::{Cases, Condition, Knowledge, Polynomial};
use crate::analysis::{Graph, Summaries};
use crate::{Atom, Callee, Constants, Effect, Exit, Function, Label, Next, Op, Prim, Var};

pub(super) struct Turn {
    /// 1 where the turn comes back to the header, and 0 where it leaves.
    pub(super) goes_on: Cases,
    /// Each parameter, and its next value where the turn comes back.
    pub(super) next: Vec<(Var, Cases)>,
    /// In order of definition.
    pub(super) opaque: Vec<Opaque>,
}

/// A result that algebra cannot see into, such as a call's. It stands for itself.
pub(super) struct Opaque {
    pub(super) var: Var,
    pub(super) operands: Vec<Cases>,
    /// 1 where the turn computes it, and 0 elsewhere.
    pub(super) runs: Cases,
    /// Whether it can neither fail nor run for ever.
    pub(super) is_total: bool,
}

/// None if the body does more than arithmetic, or is too involved.
pub(super) fn read(
    function: &Function,
    constants: &Constants,
    summaries: &Summaries,
    graph: &Graph,
    body: &Body,
    known: &Knowledge,
) -> Option<Turn> {
    let mut conts = body.conts.iter().map(|&label| &function.conts[label]);
    let is_arithmetic = conts.all(|cont| {
        cont.body.iter().all(|inst| matches!(inst.op, Op::Prim(prim) if prim.is_arithmetic()))
            && match cont.exit {
                Exit::Call { callee: Callee::Known(callee), next: Next::Cont(_), .. } => {
                    summaries[callee].is_arithmetic
                }
                ref other => !matches!(other, Exit::Call { .. }),
            }
    });
    if !is_arithmetic {
        return None;
    }

    let mut reader = Reader {
        function,
        constants,
        summaries,
        graph,
        body,
        known,
        values: FxHashMap::default(),
        opaque: Vec::new(),
    };
    body.conts.iter().try_for_each(|&label| reader.cont(label))?;
    let header = body.header();
    let params = function.conts[header].params.iter().enumerate();
    let next = params.map(|(index, &param)| Some((param, reader.passed(header, header, index)?)));
    let next = next.collect::<Option<_>>()?;
    Some(Turn { goes_on: reader.reaches(header)?, next, opaque: reader.opaque })
}

struct Reader<'a> {
    function: &'a Function,
    constants: &'a Constants,
    summaries: &'a Summaries,
    graph: &'a Graph,
    body: &'a Body,
    known: &'a Knowledge<'a>,
    values: FxHashMap<Var, Cases>,
    opaque: Vec<Opaque>,
}

impl Reader<'_> {
    fn cont(&mut self, label: Label) -> Option<()> {
        let cont = &self.function.conts[label];
        let is_jumped_to =
            matches!(self.function.conts[self.graph.predecessors(label)[0]].exit, Exit::Jump(..));
        if label != self.body.header() && is_jumped_to {
            for (index, &param) in cont.params.iter().enumerate() {
                let value = self.passed(self.graph.dominator(label)?, label, index)?;
                self.values.insert(param, value);
            }
        }
        for inst in &cont.body {
            let (Op::Prim(prim), Some(result)) = (inst.op, inst.result) else { continue };
            let operands: Vec<Cases> =
                inst.args.iter().map(|&arg| self.value(arg)).collect::<Option<_>>()?;
            match apply(prim, &operands, self.known) {
                Some(value) => drop(self.values.insert(result, value)),
                None => self.add_opaque(
                    result,
                    operands,
                    label,
                    self.function.effect(inst) == Effect::None,
                )?,
            }
        }
        if let Exit::Call { callee: Callee::Known(callee), args, next: Next::Cont(next) } =
            &cont.exit
        {
            let operands = args.iter().map(|&arg| self.value(arg)).collect::<Option<_>>()?;
            let result = self.function.conts[*next].params[0];
            self.add_opaque(result, operands, label, self.summaries[*callee].is_total())?;
        }
        Some(())
    }

    fn add_opaque(
        &mut self,
        var: Var,
        operands: Vec<Cases>,
        home: Label,
        is_total: bool,
    ) -> Option<()> {
        let runs =
            if home == self.body.header() { Cases::constant(1) } else { self.reaches(home)? };
        self.opaque.push(Opaque { var, operands, runs, is_total });
        Some(())
    }

    fn value(&self, atom: Atom) -> Option<Cases> {
        Some(match atom {
            Atom::Var(var) => self.values.get(&var).cloned().unwrap_or_else(|| var.into()),
            constant => Cases::Value(Polynomial::constant(self.constants.as_integer(constant)?)),
        })
    }

    /// The argument at `index` of whichever jump to `target` a path from `start` takes.
    fn passed(&self, start: Label, target: Label, index: usize) -> Option<Cases> {
        self.follow(start, target, &|exit| self.value(exit.atoms()[index]), None)
    }

    /// 1 where a turn comes to `target`, and 0 elsewhere.
    fn reaches(&self, target: Label) -> Option<Cases> {
        self.follow(
            self.body.header(),
            target,
            &|_| Some(Cases::constant(1)),
            Some(&Cases::constant(0)),
        )
    }

    /// Over the paths from `start`: `arrival` of the exit that leads to `target`, or `missed` if
    /// none does. With no `missed`, those paths may have any value.
    fn follow(
        &self,
        start: Label,
        target: Label,
        arrival: &dyn Fn(&Exit) -> Option<Cases>,
        missed: Option<&Cases>,
    ) -> Option<Cases> {
        let is_between = |&&label: &&Label| {
            !self.graph.goes_back(start, label)
                && (target == self.body.header() || !self.graph.goes_back(label, target))
                || label == start
        };
        let mut onward = FxHashMap::<Label, Cases>::default();
        for &label in self.body.conts.iter().rev().filter(is_between) {
            let exit = &self.function.conts[label].exit;
            let mut sides = Vec::new();
            for next in exit.targets() {
                sides.push(if *next == target {
                    Some(arrival(exit)?)
                } else {
                    onward.get(next).cloned()
                });
            }
            let value = match (exit, &sides[..]) {
                (_, [None] | [None, None]) => continue,
                (Exit::Branch(tested, _), [yes, no])
                    if let Some((yes, no)) =
                        yes.as_ref().or(missed).zip(no.as_ref().or(missed)) =>
                {
                    self.value(*tested)?.select(yes, no, self.known)?
                }
                _ => sides.into_iter().flatten().next()?,
            };
            onward.insert(label, value);
        }
        onward.remove(&start)
    }
}

/// None for a division, and for whatever grows too large.
fn apply(prim: Prim, operands: &[Cases], known: &Knowledge) -> Option<Cases> {
    let (one, zero) = (&Cases::constant(1), &Cases::constant(0));
    match (prim, operands) {
        (Prim::Not, [a]) => a.select(zero, one, known),
        (Prim::And, [a, b]) => a.select(&b.select(one, zero, known)?, zero, known),
        (Prim::Or, [a, b]) => a.select(one, &b.select(one, zero, known)?, known),
        (Prim::Eq, [a, b]) => a.minus(b, known)?.select(zero, one, known),
        (_, [a, b]) => a.combine(b, known, &|a, b, known| match prim {
            Prim::Add => Some(Cases::Value(a + b)),
            Prim::Sub => Some(Cases::Value(a - b)),
            Prim::Mul => Cases::Value(a * b).given(known),
            Prim::Monus => Cases::at_least_zero(&(a - b), known),
            Prim::Lt => Cases::truth(&Condition::Positive(b - a), known),
            _ => None,
        }),
        _ => None,
    }
}
