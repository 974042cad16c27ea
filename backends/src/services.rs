//! The IR's notions in the runtime's terms. Neither crate knows the other.

use kleene_ir::{Inputs, Prim};
use kleene_runtime::Service;
use kleene_runtime::arguments::Signature;

/// The service that performs a primitive in full, if the runtime has one.
pub(crate) fn service(prim: Prim) -> Option<Service> {
    Some(match prim {
        Prim::Add => Service::Add,
        Prim::Sub => Service::Sub,
        Prim::Monus => Service::Monus,
        Prim::Mul => Service::Mul,
        Prim::Quot => Service::Quot,
        Prim::Rem => Service::Rem,
        Prim::Eq => Service::Eq,
        Prim::Lt => Service::Lt,
        Prim::CompareText => Service::CompareText,
        Prim::Print => Service::Print,
        Prim::Write => Service::Write,
        Prim::ArgumentCount => Service::ArgumentCount,
        Prim::Argument => Service::Argument,
        Prim::ArgumentName => Service::ArgumentName,
        _ => return None,
    })
}

/// What reads the command line of a program with these inputs.
pub fn signature(inputs: &Inputs) -> Signature {
    match inputs {
        Inputs::Nothing => Signature::Nothing,
        Inputs::Bindings => Signature::Bindings,
        Inputs::Naturals => Signature::Naturals,
        Inputs::Call(entries) => {
            Signature::Call(entries.iter().map(|entry| (entry.name.clone(), entry.arity)).collect())
        }
    }
}
