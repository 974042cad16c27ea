//! The optimiser: one pass a file, and one list that orders them.
//!
//! Every pass takes a verified program and leaves one. It keeps the program's output and its
//! errors with their places, and never makes an endless run end.

mod dead_code;
mod fold_constants;
mod fold_ranges;
mod powers_of_two;
mod promote_slots;
mod select;
mod share_values;
mod small_integers;
mod split_conditions;
mod split_main;
mod thread_jumps;
mod version_loops;

use crate::{Constants, Function, Program, Violation, rewrite, verify};

/// How hard to optimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Only what the target needs.
    O0,
    /// Clean up.
    O1,
    /// Everything.
    #[default]
    O2,
}

/// What will run the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// Something that takes the whole IR, and gains nothing from [facts](crate::Fact).
    Stack,
    /// Something that keeps variables in registers. It is given no slots.
    Registers,
}

/// A step of the optimiser.
#[derive(Clone, Copy)]
pub struct Pass {
    /// Its name, which is that of its file.
    pub name: &'static str,
    rewrite: Rewrite,
}

#[derive(Clone, Copy)]
enum Rewrite {
    Program(fn(&mut Program)),
    Function(fn(&mut Function, &mut Constants)),
}

macro_rules! passes {
    ($($constant:ident = $scope:ident($pass:ident);)*) => {
        $(const $constant: Pass =
            Pass { name: stringify!($pass), rewrite: Rewrite::$scope($pass::$pass) };)*

        /// Every pass.
        pub const ALL: &[Pass] = &[$($constant),*];
    };
}

passes! {
    DEAD_CODE = Program(dead_code);
    FOLD_CONSTANTS = Function(fold_constants);
    FOLD_RANGES = Function(fold_ranges);
    POWERS_OF_TWO = Function(powers_of_two);
    PROMOTE_SLOTS = Function(promote_slots);
    SELECT = Function(select);
    SHARE_VALUES = Function(share_values);
    SMALL_INTEGERS = Function(small_integers);
    SPLIT_CONDITIONS = Function(split_conditions);
    SPLIT_MAIN = Program(split_main);
    THREAD_JUMPS = Function(thread_jumps);
    VERSION_LOOPS = Function(version_loops);
}

const CLEAN_UP: &[Pass] = &[FOLD_CONSTANTS, DEAD_CODE, THREAD_JUMPS];

/// The passes for a level and a target, in order.
pub fn pipeline(level: Level, target: Target) -> Vec<Pass> {
    let registers = target == Target::Registers;
    let stages: [(bool, &[Pass]); _] = [
        (registers, &[SPLIT_MAIN]),
        (registers || level >= Level::O1, &[PROMOTE_SLOTS]),
        (level >= Level::O1, CLEAN_UP),
        (level >= Level::O2, &[SPLIT_CONDITIONS, SHARE_VALUES, FOLD_RANGES]),
        (level >= Level::O2, CLEAN_UP),
        (level >= Level::O2 && registers, &[VERSION_LOOPS, FOLD_RANGES]),
        (level >= Level::O1, CLEAN_UP),
        (level >= Level::O1 && registers, &[SMALL_INTEGERS, POWERS_OF_TWO]),
        (level >= Level::O2 && registers, &[SELECT, DEAD_CODE]),
    ];
    stages
        .into_iter()
        .filter(|(wanted, _)| *wanted)
        .flat_map(|(_, passes)| passes)
        .copied()
        .collect()
}

/// Runs the [`pipeline`].
///
/// # Panics
/// In a debug build, if a pass breaks a rule of the IR.
pub fn optimise(program: &mut Program, level: Level, target: Target) {
    if cfg!(debug_assertions) {
        optimise_checked(program, level, target).unwrap_or_else(|(stage, violation)| {
            panic!("after {stage}, {violation}");
        });
    } else {
        pipeline(level, target).iter().for_each(|pass| pass.run(program, target));
    }
}

/// Runs the [`pipeline`], and names the first stage that leaves the program unverifiable.
pub fn optimise_checked(
    program: &mut Program,
    level: Level,
    target: Target,
) -> Result<(), (&'static str, Violation)> {
    verify(program).map_err(|violation| ("lowering", violation))?;
    pipeline(level, target).iter().try_for_each(|pass| {
        pass.run(program, target);
        verify(program).map_err(|violation| (pass.name, violation))
    })
}

impl Pass {
    /// Runs this pass alone.
    pub fn run(&self, program: &mut Program, target: Target) {
        match self.rewrite {
            Rewrite::Program(rewrite) => rewrite(program),
            Rewrite::Function(rewrite) => {
                for function in program.functions.values_mut() {
                    if target == Target::Registers || !is_unwieldy(function) {
                        rewrite(function, &mut program.constants);
                        rewrite::tidy(function);
                    }
                }
            }
        }
    }
}

/// Whether following every slot through every continuation would take too long. A stack machine
/// runs such a function well enough as it is.
fn is_unwieldy(function: &Function) -> bool {
    function.slots as usize * function.conts.len() > 5_000_000
}
