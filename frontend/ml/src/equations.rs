//! Inference in the two phases of the lecture notes: gather equations, then solve them.

use std::collections::VecDeque;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::ast::{Case, Constant, Expr, ExprKind, Let, Path, PatternKind, Phrase, PhraseKind};
use crate::check::{COMPARISONS, Checker};
use crate::parse::parse;
use crate::types::{Decl, Former, Type};
use kleene_common::scopes::Scopes;
use kleene_common::unify::{Conflict, Equation, Piece, Shape, Step, Term, Terms};
use kleene_common::{Diagnostic, Error, Request, Span};

pub(crate) fn show(Request { source, output, .. }: Request) -> Result<(), Error> {
    let mut checker = Checker::new();
    checker.compares_integers = true;
    for (number, phrase) in (1..).zip(parse(source)?) {
        let (numbers, equations) = Default::default();
        let mut system = System {
            checker: &mut checker,
            terms: Terms::new(),
            numbers,
            scopes: Scopes::new(),
            equations,
        };
        let Some(candidate) = system.phrase(&phrase) else {
            checker.phrase(&phrase)?;
            writeln!(output, "phrase {number}: outside the fragment")?;
            continue;
        };
        let mut text = format!("phrase {number}\n");
        let is_solved = system.solve(candidate, phrase.span, &mut text)?;
        output.write_all(text.as_bytes())?;
        if !is_solved {
            writeln!(output, "no solution")?;
            return Err(Diagnostic::error("the type equations have no solution")
                .at(phrase.span, "")
                .into());
        }
        let typed = checker.phrase(&phrase)?;
        checker.respond(&typed)?.iter().try_for_each(|(line, _)| writeln!(output, "{line}"))?;
    }
    Ok(())
}

struct System<'c, 's> {
    checker: &'c mut Checker<'s>,
    terms: Terms<Former>,
    numbers: FxHashMap<Term, usize>,
    scopes: Scopes<'s, Term>,
    equations: VecDeque<Equation>,
}

