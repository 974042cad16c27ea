//! Quasiquotation, which builds only what has something unquoted within it.

use super::Expander;
use super::core::Core;
use super::expr::call;
use super::scopes::{Binding, Env};
use super::syntax::{Node, Syntax};
use crate::ast::{Expr, Kind};
use kleene_common::tokens::Parsed;
use kleene_kernel::read::malformed;

impl Expander<'_> {
    pub(super) fn quasiquote(&mut self, template: Syntax, env: Env) -> Parsed<Expr> {
        let built = self.built(template, 1, env)?;
        self.or_quoted(built, template)
    }

    /// The code that builds a template, unless it is a constant. `level` counts the quasiquotes around it that no
    /// unquote has cancelled.
    fn built(&mut self, template: Syntax, level: usize, env: Env) -> Parsed<Option<Expr>> {
        let span = self.arena.span(template);
        self.nested(span, |this| {
            match (this.mark(template, env), this.arena.node(template).clone()) {
                (Some((Core::Unquote, inner)), _) if level == 1 => this.expr(inner, env).map(Some),
                (Some((Core::UnquoteSplicing, _)), _) if level == 1 => {
                    Err(malformed("`,@` must stand within a list", span))
                }
                (Some((mark, _)), Node::Pair(keyword, rest)) => {
                    let level = if mark == Core::Quasiquote { level + 1 } else { level - 1 };
                    let (keyword, rest) =
                        (this.or_quoted(None, keyword)?, this.built(rest, level, env)?);
                    Ok(rest.map(|rest| call("cons", vec![keyword, rest], span)))
                }
                (_, Node::Pair(..)) => this.built_list(template, level, env),
                (_, Node::Vector(items)) => Ok(this
                    .built(items, level, env)?
                    .map(|list| call("list->vector", vec![list], span))),
                _ => Ok(None),
            }
        })
    }

    fn built_list(&mut self, mut template: Syntax, level: usize, env: Env) -> Parsed<Option<Expr>> {
        // Each item is its syntax, its code unless it is a constant, and whether it is spliced.
        let (span, mut items) = (self.arena.span(template), Vec::new());
        while let Some((item, rest)) =
            self.arena.pair(template).filter(|_| self.mark(template, env).is_none())
        {
            items.push(match self.mark(item, env) {
                Some((Core::UnquoteSplicing, inner)) if level == 1 => {
                    (item, Some(self.expr(inner, env)?), true)
                }
                _ => (item, self.built(item, level, env)?, false),
            });
            template = rest;
        }
        let end = self.built(template, level, env)?;
        if end.is_none() && items.iter().all(|(_, code, _)| code.is_none()) {
            return Ok(None);
        }
        let (mut lists, mut run) = (Vec::new(), Vec::new());
        for (item, code, is_spliced) in items {
            let code = self.or_quoted(code, item)?;
            match is_spliced {
                true => lists.extend([call("list", std::mem::take(&mut run), span), code]),
                false => run.push(code),
            }
        }
        lists.extend((!run.is_empty()).then(|| call("list", run, span)));
        if !self.arena.is_nil(template) {
            lists.push(self.or_quoted(end, template)?);
        }
        Ok(Some(if lists.len() == 1 { lists.remove(0) } else { call("append", lists, span) }))
    }

    /// The keyword and the operand of `(unquote x)` and its kin.
    fn mark(&mut self, form: Syntax, env: Env) -> Option<(Core, Syntax)> {
        let (operand, end) = self.arena.pair(self.arena.pair(form)?.1)?;
        match self.arena.is_nil(end).then(|| self.head(form, env))?? {
            Binding::Core(mark @ (Core::Quasiquote | Core::Unquote | Core::UnquoteSplicing)) => {
                Some((mark, operand))
            }
            _ => None,
        }
    }

    fn or_quoted(&mut self, built: Option<Expr>, template: Syntax) -> Parsed<Expr> {
        let span = self.arena.span(template);
        built.map_or_else(
            || self.datum(template).map(|datum| Expr { span, kind: Kind::Quote(datum) }),
            Ok,
        )
    }
}
