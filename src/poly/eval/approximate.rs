//! Values and signs of an integer polynomial, with no more precision than they need.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::horner::Horner;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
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
        let (top, drift) = (self.derivative_bound(&far, 0), self.slope_bound(&far) + (hi - lo).magnitude());
        let mut horner = Horner::new(ctx, self)?;
        // The drift may be far under what it takes to see the value.
        let mut depth = 256 + 2 * lo.mantissa().bits() as i64;
        loop {
            let unit = drift.max(top - depth);
            let value = horner.absolute(ctx, lo, unit)?;
            // |value| ≥ 2^(unit+1), and the error and the drift are each under half of that.
            if value.magnitude() > unit + 1 || unit == drift {
                return Ok((value.magnitude() > unit + 1).then(|| value.sign()));
            }
            depth *= 4;
        }
    }

    /// log₂|x|, if its multiples up to the degree are good to a small fraction of a bit.
    pub fn log_for_terms(&self, x: &Dyadic) -> Result<f64> {
        let log = x.log2();
        if (log.abs() + 8192.0) * self.degree() as f64 > pow2(48) {
            return Err(Error::Limit("a power of the number would have more than 2^48 bits".to_owned()));
        }
        Ok(log)
    }

    /// Whether a fraction in lowest terms is a root, by Bézout's test. The quotient by its factor is then whole,
    /// and from the right end its coefficients stay about as small as the polynomial's. Most other fractions fail
    /// at the first step.
    pub(crate) fn vanishes_at(&self, ctx: &Context, x: &BigRational) -> Result<bool> {
        let is_small = x.numer().magnitude() <= x.denom().magnitude();
        let (numer, denom) = if is_small { (x.numer(), x.denom()) } else { (x.denom(), x.numer()) };
        let mut carry = BigInt::ZERO;
        for i in 0..=self.degree() {
            if !carry.is_zero() {
                ctx.check()?;
                let (quotient, rest) = bigint::div_floor(ctx, &carry, denom)?;
                if !rest.is_zero() {
                    return Ok(false);
                }
                carry = bigint::mul(ctx, &quotient, numer)?;
            }
            carry += self.coeff(if is_small { self.degree() - i } else { i });
        }
        Ok(carry.is_zero())
    }

    /// The same for a nonzero dyadic number, whose power of two must divide an end coefficient.
    pub(crate) fn vanishes_at_dyadic(&self, ctx: &Context, x: &Dyadic) -> Result<bool> {
        let end = if x.exponent() < 0 { self.lead() } else { self.coeff(self.valuation()) };
        Ok(end.trailing_zeros() >= Some(x.exponent().unsigned_abs())
            && self.vanishes_at(ctx, &x.to_rational())?)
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
        // A long point is likely to be that near a root.
        let mut unit = size.unwrap_or_else(|| top() - 64 - x.mantissa().bits() as i64) - bits - 8;
        let mut may_vanish = true;
        loop {
            let value = self.absolute(ctx, x, unit)?;
            if value.magnitude() > unit + bits + 1 || unit < self.grain(x) - 2 || x.is_zero() {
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
        let grain = self.grain(x);
        if unit >= grain - 2 {
            return self.value(ctx, x, unit);
        }
        Ok((&self.value(ctx, x, grain - 2)? + &Dyadic::pow2(grain - 1)).floor_to(grain))
    }

    /// The value at `x` is a multiple of 2 to this power.
    fn grain(&self, x: &Dyadic) -> i64 {
        x.exponent().min(0).saturating_mul(self.poly.degree() as i64).max(i64::MIN / 4)
    }
}
