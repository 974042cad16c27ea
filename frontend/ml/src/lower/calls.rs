//! Functions and their calls. A curried function takes all its parameters at once, so a call that
//! supplies them makes no closure.

use kleene_ir::terms::{Lambda, Local, Statement, Term};
use kleene_ir::{Place, Prim};

use super::{Binding, Lowering};
use crate::library::{Module, SHOW};
use crate::primitive::Primitive;
use crate::typed::{Expr, Function, Head, Var};
use crate::types::{Decl, Layout, Type};
use kleene_kernel::code::{self, int};

/// A function of more parameters is several functions, and a call likewise.
pub(super) const WIDEST: usize = 12;

impl<'s> Lowering<'s> {
    /// `function`, and those directly within it whose parameters it can take too.
    fn levels<'f>(&self, function: &'f Function) -> Vec<&'f Function> {
        // A mutable field is read as soon as its argument comes.
        let types = &self.checker.types;
        let can_wait = |head: &Head| {
            head.is_certain(types)
                && !matches!(*head, Head::Record(decl) if types[decl].has_mutable_field())
        };
        let inner = |outer: &&'f Function| match &outer.cases[..] {
            [only] if only.guard.is_none() && only.pattern.has_only(&can_wait) => {
                match &only.body {
                    Expr::Function(inner) => Some(&**inner),
                    _ => None,
                }
            }
            _ => None,
        };
        std::iter::successors(Some(function), inner).take(WIDEST).collect()
    }

    pub(super) fn arity(&self, function: &Function) -> usize {
        self.levels(function).len()
    }

    /// `defines` is its name, if it is a function of the top level.
    pub(super) fn function(
        &mut self,
        local: Local,
        function: &Function,
        defines: Option<Var>,
    ) -> Lambda {
        let (levels, mut statements) = (self.levels(function), Vec::new());
        let params: Vec<Local> = levels.iter().map(|_| self.local("")).collect();
        let (last, others) = levels.split_last().expect("a function has a parameter");
        for (level, &param) in others.iter().zip(&params) {
            self.destructure(param, &level.cases[0].pattern, &mut statements);
        }
        let mut body =
            self.cases(params[others.len()], None, &last.cases, Err(last.span)).after(statements);
        if let Some((var, calls_left)) = defines.zip(self.calls_left) {
            body = self.traced(var, &levels, &params, body, calls_left);
        }
        self.lambda(local, params, body)
    }

    fn traced(
        &mut self,
        var: Var,
        levels: &[&Function],
        params: &[Local],
        body: Term,
        calls_left: Local,
    ) -> Term {
        let name = Term::from(self.string(self.checker.variable(var).name.as_bytes()));
        let mut arguments = int(0);
        for (level, &param) in levels.iter().zip(params).rev() {
            let shown = self.shown(param, self.checker.variable(level.parameter).ty);
            arguments = self.construct(Layout::Pair, false, vec![shown, arguments]);
        }
        let (result, exception) = (self.local("result"), self.local("exception"));
        let exn = self.checker.types.fresh(Decl::EXN, Default::default());
        let outcomes =
            [(" --> ", result, levels[levels.len() - 1].result), (" raises ", exception, exn)];
        let [returns, raises] = outcomes.map(|(how, local, ty)| {
            let operands =
                vec![name.clone(), self.string(how.as_bytes()).into(), self.shown(local, ty)];
            Statement::Do(self.support(&SHOW, "leave", operands))
        });
        let again = Term::Raise(Box::new(Term::Local(exception))).after(vec![raises]);
        let fewer = Term::Assign(
            calls_left,
            Box::new(Term::op(Prim::WrapSub, [Term::Local(calls_left), int(1)])),
        );
        Term::Local(result).after(vec![
            Statement::Do(
                Term::Local(calls_left)
                    .choose(fewer, Term::Fail(Box::new(self.string(b"").into()), Place::NONE)),
            ),
            Statement::Do(self.support(&SHOW, "enter", vec![name, arguments])),
            Statement::Let(result, Term::Try(Box::new(body), exception, Box::new(again))),
            returns,
        ])
    }

    fn shown(&mut self, value: Local, ty: Type) -> Term {
        let operands = vec![self.shape(ty).into(), Term::Local(value)];
        self.support(&SHOW, "text", operands)
    }

    pub(super) fn lambda(&mut self, local: Local, params: Vec<Local>, body: Term) -> Lambda {
        self.widest = self.widest.max(params.len());
        Lambda {
            local,
            params,
            body,
            label: None,
            cold: self.module.is_some_and(|module| module.is_cold),
        }
    }

    pub(super) fn call(&mut self, function: &Expr, arguments: &[Expr]) -> Term {
        if let Expr::Primitive(used) = function {
            match (&used.primitive, arguments) {
                (Primitive::And, [a, b]) => return self.expr(a).choose(self.expr(b), int(0)),
                (Primitive::Or, [a, b]) => return self.expr(a).choose(int(1), self.expr(b)),
                (primitive, [Expr::Variable(var), rest @ ..])
                    if primitive.accesses_reference()
                        && let Binding::Contents(local) = self.binding(*var) =>
                {
                    let mut statements = Vec::new();
                    let mut rest = self.operands(rest, &mut statements);
                    let value = match primitive {
                        Primitive::Increase(by) => {
                            Term::op(Prim::WrapAdd, [Term::Local(local), int(*by)])
                        }
                        Primitive::Assign => self.as_contents(*var, rest.remove(0)),
                        _ => return self.apply(Term::Local(local), rest).after(statements),
                    };
                    return Term::Assign(local, Box::new(value)).after(statements);
                }
                _ => {}
            }
        }
        let mut statements = Vec::new();
        let values = self.operands(arguments, &mut statements);
        let call = match function {
            Expr::Primitive(used) => {
                self.saturate(used.arity, values, |this, all| this.primitive(used, all))
            }
            Expr::Variable(var) => self.call_variable(*var, values),
            _ => {
                let function = self.expr(function);
                self.apply(function, values)
            }
        };
        call.after(statements)
    }

    /// Calls a value of the library on as many operands as it takes.
    pub(super) fn support(
        &mut self,
        module: &'static Module,
        name: &'s str,
        operands: Vec<Term>,
    ) -> Term {
        let var = self.checker.support(module, name);
        self.call_variable(var, operands)
    }

    fn call_variable(&mut self, var: Var, values: Vec<Term>) -> Term {
        match self.binding(var) {
            Binding::Function(local, arity) if !values.is_empty() => {
                self.saturate(arity, values, |_, all| Term::Call(local, all))
            }
            Binding::Function(local, _) | Binding::Value(local) => {
                self.apply(Term::Local(local), values)
            }
            Binding::Contents(_) => unreachable!("a private reference is only read and written"),
        }
    }

    /// Gives `call` exactly `arity` values: with too few in a closure, and any others to its result.
    fn saturate(
        &mut self,
        arity: usize,
        mut values: Vec<Term>,
        call: impl FnOnce(&mut Self, Vec<Term>) -> Term,
    ) -> Term {
        let missing: Vec<Local> = (values.len()..arity).map(|_| self.local("")).collect();
        values.extend(missing.iter().copied().map(Term::Local));
        let rest = values.split_off(arity);
        let result = call(self, values);
        if missing.is_empty() {
            return self.apply(result, rest);
        }
        let local = self.local("partial");
        self.lambda(local, missing, result).into()
    }

    /// Calls an unknown function on values that can be repeated.
    pub(super) fn apply(&mut self, mut function: Term, values: Vec<Term>) -> Term {
        let mut statements = Vec::new();
        for chunk in values.chunks(WIDEST) {
            let all = [&[self.once(function, &mut statements)], chunk].concat();
            let applier = *self
                .appliers
                .entry(chunk.len())
                .or_insert_with(|| self.locals.push(format!("apply_{}", chunk.len())));
            function = takes(&all[0], chunk.len())
                .choose(Term::Apply(all.clone()), Term::Call(applier, all).seldom());
        }
        function.after(statements)
    }

    /// The widest goes first, since each may need narrower ones.
    pub(super) fn define_appliers(&mut self) -> Statement {
        let mut appliers = Vec::new();
        while let Some((count, local)) = self.appliers.pop_last() {
            let params: Vec<Local> = (0..=count).map(|_| self.local("")).collect();
            let (function, values) = (
                Term::Local(params[0]),
                Vec::from_iter(params[1..].iter().copied().map(Term::Local)),
            );
            let body = (1..=self.widest).rev().filter(|&arity| arity != count).fold(
                int(0),
                |others, arity| {
                    let call = |_: &mut Self, all: Vec<Term>| {
                        Term::Apply([vec![function.clone()], all].concat())
                    };
                    takes(&function, arity)
                        .choose(self.saturate(arity, values.clone(), call), others)
                },
            );
            appliers.push(code::function(local, params, body));
        }
        Statement::Functions(appliers)
    }
}

fn takes(closure: &Term, count: usize) -> Term {
    Term::op(Prim::IsClosure, [closure.clone(), int(count as i64 + 1)])
}