/// Each of these gives a type, or nothing outside the fragment.
impl<'s> System<'_, 's> {
    fn phrase(&mut self, phrase: &Phrase<'s>) -> Option<Term> {
        match &phrase.kind {
            PhraseKind::Expr(expr) => self.expr(expr),
            PhraseKind::Let(Let { is_recursive, bindings, .. }) => {
                let [(pattern, value)] = &bindings[..] else { return None };
                let PatternKind::Variable(name) = pattern.kind else { return None };
                let own = is_recursive.then(|| self.unknown());
                own.into_iter().for_each(|own| self.scopes.bind(name.text, own));
                let ty = self.expr(value)?;
                own.into_iter().for_each(|own| self.equate(own, ty));
                Some(ty)
            }
            _ => None,
        }
    }

    fn expr(&mut self, expr: &Expr<'s>) -> Option<Term> {
        Some(match &expr.kind {
            ExprKind::Constant(Constant::Int(_)) => self.named(Decl::INT, []),
            ExprKind::Constructor(path, None) => match path.name.text {
                "true" | "false" => self.named(Decl::BOOL, []),
                "[]" => self.list(&[], None)?,
                _ => return None,
            },
            ExprKind::Variable(path) => self.variable(*path)?,
            ExprKind::Operator(path, operands) if self.is_standard(*path) => {
                let (operand, result) = match path.name.text {
                    "+" | "-" | "*" | "/" | "mod" => (Decl::INT, Decl::INT),
                    "&&" | "||" => (Decl::BOOL, Decl::BOOL),
                    name if COMPARISONS.contains(&name) => (Decl::INT, Decl::BOOL),
                    _ => return None,
                };
                let operand = self.named(operand, []);
                self.all(operands)?.into_iter().for_each(|ty| self.equate(ty, operand));
                self.named(result, [])
            }
            ExprKind::If(test, then, Some(otherwise)) => {
                let (test, then, otherwise) =
                    (self.expr(test)?, self.expr(then)?, self.expr(otherwise)?);
                let truth = self.named(Decl::BOOL, []);
                self.equate(test, truth);
                self.equate(then, otherwise);
                then
            }
            ExprKind::Tuple(parts) if parts.len() == 2 => {
                let parts = self.all(parts)?;
                self.terms.construct(Former::Tuple, parts)
            }
            ExprKind::Function(cases) => {
                let [Case { pattern, guard: None, body }] = &cases[..] else { return None };
                let PatternKind::Variable(name) = pattern.kind else { return None };
                let (depth, parameter) = (self.scopes.depth(), self.unknown());
                self.scopes.bind(name.text, parameter);
                let result = self.expr(body)?;
                self.scopes.leave(depth);
                self.terms.construct(Former::Arrow, [parameter, result])
            }
            ExprKind::Apply(function, arguments) => self.application(function, arguments)?,
            ExprKind::List(items, tail) => self.list(items, tail.as_deref())?,
            _ => return None,
        })
    }

    fn application(&mut self, function: &Expr<'s>, mut arguments: &[Expr<'s>]) -> Option<Term> {
        let mut ty = match function.kind {
            ExprKind::Variable(path)
                if matches!(path.name.text, "fst" | "snd") && self.is_standard(path) =>
            {
                let (given, halves) =
                    (self.expr(arguments.split_off_first()?)?, [self.unknown(), self.unknown()]);
                let pair = self.terms.construct(Former::Tuple, halves);
                self.equate(given, pair);
                halves[usize::from(path.name.text == "snd")]
            }
            _ => self.expr(function)?,
        };
        for argument in arguments {
            let parts = [self.expr(argument)?, self.unknown()];
            let arrow = self.terms.construct(Former::Arrow, parts);
            self.equate(std::mem::replace(&mut ty, parts[1]), arrow);
        }
        Some(ty)
    }

    fn list(&mut self, items: &[Expr<'s>], tail: Option<&Expr<'s>>) -> Option<Term> {
        let items = self.all(items)?;
        let last = match tail {
            Some(tail) => self.expr(tail)?,
            None => {
                let item = self.unknown();
                self.named(Decl::LIST, [item])
            }
        };
        Some(items.into_iter().rev().fold(last, |rest, item| {
            let list = self.named(Decl::LIST, [item]);
            self.equate(rest, list);
            list
        }))
    }

    fn all(&mut self, exprs: &[Expr<'s>]) -> Option<Vec<Term>> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn variable(&mut self, path: Path<'s>) -> Option<Term> {
        if let (None, Some(&ty)) = (path.module, self.scopes.get(path.name.text)) {
            return Some(ty);
        }
        let var = self.checker.value(path).ok()?;
        Some(self.instance(self.checker.variable(var).ty, &mut FxHashMap::default()))
    }

    fn instance(&mut self, ty: Type, made: &mut FxHashMap<Type, Term>) -> Term {
        let ty = self.checker.types.expand(ty);
        if let Some(&known) = made.get(&ty) {
            return known;
        }
        let arguments = self.checker.types.arguments(ty).to_vec();
        let arguments: Vec<Term> =
            arguments.into_iter().map(|it| self.instance(it, made)).collect();
        let term = match self.checker.types.former(ty) {
            Some(former) => self.terms.construct(former, arguments),
            None => self.unknown(),
        };
        *made.entry(ty).or_insert(term)
    }

    fn is_standard(&mut self, path: Path<'s>) -> bool {
        self.scopes.get(path.name.text).is_none() && self.checker.is_standard(path)
    }

    fn named<const N: usize>(&mut self, decl: Decl, arguments: [Term; N]) -> Term {
        self.terms.construct(Former::Named(decl), arguments)
    }

    fn unknown(&mut self) -> Term {
        let unknown = self.terms.unknown();
        self.numbers.insert(unknown, self.numbers.len() + 1);
        unknown
    }

    fn equate(&mut self, left: Term, right: Term) {
        self.equations.push_back(Equation { left, right });
    }
}

impl System<'_, '_> {
    /// Writes both phases, and tells whether there is a solution.
    fn solve(
        &mut self,
        candidate: Term,
        span: Span,
        text: &mut String,
    ) -> Result<bool, Diagnostic> {
        let _ = writeln!(text, "candidate: {}\nequations:", self.print(candidate, span)?);
        for &equation in &self.equations {
            let _ = writeln!(text, "  {}", self.print_sides(equation, " = ", span)?);
        }
        *text += "solving:\n";
        for number in 1.. {
            let Some(equation) = self.equations.pop_front() else { break };
            let _ = write!(text, "  {number}. {}: ", self.print_sides(equation, " = ", span)?);
            match self.terms.step(equation) {
                Step::Same => *text += "same\n",
                Step::Bind { unknown, value } => {
                    let _ = writeln!(
                        text,
                        "bind 't{} := {}",
                        self.numbers[&unknown],
                        self.print(value, span)?
                    );
                }
                Step::Split(parts) => {
                    *text += "split\n";
                    parts.into_iter().rev().for_each(|part| self.equations.push_front(part));
                }
                Step::Fail(conflict) => {
                    *text += if conflict == Conflict::Clash { "clash\n" } else { "occurs\n" };
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn print_sides(
        &self,
        Equation { left, right }: Equation,
        sign: &str,
        span: Span,
    ) -> Result<String, Diagnostic> {
        Ok(self.print(left, span)? + sign + &self.print(right, span)?)
    }

    fn print(&self, term: Term, span: Span) -> Result<String, Diagnostic> {
        let text = |text: &str| Piece::Text(text.to_owned().into());
        let part = |term: Term, is_factor: bool| match self.terms.shape(term) {
            Shape::Constructed(former, _)
                if *former == Former::Arrow || is_factor && *former == Former::Tuple =>
            {
                vec![text("("), Piece::Term(term), text(")")]
            }
            _ => vec![Piece::Term(term)],
        };
        let joined = |parts: &[Term], between: &str| {
            let each =
                parts.iter().flat_map(|&it| [text(between)].into_iter().chain(part(it, true)));
            each.skip(1).collect::<Vec<_>>()
        };
        let notation = |shape: Shape<Former>| match shape {
            Shape::Unknown(unknown) => vec![text(&format!("'t{}", self.numbers[&unknown]))],
            Shape::Constructed(Former::Arrow, parts) => part(parts[0], false)
                .into_iter()
                .chain([text(" -> "), Piece::Term(parts[1])])
                .collect(),
            Shape::Constructed(Former::Tuple, parts) => joined(parts, " * "),
            Shape::Constructed(&Former::Named(decl), parts) => {
                let (open, close) = [("", ""), ("", " "), ("(", ") ")][parts.len().min(2)];
                [text(open)]
                    .into_iter()
                    .chain(joined(parts, ", "))
                    .chain([text(close), text(&self.checker.types[decl].name)])
                    .collect()
            }
        };
        self.terms.print(term, notation).map_err(|too_long| too_long.at(span))
    }
}
