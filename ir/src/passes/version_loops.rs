//! Gives an innermost loop a second version, for when its numbers are modest.
//!
//! Working back from each result that might not be small, the pass finds how large the loop's
//! inputs may be for none to overflow: 60 bits for `3 * x + 1`, 30 for `x * x + y * y`. It tests
//! that with `fits`, and otherwise runs one turn of the original.
//!
//! ```text
//! header(x):  if the invariants and x fit, jump fast(x), else the original body
//! fast(x):    if x fits, a copy of the body that returns to fast, else jump header(x)
//! ```
//!
//! The copy is the same code, so a poor guess costs only time. It is `small_integers` that then
//! proves the copy free of checks, and `fold_ranges` that drops the tests which always hold.
//!
//! A recursive function that has no loops is taken as one, with its parameters as the invariants.

use std::collections::BTreeMap;

use super::Context;
use super::contify::inner_calls;
use super::promote_slots::promote_slots;
use crate::analysis::{Definitions, Graph, Interval, Loop, Loops, Ranges};
use crate::rewrite::{Copier, demote};
use crate::{Atom, Cont, Exit, Function, Inst, Label, Op, Prim, Var};

const LARGEST_LOOP: usize = 300;
/// A loop's numbers are unlikely to stay within fewer bits than this.
const FEWEST_BITS: i64 = 12;
const SMALL: i64 = *Atom::SMALL.end();

/// A variable, and the number of bits that it must fit in.
type Guard = (Var, i64);

pub(super) fn version_loops(function: &mut Function, context: &mut Context) {
    let graph = Graph::of(function);
    let loops = Loops::of(&graph);
    if loops.innermost().next().is_none() {
        return version_recursion(function, context);
    }
    let ranges = Ranges::of(function, &graph);
    let definitions = Definitions::of(function);
    let plans: Vec<(&Loop, Vec<Guard>)> = (loops.innermost())
        .map(|inner| (inner, guards(function, inner, &ranges, &definitions)))
        .filter(|(_, guards)| !guards.is_empty())
        .collect();

    let escaping = loops.escaping(function, plans.iter().map(|(inner, _)| inner.header));
    let guarded: Vec<Guarded> =
        plans.iter().map(|(inner, guards)| add_guards(function, inner, guards)).collect();
    demote(function, escaping);
    guarded.into_iter().for_each(|guarded| add_version(function, guarded));
    promote_slots(function, context);
}

fn version_recursion(function: &mut Function, context: &Context) {
    if inner_calls(function, context.id).is_empty() {
        return;
    }
    let mut body = std::mem::take(&mut function.conts[Function::ENTRY]);
    let params = std::mem::take(&mut body.params);
    let header = function.conts.push(body);
    function.conts[Function::ENTRY] = Cont { params, ..Cont::forwarding(header, Vec::new()) };
    let graph = Graph::of(function);
    let whole = Loop { header, own: graph.order()[1..].to_vec(), is_innermost: true };
    let guards =
        guards(function, &whole, &Ranges::of(function, &graph), &Definitions::of(function));
    if !guards.is_empty() {
        let guarded = add_guards(function, &whole, &guards);
        add_version(function, guarded);
    }
}

/// The tests that would let all of a loop's arithmetic stay small, leaving out those known to hold.
fn guards(
    function: &Function,
    inner: &Loop,
    ranges: &Ranges,
    definitions: &Definitions,
) -> Vec<Guard> {
    let size = |&label: &Label| function.conts[label].body.len() + 1;
    if inner.own.iter().map(size).sum::<usize>() > LARGEST_LOOP {
        return Vec::new();
    }
    // The greatest magnitude that each variable may have.
    let mut limits = BTreeMap::<Var, i64>::new();
    for &label in inner.own.iter().rev().filter(|&&label| !ranges.used(label).is_empty()) {
        let cont = &function.conts[label];
        if let Exit::Jump(target, args) = &cont.exit
            && *target != inner.header
            && inner.own.contains(target)
        {
            for (param, &arg) in function.conts[*target].params.iter().zip(args) {
                limits
                    .get(param)
                    .copied()
                    .into_iter()
                    .for_each(|limit| tighten(&mut limits, arg, limit));
            }
        }
        // A test whose failure is cold is of numbers that are expected to be small.
        if let Exit::Branch(condition, [_, otherwise]) = cont.exit
            && function.conts[otherwise].cold
            && let Some((Prim::BothSmall | Prim::AddFits | Prim::SubFits | Prim::MulFits, operands)) =
                definitions.prim(condition)
        {
            operands.iter().for_each(|&operand| tighten(&mut limits, operand, SMALL));
        }
        let mut intervals =
            &ranges.used(label)[..ranges.used(label).len() - cont.exit.atoms().len()];
        for inst in cont.body.iter().rev() {
            let operands;
            (intervals, operands) = intervals.split_at(intervals.len() - inst.args.len());
            if let (Op::Prim(prim), Some(result), &[a, b]) = (inst.op, inst.result, operands) {
                let limit = limits.get(&result).copied().unwrap_or(SMALL);
                let known = [a.magnitude(), b.magnitude()];
                for (index, limit) in
                    operand_limits(prim, limit, known).into_iter().flatten().enumerate()
                {
                    if known[index].is_none_or(|magnitude| magnitude > limit) {
                        tighten(&mut limits, inst.args[index], limit);
                    }
                }
            }
        }
    }

    let is_input = |var: Var| {
        function.conts[inner.header].params.contains(&var)
            || definitions.home(var.into()).is_some_and(|home| !inner.own.contains(&home))
    };
    let bits = |limit: i64| match limit {
        SMALL => Atom::SMALL_BITS,
        _ => i64::from(limit.max(1).ilog2()).max(FEWEST_BITS),
    };
    let guards = limits.into_iter().filter(|&(var, _)| is_input(var));
    let guards = guards.map(|(var, limit)| (var, bits(limit)));
    guards
        .filter(|&(var, bits)| !Interval::of_bits(bits).contains(ranges.defined(var.into())))
        .collect()
}

