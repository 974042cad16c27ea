//! Which right sides `let rec` allows (Reynaud, Scherer and Yallop, *A Practical Mode System for
//! Recursive Definitions*).
//!
//! Data is allocated before any right side runs, and filled in afterwards. So its size must be
//! plain to see, and nothing may look into it meanwhile.

use rustc_hash::FxHashMap;

use crate::typed::{Case, Expr, Pattern, PatternKind, Recursion, Step, Var};
use crate::types::Layout;

/// What `value` is as a right side that defines one of `names`, if it is allowed.
pub(super) fn classify(value: &Expr, names: &[Var]) -> Option<Recursion> {
    if let Expr::Function(_) = value {
        return Some(Recursion::Function);
    }
    let mut uses = Uses::default();
    uses.expr(value, Mode::Returned);
    match uses.strongest(names.iter().copied()) {
        None => Some(Recursion::Unrelated),
        Some(Mode::Delayed | Mode::Stored) => outcome(value, &mut FxHashMap::default()),
        Some(Mode::Returned | Mode::Inspected) => None,
    }
}

/// What an expression ends in, if that is plain to see. `known` has the local definitions.
fn outcome<'e>(expr: &'e Expr, known: &mut FxHashMap<Var, &'e Expr>) -> Option<Recursion> {
    match expr {
        Expr::Function(_) => Some(Recursion::LateFunction),
        Expr::Construct { layout, parts, .. } => Some(Recursion::Data(*layout, parts.len())),
        Expr::List(items, _) if !items.is_empty() => Some(Recursion::Data(Layout::Pair, 2)),
        Expr::Lazy(_) => Some(Recursion::Data(Layout::Block(0), 2)),
        Expr::Variable(var) => outcome(known.remove(var)?, known),
        Expr::Block(steps, last) => {
            for step in steps {
                match step {
                    Step::Do(_) | Step::Instance(_) => {}
                    Step::Let(pattern, value, _) => {
                        known.extend(pattern.as_variable().map(|var| (var, value)))
                    }
                    Step::Rec(bindings) => {
                        known.extend(bindings.iter().map(|(var, _, value)| (*var, value)))
                    }
                }
            }
            outcome(last, known)
        }
        _ => None,
    }
}

/// How a value is used, from the most harmless.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Delayed,
    Stored,
    Returned,
    Inspected,
}

impl Mode {
    /// The mode of a part that is used like `inner` by something that is used like this.
    fn then(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Mode::Delayed | Mode::Inspected, _) | (_, Mode::Returned) => self,
            _ => inner,
        }
    }
}

/// The strongest use of each variable.
#[derive(Default)]
struct Uses(FxHashMap<Var, Mode>);

impl Uses {
    fn strongest(&self, variables: impl IntoIterator<Item = Var>) -> Option<Mode> {
        variables.into_iter().filter_map(|var| self.0.get(&var).copied()).max()
    }

    fn expr(&mut self, expr: &Expr, mode: Mode) {
        let [delayed, stored, inspected] =
            [Mode::Delayed, Mode::Stored, Mode::Inspected].map(|inner| mode.then(inner));
        match expr {
            Expr::Constant(_) | Expr::Primitive(_) => {}
            Expr::Variable(var) => {
                let strongest = self.0.entry(*var).or_insert(mode);
                *strongest = mode.max(*strongest);
            }
            Expr::Apply(function, arguments) => {
                self.all(arguments.iter().chain([&**function]), inspected)
            }
            Expr::Function(function) => self.cases(&function.cases, delayed),
            Expr::Lazy(inner) if matches!(**inner, Expr::Variable(_)) => self.expr(inner, stored),
            Expr::Lazy(inner) => self.expr(inner, delayed),
            Expr::Construct { parts, .. } => self.all(parts, stored),
            Expr::List(items, tail) => self.all(items.iter().chain([&**tail]), stored),
            Expr::Field(inner, ..) | Expr::Assert(inner, _) => self.expr(inner, inspected),
            Expr::SetField(parts, ..) | Expr::While(parts) => self.all(&**parts, inspected),
            Expr::For { parts, .. } => self.all(&**parts, inspected),
            Expr::If(parts) => {
                self.expr(&parts[0], inspected);
                self.all(&parts[1..], mode);
            }
            Expr::Try(body, handlers) => {
                self.expr(body, mode);
                self.cases(handlers, mode);
            }
            Expr::Match(it) => {
                self.cases(&it.cases, mode);
                self.cases(&it.handlers, mode);
                let demands = it.cases.iter().map(|case| self.demand(&case.pattern, mode));
                self.expr(&it.subject, demands.max().unwrap_or(stored));
            }
            Expr::Block(steps, last) => {
                self.expr(last, mode);
                steps.iter().rev().for_each(|step| self.step(step, mode));
            }
        }
    }

    fn step(&mut self, step: &Step, mode: Mode) {
        let stored = mode.then(Mode::Stored);
        match step {
            Step::Do(expr) => self.expr(expr, stored),
            Step::Instance(_) => {}
            Step::Let(pattern, value, _) => self.expr(value, self.demand(pattern, mode)),
            Step::Rec(bindings) => {
                let demand = self.strongest(bindings.iter().map(|(var, ..)| *var));
                self.all(
                    bindings.iter().map(|(.., value)| value),
                    demand.map_or(stored, |it| it.max(stored)),
                );
            }
        }
    }

    /// How a pattern, whose scope has been walked, uses what it matches.
    fn demand(&self, pattern: &Pattern, mode: Mode) -> Mode {
        let stored = mode.then(Mode::Stored);
        match (&pattern.kind, pattern.as_variable()) {
            (PatternKind::Any, _) => stored,
            (_, Some(var)) => self.strongest([var]).map_or(stored, |it| it.max(stored)),
            _ => mode.then(Mode::Inspected),
        }
    }

    fn cases(&mut self, cases: &[Case], mode: Mode) {
        for case in cases {
            self.all(&case.guard, mode.then(Mode::Inspected));
            self.expr(&case.body, mode);
        }
    }

    fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, mode: Mode) {
        exprs.into_iter().for_each(|expr| self.expr(expr, mode));
    }
}
