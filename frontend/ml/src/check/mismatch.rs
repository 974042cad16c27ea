//! Makes two types equal, or says why they cannot be, where each came from, and what slip may be behind it.

use super::{Checked, Checker};
use crate::ast::{Argument, Expr, ExprKind, Path, Pattern, PatternKind};
use crate::types::{Decl, Former, Mismatch, Printer, Type};
use kleene_common::{Diagnostic, Span};

const COMMAS_IN_LIST: &str =
    "`,` makes a tuple; the items of a list are separated by `;`, as in `[1; 2; 3]`";

/// What the checker is in the middle of, as far as a hint depends on it.
#[derive(Default)]
pub(super) struct Slips<'s> {
    /// The first bytes of the `if`s that have no `else`.
    one_armed: Vec<Span>,
    /// The names whose right sides these are.
    defined: Vec<&'s str>,
    /// The place of the last mismatch, what had been found there, and its error without a hint.
    last: Option<(Span, Option<Former>, Diagnostic)>,
}

impl<'s> Checker<'s> {
    /// The expression at `span` has the type `actual`.
    pub(super) fn expect(&mut self, span: Span, actual: Type, expected: Type) -> Checked<()> {
        let wording = ["this expression has type", "an expression was expected of type"];
        self.types
            .unify(actual, expected)
            .map_err(|why| self.mismatch(span, wording, [actual, expected], why))
    }

    /// The pattern at `span` matches values of the type `actual`.
    pub(super) fn expect_pattern(
        &mut self,
        span: Span,
        actual: Type,
        expected: Type,
    ) -> Checked<()> {
        let wording = [
            "this pattern matches values of type",
            "a pattern was expected which matches values of type",
        ];
        self.types
            .unify(actual, expected)
            .map_err(|why| self.mismatch(span, wording, [actual, expected], why))
    }

