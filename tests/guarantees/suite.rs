//! The list of tests, and the longer measurement that `cargo bench` makes.

use std::process::ExitCode;
use std::time::Instant;

use crate::call::{CANCELLED, LIMIT, TIMEOUT};
use crate::heavy::{self, Measure, Trial};
use crate::library::Library;
use crate::{arguments, probe, process};

const TESTS: &[(&str, fn())] = &[
    ("every_export_succeeds", process::every_export_succeeds),
    ("nulls", arguments::nulls),
    ("invalid_utf8", arguments::invalid_utf8),
    ("unknown_constants", arguments::unknown_constants),
    ("absurd_sizes", arguments::absurd_sizes),
    ("not_a_number", arguments::not_a_number),
    ("cancelled_beforehand", arguments::cancelled_beforehand),
    #[cfg(debug_assertions)]
    ("planted_panics", process::planted_panics),
    ("small_stack", process::small_stack),
    ("floating_point_modes", process::floating_point_modes),
    ("after_fork", process::after_fork),
    ("repeated_loading", process::repeated_loading),
    ("eight_threads_sharing_handles", process::eight_threads_sharing_handles),
    ("a_million_calls", process::a_million_calls),
    ("interrupted_anywhere", process::interrupted_anywhere),
    ("heavy_inputs", heavy_inputs),
];

const MB: usize = 1 << 20;
const DEFAULT_LIMIT: usize = 2048 * MB;
const LEAST_LIMIT: usize = MB / 4;

/// A loop without a check takes seconds on these inputs, so the bound on the gap can be generous.
fn heavy_inputs() {
    let trial = Trial { size: MB / 4, limits: [MB, MB], budget: 0.005, most_gap: 1.0 };
    let (mut statuses, mut failures) = (Vec::new(), Vec::new());
    heavy::run(&Library::open(), trial, &[], |outcome| match outcome {
        Ok(measure) => statuses.push(measure.status),
        Err(why) => failures.push(why),
    });
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!([LIMIT, TIMEOUT, CANCELLED].iter().all(|status| statuses.contains(status)));
}

/// `STURM_TRIAL="size limit budget gap"`, in bytes and seconds, replaces the usual trials.
fn trials() -> Vec<Trial> {
    let Ok(text) = std::env::var("STURM_TRIAL") else {
        let sizes = [(MB / 64, 0.1), (MB / 8, 0.1), (MB, 0.1), (8 * MB, 0.1), (64 * MB, 0.25)];
        return sizes
            .map(|(size, budget)| Trial { size, limits: [DEFAULT_LIMIT, LEAST_LIMIT], budget, most_gap: 0.1 })
            .into();
    };
    let figures: Vec<f64> = text.split(' ').map(|word| word.parse().unwrap()).collect();
    let [size, limit, budget, most_gap] = figures[..] else { panic!("STURM_TRIAL needs four numbers") };
    vec![Trial { size: size as usize, limits: [limit as usize, LEAST_LIMIT], budget, most_gap }]
}

/// Returns the number of failures.
fn benchmark(filters: &[String], is_verbose: bool) -> usize {
    let (library, mut failures) = (Library::open(), 0);
    for trial in trials() {
        let mut measures = Vec::new();
        heavy::run(&library, trial, filters, |outcome| match outcome {
            Ok(measure) => {
                if is_verbose {
                    println!("{measure:.3?}");
                }
                measures.push(measure);
            }
            Err(why) => {
                failures += 1;
                println!("FAILED {why}");
            }
        });
        let count = |statuses: &[i32]| measures.iter().filter(|each| statuses.contains(&each.status)).count();
        let (refused, interrupted) = (count(&[LIMIT]), count(&[TIMEOUT, CANCELLED]));
        println!("{trial:?}: {} calls, {refused} past a limit, {interrupted} interrupted", measures.len());
        let worst =
            |figure: fn(&Measure) -> f64| measures.iter().max_by(|a, b| figure(a).total_cmp(&figure(b)));
        if let (Some(slow), Some(large)) = (worst(|each| each.gap), worst(|each| each.memory)) {
            println!("  longest wait for a check: {:.0} ms, in {}", slow.gap * 1e3, slow.case);
            println!("  highest peak over the limit: {:.2}, in {} under {} bytes", large.memory, large.case, large.limit);
        }
    }
    failures
}

fn test(filters: &[String]) -> usize {
    let mut failures = 0;
    for (name, test) in TESTS {
        if filters.is_empty() || filters.iter().any(|part| name.contains(part)) {
            let start = Instant::now();
            match probe::in_child(test) {
                Ok(printed) if printed.is_empty() => {
                    println!("test {name} ... ok in {:.1?}", start.elapsed())
                }
                Ok(printed) | Err(printed) => {
                    failures += 1;
                    println!("test {name} ... FAILED\n{printed}");
                }
            }
        }
    }
    failures
}

pub fn main() -> ExitCode {
    let (flags, filters): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    let has = |flag: &str| flags.iter().any(|each| each == flag);
    let failures = if has("--bench") { benchmark(&filters, has("--verbose")) } else { test(&filters) };
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
