//! Starts machine code, and answers its calls.

use std::env;
use std::io::Write;
use std::os::unix::ffi::OsStringExt;
use std::time::Duration;

use kleene_world::{Setting, World};

use super::frames::{FrameTable, Suspended};
use super::{Context, Handler, Request, x86_64_linux as machine};
use crate::arguments::Signature;
use crate::object::View;
use crate::{Memory, Region, Runtime, Service, Stop, Value, limits, process};

/// Room below the stack limit for the frame that finds it passed, and for the runtime's own calls.
const STACK_SLACK: usize = 8 << 20;

struct Host<'a> {
    runtime: Runtime<'a>,
    compile: &'a mut dyn FnMut(usize),
    file: String,
    stack: Region,
    frames: Option<FrameTable>,
    exit: usize,
    outcome: Result<(), Stop>,
}

impl Host<'_> {
    fn stack_top(&self) -> usize {
        (self.stack.start() as usize + self.stack.bytes()) & !15
    }
}

/// The `main` of a built executable.
///
/// # Safety
/// As for [`run`].
pub unsafe fn executable_main(context: *mut Context) -> ! {
    process::fail_writes_quietly();
    process::share_with_programs();
    Setting::change_usual(|usual| {
        usual.words = env::args_os().map(OsStringExt::into_vec).collect()
    });
    let words: Vec<String> =
        env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let max_memory = match env::var("KLEENE_MAX_MEMORY") {
        Ok(size) => limits::parse_size(&size)
            .map_err(|why| Stop::Usage(format!("KLEENE_MAX_MEMORY: {why}"))),
        Err(_) => Ok(limits::default_max_memory()),
    };
    process::exit(process::measured(Duration::ZERO, || {
        // SAFETY: our caller's duty.
        unsafe {
            run(
                context,
                &words,
                &mut process::Stdout,
                Memory { limit: max_memory?, stress: limits::is_stress_on() },
                &mut |_| {},
            )
        }
    }))
}

/// Runs a compiled program with the arguments `words`. `compile` is given the index of a function
/// that has come to [`Context::compile`], and must put code in its entry of the table.
///
/// # Safety
/// `context` must be the data of a program that Kleene compiled for this machine, loaded and
/// relocated, and not run before.
pub unsafe fn run(
    context: *mut Context,
    words: &[String],
    output: &mut dyn Write,
    memory: Memory,
    compile: &mut dyn FnMut(usize),
) -> Result<(), Stop> {
    // SAFETY: our caller's duty.
    unsafe { run_within(World::default(), context, words, output, memory, compile) }
}

/// The same, in a world other than the usual one.
///
/// # Safety
/// As for [`run`].
pub unsafe fn run_within(
    world: World,
    context: *mut Context,
    words: &[String],
    output: &mut dyn Write,
    memory: Memory,
    compile: &mut dyn FnMut(usize),
) -> Result<(), Stop> {
    // SAFETY: the compiler made these three fields text constants.
    let [file, further_files, signature] = unsafe {
        [(*context).file, (*context).further_files, (*context).signature].map(|it| text(it))
    };
    let arguments = signature.parse::<Signature>().map_err(Stop::Usage)?.read(words)?;
    let mut host = Host {
        runtime: Runtime::within(world, arguments, output, memory)?,
        compile,
        file,
        stack: Region::reserve_portion(memory.limit.saturating_add(2 * STACK_SLACK), 3)?,
        frames: None,
        exit: 0,
        outcome: Ok(()),
    };
    if host.stack.bytes() <= STACK_SLACK {
        return Err(Stop::OutOfMemory);
    }
    let stack_top = host.stack_top();
    let host = &raw mut host;
    let (code, outer) = (machine::uncaught as *const u8, std::ptr::null());
    let last_handler = Handler { code, frame: 0, stack: stack_top - 64, outer };
    // SAFETY: the context is ours to fill in, and `host` outlives the code that is entered.
    unsafe {
        (*context).serve = machine::serve as *const u8;
        (*context).grow_stack = machine::grow_stack as *const u8;
        (*context).compile = machine::compile_and_call as *const u8;
        (*context).raise = machine::raise as *const u8;
        (*context).handler = &raw const last_handler;
        (*context).runtime = (&raw mut (*host).runtime).cast();
        for (code, service) in (*context).direct.iter_mut().zip(Service::PRIMITIVES) {
            let on_floats = service.on_floats().map(|function| function as *const u8);
            *code = service.direct_code().or(on_floats).unwrap_or_default();
        }
        (*context).float_bias = Value::FLOAT_BIAS;
        (*context).stack_limit = stack_top;
        (*context).host = host.cast();
        (*context).window = *(*host).runtime.window();
        for function in
            std::slice::from_raw_parts_mut((*context).functions, (*context).function_count)
        {
            if function.code.is_null() {
                function.code = (*context).compile;
            }
        }
        machine::enter(context, (*context).main, stack_top as *mut u8, &raw mut (*host).exit);
        let outcome = (*host).runtime.finish((*host).outcome.clone());
        outcome.map_err(|stop| stop.among(&read_files(&further_files)))
    }
}

