//! An allocator that counts, for the tests and benchmarks that include this file.
#![allow(unsafe_code)]
#![allow(dead_code, reason = "each program uses one of the two counts")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

/// Bytes are counted only when asked for, since a shared counter would slow threads down.
static IS_WEIGHING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// The allocations that this thread has made so far.
pub fn allocations() -> usize {
    ALLOCATIONS.get()
}

/// The answer of `job`, and the most bytes that all threads together had allocated for it at one time.
pub fn with_peak_bytes<T>(job: impl FnOnce() -> T) -> (T, usize) {
    [&LIVE, &PEAK].iter().for_each(|counter| counter.store(0, Relaxed));
    IS_WEIGHING.store(true, Relaxed);
    let answer = job();
    IS_WEIGHING.store(false, Relaxed);
    (answer, PEAK.load(Relaxed) as usize)
}

fn record(freed: usize, taken: usize) {
    ALLOCATIONS.set(ALLOCATIONS.get() + usize::from(taken > 0));
    if IS_WEIGHING.load(Relaxed) {
        let growth = taken as isize - freed as isize;
        PEAK.fetch_max(LIVE.fetch_add(growth, Relaxed) + growth, Relaxed);
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        // SAFETY: the caller's contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        record(layout.size(), 0);
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(layout.size(), size);
        // SAFETY: the caller's contract is the same.
        unsafe { System.realloc(pointer, layout, size) }
    }
}
