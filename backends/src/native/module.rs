//! Defines a program in a Cranelift module: its functions, and its one block of data.

use std::cell::RefCell;
use std::mem::offset_of;

use cranelift_codegen::CompiledCode;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Signature};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_entity::{EntityRef, PrimaryMap};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{DataDescription, DataId, Linkage, Module, ModuleReloc};
use kleene_ir::{Atom, ConstId, Constant, Data, FLOATS_TAG, FuncId, Function, Global, Program};
use kleene_runtime::Value;
use kleene_runtime::native::{Context, FunctionFrames, PROGRAM_SYMBOL, spell_files};
use rustc_hash::FxHashMap;

use super::function;
use crate::image::{Image, Laid};

pub(super) type Symbol = cranelift_module::FuncId;

/// A program on its way to machine code.
///
/// Its block of data is the context, the globals, the table of functions, the image of its constants,
/// and the numbers that the table points at. Where functions are compiled as the program runs, the
/// table has a second entry for the rough code of each, and a counter for each follows it.
pub(super) struct Unit {
    pub(super) program: Program,
    pub(super) symbols: PrimaryMap<FuncId, Symbol>,
    /// Whether functions are compiled as the program runs.
    is_lazy: bool,
    image: Image,
    constants: FxHashMap<ConstId, Laid>,
    /// The integers that the optimiser made after the image was laid out.
    late_constants: Vec<Box<[i64]>>,
    /// Kept for their memory.
    spare: Option<cranelift_codegen::Context>,
    scratch: RefCell<FunctionBuilderContext>,
}

/// How to compile one function.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) function: &'a Function,
    pub(super) symbol: Symbol,
    /// A machine that compiles sooner than the module's own, to slower code.
    pub(super) hasty: Option<&'a dyn TargetIsa>,
    /// The symbol by which to reach a function. It is also told whether the use is cold.
    pub(super) link: &'a dyn Fn(FuncId, bool) -> Symbol,
}

/// What compiling a function gives.
pub(super) struct Defined {
    /// The functions that it refers to, with the symbols that must be defined before it can run.
    pub(super) needed: Vec<(FuncId, Symbol)>,
    /// Its stack maps, in the form of [`FunctionFrames::calls`].
    pub(super) frames: Vec<u32>,
}

impl Unit {
    /// Declares a program's functions, and lays out its constants.
    pub(super) fn new(module: &mut dyn Module, program: Program, is_lazy: bool) -> Unit {
        let names = (!is_lazy).then(|| program.function_names());
        let declare = |(id, function): (FuncId, &Function)| {
            let signature = signature(function.params().len());
            let declared = match &names {
                Some(names) => {
                    let symbol = format!("kleene.{}", names[id].escape_debug());
                    module.declare_function(&symbol, Linkage::Local, &signature)
                }
                None => module.declare_anonymous_function(&signature),
            };
            declared.expect("the names are distinct")
        };
        let mut unit = Unit {
            symbols: program.functions.iter().map(declare).collect(),
            program,
            is_lazy,
            image: Image::default(),
            constants: FxHashMap::default(),
            late_constants: Vec::new(),
            spare: None,
            scratch: RefCell::default(),
        };
        for id in unit.program.constants_in_use().into_keys() {
            let laid = match &unit.program.constants[id] {
                Constant::Integer(n) => unit.image.integer(n),
                Constant::Text(text) => Laid::Offset(unit.image.text(text)),
                Constant::Float(bits) => unit.image.float(*bits),
                Constant::Data(Data { tag: Some(FLOATS_TAG), values, .. }) => {
                    let bits =
                        values.iter().map(|&value| unit.float_bits(value).unwrap_or_default());
                    let bits: Vec<u64> = bits.collect();
                    unit.image.floats(&bits)
                }
                Constant::Data(Data { tag, values, .. }) => {
                    let values: Vec<Laid> =
                        values.iter().map(|&value| unit.constant(value)).collect();
                    unit.image.data(*tag, &values)
                }
            };
            unit.constants.insert(id, laid);
        }
        unit
    }

    /// Compiles a function into the module.
    pub(super) fn define(&mut self, module: &mut dyn Module, job: Job) -> Defined {
        self.lay_late_constants(job.function);
        let mut context = self.spare.take().unwrap_or_else(|| module.make_context());
        let needed = self.translate(module, job, &mut context);
        compile(&mut context, job.hasty.unwrap_or(module.isa()));
        let frames = install(module, job.symbol, &context);
        context.clear();
        self.spare = Some(context);
        Defined { needed, frames }
    }

    /// Puts a function's translation into `context`, and gives what [it needs](Defined::needed).
    pub(super) fn translate(
        &self,
        module: &mut dyn Module,
        job: Job,
        context: &mut cranelift_codegen::Context,
    ) -> Vec<(FuncId, Symbol)> {
        context.func.signature = signature(job.function.params().len());
        function::translate(self, module, job, &mut context.func, &mut self.scratch.borrow_mut())
    }

    fn lay_late_constants(&mut self, function: &Function) {
        for atom in function.conts.values().flat_map(|cont| cont.atoms()) {
            if let Atom::Const(new) = atom
                && !self.constants.contains_key(&new)
                && let Constant::Integer(n) = &self.program.constants[new]
            {
                let (value, words) = Image::lone_integer(n);
                self.constants.insert(new, Laid::Immediate(value));
                self.late_constants.push(words);
            }
        }
    }

    pub(super) fn arity(&self, function: FuncId) -> usize {
        self.program.functions[function].params().len()
    }

