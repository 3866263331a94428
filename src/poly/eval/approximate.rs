//! Values and signs of an integer polynomial, with no more precision than they need.
//!
//! A value is found to an absolute error, and again with more bits while that hides its sign. The cost so follows
//! the cancellation at the point, and not the length of the exact value.

use num_rational::BigRational;

use super::horner::Horner;
use crate::arith::dyadic::Dyadic;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::float::{ceil_log2, pow2};
use crate::poly::IntPoly;

/// Exact values up to this many bits cost less than an estimate would.
const CHEAP_EXACT_BITS: u64 = 2048;

impl IntPoly {
    /// The sign at a dyadic point.
    pub fn sign_at(&self, ctx: &Context, x: &Dyadic) -> Result<i8> {
        Ok(self.estimate(ctx, x, 0)?.sign())
    }

    /// The value at `x` with a relative error under 2^−`bits`: zero only if it is exactly zero.
    pub fn estimate(&self, ctx: &Context, x: &Dyadic, bits: i64) -> Result<Dyadic> {
        Horner::new(ctx, self)?.relative(ctx, x, None, bits)
    }

    /// A number within 2^`unit` of the value at `x`.
    pub fn approximate(&self, ctx: &Context, x: &Dyadic, unit: i64) -> Result<Dyadic> {
        Horner::new(ctx, self)?.absolute(ctx, x, unit)
    }

    /// An e with |P′| < 2^e at every point no farther from 0 than `x`.
    pub fn slope_bound(&self, x: &Dyadic) -> i64 {
        self.derivative_bound(x, 1)
    }

    /// The same for the derivative of any order: its terms are under nᵒʳᵈᵉʳ·|aᵢ|·|x|^(i − order).
    pub fn derivative_bound(&self, x: &Dyadic, order: usize) -> i64 {
        // The logarithm is rounded up by more than its error.
        let log = if x.is_zero() { -1e12 } else { x.log2() };
        let log = log + 1e-11 + 1e-15 * log.abs();
        let sizes = self.terms().filter(|(power, _)| *power >= order);
        let top =
            sizes.fold(-1e15, |top: f64, (power, c)| top.max(c.bits() as f64 + (power - order) as f64 * log));
        top.min(1e18).ceil() as i64 + (order as i64 + 1) * ceil_log2(self.degree() + 1)
    }

    /// The sign on all of [`lo`, `hi`], if the value at `lo` is too large for the slope to undo.
    pub fn sign_throughout(&self, ctx: &Context, lo: &Dyadic, hi: &Dyadic) -> Result<Option<i8>> {
        let far = lo.abs().max(hi.abs());
        let (top, change) = (self.derivative_bound(&far, 0), self.slope_bound(&far) + (hi - lo).magnitude());
        let mut horner = Horner::new(ctx, self)?;
        // The most that P can change may be far under the value, so start with less precision than it asks for.
        let mut depth = 256 + 2 * lo.mantissa().bits() as i64;
        loop {
            let unit = change.max(top - depth);
            let value = horner.absolute(ctx, lo, unit)?;
            // |value| ≥ 2^(unit+1), and the error and the change are each under half of that.
            if value.magnitude() > unit + 1 || unit == change {
                return Ok((value.magnitude() > unit + 1).then(|| value.sign()));
            }
            depth *= 4;
        }
    }

    /// log₂|x|, if its multiples up to the degree are good to a small fraction of a bit.
    pub fn log_for_terms(&self, x: &Dyadic) -> Result<f64> {
        let log = x.log2();
        // The logarithm errs by under 2U·(|log| + 8192), so this keeps the error of n·log under 1/16.
        if (log.abs() + 8192.0) * self.degree() as f64 > pow2(48) {
            return Err(Error::Limit("a power of the number would have more than 2^48 bits".to_owned()));
        }
        Ok(log)
    }

    /// The sign at a fraction.
    pub fn sign_at_rational(&self, ctx: &Context, x: &BigRational) -> Result<i8> {
        let height = x.numer().bits().max(x.denom().bits());
        let exact_bits = height.saturating_mul(self.degree() as u64);
        if exact_bits <= CHEAP_EXACT_BITS {
            return self.exact_sign_at(ctx, x);
        }
        if let Some(x) = Dyadic::from_rational(x) {
            return self.sign_at(ctx, &x);
        }
        if self.vanishes_at(ctx, x)? {
            return Ok(0);
        }
        let mut bits = height + 64;
        while bits < exact_bits / 4 {
            let unit = x.numer().bits() as i64 - x.denom().bits() as i64 - bits as i64;
            let (lo, _) = Dyadic::floor_of_ratio(ctx, x.numer(), x.denom(), unit)?;
            if let Some(sign) = self.sign_throughout(ctx, &lo, &(&lo + &Dyadic::pow2(unit)))? {
                return Ok(sign);
            }
            bits *= 4;
        }
        self.exact_sign_at(ctx, x)
    }
}

impl Horner<'_> {
    /// See [`IntPoly::estimate`]. `size` is a guess at log₂ of the value.
    pub fn relative(&mut self, ctx: &Context, x: &Dyadic, size: Option<i64>, bits: i64) -> Result<Dyadic> {
        let (poly, mut known_top) = (self.poly, None);
        let mut top = || *known_top.get_or_insert_with(|| poly.derivative_bound(x, 0));
        // A point of k bits is likely to lie within 2⁻ᵏ of a root.
        let mut unit = size.unwrap_or_else(|| top() - 64 - x.mantissa().bits() as i64) - bits - 8;
        let mut may_vanish = true;
        loop {
            let value = self.absolute(ctx, x, unit)?;
            if value.magnitude() > unit + bits + 1 || unit < self.granularity(x) - 2 || x.is_zero() {
                return Ok(value);
            }
            if value.magnitude() <= unit
                && std::mem::take(&mut may_vanish)
                && poly.vanishes_at_dyadic(ctx, x)?
            {
                return Ok(Dyadic::ZERO);
            }
            unit = if value.magnitude() > unit + 2 {
                value.magnitude() - bits - 4
            } else {
                unit - (top() - unit).max(64)
            };
        }
    }

    /// See [`IntPoly::approximate`].
    pub fn absolute(&mut self, ctx: &Context, x: &Dyadic, unit: i64) -> Result<Dyadic> {
        if x.is_zero() || self.poly.degree() == 0 {
            return Ok(self.poly.coeff(0).clone().into());
        }
        let granularity = self.granularity(x);
        if unit >= granularity - 2 {
            return self.value(ctx, x, unit);
        }
        Ok((&self.value(ctx, x, granularity - 2)? + &Dyadic::pow2(granularity - 1)).floor_to(granularity))
    }

    /// An e such that the value at `x` is a multiple of 2^e. An error under a quarter of that rounds away.
    fn granularity(&self, x: &Dyadic) -> i64 {
        x.exponent().min(0).saturating_mul(self.poly.degree() as i64).max(i64::MIN / 4)
    }
}
