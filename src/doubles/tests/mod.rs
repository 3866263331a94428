//! The floating-point filters against exact arithmetic.

pub mod bounds;
mod inputs;

use std::ops::Bound;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, ThreadId};

use fastrand::Rng;

use self::inputs::FAMILIES;
use super::*;
use crate::simd::Isa;
use crate::testing::effort;

/// Rows that share a degree and an interval: one full vector and part of another.
const ROWS: usize = 10;

type RowAnswer = Result<Vec<(u64, u32)>>;

fn bits(roots: impl IntoIterator<Item = (f64, u32)>) -> Vec<(u64, u32)> {
    roots.into_iter().map(|(root, multiplicity)| (root.to_bits(), multiplicity)).collect()
}

fn range(span: &FloatRange) -> (Bound<f64>, Bound<f64>) {
    let bound = |end, open| if open { Bound::Excluded(end) } else { Bound::Included(end) };
    (bound(span.lo, span.open_lo), bound(span.hi, span.open_hi))
}

/// What the floating-point filters say, if they decide.
fn filtered(p: &[f64], span: &FloatRange, question: Question) -> Option<Vec<(u64, u32)>> {
    let mut found = filter::RootList::new();
    filter::solve(without_leading_zeros(p), span, question, &mut found).map(|()| bits(found))
}

fn check_alone(p: &[f64], span: &FloatRange, expected: &RowAnswer) {
    for question in [Question::All, Question::First, Question::Count] {
        let Some(found) = filtered(p, span, question) else { continue };
        let all = expected.as_ref().expect("the filters answered bad input");
        let agrees = match question {
            Question::All => found == *all,
            Question::First => found == all[..all.len().min(1)],
            Question::Count => {
                let tally =
                    |roots: &[(u64, u32)]| (roots.len(), roots.iter().map(|root| root.1).sum::<u32>());
                tally(&found) == tally(all)
            }
        };
        assert!(agrees, "{question:?} of {p:?} in {span:?} on {:?}: {found:x?}, not {all:x?}", Isa::best());
    }
}

fn batch(ctx: &Context, coeffs: &[f64], len: usize, span: &FloatRange) -> Vec<RowAnswer> {
    let (rows, stride) = (coeffs.len() / len, len - 1);
    let (mut roots, mut times, mut counts) =
        (vec![0.0; rows * stride], vec![0; rows * stride], vec![Ok(0); rows]);
    solve_batch_f64(ctx, coeffs, len, range(span), &mut roots, Some(&mut times), &mut counts).unwrap();
    let row = |(row, count): (usize, Result<usize>)| {
        Ok(bits((0..count?).map(|i| (roots[row * stride + i], times[row * stride + i]))))
    };
    counts.into_iter().enumerate().map(row).collect()
}

#[test]
fn agrees_bit_for_bit_with_the_exact_engine() {
    let inputs = 50_000 * effort();
    let (ctx, line) = (Context::new(), FloatRange::of(&(..)).unwrap());
    let mut tallies = [(0, 0); FAMILIES.len()];
    for seed in 0..inputs.div_ceil(ROWS) {
        let (mut rng, family) = (Rng::with_seed(seed as u64), seed % FAMILIES.len());
        let degree = if rng.u8(..8) == 0 { rng.usize(7..=17) } else { rng.usize(1..=6) };
        let rows: Vec<_> = (0..ROWS).map(|_| FAMILIES[family].1(&mut rng, degree)).collect();
        let landmarks = exact::roots(&ctx, &rows[0], &line, Question::All).unwrap_or_default();
        let span = inputs::span(&mut rng, &landmarks.iter().map(|root| root.0).collect::<Vec<_>>());
        let expected: Vec<_> =
            rows.iter().map(|p| exact::roots(&ctx, p, &span, Question::All).map(bits)).collect();

        let mut group = filter::GroupRoots::EMPTY;
        Isa::for_each(|isa| {
            rows.iter().zip(&expected).for_each(|(p, expected)| check_alone(p, &span, expected));
            if degree <= derivative::MAX_DEGREE {
                group.solve(&rows.concat(), degree + 1, &span);
                for (i, roots) in (0..8).filter_map(|i| Some((i, group.roots(i)?))) {
                    let found = Ok(bits(roots.iter().map(|&root| (root, 1))));
                    assert_eq!(found, expected[i], "{:?} in {span:?} on {isa:?}", rows[i]);
                }
            }
        });
        for steps in [rng.usize(0..=1), rng.usize(2..=4)] {
            laguerre::STEP_LIMIT.set(steps);
            rows.iter().zip(&expected).for_each(|(p, expected)| check_alone(p, &span, expected));
        }
        laguerre::STEP_LIMIT.set(usize::MAX);
        assert_eq!(batch(&ctx, &rows.concat(), degree + 1, &span), expected, "{rows:?} in {span:?}");
        tallies[family].0 += rows.iter().filter(|p| filtered(p, &span, Question::All).is_some()).count();
        tallies[family].1 += ROWS;
    }
    for ((name, _), (decided, total)) in FAMILIES.iter().zip(tallies) {
        println!("{name}: the filters decided {decided} of {total}");
        // Agreement shows nothing about filters that always give up.
        assert!(decided * 5 > total, "{name}");
    }
}

