//! Compiles to an object file.

use cranelift_entity::EntitySet;
use cranelift_module::default_libcall_names;
use cranelift_object::{ObjectBuilder, ObjectModule};
use kleene_ir::Program;
use kleene_ir::passes::{self, Level, Target};

use super::module::{Job, Unit};
use super::target;
use crate::{NativeError, NativeStage};

pub(crate) fn object(
    mut program: Program,
    level: Level,
    triple: Option<&str>,
    mut shown: Option<(NativeStage, &mut String)>,
) -> Result<Vec<u8>, NativeError> {
    let builder = ObjectBuilder::new(target::named(triple)?, "program", default_libcall_names());
    let mut module = ObjectModule::new(builder.expect("the target has an object format"));
    passes::optimise(&mut program, level, Target::Registers);
    let mut unit = Unit::new(&mut module, program, false);
    let symbols = unit.symbols.clone();
    let (mut pending, mut seen, mut compiled) = (vec![Program::MAIN], EntitySet::new(), Vec::new());
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            let (function, symbol) = (&unit.program.functions[id].clone(), symbols[id]);
            let job = Job { function, symbol, hasty: None, link: &|id, _| symbols[id] };
            let defined = unit.define(&mut module, job, shown.as_mut());
            pending.extend(defined.needed.iter().map(|&(callee, _)| callee));
            compiled.push((id, defined.frames));
        }
    }
    unit.define_data(&mut module, &compiled);
    Ok(module.finish().emit().expect("the object can be written"))
}
