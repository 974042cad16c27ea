//! All that is particular to x86-64 Linux: switching to the program's stack and back, and the JIT's
//! stubs.
//!
//! Generated code keeps its [`Context`] in `r15`, which Cranelift calls the pinned register.

use std::arch::naked_asm;
use std::mem::offset_of;

use super::{Context, Handler};

/// Calls `main` on the stack that ends at `stack_top`. Stores in `exit` the stack pointer that
/// [`leave`] takes.
///
/// # Safety
/// `main` must be the generated code of `context`, and the stack 16-byte aligned and unused.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn enter(
    context: *mut Context,
    main: *const u8,
    stack_top: *mut u8,
    exit: *mut usize,
) {
    naked_asm!(
        "push rbp", "push rbx", "push r12", "push r13", "push r14", "push r15",
        "mov [rcx], rsp",
        "mov r15, rdi",
        "mov rax, rsp",
        "mov rsp, rdx",
        "push rax", "push rax",
        "xor ebp, ebp",
        "call rsi",
        "pop rdi",
        "jmp {leave}",
        leave = sym leave,
    )
}

/// Returns from [`enter`], abandoning the program's stack.
///
/// # Safety
/// `exit` must come from a call of `enter` in progress, and no frame since may need dropping.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn leave(exit: usize) -> ! {
    naked_asm!(
        "mov rsp, rdi",
        "pop r15",
        "pop r14",
        "pop r13",
        "pop r12",
        "pop rbx",
        "pop rbp",
        "ret",
    )
}

/// [`Context::raise`]. A handler expects its exception in `rax`.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn raise() {
    naked_asm!(
        "mov rax, rdi",
        "mov rcx, [r15 + {handler}]",
        "mov rdx, [rcx + {outer}]",
        "mov [r15 + {handler}], rdx",
        "mov rbp, [rcx + {frame}]",
        "mov rsp, [rcx + {stack}]",
        "jmp [rcx + {code}]",
        handler = const offset_of!(Context, handler),
        outer = const offset_of!(Handler, outer),
        frame = const offset_of!(Handler, frame),
        stack = const offset_of!(Handler, stack),
        code = const offset_of!(Handler, code),
    )
}

/// The code of the last handler.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn uncaught() {
    naked_asm!("mov rdi, r15", "call {report}", report = sym super::entry::uncaught)
}

/// Defines an entry for generated code that calls `$target` and changes no register. It passes on
/// the context, and the address of its caller's frame pointer and return address.
macro_rules! preserving_entry {
    ($name:ident, $target:path) => {
        #[unsafe(naked)]
        pub(super) unsafe extern "C" fn $name() {
            naked_asm!(
                "push rbp",
                "mov rbp, rsp",
                ".irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11", r"push \register", ".endr",
                // Generated code keeps only doubles in vector registers.
                "sub rsp, 136",
                ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15", r"movsd [rsp + 8 * \n], xmm\n", ".endr",
                "mov rdi, r15",
                "mov rsi, rbp",
                "call {target}",
                ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15", r"movsd xmm\n, [rsp + 8 * \n]", ".endr",
                "add rsp, 136",
                ".irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax", r"pop \register", ".endr",
                "pop rbp",
                "ret",
                target = sym $target,
            )
        }
    };
}

preserving_entry!(serve, super::entry::serve);
preserving_entry!(grow_stack, super::entry::grow_stack);

/// Stands in for a function that is not compiled yet. It has the function compiled, and goes on
/// there with its arguments as they were.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn compile_and_call() {
    naked_asm!(
        "push rdi", "push rsi", "push rdx", "push rcx", "push r8", "push r9", "push rax",
        "push r10", "push r10",
        "mov rdi, r15",
        "call {compile}",
        "mov r11, rax",
        "pop r10", "pop r10",
        "pop rax", "pop r9", "pop r8", "pop rcx", "pop rdx", "pop rsi", "pop rdi",
        "jmp r11",
        compile = sym super::entry::compile,
    )
}

/// The code that stands for the function at `index` until better is known. It sets
/// [`Context::wanted`], and jumps to the code that the word at `entry` from the context then has.
pub fn forwarding_stub(index: usize, entry: usize) -> Vec<u8> {
    const STORE: &[u8] = &[0x49, 0xc7, 0x87]; // mov qword ptr [r15 + …], …
    [STORE, &word(offset_of!(Context, wanted)), &word(index), JUMP, &word(entry)].concat()
}

/// Code that raises the counter at `counter` from the context, and jumps through `entry`. Past `most`,
/// it goes to [`Context::compile`] instead.
pub fn counting_stub(counter: usize, most: u32, entry: usize) -> Vec<u8> {
    const INCREMENT: &[u8] = &[0x41, 0xff, 0x87]; // inc dword ptr [r15 + …]
    const COMPARE: &[u8] = &[0x41, 0x81, 0xbf]; // cmp dword ptr [r15 + …], …
    const SKIP_JUMP_IF_ABOVE: &[u8] = &[0x77, 7]; // ja
    let (counter, compile) = (&word(counter), &word(offset_of!(Context, compile)));
    let count = [INCREMENT, counter, COMPARE, counter, &most.to_le_bytes(), SKIP_JUMP_IF_ABOVE];
    [&count[..], &[JUMP, &word(entry), JUMP, compile]].concat().concat()
}

const JUMP: &[u8] = &[0x41, 0xff, 0xa7]; // jmp [r15 + …]

fn word(number: usize) -> [u8; 4] {
    (number as u32).to_le_bytes()
}
