//! Finds what some queries can reach: the predicates that `call/N` must be able to find, and the parts of the
//! machine that are needed. A program pays for no other.
//!
//! A goal that is passed to the library is usually written out, as in `maplist(double, Xs, Ys)`, and then
//! only that predicate is callable. Once the program calls a variable, so is any whose name it has as data.
//! If it also makes atoms, so is every one.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::ast::{Kind, Term};
use crate::goal::{Construct, Meta, Predicate, Scope, is_special};
use crate::library::{self, Class, MODULES};
use crate::lower::gives_float;
use crate::program::{Program, Purpose, Query, Storage, Tabling};

/// The names of predicates that the machine and the library give as data, as `compare/3` does.
const MACHINES_NAMES: [&str; 5] = ["<", "=", ">", "true", "false"];

/// The type tests whose names a program may find in an error that it catches.
const TYPES_IN_ERRORS: [&str; 8] =
    ["atom", "atomic", "callable", "compound", "float", "integer", "number", "string"];

/// A part of the machine. `support/` asks for one as `%with-floats` and so on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Feature {
    /// Goals are called that are terms.
    Calls,
    Floats,
    /// Atoms are made at run time.
    Atoms,
    Catching,
    Cleanup,
    /// Predicates are looked up by name at run time.
    Database,
    /// Clauses are added or removed.
    Updates,
    /// The clauses of static predicates are read as data.
    Inspection,
    /// Flags or global variables are set.
    Settings,
    /// Operators are declared or looked up at run time.
    Operators,
    /// Backtracking undoes assignments as well as bindings.
    Revisions,
    Attributes,
    Streams,
    Tabling,
    /// The words of the command line are read.
    Words,
}

impl Feature {
    pub(crate) fn named(name: &str) -> Option<Feature> {
        use Feature::*;
        Some(match name {
            "floats" => Floats,
            "atoms" => Atoms,
            "catching" => Catching,
            "cleanup" => Cleanup,
            "operators" => Operators,
            "revisions" => Revisions,
            "attributes" => Attributes,
            "streams" => Streams,
            "tabling" => Tabling,
            _ => return None,
        })
    }

    /// Those that come with one of the library's primitives.
    fn of_primitive(name: &str) -> &'static [Feature] {
        use Feature::*;
        match name {
            "$interned" | "$character_atom" | "$character_atoms" => &[Atoms, Floats],
            "$parsed_float" => &[Floats],
            "$guard_choice" => &[Cleanup],
            "$find_predicate" => &[Database],
            "$add_clause" | "$erase_clause" | "$dynamic_predicate" => &[Database, Updates],
            "$inspect" => &[Database, Inspection],
            "$set_global" => &[Settings],
            "$revise_global" => &[Settings, Revisions],
            "$set_operator" => &[Operators, Settings],
            "$operator_names" => &[Operators, Atoms, Floats],
            "put_attr" | "$delete_attribute" => &[Attributes, Revisions],
            "$standard_stream" | "$current_output" | "$text_stream" => &[Streams],
            "$command_word" => &[Words],
            _ => &[],
        }
    }
}

/// Whether a query is a directive that can change the database, a flag or the operators.
pub(crate) fn changes_state(program: &Program, query: &Query) -> bool {
    query.purpose == Purpose::Directive && can_change(program, query)
}

pub(crate) fn can_change(program: &Program, query: &Query) -> bool {
    let changes = |reach: &Reach| reach.has(Feature::Updates) || reach.has(Feature::Settings);
    let mut reach = Reach::new(program);
    reach.body(&query.goal.term, Scope::Program);
    while !changes(&reach) && reach.advance() {}
    changes(&reach)
}

