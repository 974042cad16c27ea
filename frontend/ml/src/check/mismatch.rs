//! Makes two types equal, or says why they cannot be, and where each came from.

use super::{Checked, Checker};
use crate::types::{Decl, Former, Mismatch, Printer, Type};
use kleene_common::{Diagnostic, Span};

impl Checker<'_> {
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

    fn mismatch(
        &mut self,
        span: Span,
        [has, wants]: [&str; 2],
        types: [Type; 2],
        why: Mismatch,
    ) -> Diagnostic {
        let (Mismatch::Clash { actual: one, expected: other }
        | Mismatch::Occurs { unknown: one, within: other }) = why;
        let origins = [one, other].map(|part| self.types.origin(part));
        let formers = [one, other].map(|part| self.types.former(part));
        let mut printer = Printer::new(&mut self.types, &types);
        let [actual, expected, one, other] =
            [types[0], types[1], one, other].map(|ty| printer.quote(ty));

        let mut message = format!("{has} {actual} but {wants} {expected}");
        let mut reasons =
            [format!("{one} comes from here"), format!("{other} is expected because of this")];
        if let Mismatch::Occurs { .. } = why {
            message += &format!("; the type variable {one} occurs inside {other}");
            reasons[1] = format!("{other} comes from here");
        }
        let mut error = Diagnostic::error(message).at(span, format!("this has type {actual}"));
        for (origin, reason) in origins.into_iter().zip(reasons) {
            if origin != span && origin != Span::default() {
                error = error.at(origin, reason);
            }
        }
        match formers {
            [Some(Former::Named(Decl::INT)), Some(Former::Named(Decl::FLOAT))]
            | [Some(Former::Named(Decl::FLOAT)), Some(Former::Named(Decl::INT))] => {
                error.hint("floats have their own literals and operators, such as `2.` and `+.`")
            }
            _ => error,
        }
    }
}
