//! What a goal means: a control construct, a built-in that is expanded in place, or a call.

use crate::ast::{Kind, Sentence, Term};
use crate::library::{self, MODULES};
use crate::program::{Definition, Program};

/// Whose predicates a goal sees.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Scope {
    Program,
    /// An index into the library's modules.
    Module(usize),
}

#[derive(Clone, Copy)]
pub(crate) struct Predicate<'p> {
    pub(crate) name: &'p str,
    pub(crate) arity: usize,
    /// Whose it is.
    pub(crate) scope: Scope,
    pub(crate) definition: &'p Definition,
    owner: &'p Program,
}

/// A goal whose parts are compiled where they stand.
pub(crate) enum Construct<'p> {
    Either(&'p Term, &'p Term),
    /// With no last part it fails where the test does. A soft one goes on from every answer of its test.
    If {
        test: &'p Term,
        then: &'p Term,
        otherwise: Option<&'p Term>,
        is_soft: bool,
    },
    Not(&'p Term),
    Once(&'p Term),
    Ignore(&'p Term),
    Forall(&'p Term, &'p Term),
    Findall {
        template: &'p Term,
        generator: &'p Term,
        results: &'p Term,
    },
    Catch {
        goal: &'p Term,
        catcher: &'p Term,
        recovery: &'p Term,
    },
    /// `module:goal`.
    Qualified(&'p Term),
    /// `user:goal` in the library. It fails unless the program defines the predicate.
    Hook(&'p Term),
}

/// What an argument of a library's predicate is, as `:- meta_predicate` declares.
#[derive(Clone, Copy)]
pub(crate) enum Meta {
    Data,
    /// It is called with this many further arguments.
    Closure(usize),
    /// The body of a grammar rule.
    Grammar,
    /// A clause that is asserted.
    Clause,
}

impl Meta {
    pub(crate) fn of(mark: &Term) -> Meta {
        match (mark.as_count(), mark.as_atom()) {
            (Some(extra), _) => Meta::Closure(extra),
            (_, Some("^")) => Meta::Closure(0),
            (_, Some("//")) => Meta::Grammar,
            (_, Some(":")) => Meta::Clause,
            _ => Meta::Data,
        }
    }
}

impl<'p> Predicate<'p> {
    pub(crate) fn clauses(self) -> impl DoubleEndedIterator<Item = &'p Sentence> {
        self.definition.clauses.iter().map(|&index| &self.owner.clauses[index])
    }

    pub(crate) fn id(self) -> (&'p str, usize, Scope) {
        (self.name, self.arity, self.scope)
    }

    pub(crate) fn meta(self) -> &'static [Meta] {
        let Scope::Module(index) = self.scope else { return &[] };
        if is_control(self.name, self.arity) {
            return &[Meta::Closure(0); 2][..self.arity];
        }
        MODULES[index].meta(self.name, self.arity).unwrap_or_default()
    }
}

impl Program {
    /// The predicate that a goal in `scope` calls.
    pub(crate) fn resolve<'p>(
        &'p self,
        name: &'p str,
        arity: usize,
        scope: Scope,
    ) -> Option<Predicate<'p>> {
        let own = |scope| {
            let owner = if let Scope::Module(index) = scope {
                MODULES[index].clauses_of(name)?
            } else {
                self
            };
            Some(Predicate {
                name,
                arity,
                scope,
                definition: owner.definition(name, arity)?,
                owner,
            })
        };
        own(scope).or_else(|| match library::unqualified(name) {
            Some((module, plain)) => self.resolve(plain, arity, Scope::Module(module)),
            None if scope == Scope::Program && library::is_hidden(name) => None,
            None => own(Scope::Module(library::exporter(name, arity)?)),
        })
    }

    /// Whether a goal in `scope` calls the program's own predicate.
    pub(crate) fn overrides(&self, name: &str, arity: usize, scope: Scope) -> bool {
        scope == Scope::Program && self.definition(name, arity).is_some()
    }

    /// The construct that a goal in `scope` is. One that calls its parts must first check that they are
    /// goals, so it is left to its predicate if they are not.
    pub(crate) fn construct<'p>(&self, goal: &'p Term, scope: Scope) -> Option<Construct<'p>> {
        let (name, parts) = goal.functor()?;
        let conditional = |left: &'p Term, otherwise| match left.functor() {
            Some((arrow @ ("->" | "*->"), [test, then])) if !self.overrides(arrow, 2, scope) => {
                Some(Construct::If { test, then, otherwise, is_soft: arrow == "*->" })
            }
            _ => None,
        };
        let construct = match (name, parts) {
            (";" | "|", [left, right]) => {
                conditional(left, Some(right)).unwrap_or(Construct::Either(left, right))
            }
            ("->" | "*->", [_, _]) => conditional(goal, None)?,
            ("\\+" | "not", [inner]) if is_body(inner) => Construct::Not(inner),
            ("once", [inner]) if is_body(inner) => Construct::Once(inner),
            ("ignore", [inner]) if is_body(inner) => Construct::Ignore(inner),
            ("forall", [each, test]) if is_body(each) && is_body(test) => {
                Construct::Forall(each, test)
            }
            ("findall", [template, generator, results]) if is_body(generator) => {
                Construct::Findall { template, generator, results }
            }
            ("catch", [goal, catcher, recovery]) if is_body(goal) && is_body(recovery) => {
                Construct::Catch { goal, catcher, recovery }
            }
            (":", [module, inner])
                if scope != Scope::Program && module.as_atom() == Some("user") =>
            {
                Construct::Hook(inner)
            }
            (":", [module, inner]) if module.as_atom().is_some() => Construct::Qualified(inner),
            _ => return None,
        };
        (!self.overrides(name, parts.len(), scope)).then_some(construct)
    }

    /// The function of `support/` that a goal is expanded to a call of, if it is such a built-in.
    pub(crate) fn builtin(&self, name: &str, arity: usize, scope: Scope) -> Option<&'static str> {
        let function = match (name, arity) {
            ("\\=", 2) => "cannot-unify?",
            ("==", 2) => "identical?",
            ("\\==", 2) => "distinct?",
            ("@<", 2) => "before?",
            ("@>", 2) => "after?",
            ("@=<", 2) => "not-after?",
            ("@>=", 2) => "not-before?",
            ("var", 1) => "cell?",
            ("nonvar", 1) => "bound?",
            ("atom", 1) => "atom?",
            ("number", 1) => "number-term?",
            ("integer", 1) => "integer-term?",
            ("float", 1) => "float-term?",
            ("string", 1) => "string-term?",
            ("atomic", 1) => "atomic?",
            ("compound", 1) => "structure?",
            ("callable", 1) => "callable?",
            ("copy_term", 2) => "copy-of",
            ("attvar", 1) => "has-attributes?",
            ("get_attr", 3) => "attribute-of",
            ("put_attr", 3) => "put-attribute",
            ("throw", 1) => "throw",
            ("write", 1) => "write-plainly",
            ("writeq", 1) => "write-quoted",
            ("nl", 0) => "end-line",
            ("halt", 0) => "halt",
            _ => return None,
        };
        (!self.overrides(name, arity, scope)).then_some(function)
    }
}

