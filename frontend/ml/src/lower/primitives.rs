//! The library's `external`s, whose code depends on their types.

use kleene_ir::terms::{Statement, Term};
use kleene_ir::{FLOATS_TAG, Op, Place, Prim};

use super::Lowering;
use crate::format::{Conversion, Piece};
use crate::library::{FORMATTING, MACHINE, NUMERALS, STDLIB};
use crate::primitive::{Comparison, Primitive, Sink};
use crate::typed::PrimitiveUse;
use crate::types::{Decl, Layout};
use kleene_kernel::code::{int, not};

impl Lowering<'_> {
    /// There is one operand for each that it takes, and each can be repeated.
    pub(super) fn primitive(&mut self, used: &PrimitiveUse, mut operands: Vec<Term>) -> Term {
        let at = |index: usize| operands[index].clone();
        let contents = || Term::op(Prim::Field, [at(0), int(0)]);
        let assign = |value| Term::op(Prim::SetField, [at(0), int(0), value]);
        match &used.primitive {
            Primitive::Machine(prim) => {
                operands.truncate(prim.arity());
                Term::op(*prim, operands)
            }
            Primitive::Identity => at(0),
            Primitive::Compare(comparison) => self.compare(*comparison, used, at(0), at(1)),
            Primitive::Choose(comparison) => {
                self.compare(*comparison, used, at(0), at(1)).choose(at(0), at(1))
            }
            Primitive::And => at(0).choose(at(1), int(0)),
            Primitive::Or => at(0).choose(int(1), at(1)),
            Primitive::Pipe => self.apply(at(1), vec![at(0)]),
            Primitive::Apply => self.apply(at(0), vec![at(1)]),
            Primitive::Ref => Term::op(Op::Make(0), [at(0)]),
            Primitive::Deref => contents(),
            Primitive::Assign => assign(at(1)),
            Primitive::Increase(by) => assign(Term::op(Prim::WrapAdd, [contents(), int(*by)])),
            Primitive::Divide(prim) => {
                let by_zero = self.raise_predefined("Division_by_zero", Vec::new(), used.span);
                at(1).choose(Term::op(*prim, operands), by_zero)
            }
            &Primitive::ArrayGet { is_checked } | &Primitive::ArraySet { is_checked } => {
                let types = &mut self.checker.types;
                let array = types.real_parameter(used.ty);
                let array = types.unsealed(array);
                let item = types.arguments(array)[0];
                let access = match operands.get(2) {
                    None => self.read(at(0), Layout::Array(item), at(1), item),
                    Some(value) => self.write(at(0), Layout::Array(item), at(1), value.clone()),
                };
                if is_checked {
                    self.indexed(Prim::Length, access, used, &operands)
                } else {
                    access
                }
            }
            Primitive::StringGet => self.indexed(
                Prim::TextLength,
                Term::op(Prim::TextChar, operands.clone()),
                used,
                &operands,
            ),
            Primitive::HoldsFloats => Term::op(Prim::IsBlock, [at(0), int(FLOATS_TAG.into())]),
            Primitive::Raise => self.raise(at(0), used.span),
            Primitive::RaiseWith(name) => self.raise_predefined(name, operands, used.span),
            Primitive::Reraise => Term::Raise(Box::new(at(0))),
            Primitive::RaisedAt => Term::op(Op::GetGlobal(self.raised_at), []),
            Primitive::Fail => Term::Fail(Box::new(at(0)), Place::NONE),
            Primitive::Declarations => self.latest_declarations(),
            Primitive::Print(sink, pieces) => self.print(*sink, pieces, operands),
            Primitive::Printer(Sink::Output) => self.support(&FORMATTING, "to_output", operands),
            Primitive::Printer(Sink::Error) => self.support(&FORMATTING, "to_error", operands),
            Primitive::Printer(Sink::String) => self.support(&FORMATTING, "to_string", operands),
            Primitive::ExceptionShape => self.latest_exception_shape(),
            Primitive::File => self.string(self.files.locate(used.span).0.as_bytes()).into(),
            Primitive::Line => int(self.files.locate(used.span).1.line.into()),
        }
    }

    fn indexed(
        &mut self,
        length: Prim,
        access: Term,
        used: &PrimitiveUse,
        operands: &[Term],
    ) -> Term {
        let (length, index) = (Term::op(length, [operands[0].clone()]), &operands[1]);
        let is_within = Term::op(Prim::Below, [index.clone(), length]);
        let message = self.string(b"index out of bounds").into();
        is_within
            .choose(access, self.raise_predefined("Invalid_argument", vec![message], used.span))
    }

    fn compare(&mut self, comparison: Comparison, used: &PrimitiveUse, a: Term, b: Term) -> Term {
        use Comparison::*;
        let types = &mut self.checker.types;
        let ty = types.real_parameter(used.ty);
        let is_number = |term: &Term| matches!(term, Term::Constant(kleene_ir::Atom::Int(_)));
        let is_equality = matches!(comparison, Equal | Unequal);
        // A constant constructor is equal only to itself.
        if types.is_immediate(ty)
            || matches!(comparison, Identical | Distinct)
            || is_equality && (is_number(&a) || is_number(&b))
        {
            return compare_integers(comparison, a, b);
        }
        let order = match (types.real_decl(ty), comparison) {
            (Some(Decl::FLOAT), Order) => {
                return self.support(&MACHINE, "order_of_floats", vec![a, b]);
            }
            (Some(Decl::FLOAT), Equal) => return Term::op(Prim::FloatEq, [a, b]),
            (Some(Decl::FLOAT), Unequal) => return not(Term::op(Prim::FloatEq, [a, b])),
            (Some(Decl::FLOAT), _) => {
                let prim = if matches!(comparison, Less | Greater) {
                    Prim::FloatLt
                } else {
                    Prim::FloatLe
                };
                return Term::op(
                    prim,
                    if matches!(comparison, Less | AtMost) { [a, b] } else { [b, a] },
                );
            }
            (Some(Decl::STRING), Equal) => return Term::op(Prim::SameText, [a, b]),
            (Some(Decl::STRING), Unequal) => return not(Term::op(Prim::SameText, [a, b])),
            (Some(Decl::STRING), _) => Term::op(Prim::CompareText, [a, b]),
            _ => self.support(&MACHINE, "order", vec![(comparison == Order).into(), a, b]),
        };
        // Unordered values give 2.
        match comparison {
            Order => order,
            Greater => Term::op(Prim::Same, [order, int(1)]),
            AtLeast => Term::op(Prim::Same, [Term::op(Prim::BitAnd, [order, int(-2)]), int(0)]),
            _ => compare_integers(comparison, order, int(0)),
        }
    }

    fn print(&mut self, sink: Sink, pieces: &[Piece], operands: Vec<Term>) -> Term {
        let (mut operands, mut statements, mut writes) =
            (operands.into_iter(), Vec::new(), Vec::new());
        for piece in pieces {
            let (prim, value) = match piece {
                Piece::Text(bytes) => (Prim::WriteBytes, self.string(bytes).into()),
                Piece::Conversion(conversion) => {
                    let operand = operands.next().expect("each conversion has an operand");
                    match conversion.letter {
                        b'd' | b'i' if conversion.is_plain() => (Prim::Write, operand),
                        _ => (Prim::WriteBytes, self.convert(*conversion, operand)),
                    }
                }
            };
            writes.push(Statement::Do(Term::op(prim, [self.once(value, &mut statements)])));
        }
        statements
            .extend((sink != Sink::Output).then(|| Statement::Do(Term::op(Prim::BeginText, []))));
        statements.extend(writes);
        let last = match sink {
            Sink::Output => int(0),
            Sink::String => Term::op(Prim::EndText, []),
            Sink::Error => Term::op(Prim::WriteError, [Term::op(Prim::EndText, [])]),
        };
        last.after(statements)
    }

    fn convert(&mut self, conversion: Conversion, value: Term) -> Term {
        let Conversion {
            letter, pads_right, pads_with_zeros, shows_plus, width, precision, ..
        } = conversion;
        let numeral = |usual, value| {
            vec![int(letter.into()), shows_plus.into(), int(precision.unwrap_or(usual)), value]
        };
        let text = match letter {
            b's' => value,
            b'S' => self.support(&NUMERALS, "quoted", vec![false.into(), value]),
            b'c' => self.support(&MACHINE, "of_char", vec![value]),
            b'b' | b'B' => self.support(&STDLIB, "string_of_bool", vec![value]),
            b'f' => {
                let places = int(precision.unwrap_or(6));
                self.support(&NUMERALS, "with_places", vec![shows_plus.into(), places, value])
            }
            b'e' | b'g' => self.support(&NUMERALS, "float", numeral(6, value)),
            b'd' | b'i' if !shows_plus && precision.is_none() => {
                self.support(&STDLIB, "string_of_int", vec![value])
            }
            _ => self.support(&NUMERALS, "integer", numeral(0, value)),
        };
        if width == 0 || letter == b'c' {
            return text;
        }
        let pads_with_zeros = pads_with_zeros
            && (b"feg".contains(&letter) || b"dixXo".contains(&letter) && precision.is_none());
        self.support(
            &NUMERALS,
            "pad",
            vec![pads_right.into(), pads_with_zeros.into(), int(width), text],
        )
    }
}

fn compare_integers(comparison: Comparison, a: Term, b: Term) -> Term {
    let less = |a: &Term, b: &Term| Term::op(Prim::SmallLt, [a.clone(), b.clone()]);
    match comparison {
        Comparison::Equal | Comparison::Identical => Term::op(Prim::Same, [a, b]),
        Comparison::Unequal | Comparison::Distinct => not(Term::op(Prim::Same, [a, b])),
        Comparison::Less => less(&a, &b),
        Comparison::Greater => less(&b, &a),
        Comparison::AtMost => not(less(&b, &a)),
        Comparison::AtLeast => not(less(&a, &b)),
        Comparison::Order => Term::op(Prim::WrapSub, [less(&b, &a), less(&a, &b)]),
    }
}
