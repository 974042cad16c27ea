//! Decides which values can wait on the stack for their one use, and so need no cell.
//!
//! Reading a continuation backward, an operand stays on the stack when the instruction just before
//! is the one that makes it. That finds again the expression trees which a front end flattened.

use cranelift_entity::SecondaryMap;
use kleene_ir::{Atom, Inst, Var};

/// One step of a continuation's stack code.
pub(super) enum Task<'a> {
    /// Pushes a constant, or a variable from its cell.
    Push(Atom),
    /// Applies an instruction to the top of the stack.
    Apply(&'a Inst),
    /// Pops a result into its variable's cell.
    Store(Var),
}

/// The steps that do `body` and leave `wanted` on the stack.
pub(super) fn schedule<'a>(
    body: &'a [Inst],
    wanted: &[Atom],
    uses: &SecondaryMap<Var, u32>,
) -> Vec<Task<'a>> {
    let mut tasks = Vec::new();
    let mut operands = wanted.to_vec();
    for inst in body.iter().rev() {
        let waits = inst.result.filter(|&result| uses[result] == 1).map(Atom::Var);
        loop {
            match operands.pop() {
                Some(operand) if Some(operand) == waits => break,
                Some(operand) => tasks.push(Task::Push(operand)),
                None => break tasks.extend(inst.result.map(Task::Store)),
            }
        }
        tasks.push(Task::Apply(inst));
        operands.extend(&inst.args);
    }
    tasks.extend(operands.into_iter().rev().map(Task::Push));
    tasks.reverse();
    tasks
}
