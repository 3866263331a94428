//! The solver for doubles allocates nothing on ordinary input. A program has one allocator, so this test has a
//! program of its own.
#![allow(unsafe_code)]

#[path = "support/counting.rs"]
mod counting;

use std::ptr;

use fastrand::Rng;
use sturm::Context;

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

const ROWS: usize = 500;

/// The allocations that every kind of call makes on these rows.
fn allocations(coeffs: &[f64], len: usize) -> usize {
    let rows = coeffs.len() / len;
    let (mut roots, mut times, mut counts) = (vec![0.0; coeffs.len()], vec![0; len], vec![Ok(0); rows]);
    let before = counting::allocations();
    let ctx = Context::new();
    for (lo, hi) in [(f64::NEG_INFINITY, f64::INFINITY), (-10.0, 10.0), (0.0, 1.0)] {
        sturm::solve_batch_f64(&ctx, coeffs, len, lo..=hi, &mut roots, None, &mut counts).unwrap();
        for (p, expected) in coeffs.chunks(len).zip(&counts) {
            assert_eq!(&sturm::solve_f64(&ctx, p, lo..=hi, &mut roots, Some(&mut times)), expected);
            assert_eq!(&sturm::count_roots_f64(&ctx, p, lo..=hi), expected);
            assert_eq!(sturm::first_root_f64(&ctx, p, lo..=hi).unwrap().is_none(), *expected == Ok(0));
            let (roots, times, mut count) = (roots.as_mut_ptr(), times.as_mut_ptr(), 0);
            // SAFETY: both arrays have at least `len` entries.
            let status = unsafe {
                sturm_solve_f64(ptr::null_mut(), p.as_ptr(), len, lo, hi, roots, times, &mut count)
            };
            assert_eq!((status, &Ok(count)), (0, expected));
        }
    }
    counting::allocations() - before
}

fn assert_none(degrees: std::ops::RangeInclusive<usize>, family: impl Fn(&mut Rng, usize) -> Vec<f64>) {
    for degree in degrees {
        let mut rng = Rng::with_seed(degree as u64);
        let coeffs: Vec<f64> = (0..ROWS).flat_map(|_| family(&mut rng, degree)).collect();
        let culprit = || coeffs.chunks(degree + 1).find(|p| allocations(p, degree + 1) > 0);
        assert_eq!(allocations(&coeffs, degree + 1), 0, "{:?}", culprit());
    }
}

fn uniform(rng: &mut Rng, len: usize) -> Vec<f64> {
    (0..len).map(|_| 2.0 * rng.f64() - 1.0).collect()
}

fn with_roots(p: Vec<f64>, roots: &[f64]) -> Vec<f64> {
    let times = |p: Vec<f64>, root: &f64| {
        p.iter().chain(&[0.0]).zip([0.0].iter().chain(&p)).map(|(low, high)| high - root * low).collect()
    };
    roots.iter().fold(p, times)
}

#[test]
fn the_exact_engine_is_seen_to_allocate() {
    assert!(allocations(&uniform(&mut Rng::with_seed(1), 40), 40) > 0);
}

#[test]
fn uniform_coefficients() {
    assert_none(0..=16, |rng, degree| uniform(rng, degree + 1));
}

#[test]
fn all_roots_real() {
    assert_none(1..=10, |rng, degree| with_roots(vec![1.0], &uniform(rng, degree)));
}

#[test]
fn zeros_and_scales() {
    assert_none(1..=10, |rng, degree| {
        let (scale, kept) = (10f64.powi(rng.i32(-280..280)), rng.usize(..=degree));
        (0..=degree).map(|i| if i == kept || rng.bool() { scale * (rng.f64() - 0.5) } else { 0.0 }).collect()
    });
}

#[test]
fn tiny_leading_coefficient() {
    assert_none(1..=10, |rng, degree| [uniform(rng, degree), vec![1e-17 * rng.f64()]].concat());
}

/// A few are so ill-conditioned, and so near a midpoint, that only the exact engine can round them.
#[test]
fn nearly_all_nearly_double_roots() {
    for degree in 2..=10 {
        let mut rng = Rng::with_seed(degree as u64);
        let rows = (0..ROWS).map(|_| with_roots(uniform(&mut rng, degree - 1), &[0.1 + rng.f64(); 2]));
        assert!(rows.filter(|p| allocations(p, degree + 1) > 0).count() <= ROWS / 100, "degree {degree}");
    }
}

#[test]
fn roots_that_are_doubles() {
    assert_none(1..=10, |rng, degree| {
        with_roots(vec![1.0], &(0..degree).map(|_| f64::from(rng.i32(-8..=8)) / 4.0).collect::<Vec<_>>())
    });
}

#[test]
fn complex_roots_allocate_nothing() {
    let (ctx, mut rng, mut roots) = (Context::new(), Rng::with_seed(1), [[0.0; 2]; 32]);
    for len in (2..=33).cycle().take(320) {
        let (re, im) = (uniform(&mut rng, len), uniform(&mut rng, len));
        let before = counting::allocations();
        for im in [None, Some(&im[..])] {
            assert_eq!(sturm::solve_complex_f64(&ctx, &re, im, &mut roots, None), Ok(len - 1));
        }
        assert_eq!(
            sturm::solve_complex_f64(&ctx, &[0.0, 4.0, 0.0, 5.0, 0.0, 1.0], None, &mut roots, None),
            Ok(5)
        );
        assert_eq!(counting::allocations(), before, "{re:?} {im:?}");
    }
}
