//! Upper bounds on the number of roots, with multiplicity, each of the same parity as that number.
//!
//! The rules are those of Descartes (1637), Budan (1807) and Fourier (1820), and Laguerre (1880). For degree n and
//! rational ends, they cost one pass over the signs, a Taylor shift for each end, and O(n) products.

use std::ops::{Bound, RangeBounds};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::{Interval, Real};
use crate::sign::{sign_of, variations};

impl Poly {
    /// Descartes' bound on the positive roots: the sign variations of the coefficients. It exceeds their
    /// number, with multiplicity, by an even number.
    pub fn descartes_count_bound(&self) -> Result<usize> {
        if self.is_zero() { Err(Error::zero_polynomial()) } else { Ok(self.numer().variations()) }
    }

    /// Budan and Fourier's bound on the roots in a range: the variations that the derivatives lose across it.
    /// It exceeds their number, with multiplicity, by an even number.
    pub fn budan_fourier_count_bound(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<usize> {
        self.bound_in(ctx, range, |poly, lo, hi| {
            let lost = lo.map_or(Ok(poly.degree()), |lo| derivative_variations(ctx, self, lo))?
                - hi.map_or(Ok(0), |hi| derivative_variations(ctx, self, hi))?;
            Ok(lost - multiplicity(ctx, poly, hi)?)
        })
    }

    /// Laguerre's bound on the roots in a range (1880, nos. 5 and 7). It exceeds their number, with
    /// multiplicity, by an even number. His rules are for positive ends: the part of a range below 0 is
    /// reflected.
    ///
    /// ```
    /// use sturm::{Context, Poly, Real};
    ///
    /// let ctx = Context::new();
    /// let p = Poly::from_i64(&ctx, &[-10, -8, 1, -3, 0, 1])?;
    /// assert_eq!(p.laguerre_count_bound(&ctx, Real::from(1)..Real::from(2))?, 0);
    /// assert_eq!(p.laguerre_count_bound(&ctx, Real::from(2)..)?, 1);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn laguerre_count_bound(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<usize> {
        self.bound_in(ctx, range, |poly, lo, hi| {
            let negated = |end: Option<&Real>| end.map(|end| end.neg(ctx)).transpose();
            let below = lo.map_or(Ok(true), |lo| lo.sign(ctx).map(|sign| sign < 0))?;
            let above = hi.map_or(Ok(true), |hi| hi.sign(ctx).map(|sign| sign > 0))?;
            let zero = Real::from(0);
            let mut bound = if below && above { poly.valuation() } else { 0 };
            if above {
                bound += laguerre(ctx, poly, lo.filter(|_| !below).unwrap_or(&zero), hi)?;
            }
            if below {
                let near = negated(hi.filter(|_| !above))?;
                bound += laguerre(
                    ctx,
                    &poly.reflected(ctx)?,
                    near.as_ref().unwrap_or(&zero),
                    negated(lo)?.as_ref(),
                )?;
            }
            Ok(bound)
        })
    }

    /// Extends a bound for open intervals that are not empty to every range.
    fn bound_in(
        &self,
        ctx: &Context,
        range: impl RangeBounds<Real>,
        inside: impl FnOnce(&IntPoly, Option<&Real>, Option<&Real>) -> Result<usize>,
    ) -> Result<usize> {
        ctx.call(|| {
            let (interval, poly) = (Interval::new(ctx, &range)?, self.numer());
            if self.is_zero() {
                return Err(Error::zero_polynomial());
            }
            let (lo, hi) = (interval.lo_end(), interval.hi_end());
            if interval.is_empty(ctx)? {
                return Ok(0);
            }
            if interval.has_equal_ends(ctx)? {
                return multiplicity(ctx, poly, lo);
            }
            let on = |end: Bound<&Real>| match end {
                Bound::Included(end) => multiplicity(ctx, poly, Some(end)),
                _ => Ok(0),
            };
            Ok(on(interval.lo)? + inside(poly, lo, hi)? + on(interval.hi)?)
        })
    }
}

fn multiplicity(ctx: &Context, poly: &IntPoly, x: Option<&Real>) -> Result<usize> {
    x.map_or(Ok(0), |x| Ok(poly.order_at(ctx, x)?.0))
}

fn derivative_variations(ctx: &Context, poly: &Poly, x: &Real) -> Result<usize> {
    let mut derivative = poly.numer().copy(ctx)?;
    if let Some(x) = x.to_rational(ctx)? {
        return Ok(derivative
            .stretched(ctx, &BigInt::one(), x.denom())?
            .shifted(ctx, x.numer())?
            .variations());
    }
    let mut signs = Vec::new();
    while !derivative.is_zero() {
        signs.push(derivative.sign_at_real(ctx, x)?);
        derivative = derivative.derivative(ctx)?.divided(ctx, &signs.len().into())?;
        ctx.reserve("a derivative", derivative.bytes())?;
    }
    Ok(variations(signs))
}

/// For 0 ≤ a < b ≤ ∞, the roots in (a, b) are no more than the variations of the series of
/// f/((x − a)(1 − x/b)) that converges there. With f = Σ fᵢxⁱ of degree m and u = 1/b, its coefficient of xʲ is
/// a positive multiple of
///
/// ```text
/// Gⱼ + Hⱼ,     Gⱼ = Σ_{i ≤ j} fᵢ·u^(j+1−i),     Hⱼ = Σ_{i > j} fᵢ·a^(i−j−1),
/// ```
///
/// and keeps one sign for j ≤ −1 and one for j ≥ m − 1. The Hⱼ are Horner's partial sums at a.
fn laguerre(ctx: &Context, poly: &IntPoly, a: &Real, b: Option<&Real>) -> Result<usize> {
    let u = b.map_or(Ok(Real::from(0)), |b| b.pow(ctx, -1))?;
    let signs = match (a.to_rational(ctx)?, u.to_rational(ctx)?) {
        (Some(a), Some(u)) => series_signs(ctx, poly, &a, &u)?,
        _ => algebraic_series_signs(ctx, poly, a, &u)?,
    };
    let bound = variations(signs);
    // A root on an end widens the ring of convergence and may spoil the parity, which the signs just inside
    // the ends decide.
    let inside_hi = match b {
        Some(b) => poly.order_at(ctx, b).map(|(order, above)| if order % 2 == 0 { above } else { -above })?,
        None => poly.sign_at_infinity(true),
    };
    let odd = poly.order_at(ctx, a)?.1 != inside_hi;
    Ok(bound - usize::from(odd != (bound % 2 == 1)))
}

/// The signs of Gⱼ + Hⱼ for j from −1 to m − 1.
fn series_signs(ctx: &Context, poly: &IntPoly, a: &BigRational, u: &BigRational) -> Result<Vec<i8>> {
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

fn algebraic_series_signs(ctx: &Context, poly: &IntPoly, a: &Real, u: &Real) -> Result<Vec<i8>> {
    let sign = |split: usize| {
        let (low, high) = poly.coeffs().split_at(split);
        let minus_g: IntPoly = [BigInt::ZERO].into_iter().chain(low.iter().rev().map(|c| -c)).collect();
        let h = Poly::from(IntPoly::gather(ctx, high.iter().cloned())?).eval(ctx, a)?;
        Ok(h.compare(ctx, &Poly::from(minus_g).eval(ctx, u)?)? as i8)
    };
    (0..=poly.degree()).map(sign).collect()
}
