//! Every export on every heavy shape that reaches it, on a small stack, with its checks and its memory watched.

use std::sync::atomic::Ordering::Relaxed;

use crate::call::{CANCELLED, Call, Context, INTERNAL, OK, TIMEOUT};
use crate::inputs::Inputs;
use crate::library::{EXPORTS, Export, Library};
use crate::probe::{self, LIVE, MOST_BYTES, PEAK};
use crate::shapes::{FAMILIES, choices};

#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// The size of the inputs, in bytes.
    pub size: usize,
    pub memory_limit: usize,
    /// Seconds of processor time after which a call is interrupted.
    pub budget: f64,
    /// Seconds that may pass between checks.
    pub most_gap: f64,
}

#[derive(Debug)]
pub struct Measure {
    pub case: String,
    pub status: i32,
    /// The longest time between checks, or from the interruption to the return, in seconds.
    pub gap: f64,
    /// Peak memory over the limit.
    pub memory: f64,
}

/// Reports each case whose name, such as "sparse/count_roots", holds one of `filters`, or all if there is none.
pub fn run(
    library: &Library,
    trial: Trial,
    filters: &[String],
    mut report: impl FnMut(Result<Measure, String>),
) {
    let mut by_cancelling = false;
    for (family, shape) in FAMILIES {
        let name = |export: &Export| format!("{family}/{}", export.name);
        let is_chosen = |export: &&Export| {
            export.is_guarded()
                && (filters.is_empty() || filters.iter().any(|part| name(export).contains(part)))
        };
        if !EXPORTS.iter().any(|export| is_chosen(&export)) {
            continue;
        }
        let shape = shape(trial.size);
        let inputs = Inputs::new(library, &shape, (4.0 * trial.budget).max(0.05));
        for export in EXPORTS.iter().filter(is_chosen).filter(|export| inputs.is_shaped(export, None)) {
            let ctx = Context::new(library);
            ctx.set("memory_limit", trial.memory_limit);
            ctx.set("threads", inputs.number("threads"));
            ctx.set_time_limit(3600.0);
            // Handles are made here, once, and each child inherits them.
            if Call::new(&inputs, export, &ctx).is_none() {
                continue;
            }
            let (parameter, count) = choices(export.name).unwrap_or(("", 1));
            for choice in 0..count {
                by_cancelling = !by_cancelling;
                let printed = probe::in_child(|| {
                    probe::on_small_stack(|| {
                        let mut call = Call::new(&inputs, export, &ctx).unwrap();
                        if let Some(i) = export.parameters.iter().position(|each| each.0 == parameter) {
                            call.arguments[i] = choice;
                        }
                        measure(library, trial, &ctx, call, by_cancelling);
                    });
                });
                let case = if count > 1 { format!("{} {choice}", name(export)) } else { name(export) };
                report(printed.map_err(|why| format!("{case}: {why}")).map(|printed| {
                    let figures: Vec<f64> =
                        printed.split_whitespace().map(|word| word.parse().unwrap()).collect();
                    Measure { case, status: figures[0] as i32, gap: figures[1], memory: figures[2] }
                }));
            }
        }
    }
}

fn measure(library: &Library, trial: Trial, ctx: &Context<'_>, mut call: Call<'_>, by_cancelling: bool) {
    let cancel = by_cancelling.then(|| [library.function("ctx_cancel").0, ctx.pointer]);
    let (mut status, mut peak) = (OK, 0);
    let gap = probe::watch(trial.budget, trial.most_gap, cancel, || {
        let before = LIVE.load(Relaxed);
        PEAK.store(before, Relaxed);
        MOST_BYTES.store(before + 2 * trial.memory_limit as i64, Relaxed);
        status = call.run();
        MOST_BYTES.store(i64::MAX, Relaxed);
        peak = PEAK.load(Relaxed) - before;
    });
    assert!(
        status != INTERNAL && status != if by_cancelling { TIMEOUT } else { CANCELLED },
        "{}",
        ctx.message()
    );
    assert!(status == OK || call.export.name == "solve_batch_f64" || call.outputs_are_untouched());
    ctx.reset();
    let small = Inputs::small(library);
    assert_eq!(Call::new(&small, Export::named("count_roots_f64"), ctx).unwrap().run(), OK);
    println!("{status} {gap} {}", peak as f64 / trial.memory_limit as f64);
}
