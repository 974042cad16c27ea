//! The calls that do not go straight to compiled clauses: those of a goal that is a term, of a predicate in
//! the database, and of a tabled one.

use std::collections::BTreeMap;

use kleene_ir::terms::{Local, Statement, Term as Code};
use kleene_ir::{Prim, Token};
use kleene_kernel::code::join;

use super::dialect::Calls;
use super::{Lowering, function, int, locals, switch};
use crate::goal::{Predicate, Scope};
use crate::program::{Storage, Tabling};
use crate::reach::{Feature, Reach};

impl<'p> Lowering<'p> {
    /// Defines the function of an atom, a list of arguments and a continuation.
    pub(super) fn define_dispatcher(&mut self, local: Local, reach: &Reach<'p>) {
        let [name, arguments, succeed, count, key, unknown] =
            ["name", "arguments", "succeed", "count", "key", "unknown"]
                .map(|it| self.support.local(it));
        let mut cases = BTreeMap::new();
        for (&(name, arity), &predicate) in &reach.callable {
            let (key, entry) = (self.atom_key(name), self.entry(predicate));
            let call = self.spread(entry, arity, arguments, succeed).seldom();
            let otherwise = cases.remove(&key).unwrap_or(Code::Jump(unknown, Vec::new()));
            let fits = Code::op(Prim::Same, [Code::Local(count), int(arity as i64)]);
            cases.insert(key, fits.choose(call, otherwise));
        }
        let entry = switch(key, cases.into_iter().collect(), &Code::Jump(unknown, Vec::new()));
        let otherwise = if self.has(Feature::Database) {
            let goal = self.support.call("goal-of", locals(&[name, arguments, count]));
            self.call_dynamic(goal, Code::Local(succeed))
        } else {
            self.support.call("unknown-predicate", locals(&[name, count]))
        };
        let body = join(unknown, entry, otherwise.seldom()).after(vec![
            Statement::Let(count, self.support.call("cell-count", [Code::Local(arguments)])),
            Statement::Let(key, self.support.call("constant-key", [Code::Local(name)])),
        ]);
        self.define(local, vec![name, arguments, succeed], body);
    }

    /// Calls `entry` on the items of `list`.
    fn spread(&mut self, entry: Local, arity: usize, list: Local, succeed: Local) -> Code {
        let (mut rest, mut statements, mut arguments) = (Code::Local(list), Vec::new(), Vec::new());
        for _ in 0..arity {
            arguments.push(Code::op(Prim::Car, [rest.clone()]));
            rest = self.support.once(Code::op(Prim::Cdr, [rest]), &mut statements);
        }
        arguments.push(Code::Local(succeed));
        Code::Call(entry, arguments).after(statements)
    }

    /// Whether a predicate's clauses are data. A dynamic one is compiled too, in a program that changes none.
    pub(super) fn is_stored(&self, predicate: Predicate) -> bool {
        match predicate.definition.storage {
            Storage::Static => false,
            Storage::Dynamic => self.has(Feature::Updates),
            Storage::Asserted => true,
        }
    }

    /// Calls what the database has of this name. The last argument is the continuation.
    pub(super) fn call_stored(&mut self, name: &str, mut arguments: Vec<Code>) -> Code {
        let succeed = arguments.pop().expect("there is a continuation");
        if !self.has(Feature::Database) {
            let indicator = [self.atom(name).into(), int(arguments.len() as i64)];
            return self.support.call("unknown-predicate", indicator);
        }
        let goal = self.goal_term(name, arguments);
        self.call_dynamic(goal, succeed)
    }

    fn call_dynamic(&mut self, goal: Code, succeed: Code) -> Code {
        Code::Call(self.library_entry("$database:call_dynamic", 1), vec![goal, succeed])
    }

    fn goal_term(&mut self, name: &str, arguments: Vec<Code>) -> Code {
        let name = self.atom(name).into();
        if arguments.is_empty() {
            return name;
        }
        let mut fields = vec![name, self.support.call("blank-note", [])];
        fields.extend(arguments.into_iter().map(|argument| self.support.call("held", [argument])));
        self.support.call("make-compound", fields)
    }

    pub(super) fn is_tabled(&self, predicate: Predicate) -> bool {
        let has_rule = || predicate.clauses().any(|clause| clause.body().is_some());
        predicate.definition.tabling.is_some()
            || self.decides && predicate.scope == Scope::Program && has_rule()
    }

    /// Makes `entry` consult a table, and gives the function that is to fill that.
    pub(super) fn table(&mut self, predicate: Predicate<'p>, entry: Local) -> Local {
        let [solve, start, goal, succeed] =
            [predicate.name, "start", "goal", "succeed"].map(|it| self.support.local(it));
        let argument =
            |at| self.support.call("compound-argument", [Code::Local(goal), int(at as i64)]);
        let arguments = (0..predicate.arity).map(argument).chain([Code::Local(succeed)]);
        let body = Code::Call(solve, arguments.collect());
        self.define(start, vec![goal, succeed], body);

        let (params, succeed) = (self.params(predicate.arity), self.support.local("succeed"));
        let moding = match &predicate.definition.tabling {
            Some(Tabling::Moded(modes)) => {
                let merge = self.library_entry("$tabling:merge_answers", 4);
                let parts = [self.constant(modes).into(), Code::Local(merge)];
                self.support.call("make-moding", parts)
            }
            _ => Token::False.into(),
        };
        let goal = self.goal_term(predicate.name, locals(&params));
        let operands = [goal, Code::Local(start), moding, self.waking(Code::Local(succeed))];
        let body = self.support.call("call-tabled", operands);
        self.define(entry, [params, vec![succeed]].concat(), body);
        solve
    }

    /// A continuation for support code that binds variables. It first runs the goals that wait for them.
    pub(super) fn waking(&mut self, succeed: Code) -> Code {
        if !self.has(Feature::Attributes) {
            return succeed;
        }
        let wake = Code::Call(self.library_entry("$attributes:wake", 0), vec![succeed.clone()]);
        let body = self.support.test("woken?", []).choose(wake, Code::Apply(vec![succeed]));
        function(self.support.local("wake"), Vec::new(), body).into()
    }
}
