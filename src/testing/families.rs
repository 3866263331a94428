//! Seeded polynomials for tests, built to sit where the fast methods change or their bounds are tight.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::isolate::{Method, SearchRange, isolate};
use crate::poly::IntPoly;
use crate::testing::integer;

pub(crate) fn product(factors: impl IntoIterator<Item = IntPoly>) -> IntPoly {
    factors
        .into_iter()
        .fold(IntPoly::constant(1), |product, factor| product.mul(&Context::new(), &factor).unwrap())
}

pub(crate) fn exact_value(poly: &IntPoly, x: &Dyadic) -> Dyadic {
    poly.coeffs().iter().rev().fold(Dyadic::ZERO, |sum, c| &(&sum * x) + &c.clone().into())
}

fn dense(rng: &mut Rng, degrees: std::ops::RangeInclusive<usize>, bits: u64) -> IntPoly {
    (0..=rng.usize(degrees)).map(|_| integer(rng, bits)).collect()
}

fn linear(numer: BigInt, denom: BigInt) -> IntPoly {
    IntPoly::new(vec![-numer, denom])
}

/// 2^`bits`·P ± 1.
fn nudged(rng: &mut Rng, poly: &IntPoly, bits: u64) -> IntPoly {
    &poly.coeffs().iter().map(|c| c << bits).collect() + &IntPoly::constant(if rng.bool() { 1 } else { -1 })
}

/// A positive multiple of P(2^`shift`·x).
fn dilated(poly: &IntPoly, shift: i64) -> IntPoly {
    let lift = (-shift).max(0) * poly.degree() as i64;
    poly.coeffs().iter().zip(0..).map(|(c, i)| c << (lift + shift * i)).collect()
}

pub(crate) fn random(rng: &mut Rng) -> IntPoly {
    let bits = rng.u64(1..20);
    let most = if rng.u8(..4) == 0 { 45 } else { 12 };
    dense(rng, 0..=most, bits)
}

/// So long that its far terms vanish at a root.
pub(crate) fn long(rng: &mut Rng) -> IntPoly {
    product([dense(rng, 60..=150, 20), linear(rng.i64(1..9).into(), rng.i64(9..30).into())])
}

/// Roots and coefficients beyond the range of doubles, in both directions.
pub(crate) fn wild(rng: &mut Rng) -> IntPoly {
    let most = [60, 250, 1100, 2200][rng.usize(..4)];
    let poly: IntPoly = (0..=rng.usize(1..6)).map(|_| integer(rng, 30) << rng.u64(..most)).collect();
    dilated(&poly, if rng.bool() { rng.i64(-1100..1100) } else { 0 })
}

/// Short dyadic and rational roots, zero among them, some repeated.
pub(crate) fn planted(rng: &mut Rng) -> IntPoly {
    let mut factors = vec![dense(rng, 0..=4, 6)];
    for _ in 0..rng.usize(1..9) {
        let denom = if rng.u8(..4) == 0 { rng.i64(1..9) } else { 1 << rng.u32(..5) };
        let factor = linear(rng.i64(-16..=16).into(), denom.into());
        factors.extend(vec![factor; if rng.u8(..8) == 0 { rng.usize(2..5) } else { 1 }]);
    }
    product(factors)
}

/// Several clusters, real and complex, some inside others and some beside huge roots.
pub(crate) fn clustered(rng: &mut Rng) -> IntPoly {
    let mut factors = vec![dense(rng, 0..=3, 8)];
    for _ in 0..rng.usize(1..3) {
        let (numer, denom) = (BigInt::from(rng.i64(-40..40)), BigInt::from(rng.i64(1..20)));
        let bits = rng.u64(8..160);
        if rng.bool() {
            let power = product(vec![linear(numer, denom); rng.usize(2..6)]);
            factors.push(nudged(rng, &power, bits));
        } else {
            for _ in 0..rng.usize(2..5) {
                let bits = if rng.bool() { bits } else { rng.u64(1..bits) };
                factors.push(linear((&numer << bits) + rng.i64(-9..9), &denom << bits));
            }
        }
    }
    factors.extend(rng.bool().then(|| linear(integer(rng, 90), BigInt::one())));
    product(factors)
}

