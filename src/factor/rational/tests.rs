//! Planted rational roots, beside factors that have none.

use std::cmp::Ordering;

use fastrand::Rng;
use num_bigint::BigInt;

use super::*;
use crate::isolate::{self, Method, SearchRange};
use crate::testing::families::product;
use crate::testing::{integer, trials};

/// Checks the roots, and that each bracket holds exactly one real root.
fn assert_roots(ctx: &Context, poly: IntPoly, mut planted: Vec<(BigRational, usize)>) {
    planted.sort_by_key(|(x, _)| x.clone());
    let expected: Vec<_> = planted.iter().map(|(x, times)| (IntPoly::with_root(x), *times)).collect();
    let listed = |roots: &[Isolated]| -> Vec<_> {
        roots.iter().map(|each| ((*each.root.poly).clone(), each.multiplicity)).collect()
    };
    let (found, poly) = (poly.rational_roots(ctx).unwrap(), Arc::new(poly));
    assert!(listed(&found) == expected, "{poly:?}");
    assert!(found.is_sorted_by(|a, b| a.root.bracket.hi < b.root.bracket.lo));
    let mut real = isolate::isolate(ctx, &poly, &SearchRange::LINE, Method::Auto).unwrap();
    assert!(listed(&keep_rational(ctx, real.clone()).unwrap()) == expected);
    for (Isolated { root, .. }, (x, _)) in found.iter().zip(planted) {
        let Bracket { lo, hi, .. } = &root.bracket;
        assert!(lo.to_rational() <= x && x <= hi.to_rational());
        let is_inside = |root: &mut Root| {
            root.compare(ctx, lo).unwrap() != Ordering::Less
                && root.compare(ctx, hi).unwrap() != Ordering::Greater
        };
        assert_eq!(real.iter_mut().filter_map(|each| is_inside(&mut each.root).then_some(())).count(), 1);
    }
}

fn distinct_fractions(rng: &mut Rng, count: usize, bits: u64) -> Vec<BigRational> {
    let fraction = |_| BigRational::new(integer(rng, bits) / rng.i32(1..4), integer(rng, bits));
    let mut fractions: Vec<_> = (0..count).map(fraction).collect();
    fractions.sort();
    fractions.dedup();
    fractions
}

/// (x² − 2)(x² − 3)(x² − 6) has a root modulo every prime.
fn unsievable() -> IntPoly {
    product([2, 3, 6].map(|c| IntPoly::from_i64(&[-c, 0, 1])))
}

#[test]
fn planted_roots_are_found_in_brackets_of_their_own() {
    trials(1, 40, |ctx, rng| {
        let (count, bits) = (rng.usize(..6), 1 + (rng.u64(..300) >> rng.u32(..7)));
        let times = if rng.bool() { 1 } else { 3 };
        let planted: Vec<_> =
            distinct_fractions(rng, count, bits).into_iter().map(|x| (x, rng.usize(1..=times))).collect();
        let mut factors: Vec<_> =
            planted.iter().map(|(x, k)| IntPoly::with_root(x).pow(ctx, *k as u64).unwrap()).collect();
        factors.push(IntPoly::constant(integer(rng, 20)));
        factors.extend(rng.bool().then(unsievable));
        // Two irrational roots very near a rational one.
        if let Some((x, _)) = planted.first().filter(|_| rng.bool()) {
            let square = IntPoly::with_root(x).pow(ctx, 2).unwrap();
            factors.push(square.scaled(ctx, &(BigInt::from(2) << 200)).unwrap().minus(IntPoly::constant(1)));
        }
        assert_roots(ctx, product(factors), planted);
    });
}

#[test]
fn many_roots_need_no_prime_that_parts_them_all() {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(2));
    let integers = (1..=60).map(|k| BigRational::from_integer(k.into())).collect();
    let reciprocals = (1..=40).map(|k| BigRational::new(1.into(), k.into())).collect();
    for roots in [integers, reciprocals, distinct_fractions(&mut rng, 70, 12)] {
        let poly = product(roots.iter().map(IntPoly::with_root).chain([unsievable()]));
        assert_roots(ctx, poly, roots.into_iter().map(|x| (x, 1)).collect());
    }
}

#[test]
fn roots_that_agree_modulo_every_small_prime_are_parted() {
    let factorial: BigInt = (1..1200).map(BigInt::from).product();
    let roots = [BigInt::from(7), factorial + 7].map(BigRational::from_integer);
    let poly = product(roots.iter().map(IntPoly::with_root));
    assert_roots(&Context::new(), poly, roots.map(|x| (x, 1)).to_vec());
}

#[test]
fn a_sparse_polynomial_is_not_divided() {
    let mut ctx = Context::new();
    ctx.limits_mut().memory = 3 << 20;
    // Its quotient by 3x − 5 would take 5 MB.
    let mut coeffs = vec![BigInt::ZERO; 4501];
    (coeffs[0], coeffs[4500]) = (-BigInt::from(5).pow(4500), BigInt::from(3).pow(4500));
    let found = IntPoly::new(coeffs).rational_roots(&ctx).unwrap();
    let factors: Vec<_> = found.iter().map(|each| (*each.root.poly).clone()).collect();
    assert_eq!(factors, [IntPoly::from_i64(&[5, 3]), IntPoly::from_i64(&[-5, 3])]);
}
