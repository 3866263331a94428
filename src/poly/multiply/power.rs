//! Powers: by repeated squaring, or for a short polynomial by a recurrence on the coefficients.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::bigint::{self, ProductSum};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::power::power;

/// A high power of a polynomial of at most this many words is found by a recurrence.
const RECURRENCE_WORDS: u64 = 32;

impl IntPoly {
    pub fn pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        if exponent == 0 {
            return Ok(Self::constant(1));
        }
        let (e, terms) = (exponent as f64, self.terms().count());
        // The power of two or more terms has at least e + 1, most of them over e/2 bits long.
        let growth = (self.bits() as f64 - 1.0).max(if terms > 1 { 0.5 } else { 0.0 });
        ctx.reserve_poly(
            "a power",
            self.degree() as f64 * e,
            if terms > 1 { e / 2.0 } else { 1.0 },
            growth * e,
        )?;
        if terms <= 1 {
            let mut coeffs = ctx.filled(BigInt::ZERO, self.degree() * exponent as usize + 1)?;
            coeffs[self.degree() * exponent as usize] = bigint::pow(ctx, self.lead(), exponent)?;
            return Ok(Self::new(coeffs));
        }
        if exponent >= 2 * terms as u64 && terms as u64 * self.bits().div_ceil(64) <= RECURRENCE_WORDS {
            return self.pow_by_recurrence(ctx, exponent);
        }
        power(self, exponent, |a, b| a.mul(ctx, b))
    }

    /// Q = Pᵉ satisfies P·Q′ = e·P′·Q, so k·p₀·qₖ = Σ (e·j − k + j)·pⱼ·qₖ₋ⱼ over j ≥ 1, once P's power of x is
    /// set aside. Every product has a short factor.
    fn pow_by_recurrence(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        let (low, e) = (self.valuation(), exponent as usize);
        let higher: Vec<_> = self.terms().skip(1).map(|(power, c)| (power - low, c)).collect();
        let mut coeffs = ctx.filled(BigInt::ZERO, self.degree() * e + 1)?;
        let mut bytes = size_of_val(coeffs.as_slice()) as f64;
        let power = &mut coeffs[low * e..];
        power[0] = bigint::pow(ctx, self.coeff(low), exponent)?;
        let mut terms = ProductSum::default();
        for k in 1..power.len() {
            ctx.check()?;
            for &(j, c) in higher.iter().filter(|&&(j, _)| j <= k && !power[k - j].is_zero()) {
                terms.add(ctx, &power[k - j], &(c * ((e * j + j) as i64 - k as i64)))?;
            }
            let sum = terms.take();
            if !sum.is_zero() {
                bytes += sum.bits() as f64 / 8.0;
                ctx.reserve("a power", bytes)?;
                power[k] = bigint::div_floor(ctx, &sum, &(self.coeff(low) * k))?.0;
            }
        }
        Ok(Self::new(coeffs))
    }
}
