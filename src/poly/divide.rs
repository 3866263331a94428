//! Division over Z: long division, in O(nm) products, or for long operands recursion on halves of the quotient,
//! which spends its time in polynomial products (Burnikel and Ziegler's scheme).

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::IntPoly;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::primes::word_primes;

/// Division is by halves once the divisor has this many terms and the quotient this many coefficients.
const HALVING: usize = 24;

impl IntPoly {
    /// (s, Q, R) with s·self = Q·divisor + R, deg R < deg divisor, and s = |lead|^(δ+1) > 0, where δ is
    /// the difference of the degrees; s = 1 if δ < 0. The divisor is not zero.
    pub fn pseudo_div_rem(&self, ctx: &Context, divisor: &Self) -> Result<(BigInt, Self, Self)> {
        let steps = (self.degree() + 1).saturating_sub(divisor.degree());
        let scale = bigint::pow(ctx, &divisor.lead().abs(), steps as u64)?;
        let dividend = self.scaled(ctx, &scale)?;
        let _held = ctx.hold("a quotient of polynomials", dividend.bytes())?;
        let (quotient, remainder) =
            dividend.halving_division(ctx, divisor, u64::MAX)?.expect("the scale clears every fraction");
        Ok((scale, quotient, remainder))
    }

    /// The quotient, if `divisor`, which is not zero, divides this polynomial over Z.
    pub fn div_exact(&self, ctx: &Context, divisor: &Self) -> Result<Option<Self>> {
        if self.is_zero() || divisor.degree() == 0 && divisor.lead().is_one() {
            return self.copy(ctx).map(Some);
        }
        if self.degree() < divisor.degree() || self.surely_leaves_remainder(ctx, divisor)? {
            return Ok(None);
        }
        // Mignotte: a factor of degree d has coefficients at most 2^d·‖self‖₂.
        let longest = self.bits() + 2 * self.degree() as u64 + 1;
        let division = self.copy(ctx)?.halving_division(ctx, divisor, longest)?;
        Ok(division.and_then(|(quotient, remainder)| remainder.is_zero().then_some(quotient)))
    }

    /// The quotient by a primitive polynomial that is known to divide this one.
    pub fn quotient(&self, ctx: &Context, divisor: &Self) -> Result<Self> {
        self.div_exact(ctx, divisor)?
            .ok_or_else(|| Error::Internal("a known divisor left a remainder".into()))
    }

    /// A long quotient that will fail swells first, so it is tried modulo a prime.
    fn surely_leaves_remainder(&self, ctx: &Context, divisor: &Self) -> Result<bool> {
        let field = word_primes().next().filter(|_| self.degree() >= divisor.degree() + HALVING);
        let Some(field) = field else { return Ok(false) };
        let image = divisor.modulo(ctx, field)?;
        Ok(!image.is_empty() && !field.remainder(ctx, self.modulo(ctx, field)?, &image)?.is_empty())
    }

    /// [`Self::long_division`] by long products. The depth of the recursion is the logarithm of the degree.
    fn halving_division(self, ctx: &Context, divisor: &Self, longest: u64) -> Result<Option<(Self, Self)>> {
        let steps = (self.degree() + 1).saturating_sub(divisor.degree());
        if steps < HALVING || divisor.terms().nth(HALVING).is_none() {
            return self.long_division(ctx, divisor, longest);
        }
        if divisor.degree() >= steps {
            // The quotient depends only on the divisor's first `steps` coefficients.
            let cut = divisor.degree() + 1 - steps;
            let ((low, high), (divisor_low, divisor_high)) = (self.split(cut), divisor.copy(ctx)?.split(cut));
            let Some((quotient, rest)) = high.halving_division(ctx, &divisor_high, longest)? else {
                return Ok(None);
            };
            let _held = ctx.hold("a quotient of polynomials", quotient.bytes() + rest.bytes())?;
            let remainder = Self::joined(low, cut, rest).minus(quotient.mul(ctx, &divisor_low)?);
            return Ok(Some((quotient, remainder)));
        }
        let cut = steps / 2;
        let (low, high) = self.split(cut);
        let Some((upper, rest)) = high.halving_division(ctx, divisor, longest)? else { return Ok(None) };
        let _held = ctx.hold("a quotient of polynomials", upper.bytes())?;
        let Some((lower, rest)) = Self::joined(low, cut, rest).halving_division(ctx, divisor, longest)?
        else {
            return Ok(None);
        };
        ctx.reserve("a quotient of polynomials", lower.bytes())?;
        Ok(Some((Self::joined(lower, cut, upper), rest)))
    }

    /// The terms below x^`cut`, and the others divided by it.
    fn split(self, cut: usize) -> (Self, Self) {
        let mut low = self.into_coeffs();
        let high = low.split_off(cut.min(low.len()));
        (Self::new(low), Self::new(high))
    }

    /// The reverse of [`Self::split`].
    fn joined(low: Self, cut: usize, high: Self) -> Self {
        let mut coeffs = low.into_coeffs();
        coeffs.resize(cut, BigInt::ZERO);
        coeffs.append(&mut high.into_coeffs());
        Self::new(coeffs)
    }

    /// Quotient and remainder, or `None` once the quotient needs a fraction or more than `longest` bits.
    fn long_division(self, ctx: &Context, divisor: &Self, longest: u64) -> Result<Option<(Self, Self)>> {
        ctx.check()?;
        let degree = divisor.degree();
        let lower: Vec<_> = divisor.terms().rev().skip(1).collect();
        let mut rest = self.into_coeffs();
        let mut bytes = 0.0;
        // Each quotient coefficient takes the place of the term that it cancels.
        for top in (degree..rest.len()).rev() {
            if rest[top].is_zero() {
                continue;
            }
            let (digit, excess) = bigint::div_floor(ctx, &rest[top], divisor.lead())?;
            if !excess.is_zero() || digit.bits() > longest {
                return Ok(None);
            }
            bytes += digit.bits() as f64 / 8.0;
            // Each term of the divisor spreads a multiple of the digit over the dividend.
            ctx.reserve("a quotient of polynomials", bytes + lower.len() as f64 * digit.bits() as f64 / 8.0)?;
            for batch in lower.chunks(64) {
                ctx.check()?;
                for &(power, c) in batch {
                    rest[top - degree + power] -= bigint::mul(ctx, &digit, c)?;
                }
            }
            rest[top] = digit;
        }
        // A long quotient keeps the dividend's room, which a chain would else keep with each remainder.
        if rest.len() > HALVING + 2 * degree {
            let remainder = rest.drain(..degree).collect();
            return Ok(Some((Self::new(rest), Self::new(remainder))));
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Ok(Some((Self::new(quotient), Self::new(rest))))
    }
}
