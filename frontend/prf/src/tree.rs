//! The syntax tree as an outline, with the lines in the order of the file.

use std::io;

use crate::ast::{Call, Callee, Definition, Equation, Expr, Kind, Program};
use kleene_common::outline::Outline;
use kleene_common::{Error, Request};

const PREVIOUS: &str = "#Prev";

pub(crate) fn show(program: &Program, request: Request) -> Result<(), Error> {
    let mut lines: Vec<_> = program.shown.iter().map(|expr| (expr.span, None, expr)).collect();
    for function in &program.functions {
        let roles: &[(&str, Option<&str>)] = match function.definition {
            Definition::Direct(_) => &[("", None)],
            Definition::Recursive { .. } => &[("#Base", None), ("#Step", Some(PREVIOUS))],
        };
        for (Equation { span, params, body }, &(role, extra)) in
            function.equations().into_iter().zip(roles)
        {
            let params: Vec<&str> = params.iter().map(|param| param.text).chain(extra).collect();
            lines.push((
                *span,
                Some(format!("Define {}{role}({})", function.name, params.join(", "))),
                body,
            ));
        }
    }
    lines.sort_by_key(|(span, ..)| span.range().start);
    Ok(Outline::new(request.output).node("Program", |outline| {
        lines.into_iter().try_for_each(|(_, title, body)| match title {
            Some(title) => outline.node(title, |outline| expr(outline, body)),
            None => expr(outline, body),
        })
    })?)
}

fn expr(outline: &mut Outline, node: &Expr) -> io::Result<()> {
    let label = match &node.kind {
        Kind::Number(n) => n.to_string(),
        Kind::Variable(name, _) => (*name).to_owned(),
        Kind::Call(Call { callee: Callee::Previous(_), .. }) => PREVIOUS.to_owned(),
        Kind::Call(call) => format!("Call {}", call.name),
        Kind::Not(_) => "Not".to_owned(),
        Kind::And(_) => "And".to_owned(),
        Kind::Or(_) => "Or".to_owned(),
        Kind::If(_) => "If".to_owned(),
        Kind::Search(search) => {
            let bound = search
                .bound
                .as_ref()
                .map(|bound| format!(" {}", bound.relation()))
                .unwrap_or_default();
            format!(
                "{} {}{bound}",
                if search.counts { "Count" } else { "Mu" },
                search.variable.text
            )
        }
    };
    outline.node(label, |outline| node.parts().into_iter().try_for_each(|part| expr(outline, part)))
}
