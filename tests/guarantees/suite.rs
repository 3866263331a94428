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
    ("falling_memory_limits", falling_memory_limits),
];

const MB: usize = 1 << 20;
const DEFAULT_LIMIT: usize = 2048 * MB;
const LEAST_LIMIT: usize = MB / 4;

/// A loop without a check takes seconds on these inputs, so the bound on the gap can be generous.
fn heavy_inputs() {
    let trial = Trial { size: MB / 4, limits: [MB, MB], budget: 0.005, most_gap: 1.0, patience: 0.05 };
    let (mut statuses, mut failures) = (Vec::new(), Vec::new());
    heavy::run(&Library::open(), trial, &[], |outcome| match outcome {
        Ok(measure) => statuses.push(measure.status),
        Err(why) => failures.push(why),
    });
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!([LIMIT, TIMEOUT, CANCELLED].iter().all(|status| statuses.contains(status)));
}

/// Sizes of input, first limits, and cases that keep much alive while they take later steps.
const HUNGRY: &[(usize, usize, &[&str])] = &[
    (
        32_000,
        4 * MB,
        &[
            "lopsided/poly_div_rem",
            "lopsided/chain_new_with_divisors",
            "lopsided/count_by_unit_circle",
            "lopsided/count_in_rectangle",
            "lopsided/isolate_roots_by",
            "all real/poly_factor_by",
            "all real/count_in_rectangle",
            "clustered/isolate_roots_by",
            "clustered/sylvester_new",
            "long point/algebraic_poly_eval",
            "long ends/count_in_rectangle",
            "radicals/interval_parse",
            "waiting terms/solve_condition",
        ],
    ),
    (
        300_000,
        2 * MB,
        &[
            "dense/poly_parse_with",
            "fractions/poly_parse_with",
            "fractions/count_in_rectangle",
            "clustered/chain_new",
            "close numbers/real_mul",
            "close numbers/parametric_variations_svg",
            "close numbers/algebraic_poly_from_reals",
            "close numbers/algebraic_poly_eval",
            "radicals/solve_condition",
            "waiting terms/pieces_intersection",
            "long line/real_from_limbs",
            "long arrays/poly_from_strings",
        ],
    ),
    (
        MB,
        4 * MB,
        &[
            "long number/solve_condition",
            "literal degree/literal_conditions",
            "nested/literal_parse",
            "long ends/count_in_rectangle",
        ],
    ),
    (60_000, 5_732_211, &["lopsided/poly_compose"]),
    (8 * MB, MB + MB / 8, &["nested/interval_parse"]),
    (2 * MB, MB / 4, &["sparse/pieces_value_at", "sparse/pieces_union"]),
];

fn falling_memory_limits() {
    let (library, mut failures) = (Library::open(), Vec::new());
    for &(size, limit, cases) in HUNGRY {
        let trial = Trial { size, limits: [limit, LEAST_LIMIT], budget: 0.1, most_gap: 1.0, patience: 600.0 };
        let mut missing: Vec<String> = cases.iter().map(|&case| case.to_owned()).collect();
        heavy::run(&library, trial, &missing.clone(), |outcome| match outcome {
            Ok(measure) => missing.retain(|case| !measure.case.starts_with(case)),
            Err(why) => failures.push(why),
        });
        failures.extend(missing.iter().map(|case| format!("{case} was not measured")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// `STURM_TRIAL="size limit budget gap"`, in bytes and seconds, replaces the usual trials.
fn trials() -> Vec<Trial> {
    let Ok(text) = std::env::var("STURM_TRIAL") else {
        let sizes = [(MB / 64, 0.1), (MB / 8, 0.1), (MB, 0.1), (8 * MB, 0.1), (64 * MB, 0.25)];
        return sizes
            .map(|(size, budget)| Trial {
                size,
                limits: [DEFAULT_LIMIT, LEAST_LIMIT],
                budget,
                most_gap: 0.1,
                patience: 4.0 * budget,
            })
            .into();
    };
    let figures: Vec<f64> = text.split(' ').map(|word| word.parse().unwrap()).collect();
    let [size, limit, budget, most_gap] = figures[..] else { panic!("STURM_TRIAL needs four numbers") };
    vec![Trial {
        size: size as usize,
        limits: [limit as usize, LEAST_LIMIT],
        budget,
        most_gap,
        patience: 4.0 * budget,
    }]
}

/// Prints a Markdown table, with the details on standard error. Returns the number of failures.
fn benchmark(filters: &[String], is_verbose: bool) -> usize {
    let (library, mut failures) = (Library::open(), 0);
    println!(
        "| input | calls | longest wait for a check | highest share of the promised wait | calls repeated | highest peak over the limit |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for trial in trials() {
        let mut measures = Vec::new();
        heavy::run(&library, trial, filters, |outcome| match outcome {
            Ok(measure) => {
                if is_verbose {
                    eprintln!("{measure:.3?}");
                }
                measures.push(measure);
            }
            Err(why) => {
                failures += 1;
                eprintln!("FAILED {why}");
            }
        });
        let count = |statuses: &[i32]| measures.iter().filter(|each| statuses.contains(&each.status)).count();
        let (refused, interrupted) = (count(&[LIMIT]), count(&[TIMEOUT, CANCELLED]));
        eprintln!("{trial:?}: {} calls, {refused} past a limit, {interrupted} interrupted", measures.len());
        let worst =
            |figure: fn(&Measure) -> f64| measures.iter().max_by(|a, b| figure(a).total_cmp(&figure(b)));
        if let [Some(slow), Some(close), Some(large)] =
            [worst(|each| each.gap), worst(|each| each.gap_share), worst(|each| each.memory)]
        {
            for (title, each) in [("longest wait", slow), ("highest share", close), ("highest peak", large)] {
                eprintln!("  {title}: {} under {} bytes", each.case, each.limit);
            }
            let size = if trial.size < MB {
                format!("{} KiB", trial.size >> 10)
            } else {
                format!("{} MiB", trial.size / MB)
            };
            let repeated = measures.iter().filter(|each| each.repeats > 0).count();
            let (calls, wait, share) = (measures.len(), slow.gap * 1e3, close.gap_share * 100.0);
            println!("| {size} | {calls} | {wait:.0} ms | {share:.0}% | {repeated} | {:.2} |", large.memory);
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
