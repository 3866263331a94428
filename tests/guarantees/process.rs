//! Every export gives the same answer whatever the host does around it.

use std::cell::Cell;
use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::call::{ARGUMENT, CANCELLED, Call, Context, INTERNAL, OK, PARSE, TIMEOUT, packed};
use crate::inputs::{Inputs, Shape};
use crate::library::{EXPORTS, Export, Library};
use crate::probe::{self, ALLOCATIONS, LATE_FROM, LIVE, READINGS};

/// The destructors are left out: they run on whatever the others make.
fn exports() -> impl Iterator<Item = &'static Export> {
    EXPORTS.iter().filter(|export| !export.is_destructor())
}

/// The answer of each export, when `around` runs it.
fn answers(inputs: &Inputs<'_>, around: impl Fn(&mut Call<'_>) -> i32) -> Vec<String> {
    let answer = |export| {
        let ctx = Context::new(inputs.library);
        ctx.set("threads", inputs.number("threads"));
        let mut call = Call::new(inputs, export, &ctx).unwrap();
        let status = around(&mut call);
        assert_ne!(status, INTERNAL, "{}: {}", export.name, ctx.message());
        format!("{}: {}", export.name, call.answer())
    };
    exports().map(answer).collect()
}

fn plain_answers(inputs: &Inputs<'_>) -> Vec<String> {
    answers(inputs, |call| call.run())
}

#[track_caller]
fn assert_same(found: &[String], expected: &[String]) {
    found.iter().zip(expected).for_each(|(found, expected)| assert_eq!(found, expected));
}

fn shape(values: &[(&'static str, &str)]) -> Shape {
    values.iter().map(|&(name, value)| (name, value.to_owned())).collect()
}

/// Inputs at the edges of the doubles, where the mode shows most.
fn extreme() -> Shape {
    shape(&[
        ("poly text", "(x^2 - 2e-640)*(3x - 1e-310)"),
        ("real text", "sqrt(2e-640)"),
        ("rational text", "1e-320/3"),
        ("doubles", "-5e-324 -2e-310 3e-300 1e300"),
    ])
}

/// Inputs that are long enough for the methods beyond the first tier, and for worker threads.
fn larger() -> Shape {
    shape(&[
        ("poly text", "x^36 - 2*(9x - 1)^2"),
        ("digits", "300"),
        ("len", "9"),
        ("rows", "3000"),
        ("threads", "3"),
    ])
}

pub fn every_export_succeeds() {
    let library = Library::open();
    let inputs = Inputs::small(&library);
    let mut failures = Vec::new();
    for export in exports() {
        let ctx = Context::new(&library);
        if Call::new(&inputs, export, &ctx).unwrap().run() != OK {
            failures.push((export.name, ctx.message()));
        }
    }
    assert_eq!(failures, []);
    for destructor in EXPORTS.iter().filter(|export| export.is_destructor()) {
        let kind = destructor.name.trim_end_matches("_free");
        assert!(kind == "ctx" || kind == "string" || inputs.handle(kind).is_some());
    }
}

pub fn small_stack() {
    let library = Library::open();
    for shape in [Shape::new(), extreme(), larger()] {
        let all = || plain_answers(&Inputs::new(&library, &shape, f64::INFINITY));
        assert_same(&probe::on_small_stack(all), &all());
    }
}

#[cfg(target_arch = "x86_64")]
mod mode {
    /// MXCSR: the default, each rounding, flush-to-zero, denormals-are-zero, every trap, and all at once.
    pub const MODES: [u32; 8] = [0x1f80, 0x3f80, 0x5f80, 0x7f80, 0x9f80, 0x1fc0, 0, 0xc040];

    /// Returns the old value without the inexact flag.
    pub fn replace(new: u32) -> u32 {
        let mut old = 0_u32;
        // SAFETY: no reserved bit is set, and the caller does no arithmetic until it has put the old mode back.
        unsafe {
            std::arch::asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &raw mut old, in(reg) &raw const new)
        };
        old & !0x20
    }
}

#[cfg(target_arch = "aarch64")]
mod mode {
    /// FPCR: each rounding, flush-to-zero, and both.
    pub const MODES: [u64; 5] = [1 << 22, 2 << 22, 3 << 22, 1 << 24, 5 << 22];

    pub fn replace(new: u64) -> u64 {
        let old;
        // SAFETY: no reserved bit is set, and the caller does no arithmetic until it has put the old mode back.
        unsafe { std::arch::asm!("mrs {}, fpcr", "msr fpcr, {}", out(reg) old, in(reg) new) };
        old
    }
}

pub fn floating_point_modes() {
    let library = Library::open();
    for shape in [Shape::new(), extreme()] {
        let inputs = || Inputs::new(&library, &shape, f64::INFINITY);
        let expected = plain_answers(&inputs());
        for ours in mode::MODES {
            let in_mode = |call: &mut Call<'_>| {
                let usual = mode::replace(ours);
                let status = call.run();
                assert_eq!(mode::replace(usual), ours, "{} changed the mode or a flag", call.export.name);
                status
            };
            assert_same(&answers(&inputs(), in_mode), &expected);
            assert_same(&answers_if_callback_sets(ours as usize, &inputs()), &expected);
        }
    }
    time_limits_in_each_mode(&library);
}