#[test]
fn threads_change_no_result() {
    let (mut rng, mut ctx, span) = (Rng::with_seed(1), Context::new(), FloatRange::of(&(-2.0..)).unwrap());
    let mut coeffs: Vec<f64> = (0..9001).flat_map(|row| FAMILIES[row % 5].1(&mut rng, 3)).collect();
    coeffs[20_001] = f64::NAN;
    let alone = batch(&ctx, &coeffs, 4, &span);
    assert_eq!(alone[5000], Err(Error::argument("coefficient 1 is NaN")));
    for threads in [2, 3, usize::MAX] {
        ctx.set_threads(threads);
        assert!(batch(&ctx, &coeffs, 4, &span) == alone, "{threads} threads");
    }
}

#[test]
fn a_share_of_the_memory_limit_changes_no_result() {
    let (mut ctx, span) = (Context::new(), FloatRange::of(&(..)).unwrap());
    let mut coeffs = [-1.0, 0.0, 1.0].repeat(12_000);
    // Its roots overflow, so it takes the exact engine.
    coeffs[..3].copy_from_slice(&[f64::MAX, 1.0, -5e-324]);
    let enough = (4..32).map(|power| 1 << power).find(|&bytes| {
        ctx.limits_mut().memory = bytes;
        batch(&ctx, &coeffs[..3], 3, &span)[0].is_ok()
    });
    assert!(enough.is_some_and(|bytes| bytes > 16));
    let alone = batch(&ctx, &coeffs, 3, &span);
    ctx.set_threads(4);
    assert!(batch(&ctx, &coeffs, 3, &span) == alone);
}

/// Rows that take no error. The calling thread waits until a worker has written one.
#[derive(Clone, Copy)]
struct InfallibleRows<'a> {
    rows: usize,
    caller: ThreadId,
    has_worker: &'a AtomicBool,
}

impl Answers<f64> for InfallibleRows<'_> {
    fn rows(&self) -> usize {
        self.rows
    }

    fn split_at(self, rows: usize) -> (Self, Self) {
        (Self { rows, ..self }, Self { rows: self.rows - rows, ..self })
    }

    fn set_root(&mut self, _: usize, _: usize, _: f64, _: u32) {}

    fn set_count(&mut self, _: usize, count: Result<usize>) {
        self.has_worker.fetch_or(thread::current().id() != self.caller, Relaxed);
        while !self.has_worker.load(Relaxed) {
            thread::yield_now();
        }
        assert_eq!(count, Ok(2));
    }
}

/// An interruption would leave such a status standing.
#[test]
fn a_share_of_the_memory_limit_writes_no_status_even_for_a_while() {
    let (mut ctx, span) = (Context::new(), FloatRange::of(&(..)).unwrap());
    // Every chunk starts with an ordinary row, and has one that takes the exact engine.
    let hard = [f64::MAX, 1.0, -5e-324];
    let coeffs = [[-1.0, 0.0, 1.0].repeat(1023), hard.to_vec()].concat().repeat(12);
    ctx.limits_mut().memory = 16;
    while batch(&ctx, &hard, 3, &span)[0].is_err() {
        ctx.limits_mut().memory *= 2;
    }
    ctx.set_threads(4);
    let answers =
        InfallibleRows { rows: coeffs.len() / 3, caller: thread::current().id(), has_worker: &false.into() };
    assert_eq!(ctx.call(|| solve_rows(&ctx, &coeffs, 3, &span, answers)), Ok(()));
}

#[test]
fn a_batch_stops_when_cancelled_or_late() {
    let coeffs = [-1.0, 0.0, 1.0].repeat(12_000);
    let (mut roots, mut counts) = (vec![0.0; 24_000], vec![Ok(9); 12_000]);
    for threads in [1, 3] {
        let mut ctx = Context::new();
        ctx.set_threads(threads);
        ctx.set_time_limit(Some(std::time::Duration::ZERO));
        assert_eq!(solve_batch_f64(&ctx, &coeffs, 3, .., &mut roots, None, &mut counts), Err(Error::Timeout));
        ctx.canceller().cancel();
        assert_eq!(
            solve_batch_f64(&ctx, &coeffs, 3, .., &mut roots, None, &mut counts),
            Err(Error::Cancelled)
        );
        assert!(counts.iter().all(|count| *count == Ok(9)));
    }
}

fn solve(p: &[f64]) -> RowAnswer {
    let (mut roots, mut times) = (vec![0.0; p.len()], vec![0; p.len()]);
    let count = solve_f64(&Context::new(), p, .., &mut roots, Some(&mut times))?;
    Ok(bits(roots.into_iter().zip(times).take(count)))
}

