//! The obligations of a specification function. It must be total, or anything could be proved from it.

use dashu_int::IBig;

use super::annotations::{Functions, Reader, RecursiveCall, bind, bind_to};
use super::phrase::Phrase;
use super::state::State;
use crate::ast::Definition;
use crate::ast::Relation;
use kleene_common::tokens::Parsed;

const TERMINATES: [&str; 2] = ["the function terminates", "function may not terminate"];
const DEFINED: [&str; 2] = ["the function is defined", "function may be undefined"];

/// Adds a stage that proves the function total, and then defines it for the stages that follow.
pub(super) fn define<'s>(
    Definition { name, params, variant, body }: &Definition<'s>,
    state: &mut State<'s>,
    functions: &mut Functions<'s>,
) -> Parsed<()> {
    let (earlier, symbol) =
        (functions.clone(), format!("f{}_{}", state.proof.stages.len(), name.text));
    functions.insert(name.text, (symbol.clone(), params.len()));
    let (depth, constants) = (state.annotated.depth(), bind(state, params));
    let (body, calls) = Reader::new(state, functions).within(name.text, body)?;
    let moments = vec![state.moment("for the arguments")];

    // The measures that may show it to end: each as it is at the start, and at each call.
    let measures: Vec<(Phrase, Vec<Phrase>)> = match variant {
        Some(variant) => {
            let mut measure = |args: &[Phrase]| {
                bind_to(state, params, args);
                Ok(Reader::new(state, &earlier).within(name.text, variant)?.0)
            };
            let start = measure(&constants)?;
            vec![(start, calls.iter().map(|call| measure(&call.args)).collect::<Parsed<_>>()?)]
        }
        None => {
            let at_calls =
                |index: usize| calls.iter().map(|call| call.args[index].clone()).collect();
            constants
                .iter()
                .enumerate()
                .map(|(index, param)| (param.clone(), at_calls(index)))
                .collect()
        }
    };
    state.annotated.leave(depth);

    let mut obligations = Vec::new();
    if !calls.is_empty() {
        let goals = measures.into_iter().map(|(start, later)| decreases(&start, &calls, later));
        obligations.push((TERMINATES, goals.collect()));
    }
    obligations.extend(body.defined().map(|goal| (DEFINED, vec![goal])));
    state.proof.stages.push(Vec::new());
    for (kind, goals) in obligations {
        // Until it is known to be total, its definition may not be used.
        state.require(Some(name.span), kind, goals, moments.clone()).own_declaration =
            format!("(declare-fun {symbol} ({}) Int)\n", ["Int"].repeat(params.len()).join(" "));
    }
    let command = if calls.is_empty() { "define-fun" } else { "define-fun-rec" };
    state.proof.declarations.push(format!(
        "({command} {symbol} ({}) Int {})\n",
        Phrase::sorted(&constants),
        body.smt
    ));
    Ok(())
}

fn decreases(start: &Phrase, calls: &[RecursiveCall], later: Vec<Phrase>) -> Phrase {
    let at_call = |(call, later): (&RecursiveCall, Phrase)| {
        let is_natural = start.clone().compare(Relation::AtLeast, Phrase::numeral(&IBig::ZERO));
        call.condition
            .clone()
            .implies(Phrase::all(vec![is_natural, later.compare(Relation::Less, start.clone())]))
    };
    Phrase::all(calls.iter().zip(later).map(at_call).collect())
}
