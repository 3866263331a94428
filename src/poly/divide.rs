//! Division over Z.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::IntPoly;
use crate::arith::big;
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    /// (s, Q, R) with s·self = Q·divisor + R, deg R < deg divisor, and s = |lead|^(δ+1) > 0, where δ is
    /// the difference of the degrees; s = 1 if δ < 0. The divisor is not zero.
    pub fn pseudo_div_rem(&self, ctx: &Context, divisor: &Self) -> Result<(BigInt, Self, Self)> {
        let steps = (self.degree() + 1).saturating_sub(divisor.degree());
        let scale = big::pow(ctx, &divisor.lead().abs(), steps as u64)?;
        let (quotient, remainder) = self
            .scaled(ctx, &scale)?
            .long_division(ctx, divisor, u64::MAX)?
            .expect("the scale clears every fraction");
        Ok((scale, quotient, remainder))
    }

    /// The quotient, if `divisor`, which is not zero, divides this polynomial over Z.
    pub fn div_exact(&self, ctx: &Context, divisor: &Self) -> Result<Option<Self>> {
        // Mignotte: a factor of degree d has coefficients at most 2^d·‖self‖₂.
        let longest = self.bits() + 2 * self.degree() as u64 + 1;
        let division = self.clone().long_division(ctx, divisor, longest)?;
        Ok(division.and_then(|(quotient, remainder)| remainder.is_zero().then_some(quotient)))
    }

    /// Quotient and remainder, or `None` once the quotient needs a fraction or more than `longest` bits.
    fn long_division(self, ctx: &Context, divisor: &Self, longest: u64) -> Result<Option<(Self, Self)>> {
        let degree = divisor.degree();
        let lower: Vec<_> = divisor.terms().rev().skip(1).collect();
        let mut rest = self.into_coeffs();
        let mut bytes = 0.0;
        // Each quotient coefficient takes the place of the term that it cancels.
        for top in (degree..rest.len()).rev() {
            if rest[top].is_zero() {
                continue;
            }
            let (digit, excess) = big::div_floor(ctx, &rest[top], divisor.lead())?;
            if !excess.is_zero() || digit.bits() > longest {
                return Ok(None);
            }
            bytes += digit.bits() as f64 / 8.0;
            ctx.reserve("a quotient of polynomials", bytes)?;
            ctx.check()?;
            for &(power, c) in &lower {
                rest[top - degree + power] -= big::mul(ctx, &digit, c)?;
            }
            rest[top] = digit;
        }
        let quotient = rest.split_off(degree.min(rest.len()));
        Ok(Some((Self::new(quotient), Self::new(rest))))
    }
}