/// Roots about a centre of up to 200 bits, some of them on points to which a shift would go.
pub(crate) fn distant(rng: &mut Rng) -> IntPoly {
    let bits = rng.u64(8..200);
    let (centre, denom) =
        if rng.bool() { (BigInt::one() << bits, 1) } else { (integer(rng, bits), rng.i64(1..9)) };
    let roots = product((0..rng.usize(2..12)).map(|_| linear(&centre + rng.i64(-20..20), denom.into())));
    let core = if rng.bool() { roots } else { nudged(rng, &roots, 0) };
    if core.degree() < 6 { core.inflated(&Context::new(), 0, rng.usize(1..4)).unwrap() } else { core }
}

/// A cluster with a root at its mean: evenly spaced, or a circle about its centre.
pub(crate) fn balanced(rng: &mut Rng) -> IntPoly {
    let (bits, denom) = (rng.u64(8..160), [1, 1, 3, 10][rng.usize(..4)]);
    let (numer, denom) = (BigInt::from(rng.i64(1..9)) << bits, BigInt::from(denom) << bits);
    let cluster = if rng.bool() {
        let reach = rng.i64(1..5);
        product((-reach..=reach).map(|k| linear(&numer + k, denom.clone())))
    } else {
        let centre = linear(numer >> bits, denom >> bits);
        let power = product(vec![centre.clone(); rng.usize(2..9)]);
        product([centre, nudged(rng, &power, bits)])
    };
    product([cluster, dense(rng, 0..=1, 4)])
}

/// A root on a short number, and one or two more at any small distance from it.
pub(crate) fn anchored(rng: &mut Rng) -> IntPoly {
    let (bits, centre) = (rng.u64(50..150), BigInt::from(rng.i64(1..9)));
    let mut factors = vec![linear(centre.clone(), BigInt::one())];
    for _ in 0..rng.usize(1..3) {
        let denom = integer(rng, bits).abs();
        factors.push(linear(&centre * &denom + integer(rng, 9), denom));
    }
    product(factors)
}

/// A double or triple root moved by about the error of some stage, so that only an honest bound keeps the
/// number of roots right.
pub(crate) fn grazing(rng: &mut Rng) -> IntPoly {
    let root = match rng.u8(..3) {
        0 => linear(rng.i64(1..9).into(), (1 << rng.u32(..4)).into()),
        1 => linear(rng.i64(-99..99).into(), rng.i64(1..99).into()),
        _ => linear(integer(rng, 30), integer(rng, 30).abs()),
    };
    let most = if rng.u8(..6) == 0 { 36 } else { 6 };
    let factors = [vec![root; rng.usize(2..4)], vec![dense(rng, 0..=most, 12)]].concat();
    let tangent = product(factors).scaled(&Context::new(), &integer(rng, 9)).unwrap();
    let bits = rng.u64(25..150).saturating_sub(tangent.bits());
    nudged(rng, &tangent, bits)
}

/// A cluster at each of many whole numbers, so that bisection points meet them.
pub(crate) fn studded(rng: &mut Rng) -> IntPoly {
    let (times, bits) = (rng.usize(2..5), rng.u64(..90));
    let count = rng.i64(2..=36 / times as i64);
    let roots = product((1..=count).map(|k| linear(k.into(), 1.into())));
    nudged(rng, &product(vec![roots; times]), bits)
}

/// Clusters at multiples of a power of two: on them, about them or to one side, real or not, and with strays between.
pub(crate) fn gridded(rng: &mut Rng) -> IntPoly {
    let (start, bits) = (rng.i64(-6..40) >> rng.u32(..4), rng.u64(8..80));
    let mut factors = Vec::new();
    for k in start..start + rng.i64(3..8) {
        let beside = |offset: i64| linear((BigInt::from(k) << bits) + offset, BigInt::one() << bits);
        match rng.u8(..6) {
            0 => factors.push(linear((7 * k + rng.i64(..).rem_euclid(7)).into(), 7.into())),
            1 | 2 => factors.push(nudged(rng, &product(vec![linear(k.into(), 1.into()); 2]), bits)),
            _ => factors.extend((rng.i64(-2..=1)..).take(rng.usize(2..4)).map(beside)),
        }
    }
    let core = dilated(&product(factors), rng.i64(-3..=3));
    if core.degree() < 10 { core.inflated(&Context::new(), 0, rng.usize(1..4)).unwrap() } else { core }
}

