//! The optimiser: one pass a file, and one list that orders them.
//!
//! Every pass takes a verified program and leaves one. It keeps the program's output and its
//! errors with their places, and never makes an endless run end.

mod build_in_place;
mod close_loops;
mod contify;
mod dead_code;
mod dead_functions;
mod expand_monus;
mod fold_constants;
mod fold_objects;
mod fold_ranges;
mod forward_stores;
mod guess_branches;
mod hoist_invariants;
mod inline;
mod manager;
mod merge_tests;
mod piecemeal;
mod powers_of_two;
mod promote_slots;
mod ration;
mod reciprocals;
mod select;
mod share_values;
mod skip_tests;
mod small_integers;
mod split_conditions;
mod split_functions;
mod thread_jumps;
mod unbox_floats;
mod unfold_recursion;
mod unpack_params;
mod unroll_loops;
mod version_loops;

use manager::{Context, Rewrite};
pub use manager::{Pass, run};
pub use piecemeal::Piecemeal;

use crate::Program;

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
    /// The same, where `monus` is to be avoided.
    BasicStack,
    /// Something that keeps variables in registers. It is given no slots.
    Registers,
}

macro_rules! passes {
    ($($constant:ident = $scope:ident($file:ident::$pass:ident);)*) => {
        $(const $constant: Pass = Pass { name: stringify!($pass), rewrite: Rewrite::$scope($file::$pass) };)*

        /// Every pass.
        pub const ALL: &[Pass] = &[$($constant),*];
    };
}

passes! {
    BUILD_IN_PLACE = Function(build_in_place::build_in_place);
    CLOSE_LOOPS = Function(close_loops::close_loops);
    CONTIFY = Function(contify::contify);
    CONTIFY_LOOPS = Function(contify::contify_loops);
    DEAD_CODE = Function(dead_code::dead_code);
    DEAD_FUNCTIONS = Program(dead_functions::dead_functions);
    EXPAND_MONUS = Function(expand_monus::expand_monus);
    FOLD_CONSTANTS = Function(fold_constants::fold_constants);
    FOLD_OBJECTS = Function(fold_objects::fold_objects);
    FOLD_RANGES = Function(fold_ranges::fold_ranges);
    FORWARD_STORES = Function(forward_stores::forward_stores);
    GUESS_BRANCHES = Function(guess_branches::guess_branches);
    HOIST_INVARIANTS = Function(hoist_invariants::hoist_invariants);
    INLINE = Function(inline::inline);
    INLINE_LOOPS = Function(inline::inline_loops);
    MERGE_TESTS = Function(merge_tests::merge_tests);
    POWERS_OF_TWO = Function(powers_of_two::powers_of_two);
    PROMOTE_SLOTS = Function(promote_slots::promote_slots);
    RATION = Program(ration::ration);
    RECIPROCALS = Function(reciprocals::reciprocals);
    SELECT = Function(select::select);
    SHARE_VALUES = Function(share_values::share_values);
    SKIP_TESTS = Function(skip_tests::skip_tests);
    SMALL_INTEGERS = Function(small_integers::small_integers);
    SPLIT_CONDITIONS = Function(split_conditions::split_conditions);
    SPLIT_FUNCTIONS = Program(split_functions::split_functions);
    THREAD_JUMPS = Function(thread_jumps::thread_jumps);
    UNBOX_FLOATS = Function(unbox_floats::unbox_floats);
    UNFOLD_RECURSION = Function(unfold_recursion::unfold_recursion);
    UNPACK_PARAMS = Program(unpack_params::unpack_params);
    UNROLL_LOOPS = Function(unroll_loops::unroll_loops);
    VERSION_LOOPS = Function(version_loops::version_loops);
}

const CLEAN_UP: &[Pass] = &[FOLD_CONSTANTS, DEAD_CODE, THREAD_JUMPS];
const COPYING: &[Pass] = &[BUILD_IN_PLACE, UNFOLD_RECURSION, UNROLL_LOOPS, VERSION_LOOPS];
const SIMPLIFY: &[Pass] = &[
    FOLD_OBJECTS,
    FOLD_CONSTANTS,
    SKIP_TESTS,
    DEAD_CODE,
    THREAD_JUMPS,
    FORWARD_STORES,
    SPLIT_CONDITIONS,
    SHARE_VALUES,
    MERGE_TESTS,
    FOLD_RANGES,
    SKIP_TESTS,
    FOLD_CONSTANTS,
    DEAD_CODE,
    THREAD_JUMPS,
];

/// The passes for a level and a target, in order. Between two passes over the whole program, each
/// function goes through all the others before its callers do.
pub fn pipeline(level: Level, target: Target) -> Vec<Pass> {
    let (some, all) = (level >= Level::O1, level >= Level::O2);
    let registers = target == Target::Registers;
    let stages: [(bool, &[Pass]); _] = [
        (target != Target::BasicStack, &[SPLIT_FUNCTIONS]),
        (all, &[UNPACK_PARAMS]),
        (registers || some, &[PROMOTE_SLOTS]),
        // Successor becomes addition, and once that is inlined, addition becomes multiplication.
        (all, &[INLINE]),
        (some, &[CONTIFY_LOOPS]),
        (all, SIMPLIFY),
        (all, &[CLOSE_LOOPS, DEAD_FUNCTIONS, INLINE_LOOPS, BUILD_IN_PLACE, CONTIFY_LOOPS]),
        (some, if all { SIMPLIFY } else { CLEAN_UP }),
        (some, &[DEAD_FUNCTIONS]),
        (all && registers, &[VERSION_LOOPS, FOLD_RANGES]),
        (all && registers, CLEAN_UP),
        (all && registers, &[UNFOLD_RECURSION, UNROLL_LOOPS]),
        (some, &[CONTIFY]),
        (all && registers, &[FOLD_RANGES]),
        (some, CLEAN_UP),
        (all && registers, &[GUESS_BRANCHES]),
        (some && registers, &[SMALL_INTEGERS, POWERS_OF_TWO]),
        (all && registers, &[SELECT, HOIST_INVARIANTS, RECIPROCALS, DEAD_CODE, UNBOX_FLOATS]),
        (target == Target::BasicStack, &[EXPAND_MONUS]),
    ];
    stages
        .into_iter()
        .filter(|(wanted, _)| *wanted)
        .flat_map(|(_, passes)| passes)
        .copied()
        .collect()
}

/// Runs the [`pipeline`]. On a [huge](Program::is_huge) program it spends less: most functions are
/// taken to be cold, and none is copied to make it faster.
pub fn optimise(program: &mut Program, level: Level, target: Target) {
    let mut passes = pipeline(level, target);
    if program.is_huge() {
        passes.retain(|pass| COPYING.iter().all(|copying| copying.name != pass.name));
        passes.insert(usize::from(target != Target::BasicStack), RATION);
    }
    run(program, &passes, target);
}
