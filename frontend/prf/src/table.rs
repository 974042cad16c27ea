//! The table of functions, with a row for each equation.

use crate::ast::{Definition, Equation, Function, Program};
use crate::print::With;
use kleene_common::{Error, Request};

pub(crate) fn show(program: &Program, request: Request) -> Result<(), Error> {
    let heading = ["function", "arguments", "expression"].map(String::from);
    let mut rows =
        Vec::from_iter([heading].into_iter().chain(program.functions.iter().flat_map(rows)));
    let widths =
        [0, 1, 2].map(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    rows.insert(1, widths.map(|width| "-".repeat(width)));
    for [name, arguments, expression] in rows {
        let padded =
            |cell: String, width: usize| cell.clone() + &" ".repeat(width - cell.chars().count());
        writeln!(
            request.output,
            "{} | {} | {expression}",
            padded(name, widths[0]),
            padded(arguments, widths[1])
        )?;
    }
    Ok(())
}

fn rows(function: &Function) -> Vec<[String; 3]> {
    let params =
        |equation: &Equation| Vec::from_iter(equation.params.iter().map(|it| it.text.to_owned()));
    let row = |name: String, arguments: Vec<String>, equation: &Equation| {
        [name, format!("({})", arguments.join(", ")), With(&equation.body, &[]).to_string()]
    };
    let name = function.name.to_string();
    match &function.definition {
        Definition::Direct(only) => vec![row(name, params(only), only)],
        Definition::Recursive { base, step } => {
            let (mut at_zero, mut at_successor) = (params(base), params(step));
            at_zero.push("0".to_owned());
            at_successor.last_mut().into_iter().for_each(|last| *last = format!("Sc({last})"));
            vec![row(name.clone(), at_zero, base), row(name, at_successor, step)]
        }
    }
}