/// Many roots in a narrow range or in geometric progression, with or without complex ones among them.
pub(crate) fn crowded(rng: &mut Rng) -> IntPoly {
    let (start, geometric) = (rng.i64(-300..300), rng.u8(..4) == 0);
    let count = rng.u32(8..if geometric { 16 } else { 28 });
    let roots = product((0..count).map(|k| {
        if geometric {
            linear(BigInt::from(9).pow(k), BigInt::from(8).pow(k))
        } else {
            linear((start + 3 * i64::from(k) + rng.i64(..3).rem_euclid(3)).into(), 7.into())
        }
    }));
    let bits = rng.u64(1..=roots.bits() / 2);
    &roots + &IntPoly::constant(integer(rng, bits))
}

pub(crate) fn sparse(rng: &mut Rng) -> IntPoly {
    let (stride, valuation) = (rng.usize(1..8), rng.usize(..3));
    let core = match rng.u8(..4) {
        0 => planted(rng),
        1 => {
            let square = product(vec![linear(BigInt::one(), rng.i64(2..200).into()); 2]);
            &monomial(BigInt::one(), rng.usize(3..40)) - &(&square + &square)
        }
        _ => (0..rng.usize(1..5)).fold(IntPoly::constant(integer(rng, 9)), |sum, _| {
            &sum + &monomial(integer(rng, 9), rng.usize(1..40))
        }),
    };
    let stride = if core.degree() > 9 { 1 } else { stride };
    core.terms().fold(IntPoly::ZERO, |sum, (i, c)| &sum + &monomial(c.clone(), valuation + stride * i))
}

fn monomial(c: BigInt, power: usize) -> IntPoly {
    std::iter::repeat_n(BigInt::ZERO, power).chain([c]).collect()
}

/// A root on, or barely beside, the midpoint of two doubles; perhaps among others that make it ill-conditioned.
pub(crate) fn near_tie(rng: &mut Rng) -> IntPoly {
    let (extra, stride) = (rng.u64(1..60), rng.u32(1..4));
    let tie = BigInt::from(rng.u64(1 << 53..1 << 54) | 1);
    let numer = ((tie << extra) + rng.i64(-1..=1)).pow(stride);
    let denom = BigInt::one() << ((53 + extra) * u64::from(stride));
    let near: BigInt = (&numer << 8) / &denom;
    let mut factors = vec![linear(numer, denom), dense(rng, 0..=3, 20)];
    factors.extend((0..rng.i64(0..8)).map(|k| linear(&near + 2 * k + 2, 256.into())));
    let core = product(factors);
    core.terms().fold(IntPoly::ZERO, |sum, (i, c)| &sum + &monomial(c.clone(), stride as usize * i))
}

/// A polynomial of high degree, and its number of real roots.
pub(crate) fn large(rng: &mut Rng) -> (IntPoly, usize) {
    let half = dense(rng, 50..=700, 8);
    let mut factors = vec![&product([half.clone(), half]) + &IntPoly::constant(1)];
    let (pairs, singles) = (rng.usize(..3), if rng.bool() { rng.usize(..40) } else { 2 });
    for k in 0..pairs + singles {
        let sign = if k % 3 == 0 { -1 } else { 1 };
        let (numer, denom) = (BigInt::from(sign * (985 + k as i64)), BigInt::from(999));
        let bits = rng.u64(10..200);
        factors.extend((k < pairs).then(|| linear((&numer << bits) + 1, &denom << bits)));
        factors.push(linear(numer, denom));
    }
    (product(factors), 2 * pairs + singles)
}

/// A range whose ends are short numbers, roots, or points very near roots.
pub(crate) fn range(rng: &mut Rng, poly: &IntPoly) -> SearchRange {
    let ctx = Context::new();
    let method = if poly.degree() > 200 { Method::Auto } else { Method::Descartes };
    let roots = isolate(&ctx, &poly.clone().into(), &SearchRange::LINE, method).unwrap();
    let mut end = || match rng.u8(..4) {
        0 => None,
        1 | 2 if !roots.is_empty() => {
            let mut root = roots[rng.usize(..roots.len())].root.clone();
            root.narrow(&ctx, -rng.i64(0..120)).unwrap();
            Some(if rng.bool() { root.bracket.lo } else { root.bracket.hi })
        }
        _ => Some(Dyadic::small(rng.i64(-16..=16), -rng.i64(0..5))),
    };
    match (end(), end()) {
        (Some(a), Some(b)) if a > b => SearchRange { lo: Some(b), hi: Some(a) },
        (lo, hi) => SearchRange { lo, hi },
    }
}
