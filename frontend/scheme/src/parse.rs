//! Turns data into the core language, and refuses what is above the program's rung.
//!
//! Whether a word is a keyword depends on what the program binds, so this follows scopes.

use rustc_hash::FxHashSet;

use crate::annotation::Type;
use crate::ast::{Binding, Declaration, Expr, Kind, Lambda, Program, Rung};
use kleene_common::scopes::Scopes;
use kleene_common::tokens::Parsed;
use kleene_common::{Diagnostic, Source, Span};
use kleene_kernel::datum::{Data, Datum};
use kleene_kernel::read::{Notation, malformed, read};

/// Each keyword, and the rung that introduces it.
const KEYWORDS: [(Rung, &[&str]); 5] = [
    (Rung::L1, &["define"]),
    (Rung::L2, &["if", "lambda"]),
    (Rung::L3, &["quote", "let"]),
    (Rung::L4, &["letrec", "set!"]),
    (
        Rung::Scheme,
        &[
            "cond",
            "case",
            "when",
            "unless",
            "begin",
            "let*",
            "letrec*",
            "λ",
            "quasiquote",
            "unquote",
            "unquote-splicing",
            "provide",
            "require",
        ],
    ),
];
const NOT_SUPPORTED: [&str; 12] = [
    "define-syntax",
    "define-syntax-rule",
    "call/cc",
    "call-with-current-continuation",
    "struct",
    "match",
    "do",
    "for",
    "with-handlers",
    "define-values",
    "let-values",
    "delay",
];
/// A call passes each operand by itself, and a closure and a place go with them.
pub(crate) const MOST_PARAMS: usize = 10_000;

/// `rung` holds unless a wrapper names another. A session has the forms of all its entries, and the rung of
/// the last.
pub(crate) fn parse(source: &Source, rung: Rung) -> Parsed<Program> {
    let entries = source.entries().iter().map(|entry| read(source, entry));
    let entries = entries.collect::<Parsed<Vec<_>>>()?;
    let mut parser = Parser {
        rung,
        source,
        scopes: Scopes::new(),
        expanded_parts: 0,
        hidden_names: 0,
        hidden_prefix: None,
    };
    let mut program = Program { rung, is_wrapped: false, forms: Vec::new() };
    for (data, notations) in &entries {
        let wrapped = unwrapped(data)?;
        let (rung, forms) = wrapped.unwrap_or((rung, data));
        (parser.rung, program.rung, program.is_wrapped) = (rung, rung, wrapped.is_some());
        // A form above the rung explains more than the brackets or strings within it.
        match (parser.top_level(forms), above(notations, rung)) {
            (Err(error), Some((.., span))) if error.start() <= span.range().start => {
                return Err(error);
            }
            (_, Some((what, rung, span))) => return Err(parser.needs(what, rung, span)),
            (forms, None) => program.forms.extend(forms?),
        }
    }
    Ok(program)
}

/// The first notation that `rung` lacks: its name, the rung that introduces it, and its place.
fn above(notations: &[(Notation, Span)], rung: Rung) -> Option<(&'static str, Rung, Span)> {
    notations.iter().find_map(|&(notation, span)| {
        let (what, lowest) = match notation {
            Notation::Text => ("a string", Rung::L3),
            Notation::SquareBracket => ("a square bracket", Rung::L5),
            Notation::Lang => ("#lang", Rung::Scheme),
            Notation::Character => ("a character", Rung::Scheme),
            Notation::LongBoolean => ("a boolean written in full", Rung::Scheme),
            Notation::Vector => ("a vector", Rung::Scheme),
        };
        (lowest > rung).then_some((what, lowest, span))
    })
}

/// The rung and the forms of a program that is one form `(L3 …)`.
fn unwrapped(data: &[Datum]) -> Parsed<Option<(Rung, &[Datum])>> {
    let wrapper = |(head, forms)| {
        Some((Rung::NUMBERED.into_iter().find(|rung| rung.to_string() == head)?, forms))
    };
    match if let [only] = data { only.form().and_then(wrapper) } else { None } {
        Some((_, [])) => Err(malformed("a wrapped program needs at least one form", data[0].span)),
        wrapped => Ok(wrapped),
    }
}

