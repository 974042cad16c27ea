//! `let` and `let rec`, where types are generalised.

use super::annotation::Setting;
use super::pattern::Bound;
use super::scope::Meaning;
use super::{Checked, Checker, recursion};
use crate::ast::{self, ExprKind, Label, PatternKind, PhraseKind, TypeExpr, TypeKind};
use crate::typed::{Expr, Pattern, Recursion, Step, Var};
use crate::types::{Home, Layout, Printer, Type, Types};
use kleene_common::{Diagnostic, Span};

/// The left side of a binding.
struct Left<'a, 's> {
    pattern: Pattern,
    /// The type of the right side.
    ty: Type,
    /// If it is `name : 'a. t`, that scheme as it is written, and as the name has it.
    scheme: Option<(&'a TypeExpr<'s>, Type)>,
}

impl<'s> Checker<'s> {
    /// Leaves its variables in scope.
    pub(super) fn let_group(&mut self, group: &ast::Let<'s>, steps: &mut Vec<Step>) -> Checked<()> {
        let (lefts, values) = self.deeper(|this| this.both_sides(group))?;
        for ((left, value), (_, written)) in lefts.iter().zip(&values).zip(&group.bindings) {
            match left.scheme {
                Some((_, scheme)) => self.check_general(value, left.ty, scheme, written.span)?,
                None if !value.is_value() => self.types.restrict(left.ty),
                None => {}
            }
        }
        let variables = Vec::from_iter(lefts.iter().flat_map(|left| left.pattern.variables()));
        variables.iter().for_each(|&var| self.generalise(var));
        if group.is_recursive {
            steps.push(recursive_step(&mut self.types, group, &variables, values)?);
            return Ok(());
        }
        variables.iter().for_each(|&var| self.bind(var));
        // OCaml reads a lone local binding as a `match`, and blames the whole.
        let is_like_match = self.types.level > 0 && values.len() == 1;
        for (Left { pattern, .. }, value) in lefts.into_iter().zip(values) {
            self.warn_of_coverage(&[(&pattern, false)], Some(pattern.span));
            if !pattern.as_variable().is_some_and(|var| self.alias(var, &value)) {
                let span = if is_like_match { group.keyword } else { pattern.span };
                steps.push(Step::Let(pattern, value, span));
            }
        }
        Ok(())
    }

    fn both_sides<'a>(
        &mut self,
        group: &'a ast::Let<'s>,
    ) -> Checked<(Vec<Left<'a, 's>>, Vec<Expr>)> {
        let (mut bound, mut lefts, mut values) = (Bound::default(), Vec::new(), Vec::new());
        for (pattern, value) in &group.bindings {
            if group.is_recursive
                && !matches!(pattern.without_annotations().kind, PatternKind::Variable(_))
            {
                let message = "only variables are allowed as left-hand side of let rec";
                return Err(Diagnostic::error(message).at(pattern.span, ""));
            }
            let left = self.left_side(pattern, &mut bound)?;
            if group.is_recursive && left.scheme.is_none() {
                // A mismatch is reported when the right side itself is checked.
                let outline = self.approximate(value)?;
                _ = self.types.unify(outline, left.ty);
            }
            lefts.push(left);
        }
        if group.is_recursive {
            lefts.iter().flat_map(|left| left.pattern.variables()).for_each(|var| self.bind(var));
        }
        for (left, (pattern, value)) in lefts.iter().zip(&group.bindings) {
            values.push(self.defining(pattern, |this| this.right_side(left, value))?);
        }
        Ok((lefts, values))
    }

    fn left_side<'a>(
        &mut self,
        written: &'a ast::Pattern<'s>,
        bound: &mut Bound<'s>,
    ) -> Checked<Left<'a, 's>> {
        if let PatternKind::Annotated(name, annotation) = &written.kind
            && let (PatternKind::Variable(_), TypeKind::Scheme { .. }) =
                (&name.kind, &annotation.kind)
        {
            let scheme = self.written_scheme(annotation, Setting::Annotation)?;
            let pattern = self.pattern(name, scheme, bound)?;
            pattern.variables().into_iter().for_each(|var| self.variables[var.0].is_scheme = true);
            let ty = self.types.instantiate(scheme, annotation.span);
            return Ok(Left { pattern, ty, scheme: Some((annotation, scheme)) });
        }
        let (ty, tags) = (self.types.unknown(), self.tag_patterns);
        let pattern = self.pattern(written, ty, bound)?;
        if self.tag_patterns > tags {
            self.close_rows(std::slice::from_ref(&pattern));
        }
        Ok(Left { pattern, ty, scheme: None })
    }

    fn right_side(&mut self, left: &Left<'_, 's>, value: &ast::Expr<'s>) -> Checked<Expr> {
        let Some((TypeExpr { kind: TypeKind::Scheme { variables, are_types: true, body }, .. }, _)) =
            left.scheme
        else {
            return self.check(value, left.ty);
        };
        let (typed, ty) = self.with_new_types(variables, |this| {
            let ty = this.annotation(body)?;
            this.check(value, ty).map(|typed| (typed, ty))
        })?;
        self.expect(value.span, ty, left.ty).map(|()| typed)
    }

    /// What the parameters and annotations of a recursive function show of its type, its labels above all.
    fn approximate(&mut self, value: &ast::Expr<'s>) -> Checked<Type> {
        let (label, body) = match &value.kind {
            ExprKind::Function(label, cases) => (*label, &cases[0].body),
            ExprKind::Defaulted(name, _, case) => (Label::Optional(*name), &case.body),
            ExprKind::Annotated(_, written) => return self.annotation(written),
            _ => return Ok(self.types.unknown()),
        };
        let (parameter, result) = (self.types.unknown(), self.approximate(body)?);
        Ok(self.arrow(label, parameter, result, value.span))
    }

    /// Generalises the type of `value`, which must then be as general as the scheme `wanted`.
    pub(super) fn check_general(
        &mut self,
        value: &Expr,
        ty: Type,
        wanted: Type,
        span: Span,
    ) -> Checked<()> {
        if !value.is_value() {
            self.types.restrict(ty);
        }
        self.types.generalise(ty);
        if self.types.is_as_general(ty, wanted) {
            return Ok(());
        }
        let [has, wants] = [ty, wanted].map(|it| Printer::new(&mut self.types, &[it]).quote(it));
        Err(Diagnostic::error(format!("this has type {has}, which is less general than {wants}"))
            .at(span, ""))
    }

    /// The types of a local module are declared one level deeper, so that they cannot leave their scope.
    pub(super) fn block(
        &mut self,
        steps: &[ast::Step<'s>],
        last: &ast::Expr<'s>,
        expected: Type,
    ) -> Checked<Expr> {
        let (start, level, mut typed) = (self.here(), self.types.level, Vec::new());
        for step in steps {
            match step {
                ast::Step::Let(group) => self.let_group(group, &mut typed)?,
                ast::Step::Do(expr) => typed.push(Step::Do(self.infer(expr)?.0)),
                ast::Step::Local(phrase) => {
                    self.types.level += u32::from(matches!(phrase.kind, PhraseKind::Module(..)));
                    self.phrase_in(Home::TOP, phrase, &mut typed)?;
                }
            }
        }
        let last = self.check(last, expected)?;
        for position in (start.length..self.here().length)
            .filter(|_| self.types.level > level)
            .collect::<Vec<_>>()
        {
            if let Meaning::Module(module) = self[start.module].entries[position].meaning {
                self.types.erase(self[module].home);
            }
        }
        self.types.level = level;
        self.leave(start);
        Ok(if typed.is_empty() { last } else { Expr::Block(typed, last.into()) })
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
