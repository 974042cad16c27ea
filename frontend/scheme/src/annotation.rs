//! The types that L5 to L7 may write beside a variable or a result.

use kleene_common::tokens::Parsed;
use kleene_kernel::datum::Datum;
use kleene_kernel::read::malformed;

const TYPES: &str = "the types are number, boolean, string, void, T1 and the like, \
                     (A * B -> C) and (Empty -> C)";

pub(crate) enum Type<'d> {
    Number,
    Boolean,
    String,
    Void,
    Variable(&'d str),
    Procedure(Vec<Type<'d>>, Box<Type<'d>>),
}

impl<'d> Type<'d> {
    /// The type of an annotation that the parser has accepted.
    pub(crate) fn of(annotation: &'d Datum) -> Self {
        Type::parse(annotation).expect("the parser checks annotations")
    }

    pub(crate) fn parse(datum: &'d Datum) -> Parsed<Self> {
        let is = |datum: &Datum, word: &str| datum.symbol() == Some(word);
        Ok(match (datum.symbol(), datum.items()) {
            (Some("number"), _) => Type::Number,
            (Some("boolean"), _) => Type::Boolean,
            (Some("string"), _) => Type::String,
            (Some("void"), _) => Type::Void,
            (Some(name), _) if name.starts_with('T') => Type::Variable(name),
            (_, Some([params @ .., arrow, result]))
                if is(arrow, "->")
                    && params.len() % 2 == 1
                    && params.iter().skip(1).step_by(2).all(|star| is(star, "*")) =>
            {
                let params = params
                    .iter()
                    .step_by(2)
                    .filter(|param| params.len() > 1 || !is(param, "Empty"));
                Type::Procedure(
                    params.map(Type::parse).collect::<Parsed<_>>()?,
                    Box::new(Type::parse(result)?),
                )
            }
            _ => return Err(malformed("expected a type", datum.span).hint(TYPES)),
        })
    }
}