pub(crate) struct Reach<'p> {
    program: &'p Program,
    features: BTreeSet<Feature>,
    /// What `call/N` finds, by the name and the arity that it is given.
    pub(crate) callable: BTreeMap<(&'p str, usize), Predicate<'p>>,
    /// The program's goals that name no predicate.
    pub(crate) undefined: Vec<(&'p Term, usize)>,
    /// Whether the program calls a goal that it has not written out.
    is_open: bool,
    /// The names in the program's data, as far as they have not been made callable.
    data: Vec<&'p str>,
    mentioned: FxHashSet<&'p str>,
    seen: FxHashSet<(&'p str, usize, Scope)>,
    pending: Vec<Predicate<'p>>,
    /// The consequences that have been drawn, each of which is drawn once.
    drawn: BTreeSet<Consequence>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Consequence {
    StoredGoals,
    CaughtTypes,
    Everything,
    StoredClauses,
    DynamicBodies,
    Waking,
}

impl<'p> Reach<'p> {
    pub(crate) fn of(program: &'p Program, queries: impl IntoIterator<Item = &'p Query>) -> Self {
        let mut reach = Reach::new(program);
        queries.into_iter().for_each(|query| reach.body(&query.goal.term, Scope::Program));
        while reach.advance() {}
        reach
    }

    /// What the queries and all the clauses reach, whether they are called or not.
    pub(crate) fn of_all(program: &'p Program) -> Self {
        let mut reach = Reach::new(program);
        let queries = program.queries.iter().filter(|query| query.source.is_none());
        queries.for_each(|query| reach.body(&query.goal.term, Scope::Program));
        for (name, arity) in program.indicators() {
            program.resolve(name, arity, Scope::Program).into_iter().for_each(|it| reach.need(it));
        }
        while let Some(predicate) = reach.pending.pop() {
            if predicate.scope == Scope::Program {
                reach.predicate(predicate);
            }
        }
        reach
    }

    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub(crate) fn features(&self) -> BTreeSet<Feature> {
        self.features.clone()
    }

    /// The names that a goal may have which is made at run time, and is no slip of the library's.
    pub(crate) fn called_names(&self) -> impl Iterator<Item = &'p str> {
        let is_known =
            |name: &&str| self.program.arities(name).next().is_some() || library::is_left_out(name);
        self.mentioned.iter().copied().filter(|_| self.is_open).filter(is_known)
    }

    /// The modules that give variables attributes, of those that are reached.
    pub(crate) fn attribute_modules(&self) -> BTreeSet<usize> {
        let hooks = self.callable.values().filter(|it| it.name == "attr_unify_hook");
        hooks
            .filter_map(|it| if let Scope::Module(index) = it.scope { Some(index) } else { None })
            .collect()
    }

    fn new(program: &'p Program) -> Self {
        let (features, callable, undefined, mentioned, seen, pending, drawn) = Default::default();
        let data = MACHINES_NAMES.to_vec();
        Reach {
            program,
            features,
            callable,
            undefined,
            is_open: false,
            data,
            mentioned,
            seen,
            pending,
            drawn,
        }
    }

    /// Takes one step, and tells whether there was any to take.
    fn advance(&mut self) -> bool {
        if let Some(predicate) = self.pending.pop() {
            self.predicate(predicate);
        } else if self.is_open
            && let Some(name) = self.data.pop()
        {
            self.any_arity(name);
        } else {
            return self.draw_consequence();
        }
        true
    }

    /// Draws one that holds and is new, and tells whether there was any.
    fn draw_consequence(&mut self) -> bool {
        use Consequence::*;
        let conditions = [
            (StoredGoals, self.has(Feature::Calls)),
            (CaughtTypes, self.has(Feature::Catching)),
            (Everything, self.is_open && self.has(Feature::Atoms)),
            (StoredClauses, self.has(Feature::Inspection)),
            (
                DynamicBodies,
                self.has(Feature::Database)
                    || self.has(Feature::Settings) && self.program.is_session,
            ),
            (Waking, self.has(Feature::Attributes)),
        ];
        let is_due =
            |&(consequence, holds): &(Consequence, bool)| holds && self.drawn.insert(consequence);
        let Some((consequence, _)) = conditions.into_iter().find(is_due) else { return false };
        let program = self.program;
        match consequence {
            StoredGoals => {
                program.stored_goals.iter().for_each(|goal| self.closure(goal, 0, Scope::Program))
            }
            CaughtTypes => self.data.extend(TYPES_IN_ERRORS),
            Everything => {
                program.indicators().into_iter().for_each(|(name, _)| self.any_arity(name));
                library::names().for_each(|name| self.any_arity(name));
            }
            StoredClauses => program.clauses.iter().for_each(|clause| self.mention(&clause.term)),
            DynamicBodies => {
                self.need_named("$database:call_dynamic", 1);
                for (name, arity) in program.indicators() {
                    let predicate =
                        program.resolve(name, arity, Scope::Program).expect("it is there");
                    for clause in predicate
                        .clauses()
                        .filter(|_| predicate.definition.storage != Storage::Static)
                    {
                        self.mention(&clause.term);
                        clause
                            .body()
                            .into_iter()
                            .for_each(|body| self.closure(body, 0, Scope::Program));
                    }
                }
            }
            Waking => {
                self.need_named("$attributes:wake", 0);
                self.need_named("$attributes:differ", 2);
                self.need_named("$attributes:$residual_goals", 2);
            }
        }
        true
    }

    fn predicate(&mut self, predicate: Predicate<'p>) {
        if predicate.definition.tabling.is_some() {
            self.features.insert(Feature::Tabling);
        }
        if let Some(Tabling::Moded(modes)) = &predicate.definition.tabling {
            self.need_named("$tabling:merge_answers", 4);
            for closure in
                modes.parts().iter().flat_map(|mode| mode.descendants().filter_map(Term::as_atom))
            {
                self.any_arity(closure);
            }
        }
        for clause in predicate.clauses() {
            if predicate.scope == Scope::Program {
                clause.head().parts().iter().for_each(|argument| self.mention(argument));
            }
            clause.body().into_iter().for_each(|body| self.body(body, predicate.scope));
        }
    }

    /// Follows a body that is compiled.
    fn body(&mut self, body: &'p Term, scope: Scope) {
        let mut goals = vec![body];
        while let Some(goal) = goals.pop() {
            if let Some((",", parts @ [_, _])) = goal.functor() {
                goals.extend(parts);
                continue;
            }
            match self.program.construct(goal, scope) {
                Some(Construct::Hook(hook)) => {
                    let (name, parts) = hook.functor().expect("a hook is written out");
                    let defined = self.program.resolve(name, parts.len(), Scope::Program);
                    defined
                        .into_iter()
                        .filter(|it| it.scope == Scope::Program)
                        .for_each(|it| self.need(it));
                }
                Some(construct) => {
                    match construct {
                        Construct::Catch { catcher, .. } => {
                            self.features.insert(Feature::Catching);
                            self.mention_in(catcher, scope);
                        }
                        Construct::Findall { template, results, .. } => {
                            [template, results]
                                .into_iter()
                                .for_each(|it| self.mention_in(it, scope));
                        }
                        _ => {}
                    }
                    goals.extend(construct.goals());
                }
                None => self.goal(goal, scope),
            }
        }
    }

    fn goal(&mut self, goal: &'p Term, scope: Scope) {
        let Some((name, arguments)) = goal.functor() else {
            self.mention_in(goal, scope);
            return self.closure(goal, 0, scope);
        };
        let arity = arguments.len();
        arguments.iter().for_each(|argument| self.mention_in(argument, scope));
        match (name, arguments) {
            ("call", [closure, extra @ ..]) if extra.len() < 8 => {
                self.closure(closure, extra.len(), scope)
            }
            ("is" | "=:=" | "=\\=" | "<" | ">" | "=<" | ">=", [_, _])
                if scope != Scope::Program =>
            {
                if goal.descendants().any(gives_float) {
                    self.features.insert(Feature::Floats);
                }
            }
            _ if is_special(name, arity) => {}
            _ if self.program.builtin(name, arity, scope).is_some() => {
                self.features.extend(Feature::of_primitive(name))
            }
            ("arg", [_, _, _]) => self.need_named("$core:search_arguments", 3),
            _ => match self.program.resolve(name, arity, scope) {
                Some(predicate) => {
                    self.need(predicate);
                    self.passed(predicate, arguments, scope);
                }
                None if scope == Scope::Program => self.undefined.push((goal, arity)),
                None if name == "$any_goal" => self.is_open = true,
                None if name == "$all_predicates" => {
                    self.features.insert(Feature::Database);
                    self.data.extend(self.program.indicators().into_iter().map(|it| it.0));
                }
                None => self.features.extend(Feature::of_primitive(name)),
            },
        }
    }

    /// Follows the goals among the first arguments of a call. The others are not written out.
    fn passed(&mut self, predicate: Predicate<'p>, arguments: &'p [Term], scope: Scope) {
        // The body of a lambda is given those arguments that its parameters do not take.
        if let (">>", [parameters, body, ..], Scope::Module(_)) =
            (predicate.name, arguments, predicate.scope)
        {
            let listed = match parameters.functor() {
                Some(("/", [_, listed])) => listed.items(),
                _ => parameters.items(),
            };
            self.is_open |= listed.is_none();
            let taken = 2 + listed.map_or(0, <[_]>::len);
            return self.closure(body, predicate.arity.saturating_sub(taken), scope);
        }
        for (position, meta) in predicate.meta().iter().enumerate() {
            match (meta, arguments.get(position)) {
                (Meta::Data, _) => {}
                (_, None) => self.is_open |= scope == Scope::Program,
                (Meta::Closure(extra), Some(closure)) => self.closure(closure, *extra, scope),
                (Meta::Grammar, Some(body)) => self.grammar(body, scope),
                (Meta::Clause, Some(clause)) => match clause.unqualified().functor() {
                    Some((":-", [_, body])) => self.closure(body, 0, scope),
                    Some(_) => {}
                    None => self.is_open |= scope == Scope::Program,
                },
            }
        }
    }

    /// Follows a term that is called with `extra` further arguments.
    fn closure(&mut self, closure: &'p Term, extra: usize, scope: Scope) {
        self.features.insert(Feature::Calls);
        let Some((name, arguments)) = closure.functor() else {
            self.is_open |= scope == Scope::Program && closure.as_variable().is_some();
            return;
        };
        let arity = arguments.len() + extra;
        let Some(predicate) = self.make_callable(name, arity) else {
            if scope == Scope::Program {
                self.undefined.push((closure, arity));
            }
            return;
        };
        match (name, arguments) {
            _ if predicate.scope == Scope::Program => {}
            (":", [_, inner]) => self.closure(inner, extra, scope),
            _ => self.passed(predicate, arguments, scope),
        }
    }

    fn grammar(&mut self, body: &'p Term, scope: Scope) {
        for part in body.goals() {
            match part.functor() {
                Some(("!", [])) => {}
                Some(("{}", [goal])) => self.closure(goal, 0, scope),
                _ => self.closure(part, 2, scope),
            }
        }
    }

    fn make_callable(&mut self, name: &'p str, arity: usize) -> Option<Predicate<'p>> {
        let predicate = self.program.resolve(name, arity, Scope::Program)?;
        if self.callable.insert((name, arity), predicate).is_none() {
            self.need(predicate);
        }
        Some(predicate)
    }

    fn any_arity(&mut self, name: &'p str) {
        self.features.insert(Feature::Calls);
        let is_at_hand = |&arity: &usize| {
            let module = &MODULES[library::exporter(name, arity).expect("it is exported")];
            module.class != Class::Imported
                || self.program.imports.iter().any(|it| it == module.name)
        };
        let arities = Vec::from_iter(
            self.program.arities(name).chain(library::arities(name).filter(is_at_hand)),
        );
        arities.into_iter().for_each(|arity| _ = self.make_callable(name, arity));
    }

    fn need_named(&mut self, name: &'p str, arity: usize) {
        self.need(self.program.resolve(name, arity, Scope::Program).expect("the library has it"));
    }

    fn need(&mut self, predicate: Predicate<'p>) {
        if !self.seen.insert(predicate.id()) {
            return;
        }
        self.pending.push(predicate);
        if let Scope::Module(index) = predicate.scope
            && let Some([unify, goals]) = MODULES[index].attribute_hooks()
        {
            self.features.insert(Feature::Calls);
            if self.callable.contains_key(&(unify.as_str(), 2)) {
                return;
            }
            self.make_callable(unify, 2);
            self.make_callable(goals, 3);
            // The program may be given its pending constraints, and call them.
            self.data.extend(MODULES[index].exports().map(|(name, _)| name as &str));
        }
    }

    fn mention_in(&mut self, term: &'p Term, scope: Scope) {
        if scope == Scope::Program {
            self.mention(term);
        } else if term.descendants().any(|part| matches!(part.kind, Kind::Float(_))) {
            self.features.insert(Feature::Floats);
        }
    }

    /// Takes note of a piece of the program's data, which it may come to call or to evaluate.
    fn mention(&mut self, term: &'p Term) {
        for part in term.descendants() {
            if gives_float(part) {
                self.features.insert(Feature::Floats);
            }
            if let Some((name, _)) = part.functor()
                && self.mentioned.insert(name)
            {
                self.data.push(name);
            }
        }
    }
}
