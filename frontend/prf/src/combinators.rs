//! Writes each function without variables, from the initial functions by composition, primitive
//! recursion and minimisation.

use crate::ast::{Callee, Definition, Expr, Kind, Program};
use kleene_common::{Error, Request};

pub(crate) fn show(program: &Program, request: Request) -> Result<(), Error> {
    for function in &program.functions {
        let arity = function.arity;
        let form = match &function.definition {
            Definition::Direct(only) => form(&only.body, arity),
            Definition::Recursive { base, step } => {
                format!("{} PR {}", form(&base.body, arity - 1), form(&step.body, arity + 1))
            }
        };
        writeln!(request.output, "{} = {form}", function.name)?;
    }
    Ok(())
}

/// The function of `k` variables that `expr` is.
fn form(expr: &Expr, k: usize) -> String {
    let parts = || expr.parts().into_iter().map(|part| form(part, k)).collect::<Vec<_>>();
    match &expr.kind {
        Kind::Number(n) if k == 0 => n.to_string(),
        Kind::Number(n) if k == 1 && n.is_zero() => "Z".to_owned(),
        Kind::Number(n) => format!("C_{n}^{k}"),
        Kind::Variable(_, level) => projection(*level, k),
        Kind::Call(call) => match call.callee {
            Callee::Previous(level) => projection(level, k),
            Callee::Projection(index) => compose(projection(index, call.args.len()), parts(), k),
            _ => compose(call.name.to_string(), parts(), k),
        },
        Kind::Not(_) => format!("¬({})", parts().join(", ")),
        Kind::And(_) => format!("∧({})", parts().join(", ")),
        Kind::Or(_) => format!("∨({})", parts().join(", ")),
        Kind::If(_) => format!(
            "if[{}]",
            parts().chunks(2).map(|case| case.join(": ")).collect::<Vec<_>>().join(", ")
        ),
        Kind::Search(search) => {
            let body = form(&search.body, k + 1);
            let Some(bound) = &search.bound else { return format!("μ({body})") };
            let limit = form(&bound.limit, k);
            let limit =
                if bound.inclusive { compose("Sc".to_owned(), vec![limit], k) } else { limit };
            let parts = (0..k).map(|level| projection(level, k)).chain([limit]).collect();
            compose(format!("{}({body})", if search.counts { "#" } else { "μ<" }), parts, k)
        }
    }
}

fn projection(level: usize, k: usize) -> String {
    format!("I_{}^{k}", level + 1)
}

fn compose(outer: String, parts: Vec<String>, k: usize) -> String {
    match &parts[..] {
        _ if parts.iter().cloned().eq((0..k).map(|level| projection(level, k))) => outer,
        [only] => format!("{outer} ∘ {only}"),
        _ => format!("{outer} ∘ ({})", parts.join(", ")),
    }
}
