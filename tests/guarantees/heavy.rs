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
    /// The first memory limit, and the least that later calls may have.
    pub limits: [usize; 2],
    /// Seconds of processor time after which a call is interrupted.
    pub budget: f64,
    /// Seconds that may pass between checks, unless the call is large.
    pub most_gap: f64,
    /// Seconds in which a handle must be made, or else the cases that need it are left out.
    pub patience: f64,
}

#[derive(Debug)]
pub struct Measure {
    pub case: String,
    pub limit: usize,
    pub status: i32,
    /// The longest time between checks, or from the interruption to the return, in seconds.
    pub gap: f64,
    /// That time over the time allowed.
    pub gap_share: f64,
    /// How often the call was repeated because a wait was too long.
    pub repeats: usize,
    /// Peak memory over the limit.
    pub memory: f64,
}

/// A virtual machine charges a process for stalls of its own, as when it first backs a page. A missing check shows
/// each time, so a call that waits too long is repeated up to this many times.
const MOST_REPEATS: usize = 2;

/// A lower limit never raises the peak. So a call that peaked at P keeps the promise for every limit down to P/2,
/// and the next limit to try may be anywhere above that.
fn next_limit(limit: usize, peak: usize, least: usize) -> Option<usize> {
    let next = (peak / 3 * 2).min(limit / 20 * 19).max(peak / 2);
    (limit > least && peak > least / 2 * 3).then(|| next.clamp(least, limit - 1))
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
        let inputs = Inputs::new(library, &shape, trial.patience);
        for export in EXPORTS.iter().filter(is_chosen).filter(|export| inputs.is_shaped(export, None)) {
            let ctx = Context::new(library);
            ctx.set("threads", inputs.number("threads"));
            ctx.set_time_limit(3600.0);
            // Handles are made here, once, and each child inherits them.
            if Call::new(&inputs, export, &ctx).is_none() {
                continue;
            }
            let (parameter, count) = choices(export.name).unwrap_or(("", 1));
            for choice in 0..count {
                let case = if count > 1 { format!("{} {choice}", name(export)) } else { name(export) };
                let mut next = Some(trial.limits[0]);
                while let Some(limit) = next.take() {
                    by_cancelling = !by_cancelling;
                    let attempt = || {
                        probe::in_child(|| {
                            probe::on_small_stack(|| {
                                let mut call = Call::new(&inputs, export, &ctx).unwrap();
                                if let Some(i) = export.parameters.iter().position(|each| each.0 == parameter)
                                {
                                    call.arguments[i] = choice;
                                }
                                measure(library, trial, limit, &ctx, call, by_cancelling);
                            });
                        })
                    };
                    let (mut printed, mut repeats) = (attempt(), 0);
                    while repeats < MOST_REPEATS
                        && printed.as_ref().is_err_and(|why| why.starts_with(probe::UNCHECKED))
                    {
                        (printed, repeats) = (attempt(), repeats + 1);
                    }
                    report(printed.map_err(|why| format!("{case}, limit {limit}: {why}")).map(|printed| {
                        let figures: Vec<f64> =
                            printed.split_whitespace().map(|word| word.parse().unwrap()).collect();
                        let [status, gap, gap_share, peak] = figures[..] else {
                            panic!("{case} printed {printed}")
                        };
                        next = next_limit(limit, peak as usize, trial.limits[1]);
                        Measure {
                            case: case.clone(),
                            limit,
                            status: status as i32,
                            gap,
                            gap_share,
                            repeats,
                            memory: peak / limit as f64,
                        }
                    }));
                }
            }
        }
    }
}

fn measure(
    library: &Library,
    trial: Trial,
    limit: usize,
    ctx: &Context<'_>,
    mut call: Call<'_>,
    by_cancelling: bool,
) {
    ctx.set("memory_limit", limit);
    let cancel = by_cancelling.then(|| [library.function("ctx_cancel").0, ctx.pointer]);
    let (mut status, mut peak) = (OK, 0);
    let (gap, gap_share) = probe::watch(trial.budget, trial.most_gap, trial.size, cancel, || {
        let before = LIVE.load(Relaxed);
        PEAK.store(before, Relaxed);
        MOST_BYTES.store(before + 2 * limit as i64, Relaxed);
        status = call.run();
        MOST_BYTES.store(i64::MAX, Relaxed);
        peak = PEAK.load(Relaxed) - before;
    });
    assert!(
        status != INTERNAL && status != if by_cancelling { TIMEOUT } else { CANCELLED },
        "{}",
        ctx.message()
    );
    assert!(status == OK || call.export.is_batch() || call.outputs_are_untouched());
    ctx.reset();
    let small = Inputs::small(library);
    assert_eq!(Call::new(&small, Export::named("count_roots_f64"), ctx).unwrap().run(), OK);
    println!("{status} {gap} {gap_share} {peak}");
}
