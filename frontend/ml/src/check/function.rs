//! Functions and matches, which are both made of cases.

use super::pattern::Bound;
use super::{Checked, Checker};
use crate::ast::{self, Label, PatternKind};
use crate::typed::{self, Case, Expr, Function, Head, Match, Pattern, Step, Var};
use crate::types::{Decl, Type};
use kleene_common::{Diagnostic, Span};

/// A case, with the alternatives of its pattern that count here.
pub(super) type Written<'a, 's> = (Vec<&'a ast::Pattern<'s>>, &'a ast::Case<'s>);

impl<'s> Checker<'s> {
    pub(super) fn function(
        &mut self,
        label: Label<&'s str>,
        cases: &[ast::Case<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let [parameter, result] = self.expect_arrow(label, span, expected)?;
        let written = whole(cases);
        let patterns = self.case_patterns(&written, parameter)?;
        let cases = self.case_bodies(&written, patterns, result)?;
        self.warn_of_cases(&cases, Some(span));
        let parameter = self.new_variable("parameter", parameter);
        Ok(Expr::Function(Function { parameter, result, cases, span }.into()))
    }

    /// `fun ?name:(pattern = default) -> body`.
    pub(super) fn defaulted(
        &mut self,
        name: &'s str,
        default: &ast::Expr<'s>,
        case: &ast::Case<'s>,
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let [option, result] = self.expect_arrow(Label::Optional(name), span, expected)?;
        let expanded = self.expect_declared(span, Decl::OPTION, option)?;
        let (ty, written) = (self.types.arguments(expanded)[0], whole(std::slice::from_ref(case)));
        let (patterns, default) = (self.case_patterns(&written, ty)?, self.check(default, ty)?);
        let Case { pattern, body, .. } = self.case_bodies(&written, patterns, result)?.remove(0);
        let ((parameter, subject), (given, value)) =
            (self.temporary(name, option), self.temporary(name, ty));
        let some = typed::PatternKind::Test(
            Head::Constructor(Decl::OPTION, 1),
            vec![Pattern::variable(given, ty, span)],
        );
        let cases = [
            (Pattern { kind: some, ty: option, span }, value),
            (Pattern::any(option, span), default),
        ];
        let cases = cases.map(|(pattern, body)| Case { pattern, guard: None, body }).into();
        let chosen = Expr::Match(
            Match { subject, is_tuple: false, cases, handlers: Vec::new(), span }.into(),
        );
        let body = self.after_parameters(Step::Let(pattern, chosen, span), body);
        Ok(self.lambda(parameter, body, result, span))
    }

    /// A default is computed once all the parameters have come, so the function can take them in one call.
    fn after_parameters(&mut self, step: Step, body: Expr) -> Expr {
        let Expr::Function(mut function) = body else {
            return Expr::Block(vec![step], body.into());
        };
        if let [Case { guard: None, body, .. }] = &mut function.cases[..] {
            *body = self.after_parameters(step, std::mem::replace(body, Expr::ZERO));
            return Expr::Function(function);
        }
        let Function { parameter, result, cases, span } = *function;
        let (parameter, subject) = self.temporary("parameter", self.variable(parameter).ty);
        let matching = Expr::Match(
            Match { subject, is_tuple: false, cases, handlers: Vec::new(), span }.into(),
        );
        self.lambda(parameter, Expr::Block(vec![step], matching.into()), result, span)
    }

    pub(super) fn lambda(&mut self, parameter: Var, body: Expr, result: Type, span: Span) -> Expr {
        let pattern = Pattern::variable(parameter, self.variable(parameter).ty, span);
        Expr::Function(
            Function { parameter, result, cases: vec![Case { pattern, guard: None, body }], span }
                .into(),
        )
    }

    fn expect_arrow(
        &mut self,
        label: Label<&'s str>,
        span: Span,
        expected: Type,
    ) -> Checked<[Type; 2]> {
        match self.types.as_arrow(expected) {
            Some((known, parts)) if known.map(|it| self.types.spelling(it)) == label => Ok(parts),
            _ => {
                let arrow = self.new_arrow(label, span);
                let (_, parts) = self.types.as_arrow(arrow).expect("it is an arrow");
                self.expect(span, arrow, expected).map(|()| parts)
            }
        }
    }

    /// A case may have alternatives for values and for exceptions. It then becomes two. As after `let`, the
    /// variables of a pattern may be polymorphic.
    pub(super) fn matching(
        &mut self,
        written: &ast::Expr<'s>,
        cases: &[ast::Case<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let (mut for_values, mut for_exceptions) = (Vec::new(), Vec::new());
        for case in cases {
            let (mut values, mut exceptions) = (Vec::new(), Vec::new());
            sort_alternatives(&case.pattern, &mut values, &mut exceptions);
            for_values.extend((!values.is_empty()).then_some((values, case)));
            for_exceptions.extend((!exceptions.is_empty()).then_some((exceptions, case)));
        }
        if for_values.is_empty() {
            return Err(Diagnostic::error("this match has no case for values").at(span, ""));
        }
        let (subject, ty) = self.deeper(|this| this.infer(written))?;
        let patterns = self.deeper(|this| this.case_patterns(&for_values, ty))?;
        if !subject.is_value() {
            self.types.restrict(ty);
        }
        for var in patterns.iter().flat_map(Pattern::variables) {
            self.variables[var.0].is_scheme = self.types.generalise_matched(self.variable(var).ty);
        }
        let cases = self.case_bodies(&for_values, patterns, expected)?;
        self.warn_of_cases(&cases, Some(span));
        let handlers = self.handlers(&for_exceptions, span, expected)?;
        let is_tuple = matches!(written.kind, ast::ExprKind::Tuple(_));
        Ok(Expr::Match(Match { subject, is_tuple, cases, handlers, span }.into()))
    }

    pub(super) fn handlers(
        &mut self,
        cases: &[Written<'_, 's>],
        span: Span,
        expected: Type,
    ) -> Checked<Vec<Case>> {
        let exn = self.types.fresh(Decl::EXN, span);
        let patterns = self.case_patterns(cases, exn)?;
        let handlers = self.case_bodies(cases, patterns, expected)?;
        self.warn_of_cases(&handlers, None);
        Ok(handlers)
    }

    /// All patterns go before any body.
    fn case_patterns(&mut self, cases: &[Written<'_, 's>], subject: Type) -> Checked<Vec<Pattern>> {
        let tags = self.tag_patterns;
        let patterns = cases.iter().map(|(alternatives, _)| {
            self.alternatives(alternatives, subject, &mut Bound::default())
        });
        let patterns = patterns.collect::<Checked<Vec<_>>>()?;
        if self.tag_patterns > tags {
            self.close_rows(&patterns);
        }
        Ok(patterns)
    }

    fn case_bodies(
        &mut self,
        cases: &[Written<'_, 's>],
        patterns: Vec<Pattern>,
        result: Type,
    ) -> Checked<Vec<Case>> {
        let mut typed = Vec::new();
        for ((_, case), pattern) in cases.iter().zip(patterns) {
            let start = self.here();
            pattern.variables().into_iter().for_each(|var| self.bind(var));
            let guard =
                case.guard.as_ref().map(|guard| self.check_as(guard, Decl::BOOL, guard.span));
            typed.push(Case {
                pattern,
                guard: guard.transpose()?,
                body: self.check(&case.body, result)?,
            });
            self.leave(start);
        }
        Ok(typed)
    }

    fn warn_of_cases(&mut self, cases: &[Case], must_cover: Option<Span>) {
        let rows: Vec<_> = cases.iter().map(|case| (&case.pattern, case.guard.is_some())).collect();
        self.warn_of_coverage(&rows, must_cover);
    }
}

pub(super) fn whole<'a, 's>(cases: &'a [ast::Case<'s>]) -> Vec<Written<'a, 's>> {
    cases.iter().map(|case| (vec![&case.pattern], case)).collect()
}

fn sort_alternatives<'a, 's>(
    pattern: &'a ast::Pattern<'s>,
    values: &mut Vec<&'a ast::Pattern<'s>>,
    exceptions: &mut Vec<&'a ast::Pattern<'s>>,
) {
    match &pattern.kind {
        PatternKind::Or(alternatives) => {
            alternatives.iter().for_each(|each| sort_alternatives(each, values, exceptions));
        }
        PatternKind::Exception(inner) => exceptions.push(inner),
        _ => values.push(pattern),
    }
}
