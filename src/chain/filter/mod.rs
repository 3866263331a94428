//! Signs at a point from doubles with proved errors, and from exact arithmetic where those fail.

mod ball;
mod estimate;
mod quotients;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex};

pub(crate) use self::estimate::{Estimate, Rounded};
use self::quotients::Quotients;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{IntPoly, Poly};
use crate::real::Real;
use crate::sign::sign_of;

/// A chain's [`Quotients`], once a call has needed them. The lock is never waited for, so that neither a busy thread
/// nor a `fork` can block a call.
#[derive(Debug, Default)]
pub(super) struct QuotientCache(Mutex<Option<Arc<Quotients>>>);

impl Clone for QuotientCache {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.known()))
    }
}

impl QuotientCache {
    #[inline]
    fn known(&self) -> Option<Arc<Quotients>> {
        self.0.try_lock().ok()?.clone()
    }

    /// [`Quotients::signs`].
    #[inline]
    pub fn signs(&self, ctx: &Context, members: &[Poly], x: Rounded, signs: &mut [i8]) -> Result<()> {
        self.known().map_or_else(|| self.make(ctx, members), Ok).map(|quotients| quotients.signs(x, signs))
    }

    fn make(&self, ctx: &Context, members: &[Poly]) -> Result<Arc<Quotients>> {
        let made = Arc::new(Quotients::new(ctx, members)?);
        if ctx.may_cache(made.bytes())
            && let Ok(mut cache) = self.0.try_lock()
        {
            *cache = Some(made.clone());
        }
        Ok(made)
    }
}

/// A point at which many polynomials are to give their signs.
#[derive(Clone, Copy)]
pub(crate) struct FilteredPoint<'a> {
    exact: &'a Real,
    /// With a relative error under 4U. `None` if it is no plain fraction, and is 0 or out of the range of doubles.
    rounded: Option<Rounded>,
}

impl<'a> FilteredPoint<'a> {
    #[inline]
    pub fn new(ctx: &Context, exact: &'a Real) -> Result<Self> {
        let rounded = match exact.as_fraction() {
            Some(x) => Some(Rounded::ratio(x.numer(), x.denom())),
            None => Some(exact.to_f64(ctx)?).filter(|x| x.is_normal()).map(|x| Rounded::scaled(x, 0)),
        };
        Ok(Self { exact, rounded })
    }

    #[inline]
    pub fn rounded(&self) -> Option<Rounded> {
        self.rounded
    }

    /// The sign of a polynomial.
    #[inline]
    pub fn sign_of(&self, ctx: &Context, poly: &IntPoly) -> Result<i8> {
        self.quick_sign_of(ctx, poly)?.map_or_else(|| poly.sign_at_real(ctx, self.exact), Ok)
    }

    /// [`IntPoly::order_at`].
    pub fn order_of(&self, ctx: &Context, poly: &IntPoly) -> Result<(usize, i8)> {
        match self.quick_sign_of(ctx, poly)? {
            Some(sign @ (-1 | 1)) => Ok((0, sign)),
            _ => poly.order_at(ctx, self.exact),
        }
    }

    /// The sign of a polynomial, if doubles can prove it.
    #[inline]
    pub fn quick_sign_of(&self, ctx: &Context, poly: &IntPoly) -> Result<Option<i8>> {
        if poly.degree() == 0 || self.rounded.is_some_and(|x| x.mantissa == 0.0) {
            return Ok(Some(sign_of(poly.coeff(0))));
        }
        ctx.pass_over(64 * poly.degree() as u64)?;
        Ok(self.rounded.and_then(|x| sign_by_horner(poly, x)))
    }
}

/// Term i has a relative error of 1.01U from its coefficient, 4iU from the point and (2i + 1)·U from roundings.
fn sign_by_horner(poly: &IntPoly, x: Rounded) -> Option<i8> {
    x.fits_power(poly.degree()).then_some(())?;
    let value = poly.coeffs().iter().rev().fold(Estimate::ZERO, |sum, c| sum.times(x).plus(Estimate::of(c)));
    value.sign(8 * poly.coeffs().len())
}
