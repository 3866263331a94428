//! Planted factorisations, on every instruction set.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::One;

use super::{degree_sets, log_derivative, zassenhaus};
use crate::context::Context;
use crate::error::Error;
use crate::poly::IntPoly;
use crate::testing::{integer, random, trials};

/// Irreducible by Eisenstein's criterion at 2, and then perhaps shifted or reversed.
fn irreducible(ctx: &Context, rng: &mut Rng, degree: usize, bits: u64) -> IntPoly {
    let mut coeffs: Vec<_> = random(rng, degree, bits).coeffs().iter().map(|c| 2 * c).collect();
    coeffs[0] = 4 * integer(rng, bits) + 2;
    coeffs[degree] = if rng.bool() { BigInt::one() } else { 2 * integer(rng, bits) + 1 };
    let poly = IntPoly::new(coeffs);
    match rng.u8(..4) {
        0 => poly.reversed(ctx).unwrap(),
        1 => poly.shifted(ctx, &BigInt::one()).unwrap(),
        _ => poly,
    }
    .normalized(ctx)
    .unwrap()
}

/// The minimal polynomial of the sum of the square roots of distinct primes: Swinnerton-Dyer's, which has only
/// linear and quadratic factors modulo every prime.
fn sum_of_square_roots(ctx: &Context, primes: &[i64]) -> IntPoly {
    let times = |a: &IntPoly, b: &IntPoly| a.mul(ctx, b).unwrap();
    let x = IntPoly::from_i64(&[0, 1]);
    primes.iter().fold(x.clone(), |poly, &prime| {
        // P(x + √p) = A + B·√p.
        let (p, mut a, mut b) = (IntPoly::constant(prime), IntPoly::ZERO, IntPoly::ZERO);
        for c in poly.coeffs().iter().rev() {
            (a, b) =
                (times(&a, &x).plus(times(&b, &p)).plus(IntPoly::constant(c.clone())), times(&b, &x).plus(a));
        }
        times(&a, &a).minus(times(&p, &times(&b, &b)))
    })
}

fn sorted(mut factors: Vec<(IntPoly, usize)>) -> Vec<(IntPoly, usize)> {
    factors.sort_by(|a, b| a.0.coeffs().cmp(b.0.coeffs()));
    factors
}

fn assert_finds(ctx: &Context, planted: Vec<(IntPoly, usize)>) {
    let mut planted = sorted(planted);
    planted.dedup_by(|a, b| a.0 == b.0);
    let powers = planted.iter().map(|(factor, multiplicity)| factor.pow(ctx, *multiplicity as u64).unwrap());
    let whole = IntPoly::product(ctx, powers.chain([IntPoly::constant(-10)])).unwrap();
    assert_eq!(sorted(whole.irreducible_factors(ctx).unwrap()), planted);
}

#[test]
fn finds_planted_factors() {
    trials(1, 100, |ctx, rng| {
        let planted = (0..rng.usize(..6)).map(|_| {
            let (degree, bits) =
                (1 + (rng.usize(..24) >> rng.u32(..4)), 1 + (rng.u64(..200) >> rng.u32(..8)));
            (irreducible(ctx, rng, degree, bits), 1 + rng.usize(..8) / 6)
        });
        assert_finds(ctx, planted.collect());
    });
}

#[test]
fn finds_many_factors_and_long_ones() {
    trials(2, 1, |ctx, rng| {
        for (count, degree, bits) in [(60, 1, 12), (20, 6, 8), (2, 70, 5), (3, 3, 3000), (8, 20, 2)] {
            assert_finds(ctx, (0..count).map(|_| (irreducible(ctx, rng, degree, bits), 1)).collect());
        }
    });
}

#[test]
fn lattices_separate_factors_that_split_modulo_every_prime() {
    trials(3, 2, |ctx, rng| {
        let planted = [&[2, 3, 5, 7, 11][..], &[3, 5, 7, 13], &[2, 5, 11, 13, 17], &[2, 3]].map(|primes| {
            let inner = IntPoly::from_i64(&[rng.i64(-2..=2), rng.i64(1..=3)]);
            (sum_of_square_roots(ctx, primes).compose(ctx, &inner).unwrap().normalized(ctx).unwrap(), 1)
        });
        assert_finds(ctx, planted.into());
    });
    let ctx = Context::new();
    assert_finds(&ctx, vec![(sum_of_square_roots(&ctx, &[2, 3, 5, 7, 11, 13]), 1)]);
}

