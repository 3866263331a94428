//! Sylvester's fraction-free remainder sequence:
//!
//! ```text
//! |lead Tₖ|^(δ+1)·Tₖ₋₁ = Q·Tₖ − g·h^δ·Tₖ₊₁,     δ = deg Tₖ₋₁ − deg Tₖ,
//! ```
//!
//! where g = h = 1 at first, and after each step g = |lead Tₖ| and h = g^δ/h^(δ−1). Up to sign these are
//! Collins's subresultants, so every division is exact. All the factors are positive, so each member is a
//! positive multiple of Euclid's negated remainder.

pub(super) mod two_adic;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::IntPoly;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    /// [`Self::sylvester_chain`] by exact division alone, for the oracle.
    pub fn plain_chain(&self, ctx: &Context, second: &Self) -> Result<Vec<Self>> {
        let mut members = vec![self.copy(ctx)?];
        members.extend((!second.is_zero()).then(|| second.copy(ctx)).transpose()?);
        let (mut g, mut h) = (BigInt::one(), BigInt::one());
        let mut held = ctx.hold("the chain", self.bytes() + second.bytes())?;
        while let [.., previous, current] = &members[..]
            && current.degree() > 0
        {
            let remainder = previous.plain_pseudo_div_rem(ctx, current)?.2;
            if remainder.is_zero() {
                break;
            }
            // While the degrees rise the remainder is the dividend itself, and the recurrence has not begun.
            let mut divisor = BigInt::one();
            if let Some(gap) = previous.degree().checked_sub(current.degree()) {
                let h_power = bigint::pow(ctx, &h, gap as u64)?;
                divisor = bigint::mul(ctx, &g, &h_power)?;
                g = current.lead().abs();
                h = bigint::div_floor(
                    ctx,
                    &bigint::mul(ctx, &bigint::pow(ctx, &g, gap as u64)?, &h)?,
                    &h_power,
                )?
                .0;
            }
            let member = (-remainder).divided(ctx, &divisor)?;
            held.add(member.bytes())?;
            members.push(member);
        }
        Ok(members)
    }
}
