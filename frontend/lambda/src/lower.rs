//! Compiles terms to code that finds their weak head normal forms, for normalisation by evaluation.
//!
//! An abstraction becomes a closure, and an argument a thunk unless it is a value already. A
//! definition has a function for each number of arguments that it is called with, so that a call of
//! a name is direct. Only the definitions that are reached are compiled.

use std::collections::BTreeSet;

use dashu_int::IBig;
use kleene_ir::terms::{Lambda, Local, Statement, Term as Code};
use kleene_ir::{Atom, Program};
use rustc_hash::FxHashMap;

use crate::ast::{Definition, Name, Node, Term, shown};
use crate::quote::{Quoter, texts};
use kleene_common::Error;
use kleene_common::scopes::Scopes;
use kleene_kernel::Support;
use kleene_kernel::code::{function, list};

/// A closure takes this many arguments at most, as `support/apply.scm` expects.
const WIDEST_CLOSURE: usize = 3;
const WIDEST_CALL: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Strategy {
    /// Call by need. A closure is labelled with its binders.
    Need,
    /// The same, with the steps of normal order charged.
    Counting,
    /// The same values, but closures and thunks are labelled with their terms, and names stay folded.
    Name,
    /// Call by value, with those labels.
    Value,
    /// Innermost first. The code gives a normal form as data, since a function is normalised before
    /// it is applied, and so is known only at run time.
    Innermost,
}

/// Something that exists once for each strategy, if it is needed at all.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Item {
    /// A function of a definition's free variables and this many arguments.
    Entry(*const Definition, usize),
    /// A closed definition's closure or thunk.
    Value(*const Definition),
    /// A thunk that prints as the name.
    Folded(*const Definition),
}

pub(crate) struct Lowering<'t> {
    pub(crate) support: Support<'t>,
    pub(crate) quoter: Quoter<'t>,
    pub(crate) strategy: Strategy,
    /// Each variable's local, and its level.
    scopes: Scopes<'t, (Local, usize)>,
    /// The levels that the innermost function has used so far.
    used: BTreeSet<usize>,
    items: FxHashMap<(Item, Strategy), Local>,
    pending: Vec<(Item, Strategy, &'t Definition, Local)>,
    numerals: FxHashMap<&'t IBig, Local>,
    functions: Vec<Lambda>,
    values: Vec<Statement>,
}

impl<'t> Lowering<'t> {
    pub(crate) fn new(support: Support<'t>, quoter: Quoter<'t>, strategy: Strategy) -> Self {
        let (used, items, pending, numerals, functions, values) = Default::default();
        let scopes = Scopes::new();
        Lowering {
            support,
            quoter,
            strategy,
            scopes,
            used,
            items,
            pending,
            numerals,
            functions,
            values,
        }
    }

    /// Compiles the definitions that `main` reaches, and gives the whole program.
    pub(crate) fn finish(mut self, main: Vec<Code>) -> Result<Program, Error> {
        while let Some((item, strategy, definition, local)) = self.pending.pop() {
            self.strategy = strategy;
            let value = match item {
                Item::Entry(_, count) => {
                    let (binders, body) = definition.term.binders(count);
                    let params = definition.free.iter().chain(binders).collect::<Vec<_>>();
                    let function = self.function(local, &params, count, |this| this.evaluate(body));
                    self.functions.push(function.0);
                    continue;
                }
                Item::Value(_) if self.is_value(&definition.term) => self.delay(&definition.term),
                Item::Value(_) => self.thunk(&definition.term),
                Item::Folded(_) => {
                    let name = self.quoter.definition(&mut self.support, definition);
                    self.suspend(Some(name), |this| this.call(definition, &[]))
                }
            };
            self.values.push(Statement::Let(local, value));
        }
        let mut statements = vec![Statement::Functions(self.functions)];
        statements.extend(self.values.into_iter().chain(main.into_iter().map(Statement::Do)));
        self.support.finish(statements)
    }

    /// Code that gives the weak head normal form of `term`, or its normal form if innermost first.
    pub(crate) fn evaluate(&mut self, term: &'t Term) -> Code {
        if self.strategy == Strategy::Innermost {
            return self.normalise(term);
        }
        let (head, arguments) = term.spine();
        match &*head.node {
            Node::Defined(definition) => self.call(definition, &arguments),
            Node::Abstraction(..) if !arguments.is_empty() => self.contract(head, &arguments),
            Node::Variable(_) if arguments.is_empty() => {
                let value = self.delay(head);
                self.support.call("evaluated", [value])
            }
            _ => {
                let (function, arguments) = (self.delay(head), self.delay_all(&arguments));
                self.apply(function, arguments)
            }
        }
    }