#[test]
fn roots_round_as_ieee_division_and_square_roots_do() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| f64::from_bits(rng.u64(1..f64::INFINITY.to_bits())));
        assert_eq!(solve(&[a, b, 0.0]), Ok(bits([(-a / b, 1)])));
        assert_eq!(solve(&[-a, 0.0, 1.0]), Ok(bits([(-a.sqrt(), 1), (a.sqrt(), 1)])));
    }
    // Ties, which only subnormal roots can be.
    assert_eq!(solve(&[0.0, 5e-324, 2.0]), Ok(bits([(-0.0, 1), (0.0, 1)])));
    assert_eq!(solve(&[-1.5e-323, 2.0]), Ok(bits([(1e-323, 1)])));
}

#[test]
fn compensated_arithmetic_decides_common_degenerate_input() {
    let line = FloatRange::of(&(..)).unwrap();
    type KnownRoots<'a> = (&'a [f64], &'a [(f64, u32)]);
    let cases: [KnownRoots<'_>; 8] = [
        (&[-1.0, 0.0, 0.0, 0.0, 1.0], &[(-1.0, 1), (1.0, 1)]),
        (&[-27.0, 27.0, -9.0, 1.0], &[(3.0, 3)]),
        (
            &[384.0, -1024.0, 984.0, -372.0, -6.0, 45.0, -12.0, 1.0],
            &[(-3.0, 1), (1.0, 1), (2.0, 3), (4.0, 2)],
        ),
        (&[0.0, 0.0, -1.0, 1.0], &[(0.0, 2), (1.0, 1)]),
        // (3x − 1)⁴ − 16, whose derivative has a triple root that is no double.
        (&[-15.0, -12.0, 54.0, -108.0, 81.0], &[(-1.0 / 3.0, 1), (1.0, 1)]),
        (&[0.01, -0.2, 1.0], &[(0.09999999905023362, 1), (0.1000000009497664, 1)]),
        (&[0.5, -0.2, -5e15, 0.05], &[(-1.000_000_002e-8, 1), (9.999_999_98e-9, 1), (1e17, 1)]),
        (&[-1.5e-323, 0.0, 1.5e-323], &[(-1.0, 1), (1.0, 1)]),
    ];
    for (p, roots) in cases {
        assert_eq!(filtered(p, &line, Question::All), Some(bits(roots.iter().copied())), "{p:?}");
    }
}

#[test]
fn any_degree_is_solved() {
    let mut p = vec![0.0; 101];
    (p[0], p[100]) = (-2.0_f64.powi(100), 1.0);
    let ctx = Context::new();
    assert_eq!(solve(&p), Ok(bits([(-2.0, 1), (2.0, 1)])));
    assert_eq!(first_root_f64(&ctx, &p, (Bound::Excluded(-2.0), Bound::Unbounded)), Ok(Some((2.0, 1))));
    assert_eq!(count_roots_f64(&ctx, &p, -2.0..2.0), Ok(1));
    assert_eq!(count_roots_f64(&ctx, &p, f64::INFINITY..), Ok(0));
    // (x⁵⁰ − 1)², then x⁵⁰(x⁵⁰ − 2).
    (p[0], p[50]) = (1.0, -2.0);
    assert_eq!(count_roots_with_multiplicity_f64(&ctx, &p, ..), Ok(4));
    p[0] = 0.0;
    assert_eq!(count_roots_with_multiplicity_f64(&ctx, &p, ..), Ok(52));
}

#[test]
fn bad_arguments_are_named() {
    let mut ctx = Context::new();
    let p = [-1.0, 0.0, 1.0];
    let message = |outcome: Result<usize>| outcome.unwrap_err().to_string();
    assert!(message(solve_f64(&ctx, &p, .., &mut [0.0], None)).starts_with("roots has room for 1"));
    assert!(message(solve_f64(&ctx, &p, .., &mut [0.0; 2], Some(&mut []))).starts_with("multiplicities has"));
    assert!(message(count_roots_f64(&ctx, &p, ..f64::NAN)).contains("upper end of the interval is NaN"));
    assert!(message(count_roots_f64(&ctx, &p, 1.0..0.0)).contains("reversed"));
    assert_eq!(message(count_roots_f64(&ctx, &[0.0, f64::INFINITY], ..)), "coefficient 1 is infinite");
    assert_eq!(count_roots_f64(&ctx, &[0.0, -0.0], ..), Err(Error::zero_polynomial()));
    let ragged = solve_batch_f64(&ctx, &p, 2, .., &mut [0.0; 2], None, &mut [Ok(0), Ok(0)]);
    assert_eq!(ragged, Err(Error::argument("3 coefficients are not 2 rows of 2")));
    ctx.limits_mut().degree = 1;
    assert!(matches!(count_roots_f64(&ctx, &p, ..), Err(Error::Limit(_))));
    assert!(matches!(batch(&ctx, &p, 3, &FloatRange::of(&(..)).unwrap())[..], [Err(Error::Limit(_))]));
}
