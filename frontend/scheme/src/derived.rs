//! Expands the top rung's derived forms into the core language.

use crate::ast::{Binding, Expr, Kind, Lambda};
use crate::parse::{Parser, misshapen, pairs};
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Span};
use kleene_kernel::datum::{Data, Datum};
use kleene_kernel::forms::{self, Clause, Outcome, conditional, reference, sequence};
use kleene_kernel::read::malformed;

/// A flat form expands to one level for each of its parts, and those levels cost stack.
const MOST_PARTS: usize = 100_000;

impl<'d> Parser<'d> {
    pub(crate) fn derived(&mut self, keyword: &str, rest: &'d [Datum], span: Span) -> Parsed<Kind> {
        self.expanded_parts += rest.len();
        if self.expanded_parts > MOST_PARTS && keyword != "begin" {
            return Err(Diagnostic::limit(format!(
                "nesting limit reached: more than {MOST_PARTS} cases"
            ))
            .at(span, ""));
        }
        let expr = match (keyword, rest) {
            ("begin", [_, ..]) => sequence(self.exprs(rest)?, span),
            ("when", [test, body @ ..]) => {
                conditional(self.expr(test)?, self.clause(body, span)?, void(span), span)
            }
            ("unless", [test, body @ ..]) => {
                conditional(self.expr(test)?, void(span), self.clause(body, span)?, span)
            }
            ("and", _) => forms::conjunction(self.exprs(rest)?, span),
            ("or", _) => forms::disjunction(self.exprs(rest)?, || self.hidden(span), span),
            ("cond", _) => self.cond(rest, span)?,
            ("case", [key, clauses @ ..]) => self.case(key, clauses, span)?,
            ("let*", [bindings, body @ ..]) => self.let_star(bindings, body, span)?,
            ("quasiquote", [template]) => self.template(template, 1)?.into_expr(template),
            _ => return Err(misshapen(keyword, span)),
        };
        self.expanded_parts -= rest.len();
        Ok(expr.kind)
    }

    pub(crate) fn named_let(
        &mut self,
        name: &'d Datum,
        bindings: &'d Datum,
        body: &'d [Datum],
        span: Span,
    ) -> Parsed<Kind> {
        let pairs = pairs(bindings)?;
        let values = pairs.iter().map(|[_, value]| self.expr(value)).collect::<Parsed<Vec<_>>>()?;
        let depth = self.scopes.depth();
        let declaration = self.bind_distinct([name].into_iter())?.remove(0);
        let params = self.bind_distinct(pairs.iter().map(|[name, _]| name))?;
        let lambda = Lambda { params, rest: None, result: None, body: self.body(body, span)? };
        self.scopes.leave(depth);
        Ok(forms::named_let(declaration, lambda, values, span).kind)
    }

    fn let_star(&mut self, bindings: &'d Datum, body: &'d [Datum], span: Span) -> Parsed<Expr> {
        let (depth, pairs) = (self.scopes.depth(), pairs(bindings)?);
        self.expanded_parts += pairs.len();
        if self.expanded_parts > MOST_PARTS {
            return Err(Diagnostic::limit(format!(
                "nesting limit reached: more than {MOST_PARTS} bindings"
            ))
            .at(span, ""));
        }
        let mut bindings = Vec::new();
        for [name, value] in pairs {
            let value = self.expr(value)?;
            bindings.push(Binding {
                declaration: self.bind_distinct([name].into_iter())?.remove(0),
                value,
            });
        }
        let body = self.body(body, span)?;
        self.scopes.leave(depth);
        self.expanded_parts -= bindings.len();
        Ok(forms::let_star(bindings, body, span))
    }

    fn cond(&mut self, clauses: &'d [Datum], span: Span) -> Parsed<Expr> {
        let (clauses, default) = self.without_else(clauses);
        let mut parsed = Vec::new();
        for clause in clauses {
            let Some([test, rest @ ..]) =
                clause.items().filter(|items| !self.starts_with(items, "else"))
            else {
                return Err(misshapen("cond", clause.span));
            };
            let test = self.expr(test)?;
            let outcome = match rest {
                [] => Outcome::Test,
                [_, receiver] if self.starts_with(rest, "=>") => {
                    Outcome::Receiver(self.expr(receiver)?)
                }
                _ if self.starts_with(rest, "=>") => {
                    return Err(malformed("`=>` is followed by one procedure", clause.span));
                }
                body => Outcome::Body(self.clause(body, clause.span)?),
            };
            parsed.push(Clause { test, outcome, span: clause.span });
        }
        let default = default.map_or(Ok(void(span)), |body| self.clause(body, span))?;
        Ok(forms::cond(parsed, default, |span| self.hidden(span)))
    }

