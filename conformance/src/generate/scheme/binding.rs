//! Writes the forms that bind variables. Every recursion counts its fuel down.

use super::Dialect;
use super::expr::Writer;
use super::types::Type;

/// Names that get shadowed, among them those that `explain cps` would like to make up.
const COMMON_NAMES: [&str; 5] = ["x", "y", "cont", "res1", "cont1"];

impl Writer<'_> {
    pub(super) fn binding_form(&mut self, wanted: &Type, depth: usize) -> String {
        let kinds = if self.dialect == Dialect::Scheme { 6 } else { 4 };
        self.scoped(|writer| match writer.choices.below(kinds) {
            0 | 1 => writer.plain_let(wanted, depth),
            2 => writer.counter(wanted, depth),
            3 => {
                let (procedures, call) = writer.recursion(wanted, depth);
                let bindings = procedures.iter().map(|(name, lambda)| format!("({name} {lambda})"));
                format!("(letrec ({}) {call})", bindings.collect::<Vec<_>>().join(" "))
            }
            _ => writer.named_let(wanted, depth),
        })
    }

    pub(super) fn lambda(&mut self, params: &[Type], result: &Type, depth: usize) -> String {
        self.scoped(|writer| {
            let names = writer.bind_all(params);
            format!("(lambda ({}) {})", names.join(" "), writer.body(result, depth))
        })
    }

    /// Leaves the new variable in scope.
    pub(super) fn definition(&mut self, of: Type, depth: usize) -> String {
        let name = self.fresh("g");
        let text = match &of {
            Type::Procedure(params, result)
                if self.dialect == Dialect::Scheme && self.choices.more(1) =>
            {
                self.scoped(|writer| {
                    let header = [vec![name.clone()], writer.bind_all(params)].concat();
                    format!("(define ({}) {})", header.join(" "), writer.body(result, depth))
                })
            }
            _ => format!("(define {name} {})", self.expr(&of, depth)),
        };
        self.scope.bind(&name, &of);
        text
    }

    /// The names and `lambda`s of procedures that call each other in a ring, and a call of the
    /// first. Leaves them in scope, which they are not for the holes in their own bodies.
    pub(super) fn recursion(
        &mut self,
        result: &Type,
        depth: usize,
    ) -> (Vec<(String, String)>, String) {
        let names: Vec<String> = (0..=self.choices.below(3)).map(|_| self.fresh("f")).collect();
        let params = [Type::Count, self.any_type(1)];
        let mut procedures = Vec::new();
        for (name, next) in names.iter().zip(names.iter().cycle().skip(1)) {
            let lambda = self.scoped(|writer| {
                let variables = writer.bind_all(&params);
                let body = writer.countdown(next, &variables[0], &params[1], result, depth);
                format!("(lambda ({}) {body})", variables.join(" "))
            });
            procedures.push((name.clone(), lambda));
        }
        let call = self.call(&names[0], &params, depth.min(1));
        let of = Type::Procedure(params.into(), Box::new(result.clone()));
        names.iter().for_each(|name| self.scope.bind(name, &of));
        (procedures, call)
    }

    fn named_let(&mut self, wanted: &Type, depth: usize) -> String {
        let (name, fuel) = (self.fresh("loop"), self.expr(&Type::Count, 0));
        let state = if *wanted == Type::Void { Type::Integer } else { wanted.clone() };
        let start = self.expr(&state, depth);
        let variables = self.bind_all(&[Type::Count, state.clone()]);
        let body = self.countdown(&name, &variables[0], &state, wanted, depth);
        format!("(let {name} (({} {fuel}) ({} {start})) {body})", variables[0], variables[1])
    }

    /// Calls `next` with less fuel and a new state, in tail position or not, until there is none.
    fn countdown(
        &mut self,
        next: &str,
        fuel: &str,
        state: &Type,
        result: &Type,
        depth: usize,
    ) -> String {
        let base = self.expr(result, depth.saturating_sub(1));
        let mut step = format!("({next} (- {fuel} 1) {})", self.expr(state, depth));
        if *result != Type::Void && self.choices.more(1) {
            let name = self.fresh("r");
            self.scope.bind(&name, result);
            step = format!("(let (({name} {step})) {})", self.expr(result, depth));
        }
        format!("(if (< {fuel} 1) {base} {step})")
    }

    fn plain_let(&mut self, wanted: &Type, depth: usize) -> String {
        let types: Vec<Type> = (0..=self.choices.below(2)).map(|_| self.any_type(1)).collect();
        let values: Vec<String> = types.iter().map(|of| self.expr(of, depth)).collect();
        let names = self.bind_all(&types).into_iter();
        let bindings: Vec<_> =
            names.zip(values).map(|(name, of)| format!("({name} {of})")).collect();
        format!("(let ({}) {})", bindings.join(" "), self.body(wanted, depth))
    }

    /// A closure that assigns a variable which the rest of the form can see.
    fn counter(&mut self, wanted: &Type, depth: usize) -> String {
        let (state, bump, of) = (self.fresh("s"), self.fresh("bump"), self.data_type(1));
        let start = self.expr(&of, 0);
        self.scope.bind(&state, &of);
        let lambda = format!("(lambda () (set! {state} {}) {state})", self.expr(&of, 1));
        self.scope.bind(&bump, &Type::Procedure(Vec::new(), Box::new(of)));
        let rest = self.expr(wanted, depth);
        format!("(let (({state} {start})) (let (({bump} {lambda})) ({bump}) {rest}))")
    }

    fn body(&mut self, wanted: &Type, depth: usize) -> String {
        let mut forms = Vec::new();
        while depth > 0 && self.choices.one_in(3) {
            forms.push(if self.dialect == Dialect::Scheme && self.choices.more(1) {
                let of = self.any_type(1);
                self.definition(of, depth - 1)
            } else {
                self.expr(&Type::Void, depth - 1)
            });
        }
        forms.push(self.expr(wanted, depth));
        forms.join(" ")
    }

    /// Binds a variable of each type, under names that differ from each other.
    fn bind_all(&mut self, types: &[Type]) -> Vec<String> {
        let mut names = Vec::new();
        for of in types {
            let common = self.choices.pick(&COMMON_NAMES).to_owned();
            let name = if names.contains(&common) || self.choices.more(2) {
                self.fresh("v")
            } else {
                common
            };
            self.scope.bind(&name, of);
            names.push(name);
        }
        names
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scope.variables.len();
        let written = write(self);
        self.scope.variables.truncate(depth);
        written
    }
}
