//! Expressions.

use dashu_int::IBig;

use super::Expander;
use super::core::Core;
use super::scopes::{Binding, Env};
use super::syntax::{Node, Syntax};
use crate::annotation::Type;
use crate::ast::{self, Declaration, Expr, Flavour, Kind, Lambda};
use crate::parse::{MOST_PARAMS, distinct, not_supported};
use crate::{library, names};
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Span};
use kleene_kernel::datum::{Data, Datum};
use kleene_kernel::forms::{named_let, sequence};
use kleene_kernel::read::malformed;

impl Expander<'_> {
    pub(super) fn expr(&mut self, form: Syntax, env: Env) -> Parsed<Expr> {
        let span = self.arena.span(form);
        self.nested(span, |this| {
            let (form, core) = this.expand_head(form, env)?;
            let kind = match (core, this.arena.node(form)) {
                (Some(core), _) => this.core_form(core, form, env)?,
                (_, Node::Name(_)) => this.variable(form, env)?,
                (_, Node::Pair(..)) => this.application(form, env)?,
                (_, Node::Nil) => return Err(malformed("`()` must be quoted", span)),
                (_, Node::Atom(data))
                    if let (Data::Ratio(above, below), Flavour::Scheme) =
                        (&**data, this.flavour) =>
                {
                    let literal = |n: &IBig| Expr {
                        span,
                        kind: Kind::Literal(Datum { span, kind: Data::Integer(n.clone()) }),
                    };
                    call("/", vec![literal(above), literal(below)], span).kind
                }
                (_, Node::Vector(_) | Node::Atom(_)) => Kind::Literal(this.datum(form)?),
            };
            Ok(Expr { span: this.arena.span(form), kind })
        })
    }

    pub(super) fn exprs(&mut self, forms: &[Syntax], env: Env) -> Parsed<Vec<Expr>> {
        forms.iter().map(|&form| self.expr(form, env)).collect()
    }

    pub(super) fn datum(&mut self, form: Syntax) -> Parsed<Datum> {
        let mut room = self.allowance.saturating_sub(self.work);
        let datum = self.arena.datum(form, &mut room);
        self.work = self.allowance - room;
        self.spend(self.arena.span(form))?;
        Ok(datum.expect("there was room"))
    }

    fn core_form(&mut self, core: Core, form: Syntax, env: Env) -> Parsed<Kind> {
        let (operands, span) = (self.operands(form)?, self.arena.span(form));
        Ok(match (core, &operands[..]) {
            (Core::Quote, &[datum]) => Kind::Quote(self.datum(datum)?),
            (Core::Quasiquote, &[template]) => self.quasiquote(template, env)?.kind,
            (Core::If, [_, _] | [_, _, _]) => {
                let mut parts = self.exprs(&operands, env)?;
                parts.resize_with(3, || call("void", Vec::new(), span));
                Kind::If(parts.try_into().ok().expect("there are three"))
            }
            (Core::Lambda, [formals, body @ ..]) => {
                let mut procedure = self.lambda(*formals, body, span, env)?;
                let keyword =
                    self.arena.pair(form).and_then(|(head, _)| self.arena.identifier(head));
                if let Kind::Lambda(lambda) = &mut procedure {
                    lambda.origin = keyword
                        .filter(|&it| self.arena.spelling(it).origin.is_none())
                        .map(|_| span);
                }
                procedure
            }
            (Core::Set, &[name, value]) if self.arena.identifier(name).is_some() => {
                self.assignment(name, value, env)?
            }
            (Core::Begin, [_, ..]) => sequence(self.exprs(&operands, env)?, span).kind,
            (Core::Let, [name, bindings, body @ ..]) if self.arena.identifier(*name).is_some() => {
                self.named_let(*name, *bindings, body, span, env)?
            }
            (Core::Let | Core::Letrec, [bindings, body @ ..]) => {
                self.binding_form(core == Core::Letrec, *bindings, body, span, env)?
            }
            (Core::LetSyntax | Core::LetrecSyntax, [bindings, body @ ..]) => {
                let inner = self.new_frame(env);
                for [name, transformer] in self.pairs(*bindings)? {
                    let binding = self.transformer(
                        transformer,
                        if core == Core::LetSyntax { env } else { inner },
                    )?;
                    self.bind_name(name, binding, inner)?;
                }
                sequence(self.body(body, span, inner)?, span).kind
            }
            (Core::Body, _) => sequence(self.body(&operands, span, env)?, span).kind,
            (Core::Count, _) => {
                Kind::Literal(Datum { span, kind: Data::Integer(operands.len().into()) })
            }
            (Core::Define | Core::DefineSyntax | Core::DefineStructure, _) => {
                return Err(malformed(
                    "`define` must stand at the top level or directly in a body",
                    span,
                ));
            }
            (Core::Load | Core::Include, _) => {
                return Err(not_supported("loading a file from within an expression", span));
            }
            _ => return Err(self.misshapen(form)),
        })
    }

    fn variable(&mut self, name: Syntax, env: Env) -> Parsed<Kind> {
        let (identifier, span) =
            (self.arena.identifier(name).expect("it is a name"), self.arena.span(name));
        let text = self.arena.spelling(identifier).text.clone();
        Ok(match self.lookup(identifier, env) {
            Some(Binding::Variable(variable)) => Kind::Variable(variable.name.clone()),
            Some(Binding::Library(own)) => Kind::Library(own),
            Some(Binding::Structure(structure)) => {
                let constructor = self.closed(structure.constructor, structure.env, span);
                self.expr(constructor, env)?.kind
            }
            Some(Binding::Macro(rules))
                if let Some(value) = self.transcribe_name(&rules, span)? =>
            {
                self.expr(value, env)?.kind
            }
            Some(Binding::Core(_) | Binding::Macro(_)) => {
                return Err(malformed(&format!("`{text}` is a keyword, and has no value"), span));
            }
            // A plain `.scm` file fails only if its run gets here.
            None if self.flavour != Flavour::Scheme && names::is_left_out(&text) => {
                return Err(not_supported(&format!("`{text}`"), span));
            }
            None if self.module_of(env) == Env::MAIN => Kind::Variable(text.to_string()),
            None => Kind::Variable(self.unique_name(&text)),
        })
    }

    fn assignment(&mut self, target: Syntax, value: Syntax, env: Env) -> Parsed<Kind> {
        if self.arena.identifier(target).and_then(|it| self.lookup(it, env)?.in_place()).is_some() {
            return Err(not_supported(
                "assigning to an operation of a structure",
                self.arena.span(target),
            ));
        }
        let name = match self.variable(target, env)? {
            Kind::Variable(name) => name,
            _ => self.arena.word(target).unwrap_or_default().to_owned(),
        };
        let declaration =
            Declaration { name, span: self.arena.span(target), annotation: None, is_hidden: false };
        Ok(Kind::Set(ast::Binding { declaration, value: self.expr(value, env)? }.into()))
    }

    /// Keyword arguments go together in an association list. That is the first operand of a procedure of the
    /// library that has `-with-keywords` after its name, and else is wrapped up as the last.
    fn application(&mut self, form: Syntax, env: Env) -> Parsed<Kind> {
        if let Some(rules) = self.head(form, env).and_then(Binding::in_place)
            && let Ok(call) = self.transcribe(&rules, form, env)
        {
            return Ok(self.expr(call, env)?.kind);
        }
        let span = self.arena.span(form);
        let items = self
            .arena
            .items(form)
            .ok_or_else(|| malformed("a dotted list must be quoted", span))?;
        let (mut items, mut parts, mut keywords) = (items.into_iter(), Vec::new(), Vec::new());
        while let Some(item) = items.next() {
            let Some(keyword) =
                self.arena.keyword(item).filter(|_| !parts.is_empty()).map(str::to_owned)
            else {
                parts.push(self.expr(item, env)?);
                continue;
            };
            let value = items.next().ok_or_else(|| {
                malformed("a keyword is followed by its argument", self.arena.span(item))
            })?;
            let key = Expr { span, kind: Kind::Quote(Datum { span, kind: Data::Symbol(keyword) }) };
            keywords.push(call("cons", vec![key, self.expr(value, env)?], span));
        }
        if !keywords.is_empty() {
            let keywords = call("list", keywords, span);
            match &mut parts[0].kind {
                Kind::Library(name) => {
                    let unknown =
                        || not_supported(&format!("a keyword argument of `{name}`"), span);
                    *name = library::own_name(&format!("{name}-with-keywords"), self.flavour)
                        .ok_or_else(unknown)?;
                    parts.insert(1, keywords);
                }
                _ => parts.push(call("make-keyword-arguments", vec![keywords], span)),
            }
        }
        Ok(Kind::Apply(parts))
    }

    /// Formals with defaults or keywords are left to a macro.
    pub(super) fn lambda(
        &mut self,
        formals: Syntax,
        body: &[Syntax],
        span: Span,
        env: Env,
    ) -> Parsed<Kind> {
        let (mut params, end) = self.arena.spine(formals);
        if params.len() > MOST_PARAMS {
            return Err(Diagnostic::limit(format!(
                "size limit reached: more than {MOST_PARAMS} parameters"
            ))
            .at(span, ""));
        }
        let is_optional = |&it: &Syntax| self.arena.items(it).is_some_and(|parts| parts.len() == 2);
        if params.iter().any(|it| is_optional(it) || self.arena.keyword(*it).is_some()) {
            let items = [&[self.library_name("lambda/optional", span), formals], body].concat();
            let form = self.arena.list(&items, span);
            return Ok(self.expr(form, env)?.kind);
        }
        let has_rest = !self.arena.is_nil(end);
        params.extend(has_rest.then_some(end));
        let inner = self.new_frame(env);
        let mut params = self.declare_all(&params, inner)?;
        let rest = params.pop_if(|_| has_rest);
        let (result, body) = match body {
            [colon, result, body @ ..] if self.arena.word(*colon) == Some(":") => {
                (Some(self.annotation(*result)?), body)
            }
            [first, body @ ..]
                if let Some((word, parts)) = self.arena.form(*first)
                    && let (":", &[result]) = (&*word, &parts[..]) =>
            {
                (Some(self.annotation(result)?), body)
            }
            _ => (None, body),
        };
        Ok(Kind::Lambda(
            Lambda { params, rest, result, origin: None, body: self.body(body, span, inner)? }
                .into(),
        ))
    }

    fn binding_form(
        &mut self,
        is_recursive: bool,
        bindings: Syntax,
        body: &[Syntax],
        span: Span,
        env: Env,
    ) -> Parsed<Kind> {
        let (pairs, inner) = (self.pairs(bindings)?, self.new_frame(env));
        let declarations =
            self.declare_all(&Vec::from_iter(pairs.iter().map(|pair| pair[0])), inner)?;
        let mut bindings = Vec::new();
        for (declaration, [_, value]) in declarations.into_iter().zip(pairs) {
            bindings.push(ast::Binding {
                declaration,
                value: self.expr(value, if is_recursive { inner } else { env })?,
            });
        }
        let body = self.body(body, span, inner)?;
        Ok(if is_recursive { Kind::Letrec(bindings, body) } else { Kind::Let(bindings, body) })
    }

    fn named_let(
        &mut self,
        name: Syntax,
        bindings: Syntax,
        body: &[Syntax],
        span: Span,
        env: Env,
    ) -> Parsed<Kind> {
        let (names, values): (Vec<_>, Vec<_>) =
            self.pairs(bindings)?.into_iter().map(|[name, value]| (name, value)).unzip();
        let (values, around) = (self.exprs(&values, env)?, self.new_frame(env));
        let (declaration, inner) = (self.declaration(name, around)?, self.new_frame(around));
        let params = self.declare_all(&names, inner)?;
        let lambda = Lambda {
            params,
            rest: None,
            result: None,
            origin: None,
            body: self.body(body, span, inner)?,
        };
        Ok(named_let(declaration, lambda, values, span).kind)
    }

    fn pairs(&self, bindings: Syntax) -> Parsed<Vec<[Syntax; 2]>> {
        let bad = |it| malformed("bindings are written ((name value) …)", self.arena.span(it));
        let pair = |item| {
            self.arena.items(item).and_then(|parts| parts.try_into().ok()).ok_or_else(|| bad(item))
        };
        self.arena.items(bindings).ok_or_else(|| bad(bindings))?.into_iter().map(pair).collect()
    }

    /// Binds these names in a new frame.
    fn declare_all(&mut self, names: &[Syntax], frame: Env) -> Parsed<Vec<Declaration>> {
        distinct(names.iter().filter_map(|&it| {
            let name = self.annotated(it).map_or(it, |[name, _]| name);
            Some((self.arena.identifier(name)?, self.arena.word(name)?, self.arena.span(name)))
        }))?;
        names.iter().map(|&name| self.declaration(name, frame)).collect()
    }

    /// Binds `x` or `(x : type)`.
    pub(super) fn declaration(&mut self, written: Syntax, env: Env) -> Parsed<Declaration> {
        let (name, annotation) = match self.annotated(written) {
            Some([name, ty]) => (name, Some(self.annotation(ty)?)),
            None => (written, None),
        };
        let span = self.arena.span(name);
        let identifier =
            self.arena.identifier(name).ok_or_else(|| malformed("expected a name", span))?;
        Ok(Declaration { annotation, ..self.declare(identifier, span, env) })
    }

    pub(super) fn bind_name(&mut self, name: Syntax, binding: Binding, env: Env) -> Parsed<()> {
        let identifier = self
            .arena
            .identifier(name)
            .ok_or_else(|| malformed("expected a name", self.arena.span(name)))?;
        self.bind(identifier, binding, env);
        Ok(())
    }

    /// The name and the type of `(x : type)`.
    pub(super) fn annotated(&self, written: Syntax) -> Option<[Syntax; 2]> {
        match self.arena.items(written)?[..] {
            [name, colon, ty] if self.arena.word(colon) == Some(":") => Some([name, ty]),
            _ => None,
        }
    }

    fn annotation(&mut self, written: Syntax) -> Parsed<Datum> {
        let datum = self.datum(written)?;
        Type::parse(&datum).map(drop).map(|()| datum)
    }
}

/// A call of the library.
pub(super) fn call(procedure: &'static str, args: Vec<Expr>, span: Span) -> Expr {
    Expr {
        span,
        kind: Kind::Apply(
            [Expr { span, kind: Kind::Library(procedure) }].into_iter().chain(args).collect(),
        ),
    }
}
