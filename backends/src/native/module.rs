//! Defines a program in a Cranelift module: its functions, and its one block of data.

use std::fmt::Write;
use std::mem::offset_of;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Signature};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::{CompiledCode, FinalizedMachExceptionHandler};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::{DataDescription, DataId, Linkage, Module, ModuleReloc};
use kleene_ir::passes::{self, Level, Piecemeal, Target};
use kleene_ir::{Atom, ConstId, Constant, Data, FuncId, Global, Program};
use kleene_runtime::Value;
use kleene_runtime::native::{Context, FunctionFrames, PROGRAM_SYMBOL};
use rustc_hash::FxHashMap;

use super::function;
use crate::NativeStage;
use crate::image::{Image, Laid};

/// A program on its way to machine code.
///
/// Its block of data is the context, the globals, a [`FunctionFrames`] for each function, the
/// image of its constants, and the numbers that the table points at.
pub(super) struct Unit {
    program: Program,
    pub(super) symbols: PrimaryMap<FuncId, cranelift_module::FuncId>,
    /// Present if a function can wait to be optimised and compiled until it is called.
    lazy: Option<Lazy>,
    /// The stack maps of each function that has been compiled.
    calls: SecondaryMap<FuncId, Option<Vec<u32>>>,
    image: Image,
    constants: FxHashMap<ConstId, Laid>,
}

struct Lazy {
    optimiser: Piecemeal,
    /// Compiles sooner, to slower code.
    hasty: OwnedTargetIsa,
    /// The integers that the optimiser made after the image was laid out.
    late_constants: Vec<Box<[i64]>>,
}

