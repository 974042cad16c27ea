//! Queries and directives.

use kleene_ir::Prim;
use kleene_ir::terms::{Statement, Term as Code};

use super::clause::Clause;
use super::goals::{Success, steps};
use super::{Lowering, Scope, function, int};
use crate::program::Query;

impl<'p> Lowering<'p> {
    /// Runs a query until it has `most` answers. An error ends the run, unless it is in one of the
    /// program's directives.
    pub(super) fn query(&mut self, query: &'p Query, scope: Scope, most: i64) -> Code {
        let place = match query.source {
            None => self.source.place(query.goal.term.span),
            Some(_) => Default::default(),
        };
        let (start, body) = (self.support.local("query"), self.start(query, scope, most));
        let start = function(start, Vec::new(), body).into();
        let driver = if self.is_tabled { "decide" } else { "search" };
        let mut calls = vec![self.support.call(driver, [start, int(place.packed())])];
        if self.is_tabled && query.is_directive {
            calls.push(self.support.call("count-decided", []));
        } else if self.is_tabled {
            let names = query.goal.listed().map(|(_, name)| self.atom(name)).collect();
            let names = self.constant_list("names", names);
            calls.push(self.support.call("show-decided", [names.into(), int(most)]));
        }

        let error = self.support.local("error");
        let handler = if query.is_directive && scope == Scope::Program {
            let heading = format!("{}: warning: ", self.source.address(query.goal.term.span));
            let heading = Code::from(self.support.ir.text(heading));
            calls.push(self.support.call("end-directive", [heading.clone()]));
            self.support.call("warn", [heading, Code::op(Prim::Cdr, [Code::Local(error)])])
        } else {
            calls.extend((!query.is_directive).then(|| self.support.call("end-query", [])));
            self.support.call("stop", [Code::Local(error)])
        };
        let run = int(0).after(calls.into_iter().map(Statement::Do).collect());
        Code::Try(Box::new(run), error, Box::new(handler.seldom()))
    }

    fn start(&mut self, query: &'p Query, scope: Scope, most: i64) -> Code {
        let (is_tabled, offers_answers) = (self.is_tabled, self.offers_answers);
        let mut clause = Clause::new(self, &query.goal, scope);
        clause.has_places &= query.source.is_none();
        clause.block(|clause| {
            let mut listed = Vec::new();
            for (variable, name) in query.goal.listed() {
                let (name, value) = (clause.lowering.atom(name).into(), clause.variable(variable));
                listed.push(if is_tabled { value } else { Code::op(Prim::Cons, [name, value]) });
            }
            let (answer, listed) = (clause.local("answer"), clause.list(listed));
            let body = match (is_tabled, query.is_directive) {
                (true, _) => clause.call("decided", [listed]),
                (false, true) => clause.call("count-answer", []),
                (false, false) if offers_answers => clause.call("offer", [listed]),
                (false, false) => clause.call("answer", [listed, int(most)]),
            };
            clause.statements.push(Statement::Functions(vec![function(answer, Vec::new(), body)]));
            let steps = steps(&query.goal.term, clause.barrier());
            clause.run(&steps, Success::Known(answer))
        })
    }
}
