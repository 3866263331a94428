//! The signs of Laguerre's series (1880, no. 7). For 0 ≤ a < b ≤ ∞, the roots of f in (a, b) are no more than the
//! variations of the series of f/((x − a)(1 − x/b)) that converges there. With f = Σ fᵢxⁱ of degree m and u = 1/b, its
//! coefficient of xʲ is a positive multiple of
//!
//! ```text
//! Gⱼ + Hⱼ,     Gⱼ = Σ_{i ≤ j} fᵢ·u^(j+1−i),     Hⱼ = Σ_{i > j} fᵢ·a^(i−j−1),
//! ```
//!
//! and keeps one sign for j ≤ −1 and one for j ≥ m − 1. The Hⱼ are Horner's partial sums at a.
//!
//! Each pass takes O(m) products: in doubles, then with more bits, and exactly for the signs that are still open.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::chain::{Estimate, FilteredPoint, Rounded};
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, ceil_log2};
use crate::poly::{IntPoly, Poly};
use crate::real::Real;
use crate::sign::sign_of;

/// The bits of the first pass after the one in doubles.
const FIRST_BITS: i64 = 256;

/// The signs of Gⱼ + Hⱼ for j from −1 to m − 1.
pub(super) fn series_signs(ctx: &Context, poly: &IntPoly, a: &Real, u: &Real) -> Result<Vec<i8>> {
    let len = poly.coeffs().len();
    let _held = ctx.hold("Horner's partial sums", 64.0 * len as f64)?;
    let rounded = |x| Ok(FilteredPoint::new(ctx, x)?.rounded().filter(|x| x.fits_power(len)));
    let mut signs = vec![None; len];
    let fractions = a.as_fraction().zip(u.as_fraction());
    if let (Some(rough_a), Some(rough_u)) = (rounded(a)?, rounded(u)?) {
        // A term errs by 1.01U from its coefficient, and by 6U for each power of the point.
        let step = |sum: &Estimate, x: &Rounded, c: &BigInt| Ok(sum.times(*x).plus(Estimate::of(c)));
        let estimates = sums(ctx, poly, [&rough_a, &rough_u], Estimate::ZERO, step, |g, h| g.plus(h))?;
        signs = estimates.iter().map(|sum| sum.sign(8 * (len + 1))).collect();
        // More bits than this seldom help, since a sum that is still open is likely to be 0.
        let height = |x: &BigRational| x.numer().bits().max(x.denom().bits()) as i64;
        let exact_bits = fractions.map_or(i64::MAX, |(a, u)| height(a).max(height(u)) * len as i64);
        let (most, mut bits) =
            ((exact_bits / 16).min(4 * (poly.bits() as i64 + len as i64) + FIRST_BITS), FIRST_BITS);
        while bits <= most && signs.contains(&None) {
            let points = [near(ctx, a, rough_a, bits)?, near(ctx, u, rough_u, bits)?];
            refine(ctx, poly, &points, bits, &estimates, &mut signs)?;
            bits *= 4;
        }
    }
    if !signs.contains(&None) {
        return Ok(signs.into_iter().flatten().collect());
    } else if let (Some(a), Some(u)) = (a.to_rational(ctx)?, u.to_rational(ctx)?) {
        return exact_signs(ctx, poly, &a, &u);
    }
    let exact = |split: usize| {
        let (low, high) = poly.coeffs().split_at(split);
        let minus_g: IntPoly = [BigInt::ZERO].into_iter().chain(low.iter().rev().map(|c| -c)).collect();
        let h = Poly::from(IntPoly::gather(ctx, high.iter().cloned())?).eval(ctx, a)?;
        Ok(h.compare(ctx, &Poly::from(minus_g).eval(ctx, u)?)? as i8)
    };
    signs.into_iter().enumerate().map(|(split, sign)| sign.map_or_else(|| exact(split), Ok)).collect()
}