impl Unit {
    /// Declares a program's functions. Given a `hasty` machine for code that seldom runs, the unit
    /// is lazy.
    pub(super) fn new(
        module: &mut dyn Module,
        mut program: Program,
        level: Level,
        hasty: Option<OwnedTargetIsa>,
    ) -> Unit {
        let lazy = hasty.map(|hasty| Lazy {
            optimiser: Piecemeal::new(&mut program, level),
            hasty,
            late_constants: Vec::new(),
        });
        if lazy.is_none() {
            passes::optimise(&mut program, level, Target::Registers);
        }
        let names = program.function_names();
        let declare = |(id, function): (FuncId, &kleene_ir::Function)| {
            let symbol = format!("kleene.{}", names[id].escape_debug());
            let signature = signature(function.params().len());
            module
                .declare_function(&symbol, Linkage::Local, &signature)
                .expect("the names are distinct")
        };
        let symbols = program.functions.iter().map(declare).collect();
        let mut unit = Unit {
            program,
            symbols,
            lazy,
            calls: SecondaryMap::new(),
            image: Image::default(),
            constants: FxHashMap::default(),
        };
        for id in unit.program.constants_in_use().into_keys() {
            let laid = match &unit.program.constants[id] {
                Constant::Integer(n) => unit.image.integer(n),
                Constant::Text(text) => Laid::Offset(unit.image.text(text)),
                Constant::Float(bits) => unit.image.float(*bits),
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

    /// Compiles `first` and all that it needs, and gives those that are new. If a stage is named,
    /// its text is added to the string.
    pub(super) fn compile(
        &mut self,
        module: &mut dyn Module,
        first: FuncId,
        mut shown: Option<(NativeStage, &mut String)>,
    ) -> Vec<FuncId> {
        let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
        let (mut pending, mut compiled) = (vec![first], Vec::new());
        while let Some(id) = pending.pop() {
            if self.calls[id].is_some() {
                continue;
            }
            // From here on, the function's calls of itself are direct.
            self.calls[id] = Some(Vec::new());
            self.optimise(id);
            let function = &self.program.functions[id];
            context.func.signature = signature(function.params().len());
            pending.extend(function::translate(
                self,
                module,
                function,
                &mut context.func,
                &mut scratch,
            ));
            let clif =
                matches!(shown, Some((NativeStage::Clif, _))).then(|| context.func.to_string());
            context.set_disasm(matches!(shown, Some((NativeStage::Assembly, _))));
            let seldom_runs = function.cold || id == Program::MAIN && !function.has_loops();
            let hasty = self.lazy.as_ref().filter(|_| seldom_runs).map(|lazy| &*lazy.hasty);
            let code = define(module, self.symbols[id], &mut context, hasty);
            if let (Some((_, text)), Some(stage)) =
                (&mut shown, clif.as_ref().or(code.vcode.as_ref()))
            {
                let _ = writeln!(text, "; {}\n{stage}", function.name);
            }
            self.calls[id] = Some(stack_maps(code));
            module.clear_context(&mut context);
            compiled.push(id);
        }
        compiled
    }

    fn optimise(&mut self, id: FuncId) {
        let Some(lazy) = &mut self.lazy else { return };
        lazy.optimiser.optimise(&mut self.program, id);
        for atom in self.program.functions[id].conts.values().flat_map(|cont| cont.atoms()) {
            if let Atom::Const(new) = atom
                && !self.constants.contains_key(&new)
                && let Constant::Integer(n) = &self.program.constants[new]
            {
                let (value, words) = Image::lone_integer(n);
                self.constants.insert(new, Laid::Immediate(value));
                lazy.late_constants.push(words);
            }
        }
    }

    /// Whether a call may go through the table of functions, so that its callee can wait.
    pub(super) fn may_defer(&self, callee: FuncId, from_cold_code: bool) -> bool {
        self.lazy.is_some()
            && self.calls[callee].is_none()
            && (from_cold_code || self.program.functions[callee].cold)
    }

    /// A function's stack maps, in the form of [`FunctionFrames::calls`].
    pub(super) fn calls(&self, function: FuncId) -> &[u32] {
        self.calls[function].as_deref().unwrap_or_default()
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

    /// Where a global is, from the context.
    pub(super) fn global_offset(&self, global: Global) -> usize {
        size_of::<Context>() + 8 * global.index()
    }

    /// Where a function's entry in the table is, which starts with the address of its code.
    pub(super) fn entry_offset(&self, function: FuncId) -> usize {
        self.global_offset(Global::new(self.program.globals.len()))
            + function.index() * size_of::<FunctionFrames>()
    }

    pub(super) fn image_offset(&self) -> i64 {
        self.entry_offset(FuncId::new(self.program.functions.len())) as i64
    }

    pub(super) fn define_data(&mut self, module: &mut dyn Module) -> DataId {
        let (mut image, image_offset) = (std::mem::take(&mut self.image), self.image_offset());
        let inputs = crate::signature(&self.program.inputs).to_string();
        let mut pointers = vec![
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
            (offset_of!(Context, function_count), self.program.functions.len()),
        ];
        let mut code = vec![(offset_of!(Context, main), Program::MAIN)];
        for function in self.program.functions.keys() {
            let entry = self.entry_offset(function);
            code.extend(
                self.calls[function]
                    .is_some()
                    .then_some((entry + offset_of!(FunctionFrames, code), function)),
            );
            pointers.push((entry + offset_of!(FunctionFrames, calls), bytes.len() as i64));
            numbers.push((entry + offset_of!(FunctionFrames, length), self.calls(function).len()));
            bytes.extend(self.calls(function).iter().flat_map(|number| number.to_le_bytes()));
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

/// Compiles the function in `context`, for the module's own machine unless `other` is given.
fn define<'c>(
    module: &mut dyn Module,
    symbol: cranelift_module::FuncId,
    context: &'c mut cranelift_codegen::Context,
    other: Option<&dyn TargetIsa>,
) -> &'c CompiledCode {
    context
        .compile(other.unwrap_or(module.isa()), &mut Default::default())
        .expect("the code is well formed");
    let code = context.compiled_code().expect("the function was just compiled");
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
    code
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
    for site in code.buffer.call_sites() {
        if let [FinalizedMachExceptionHandler::Default(handler)] = *site.exception_handlers {
            let size = site.frame_offset.unwrap_or(frame_size);
            numbers.extend([site.ret_addr, FunctionFrames::HANDLER, handler, size]);
        }
    }
    numbers
}