/// The inverse of [`spell_files`](super::spell_files).
fn read_files(text: &str) -> Vec<(String, u32)> {
    let file = |entry: &str| {
        let (first_line, name) = entry.split_once(' ')?;
        Some((name.to_owned(), first_line.parse().ok()?))
    };
    text.split('\0').filter_map(file).collect()
}

/// # Safety
/// Only the running program may call this, through [`Context::serve`]. `caller` points at its
/// frame pointer and return address.
pub(super) unsafe extern "C" fn serve(context: *mut Context, caller: *const [usize; 2]) {
    // SAFETY: `run` stored the host, and generated code passes valid operands and has its roots
    // where the frame table says.
    unsafe {
        let host = &mut *(*context).host.cast::<Host>();
        let Request { operands: [a, b], service, place: [line, column] } = (*context).request;
        let [frame, return_address] = caller.read();
        let frame = frame as *const usize;
        let mut roots = Suspended { context, table: &mut host.frames, frame, return_address };
        host.runtime.window().next = (*context).window.next;
        let [c, d, e] = std::mem::replace(&mut (*context).more_operands, [Value::ZERO; 3]);
        match host.runtime.serve_all(service, &mut [a, b, c, d, e], &mut roots) {
            Ok(value) => {
                (*context).window = *host.runtime.window();
                // An operand that the next service ignores must still be valid.
                (*context).request =
                    Request { operands: [value, Value::ZERO], service, place: [0; 2] };
                return;
            }
            Err(stop) => {
                let stop = stop.at(&host.file, line, column);
                host.outcome = Err(host.runtime.blame(stop, &host.file));
            }
        }
        machine::leave(host.exit)
    }
}

/// # Safety
/// Only the last handler may call this.
pub(super) unsafe extern "C" fn uncaught(context: *mut Context) -> ! {
    // SAFETY: `run` stored the host, and nothing here needs dropping when the stack is left.
    unsafe {
        let host = &mut *(*context).host.cast::<Host>();
        host.outcome = Err(host.runtime.blame(Stop::fault("uncaught exception"), &host.file));
        machine::leave(host.exit)
    }
}

/// # Safety
/// Only the running program may call this, through [`Context::grow_stack`].
pub(super) unsafe extern "C" fn grow_stack(context: *mut Context, stack_pointer: usize) {
    // SAFETY: `run` stored the host, and nothing here needs dropping when the stack is left.
    unsafe {
        let host = &mut *(*context).host.cast::<Host>();
        match host.runtime.grow_stack(host.stack_top() - stack_pointer).ok() {
            Some(bytes) if bytes + STACK_SLACK <= host.stack.bytes() => {
                (*context).stack_limit = host.stack_top() - bytes;
            }
            _ => {
                host.outcome = Err(Stop::OutOfMemory);
                machine::leave(host.exit)
            }
        }
    }
}

/// # Safety
/// Only the running program may call this, through the code of a function that is not compiled.
pub(super) unsafe extern "C" fn compile(context: *mut Context) -> *const u8 {
    // SAFETY: `run` stored the host, and generated code has set `wanted` to an index of the table.
    unsafe {
        let host = &mut *(*context).host.cast::<Host>();
        (host.compile)((*context).wanted);
        host.frames = None;
        (*(*context).functions.add((*context).wanted)).code
    }
}

/// # Safety
/// `constant` must be valid.
unsafe fn text(constant: Value) -> String {
    // SAFETY: our caller's duty; the bytes are copied at once.
    match unsafe { View::of(constant) } {
        View::Text(text) => text.to_string(),
        _ => String::new(),
    }
}