/// `join` of each Gⱼ and Hⱼ, where `step` takes a sum times a point plus a coefficient.
fn sums<S, X>(
    ctx: &Context,
    poly: &IntPoly,
    [a, u]: [&X; 2],
    zero: S,
    step: impl Fn(&S, &X, &BigInt) -> Result<S>,
    join: impl Fn(S, S) -> S,
) -> Result<Vec<S>>
where
    S: Clone,
{
    let mut sums: Vec<S> = Vec::with_capacity(poly.coeffs().len());
    for c in poly.coeffs().iter().rev() {
        ctx.tick()?;
        sums.push(step(sums.last().unwrap_or(&zero), a, c)?);
    }
    // Gⱼ is u times this sum.
    let mut lower = zero.clone();
    for (sum, c) in sums.iter_mut().rev().zip(poly.coeffs()) {
        ctx.tick()?;
        *sum = join(step(&lower, u, &BigInt::ZERO)?, std::mem::replace(sum, zero.clone()));
        lower = step(&lower, u, c)?;
    }
    sums.reverse();
    Ok(sums)
}

/// The point with a relative error under 2^(1 − `bits`). It is over 2^(exponent − 2) in size, unless it is 0.
fn near(ctx: &Context, x: &Real, rough: Rounded, bits: i64) -> Result<Dyadic> {
    if rough.mantissa == 0.0 { Ok(Dyadic::ZERO) } else { Ok(x.bounds(ctx, rough.exponent - 2 - bits)?.0) }
}

/// Decides more signs with numbers of `bits` bits.
///
/// With ε = 2^(1 − `bits`), each step adds an error of ε of the terms' sizes for the point, ε for the product and ε for
/// the sum, and the last sum one more. That is under 4(m + 2)·ε of the sum of the sizes, which is under twice what the
/// `estimates` have.
fn refine(
    ctx: &Context,
    poly: &IntPoly,
    [a, u]: &[Dyadic; 2],
    bits: i64,
    estimates: &[Estimate],
    signs: &mut [Option<i8>],
) -> Result<()> {
    let _held = ctx.hold("Horner's partial sums", signs.len() as f64 * (64 + bits / 8) as f64)?;
    // A part that is under ε of the other is dropped, so that no sum is longer than its parts.
    let add = |x: Dyadic, y: Dyadic| match x.magnitude() - y.magnitude() {
        excess if excess > bits + 1 => x,
        excess if excess < -bits - 1 => y,
        _ => (&x + &y).truncated(bits + 1),
    };
    let step = |sum: &Dyadic, x: &Dyadic, c: &BigInt| {
        ctx.pass_over(c.bits())?;
        Ok(add(sum.times(ctx, x, bits)?, Dyadic::from(c.clone()).truncated(bits + 1)))
    };
    let values = sums(ctx, poly, [a, u], Dyadic::ZERO, step, add)?;
    let error_bits = ceil_log2(signs.len() + 1) + 4 - bits;
    for ((sign, value), estimate) in signs.iter_mut().zip(values).zip(estimates) {
        let size_bits = estimate.exponent + float::exponent(estimate.size) + 1;
        if sign.is_none() && value.magnitude() > size_bits + error_bits + 1 {
            *sign = Some(value.sign());
        }
    }
    Ok(())
}

fn exact_signs(ctx: &Context, poly: &IntPoly, a: &BigRational, u: &BigRational) -> Result<Vec<i8>> {
    // Each sum is kept as an integer over a power of the point's denominator.
    let (mut sums, mut held) = (Vec::<(BigInt, BigInt)>::new(), ctx.hold("Horner's partial sums", 0.0)?);
    let (mut h, mut h_denom) = (BigInt::ZERO, BigInt::one());
    for c in poly.coeffs().iter().rev() {
        ctx.check()?;
        h = bigint::mul(ctx, &h, a.numer())? + bigint::mul(ctx, c, &h_denom)?;
        sums.push(if u.is_zero() {
            (sign_of(&h).into(), BigInt::one())
        } else {
            (h.clone(), h_denom.clone())
        });
        held.add(sums.last().map_or(0.0, |(h, denom)| 80.0 + (h.bits() + denom.bits()) as f64 / 8.0))?;
        h_denom = bigint::mul(ctx, &h_denom, a.denom())?;
    }
    let (mut g, mut g_denom, mut signs) = (BigInt::ZERO, BigInt::one(), Vec::new());
    for (c, (h, h_denom)) in poly.coeffs().iter().zip(sums.into_iter().rev()) {
        ctx.check()?;
        signs.push(sign_of(&(bigint::mul(ctx, &g, &h_denom)? + bigint::mul(ctx, &h, &g_denom)?)));
        g = bigint::mul(ctx, &(g + bigint::mul(ctx, c, &g_denom)?), u.numer())?;
        g_denom = bigint::mul(ctx, &g_denom, u.denom())?;
    }
    Ok(signs)
}
