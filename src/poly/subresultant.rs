//! Sylvester's fraction-free remainder sequence:
//!
//! ```text
//! |lead Tₖ|^(δ+1)·Tₖ₋₁ = Q·Tₖ − g·h^δ·Tₖ₊₁,     δ = deg Tₖ₋₁ − deg Tₖ,
//! ```
//!
//! where g = h = 1 at first, and after each step g = |lead Tₖ| and h = g^δ/h^(δ−1). Up to sign these are
//! Collins's subresultants, so every division is exact. All the factors are positive, so each member is a
//! positive multiple of Euclid's negated remainder.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::IntPoly;
use crate::arith::big;
use crate::context::Context;
use crate::error::Result;

/// One step: `scale`·Tₖ₋₁ = Q·Tₖ − `divisor`·`member`, with both factors positive.
pub(crate) struct Step<'a> {
    pub member: &'a IntPoly,
    pub scale: BigInt,
    pub divisor: BigInt,
}

impl IntPoly {
    /// Hands `visit` each nonzero member that follows `self` and `second`, by plain exact division.
    pub fn remainder_sequence(
        &self,
        ctx: &Context,
        second: &Self,
        mut visit: impl FnMut(Step<'_>) -> Result<()>,
    ) -> Result<()> {
        let (mut previous, mut current) = (self.clone(), second.clone());
        let (mut g, mut h) = (BigInt::one(), BigInt::one());
        while current.degree() > 0 && !previous.is_zero() {
            let (scale, _, remainder) = previous.plain_pseudo_div_rem(ctx, &current)?;
            if remainder.is_zero() {
                break;
            }
            // While the degrees rise the remainder is the dividend itself, and the recurrence has not begun.
            let mut divisor = BigInt::one();
            if let Some(gap) = previous.degree().checked_sub(current.degree()) {
                let h_power = big::pow(ctx, &h, gap as u64)?;
                divisor = big::mul(ctx, &g, &h_power)?;
                g = current.lead().abs();
                h = big::div_floor(ctx, &big::mul(ctx, &big::pow(ctx, &g, gap as u64)?, &h)?, &h_power)?.0;
            }
            let member = (-remainder).divided(ctx, &divisor)?;
            visit(Step { member: &member, scale, divisor })?;
            previous = std::mem::replace(&mut current, member);
        }
        Ok(())
    }

    /// [`Self::sylvester_chain`] by exact division alone, for the oracle.
    pub fn plain_chain(&self, ctx: &Context, second: &Self) -> Result<Vec<Self>> {
        let mut members = vec![self.clone()];
        members.extend((!second.is_zero()).then(|| second.clone()));
        let mut bytes = 0.0;
        self.remainder_sequence(ctx, second, |step| {
            bytes += step.member.bytes();
            ctx.reserve("the chain", bytes)?;
            members.push(step.member.clone());
            Ok(())
        })?;
        Ok(members)
    }
}
