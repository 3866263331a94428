use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::BoundRule;
use super::derivatives::derivative_signs;
use super::series::series_signs;
use crate::context::Context;
use crate::poly::{IntPoly, Poly};
use crate::real::Real;
use crate::sign::sign_of;
use crate::testing::{effort, families, integer, up_to};

/// Random, or with values that cancel near 1/3 and 3.
fn polynomial(ctx: &Context, rng: &mut Rng) -> IntPoly {
    let base = up_to(rng, 10, 200);
    match rng.u8(..4) {
        0 => base,
        1 => base.inflated(ctx, rng.usize(..3), 4).unwrap(),
        kind => {
            let linear = IntPoly::from_i64(if kind == 2 { &[-1, 3] } else { &[-3, 1] });
            families::product([linear.pow(ctx, rng.u64(1..14)).unwrap(), base])
        }
    }
}

/// 1/3, or a number near it or far from it, of any length.
fn point(rng: &mut Rng) -> BigRational {
    let (bits, third) = (rng.u64(1..400), BigRational::new(1.into(), 3.into()));
    match rng.u8(..4) {
        0 => third,
        1 => BigRational::new(integer(rng, bits).abs(), integer(rng, 200).abs()),
        _ => third + BigRational::new(1.into(), integer(rng, bits) * 4),
    }
}

fn plain_derivative_signs(ctx: &Context, poly: &IntPoly, x: &BigRational) -> Vec<i8> {
    let derivatives =
        std::iter::successors(Some(poly.clone()), |p| p.derivative(ctx).ok().filter(|p| !p.is_zero()));
    derivatives.map(|p| p.exact_sign_at(ctx, x).unwrap()).collect()
}

#[test]
fn the_signs_of_derivatives_are_the_exact_ones() {
    let (ctx, rng) = (&Context::new(), &mut Rng::with_seed(1));
    for _ in 0..150 * effort() {
        let (poly, x) = (polynomial(ctx, rng), point(rng) * BigInt::from(rng.i8(-1..=2)));
        assert_eq!(
            derivative_signs(ctx, &poly, &x.clone().into()),
            Ok(plain_derivative_signs(ctx, &poly, &x))
        );
    }
}

#[test]
fn the_signs_of_the_series_are_the_exact_ones() {
    let (ctx, rng) = (&Context::new(), &mut Rng::with_seed(2));
    for _ in 0..100 * effort() {
        let poly = polynomial(ctx, rng);
        let [a, u] = [(); 2].map(|()| if rng.u8(..4) == 0 { BigRational::zero() } else { point(rng) });
        let value = |coeffs: IntPoly, x: &BigRational| {
            (
                coeffs.eval_homogeneous(ctx, x.numer(), x.denom()).unwrap(),
                x.denom().pow(coeffs.degree() as u32),
            )
        };
        let sign = |split: usize| {
            let (low, high) = poly.coeffs().split_at(split);
            let (g, g_denom) =
                value([BigInt::ZERO].into_iter().chain(low.iter().rev().cloned()).collect(), &u);
            let (h, h_denom) = value(high.iter().cloned().collect(), &a);
            sign_of(&(g * h_denom + h * g_denom))
        };
        let expected = (0..=poly.degree()).map(sign).collect();
        assert_eq!(series_signs(ctx, &poly, &Real::from(a.clone()), &Real::from(u.clone())), Ok(expected));
    }
}

#[test]
fn newtons_bound_is_the_least_that_meets_his_rule() {
    let (ctx, rng) = (&Context::new(), &mut Rng::with_seed(3));
    for _ in 0..100 * effort() {
        // Complex roots near the axis leave the bound far above the real roots.
        let pair = |k: i64| IntPoly::from_i64(&[k * k + 1, -2 * k, 1]);
        let (rest, count) = (up_to(rng, 8, 30), rng.u8(..6));
        let poly = families::product((0..count).map(|_| pair(rng.i64(0..500))).chain([rest]));
        let poly = poly.normalized(ctx).unwrap();
        let meets = |a: &BigInt| {
            let signs = plain_derivative_signs(ctx, &poly, &a.clone().into());
            signs[0] > 0 && !signs.contains(&-1)
        };
        let bound = Poly::from(poly.clone()).upper_bound(ctx, BoundRule::Newton).unwrap();
        assert!(meets(&bound) && (bound.is_zero() || !meets(&(&bound - 1))), "{poly:?}");
    }
}
