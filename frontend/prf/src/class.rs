//! Says which definitions are primitive recursive. It judges the text, not the function.

use crate::ast::{Call, Callee, Kind, Program};
use kleene_common::{Error, Request};

pub(crate) fn show(program: &Program, request: Request) -> Result<(), Error> {
    let mut is_partial = Vec::new();
    for function in &program.functions {
        let parts =
            || function.equations().into_iter().flat_map(|equation| equation.body.descendants());
        let partial_callees = parts().filter_map(|part| match part.kind {
            Kind::Call(Call { name, callee: Callee::Defined(index), .. }) if is_partial[index] => {
                Some(name)
            }
            _ => None,
        });
        let reason = if parts()
            .any(|part| matches!(&part.kind, Kind::Search(search) if search.bound.is_none()))
        {
            Some("unbounded mu".to_owned())
        } else {
            partial_callees
                .min_by_key(|name| name.span.range().start)
                .map(|name| format!("calls {name}"))
        };
        is_partial.push(reason.is_some());
        let class = reason.map_or("primitive recursive".to_owned(), |reason| {
            format!("partial recursive ({reason})")
        });
        writeln!(request.output, "{}/{}: {class}", function.name, function.arity)?;
    }
    Ok(())
}
