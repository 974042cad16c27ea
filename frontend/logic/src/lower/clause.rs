//! The state of one clause or query while it is compiled, and the code that builds its terms.

use std::collections::BTreeSet;

use kleene_ir::terms::{Local, Statement, Term as Code};
use kleene_ir::{Prim, Token};

use super::dialect::Calls;
use super::{Lowering, int};
use crate::ast::{Kind, Sentence, Term};
use crate::goal::Scope;
use kleene_common::Span;
use kleene_kernel::code::join;

pub(super) struct Clause<'l, 'p> {
    pub(super) lowering: &'l mut Lowering<'p>,
    pub(super) sentence: &'p Sentence,
    pub(super) scope: Scope,
    /// Whether its text is in the program's file.
    pub(super) has_places: bool,
    /// A variable has no value before its first occurrence.
    pub(super) values: Vec<Option<Value>>,
    /// The code so far of the current block, and where that jumps to fail.
    pub(super) statements: Vec<Statement>,
    failure: Option<Local>,
}

#[derive(Clone)]
pub(super) struct Value {
    /// A local or a constant.
    pub(super) code: Code,
    pub(super) is_number: bool,
}

impl<'l, 'p> Clause<'l, 'p> {
    pub(super) fn new(
        lowering: &'l mut Lowering<'p>,
        sentence: &'p Sentence,
        scope: Scope,
    ) -> Self {
        let (values, has_places) = (vec![None; sentence.variables.len()], scope == Scope::Program);
        Clause {
            lowering,
            sentence,
            scope,
            has_places,
            values,
            statements: Vec::new(),
            failure: None,
        }
    }

    /// The code that `last` emits and gives, which backtracks if it fails.
    pub(super) fn block(&mut self, last: impl FnOnce(&mut Self) -> Code) -> Code {
        let failure = self.local("failure");
        let outer = self.failure.replace(failure);
        let entry = self.nested(last);
        self.failure = outer;
        join(failure, entry, self.call("fail", []))
    }

    /// The same within the current block.
    pub(super) fn nested(&mut self, last: impl FnOnce(&mut Self) -> Code) -> Code {
        let outer = std::mem::take(&mut self.statements);
        let last = last(self);
        last.after(std::mem::replace(&mut self.statements, outer))
    }

    /// One of several ways to go on. The variables that it gives values to keep none.
    pub(super) fn branch(&mut self, code: impl FnOnce(&mut Self) -> Code) -> Code {
        let before = self.values.clone();
        let code = code(self);
        self.values = before;
        code
    }

    /// Emits one of two versions, as `test` says. Either gives values to the variables of `terms`.
    pub(super) fn fork(
        &mut self,
        test: Code,
        terms: &[Term],
        then: &dyn Fn(&mut Self),
        otherwise: &dyn Fn(&mut Self),
    ) {
        let variables = terms.iter().flat_map(Term::variables);
        let new: BTreeSet<usize> = variables.filter(|&it| self.values[it].is_none()).collect();
        let slots: Vec<_> =
            new.iter().map(|&it| (it, self.local(&self.sentence.variables[it].name))).collect();
        self.statements.extend(slots.iter().map(|&(_, slot)| Statement::Let(slot, int(0))));
        let [then, otherwise] = [then, otherwise].map(|emit| {
            self.branch(|this| {
                this.nested(|this| {
                    emit(this);
                    for &(variable, slot) in &slots {
                        let assignment = Code::Assign(slot, Box::new(this.variable(variable)));
                        this.statements.push(Statement::Do(assignment));
                    }
                    int(0)
                })
            })
        });
        self.statements.push(Statement::Do(test.choose(then, otherwise)));
        for (variable, slot) in slots {
            let copy = self.lowering.support.once(Code::Local(slot), &mut self.statements);
            self.set(variable, copy, false);
        }
    }

    /// Goes on with `then` if what `trial` emits succeeds, and else with `otherwise`. The trial calls
    /// no predicate, so it needs no choice point, and no trail either unless it `binds`.
    pub(super) fn attempt(
        &mut self,
        binds: bool,
        trial: impl FnOnce(&mut Self),
        then: impl FnOnce(&mut Self) -> Code,
        otherwise: impl FnOnce(&mut Self) -> Code,
    ) -> Code {
        let saved = binds.then(|| {
            ["current-trail", "begin-attempt"].map(|name| {
                let value = self.call(name, []);
                self.lowering.support.once(value, &mut self.statements)
            })
        });
        let end = |this: &mut Self, how| saved.iter().for_each(|it| this.perform(how, it.clone()));
        let failure = self.local("otherwise");
        let entry = self.branch(|this| {
            this.nested(|this| {
                let outer = this.failure.replace(failure);
                trial(this);
                this.failure = outer;
                end(this, "commit-attempt");
                then(this)
            })
        });
        let otherwise = self.branch(|this| {
            this.nested(|this| {
                end(this, "abandon-attempt");
                otherwise(this)
            })
        });
        join(failure, entry, otherwise)
    }

    pub(super) fn fail(&self) -> Code {
        Code::Jump(self.failure.expect("all code is within a block"), Vec::new())
    }

    pub(super) fn require(&mut self, test: Code) {
        self.statements.push(Statement::Do(test.choose(int(0), self.fail())));
    }

    pub(super) fn local(&mut self, name: &str) -> Local {
        self.lowering.support.local(name)
    }

