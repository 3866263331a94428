//! Division over Z and Q. Each method finds s·A = Q·B + R over Z, for a positive scale s.
//!
//! | method | for | cost, with m terms in B and k in Q |
//! |---|---|---|
//! | [`schoolbook`] | a short or sparse divisor, or a short quotient | mk products |
//! | [`multimodular`] | the rest | one division modulo each prime, for as many as Q's coefficients need |

mod multimodular;
mod scale;
mod schoolbook;

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use self::multimodular::Wanted;
use self::scale::Scales;
use self::schoolbook::Stop;
use super::IntPoly;
use crate::bigint::{self, ProductSum};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::ntt;
use crate::modular::primes::{SUPPLY_BITS, WORD_PRIME_BITS, word_primes};

/// With fewer terms than this in the divisor or the quotient, the costs are not worth estimating.
const SHORT: usize = 12;

/// (s, Q, R).
type Division = (BigInt, IntPoly, IntPoly);

impl IntPoly {
    /// (s, Q, R) with s·self = Q·divisor + R, deg R < deg divisor, and s = |lead|^(δ+1) > 0, where δ is
    /// the difference of the degrees; s = 1 if δ < 0. The divisor is not zero.
    pub fn pseudo_div_rem(&self, ctx: &Context, divisor: &Self) -> Result<Division> {
        let scale = bigint::pow(ctx, &divisor.lead().abs(), steps(self, divisor) as u64)?;
        self.divide_scaled(ctx, divisor, scale)
    }

    /// The same with an s that is about as small as it can be, and has only primes of the lead. The divisor is
    /// primitive.
    pub fn scaled_div_rem(&self, ctx: &Context, divisor: &Self) -> Result<Division> {
        let mut left = steps(self, divisor);
        if bigint::div_floor(ctx, self.lead(), divisor.lead())?.1.is_zero() {
            if prefers_primes(self, divisor, 0) {
                let division = multimodular::divide(ctx, self, divisor, Wanted::LeastScale)?;
                return division.ok_or_else(no_quotient);
            }
            match schoolbook::divide(ctx, self, divisor, &BigInt::one(), u64::MAX)? {
                Ok((quotient, remainder)) => return Ok((BigInt::one(), quotient, remainder)),
                Err(Stop::Fraction { steps_left }) => left = steps_left,
                Err(Stop::TooLong) => return Err(no_quotient()),
            }
        }
        self.divide_scaled(ctx, divisor, Scales::new(ctx, divisor, left)?.clearing(ctx, left)?)
    }

    /// For a scale that is known to clear every fraction.
    fn divide_scaled(&self, ctx: &Context, divisor: &Self, scale: BigInt) -> Result<Division> {
        if prefers_primes(self, divisor, scale.bits()) {
            return multimodular::divide(ctx, self, divisor, Wanted::Scale(scale))?.ok_or_else(no_quotient);
        }
        let division = schoolbook::divide(ctx, self, divisor, &scale, u64::MAX)?;
        division.map(|(quotient, remainder)| (scale, quotient, remainder)).map_err(|_| no_quotient())
    }

    /// The quotient, if `divisor`, which is not zero, divides this polynomial over Z.
    pub fn div_exact(&self, ctx: &Context, divisor: &Self) -> Result<Option<Self>> {
        if self.is_zero() || divisor.degree() == 0 && divisor.lead().is_one() {
            return self.copy(ctx).map(Some);
        }
        if self.degree() < divisor.degree() {
            return Ok(None);
        }
        if prefers_primes(self, divisor, 0) {
            let (content, primitive) = divisor.content_and_primitive(ctx)?;
            let division = multimodular::divide(ctx, self, &primitive, Wanted::Exact)?;
            return division
                .map_or(Ok(None), |(_, quotient, _)| quotient.div_exact(ctx, &Self::constant(content)));
        }
        // A quotient that will fail swells first, so one that outgrows the dividend is tried modulo a prime.
        let (bits, one) = (self.bits(), BigInt::one());
        let mut division = schoolbook::divide(ctx, self, divisor, &one, bits + 64)?;
        if matches!(division, Err(Stop::TooLong)) && !self.surely_leaves_remainder(ctx, divisor)? {
            // Mignotte: a factor of degree d has coefficients at most 2^d·‖self‖₂.
            division = schoolbook::divide(ctx, self, divisor, &one, bits + 2 * self.degree() as u64 + 1)?;
        }
        Ok(division.ok().and_then(|(quotient, remainder)| remainder.is_zero().then_some(quotient)))
    }

    /// The quotient by a primitive polynomial that is known to divide this one.
    pub fn quotient(&self, ctx: &Context, divisor: &Self) -> Result<Self> {
        self.div_exact(ctx, divisor)?
            .ok_or_else(|| Error::Internal("a known divisor left a remainder".into()))
    }

    /// The content, and the polynomial over it. It is not zero.
    pub fn content_and_primitive(&self, ctx: &Context) -> Result<(BigInt, Cow<'_, Self>)> {
        let content = self.content(ctx)?;
        let primitive = match content.is_one() {
            true => Cow::Borrowed(self),
            false => Cow::Owned(self.copy(ctx)?.divided(ctx, &content)?),
        };
        Ok((content, primitive))
    }

    fn surely_leaves_remainder(&self, ctx: &Context, divisor: &Self) -> Result<bool> {
        let Some(field) = word_primes().next() else { return Ok(false) };
        let image = divisor.modulo(ctx, field)?;
        Ok(!image.is_empty() && !field.remainder(ctx, self.modulo(ctx, field)?, &image)?.is_empty())
    }
}

fn no_quotient() -> Error {
    Error::Internal("a scale left a fraction in a quotient".into())
}

/// The number of coefficients of the quotient.
fn steps(dividend: &IntPoly, divisor: &IntPoly) -> usize {
    dividend.coeffs().len().saturating_sub(divisor.degree())
}

/// Compares estimates of the cycles of the two methods.
fn prefers_primes(dividend: &IntPoly, divisor: &IntPoly, scale_bits: u64) -> bool {
    let steps = steps(dividend, divisor);
    if steps < SHORT || divisor.terms().nth(SHORT).is_none() {
        return false;
    }
    let (ours, theirs) = (dividend.bits(), divisor.bits());
    let (bits, len) = (ours.max(theirs) + scale_bits, dividend.coeffs().len());
    let words = |bits: u64| bits.div_ceil(64).max(1) as f64;
    let pairs = steps as f64 * divisor.terms().count() as f64;
    let by_terms = pairs * ProductSum::cost(words(bits - theirs), words(theirs)) + 150.0 * len as f64;

    let primes = (bits / WORD_PRIME_BITS + 1) as f64;
    let division = (steps as f64 * (60.0 + divisor.degree() as f64 / 2.0)).min(6.0 * ntt::cost(len));
    let reduction =
        |poly: &IntPoly, bits| poly.coeffs().len() as f64 * (8.0 + (words(bits) / 3.0).min(1200.0));
    let outputs = if scale_bits == 0 { steps } else { len } as f64;
    let remaindering = outputs * (60.0 + (0.4 * primes).min(1500.0));
    let each = 5000.0 + division + reduction(dividend, ours) + reduction(divisor, theirs) + remaindering;
    primes * each < by_terms && bits < SUPPLY_BITS / 2
}

#[cfg(test)]
mod tests;