pub(crate) fn keywords(rung: Rung) -> impl Iterator<Item = &'static str> {
    KEYWORDS
        .into_iter()
        .filter(move |(lowest, _)| *lowest <= rung)
        .flat_map(|(_, words)| words)
        .copied()
}

pub(crate) struct Parser<'d> {
    rung: Rung,
    source: &'d Source,
    pub(crate) scopes: Scopes<'d, ()>,
    /// The parts of the derived forms that are being expanded.
    pub(crate) expanded_parts: usize,
    hidden_names: usize,
    hidden_prefix: Option<String>,
}

impl<'d> Parser<'d> {
    fn top_level(&mut self, forms: &'d [Datum]) -> Parsed<Vec<Expr>> {
        let mut parsed = Vec::new();
        for form in self.declare_all(forms) {
            match self.keyword_form(form) {
                Some(("define", rest)) => {
                    parsed.push(Expr {
                        span: form.span,
                        kind: Kind::Define(Box::new(self.definition(rest, form.span)?)),
                    });
                }
                Some(("provide", _)) if self.rung == Rung::Scheme => {}
                Some(("require", modules)) if self.rung == Rung::Scheme => {
                    let is_known = |name: &str| {
                        matches!(name, "rackunit" | "racket") || name.starts_with("racket/")
                    };
                    if !modules.iter().all(|module| module.symbol().is_some_and(is_known)) {
                        return Err(not_supported(
                            "`require` of anything but rackunit and racket/…",
                            form.span,
                        ));
                    }
                }
                _ => parsed.push(self.expr(form)?),
            }
        }
        Ok(parsed)
    }

