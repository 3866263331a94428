//! The solver for doubles beside the uncertified crates polycool and roots: `cargo bench --bench solve`.
//!
//! It prints a Markdown table. Arguments keep only the families whose names contain one of them.
#![allow(unsafe_code)]

use std::hint::black_box;
use std::time::Instant;
use std::{panic, ptr};

use fastrand::Rng;
use sturm::{Context, Poly, Real};

const LO: f64 = -10.0;
const HI: f64 = 10.0;
const TOLERANCE: f64 = 1e-14;

/// Too many polynomials for a branch predictor to learn.
const ROWS: usize = 16_384;
/// Each slice of this many rows counts with its best time, which keeps other processes out of the figures.
const SLICE: usize = 256;
const ROUNDS: usize = 5;

unsafe extern "C" {
    fn sturm_solve_f64(
        ctx: *mut (),
        coeffs: *const f64,
        len: usize,
        lo: f64,
        hi: f64,
        roots: *mut f64,
        multiplicities: *mut u32,
        count: *mut usize,
    ) -> i32;
}

/// One call goes through the C interface, so that its time includes the boundary.
fn solve_in_c(p: &[f64], roots: &mut [f64]) -> usize {
    let (roots, mut count) = (roots[..p.len() - 1].as_mut_ptr(), 0);
    // SAFETY: `roots` has room for the degree, and the context and the multiplicities may be null.
    let status = unsafe {
        sturm_solve_f64(ptr::null_mut(), p.as_ptr(), p.len(), LO, HI, roots, ptr::null_mut(), &mut count)
    };
    assert_eq!(status, 0);
    count
}

type Family = fn(&mut Rng, usize) -> Vec<f64>;

const FAMILIES: [(&str, Family); 5] = [
    ("uniform", uniform),
    ("all real", |rng, degree| (0..degree).fold(vec![1.0], |p, _| times(&p, -signed(rng), 1.0))),
    ("nearly double", |rng, degree| {
        let root = signed(rng);
        times(&times(&uniform(rng, degree - 2), -root, 1.0), -root, 1.0)
    }),
    ("double at k/64", |rng, degree| with_double_root(rng, degree, 64.0)),
    ("double at k/67", |rng, degree| with_double_root(rng, degree, 67.0)),
];

fn signed(rng: &mut Rng) -> f64 {
    2.0 * rng.f64() - 1.0
}

fn uniform(rng: &mut Rng, degree: usize) -> Vec<f64> {
    (0..=degree).map(|_| signed(rng)).collect()
}

/// The other factor has coefficients of 20 bits, so the products are exact.
fn with_double_root(rng: &mut Rng, degree: usize, denominator: f64) -> Vec<f64> {
    let rest: Vec<f64> = uniform(rng, degree - 2).iter().map(|c| (c * 1e6).round()).collect();
    let numerator = f64::from(rng.i32(1..64)).copysign(signed(rng));
    times(&times(&rest, -numerator, denominator), -numerator, denominator)
}

/// p·(constant + slope·x).
fn times(p: &[f64], constant: f64, slope: f64) -> Vec<f64> {
    let (low, high) = (p.iter().chain(&[0.0]), [0.0].iter().chain(p));
    low.zip(high).map(|(low, high)| low * constant + high * slope).collect()
}

/// polycool's fixed sizes end at degree 9. Past that it gets buffers, so that it allocates nothing either.
#[derive(Default)]
struct Polycool {
    roots: Vec<f64>,
    scratch: Vec<f64>,
}

impl Polycool {
    fn count(&mut self, p: &[f64], prepared: &polycool::PolyDyn) -> usize {
        macro_rules! fixed {
            ($len:literal) => {
                black_box(polycool::Poly::<$len>::new(p.try_into().unwrap()).roots_between(LO, HI, TOLERANCE))
                    .len()
            };
        }
        match p.len() {
            4 => fixed!(4),
            5 => fixed!(5),
            7 => fixed!(7),
            _ => {
                prepared.roots_between_with_buffer(LO, HI, TOLERANCE, &mut self.roots, &mut self.scratch);
                self.roots.len()
            }
        }
    }
}

/// By the closed forms of the crate roots up to degree 4, and then by its eigenvalue solver, which miscounts far
/// less often than its Sturm solver.
fn roots_crate_count(p: &[f64]) -> usize {
    let found = match *p {
        [d, c, b, a] => roots::find_roots_cubic(a, b, c, d).as_ref().to_vec(),
        [e, d, c, b, a] => roots::find_roots_quartic(a, b, c, d, e).as_ref().to_vec(),
        [ref lower @ .., lead] => roots::find_roots_eigen(lower.iter().map(|c| c / lead).collect()).into(),
        [] => Vec::new(),
    };
    found.iter().filter(|root| (LO..=HI).contains(root)).count()
}