#[test]
fn cyclotomic_polynomials_are_found_with_and_without_their_structure() {
    let ctx = Context::new();
    let mut cyclotomic = vec![IntPoly::ZERO];
    for n in 1..=120 {
        let whole = IntPoly::from_i64(&[-1, 1]).inflated(&ctx, 0, n).unwrap();
        let divisors = || (1..n).filter(|d| n % d == 0);
        let earlier = IntPoly::product(&ctx, divisors().map(|d| cyclotomic[d].clone())).unwrap();
        cyclotomic.push(whole.div_exact(&ctx, &earlier).unwrap().unwrap());
        let expected = sorted(divisors().chain([n]).map(|d| (cyclotomic[d].clone(), 1)).collect());
        assert_eq!(sorted(whole.irreducible_factors(&ctx).unwrap()), expected);
        if n % 15 == 0 || n % 16 == 0 {
            let searched = zassenhaus::factor(&ctx, whole).unwrap();
            assert_eq!(sorted(searched.into_iter().map(|factor| (factor, 1)).collect()), expected);
        }
    }
}

#[test]
fn polynomials_in_a_power_agree_with_the_plain_search() {
    trials(4, 40, |ctx, rng| {
        let degree = rng.usize(1..5);
        let g = irreducible(ctx, rng, degree, 3);
        let core = match rng.u8(..3) {
            0 => g.mul(ctx, &g.reflected(ctx).unwrap()).unwrap().deflated(ctx, 0, 2).unwrap(),
            1 => IntPoly::from_i64(&[[4, 64, -64, 27, -729][rng.usize(..5)], [1, 729][rng.usize(..2)]]),
            _ => g,
        };
        for (part, _) in core.inflated(ctx, 0, rng.usize(2..13)).unwrap().squarefree_factors(ctx).unwrap() {
            if part.valuation() == 0 {
                let searched =
                    zassenhaus::factor(ctx, part.clone()).unwrap().into_iter().map(|factor| (factor, 1));
                assert_eq!(sorted(part.irreducible_factors(ctx).unwrap()), sorted(searched.collect()));
            }
        }
    });
}

#[test]
fn logarithmic_derivatives_keep_their_bounds() {
    trials(6, 100, |ctx, rng| {
        // A power of a linear polynomial has all its terms in phase.
        let (degree, exponent) = (rng.usize(1..8), rng.u64(1..12));
        let factor =
            irreducible(ctx, rng, degree, 30).pow(ctx, if degree == 1 { exponent } else { 1 }).unwrap();
        let cofactor = irreducible(ctx, rng, exponent as usize, 1 << (degree - 1));
        let whole = factor.mul(ctx, &cofactor).unwrap();
        let (scaled, bounds) =
            (cofactor.mul(ctx, &factor.derivative(ctx).unwrap()).unwrap(), log_derivative::bounds(&whole));
        assert_eq!(bounds.len(), whole.degree());
        assert!(scaled.coeffs().iter().rev().zip(bounds).all(|(c, bound)| c.bits() <= bound));
    });
}

#[test]
fn degree_sets_pass_no_product_and_most_irreducibles() {
    let (mut proved, mut tried) = (0, 0);
    trials(5, 400, |ctx, rng| {
        let [a, b] = [(); 2]
            .map(|()| (rng.usize(1..=8), rng.u64(1..80)))
            .map(|(degree, bits)| random(rng, degree, bits));
        let steep = IntPoly::from_i64(&[1, 17 * 19 * 23 * 47]);
        for other in [&b, &a, &steep] {
            assert!(!degree_sets::is_surely_irreducible(ctx, &a.mul(ctx, other).unwrap()).unwrap());
        }
        let degree = rng.usize(2..=16);
        proved +=
            usize::from(degree_sets::is_surely_irreducible(ctx, &irreducible(ctx, rng, degree, 20)).unwrap());
        tried += 1;
    });
    assert!(10 * proved > 9 * tried, "{proved} of {tried}");
}

#[test]
fn limits_and_cancellation_stop_the_search() {
    let mut ctx = Context::new();
    let poly = sum_of_square_roots(&ctx, &[2, 3, 5, 7, 11, 13]);
    ctx.limits_mut().memory = 20_000;
    assert!(matches!(poly.irreducible_factors(&ctx), Err(Error::Limit(_))));
    let ctx = Context::new();
    ctx.canceller().cancel();
    assert_eq!(poly.irreducible_factors(&ctx), Err(Error::Cancelled));
}
