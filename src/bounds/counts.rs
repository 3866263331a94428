//! Upper bounds on the number of roots, with multiplicity, each of the same parity as that number.
//!
//! The rules are those of Descartes (1637), Budan (1807) and Fourier (1820), and Laguerre (1880). At degree n they
//! take O(n), O(n²) and O(n) operations, most of them on doubles.

use std::ops::{Bound, RangeBounds};

use super::derivatives::derivative_signs;
use super::series::series_signs;
use crate::chain::FilteredPoint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::{Interval, Real};
use crate::sign::variations;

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
            let variations_at = |x| derivative_signs(ctx, poly, x).map(variations);
            let lost = lo.map_or(Ok(poly.degree()), variations_at)? - hi.map_or(Ok(0), variations_at)?;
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

fn order_at(ctx: &Context, poly: &IntPoly, x: &Real) -> Result<(usize, i8)> {
    FilteredPoint::new(ctx, x)?.order_of(ctx, poly)
}

fn multiplicity(ctx: &Context, poly: &IntPoly, x: Option<&Real>) -> Result<usize> {
    x.map_or(Ok(0), |x| Ok(order_at(ctx, poly, x)?.0))
}

/// The bound for an open interval (a, b) with 0 ≤ a.
fn laguerre(ctx: &Context, poly: &IntPoly, a: &Real, b: Option<&Real>) -> Result<usize> {
    let u = b.map_or(Ok(Real::from(0)), |b| b.pow(ctx, -1))?;
    let bound = variations(series_signs(ctx, poly, a, &u)?);
    // A root on an end widens the ring of convergence and may spoil the parity, which the signs just inside
    // the ends decide.
    let inside_hi = match b {
        Some(b) => {
            order_at(ctx, poly, b).map(|(order, above)| if order % 2 == 0 { above } else { -above })?
        }
        None => poly.sign_at_infinity(true),
    };
    let odd = order_at(ctx, poly, a)?.1 != inside_hi;
    Ok(bound - usize::from(odd != (bound % 2 == 1)))
}
