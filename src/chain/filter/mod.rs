//! Signs at a point from doubles with proved errors, and from exact arithmetic where those fail.

mod ball;
mod quotients;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex};

use self::ball::Rounded;
use self::quotients::Quotients;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, U, pow2, pow2_or_zero};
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

    #[inline]
    pub fn get(&self, ctx: &Context, members: &[Poly]) -> Result<Arc<Quotients>> {
        if let Some(known) = self.known() {
            return Ok(known);
        }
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
    /// `None` for an irrational number out of the range of doubles.
    rounded: Option<Rounded>,
}

impl<'a> FilteredPoint<'a> {
    #[inline]
    pub fn new(ctx: &Context, exact: &'a Real) -> Result<Self> {
        let rounded = match exact.as_fraction() {
            Some(x) => Some(Rounded::ratio(x.numer(), x.denom())),
            None => Some(exact.to_f64(ctx)?).filter(|x| x.is_normal()).map(|x| {
                let (mantissa, exponent) = float::decode(x);
                Rounded { mantissa: mantissa as f64 * pow2(-53), exponent: exponent + 53 }
            }),
        };
        Ok(Self { exact, rounded })
    }

    /// The rounded point, unless it is 0, where every sign is that of a coefficient.
    #[inline]
    pub(super) fn rounded(&self) -> Option<Rounded> {
        self.rounded.filter(|x| x.mantissa != 0.0)
    }

    /// The sign of a polynomial.
    #[inline]
    pub fn sign_of(&self, ctx: &Context, poly: &IntPoly) -> Result<i8> {
        self.quick_sign_of(ctx, poly)?.map_or_else(|| poly.sign_at_real(ctx, self.exact), Ok)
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

/// Horner's rule with an exponent of its own, so that no size overflows.
///
/// Term i has a relative error of 1.01U from its coefficient, 4iU from the point and (2i + 1)·U from roundings. So the
/// value errs by under 8(n + 1)·U times the sum of the terms' sizes. That sum is kept from 2⁻¹⁰¹ to 2¹⁰², so a part
/// that underflows or is scaled away is under 2⁻⁸⁰⁰ of it.
fn sign_by_horner(poly: &IntPoly, x: Rounded) -> Option<i8> {
    // The exponent must not overflow.
    (x.exponent.abs() + 2).checked_mul(4 * poly.coeffs().len() as i64)?;
    let (mut value, mut exponent) = float::split(poly.lead());
    let mut size = value.abs();
    for c in poly.coeffs().iter().rev().skip(1) {
        (value, size, exponent) = (value * x.mantissa, size * x.mantissa.abs(), exponent + x.exponent);
        let (term, bits) = float::split(c);
        if bits > 0 {
            let top = exponent.max(bits);
            let (ours, term) = (pow2_or_zero(exponent - top), term * pow2_or_zero(bits - top));
            (value, size, exponent) = (value * ours + term, size * ours + term.abs(), top);
        }
        if !(pow2(-100)..pow2(100)).contains(&size) {
            let drift = float::exponent(size);
            (value, size, exponent) = (value * pow2(-drift), size * pow2(-drift), exponent + drift);
        }
    }
    (value.abs() > 8.0 * poly.coeffs().len() as f64 * U * size).then_some(if value > 0.0 { 1 } else { -1 })
}
