//! Counting loops, and the arithmetic that stands for their turns.
//!
//! `turn` reads one turn as symbolic values, `plan` decides what kind of loop that makes, and `emit`
//! writes the arithmetic.

mod emit;
mod plan;
mod turn;

use std::cell::Cell;

pub(crate) use emit::Emitter;
pub(crate) use plan::{Motion, Plan};
use rustc_hash::FxHashSet;

use crate::algebra::{Ground, Knowledge};
use crate::analysis::{Graph, Ranges, Summaries};
use crate::{Constants, Function, Label, Var};

const LARGEST_BODY: usize = 600;
const MOST_LATCHES: usize = 6;
/// The steps of algebra allowed for one attempt.
const FUEL: u32 = 20_000;

/// The counting loop that starts at `header`, if there is one.
pub(crate) fn counting_loop(
    function: &Function,
    constants: &Constants,
    summaries: &Summaries,
    graph: &Graph,
    ranges: &Ranges,
    header: Label,
) -> Option<(Plan, Body)> {
    let is_nonnegative = |var: Var| ranges.defined(var.into()).is_nonnegative();
    bodies(function, graph, header).find_map(|body| {
        let ground = Ground { is_nonnegative: &is_nonnegative, fuel: Cell::new(FUEL) };
        let known = Knowledge::new(&ground);
        let turn = turn::read(function, constants, summaries, graph, &body, &known)?;
        Some((plan::plan(&turn, &known)?, body))
    })
}

/// Some of the ways round a loop. Any other edge counts as leaving it.
pub(crate) struct Body {
    /// In order, from the header. They hold no other cycle.
    pub(crate) conts: Vec<Label>,
    /// Those that jump back to the header.
    pub(crate) latches: Vec<Label>,
}

impl Body {
    pub(crate) fn header(&self) -> Label {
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