/// The crate roots panics now and then, which counts as a wrong answer.
fn quietly(count: impl FnOnce() -> usize + panic::UnwindSafe) -> Option<usize> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(count);
    panic::set_hook(hook);
    outcome.ok()
}

/// Nanoseconds a row, for work that is given the rows of a slice.
fn time(mut work: impl FnMut(std::ops::Range<usize>)) -> f64 {
    let mut best = [f64::INFINITY; ROWS / SLICE];
    for _ in 0..ROUNDS {
        for (i, best) in best.iter_mut().enumerate() {
            let start = Instant::now();
            work(i * SLICE..(i + 1) * SLICE);
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best.iter().sum::<f64>() * 1e9 / ROWS as f64
}

fn measure(name: &str, family: Family, degree: usize) -> sturm::Result<()> {
    let (ctx, mut rng, len) = (Context::new(), Rng::with_seed(degree as u64), degree + 1);
    let coeffs: Vec<f64> = (0..ROWS).flat_map(|_| family(&mut rng, degree)).collect();
    let row = |i: usize| &coeffs[i * len..][..len];
    let prepared: Vec<_> = (0..ROWS).map(|i| polycool::PolyDyn::new(row(i).iter().copied())).collect();

    let (mut peer, mut peer_counts) = (Polycool::default(), vec![0; ROWS]);
    let peer_time = time(|rows| rows.for_each(|i| peer_counts[i] = peer.count(row(i), &prepared[i])));

    let (mut roots, mut counts) = (vec![0.0; ROWS * degree], vec![Ok(0); ROWS]);
    let (mut batch_roots, mut batch_counts) = (roots.clone(), counts.clone());
    let single = time(|rows| {
        rows.for_each(|i| counts[i] = Ok(solve_in_c(row(i), &mut roots[i * degree..])));
    });
    let batch = time(|rows| {
        let (coeffs, roots) =
            (&coeffs[rows.start * len..rows.end * len], &mut batch_roots[rows.start * degree..]);
        sturm::solve_batch_f64(&ctx, coeffs, len, LO..=HI, roots, None, &mut batch_counts[rows]).unwrap();
    });
    let first = time(|rows| rows.for_each(|i| drop(black_box(sturm::first_root_f64(&ctx, row(i), LO..=HI)))));
    let count =
        time(|rows| rows.for_each(|i| drop(black_box(sturm::count_roots_f64(&ctx, row(i), LO..=HI)))));
    assert!(roots == batch_roots && counts == batch_counts, "the batch differs from single calls");

    let (mut peer_wrong, mut roots_wrong) = (0, 0);
    for i in 0..ROWS {
        let exact = Poly::from_f64(&ctx, row(i))?.roots(&ctx, Real::from_f64(LO)?..=Real::from_f64(HI)?)?;
        let rounded = exact.iter().map(|(root, _)| root.to_f64(&ctx)).collect::<sturm::Result<Vec<_>>>()?;
        assert_eq!(roots[i * degree..][..counts[i].clone()?], rounded, "{:?}", row(i));
        // A peer may list a double root once or twice.
        let right = [exact.len(), exact.iter().map(|(_, multiplicity)| multiplicity).sum()];
        peer_wrong += usize::from(!right.contains(&peer_counts[i]));
        let found = quietly(|| roots_crate_count(row(i)));
        roots_wrong += usize::from(!found.is_some_and(|found| right.contains(&found)));
    }
    let [peer_wrong, roots_wrong] = [peer_wrong, roots_wrong].map(|wrong| 100.0 * wrong as f64 / ROWS as f64);
    let (single_ratio, batch_ratio) = (single / peer_time, batch / peer_time);
    println!(
        "| {name} | {degree} | {peer_time:.0} | {single:.0} ({single_ratio:.2}) | {batch:.0} ({batch_ratio:.2}) \
         | {first:.0} | {count:.0} | {peer_wrong:.2}% | {roots_wrong:.2}% |"
    );
    Ok(())
}

fn main() -> sturm::Result<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    println!("Nanoseconds a polynomial, and in brackets the time over polycool's.\n");
    println!(
        "| input | degree | polycool | one call | batch | first root | count | polycool wrong | roots wrong |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (name, family) in FAMILIES {
        if words.is_empty() || words.iter().any(|word| name.contains(word)) {
            [3, 4, 6, 10].into_iter().try_for_each(|degree| measure(name, family, degree))?;
        }
    }
    Ok(())
}
