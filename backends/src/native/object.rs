//! Compiles to an object file.

use cranelift_module::default_libcall_names;
use cranelift_object::{ObjectBuilder, ObjectModule};
use kleene_ir::Program;
use kleene_ir::passes::Level;

use super::{module, target};
use crate::{NativeError, NativeStage};

pub(crate) fn object(
    program: Program,
    level: Level,
    triple: Option<&str>,
    shown: Option<(NativeStage, &mut String)>,
) -> Result<Vec<u8>, NativeError> {
    let builder = ObjectBuilder::new(target::named(triple)?, "program", default_libcall_names());
    let mut module = ObjectModule::new(builder.expect("the target has an object format"));
    module::define(&mut module, program, level, shown);
    Ok(module.finish().emit().expect("the object can be written"))
}
