//! `let` and `let rec`, where types are generalised, and the cases of matches.

use super::pattern::Bound;
use super::{Checked, Checker, recursion};
use crate::ast::{self, PatternKind};
use crate::typed::{Case, Expr, Function, Match, Recursion, Step, Var};
use crate::types::{Decl, Layout, Type, Types};
use kleene_common::{Diagnostic, Span};

impl<'s> Checker<'s> {
    /// Also gives the variables, which it leaves in scope.
    pub(super) fn let_group(&mut self, group: &ast::Let<'s>) -> Checked<(Vec<Step>, Vec<Var>)> {
        self.types.level += 1;
        let (mut bound, mut patterns) = (Bound::default(), Vec::new());
        for (pattern, _) in &group.bindings {
            if group.is_recursive
                && !matches!(pattern.without_annotations().kind, PatternKind::Variable(_))
            {
                let message = "only variables are allowed as left-hand side of let rec";
                return Err(Diagnostic::error(message).at(pattern.span, ""));
            }
            let ty = self.types.unknown();
            patterns.push((self.pattern(pattern, ty, &mut bound)?, ty));
        }
        let variables: Vec<Var> =
            patterns.iter().flat_map(|(pattern, _)| pattern.variables()).collect();
        if group.is_recursive {
            variables.iter().for_each(|&var| self.bind(var));
        }
        let values = group
            .bindings
            .iter()
            .zip(&patterns)
            .map(|((_, value), (_, ty))| self.check(value, *ty));
        let values = values.collect::<Checked<Vec<Expr>>>()?;
        self.types.level -= 1;

        for (_, (_, ty)) in values.iter().zip(&patterns).filter(|(value, _)| !value.is_value()) {
            self.types.restrict(*ty);
        }
        variables.iter().for_each(|&var| self.generalise(var));
        if group.is_recursive {
            return Ok((
                vec![recursive_step(&mut self.types, group, &variables, values)?],
                variables,
            ));
        }
        variables.iter().for_each(|&var| self.bind(var));
        // OCaml reads a lone local binding as a `match`, and blames the whole.
        let is_like_match = self.types.level > 0 && values.len() == 1;
        let steps = patterns.into_iter().zip(values).map(|((pattern, _), value)| {
            self.warn_of_coverage(&[(&pattern, false)], Some(pattern.span));
            let span = if is_like_match { group.keyword } else { pattern.span };
            Step::Let(pattern, value, span)
        });
        Ok((steps.collect(), variables))
    }

    pub(super) fn block(
        &mut self,
        steps: &[ast::Step<'s>],
        last: &ast::Expr<'s>,
        expected: Type,
    ) -> Checked<Expr> {
        let (depth, mut typed) = (self.context.values.depth(), Vec::new());
        for step in steps {
            match step {
                ast::Step::Let(group) => typed.extend(self.let_group(group)?.0),
                ast::Step::Do(expr) => typed.push(Step::Do(self.infer(expr)?.0)),
            }
        }
        let last = self.check(last, expected)?;
        self.context.values.leave(depth);
        Ok(Expr::Block(typed, last.into()))
    }

    pub(super) fn function(
        &mut self,
        cases: &[ast::Case<'s>],
        span: Span,
        expected: Type,
    ) -> Checked<Expr> {
        let [parameter, result] = match self.types.as_arrow(expected) {
            Some(parts) => parts,
            None => {
                let (arrow, parts) = self.new_arrow(span);
                self.expect(span, arrow, expected).map(|()| parts)?
            }
        };
        let cases =
            self.cases(cases.iter().map(|case| (vec![&case.pattern], case)), parameter, result)?;
        self.warn_of_cases(&cases, Some(span));
        let parameter = self.new_variable("parameter", parameter);
        Ok(Expr::Function(Function { parameter, result, cases, span }.into()))
    }

    /// A case may have alternatives for values and for exceptions. It then becomes two.
    pub(super) fn matching(
        &mut self,
        subject: &ast::Expr<'s>,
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
        let is_tuple = matches!(subject.kind, ast::ExprKind::Tuple(_));
        let (subject, ty) = self.infer(subject)?;
        let cases = self.cases(for_values.into_iter(), ty, expected)?;
        self.warn_of_cases(&cases, Some(span));
        let handlers = self.handlers(for_exceptions.into_iter(), span, expected)?;
        Ok(Expr::Match(Match { subject, is_tuple, cases, handlers, span }.into()))
    }

    pub(super) fn handlers<'a>(
        &mut self,
        cases: impl Iterator<Item = (Vec<&'a ast::Pattern<'s>>, &'a ast::Case<'s>)>,
        span: Span,
        expected: Type,
    ) -> Checked<Vec<Case>>
    where
        's: 'a,
    {
        let exn = self.types.fresh(Decl::EXN, span);
        let handlers = self.cases(cases, exn, expected)?;
        self.warn_of_cases(&handlers, None);
        Ok(handlers)
    }

    /// Each case comes with the alternatives of its pattern. All patterns go before any body.
    fn cases<'a>(
        &mut self,
        cases: impl Iterator<Item = (Vec<&'a ast::Pattern<'s>>, &'a ast::Case<'s>)>,
        subject: Type,
        result: Type,
    ) -> Checked<Vec<Case>>
    where
        's: 'a,
    {
        let patterns = cases.map(|(alternatives, case)| {
            Ok((self.alternatives(&alternatives, subject, &mut Bound::default())?, case))
        });
        let mut typed = Vec::new();
        for (pattern, case) in patterns.collect::<Checked<Vec<_>>>()? {
            let depth = self.context.values.depth();
            pattern.variables().into_iter().for_each(|var| self.bind(var));
            let guard =
                case.guard.as_ref().map(|guard| self.check_as(guard, Decl::BOOL, guard.span));
            typed.push(Case {
                pattern,
                guard: guard.transpose()?,
                body: self.check(&case.body, result)?,
            });
            self.context.values.leave(depth);
        }
        Ok(typed)
    }

    fn warn_of_cases(&mut self, cases: &[Case], must_cover: Option<Span>) {
        let rows: Vec<_> = cases.iter().map(|case| (&case.pattern, case.guard.is_some())).collect();
        self.warn_of_coverage(&rows, must_cover);
    }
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

fn recursive_step(
    types: &mut Types,
    group: &ast::Let,
    variables: &[Var],
    values: Vec<Expr>,
) -> Checked<Step> {
    // An array cannot be made in advance unless it is known whether it holds floats.
    let mut is_feasible = |recursion: &Recursion| match *recursion {
        Recursion::Data(layout, _) => !matches!(types.settled(layout), Layout::Array(_)),
        _ => true,
    };
    let bindings =
        variables.iter().zip(values).zip(&group.bindings).map(|((&var, value), (_, written))| {
            let recursion = recursion::classify(&value, variables).filter(&mut is_feasible);
            let recursion = recursion.ok_or_else(|| {
                Diagnostic::error(
                    "this kind of expression is not allowed as right-hand side of let rec",
                )
                .at(written.span, "this may need a value that is still being defined")
                .hint("those names may only be stored in data, or delayed by `fun` or `lazy`")
            })?;
            Ok((var, recursion, value))
        });
    bindings.collect::<Checked<_>>().map(Step::Rec)
}