    pub(super) fn constant(&self, constant: Atom) -> Laid {
        match constant {
            Atom::Var(_) => unreachable!("a variable is no constant"),
            Atom::Int(n) => Laid::Immediate(Value::small(n)),
            Atom::Token(token) => token.into(),
            Atom::Const(id) => self.constants[&id],
        }
    }

    /// The bits of `atom`, if it is a float that is a constant.
    pub(super) fn float_bits(&self, atom: Atom) -> Option<u64> {
        match atom {
            Atom::Const(id) if let Constant::Float(bits) = self.program.constants[id] => Some(bits),
            _ => None,
        }
    }

    /// Where a global is, from the context.
    pub(super) fn global_offset(&self, global: Global) -> usize {
        size_of::<Context>() + 8 * global.index()
    }

    /// Where a function's entry in the table is, which starts with the address of its code.
    pub(super) fn entry_offset(&self, function: FuncId) -> usize {
        self.global_offset(Global::new(self.program.globals.len()))
            + function.index() * size_of::<FunctionFrames>()
    }

    /// The index of the entry for a function's rough code.
    pub(super) fn rough_entry(&self, function: FuncId) -> FuncId {
        FuncId::new(self.program.functions.len() + function.index())
    }

    fn entries(&self) -> usize {
        self.program.functions.len() * if self.is_lazy { 2 } else { 1 }
    }

    /// Where a function's count of calls is. It has 32 bits.
    pub(super) fn counter_offset(&self, function: FuncId) -> usize {
        self.entry_offset(FuncId::new(self.entries())) + 4 * function.index()
    }

    pub(super) fn image_offset(&self) -> i64 {
        let counters = if self.is_lazy { self.program.functions.len() } else { 0 };
        self.counter_offset(FuncId::new(counters)).next_multiple_of(8) as i64
    }

    /// `compiled` has the stack maps of each function that has been compiled.
    pub(super) fn define_data(
        &mut self,
        module: &mut dyn Module,
        compiled: &[(FuncId, Vec<u32>)],
    ) -> DataId {
        let (mut image, image_offset) = (std::mem::take(&mut self.image), self.image_offset());
        let inputs = crate::signature(&self.program.inputs).to_string();
        let further_files = spell_files(&self.program.further_files);
        let mut pointers = vec![
            (offset_of!(Context, further_files), image_offset + image.text(&further_files)),
            (offset_of!(Context, file), image_offset + image.text(&self.program.file)),
            (offset_of!(Context, signature), image_offset + image.text(&inputs)),
            (offset_of!(Context, functions), self.entry_offset(Program::MAIN) as i64),
        ];
        let (mut words, offsets) = image.into_parts();
        for index in offsets {
            pointers.push((
                image_offset as usize + 8 * index,
                image_offset + std::mem::take(&mut words[index]),
            ));
        }
        let mut bytes = vec![0; image_offset as usize];
        bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));

        let mut numbers = vec![
            (offset_of!(Context, global_count), self.program.globals.len()),
            (offset_of!(Context, function_count), self.entries()),
        ];
        let mut code = Vec::new();
        for (function, frames) in compiled {
            let entry = self.entry_offset(*function);
            code.extend(
                (*function == Program::MAIN).then_some((offset_of!(Context, main), *function)),
            );
            code.push((entry + offset_of!(FunctionFrames, code), *function));
            pointers.push((entry + offset_of!(FunctionFrames, calls), bytes.len() as i64));
            numbers.push((entry + offset_of!(FunctionFrames, length), frames.len()));
            bytes.extend(frames.iter().flat_map(|number| number.to_le_bytes()));
        }

        let id = module
            .declare_data(PROGRAM_SYMBOL, Linkage::Export, true, false)
            .expect("the name is free");
        let mut data = DataDescription::new();
        let itself = module.declare_data_in_data(id, &mut data);
        for (at, number) in numbers {
            bytes[at..at + 8].copy_from_slice(&(number as u64).to_le_bytes());
        }
        pointers
            .into_iter()
            .for_each(|(at, offset)| data.write_data_addr(at as u32, itself, offset));
        for (at, function) in code {
            let function = module.declare_func_in_data(self.symbols[function], &mut data);
            data.write_function_addr(at as u32, function);
        }
        data.define(bytes.into());
        data.set_align(16);
        module.define_data(id, &data).expect("the data is defined once");
        id
    }
}

pub(super) fn compile(context: &mut cranelift_codegen::Context, machine: &dyn TargetIsa) {
    context.compile(machine, &mut Default::default()).expect("the code is well formed");
}

/// Adds the function that `context` has compiled to the module, and gives its stack maps.
pub(super) fn install(
    module: &mut dyn Module,
    symbol: Symbol,
    context: &cranelift_codegen::Context,
) -> Vec<u32> {
    let code = context.compiled_code().expect("the function has been compiled");
    let relocation = |mach| ModuleReloc::from_mach_reloc(mach, &context.func, symbol);
    let relocations: Vec<_> = code.buffer.relocs().iter().map(relocation).collect();
    module
        .define_function_bytes(
            symbol,
            code.buffer.alignment.into(),
            code.code_buffer(),
            &relocations,
        )
        .expect("the function is defined once");
    stack_maps(code)
}

pub(super) fn signature(arity: usize) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; arity], returns: vec![word], call_conv: CallConv::Tail }
}

fn stack_maps(code: &CompiledCode) -> Vec<u32> {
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