    fn normalise(&mut self, term: &'t Term) -> Code {
        match &*term.node {
            Node::Defined(definition) => {
                let thunk = self.item(Item::Value(&**definition), definition);
                self.support.call("force", [Code::Local(thunk)])
            }
            Node::Abstraction(binder, body) => {
                let binder = self.quoter.binder(&mut self.support, binder);
                let body = self.normalise(body);
                self.support.call("abstraction", [binder.into(), body])
            }
            Node::Application(function, argument) => {
                let parts = [self.normalise(function), self.normalise(argument)];
                self.support.call("apply-normal", parts)
            }
            _ => self.quoter.part(term).into(),
        }
    }

    fn call(&mut self, definition: &'t Definition, arguments: &[&'t Term]) -> Code {
        let definition = definition.original();
        let count = definition.term.binders(arguments.len().min(WIDEST_CALL)).0.len();
        let mut direct = self.delay_all(arguments);
        let rest = direct.split_off(count);
        let function = if count == 0 && definition.free.is_empty() {
            let value = self.value_of(definition);
            if rest.is_empty() { self.support.call("evaluated", [value]) } else { value }
        } else {
            let free = definition.free.iter().map(|name| self.variable(name)).collect::<Vec<_>>();
            let entry = self.item(Item::Entry(definition, count), definition);
            Code::Call(entry, free.into_iter().chain(direct).collect())
        };
        self.apply(function, rest)
    }

    /// A redex that is written out only binds variables, but is charged like any other.
    fn contract(&mut self, abstraction: &'t Term, arguments: &[&'t Term]) -> Code {
        let (binders, body) = abstraction.binders(arguments.len());
        let mut bound = self.delay_all(arguments);
        let (rest, depth) = (bound.split_off(binders.len()), self.scopes.depth());
        let bindings = binders.iter().zip(bound);
        let mut statements: Vec<_> =
            bindings.map(|(name, value)| Statement::Let(self.bind(name), value)).collect();
        statements.extend(self.charge(binders.len()));
        let function = self.evaluate(body).after(statements);
        self.scopes.leave(depth);
        self.apply(function, rest)
    }

    fn apply(&mut self, mut function: Code, arguments: Vec<Code>) -> Code {
        let (mut arguments, mut statements) = (arguments.into_iter(), Vec::new());
        while arguments.len() > 0 {
            let name = format!("apply-{}", arguments.len().min(WIDEST_CLOSURE));
            let operands = [function].into_iter().chain(arguments.by_ref().take(WIDEST_CLOSURE));
            function = self.support.call(&name, operands);
            if arguments.len() > 0 {
                function = self.support.once(function, &mut statements);
            }
        }
        function.after(statements)
    }

    fn delay_all(&mut self, arguments: &[&'t Term]) -> Vec<Code> {
        arguments.iter().map(|argument| self.delay(argument)).collect()
    }

    /// What is passed for `term` as an argument.
    fn delay(&mut self, term: &'t Term) -> Code {
        match &*term.node {
            Node::Variable(name) => self.variable(name),
            Node::Constant(name) => self.support.ir.text(&**name).into(),
            Node::Numeral(n) => self.numeral(n),
            Node::Abstraction(..) => self.closure(term),
            _ if self.strategy == Strategy::Value => self.evaluate(term),
            Node::Defined(definition) if self.strategy == Strategy::Name => {
                Code::Local(self.item(Item::Folded(&**definition), definition))
            }
            Node::Defined(closed) if closed.free.is_empty() => self.value_of(closed.original()),
            _ if self.only_makes_a_closure(term) => self.evaluate(term),
            _ => self.thunk(term),
        }
    }

    /// Whether `term` is a name with too few arguments, and nothing can tell when it is evaluated.
    fn only_makes_a_closure(&self, term: &Term) -> bool {
        let (head, arguments) = term.spine();
        let Node::Defined(definition) = &*head.node else { return false };
        let binders = definition.original().term.binders(WIDEST_CALL).0;
        arguments.len() < binders.len() && (arguments.is_empty() || self.strategy == Strategy::Need)
    }

    fn is_value(&self, term: &Term) -> bool {
        matches!(*term.node, Node::Abstraction(..)) && self.strategy != Strategy::Innermost
    }

    fn value_of(&mut self, closed: &'t Definition) -> Code {
        match &*closed.term.node {
            Node::Numeral(n) => self.numeral(n),
            _ => Code::Local(self.item(Item::Value(closed), closed)),
        }
    }

    fn variable(&mut self, name: &str) -> Code {
        let Some(&(local, level)) = self.scopes.get(name) else {
            return self.support.ir.text(name).into();
        };
        self.used.insert(level);
        Code::Local(local)
    }

    fn numeral(&mut self, n: &'t IBig) -> Code {
        if let Some(&known) = self.numerals.get(n) {
            return Code::Local(known);
        }
        let [local, f, x] = ["numeral", "f", "x"].map(|name| self.support.local(name));
        let operands = [self.support.ir.integer(n).into(), Code::Local(f), Code::Local(x)];
        let body = self.support.call("iterate", operands).after(Vec::from_iter(self.charge(2)));
        let label = Some(texts(&mut self.support.ir, ["f", "x"]));
        self.functions.push(Lambda { local, params: vec![f, x], body, label, cold: false });
        self.numerals.insert(n, local);
        Code::Local(local)
    }

    fn closure(&mut self, abstraction: &'t Term) -> Code {
        let (binders, body) = abstraction.binders(WIDEST_CLOSURE);
        let names = || binders.iter().map(|binder| shown(binder));
        let local = self.support.local(&format!("λ{}", names().collect::<Vec<_>>().join(".")));
        let (mut lambda, held) =
            self.function(local, &binders, binders.len(), |this| this.evaluate(body));
        lambda.label = Some(match self.source(abstraction) {
            Some(source) => self.label(source, held),
            None => texts(&mut self.support.ir, names()),
        });
        lambda.into()
    }

    fn thunk(&mut self, term: &'t Term) -> Code {
        self.suspend(self.source(term), |this| this.evaluate(term))
    }

    fn suspend(&mut self, source: Option<Atom>, body: impl FnOnce(&mut Self) -> Code) -> Code {
        let local = self.support.local("thunk");
        let (mut lambda, held) = self.function(local, &[], 0, body);
        lambda.label = source.map(|source| self.label(source, held));
        let maker = if source.is_some() { "suspend-with-source" } else { "suspend" };
        self.support.call(maker, [lambda.into()])
    }

    /// `term` as data, if its closure or thunk may have to be printed.
    fn source(&self, term: &Term) -> Option<Atom> {
        matches!(self.strategy, Strategy::Name | Strategy::Value).then(|| self.quoter.part(term))
    }

    /// A closure holds its variables in the order of their making, which is that of their levels.
    fn label(&mut self, source: Atom, held: BTreeSet<usize>) -> Atom {
        let indices = held.iter().map(|level| Atom::Int((self.scopes.depth() - level - 1) as i64));
        let items = [source].into_iter().chain(indices).collect();
        list(&mut self.support.ir, "source", items, kleene_ir::Token::Nil)
    }

    /// A function that charges `steps`, and the levels that it needs from outside.
    fn function(
        &mut self,
        local: Local,
        params: &[&'t Name],
        steps: usize,
        body: impl FnOnce(&mut Self) -> Code,
    ) -> (Lambda, BTreeSet<usize>) {
        let (depth, outer) = (self.scopes.depth(), std::mem::take(&mut self.used));
        let params = params.iter().map(|name| self.bind(name)).collect();
        let body = body(self).after(Vec::from_iter(self.charge(steps)));
        self.scopes.leave(depth);
        let mut held = std::mem::replace(&mut self.used, outer);
        held.retain(|&level| level < depth);
        self.used.extend(&held);
        (function(local, params, body), held)
    }

    fn bind(&mut self, name: &'t str) -> Local {
        let local = self.support.local(shown(name));
        self.scopes.bind(name, (local, self.scopes.depth()));
        local
    }

    fn charge(&mut self, steps: usize) -> Option<Statement> {
        (self.strategy == Strategy::Counting && steps > 0)
            .then(|| Statement::Do(self.support.call("charge", [Atom::Int(steps as i64).into()])))
    }

    fn item(&mut self, item: Item, definition: &'t Definition) -> Local {
        *self.items.entry((item.clone(), self.strategy)).or_insert_with(|| {
            let local = self.support.local(&definition.name);
            self.pending.push((item, self.strategy, definition, local));
            local
        })
    }
}