impl<'p> Construct<'p> {
    /// The parts that are goals.
    pub(crate) fn goals(&self) -> Vec<&'p Term> {
        use Construct::*;
        match *self {
            If { test, then, otherwise, .. } => [test, then].into_iter().chain(otherwise).collect(),
            Either(first, second)
            | Forall(first, second)
            | Catch { goal: first, recovery: second, .. } => {
                vec![first, second]
            }
            Not(only)
            | Once(only)
            | Ignore(only)
            | Qualified(only)
            | Hook(only)
            | Findall { generator: only, .. } => {
                vec![only]
            }
        }
    }
}

/// Whether the compiler has code of its own for this goal, which calls no predicate.
pub(crate) fn is_special(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        ("true" | "fail" | "false" | "!", 0)
            | ("=" | "is" | "=.." | "=:=" | "=\\=" | "<" | ">" | "=<" | ">=", 2)
            | ("functor" | "compare", 3)
    )
}

/// Whether all the arguments of this goal are goals, and belong to the same body.
pub(crate) fn is_control(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("," | ";" | "|" | "->" | "*->", 2) | ("\\+", 1))
}

/// The positions of the goals among the arguments of a conjunction or of another [`Construct`].
pub(crate) fn goal_positions(name: &str, arity: usize) -> Option<&'static [usize]> {
    Some(match (name, arity) {
        ("," | ";" | "|" | "->" | "*->" | "forall", 2) => &[0, 1],
        ("\\+" | "not" | "once" | "ignore", 1) => &[0],
        ("findall", 3) => &[1],
        ("catch", 3) => &[0, 2],
        _ => return None,
    })
}

fn is_body(term: &Term) -> bool {
    let is_goal = |it: &&Term| matches!(it.kind, Kind::Variable(_) | Kind::Compound(..));
    term.goals().iter().all(is_goal)
}
