//! The type of a string literal that stands where a format is expected.

use super::{Checked, Checker};
use crate::ast::Constant;
use crate::format::{self, Demand, Piece};
use crate::primitive::Primitive;
use crate::typed::{Expr, PrimitiveUse};
use crate::types::{Decl, Former, Type};
use kleene_common::Span;

impl Checker<'_> {
    /// A `format6` is made of: the type of a function of its values; what `%a` prints to, and gives; the type of a
    /// function of its readers, and the result of that; and the result of the first function.
    pub(super) fn format_type(&mut self, text: &[u8], span: Span) -> Checked<Type> {
        let [channel, printed, after_readers, result] = [(); 4].map(|()| self.types.unknown());
        let (mut values, mut readers) = (Vec::new(), Vec::new());
        for piece in format::parse(text, span)? {
            let Piece::Conversion(conversion) = piece else { continue };
            values.extend((0..conversion.stars).map(|_| self.types.fresh(Decl::INT, span)));
            let item = self.types.unknown();
            match conversion.demand() {
                None | Some(Demand::Nothing) => {}
                Some(Demand::Value(decl)) => values.push(self.types.fresh(decl, span)),
                Some(Demand::Action) => values.push(self.function_of(&[channel], printed, span)),
                Some(Demand::Printed) => {
                    values.extend([self.function_of(&[channel, item], printed, span), item])
                }
                Some(Demand::Reader { is_dropped }) => {
                    readers.push(self.function_of(&[channel], item, span));
                    values.extend((!is_dropped).then_some(item));
                }
            }
        }
        let (of_values, of_readers) = (
            self.function_of(&values, result, span),
            self.function_of(&readers, after_readers, span),
        );
        let parts = [of_values, channel, printed, of_readers, after_readers, result];
        Ok(self.types.form(Former::Named(Decl::FORMAT), &parts, span))
    }

    fn function_of(&mut self, parameters: &[Type], result: Type, origin: Span) -> Type {
        parameters.iter().rfold(result, |result, &parameter| {
            self.types.form(Former::ARROW, &[parameter, result], origin)
        })
    }
}

/// A function of `Printf` and a simple format are one primitive, with an operand for each conversion.
pub(super) fn direct(printer: &PrimitiveUse, format: &Expr) -> Option<Expr> {
    let (Primitive::Printer(sink), Expr::Constant(Constant::String(text))) =
        (&printer.primitive, format)
    else {
        return None;
    };
    let (pieces, mut arity) = (format::parse(text, printer.span).ok()?, 0);
    for piece in &pieces {
        match piece {
            Piece::Conversion(conversion) if conversion.is_simple() => arity += 1,
            Piece::Conversion(_) => return None,
            Piece::Text(_) => {}
        }
    }
    let primitive = Primitive::Print(*sink, pieces.into());
    Some(Expr::Primitive(
        PrimitiveUse { primitive, arity, ty: printer.ty, span: printer.span }.into(),
    ))
}