fn tighten(limits: &mut BTreeMap<Var, i64>, atom: Atom, limit: i64) {
    if let Atom::Var(var) = atom {
        limits.entry(var).and_modify(|known| *known = limit.min(*known)).or_insert(limit);
    }
}

/// How large the operands may be for the result to stay within `limit`. An operand whose magnitude
/// is `known` to be within its even share leaves the rest to the other.
fn operand_limits(prim: Prim, limit: i64, known: [Option<i64>; 2]) -> Option<[i64; 2]> {
    let share = |even: i64, rest: fn(i64, i64) -> i64| match known {
        [Some(a), _] if a <= even => [a, rest(limit, a)],
        [_, Some(b)] if b <= even => [rest(limit, b), b],
        _ => [even, even],
    };
    Some(match prim {
        Prim::Add | Prim::Sub | Prim::Monus => share(limit / 2, |limit, used| limit - used),
        Prim::Mul => share(limit.isqrt(), |limit, used| limit / used.max(1)),
        Prim::Quot => [limit.min(SMALL - 1), SMALL],
        Prim::Rem => [SMALL, limit],
        Prim::Lt | Prim::Eq => [SMALL; 2],
        _ => return None,
    })
}

/// A loop whose header leads through its guards to its body, whether they hold or not.
struct Guarded {
    header: Label,
    /// The guards on what the loop leaves alone, and on its parameters.
    invariant_tests: Vec<Label>,
    carried_tests: Vec<Label>,
    /// The rest of the loop, starting with what the header did.
    body: Vec<Label>,
}

fn add_guards(function: &mut Function, inner: &Loop, guards: &[Guard]) -> Guarded {
    let header = inner.header;
    let params = std::mem::take(&mut function.conts[header].params);
    let first = std::mem::take(&mut function.conts[header]);
    let first = function.conts.push(first);
    let mut next = first;
    let mut tests = |carried: bool| -> Vec<Label> {
        let guards = guards.iter().filter(|(var, _)| params.contains(var) == carried);
        let test = |&(var, bits): &Guard| {
            let fits = function.new_var();
            let body = vec![Inst::new(Some(fits), Prim::Fits, &[var.into(), Atom::Int(bits)])];
            let exit = Exit::Branch(fits.into(), [next, first]);
            next = function.conts.push(Cont { body, exit, ..Cont::default() });
            next
        };
        guards.map(test).collect()
    };
    let (carried_tests, invariant_tests) = (tests(true), tests(false));
    function.conts[header] = Cont { params, ..Cont::forwarding(next, Vec::new()) };
    let body = [first].into_iter().chain(inner.own[1..].iter().copied()).collect();
    Guarded { header, invariant_tests, carried_tests, body }
}

/// Each list of tests is in reverse: its first entry is the last to run.
fn add_version(function: &mut Function, guarded: Guarded) {
    let Guarded { header, invariant_tests, carried_tests, body } = guarded;
    let copied = [header].into_iter().chain(carried_tests.iter().chain(&body).copied());
    let copies = Copier::duplicate(function, copied).labels;
    let fast = copies[&header];
    let mut pass_on = |from: Label, to: Label| {
        let args = function.conts[from].params.iter().map(|&param| param.into()).collect();
        function.conts.push(Cont::forwarding(to, args))
    };
    let (enter_fast, leave_fast) = (pass_on(header, fast), pass_on(fast, header));

    let first_step = carried_tests.last().unwrap_or(&body[0]);
    function.conts[fast].exit = Exit::Jump(copies[first_step], Vec::new());
    for test in &carried_tests {
        function.conts[copies[test]].exit.targets_mut()[1] = leave_fast;
    }
    if let Some(&last_test) = carried_tests.first().or(invariant_tests.first()) {
        function.conts[last_test].exit.targets_mut()[0] = enter_fast;
    }
    function.conts[leave_fast].cold = true;
    function.conts[body[0]].cold = true;
}
