//! Gives variables numbered cells of memory, which those that are never live together share.
//!
//! In SSA form, colouring greedily in an order that respects dominance needs no more cells than
//! there are variables live at once (Hack, *Register Allocation for Programs in SSA Form*). A
//! parameter and what is passed to it get one cell where they can, so most jumps copy nothing.

use cranelift_entity::SecondaryMap;
use kleene_ir::analysis::{Graph, Liveness};
use kleene_ir::{Exit, Function, Var};

pub(crate) type Cells = SecondaryMap<Var, Option<u32>>;

/// Assigns a cell to each variable that `matters`, which must be the test that `liveness` was
/// given. The function's parameters get the first cells, in order.
pub(crate) fn assign(
    function: &Function,
    graph: &Graph,
    liveness: &Liveness,
    matters: impl Fn(Var) -> bool,
) -> Cells {
    let mut partners = SecondaryMap::<Var, Vec<Var>>::new();
    for &label in graph.order() {
        if let Exit::Jump(target, args) = &function.conts[label].exit {
            for (&param, arg) in function.conts[*target].params.iter().zip(args) {
                partners[param].extend(arg.as_var());
                arg.as_var().into_iter().for_each(|arg| partners[arg].push(param));
            }
        }
    }

    let mut cells = Cells::new();
    for &label in graph.order() {
        let cont = &function.conts[label];
        let mut taken = Taken::default();
        liveness
            .live_in(label)
            .iter()
            .filter_map(|&var| cells[var])
            .for_each(|cell| taken.set(cell, true));
        let results = cont.body.iter().map(|inst| inst.result.as_slice());
        let births = [&cont.params[..]].into_iter().chain(results);
        for (born, dying) in births.zip(liveness.deaths(function, label)) {
            // An operand that is used for the last time can leave its cell to the result.
            dying.iter().filter_map(|&var| cells[var]).for_each(|cell| taken.set(cell, false));
            for &var in born.iter().filter(|&&var| matters(var)) {
                let near = partners[var].iter().take(8);
                let further = near.clone().flat_map(|&partner| partners[partner].iter().take(8));
                let mut wanted = near.chain(further).filter_map(|&partner| cells[partner]);
                let cell =
                    wanted.find(|&cell| !taken.has(cell)).unwrap_or_else(|| taken.first_free());
                taken.set(cell, true);
                cells[var] = Some(cell);
            }
            dying
                .iter()
                .filter(|var| born.contains(var))
                .filter_map(|&var| cells[var])
                .for_each(|cell| taken.set(cell, false));
        }
    }
    cells
}

/// A set of cells, a bit for each.
#[derive(Default)]
struct Taken(Vec<u64>);

impl Taken {
    fn has(&self, cell: u32) -> bool {
        self.0.get(cell as usize / 64).is_some_and(|word| word >> (cell % 64) & 1 == 1)
    }

    fn set(&mut self, cell: u32, taken: bool) {
        let (index, bit) = (cell as usize / 64, 1 << (cell % 64));
        self.0.resize(self.0.len().max(index + 1), 0);
        self.0[index] = if taken { self.0[index] | bit } else { self.0[index] & !bit };
    }

    fn first_free(&self) -> u32 {
        let full = self.0.iter().take_while(|&&word| word == u64::MAX).count();
        64 * full as u32 + self.0.get(full).map_or(0, |word| word.trailing_ones())
    }
}