    /// Splices the `begin`s of a body or a file, and binds the names that it defines.
    fn declare_all(&mut self, forms: &'d [Datum]) -> Vec<&'d Datum> {
        let mut spliced = Vec::new();
        let mut pending: Vec<&Datum> = forms.iter().rev().collect();
        while let Some(form) = pending.pop() {
            match self.keyword_form(form) {
                Some(("begin", inner)) if self.rung == Rung::Scheme => {
                    pending.extend(inner.iter().rev());
                    continue;
                }
                Some(("define", [Datum { kind: Data::List(header, _), .. }, ..])) => {
                    self.declare(header.first())
                }
                Some(("define", [name, ..])) => self.declare(Some(name)),
                _ => {}
            }
            spliced.push(form);
        }
        spliced
    }

    fn declare(&mut self, name: Option<&'d Datum>) {
        name.and_then(Datum::symbol).into_iter().for_each(|name| self.scopes.bind(name, ()));
    }

    /// The keyword that a form starts with, and the rest. A program may take over the keywords of
    /// higher rungs and of the top rung.
    pub(crate) fn keyword_form(&self, datum: &'d Datum) -> Option<(&'d str, &'d [Datum])> {
        let (head, rest) = datum.form()?;
        let introduced = self.introduces(head)?;
        (introduced <= self.rung.min(Rung::L7) || self.scopes.get(head).is_none())
            .then_some((head, rest))
    }

    fn introduces(&self, keyword: &str) -> Option<Rung> {
        let short_circuits = self.rung == Rung::Scheme && matches!(keyword, "and" | "or");
        let found = KEYWORDS.into_iter().find(|(_, keywords)| keywords.contains(&keyword));
        found.map(|(rung, _)| rung).or(short_circuits.then_some(Rung::Scheme))
    }

    pub(crate) fn expr(&mut self, datum: &'d Datum) -> Parsed<Expr> {
        let span = datum.span;
        let kind = match &datum.kind {
            Data::Symbol(name) => self.variable(name, span)?,
            Data::Ratio(above, below) => {
                let literal = |n: &dashu_int::IBig| Expr {
                    span,
                    kind: Kind::Literal(Datum { span, kind: Data::Integer(n.clone()) }),
                };
                Kind::Apply(vec![
                    Expr { span, kind: Kind::Library("/") },
                    literal(above),
                    literal(below),
                ])
            }
            Data::List(_, Some(_)) => return Err(malformed("a dotted list must be quoted", span)),
            Data::List(items, None) => match self.keyword_form(datum) {
                Some((keyword, rest)) => self.form(keyword, rest, span)?,
                None if items.is_empty() => return Err(malformed("`()` must be quoted", span)),
                None => {
                    items[0].symbol().map_or(Ok(()), |head| self.supports(head, span))?;
                    Kind::Apply(self.exprs(items)?)
                }
            },
            _ => Kind::Literal(datum.clone()),
        };
        Ok(Expr { span, kind })
    }

    pub(crate) fn exprs(&mut self, data: &'d [Datum]) -> Parsed<Vec<Expr>> {
        data.iter().map(|datum| self.expr(datum)).collect()
    }

    fn variable(&self, name: &str, span: Span) -> Parsed<Kind> {
        self.supports(name, span)?;
        if self.scopes.get(name).is_none()
            && self.introduces(name).is_some_and(|rung| rung <= self.rung)
        {
            return Err(malformed(&format!("`{name}` is a keyword, and has no value"), span));
        }
        Ok(Kind::Variable(name.to_owned()))
    }

    /// Refuses a word of Racket's that the top rung lacks, unless the program binds it.
    fn supports(&self, name: &str, span: Span) -> Parsed<()> {
        if self.rung == Rung::Scheme
            && NOT_SUPPORTED.contains(&name)
            && self.scopes.get(name).is_none()
        {
            return Err(not_supported(&format!("`{name}`"), span));
        }
        Ok(())
    }

    fn form(&mut self, keyword: &str, rest: &'d [Datum], span: Span) -> Parsed<Kind> {
        self.require(keyword, self.introduces(keyword).unwrap_or(Rung::Scheme), span)?;
        Ok(match (keyword, rest) {
            ("quote", [datum]) => Kind::Quote(datum.clone()),
            ("if", [test, then, otherwise]) => {
                Kind::If(Box::new([self.expr(test)?, self.expr(then)?, self.expr(otherwise)?]))
            }
            ("if", [test, then]) => {
                self.require("if without an else", Rung::Scheme, span)?;
                Kind::If(Box::new([self.expr(test)?, self.expr(then)?, crate::derived::void(span)]))
            }
            ("lambda" | "λ", [params, body @ ..]) => match &params.kind {
                Data::List(params, rest) => self.lambda(params, rest.as_deref(), body, span)?,
                _ => self.lambda(&[], Some(params), body, span)?,
            },
            ("let", [name, bindings, body @ ..]) if name.symbol().is_some() => {
                self.require("named let", Rung::Scheme, span)?;
                self.named_let(name, bindings, body, span)?
            }
            ("let" | "letrec" | "letrec*", [bindings, body @ ..]) => {
                self.bind(keyword != "let", bindings, body, span)?
            }
            ("set!", [name, value]) if name.symbol().is_some() => Kind::Set(Box::new(Binding {
                declaration: self.declaration(name)?,
                value: self.expr(value)?,
            })),
            ("define", _) => {
                return Err(malformed(
                    "`define` must stand at the top level or directly in a body",
                    span,
                ));
            }
            _ => return self.derived(keyword, rest, span),
        })
    }

    fn definition(&mut self, rest: &'d [Datum], span: Span) -> Parsed<Binding> {
        match rest {
            [target, value] if target.symbol().is_some() || annotated(target).is_some() => {
                Ok(Binding { declaration: self.declaration(target)?, value: self.expr(value)? })
            }
            [Datum { kind: Data::List(header, rest), .. }, body @ ..] if !header.is_empty() => {
                self.require("(define (f x) …)", Rung::Scheme, span)?;
                let kind = self.lambda(&header[1..], rest.as_deref(), body, span)?;
                Ok(Binding {
                    declaration: self.declaration(&header[0])?,
                    value: Expr { span, kind },
                })
            }
            _ => Err(misshapen("define", span)),
        }
    }

    fn lambda(
        &mut self,
        params: &'d [Datum],
        rest: Option<&'d Datum>,
        body: &'d [Datum],
        span: Span,
    ) -> Parsed<Kind> {
        if params.len() > MOST_PARAMS {
            return Err(Diagnostic::limit(format!(
                "size limit reached: more than {MOST_PARAMS} parameters"
            ))
            .at(span, ""));
        }
        let depth = self.scopes.depth();
        let mut params = self.bind_distinct(params.iter().chain(rest))?;
        let rest = rest.and_then(|_| params.pop());
        if rest.is_some() {
            self.require("a rest parameter", Rung::Scheme, span)?;
        }
        let (result, body) = match body {
            [colon, result, body @ ..] if colon.symbol() == Some(":") => {
                (Some(self.annotation(result)?), body)
            }
            [first, body @ ..] if let Some((":", [result])) = first.form() => {
                (Some(self.annotation(result)?), body)
            }
            _ => (None, body),
        };
        let body = self.body(body, span)?;
        self.scopes.leave(depth);
        Ok(Kind::Lambda(Box::new(Lambda { params, rest, result, body })))
    }

    fn bind(
        &mut self,
        recursive: bool,
        bindings: &'d Datum,
        body: &'d [Datum],
        span: Span,
    ) -> Parsed<Kind> {
        let pairs = pairs(bindings)?;
        let values = |parser: &mut Self| {
            pairs.iter().map(|[_, value]| parser.expr(value)).collect::<Parsed<Vec<_>>>()
        };
        let (depth, outside) =
            (self.scopes.depth(), if recursive { None } else { Some(values(self)?) });
        let declarations = self.bind_distinct(pairs.iter().map(|[name, _]| name))?;
        let values = outside.map_or_else(|| values(self), Ok)?;
        let bindings = declarations
            .into_iter()
            .zip(values)
            .map(|(declaration, value)| Binding { declaration, value });
        let kind = if recursive { Kind::Letrec } else { Kind::Let }(
            bindings.collect(),
            self.body(body, span)?,
        );
        self.scopes.leave(depth);
        Ok(kind)
    }

    /// A body's definitions make it a `letrec`, in which the expressions among them get hidden names.
    pub(crate) fn body(&mut self, forms: &'d [Datum], span: Span) -> Parsed<Vec<Expr>> {
        let depth = self.scopes.depth();
        let (mut bindings, mut exprs) = (Vec::new(), Vec::new());
        for form in self.declare_all(forms) {
            let Some(("define", rest)) = self.keyword_form(form) else {
                exprs.push(self.expr(form)?);
                continue;
            };
            self.require("define within a body", Rung::Scheme, form.span)?;
            bindings.extend(
                exprs
                    .drain(..)
                    .map(|value: Expr| Binding { declaration: self.hidden(value.span), value }),
            );
            bindings.push(self.definition(rest, form.span)?);
        }
        self.scopes.leave(depth);
        distinct(bindings.iter().map(|binding| &binding.declaration))?;
        match (bindings.len(), exprs.len()) {
            (_, 0) => Err(malformed("a body must end in an expression", span)),
            (0, _) => Ok(exprs),
            _ => Ok(vec![Expr { span, kind: Kind::Letrec(bindings, exprs) }]),
        }
    }

    pub(crate) fn bind_distinct(
        &mut self,
        names: impl Iterator<Item = &'d Datum>,
    ) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        for name in names {
            declarations.push(self.declaration(name)?);
            self.declare(Some(annotated(name).map_or(name, |(name, _)| name)));
        }
        distinct(declarations.iter()).map(|()| declarations)
    }

