//! The state of one clause or query while it is compiled, and the code that builds its terms.

use kleene_ir::terms::{Local, Statement, Term as Code};
use kleene_ir::{Prim, Token};

use super::{Lowering, Scope, int};
use crate::ast::{Kind, Sentence, Term};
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
    pub(super) is_integer: bool,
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

    /// Where an error at `span` is reported.
    pub(super) fn place(&mut self, span: Span) -> Code {
        if self.has_places {
            int(self.lowering.source.place(span).packed())
        } else {
            self.call("current-place", [])
        }
    }

    /// Makes `span` the place of errors in what is called next.
    pub(super) fn arrive(&mut self, span: Span) {
        if self.has_places {
            let place = self.place(span);
            self.perform("go-to", [place]);
        }
    }

    pub(super) fn set(&mut self, variable: usize, code: Code, is_integer: bool) -> Code {
        let code = self.once(code);
        self.values[variable] = Some(Value { code: code.clone(), is_integer });
        code
    }

    /// The variable that `term` is, if this is its first occurrence.
    pub(super) fn as_new(&self, term: &Term) -> Option<usize> {
        term.as_variable().filter(|&variable| self.values[variable].is_none())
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
                let mut fields = vec![self.lowering.atom(name).into()];
                fields.extend(arguments.iter().map(|argument| self.stored(argument)));
                let compound = self.call("make-compound", fields);
                self.once(compound)
            }
            Kind::List(parts) => self.partial_list(parts),
            _ => self.variable(term.as_variable().expect("the other terms are ground")),
        }
    }

    pub(super) fn dereferenced(&mut self, term: &'p Term) -> Code {
        let value = self.value(term);
        if term.as_variable().is_some() { self.call("deref", [value]) } else { value }
    }

    /// `term`, as a part of a structure.
    pub(super) fn stored(&mut self, term: &'p Term) -> Code {
        let Some(variable) = term.as_variable() else { return self.value(term) };
        let held = match self.values[variable].clone() {
            Some(Value { code, is_integer: true }) => return code,
            Some(Value { code, .. }) => self.call("held", [code]),
            None => self.call("new-held-variable", []),
        };
        self.set(variable, held, false)
    }

    /// `parts` are items, and then a tail.
    pub(super) fn partial_list(&mut self, parts: &'p [Term]) -> Code {
        let mut parts: Vec<Code> = parts.iter().map(|part| self.stored(part)).collect();
        let tail = parts.pop().expect("a list has a tail");
        self.chain(parts, tail)
    }

    pub(super) fn list(&mut self, items: Vec<Code>) -> Code {
        self.chain(items, Token::Nil.into())
    }

    fn chain(&mut self, items: Vec<Code>, tail: Code) -> Code {
        items
            .into_iter()
            .rev()
            .fold(tail, |tail, item| self.once(Code::op(Prim::Cons, [item, tail])))
    }
}
