//! The machines that code can be generated for, and Cranelift's settings.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{BinaryFormat, Endianness, PointerWidth, Triple};

use crate::NativeError;

/// The machine of a target triple, or else any machine of this one's kind.
pub(super) fn named(triple: Option<&str>, hasty: bool) -> Result<OwnedTargetIsa, NativeError> {
    let name = triple.map_or_else(|| Triple::host().to_string(), str::to_owned);
    let triple = name.parse::<Triple>().ok().filter(|triple| {
        triple.pointer_width() == Ok(PointerWidth::U64)
            && triple.endianness() == Ok(Endianness::Little)
            && matches!(triple.binary_format, BinaryFormat::Elf | BinaryFormat::Macho)
    });
    let builder = triple.and_then(|triple| isa::lookup(triple).ok());
    builder.and_then(|builder| finish(builder, true, hasty)).ok_or(NativeError::UnknownTarget(name))
}

/// Code from a `hasty` machine takes less time to make, and about twice as long to run.
pub(super) fn finish(
    builder: isa::Builder,
    position_independent: bool,
    hasty: bool,
) -> Option<OwnedTargetIsa> {
    let switch = |on: bool| if on { "true" } else { "false" };
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", if hasty { "none" } else { "speed" }),
        ("regalloc_algorithm", if hasty { "single_pass" } else { "backtracking" }),
        ("enable_verifier", switch(cfg!(debug_assertions))),
        ("is_pic", switch(position_independent)),
        // The pinned register holds the context, and the collector follows frame pointers.
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
        ("log2_min_function_alignment", "6"),
    ] {
        flags.set(name, value).expect("Cranelift has this setting");
    }
    builder.finish(settings::Flags::new(flags)).ok()
}
