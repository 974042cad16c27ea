//! Compiles to an object file.

use std::fmt::Write;

use cranelift_module::{Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use kleene_ir::passes::{self, Level, Target};
use kleene_ir::{FuncId, Program};
use kleene_runtime::allowance;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::module::{Job, Unit, compile, install};
use super::target;
use crate::{NativeError, NativeStage};

/// This many functions are translated, and then compiled on all processors.
const BATCH: usize = 64;

/// If a stage is named, its text is added to the string.
pub(crate) fn object(
    mut program: Program,
    level: Level,
    triple: Option<&str>,
    mut shown: Option<(NativeStage, &mut String)>,
) -> Result<Vec<u8>, NativeError> {
    let (machine, hasty) =
        (target::named(triple, false)?, target::named(triple, program.is_huge())?);
    let builder = ObjectBuilder::new(machine.clone(), "program", default_libcall_names());
    let mut module = ObjectModule::new(builder.expect("the target has an object format"));
    passes::optimise(&mut program, level, Target::Registers);
    let mut unit = Unit::new(&mut module, program, false);
    let mut contexts: Vec<_> = (0..BATCH).map(|_| module.make_context()).collect();
    let (ids, mut compiled) = (Vec::<FuncId>::from_iter(unit.symbols.keys()), Vec::new());
    let workers = ThreadPoolBuilder::new().num_threads(allowance::workers()).build().ok();
    for batch in ids.chunks(BATCH) {
        for (&id, context) in batch.iter().zip(&mut contexts) {
            let (function, link) = (&unit.program.functions[id], &|id, _| unit.symbols[id]);
            context.clear();
            unit.translate(
                &mut module,
                Job { function, symbol: unit.symbols[id], hasty: None, link },
                context,
            );
            match &mut shown {
                Some((NativeStage::Clif, text)) => {
                    _ = writeln!(text, "; {}\n{}", function.name, context.func)
                }
                other => context.set_disasm(other.is_some()),
            }
        }
        let functions = &unit.program.functions;
        let compile = |(context, &id): (&mut _, &FuncId)| {
            compile(context, if functions[id].cold { &*hasty } else { &*machine })
        };
        match &workers {
            Some(pool) => pool.install(|| contexts.par_iter_mut().zip(batch).for_each(compile)),
            None => contexts.iter_mut().zip(batch).for_each(compile),
        }
        for (&id, context) in batch.iter().zip(&contexts) {
            compiled.push((id, install(&mut module, unit.symbols[id], context)));
            let listing = context.compiled_code().and_then(|code| code.vcode.as_ref());
            if let (Some((_, text)), Some(listing)) = (&mut shown, listing) {
                let _ = writeln!(text, "; {}\n{listing}", unit.program.functions[id].name);
            }
        }
    }
    unit.define_data(&mut module, &compiled);
    Ok(module.finish().emit().expect("the object can be written"))
}