    fn declaration(&self, datum: &Datum) -> Parsed<Declaration> {
        let (name, annotation) =
            annotated(datum).map_or((datum, None), |(name, written)| (name, Some(written)));
        let text = name.symbol().ok_or_else(|| malformed("expected a name", name.span))?;
        let annotation = annotation.map(|written| self.annotation(written)).transpose()?;
        Ok(Declaration { name: text.to_owned(), span: name.span, annotation, is_hidden: false })
    }

    /// A variable whose name appears nowhere in the file.
    pub(crate) fn hidden(&mut self, span: Span) -> Declaration {
        let unused = || {
            (1..)
                .map(|length| format!("t{}", "_".repeat(length)))
                .find(|prefix| !self.source.text().contains(prefix))
        };
        let prefix = self.hidden_prefix.get_or_insert_with(|| unused().unwrap_or_default());
        self.hidden_names += 1;
        Declaration {
            name: format!("{prefix}{}", self.hidden_names),
            span,
            annotation: None,
            is_hidden: true,
        }
    }

    fn annotation(&self, datum: &Datum) -> Parsed<Datum> {
        self.require("a type annotation", Rung::L5, datum.span)?;
        Type::parse(datum).map(|_| datum.clone())
    }

    fn require(&self, what: &str, rung: Rung, span: Span) -> Parsed<()> {
        if self.rung >= rung { Ok(()) } else { Err(self.needs(what, rung, span)) }
    }

