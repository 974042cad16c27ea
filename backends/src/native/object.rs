//! Compiles to an object file.

use cranelift_module::default_libcall_names;
use cranelift_object::{ObjectBuilder, ObjectModule};
use kleene_ir::Program;
use kleene_ir::passes::Level;

use super::module::Unit;
use super::target;
use crate::{NativeError, NativeStage};

pub(crate) fn object(
    program: Program,
    level: Level,
    triple: Option<&str>,
    shown: Option<(NativeStage, &mut String)>,
) -> Result<Vec<u8>, NativeError> {
    let builder = ObjectBuilder::new(target::named(triple)?, "program", default_libcall_names());
    let mut module = ObjectModule::new(builder.expect("the target has an object format"));
    let mut unit = Unit::new(&mut module, program, level, None);
    unit.compile(&mut module, Program::MAIN, shown);
    unit.define_data(&mut module);
    Ok(module.finish().emit().expect("the object can be written"))
}
