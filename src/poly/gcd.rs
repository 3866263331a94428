//! Greatest common divisors over Z.

use super::IntPoly;
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    /// The gcd over Q, made primitive with a positive lead; zero only if both are zero.
    pub fn gcd(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let mut last = if other.is_zero() { self } else { other }.clone();
        self.remainder_sequence(ctx, other, |step| {
            last = step.member.clone();
            Ok(())
        })?;
        last.normalized(ctx)
    }
}