    /// Checks the `if` at `span`, which has no `else`.
    pub(super) fn without_else<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        self.slips.one_armed.push(span.first_byte());
        let checked = check(self);
        self.slips.one_armed.pop();
        checked
    }

    /// Checks the right side of a binding.
    pub(super) fn defining<T>(
        &mut self,
        pattern: &Pattern<'s>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let PatternKind::Variable(name) = pattern.without_annotations().kind else {
            return check(self);
        };
        self.slips.defined.push(name.text);
        let checked = check(self);
        self.slips.defined.pop();
        checked
    }

    /// Adds a hint to the error of an unbound value, if that is the one being defined.
    pub(super) fn without_rec(&self, path: &Path<'s>, error: Diagnostic) -> Diagnostic {
        match path.module.is_none() && self.slips.defined.contains(&path.name.text) {
            true => error.hint(format!(
                "a definition can use its own name only after `let rec`: `let rec {path} …`"
            )),
            false => error,
        }
    }

    /// Gives an error a closer hint, if it is a mismatch at an operand that looks like a known slip.
    pub(super) fn in_operation(
        &self,
        error: Diagnostic,
        operator: &Path,
        operands: &[Argument],
    ) -> Diagnostic {
        let Some((span, found, bare)) = self.as_mismatch(&error) else {
            return error;
        };
        let position = operands.iter().position(|operand| operand.value.span == span);
        match (operator.name.text, found, position) {
            (sign @ ("-" | "-."), Some(Former::Arrow(_)), Some(0)) => {
                let argument = match &operands[1].value.kind {
                    ExprKind::Constant(number) => number.to_string(),
                    _ => "x".to_owned(),
                };
                bare.hint(format!("this is read as a subtraction; a negative argument needs parentheses: `f ({sign}{argument})`"))
            }
            (sign @ ("+" | "-" | "*" | "/"), Some(Former::Named(Decl::FLOAT)), Some(_)) => {
                bare.hint(format!("`{sign}` is for integers; write `{sign}.` for floats"))
            }
            ("+", Some(Former::Named(Decl::STRING)), Some(_)) => {
                bare.hint("strings are joined with `^`")
            }
            _ => error,
        }
    }

    /// The same for a list whose only item is a tuple.
    pub(super) fn in_list(&self, error: Diagnostic, items: &[Expr]) -> Diagnostic {
        match (self.as_mismatch(&error), items) {
            (Some((span, _, bare)), [only @ Expr { kind: ExprKind::Tuple(_), .. }])
                if only.span == span =>
            {
                bare.hint(COMMAS_IN_LIST)
            }
            _ => error,
        }
    }

    fn as_mismatch(&self, error: &Diagnostic) -> Option<(Span, Option<Former>, Diagnostic)> {
        self.slips.last.clone().filter(|(span, ..)| span.range().start == error.start())
    }

    fn mismatch(
        &mut self,
        span: Span,
        [has, wants]: [&str; 2],
        types: [Type; 2],
        why: Mismatch,
    ) -> Diagnostic {
        let (Mismatch::Clash { actual: one, expected: other }
        | Mismatch::Occurs { unknown: one, within: other }
        | Mismatch::Escapes { unknown: one, local: other }) = why;
        let origins = [one, other].map(|part| self.types.origin(part));
        let hint = self.slip(types, [one, other], origins);
        let found = self.types.expand(types[0]);
        let found = self.types.former(found);
        let around = self.surroundings();
        let mut printer = Printer::among(&mut self.types, &types, &around);
        let [actual, expected, one, other] =
            [types[0], types[1], one, other].map(|ty| printer.quote(ty));

        let mut message = format!("{has} {actual} but {wants} {expected}");
        let mut reasons =
            [format!("{one} comes from here"), format!("{other} is expected because of this")];
        match why {
            Mismatch::Clash { .. } => {}
            Mismatch::Occurs { .. } => {
                message += &format!("; the type variable {one} occurs inside {other}")
            }
            Mismatch::Escapes { .. } => {
                message += &format!("; the type constructor {other} would escape its scope")
            }
        }
        if !matches!(why, Mismatch::Clash { .. }) {
            reasons[1] = format!("{other} comes from here");
        }
        let mut error = Diagnostic::error(message).at(span, format!("this has type {actual}"));
        for (origin, reason) in origins.into_iter().zip(reasons) {
            if origin != span && origin != Span::default() {
                error = error.at(origin, reason);
            }
        }
        self.slips.last = Some((span, found, error.clone()));
        hint.into_iter().fold(error, Diagnostic::hint)
    }

    /// `parts` are where the two `wholes` differ.
    fn slip(&mut self, wholes: [Type; 2], parts: [Type; 2], origins: [Span; 2]) -> Option<String> {
        let formers = parts.map(|part| {
            let part = self.types.expand(part);
            self.types.former(part)
        });
        let [int, float, unit] =
            [Decl::INT, Decl::FLOAT, Decl::UNIT].map(|decl| Some(Former::Named(decl)));
        let is_whole = self.types.root(parts[0]) == self.types.root(wholes[0]);
        let is_item = self.types.decl(wholes[0]) == Some(Decl::LIST) && !is_whole;
        Some(match formers {
            _ if (0..2).any(|side| {
                formers[side] == unit && self.slips.one_armed.contains(&origins[side])
            }) =>
            {
                "this `if` has no else, so it and its `then` branch must have type unit".to_owned()
            }
            _ if formers == [int, float] || formers == [float, int] => {
                "floats have their own literals and operators, such as `2.` and `+.`".to_owned()
            }
            [Some(Former::Tuple), Some(_)] if is_item => COMMAS_IN_LIST.to_owned(),
            [Some(Former::Arrow(_)), Some(Former::Named(_) | Former::Tuple)] if is_whole => {
                let first = self.types.as_arrow(parts[0]);
                match std::iter::successors(first, |&(_, [_, result])| self.types.as_arrow(result))
                    .count()
                {
                    1 => "this is a function; is an argument missing?".to_owned(),
                    count => format!("this is a function; are {count} arguments missing?"),
                }
            }
            _ => return None,
        })
    }
}
