//! Procedures and their calls.

use kleene_ir::terms::{self, Local, Statement, Term};
use kleene_ir::{Atom, Op, Prim, Token};

use super::bindings::{Holds, Variable};
use super::{Lowering, Need, is};
use crate::Span;
use crate::code;
use crate::scheme::ast::{Declaration, Expr, Kind, Lambda};
use crate::scheme::library::Tag;
use crate::scheme::parse::MOST_PARAMS;

impl<'a> Lowering<'a> {
    /// Whether the operands of closures and the right sides of `let` are passed unevaluated.
    pub(super) fn delays(&self) -> bool {
        self.is_normal_order && self.site.is_none()
    }

    /// A `lambda` as a value.
    pub(super) fn procedure(&mut self, lambda: &'a Lambda, name: Option<&Declaration>) -> Term {
        let name = name.filter(|name| !name.is_hidden);
        let local = self.local(name.map_or("lambda", |name| &name.name));
        let Some(rest) = &lambda.rest else {
            return Term::from(self.function(local, lambda, name));
        };

        let (site, arguments) = (self.local("site"), self.local("arguments"));
        let name: Atom = name.map_or(Token::False.into(), |name| self.ir.text(&name.name));
        let too_few =
            self.wrong_count(name, format!("at least {}", lambda.params.len()), site, arguments);
        let depth = self.scopes.depth();
        let params: Vec<Local> = lambda
            .params
            .iter()
            .chain([rest])
            .map(|param| self.declare(param, Holds::Value).local)
            .collect();
        let body = self.body(&lambda.body, Need::Value);
        self.scopes.leave(depth);
        let body = self.unpack(
            arguments,
            &params[..params.len() - 1],
            params.last().copied(),
            body,
            too_few,
        );
        let function = code::function(local, vec![site, arguments], body);
        Term::op(Op::Make(Tag::Variadic as u16), [Term::from(function), name.into()])
    }

    /// A `lambda` that has no rest parameter.
    pub(super) fn function(
        &mut self,
        local: Local,
        lambda: &'a Lambda,
        name: Option<&Declaration>,
    ) -> terms::Lambda {
        let (depth, holds) =
            (self.scopes.depth(), if self.delays() { Holds::Thunk } else { Holds::Value });
        let params = lambda.params.iter().map(|param| self.declare(param, holds).local).collect();
        let body = self.body(&lambda.body, Need::Value);
        self.scopes.leave(depth);
        self.linker.arities.insert(lambda.params.len());
        let label = name
            .filter(|name| !name.is_hidden && self.site.is_none())
            .map(|name| self.label(&name.name));
        terms::Lambda { local, params, body, label, cold: false }
    }

    pub(super) fn thunk(&mut self, expr: &'a Expr, name: Option<&Declaration>) -> Term {
        if let Kind::Variable(name) = &expr.kind
            && let Some(Variable { local, holds: Holds::Thunk, .. }) =
                self.scopes.get(name).map(|&index| self.variables[index])
        {
            return Term::Local(local);
        }
        let (local, body) = (self.local("thunk"), self.value_named(expr, name));
        Term::from(code::function(local, Vec::new(), body))
    }

    /// Binds `params` to the items of the list `arguments`, and `rest` to what is left. Gives
    /// `otherwise` if there are too few, or too many and no `rest`.
    pub(super) fn unpack(
        &mut self,
        arguments: Local,
        params: &[Local],
        rest: Option<Local>,
        body: Term,
        otherwise: Term,
    ) -> Term {
        let tails: Vec<Local> =
            [arguments].into_iter().chain(params.iter().map(|_| self.local(""))).collect();
        let last = Term::Local(tails[params.len()]);
        let fits = if rest.is_some() { true.into() } else { is(last.clone(), Token::Nil) };
        let take = |later: Term, (&param, tails): (&Local, &[Local])| {
            let part = |prim| Term::op(prim, [Term::Local(tails[0])]);
            let halves = vec![
                Statement::Let(param, part(Prim::Car)),
                Statement::Let(tails[1], part(Prim::Cdr)),
            ];
            part(Prim::IsPair).choose(later.after(halves), false.into())
        };
        // The body is reached only through the test's last step, so all that the test binds is in scope.
        let test = params.iter().zip(tails.windows(2)).rev().fold(fits, take);
        test.choose(
            body.after(rest.map(|rest| Statement::Let(rest, last)).into_iter().collect()),
            otherwise,
        )
    }

    pub(super) fn apply(
        &mut self,
        operator: &'a Expr,
        operands: &'a [Expr],
        span: Span,
        need: Need,
    ) -> Term {
        let library = match &operator.kind {
            Kind::Library(name) => Some(*name),
            Kind::Variable(name) if self.scopes.get(name).is_none() && self.is_predefined(name) => {
                Some(&**name)
            }
            _ => None,
        };
        if let Some(intrinsic) = library.and_then(|name| name.strip_prefix('%')) {
            return self.intrinsic(intrinsic, operands, need);
        }
        if let Some(name) = library.filter(|name| self.library_takes(name, operands.len())) {
            let args = operands.iter().map(|operand| self.value(operand)).collect();
            return self.call_library(name, args, span, need);
        }
        let args = operands.iter().map(|operand| {
            if self.delays() { self.thunk(operand, None) } else { self.value(operand) }
        });
        let args = args.collect();
        need.of_value(self.call(operator, args, span))
    }

    fn call(&mut self, operator: &'a Expr, args: Vec<Term>, span: Span) -> Term {
        match &operator.kind {
            Kind::Variable(name)
                if let Some(&variable) = self.scopes.get(name)
                    && self.variables[variable].holds == Holds::Function(args.len()) =>
            {
                let call = Term::Call(self.variables[variable].local, args);
                self.once_defined(variable, name, operator.span, call)
            }
            // A named `let`. Its call moves inside, where the function is known.
            Kind::Letrec(bindings, body) if let [operator] = &body[..] => {
                self.bind_recursively(bindings, |this| this.call(operator, args, span))
            }
            _ => {
                let mut statements = Vec::new();
                let parts = [self.value(operator)].into_iter().chain(args).collect::<Vec<_>>();
                let parts: Vec<Term> =
                    parts.into_iter().map(|part| self.once(part, &mut statements)).collect();
                let site = self.site("call", span);
                if parts.len() > MOST_PARAMS + 1 {
                    let args = vec![parts[0].clone(), self.list(&parts[1..], &mut statements)];
                    return self.call_at("call-other", site, args, Need::Value).after(statements);
                }
                let other =
                    Term::Call(self.other_call(parts.len() - 1), [&[site], &parts[..]].concat())
                        .seldom();
                let suits = Term::op(
                    Prim::IsClosure,
                    [parts[0].clone(), Atom::Int(parts.len() as i64).into()],
                );
                suits.choose(Term::Apply(parts), other).after(statements)
            }
        }
    }

    /// A new list of `items`, which must be repeatable.
    pub(super) fn list(&mut self, items: &[Term], statements: &mut Vec<Statement>) -> Term {
        let cons =
            |tail, item: &Term| self.once(Term::op(Prim::Cons, [item.clone(), tail]), statements);
        items.iter().rev().fold(Token::Nil.into(), cons)
    }
}