    fn needs(&self, what: &str, rung: Rung, span: Span) -> Diagnostic {
        Diagnostic::error(format!("{what} needs {rung}"))
            .at(span, format!("this program is in {}", self.rung))
    }
}

/// Whether `name`, where the program does not bind it, is syntax at this rung.
pub(crate) fn is_reserved(name: &str, rung: Rung) -> bool {
    KEYWORDS.into_iter().any(|(lowest, keywords)| lowest <= rung && keywords.contains(&name))
        || rung == Rung::Scheme && NOT_SUPPORTED.contains(&name)
}

/// The name and the type of `(x : type)`.
fn annotated(datum: &Datum) -> Option<(&Datum, &Datum)> {
    match datum.items()? {
        [name, colon, written] if colon.symbol() == Some(":") => Some((name, written)),
        _ => None,
    }
}

/// The bindings of a `let`, each a declaration and a value.
pub(crate) fn pairs(bindings: &Datum) -> Parsed<Vec<&[Datum; 2]>> {
    let bad = |span| malformed("bindings are written ((name value) …)", span);
    let items = bindings.items().ok_or_else(|| bad(bindings.span))?;
    items
        .iter()
        .map(|item| item.items().and_then(<[Datum]>::as_array).ok_or_else(|| bad(item.span)))
        .collect()
}

fn distinct<'a>(mut declarations: impl Iterator<Item = &'a Declaration>) -> Parsed<()> {
    let mut seen = FxHashSet::default();
    match declarations.find(|declaration| !seen.insert(&declaration.name)) {
        Some(Declaration { name, span, .. }) => {
            Err(malformed(&format!("`{name}` is bound twice"), *span))
        }
        None => Ok(()),
    }
}

pub(crate) fn misshapen(keyword: &str, span: Span) -> Diagnostic {
    let shape = match keyword {
        "define" | "set!" => "name value",
        "if" => "test then else",
        "lambda" | "λ" => "(name …) body …",
        "let" | "let*" | "letrec" | "letrec*" => "((name value) …) body …",
        "cond" => "(test body …) … (else body …)",
        "case" => "value ((datum …) body …) … (else body …)",
        "when" | "unless" => "test body …",
        "begin" => "expression …",
        "quote" | "quasiquote" => "datum",
        _ => return malformed(&format!("`{keyword}` cannot stand here"), span),
    };
    malformed(&format!("`{keyword}` is written ({keyword} {shape})"), span)
}

fn not_supported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} is not supported")).at(span, "")
}