/// The answer of each export, when the progress callback runs at the first check and leaves this mode behind.
fn answers_if_callback_sets(ours: usize, inputs: &Inputs<'_>) -> Vec<String> {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    extern "C" fn callback(ours: usize, _: f64) {
        CALLS.fetch_add(1, Relaxed);
        mode::replace(ours as _);
    }
    let found = answers(inputs, |call| {
        if call.export.is_guarded() {
            inputs.library.call("ctx_set_progress", &[call.arguments[0], callback as *const () as usize, ours]);
            LATE_FROM.store(READINGS.load(Relaxed) + 1, Relaxed);
        }
        let status = call.run();
        LATE_FROM.store(usize::MAX, Relaxed);
        status
    });
    assert!(CALLS.swap(0, Relaxed) > 0);
    found
}

/// The one setter that takes a double.
fn time_limits_in_each_mode(library: &Library) {
    let (ctx, set) = (Context::new(library), library.function("ctx_set_time_limit"));
    let signalling = f64::from_bits(f64::INFINITY.to_bits() + 1);
    let good = [0.1, 5e-324, f64::INFINITY].map(|seconds| (seconds, OK));
    let bad = [-5e-324, f64::NAN, signalling].map(|seconds| (seconds, ARGUMENT));
    for (seconds, expected) in good.into_iter().chain(bad) {
        for ours in mode::MODES {
            let usual = mode::replace(ours);
            let status = set.call(&[ctx.pointer], &[seconds]) as i32;
            assert_eq!((mode::replace(usual), status), (ours, expected), "{seconds:e} seconds");
        }
    }
}

pub fn eight_threads_sharing_handles() {
    let library = Library::open();
    let expected = plain_answers(&Inputs::small(&library));
    for _ in 0..3 {
        // Fresh handles, so that the threads race to refine them.
        let (inputs, start) = (Inputs::small(&library), Barrier::new(8));
        let ctx = Context::new(&library);
        exports().for_each(|export| drop(Call::new(&inputs, export, &ctx)));
        let together = |call: &mut Call<'_>| {
            start.wait();
            call.run()
        };
        std::thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| assert_same(&answers(&inputs, together), &expected));
            }
        });
    }
}

pub fn after_fork() {
    let (library, shape) = (Library::open(), shape(&[("rows", "3000"), ("threads", "3")]));
    let (inputs, is_done) = (Inputs::new(&library, &shape, f64::INFINITY), AtomicBool::new(false));
    let expected = plain_answers(&inputs);
    let ready = Barrier::new(2);
    std::thread::scope(|scope| {
        // The fork finds another thread inside the library, at work on the same handles.
        scope.spawn(|| {
            let ctx = Context::new(&library);
            let guarded = exports().filter(|export| export.is_guarded());
            let mut calls: Vec<_> = guarded.map(|export| Call::new(&inputs, export, &ctx).unwrap()).collect();
            ready.wait();
            while !is_done.load(Relaxed) {
                calls.iter_mut().for_each(|call| assert_eq!(call.run(), OK));
            }
        });
        ready.wait();
        let children: Vec<_> =
            (0..8).map(|_| probe::in_child(|| assert_same(&plain_answers(&inputs), &expected))).collect();
        is_done.store(true, Relaxed);
        assert_eq!(children, vec![Ok(String::new()); 8]);
    });
}

/// Runs `body` inside a progress callback of `ctx`. A debug build panics when an export gets the context there.
fn inside_callback(library: &Library, ctx: &Context<'_>, body: &dyn Fn()) {
    extern "C" fn callback(body: &&dyn Fn(), _: f64) {
        body();
    }
    let has_run = Cell::new(false);
    let once: &dyn Fn() = &|| {
        if !has_run.replace(true) {
            body();
        }
        ctx.cancel();
    };
    library
        .call("ctx_set_progress", &[ctx.pointer, callback as *const () as usize, &raw const once as usize]);
    let shape = shape(&[("digits", "1000000")]);
    let inputs = Inputs::new(library, &shape, f64::INFINITY);
    let mut long = Call::new(&inputs, Export::named("real_to_decimal"), ctx).unwrap();
    // The callback falls due as soon as the call has started.
    LATE_FROM.store(READINGS.load(Relaxed) + 1, Relaxed);
    assert_eq!(long.run(), CANCELLED);
    LATE_FROM.store(usize::MAX, Relaxed);
    assert!(has_run.get());
    ctx.set("progress", 0);
    ctx.reset();
}

