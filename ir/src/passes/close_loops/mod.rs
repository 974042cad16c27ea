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
//! Inner loops go first, so successor becomes addition and addition multiplication. `turn` reads
//! one turn as symbolic values, `plan` decides what kind of loop that makes, and `replace`
//! rewrites it.
//!
//! A loop that writes output is left alone. What might fail or never end must be the same on every
//! turn, and then the first turn is really run. A loop that would never end still does not.

mod emit;
mod plan;
mod replace;
mod turn;

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::{Context, PROMOTE_SLOTS, SIMPLIFY};
use crate::algebra::{Ground, Knowledge};
use crate::analysis::{Graph, Ranges};
use crate::{Function, Label, Var};

/// Each round closes one level of a nest, or one way round a loop that has several.
const MOST_ROUNDS: usize = 16;
const LARGEST_BODY: usize = 600;
const MOST_LATCHES: usize = 6;
/// The steps of algebra allowed for one attempt.
const FUEL: u32 = 20_000;

pub(super) fn close_loops(function: &mut Function, context: &mut Context) {
    for _ in 0..MOST_ROUNDS {
        let graph = Graph::of(function);
        let headers: Vec<Label> =
            graph.order().iter().copied().filter(|&label| graph.heads_cycle(label)).collect();
        if headers.is_empty() {
            return;
        }
        let ranges = Ranges::of(function, &graph);
        let is_nonnegative = |var: Var| ranges.defined(var.into()).is_nonnegative();
        let attempt = |body: Body| {
            let ground = Ground { is_nonnegative: &is_nonnegative, fuel: Cell::new(FUEL) };
            let known = Knowledge::new(&ground);
            let turn = turn::read(function, context, &graph, &body, &known)?;
            Some((plan::plan(&turn, &known)?, body))
        };
        let plans = headers
            .into_iter()
            .filter_map(|header| bodies(function, &graph, header).find_map(attempt));
        let plans: Vec<_> = plans.collect();
        if plans.is_empty() {
            return;
        }
        replace::replace(function, context.constants, &graph, &ranges, plans);
        context.apply(&[PROMOTE_SLOTS], function);
        context.apply(SIMPLIFY, function);
    }
}

/// Some of the ways round a loop. Any other edge counts as leaving it.
struct Body {
    /// In order, from the header. They hold no other cycle.
    conts: Vec<Label>,
    /// Those that jump back to the header.
    latches: Vec<Label>,
}

impl Body {
    fn header(&self) -> Label {
        self.conts[0]
    }
}

/// The whole loop, and then each way round it alone: with jumps, an inner loop and an outer one
/// may well share their header.
fn bodies(function: &Function, graph: &Graph, header: Label) -> impl Iterator<Item = Body> {
    let latches: Vec<Label> = graph
        .predecessors(header)
        .iter()
        .copied()
        .filter(|&from| graph.dominates(header, from))
        .collect();
    let mut choices = vec![latches.clone()];
    if (2..=MOST_LATCHES).contains(&latches.len()) {
        choices.extend(latches.into_iter().map(|latch| vec![latch]));
    }
    choices.into_iter().filter(|latches| !latches.is_empty()).filter_map(move |latches| {
        let mut conts = FxHashSet::from_iter([header]);
        let mut pending = latches.clone();
        let mut size = function.conts[header].body.len();
        while let Some(label) = pending.pop() {
            if conts.insert(label) {
                size += function.conts[label].body.len() + 1;
                if graph.heads_cycle(label) || size > LARGEST_BODY {
                    return None;
                }
                pending.extend(graph.predecessors(label));
            }
        }
        let mut conts = Vec::from_iter(conts);
        conts.sort_by_key(|&label| graph.position(label));
        (size <= LARGEST_BODY).then_some(Body { conts, latches })
    })
}
