//! Queries and directives.

use kleene_ir::terms::{Statement, Term as Code};
use kleene_ir::{Place, Prim, Token};

use super::clause::Clause;
use super::dialect::Calls;
use super::goals::{Success, steps};
use super::{Lowering, function, int};
use crate::goal::Scope;
use crate::program::{Purpose, Query};
use crate::reach::Feature;

impl<'p> Lowering<'p> {
    /// Runs a query until it has `most` answers. An error ends the run, unless it is in a directive.
    pub(super) fn query(&mut self, query: &'p Query, most: i64) -> Code {
        let span = query.goal.term.span;
        let place =
            query.source.as_ref().map_or_else(|| self.files.place(span), |_| Place::default());
        let (start, body) = (self.support.local("query"), self.search(query, most));
        let start = function(start, Vec::new(), body).into();
        let mut calls = vec![self.support.call("search", [start, int(place.packed())])];

        let error = self.support.local("error");
        let mut handler = self.support.call("stop", [Code::Local(error)]);
        match query.purpose {
            Purpose::Question if self.decides => {
                let names = query.goal.listed().map(|(_, name)| self.atom(name)).collect();
                let names = self.constant_list("names", names);
                calls.push(self.support.call("show-decided", [names.into(), int(most)]));
                calls.push(self.support.call("end-query", []));
            }
            Purpose::Question => calls.push(self.support.call("end-query", [])),
            Purpose::Directive => {
                let (file, Place { line, column }) = self.files.locate(span);
                let heading =
                    Code::from(self.support.ir.text(format!("{file}:{line}:{column}: warning: ")));
                calls.push(self.support.call("end-directive", [heading.clone()]));
                handler = self.support.call("warn-of-error", [heading, Code::Local(error)]);
            }
            Purpose::Main => calls.push(self.support.call("end-main", [int(place.packed())])),
            Purpose::Replay => handler = int(0),
            Purpose::View => {}
        }
        let run = int(0).after(calls.into_iter().map(Statement::Do).collect());
        Code::Try(Box::new(run), error, Box::new(handler.seldom()))
    }

    fn search(&mut self, query: &'p Query, most: i64) -> Code {
        let mut clause = Clause::new(self, &query.goal, Scope::Program);
        clause.has_places = query.source.is_none();
        clause.block(|clause| {
            let body = match query.purpose {
                Purpose::Question => clause.answer(query, most),
                _ => clause.call("count-answer", []),
            };
            let answer = clause.local("answer");
            clause.statements.push(Statement::Functions(vec![function(answer, Vec::new(), body)]));
            let steps = steps(&query.goal.term, clause.barrier());
            clause.run(&steps, Success::Known(answer))
        })
    }
}

impl<'p> Clause<'_, 'p> {
    /// Makes the variables that a question lists, and gives the code that takes one of its answers.
    fn answer(&mut self, query: &'p Query, most: i64) -> Code {
        let (mut values, mut listed) = (Vec::new(), Vec::new());
        for (variable, name) in query.goal.listed() {
            let value = values.push_mut(self.variable(variable)).clone();
            listed.push(Code::op(Prim::Cons, [self.lowering.atom(name).into(), value]));
        }
        if self.lowering.decides {
            let values = self.list(values);
            return self.call("decided", [values]);
        }
        let listed = self.list(listed);
        let show = |this: &mut Self, pending| match this.lowering.offers_answers {
            true => this.call("offer", [listed.clone(), pending]),
            false => this.call("answer", [listed.clone(), pending, int(most)]),
        };
        if !self.lowering.has(Feature::Attributes) {
            return show(self, Token::Nil.into());
        }
        self.nested(|this| {
            let [values, pending] =
                [this.call("listed-values", [listed.clone()]), this.call("new-variable", [])];
            let pending = this.once(pending);
            let then = function(this.local("show"), Vec::new(), show(this, pending.clone()));
            let find = this.lowering.library_entry("$attributes:$residual_goals", 2);
            Code::Call(find, vec![values, pending, then.into()])
        })
    }
}
