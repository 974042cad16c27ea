//! Turns an overflow of the compiler's own stack into a limit.
//!
//! The full stack holds any program within the nesting limit. Where address space is short the stack is
//! smaller, and then it may not.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{mem, ptr};

use crate::{Region, Stop, process};

const HANDLER_STACK: usize = 256 << 10;
/// How far below the stack the access that overflows it may be.
const OVERSHOOT: usize = 1 << 20;

static LOWEST: AtomicUsize = AtomicUsize::new(0);
static HIGHEST: AtomicUsize = AtomicUsize::new(0);

/// Has the process reach its memory limit if the calling thread overflows its stack, which has at most
/// `bytes` left. Only one thread can be so guarded, and it must live as long as the process.
pub fn guard(bytes: usize) {
    let Ok(region) = Region::reserve(HANDLER_STACK) else { return };
    let here = (&raw const region) as usize;
    HIGHEST.store(here, Relaxed);
    LOWEST.store(here.saturating_sub(bytes + OVERSHOOT), Relaxed);
    // SAFETY: the structures are plain data, the handler's stack is never freed, and the handler has the
    // form that `SA_SIGINFO` asks for.
    unsafe {
        let mut stack: libc::stack_t = mem::zeroed();
        (stack.ss_sp, stack.ss_size) = (region.start().cast(), region.bytes());
        mem::forget(region);
        libc::sigaltstack(&raw const stack, ptr::null_mut());
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = on_fault as *const () as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND;
        libc::sigaction(libc::SIGSEGV, &raw const action, ptr::null_mut());
    }
}

/// Any other fault happens again on return, and then has its usual effect.
extern "C" fn on_fault(_: libc::c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
    // SAFETY: the system passes a description of the fault.
    let address = unsafe { (*info).si_addr() } as usize;
    if (LOWEST.load(Relaxed)..HIGHEST.load(Relaxed)).contains(&address) {
        process::exit(Err(Stop::OutOfMemory));
    }
}
