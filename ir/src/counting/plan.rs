//! Decides whether a turn is that of a counting loop, and how each variable moves.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::turn::{Opaque, Turn};
use crate::Var;
use crate::algebra::{Cases, Condition, Knowledge, Polynomial, Symbol};

const MOST_CONDITIONS: usize = 16;
const MOST_BOUNDS: usize = 4;

pub(crate) struct Plan {
    /// Whether the rest holds only once the first turn has been run.
    pub(crate) runs_first_turn: bool,
    /// The loop goes on while all of these hold.
    pub(crate) tests: Vec<Test>,
    /// One for each parameter.
    pub(crate) motions: Vec<Motion>,
}

/// What each turn does to a variable. An amount is the same on every turn.
pub(crate) enum Motion {
    Stays,
    Adds(Cases),
    /// Takes away an amount that is not negative, and stops at 0.
    Drains(Cases, WhenNegative),
    /// Only the last turn matters.
    Overwrites,
}

/// What a turn that drains makes of a negative value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WhenNegative {
    Never,
    Zero,
    Unchanged,
}

/// A condition for going on, in terms of the values at the start of a turn.
pub(crate) enum Test {
    /// A value that, once it is not 0, never will be.
    Lasting(Cases),
    /// `room > 0`, where each turn takes `fall` from the room.
    Falls { room: Polynomial, fall: Cases, is_surely_positive: bool },
    /// `gap ≠ 0`, where each turn takes the positive `step` from the gap, which may jump past 0.
    Meets { gap: Polynomial, step: IBig },
}

pub(super) fn plan(turn: &Turn, ground: &Knowledge) -> Option<Plan> {
    let (conditions, rest, known) = &conjuncts(&turn.goes_on, ground)?;
    let next = turn.next.iter().map(|(param, value)| Some((*param, value.given(known)?)));
    let next: Vec<(Var, Cases)> = next.collect::<Option<_>>()?;

    let changes = next.iter().filter(|(param, value)| !value.equals(&(*param).into(), known));
    let mut moving = Vars(changes.map(|(param, _)| *param).collect());
    let mut runs_first_turn = false;
    for opaque in &turn.opaque {
        if moving.mentioned_by(opaque) || moving.is_in(&opaque.runs.given(known)?) {
            opaque.is_total.then_some(())?;
            moving.0.insert(opaque.var);
        } else {
            runs_first_turn = true;
        }
    }
    let attempt = |moving: &Vars, runs_first_turn| {
        let motions: Vec<Motion> =
            next.iter().map(|(param, value)| motion(*param, value, moving, known)).collect();
        overwritten_are_unread(&next, &motions, &turn.opaque).then_some(())?;
        let tests =
            conditions.iter().map(|condition| test(condition, &next, &motions, moving, ground));
        let mut tests: Vec<Test> = tests.collect::<Option<_>>()?;
        let bounds = tests.iter().filter(|test| !matches!(test, Test::Lasting(_))).count();
        tests.push(Test::Lasting(rest.clone()));
        ((1..=MOST_BOUNDS).contains(&bounds) && !moving.is_in(rest)).then_some(Plan {
            runs_first_turn,
            tests,
            motions,
        })
    };
    attempt(&moving, runs_first_turn)
        .or_else(|| attempt(&without_settling(moving, &next, known)?, true))
}

struct Vars(FxHashSet<Var>);

impl Vars {
    fn is_in(&self, value: &Cases) -> bool {
        value.vars().iter().any(|var| self.0.contains(var))
    }

    fn mentioned_by(&self, opaque: &Opaque) -> bool {
        opaque.operands.iter().any(|operand| self.is_in(operand))
    }
}

/// Splits a truth value into conditions that it needs, and a rest that must be true as well. Also
/// gives what is known where the conditions hold.
fn conjuncts<'a>(
    truth: &Cases,
    ground: &Knowledge<'a>,
) -> Option<(Vec<Condition>, Cases, Knowledge<'a>)> {
    let (mut conditions, mut rest, mut known) = (Vec::new(), truth.clone(), ground.clone());
    let at_most_zero = |value: &Polynomial| Condition::Positive(&Polynomial::constant(1) - value);
    loop {
        let is_needed = |&(condition, holds): &(&Condition, bool)| {
            known
                .assuming(condition, !holds)
                .is_some_and(|otherwise| rest.equals(&Cases::constant(0), &otherwise))
        };
        let outcomes = rest
            .conditions()
            .into_iter()
            .flat_map(|condition| [(condition, true), (condition, false)]);
        let Some((condition, holds)) = { outcomes }.find(is_needed) else {
            return Some((conditions, rest, known));
        };
        match condition {
            _ if holds => conditions.push(condition.clone()),
            Condition::Positive(value) => conditions.push(at_most_zero(value)),
            Condition::NonZero(value) => {
                conditions.extend([at_most_zero(value), at_most_zero(&-value)])
            }
        }
        known = known.assuming(condition, holds)?;
        rest = rest.given(&known).filter(|_| conditions.len() <= MOST_CONDITIONS)?;
    }
}

