//! The parser of L1 to L7, which refuses what is above the program's rung.
//!
//! Whether a word is a keyword depends on what the program binds, so this follows scopes.

use std::hash::Hash;

use logos::Logos;
use rustc_hash::FxHashSet;

use crate::annotation::Type;
use crate::ast::{Binding, Declaration, Expr, Flavour, Kind, Lambda, Program, Rung};
use crate::lex::Token;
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
/// A call passes each operand by itself, and a closure and a place go with them.
pub(crate) const MOST_PARAMS: usize = 10_000;

/// `rung` holds unless a wrapper names another. A session has the forms of all its entries, and the rung of
/// the last.
pub(crate) fn parse(source: &Source, rung: Rung) -> Parsed<Program> {
    let entries = source.entries().iter().map(|entry| read(source, entry));
    let entries = entries.collect::<Parsed<Vec<_>>>()?;
    let mut parser = Parser { rung, scopes: Scopes::new() };
    let (forms, silent) = Default::default();
    let mut program = Program { rung, flavour: Flavour::Scheme, is_wrapped: false, forms, silent };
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

/// Whether the last entry is one form such as `(L3 …)`, which is of that rung in any file.
pub(crate) fn is_wrapped(source: &Source) -> bool {
    let mut tokens = Token::lexer(&source.text()[source.newest().range.clone()]);
    let names_rung = |word: &str| Rung::NUMBERED.iter().any(|rung| rung.to_string() == word);
    tokens.next() == Some(Ok(Token::Open))
        && tokens.next().is_some_and(|_| names_rung(tokens.slice()))
        && read(source, source.newest()).is_ok_and(|(data, _)| data.len() == 1)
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

struct Parser<'d> {
    rung: Rung,
    scopes: Scopes<'d, ()>,
}

impl<'d> Parser<'d> {
    fn top_level(&mut self, forms: &'d [Datum]) -> Parsed<Vec<Expr>> {
        for form in forms {
            if let Some(("define", [name, ..])) = form.form() {
                self.declare(Some(name));
            }
        }
        let parse = |form: &'d Datum| match form.form() {
            Some(("define", rest)) => Ok(Expr {
                span: form.span,
                kind: Kind::Define(self.definition(rest, form.span)?.into()),
            }),
            _ => self.expr(form),
        };
        forms.iter().map(parse).collect()
    }

    fn declare(&mut self, name: Option<&'d Datum>) {
        name.and_then(Datum::symbol).into_iter().for_each(|name| self.scopes.bind(name, ()));
    }

    /// The keyword that a form starts with, and the rest. A program may take over the keywords of higher rungs.
    fn keyword_form(&self, datum: &'d Datum) -> Option<(&'d str, &'d [Datum])> {
        let (head, rest) = datum.form()?;
        (introduces(head)? <= self.rung || self.scopes.get(head).is_none()).then_some((head, rest))
    }

    fn expr(&mut self, datum: &'d Datum) -> Parsed<Expr> {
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
                None => Kind::Apply(self.exprs(items)?),
            },
            _ => Kind::Literal(datum.clone()),
        };
        Ok(Expr { span, kind })
    }

    fn exprs(&mut self, data: &'d [Datum]) -> Parsed<Vec<Expr>> {
        data.iter().map(|datum| self.expr(datum)).collect()
    }

    fn variable(&self, name: &str, span: Span) -> Parsed<Kind> {
        if self.scopes.get(name).is_none() && introduces(name).is_some_and(|rung| rung <= self.rung)
        {
            return Err(malformed(&format!("`{name}` is a keyword, and has no value"), span));
        }
        Ok(Kind::Variable(name.to_owned()))
    }

    fn form(&mut self, keyword: &str, rest: &'d [Datum], span: Span) -> Parsed<Kind> {
        self.require(keyword, introduces(keyword).unwrap_or(Rung::Scheme), span)?;
        Ok(match (keyword, rest) {
            ("quote", [datum]) => Kind::Quote(datum.clone()),
            ("if", [test, then, otherwise]) => {
                Kind::If(Box::new([self.expr(test)?, self.expr(then)?, self.expr(otherwise)?]))
            }
            ("if", [_, _]) => return Err(self.needs("if without an else", Rung::Scheme, span)),
            ("lambda", [Datum { kind: Data::List(params, None), .. }, body @ ..]) => {
                self.lambda(params, body, span)?
            }
            ("lambda", [Datum { kind: Data::List(..) | Data::Symbol(_), .. }, ..]) => {
                return Err(self.needs("a rest parameter", Rung::Scheme, span));
            }
            ("let", [name, _, ..]) if name.symbol().is_some() => {
                return Err(self.needs("named let", Rung::Scheme, span));
            }
            ("let" | "letrec", [bindings, body @ ..]) => {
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
            _ => return Err(misshapen(keyword, span)),
        })
    }

    fn definition(&mut self, rest: &'d [Datum], span: Span) -> Parsed<Binding> {
        match rest {
            [target, value] if target.symbol().is_some() || annotated(target).is_some() => {
                Ok(Binding { declaration: self.declaration(target)?, value: self.expr(value)? })
            }
            [Datum { kind: Data::List(header, _), .. }, ..] if !header.is_empty() => {
                Err(self.needs("(define (f x) …)", Rung::Scheme, span))
            }
            _ => Err(misshapen("define", span)),
        }
    }

    fn lambda(&mut self, params: &'d [Datum], body: &'d [Datum], span: Span) -> Parsed<Kind> {
        if params.len() > MOST_PARAMS {
            return Err(Diagnostic::limit(format!(
                "size limit reached: more than {MOST_PARAMS} parameters"
            ))
            .at(span, ""));
        }
        let depth = self.scopes.depth();
        let params = self.bind_distinct(params.iter())?;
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
        Ok(Kind::Lambda(Box::new(Lambda { params, rest: None, result, origin: None, body })))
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

    fn body(&mut self, forms: &'d [Datum], span: Span) -> Parsed<Vec<Expr>> {
        let parse = |form: &'d Datum| match form.form() {
            Some(("define", _)) => Err(self.needs("define within a body", Rung::Scheme, form.span)),
            _ => self.expr(form),
        };
        let exprs = forms.iter().map(parse).collect::<Parsed<Vec<_>>>()?;
        if exprs.is_empty() {
            Err(malformed("a body must end in an expression", span))
        } else {
            Ok(exprs)
        }
    }

    fn bind_distinct(
        &mut self,
        names: impl Iterator<Item = &'d Datum>,
    ) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        for name in names {
            declarations.push(self.declaration(name)?);
            self.declare(Some(annotated(name).map_or(name, |(name, _)| name)));
        }
        distinct(declarations.iter().map(|it| (&it.name, it.name.as_str(), it.span)))
            .map(|()| declarations)
    }

    fn declaration(&self, datum: &Datum) -> Parsed<Declaration> {
        let (name, annotation) =
            annotated(datum).map_or((datum, None), |(name, written)| (name, Some(written)));
        let text = name.symbol().ok_or_else(|| malformed("expected a name", name.span))?;
        let annotation = annotation.map(|written| self.annotation(written)).transpose()?;
        Ok(Declaration { name: text.to_owned(), span: name.span, annotation, is_hidden: false })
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

fn introduces(keyword: &str) -> Option<Rung> {
    KEYWORDS.into_iter().find(|(_, keywords)| keywords.contains(&keyword)).map(|(rung, _)| rung)
}

/// Whether `name`, where the program does not bind it, is syntax at this rung.
pub(crate) fn is_reserved(name: &str, rung: Rung) -> bool {
    introduces(name).is_some_and(|lowest| lowest <= rung)
}

/// The name and the type of `(x : type)`.
fn annotated(datum: &Datum) -> Option<(&Datum, &Datum)> {
    match datum.items()? {
        [name, colon, written] if colon.symbol() == Some(":") => Some((name, written)),
        _ => None,
    }
}

/// The bindings of a `let`, each a declaration and a value.
fn pairs(bindings: &Datum) -> Parsed<Vec<&[Datum; 2]>> {
    let bad = |span| malformed("bindings are written ((name value) …)", span);
    let items = bindings.items().ok_or_else(|| bad(bindings.span))?;
    items
        .iter()
        .map(|item| item.items().and_then(<[Datum]>::as_array).ok_or_else(|| bad(item.span)))
        .collect()
}

/// Each name comes with what makes it the same as another, and with its place.
pub(crate) fn distinct<'a, K: Hash + Eq>(
    names: impl Iterator<Item = (K, &'a str, Span)>,
) -> Parsed<()> {
    let mut seen = FxHashSet::default();
    let mut repeated =
        names.filter_map(|(key, name, span)| (!seen.insert(key)).then_some((name, span)));
    repeated
        .next()
        .map_or(Ok(()), |(name, span)| Err(malformed(&format!("`{name}` is bound twice"), span)))
}

pub(crate) fn misshapen(keyword: &str, span: Span) -> Diagnostic {
    let shape = match keyword {
        "define" | "set!" => "name value",
        "if" => "test then else",
        "lambda" | "λ" => "(name …) body …",
        "let" | "let*" | "letrec" | "letrec*" => "((name value) …) body …",
        "begin" => "expression …",
        "quote" | "quasiquote" => "datum",
        _ => return malformed(&format!("`{keyword}` cannot stand here"), span),
    };
    malformed(&format!("`{keyword}` is written ({keyword} {shape})"), span)
}

pub(crate) fn not_supported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} is not supported")).at(span, "")
}
