//! Inference in the two phases of the lecture notes: gather equations, then solve them.

use std::collections::VecDeque;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::ast::{
    Argument, Case, Constant, Expr, ExprKind, Label, Let, Path, Pattern, PatternKind, Phrase,
    PhraseKind,
};
use crate::check::{COMPARISONS, Checker};
use crate::parse::parse;
use crate::types::{Decl, Former, Type};
use kleene_common::scopes::Scopes;
use kleene_common::source::Files;
use kleene_common::unify::{Conflict, Equation, Piece, Shape, Step, Term, Terms};
use kleene_common::{Diagnostic, Error, Request, Span};

pub(crate) fn show(Request { source, options, output, .. }: Request) -> Result<(), Error> {
    crate::with_files(source, options, |files| show_phrases(files, output))
}

fn show_phrases<'s>(files: &'s Files<'s>, output: &mut dyn std::io::Write) -> Result<(), Error> {
    let mut checker = Checker::new(files);
    checker.compares_integers = true;
    for (number, phrase) in (1..).zip(parse(files.own())?) {
        let (numbers, equations) = Default::default();
        let mut system = System {
            checker: &mut checker,
            terms: Terms::new(),
            numbers,
            scopes: Scopes::new(),
            equations,
        };
        let Some(candidate) = system.phrase(&phrase) else {
            checker.top_phrase(&phrase, &mut |_, _| Ok(()))?;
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
        let mut responses = Vec::new();
        checker.top_phrase(&phrase, &mut |checker, typed| {
            checker.respond(&typed).map(|it| responses = it)
        })?;
        responses.iter().try_for_each(|(line, _)| writeln!(output, "{line}"))?;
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
            ExprKind::Variable(path) => self.variable(path)?,
            ExprKind::Operator(path, operands) if self.is_standard(path) => {
                let (operand, result) = match path.name.text {
                    "+" | "-" | "*" | "/" | "mod" => (Decl::INT, Decl::INT),
                    "&&" | "||" => (Decl::BOOL, Decl::BOOL),
                    name if COMPARISONS.contains(&name) => (Decl::INT, Decl::BOOL),
                    _ => return None,
                };
                let operand = self.named(operand, []);
                self.all(operands.iter().map(|it| &it.value))?
                    .into_iter()
                    .for_each(|ty| self.equate(ty, operand));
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
            ExprKind::Tuple(parts) => {
                let parts = self.all(parts)?;
                self.terms.construct(Former::Tuple, parts)
            }
            ExprKind::Function(Label::Plain, cases) if cases.len() > 1 => {
                let parameter = self.unknown();
                let result = self.match_on_list(parameter, cases)?;
                self.terms.construct(Former::ARROW, [parameter, result])
            }
            ExprKind::Function(Label::Plain, cases) => {
                let [Case { pattern, guard: None, body }] = &cases[..] else { return None };
                let (depth, parameter) = (self.scopes.depth(), self.parameter(pattern)?);
                let result = self.expr(body)?;
                self.scopes.leave(depth);
                self.terms.construct(Former::ARROW, [parameter, result])
            }
            ExprKind::Apply(function, arguments) => self.application(function, arguments)?,
            ExprKind::List(items, tail) => self.list(items, tail.as_deref())?,
            ExprKind::Match(subject, cases) => {
                let subject = self.expr(subject)?;
                self.match_on_list(subject, cases)?
            }
            _ => return None,
        })
    }

    /// A variable, `_`, or a tuple of those.
    fn parameter(&mut self, pattern: &Pattern<'s>) -> Option<Term> {
        match &pattern.kind {
            PatternKind::Any => Some(self.unknown()),
            PatternKind::Variable(name) => {
                let unknown = self.unknown();
                self.scopes.bind(name.text, unknown);
                Some(unknown)
            }
            PatternKind::Tuple(parts) => {
                let parts =
                    parts.iter().map(|part| self.parameter(part)).collect::<Option<Vec<_>>>()?;
                Some(self.terms.construct(Former::Tuple, parts))
            }
            _ => None,
        }
    }

    /// The subject is a list of some type of items, and all the cases have the type of the first.
    fn match_on_list(&mut self, subject: Term, cases: &[Case<'s>]) -> Option<Term> {
        let item = self.unknown();
        let (list, mut results) = (self.named(Decl::LIST, [item]), Vec::new());
        for Case { pattern, guard, body } in cases {
            let depth = self.scopes.depth();
            match &pattern.kind {
                _ if guard.is_some() => return None,
                PatternKind::Constructor(path, None) if path.name.text == "[]" => {}
                PatternKind::List(items, tail) => {
                    items.iter().try_for_each(|it| self.name_part(it, item))?;
                    tail.iter().try_for_each(|it| self.name_part(it, list))?;
                }
                _ if results.is_empty() => return None,
                _ => self.name_part(pattern, list)?,
            }
            results.push(self.expr(body)?);
            self.scopes.leave(depth);
        }
        self.equate(subject, list);
        results[1..].iter().for_each(|&other| self.equate(results[0], other));
        Some(results[0])
    }

    fn name_part(&mut self, pattern: &Pattern<'s>, ty: Term) -> Option<()> {
        match pattern.kind {
            PatternKind::Any => {}
            PatternKind::Variable(name) => self.scopes.bind(name.text, ty),
            _ => self.parameter(pattern).map(|own| self.equate(ty, own))?,
        }
        Some(())
    }

    fn application(&mut self, function: &Expr<'s>, mut arguments: &[Argument<'s>]) -> Option<Term> {
        if arguments.iter().any(|argument| argument.label != Label::Plain) {
            return None;
        }
        let mut ty = match &function.kind {
            ExprKind::Variable(path)
                if matches!(path.name.text, "fst" | "snd") && self.is_standard(path) =>
            {
                let (given, halves) = (
                    self.expr(&arguments.split_off_first()?.value)?,
                    [self.unknown(), self.unknown()],
                );
                let pair = self.terms.construct(Former::Tuple, halves);
                self.equate(given, pair);
                halves[usize::from(path.name.text == "snd")]
            }
            _ => self.expr(function)?,
        };
        for argument in arguments {
            let parts = [self.expr(&argument.value)?, self.unknown()];
            let arrow = self.terms.construct(Former::ARROW, parts);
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

    fn all<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr<'s>>) -> Option<Vec<Term>>
    where
        's: 'a,
    {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn variable(&mut self, path: &Path<'s>) -> Option<Term> {
        if let (None, Some(&ty)) = (&path.module, self.scopes.get(path.name.text)) {
            return Some(ty);
        }
        let var = self.checker.value(path).ok()?;
        let scheme = self.checker.scheme_of(var);
        self.instance(scheme, &mut FxHashMap::default())
    }

    fn instance(&mut self, ty: Type, made: &mut FxHashMap<Type, Term>) -> Option<Term> {
        let ty = self.checker.types.expand(ty);
        if let Some(&known) = made.get(&ty) {
            return Some(known);
        } else if let Some(
            Former::Row(_)
            | Former::Arrow(Label::Named(_) | Label::Optional(_))
            | Former::Named(Decl::FORMAT),
        ) = self.checker.types.former(ty)
        {
            return None;
        }
        let arguments = self.checker.types.arguments(ty).to_vec();
        let arguments: Vec<Term> =
            arguments.into_iter().map(|it| self.instance(it, made)).collect::<Option<_>>()?;
        let term = match self.checker.types.former(ty) {
            Some(former) => self.terms.construct(former, arguments),
            None => self.unknown(),
        };
        Some(*made.entry(ty).or_insert(term))
    }

    fn is_standard(&mut self, path: &Path<'s>) -> bool {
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
                if *former == Former::ARROW || is_factor && *former == Former::Tuple =>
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
            Shape::Constructed(Former::Row(_), _) => unreachable!("no row is in the fragment"),
            Shape::Constructed(Former::Arrow(_), parts) => part(parts[0], false)
                .into_iter()
                .chain([text(" -> "), Piece::Term(parts[1])])
                .collect(),
            Shape::Constructed(Former::Tuple, parts) => joined(parts, " * "),
            Shape::Constructed(&Former::Named(decl), parts) => {
                let (open, close) = [("", ""), ("", " "), ("(", ") ")][parts.len().min(2)];
                [text(open)]
                    .into_iter()
                    .chain(joined(parts, ", "))
                    .chain([text(close), text(&self.checker.types.full_name(decl))])
                    .collect()
            }
        };
        self.terms.print(term, notation).map_err(|too_long| too_long.at(span))
    }
}
