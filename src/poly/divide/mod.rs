//! Division over Z and Q. Each method finds s·A = Q·B + R over Z, for a positive scale s.
//!
//! | method | for | cost, with m terms in B and k in Q |
//! |---|---|---|
//! | [`schoolbook`] | a short or sparse divisor, or a short quotient | mk products, in [`words`] if they fit |
//! | [`multimodular`] | the rest | one division modulo each prime, for as many as Q's coefficients need |

mod multimodular;
mod scale;
mod schoolbook;
mod words;

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use self::multimodular::Wanted;
use self::scale::Scales;
use self::schoolbook::Stop;
use super::IntPoly;
use crate::bigint::{self, radix52::SignedSum};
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

    /// A positive divisor c of the divisor's content, and the division by divisor/c with an s that is about as small as
    /// it can be. Every prime of s divides the lead.
    pub fn scaled_div_rem(&self, ctx: &Context, divisor: &Self) -> Result<(BigInt, Division)> {
        // The content takes a gcd, which may cost more than the whole of a short division.
        let first_try =
            (!prefers_primes(self, divisor, 0)).then(|| self.without_fractions(ctx, divisor)).transpose()?;
        if let Some(Ok(division)) = first_try {
            return Ok((BigInt::one(), division));
        }
        let (content, primitive) = divisor.content_and_primitive(ctx)?;
        let left = match first_try.filter(|_| content.is_one()) {
            Some(failure) => failure,
            None => self.without_fractions(ctx, &primitive)?,
        };
        let division = left.or_else(|left| {
            self.divide_scaled(ctx, &primitive, Scales::new(ctx, &primitive, left)?.clearing(ctx, left)?)
        });
        Ok((content, division?))
    }

    /// The division if it needs no scale, or else how many coefficients of the quotient may be fractions. By primes it
    /// finds its own scale.
    fn without_fractions(
        &self,
        ctx: &Context,
        divisor: &Self,
    ) -> Result<std::result::Result<Division, usize>> {
        if !bigint::div_floor(ctx, self.lead(), divisor.lead())?.1.is_zero() {
            return Ok(Err(steps(self, divisor)));
        }
        // How long the quotient grows shows only on the way, and may change the better method.
        let is_worthwhile = |growth| prefers_primes(self, divisor, growth);
        if is_worthwhile(0)
            && let Some(division) =
                multimodular::divide(ctx, self, divisor, Wanted::LeastScale(&is_worthwhile))?
        {
            return Ok(Ok(division));
        }
        match schoolbook::divide(ctx, self, divisor, &BigInt::one(), u64::MAX)? {
            Ok((quotient, remainder)) => Ok(Ok((BigInt::one(), quotient, remainder))),
            Err(Stop::Fraction { steps_left }) => Ok(Err(steps_left)),
            Err(Stop::TooLong) => Err(no_quotient()),
        }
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
    fn content_and_primitive(&self, ctx: &Context) -> Result<(BigInt, Cow<'_, Self>)> {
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

/// Compares estimates of the cycles of the two methods, for a quotient that outgrows the dividend by `growth` bits.
fn prefers_primes(dividend: &IntPoly, divisor: &IntPoly, growth: u64) -> bool {
    let steps = steps(dividend, divisor);
    if steps < SHORT || divisor.terms().nth(SHORT).is_none() {
        return false;
    }
    let (ours, theirs) = (dividend.bits(), divisor.bits());
    let (bits, len) = (ours.max(theirs) + growth, dividend.coeffs().len());
    let words = |bits: u64| bits.div_ceil(64).max(1) as f64;
    let pairs = steps as f64 * divisor.terms().count() as f64;
    let (pair, each) = match (bits - theirs).max(theirs) {
        ..60 if growth == 0 => (1.3, 25.0),
        _ => (SignedSum::cost((bits - theirs).max(1), theirs), 200.0),
    };
    let by_terms = pairs * pair + each * len as f64;

    let primes = (bits / WORD_PRIME_BITS + 1) as f64;
    let division = (steps as f64 * (60.0 + divisor.degree() as f64 / 2.0)).min(6.0 * ntt::cost(len));
    let reduction =
        |poly: &IntPoly, bits| poly.coeffs().len() as f64 * (8.0 + (words(bits) / 3.0).min(1200.0));
    let outputs = if growth == 0 { steps } else { len } as f64;
    let remaindering = outputs * (60.0 + (0.4 * primes).min(1500.0));
    let each = 5000.0 + division + reduction(dividend, ours) + reduction(divisor, theirs) + remaindering;
    primes * each < by_terms && bits < SUPPLY_BITS / 2
}

#[cfg(test)]
mod tests;
