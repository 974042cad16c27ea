//! Loads a whole program: translates each section, links the calls, and lays out the constants.

use super::cells::{Cells, Globals};
use super::constants::Constants;
use super::op::{Code, Live, Op, Site};
use super::opcode::Opcode;
use super::operands::wide;
use super::translate::{GATHERED, Translator, distance};
use crate::image::Image;
use crate::stack::Assembly;
use crate::stack::instr::Instr;
use crate::stack::shape::Shape;

/// With `tracing`, nothing is fused, and a [`Opcode::Trace`] comes before each instruction.
pub(super) fn load(assembly: &Assembly, shape: &Shape, globals: &Globals, tracing: bool) -> Code {
    let instrs = &assembly.instrs[..];
    let mut code = Code { further_files: assembly.further_files.clone(), ..Code::default() };
    let mut entries = vec![0; instrs.len() + 1];
    let (mut calls, mut constants) = (Vec::new(), Constants::of(instrs));
    for (index, section) in shape.sections.iter().enumerate() {
        let arity = match instrs[section.clone()].first() {
            Some(&Instr::Func { arity, .. }) => u32::from(arity),
            _ => 0,
        };
        if index > 0 {
            code.ops.push(Op { count: arity as u16, ..Op::new(Opcode::Function, 0, 0, 0) });
            code.sites.push(Site::new(section.start, Live::default()));
        }
        entries[section.start] = code.ops.len();
        let cells = Cells::of(instrs, section.clone(), arity, globals);
        let deepest =
            shape.depths[section.clone()].iter().flatten().max().map_or(0, |&depth| depth);
        // No depth counts a last push that halts, the spare operand of a service, or all that a
        // gathering writes.
        let frame = (cells.count + deepest) as usize + GATHERED;
        let largest = if index == 0 { &mut code.top_frame } else { &mut code.largest_frame };
        *largest = frame.max(*largest);

        let mut translator = Translator::new(
            instrs,
            shape,
            section.clone(),
            cells,
            &mut code,
            &mut constants,
            tracing,
        );
        if index > 0 {
            translator.clear_cells(arity);
        }
        calls.extend(translator.section());
    }
    for (at, callee) in calls {
        let (op, distance) = (&mut code.ops[at], distance(at, entries[callee]));
        *if op.opcode == Opcode::Jump { &mut op.c } else { &mut op.b } = distance;
    }
    for site in &mut code.sites {
        site.place = assembly.places.get(site.position as usize).copied().unwrap_or_default();
    }
    settle_image(&mut code, constants.image);
    let opcodes: Vec<Opcode> = code.ops.iter().map(|op| op.opcode).collect();
    code.ops.iter_mut().enumerate().for_each(|(at, op)| op.opcode = Opcode::fusing(&opcodes[at..]));
    code
}

/// Gives the constants their address, and turns each offset into a pointer.
fn settle_image(code: &mut Code, image: Image) {
    let (words, pointers) = image.into_parts();
    code.image = words;
    let address = code.image.as_ptr() as i64;
    pointers.into_iter().for_each(|index| code.image[index] += address);
    for op in code.ops.iter_mut().filter(|op| op.opcode == Opcode::Static) {
        let pointer = address + wide(*op);
        (op.a, op.b) = (pointer as u32, (pointer >> 32) as u32);
    }
}
