//! Clocks, randomness, and the C library's functions on floats.

#![allow(unsafe_code)]

use std::hash::{BuildHasher, RandomState};
use std::time::{SystemTime, UNIX_EPOCH};

// SAFETY: these are their declarations in `math.h`, and each is defined for every double.
unsafe extern "C" {
    safe fn asinh(x: f64) -> f64;
    safe fn acosh(x: f64) -> f64;
    safe fn atanh(x: f64) -> f64;
    safe fn erf(x: f64) -> f64;
    safe fn erfc(x: f64) -> f64;
}

/// The function of this number, if there is one. Rust's own methods serve where they are the C library's.
pub fn math(function: i64, a: f64, b: f64, c: f64) -> Option<f64> {
    Some(match function {
        0 => a.atan(),
        1 => a.sinh(),
        2 => a.cosh(),
        3 => a.tanh(),
        4 => asinh(a),
        5 => acosh(a),
        6 => atanh(a),
        7 => a.exp_m1(),
        8 => a.ln_1p(),
        9 => a.exp2(),
        10 => a.log2(),
        11 => a.cbrt(),
        12 => erf(a),
        13 => erfc(a),
        14 => a.hypot(b),
        15 => a.mul_add(b, c),
        _ => return None,
    })
}

/// The upper 62 bits of the output of SplitMix64 from the state `n`.
pub fn scramble(n: i64) -> i64 {
    let mut bits = (n as u64).wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    ((bits ^ bits >> 31) >> 2) as i64
}

/// 62 bits that differ from call to call.
pub fn entropy() -> i64 {
    // The system chooses the keys, but copies of a process have them in common.
    (RandomState::new().hash_one((std::process::id(), SystemTime::now())) >> 2) as i64
}

pub(crate) fn since_epoch() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros() as i64
}

/// Counts microseconds of processor time, across the copies of a process, whose own count starts anew.
pub(crate) struct Stopwatch {
    earlier: i64,
    started: i64,
}

impl Stopwatch {
    pub(crate) fn start() -> Stopwatch {
        Stopwatch { earlier: 0, started: processor_time() }
    }

    pub(crate) fn elapsed(&self) -> i64 {
        self.earlier + processor_time() - self.started
    }

    pub(crate) fn pause(&mut self) {
        self.earlier = self.elapsed();
    }

    pub(crate) fn resume(&mut self) {
        self.started = processor_time();
    }
}

fn processor_time() -> i64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is there to be written.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec * 1_000_000 + time.tv_nsec / 1000
}