/// Leaves out the variables that the first turn changes and later ones do not, such as a counter
/// that each turn empties and fills again. None if there are no such.
fn without_settling(mut moving: Vars, next: &[(Var, Cases)], known: &Knowledge) -> Option<Vars> {
    let mut settling: Vec<(Var, Cases)> =
        next.iter().filter(|(param, _)| moving.0.contains(param)).cloned().collect();
    moving.0.retain(|var| settling.iter().all(|(param, _)| param != var));
    // The second turn must repeat the first, whatever the other variables are by then.
    while let Some(index) = settling.iter().position(|(_, once)| moving.is_in(once)).or_else(|| {
        let repeats = |once: &Cases| {
            once.substitute(&settling, known).is_some_and(|twice| twice.equals(once, known))
        };
        settling.iter().position(|(_, once)| !repeats(once))
    }) {
        moving.0.insert(settling.swap_remove(index).0);
    }
    (!settling.is_empty()).then_some(moving)
}

fn motion(param: Var, next: &Cases, moving: &Vars, known: &Knowledge) -> Motion {
    if !moving.0.contains(&param) {
        return Motion::Stays;
    }
    let adds = || {
        next.minus(&param.into(), known).filter(|amount| !moving.is_in(amount)).map(Motion::Adds)
    };
    adds().or_else(|| drains(param, next, moving, known)).unwrap_or(Motion::Overwrites)
}

/// Guesses the amount from what happens to a very large value, and then proves the guess.
fn drains(param: Var, next: &Cases, moving: &Vars, known: &Knowledge) -> Option<Motion> {
    let value = Cases::from(param);
    let amount = value.minus(&when_large(param, next, known)?, known)?;
    if moving.is_in(&amount) || !amount.all(known, &|amount, known| known.is_nonnegative(amount)) {
        return None;
    }
    let drained = value.minus(&amount, known)?.and_then(known, &Cases::at_least_zero)?;
    let when_negative = if next.equals(&drained, known) {
        if known.is_nonnegative_anyway(param) { WhenNegative::Never } else { WhenNegative::Zero }
    } else {
        let is_positive = Condition::Positive(param.into());
        let guarded = Cases::test(&is_positive, known, &|known| drained.given(known), &|_| {
            Some(value.clone())
        })?;
        next.equals(&guarded, known).then_some(WhenNegative::Unchanged)?
    };
    Some(Motion::Drains(amount, when_negative))
}

fn when_large(param: Var, value: &Cases, known: &Knowledge) -> Option<Cases> {
    let Cases::If(split) = value else { return Some(value.clone()) };
    let (condition, yes, no) = &**split;
    match (condition, condition.polynomial().coefficient(Symbol::Var(param))) {
        (Condition::Positive(_), Some(coefficient)) if *coefficient < IBig::ZERO => {
            when_large(param, no, known)
        }
        (_, Some(_)) => when_large(param, yes, known),
        (_, None) => {
            Cases::test(condition, known, &|known| when_large(param, yes, known), &|known| {
                when_large(param, no, known)
            })
        }
    }
}

/// The last turn is run with stale values in the overwritten variables, so none of their new values
/// may depend on an old one.
fn overwritten_are_unread(next: &[(Var, Cases)], motions: &[Motion], opaque: &[Opaque]) -> bool {
    let overwritten =
        || next.iter().zip(motions).filter(|(_, motion)| matches!(motion, Motion::Overwrites));
    let mut stale = Vars(overwritten().map(|((param, _), _)| *param).collect());
    for opaque in opaque {
        if stale.mentioned_by(opaque) {
            stale.0.insert(opaque.var);
        }
    }
    overwritten().all(|((_, value), _)| !stale.is_in(value))
}

fn test(
    condition: &Condition,
    next: &[(Var, Cases)],
    motions: &[Motion],
    moving: &Vars,
    ground: &Knowledge,
) -> Option<Test> {
    let tested = condition.polynomial();
    let mut after = Vec::new();
    for ((param, _), motion) in
        next.iter().zip(motions).filter(|((param, _), _)| tested.vars().any(|var| var == *param))
    {
        let value = Cases::from(*param);
        let is_lower_bound = || {
            let bound = &Polynomial::from(*param) - tested;
            matches!(condition, Condition::Positive(_))
                && ground.is_nonnegative(&bound)
                && !moving.is_in(&Cases::Value(bound))
        };
        match motion {
            Motion::Stays => {}
            Motion::Adds(amount) => after.push((
                *param,
                value.combine(amount, ground, &|a, b, _| Some(Cases::Value(a + b)))?,
            )),
            // Against a bound of 0 or more, stopping at 0 makes no difference.
            Motion::Drains(amount, _) if is_lower_bound() => {
                after.push((*param, value.minus(amount, ground)?))
            }
            _ => return None,
        }
    }
    let is_opaque =
        |var: Var| moving.0.contains(&var) && next.iter().all(|(param, _)| *param != var);
    let now = Cases::Value(tested.clone());
    let fall = now.minus(&now.substitute(&after, ground)?, ground)?;
    if moving.is_in(&fall) || tested.vars().any(is_opaque) {
        return None;
    }
    Some(match (condition, &fall) {
        (Condition::Positive(_), _)
            if fall.all(ground, &|fall, known| known.is_nonnegative(&-fall)) =>
        {
            Test::Lasting(Cases::truth(condition, ground)?)
        }
        (Condition::Positive(room), _) => {
            let is_surely_positive = fall.all(ground, &|fall, known| known.is_positive(fall));
            Test::Falls { room: room.clone(), fall, is_surely_positive }
        }
        (Condition::NonZero(gap), Cases::Value(step)) => match step.as_constant()? {
            step if step.is_zero() => Test::Lasting(Cases::truth(condition, ground)?),
            step if step > IBig::ZERO => Test::Meets { gap: gap.clone(), step },
            step => Test::Meets { gap: -gap, step: -step },
        },
        (Condition::NonZero(_), Cases::If(_)) => return None,
    })
}
