//! Replaces a counting loop by its closed form.
//!
//! A counting loop goes on while some counters keep within their bounds, and each turn leaves
//! every variable alone, moves it by the same amount, or overwrites it. Then the number of turns
//! and their joint effect are arithmetic:
//!
//! ```text
//! top(i, z):                         top(i, z):
//!   if i < n                  =>       turns = monus n, i
//!     jump top(i + 1, z + x)           go on with i + turns and z + turns * x
//! ```
//!
//! Inner loops go first, so successor becomes addition and addition multiplication.
//!
//! A loop that writes output is left alone. What might fail or never end must be the same on every
//! turn, and then the first turn is really run. A loop that would never end still does not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, PROMOTE_SLOTS, SIMPLIFY};
use crate::analysis::{Graph, Ranges};
use crate::counting::{Body, Emitter, Motion, Plan, counting_loop};
use crate::rewrite::{Copier, demote};
use crate::{Atom, Constants, Cont, Exit, Fact, Function, Label, Prim, Var};

/// Each round closes one level of a nest, or one way round a loop that has several.
const MOST_ROUNDS: usize = 16;

pub(super) fn close_loops(function: &mut Function, context: &mut Context) {
    for _ in 0..MOST_ROUNDS {
        let graph = Graph::of(function);
        let headers: Vec<Label> =
            graph.order().iter().copied().filter(|&label| graph.heads_cycle(label)).collect();
        if headers.is_empty() {
            return;
        }
        let ranges = Ranges::of(function, &graph);
        let Context { constants, summaries, .. } = context;
        let plan = |header| counting_loop(function, constants, summaries, &graph, &ranges, header);
        let plans: Vec<_> = headers.into_iter().filter_map(plan).collect();
        if plans.is_empty() {
            return;
        }
        replace(function, context.constants, &graph, &ranges, plans);
        context.apply(&[PROMOTE_SLOTS], function);
        context.apply(SIMPLIFY, function);
    }
}

/// Rewrites each loop as its plan says. Control goes through these in order:
///
/// 1. if the plan asks for it, a copy of the body that runs the first turn, and may leave;
/// 2. the arithmetic that skips the whole turns, but for the last if a variable is overwritten;
/// 3. in that case, a copy of the body that runs the last whole turn, and cannot leave;
/// 4. the body itself for the turn that leaves, with its ways back to the header cut.
///
/// Leaves slots, for `promote_slots` to join up the copies.
fn replace(
    function: &mut Function,
    constants: &mut Constants,
    graph: &Graph,
    ranges: &Ranges,
    plans: Vec<(Plan, Body)>,
) {
    let skips: Vec<Skip> = plans
        .iter()
        .map(|(plan, body)| add_skip(function, constants, ranges, plan, body))
        .collect();
    demote(function, escaping(function, plans.iter().map(|(_, body)| body)));
    for ((plan, body), skip) in plans.iter().zip(skips) {
        let mut start = skip.entry;
        if plan.runs_first_turn {
            start = copy_turn(function, body, skip.entry)[&body.header()];
        }
        if let Some(before_last) = skip.before_last_turn {
            let copies = copy_turn(function, body, body.header());
            let stays: FxHashSet<Label> = copies.values().copied().collect();
            stays
                .iter()
                .for_each(|&label| keep_targets(function, label, |target| stays.contains(&target)));
            function.conts[before_last].exit.targets_mut()[0] = copies[&body.header()];
        }
        cut_ways_back(function, body);
        for &from in
            graph.predecessors(body.header()).iter().filter(|from| !body.latches.contains(from))
        {
            function.conts[from].exit.targets_mut()[0] = start;
        }
    }
}

/// The arithmetic of one loop. For now, all of it ends in jumps to the header.
struct Skip {
    entry: Label,
    /// The jump that is to lead to the last whole turn.
    before_last_turn: Option<Label>,
}

fn add_skip(
    function: &mut Function,
    constants: &mut Constants,
    ranges: &Ranges,
    plan: &Plan,
    body: &Body,
) -> Skip {
    let params = function.conts[body.header()].params.clone();
    let entry = function.new_cont(params.len());
    let initial: Vec<Atom> = function.conts[entry].params.iter().map(|&var| var.into()).collect();
    let none = function.conts.push(Cont::forwarding(body.header(), initial.clone()));
    let mut emitter = Emitter {
        function,
        constants,
        current: entry,
        initial: params.iter().copied().zip(initial.clone()).collect(),
    };

    let mut turns = emitter.turns(&plan.tests, none);
    let overwrites = plan.motions.iter().any(|motion| matches!(motion, Motion::Overwrites));
    if overwrites {
        let any = emitter.prim(Prim::Lt, Atom::Int(0), turns);
        emitter.go_on_if(any, none);
        turns = emitter.prim(Prim::Sub, turns, Atom::Int(1));
    }
    let moved = initial
        .iter()
        .zip(&plan.motions)
        .map(|(&value, motion)| emitter.after(value, motion, turns));
    let moved: Vec<Atom> = moved.collect();
    emitter.jump(body.header(), moved.clone());
    let before_last_turn = overwrites.then_some(emitter.current);

    // These are values that the parameters did take, and the new code may not show their sign.
    for (&param, value) in params.iter().zip(moved) {
        if let (Atom::Var(var), true) = (value, ranges.defined(param.into()).is_nonnegative()) {
            function.vars[var] = Fact::NonNegative;
        }
    }
    Skip { entry, before_last_turn }
}

/// The variables that the bodies define and that other code uses.
fn escaping<'a>(function: &Function, bodies: impl Iterator<Item = &'a Body>) -> Vec<Var> {
    let owners: FxHashMap<Label, Label> =
        bodies.flat_map(|body| body.conts.iter().map(|&label| (label, body.header()))).collect();
    let defined = owners.iter().flat_map(|(&label, header)| {
        function.conts[label].definitions().map(move |var| (var, header))
    });
    let defined: FxHashMap<Var, &Label> = defined.collect();
    let uses =
        function.conts.iter().flat_map(|(label, cont)| cont.uses().map(move |var| (label, var)));
    let is_outside = |(label, var): &(Label, Var)| {
        defined.get(var).is_some_and(|&owner| owners.get(label) != Some(owner))
    };
    uses.filter(is_outside).map(|(_, var)| var).collect()
}

/// Copies the body, and sends the copy's ways back to `then`.
fn copy_turn(function: &mut Function, body: &Body, then: Label) -> FxHashMap<Label, Label> {
    let copies = Copier::duplicate(function, body.conts.iter().copied()).labels;
    body.latches
        .iter()
        .for_each(|latch| function.conts[copies[latch]].exit.targets_mut()[0] = then);
    copies
}

fn cut_ways_back(function: &mut Function, body: &Body) {
    let mut only_goes_back = FxHashSet::from_iter([body.header()]);
    for &label in body.conts.iter().rev() {
        keep_targets(function, label, |target| !only_goes_back.contains(&target));
        if function.conts[label].exit.targets().iter().all(|target| only_goes_back.contains(target))
        {
            only_goes_back.insert(label);
        }
    }
}

/// Turns a branch into a jump if just one of its targets is `possible`.
fn keep_targets(function: &mut Function, label: Label, possible: impl Fn(Label) -> bool) {
    let exit = &mut function.conts[label].exit;
    if let Exit::Branch(_, [yes, no]) = *exit
        && possible(yes) != possible(no)
    {
        *exit = Exit::Jump(if possible(yes) { yes } else { no }, Vec::new());
    }
}
