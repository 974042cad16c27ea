//! Defines a whole program in a Cranelift module: its functions, and its one block of data.

use std::fmt::Write;
use std::mem::offset_of;

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::{AbiParam, Signature, types::I64};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::{EntityRef, PrimaryMap};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{DataDescription, DataId, Linkage, Module};
use kleene_ir::passes::{self, Level, Target};
use kleene_ir::{ConstId, Constant, FuncId, Global, Program};
use kleene_runtime::native::{Context, FunctionFrames, PROGRAM_SYMBOL};
use rustc_hash::FxHashMap;

use super::function;
use crate::image::Image;
use crate::{NativeStage, signature};

/// Optimises and compiles `program`, and gives its block of data. If a stage is named, its text
/// is added to the string.
pub(super) fn define(
    module: &mut dyn Module,
    mut program: Program,
    level: Level,
    mut shown: Option<(NativeStage, &mut String)>,
) -> DataId {
    passes::optimise(&mut program, level, Target::Registers);
    let names = program.function_names();
    let declare = |(id, function): (FuncId, &kleene_ir::Function)| {
        let symbol = format!("kleene.{}", names[id].replace('\0', ""));
        let declared = module.declare_function(
            &symbol,
            Linkage::Local,
            &tail_signature(function.params().len()),
        );
        declared.expect("the names are distinct")
    };
    let functions = program.functions.iter().map(declare).collect();
    let mut unit = Unit {
        module,
        program: &program,
        functions,
        image: Image::default(),
        constants: FxHashMap::default(),
    };

    let mut context = unit.module.make_context();
    let mut scratch = FunctionBuilderContext::new();
    let mut frames = Vec::new();
    for (id, function) in program.functions.iter() {
        context.func.signature = tail_signature(function.params().len());
        function::translate(&mut unit, function, &mut context.func, &mut scratch);
        let clif = matches!(shown, Some((NativeStage::Clif, _))).then(|| context.func.to_string());
        context.set_disasm(matches!(shown, Some((NativeStage::Assembly, _))));
        unit.module
            .define_function(unit.functions[id], &mut context)
            .expect("the code is well formed");
        let code = context.compiled_code().expect("the function was just compiled");
        if let Some((_, text)) = &mut shown {
            let _ = writeln!(
                text,
                "; {}\n{}",
                names[id],
                clif.as_ref().or(code.vcode.as_ref()).map_or("", |text| text)
            );
        }
        frames.push(calls(code));
        unit.module.clear_context(&mut context);
    }
    unit.define_data(&frames)
}

fn tail_signature(arity: usize) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; arity], returns: vec![word], call_conv: CallConv::Tail }
}

/// A function's stack maps, in the form of [`FunctionFrames::calls`].
fn calls(code: &CompiledCode) -> Vec<u32> {
    // Cranelift counts from the stack pointer. The runtime cannot find that again, because a tail
    // call may have grown the space for arguments, so it counts from the frame pointer.
    let frame_size = code.buffer.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset);
    let mut numbers = Vec::new();
    for (return_offset, _, map) in code.buffer.user_stack_maps() {
        numbers.extend([*return_offset, map.entries().count() as u32]);
        numbers.extend(map.entries().map(|(_, offset)| frame_size - offset));
    }
    numbers
}

/// What the functions of one program share while they are compiled.
pub(super) struct Unit<'a> {
    pub(super) module: &'a mut dyn Module,
    pub(super) program: &'a Program,
    pub(super) functions: PrimaryMap<FuncId, cranelift_module::FuncId>,
    image: Image,
    constants: FxHashMap<ConstId, i64>,
}

impl Unit<'_> {
    /// Where a global is, from the context.
    pub(super) fn global_offset(&self, global: Global) -> i32 {
        (size_of::<Context>() + 8 * global.index()) as i32
    }

    /// A constant's value, less the address of the context.
    pub(super) fn constant_offset(&mut self, id: ConstId) -> i64 {
        let offset =
            self.constants.entry(id).or_insert_with(|| match &self.program.constants[id] {
                Constant::Integer(n) => self.image.big(n),
                Constant::Text(text) => self.image.text(text),
            });
        *offset + self.image_offset()
    }

    fn image_offset(&self) -> i64 {
        self.global_offset(Global::new(self.program.globals.len())).into()
    }

    /// The block is the context, the globals, the image, a [`FunctionFrames`] for each function,
    /// and the numbers that those point at.
    fn define_data(&mut self, frames: &[Vec<u32>]) -> DataId {
        let file = self.image.text(&self.program.file) + self.image_offset();
        let inputs =
            self.image.text(&signature(&self.program.inputs).to_string()) + self.image_offset();
        let mut bytes = vec![0; self.image_offset() as usize];
        bytes.extend(self.image.words().iter().flat_map(|word| word.to_le_bytes()));
        let table = bytes.len();
        bytes.resize(table + frames.len() * size_of::<FunctionFrames>(), 0);

        let mut numbers = vec![
            (offset_of!(Context, global_count), self.program.globals.len()),
            (offset_of!(Context, function_count), frames.len()),
        ];
        let mut pointers = vec![
            (offset_of!(Context, file), file),
            (offset_of!(Context, signature), inputs),
            (offset_of!(Context, functions), table as i64),
        ];
        let mut code = vec![(offset_of!(Context, main), Program::MAIN)];
        for (index, calls) in frames.iter().enumerate() {
            let entry = table + index * size_of::<FunctionFrames>();
            code.push((entry + offset_of!(FunctionFrames, code), FuncId::new(index)));
            pointers.push((entry + offset_of!(FunctionFrames, calls), bytes.len() as i64));
            numbers.push((entry + offset_of!(FunctionFrames, length), calls.len()));
            bytes.extend(calls.iter().flat_map(|number| number.to_le_bytes()));
        }

        let id = self
            .module
            .declare_data(PROGRAM_SYMBOL, Linkage::Export, true, false)
            .expect("the name is free");
        let mut data = DataDescription::new();
        let itself = self.module.declare_data_in_data(id, &mut data);
        for (at, number) in numbers {
            bytes[at..at + 8].copy_from_slice(&(number as u64).to_le_bytes());
        }
        pointers
            .into_iter()
            .for_each(|(at, offset)| data.write_data_addr(at as u32, itself, offset));
        for (at, function) in code {
            let function = self.module.declare_func_in_data(self.functions[function], &mut data);
            data.write_function_addr(at as u32, function);
        }
        data.define(bytes.into());
        data.set_align(16);
        self.module.define_data(id, &data).expect("the data is defined once");
        id
    }
}