    fn case(&mut self, key: &'d Datum, clauses: &'d [Datum], span: Span) -> Parsed<Expr> {
        let binding = Binding { declaration: self.hidden(span), value: self.expr(key)? };
        let (clauses, default) = self.without_else(clauses);
        let mut parsed = Vec::new();
        for clause in clauses {
            let Some([data @ Datum { kind: Data::List(items, None), .. }, body @ ..]) =
                clause.items()
            else {
                return Err(misshapen("case", clause.span));
            };
            let (test, sought) =
                if let [only] = &items[..] { ("equal?", only) } else { ("member", data) };
            let test =
                call(test, vec![reference(&binding.declaration), quotation(sought)], clause.span);
            parsed.push((test, self.clause(body, clause.span)?));
        }
        let default = default.map_or(Ok(void(span)), |body| self.clause(body, span))?;
        let cases = parsed
            .into_iter()
            .rev()
            .fold(default, |rest, (test, body)| conditional(test, body, rest, span));
        Ok(Expr { span, kind: Kind::Let(vec![binding], vec![cases]) })
    }

    /// The clauses before a final `else`, and its body.
    fn without_else(&self, clauses: &'d [Datum]) -> (&'d [Datum], Option<&'d [Datum]>) {
        match clauses {
            [others @ .., last]
                if let Some(items) = last.items()
                    && self.starts_with(items, "else") =>
            {
                (others, Some(&items[1..]))
            }
            _ => (clauses, None),
        }
    }

    fn starts_with(&self, items: &[Datum], word: &str) -> bool {
        items.first().and_then(Datum::symbol) == Some(word) && self.scopes.get(word).is_none()
    }

    fn clause(&mut self, body: &'d [Datum], span: Span) -> Parsed<Expr> {
        Ok(sequence(self.body(body, span)?, span))
    }

    /// `level` counts the quasiquotes around `datum` that no unquote has cancelled.
    fn template(&mut self, datum: &'d Datum, level: usize) -> Parsed<Template> {
        match &datum.kind {
            Data::List(items, tail) => {
                self.list_template(items, tail.as_deref(), level, datum.span)
            }
            Data::Vector(items) => {
                Ok(match self.list_template(items, None, level, datum.span)? {
                    Template::Built(list) => {
                        Template::Built(call("list->vector", vec![list], datum.span))
                    }
                    constant => constant,
                })
            }
            _ => Ok(Template::Constant),
        }
    }

    fn list_template(
        &mut self,
        items: &'d [Datum],
        tail: Option<&'d Datum>,
        level: usize,
        span: Span,
    ) -> Parsed<Template> {
        // `(a . ,b)` reads as `(a unquote b)`, so a mark counts in the last place but one.
        let mark = items.iter().nth_back(1).and_then(Datum::symbol).filter(|_| tail.is_none());
        let last_level = match mark {
            Some("unquote" | "unquote-splicing") => level - 1,
            Some("quasiquote") => level + 1,
            _ => level,
        };
        let (items, end) = match (items, tail) {
            ([.., _, _], _) if last_level == 0 && mark != Some("unquote") => {
                return Err(malformed("`,@` must stand within a list", span));
            }
            ([others @ .., _, value], _) if last_level == 0 => (others, Some(self.expr(value)?)),
            (_, Some(tail)) if let Template::Built(end) = self.template(tail, level)? => {
                (items, Some(end))
            }
            _ => (items, None),
        };
        let mut is_constant = end.is_none();
        let (mut lists, mut run) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            let level = if index + 1 == items.len() && last_level > 0 { last_level } else { level };
            if let (Some(("unquote-splicing", [value])), 1) = (item.form(), level) {
                lists.extend([call("list", std::mem::take(&mut run), span), self.expr(value)?]);
                is_constant = false;
            } else {
                let template = self.template(item, level)?;
                is_constant &= matches!(template, Template::Constant);
                run.push(template.into_expr(item));
            }
        }
        lists.extend((!run.is_empty()).then(|| call("list", run, span)));
        lists.extend(end.or(tail.map(quotation)));
        Ok(match lists.len() {
            _ if is_constant => Template::Constant,
            1 => Template::Built(lists.remove(0)),
            _ => Template::Built(call("append", lists, span)),
        })
    }
}

enum Template {
    /// Nothing in it is unquoted.
    Constant,
    Built(Expr),
}

impl Template {
    fn into_expr(self, datum: &Datum) -> Expr {
        match self {
            Template::Constant => quotation(datum),
            Template::Built(expr) => expr,
        }
    }
}

pub(crate) fn void(span: Span) -> Expr {
    call("void", Vec::new(), span)
}

fn call(procedure: &'static str, args: Vec<Expr>, span: Span) -> Expr {
    Expr {
        span,
        kind: Kind::Apply(
            [Expr { span, kind: Kind::Library(procedure) }].into_iter().chain(args).collect(),
        ),
    }
}

fn quotation(datum: &Datum) -> Expr {
    Expr { span: datum.span, kind: Kind::Quote(datum.clone()) }
}

#[cfg(test)]
mod tests {
    use super::MOST_PARTS;
    use crate::ast::Rung;
    use crate::parse::parse;
    use kleene_common::{Severity, Source};

    #[test]
    fn nested_let_stars_share_the_limit() {
        let bindings = "(x 1) ".repeat(MOST_PARTS / 2);
        let source = Source::new("f", &format!("(let* ({bindings}) (let* ({bindings}) x))"));
        let error = parse(&source, Rung::Scheme).err();
        assert_eq!(error.map(|error| error.severity()), Some(Severity::Limit));
    }
}