#[cfg(debug_assertions)]
pub fn planted_panics() {
    let library = Library::open();
    let (inputs, ctx) = (Inputs::small(&library), Context::new(&library));
    for export in exports().filter(|export| export.is_guarded()) {
        inside_callback(&library, &ctx, &|| {
            let mut call = Call::new(&inputs, export, &ctx).unwrap();
            assert_eq!(call.run(), INTERNAL, "{}", export.name);
            assert!(call.outputs_are_untouched() && ctx.message().contains("used its own context"));
        });
        assert_eq!(Call::new(&inputs, export, &ctx).unwrap().run(), OK);
    }
}

pub fn repeated_loading() {
    let expected = plain_answers(&Inputs::small(&Library::open()));
    let is_loaded = || std::fs::read_to_string("/proc/self/maps").unwrap().contains("libsturm");
    for threads in ["1", "3"] {
        let shape = shape(&[("threads", threads), ("rows", "3000")]);
        let cycle = |round: usize| {
            let library = Library::open();
            if round.is_multiple_of(300) {
                assert_same(&plain_answers(&Inputs::small(&library)), &expected);
            }
            let (inputs, ctx) = (Inputs::new(&library, &shape, f64::INFINITY), Context::new(&library));
            ctx.set("threads", inputs.number("threads"));
            let mut batch = Call::new(&inputs, Export::named("solve_batch_f64"), &ctx).unwrap();
            assert_eq!(batch.run(), OK);
            let (mut parse, text) =
                (Call::new(&inputs, Export::named("poly_parse"), &ctx).unwrap(), packed(b"x +"));
            parse.arguments[1] = text.as_ptr() as usize;
            assert_eq!(parse.run(), PARSE);
            if cfg!(debug_assertions) {
                let panic = || assert_eq!(library.call("poly_parse", &parse.arguments) as i32, INTERNAL);
                inside_callback(&library, &ctx, &panic);
            }
        };
        // A thread that ends after the last `dlclose` must find no destructor that is gone.
        let on_own_thread = |round| {
            probe::on_small_stack(|| {
                cycle(round);
                assert!(!is_loaded(), "the library stayed loaded with {threads} threads");
            })
        };
        (0..20).for_each(on_own_thread);
        let before = LIVE.load(Relaxed);
        // More rounds than a process has keys for thread-local storage.
        (20..1100).for_each(on_own_thread);
        let growth = LIVE.load(Relaxed) - before;
        assert!(growth < 4096, "{growth} bytes were lost with {threads} threads");
    }
}

pub fn a_million_calls() {
    let library = Library::open();
    let (inputs, mut total) = (Inputs::small(&library), 0);
    for export in exports() {
        let ctx = Context::new(&library);
        let mut call = Call::new(&inputs, export, &ctx).unwrap();
        let mut repeat = |times: usize| {
            let allocations = ALLOCATIONS.load(Relaxed);
            for round in 0..times {
                if round % 4 == 0 && export.is_guarded() {
                    // A failure too, for want of the first input.
                    let first = std::mem::take(&mut call.arguments[1]);
                    call.run();
                    call.arguments[1] = first;
                }
                call.run();
            }
            call.free_outputs();
            ctx.reset();
            (LIVE.load(Relaxed), ALLOCATIONS.load(Relaxed) - allocations)
        };
        let (before, allocations) = repeat(4);
        let times = (400_000 / (allocations + 1)).clamp(20, 18_000);
        // The allocator may round a block up differently, but a leak would be 24 bytes a call at least.
        let growth = repeat(times).0 - before;
        assert!(growth < 256, "{} lost {growth} bytes in {times} calls", export.name);
        total += times;
    }
    assert!(total >= 1_000_000, "only {total} calls");
}

/// The time runs out at one check after another, each time on fresh handles, which must then give the true answer.
pub fn interrupted_anywhere() {
    let library = Library::open();
    for shape in [Shape::new(), larger()] {
        let inputs = || Inputs::new(&library, &shape, f64::INFINITY);
        let expected = plain_answers(&inputs());
        for (export, expected) in exports().zip(&expected).filter(|(export, _)| export.is_guarded()) {
            for check in std::iter::successors(Some(1), |check| Some(check * 5 / 2)).take(12) {
                let (inputs, ctx) = (inputs(), Context::new(&library));
                ctx.set_time_limit(3600.0);
                let mut call = Call::new(&inputs, export, &ctx).unwrap();
                LATE_FROM.store(READINGS.load(Relaxed) + check, Relaxed);
                let status = call.run();
                let was_late = LATE_FROM.swap(usize::MAX, Relaxed) < READINGS.load(Relaxed);
                assert_eq!(
                    status == TIMEOUT,
                    was_late,
                    "{} at check {check}: {}",
                    export.name,
                    ctx.message()
                );
                if was_late {
                    assert!(
                        export.is_batch() || call.outputs_are_untouched(),
                        "{}",
                        export.name
                    );
                    call.run();
                }
                assert_eq!(&format!("{}: {}", export.name, call.answer()), expected);
                if !was_late {
                    break;
                }
            }
        }
    }
}