    pub(super) fn once(&mut self, value: Code) -> Code {
        if let Code::Local(_) = value {
            value
        } else {
            self.lowering.support.once(value, &mut self.statements)
        }
    }

    pub(super) fn call(&mut self, name: &str, args: impl IntoIterator<Item = Code>) -> Code {
        self.lowering.support.call(name, args)
    }

    pub(super) fn test(&mut self, name: &str, args: impl IntoIterator<Item = Code>) -> Code {
        self.lowering.support.test(name, args)
    }

    pub(super) fn perform(&mut self, name: &str, args: impl IntoIterator<Item = Code>) {
        let call = self.call(name, args);
        self.statements.push(Statement::Do(call));
    }

    /// Where an error at `span` is reported, or 0 for the place that the program was last at.
    pub(super) fn place(&mut self, span: Span) -> Code {
        int(if self.has_places { self.lowering.files.place(span).packed() } else { 0 })
    }

    /// Makes `span` the place of errors in what is called next.
    pub(super) fn arrive(&mut self, span: Span) {
        if self.has_places {
            let place = self.place(span);
            self.perform("go-to", [place]);
        }
    }

    pub(super) fn set(&mut self, variable: usize, code: Code, is_number: bool) -> Code {
        let code = self.once(code);
        self.values[variable] = Some(Value { code: code.clone(), is_number });
        code
    }

    /// The variable that `term` is, if this is its first occurrence.
    pub(super) fn as_new(&self, term: &Term) -> Option<usize> {
        term.as_variable().filter(|&variable| self.values[variable].is_none())
    }

    fn has_new(&self, term: &Term) -> bool {
        term.variables().any(|variable| self.values[variable].is_none())
    }

    /// Whether `term` is a variable that is known to hold a number.
    pub(super) fn is_number(&self, term: &Term) -> bool {
        term.as_variable().and_then(|it| self.values[it].as_ref()).is_some_and(|it| it.is_number)
    }

    pub(super) fn variable(&mut self, variable: usize) -> Code {
        self.values[variable].clone().map(|value| value.code).unwrap_or_else(|| {
            let new = self.call("new-variable", []);
            self.set(variable, new, false)
        })
    }

    /// `term`, as the argument of a goal.
    pub(super) fn value(&mut self, term: &'p Term) -> Code {
        match &term.kind {
            _ if term.is_ground => self.lowering.constant(term).into(),
            Kind::Compound(name, arguments) => {
                let is_open = self.has_new(term);
                let parts: Vec<Code> = arguments.iter().map(|it| self.stored(it)).collect();
                let mut is_settled = Code::from(!is_open);
                for (argument, part) in arguments.iter().zip(&parts).filter(|_| !is_open) {
                    if !argument.is_ground && !self.is_number(argument) {
                        let test = self.test("settled?", [part.clone()]);
                        is_settled = test.choose(is_settled, false.into());
                    }
                }
                let [ground, blank] = ["ground-note", "blank-note"].map(|it| self.call(it, []));
                let fields = [self.lowering.atom(name).into(), is_settled.choose(ground, blank)];
                let compound = self.call("make-compound", fields.into_iter().chain(parts));
                self.once(compound)
            }
            Kind::List(parts) => self.partial_list(parts),
            _ => self.variable(term.as_variable().expect("the other terms are ground")),
        }
    }

    pub(super) fn dereferenced(&mut self, term: &'p Term) -> Code {
        let value = self.value(term);
        match term.as_variable() {
            Some(variable) if !self.is_number(term) => {
                let value = self.call("deref", [value]);
                self.set(variable, value, false)
            }
            _ => value,
        }
    }

    /// `term`, as a part of a structure.
    pub(super) fn stored(&mut self, term: &'p Term) -> Code {
        let Some(variable) = term.as_variable() else { return self.value(term) };
        let held = match self.values[variable].clone() {
            Some(Value { code, is_number: true }) => return code,
            Some(Value { code, .. }) => self.call("held", [code]),
            None => self.call("new-held-variable", []),
        };
        self.set(variable, held, false)
    }

    /// `parts` are items, and then a tail.
    pub(super) fn partial_list(&mut self, parts: &'p [Term]) -> Code {
        let last_open = parts.iter().rposition(|part| self.has_new(part));
        let (tail, items) = parts.split_last().expect("a list has a tail");
        let mut items: Vec<Code> = items.iter().map(|item| self.stored(item)).collect();
        // With the test of the last item out of the way, its cell and the tail are made in one go.
        let last = items.pop_if(|_| self.as_new(tail).is_some()).map(|item| {
            let item = self.call("list-item", [item]);
            self.once(item)
        });
        let mut list = self.stored(tail);
        if let Some(last) = last {
            list = self.once(Code::op(Prim::Cons, [last, list]));
        }
        for (index, item) in items.into_iter().enumerate().rev() {
            let cell = if last_open.is_some_and(|last| index <= last) {
                self.call("open-list-cell", [item, list])
            } else {
                self.call("list-cell", [item, list])
            };
            list = self.once(cell);
        }
        list
    }

    /// A list for the machine's own use, which is no term.
    pub(super) fn list(&mut self, items: Vec<Code>) -> Code {
        let prepend = |tail, item| self.once(Code::op(Prim::Cons, [item, tail]));
        items.into_iter().rev().fold(Token::Nil.into(), prepend)
    }
}
