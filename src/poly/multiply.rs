//! Products and powers over Z.

use num_bigint::BigInt;

use super::IntPoly;
use crate::arith::{big, float};
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let (ours, theirs): (Vec<_>, Vec<_>) = (self.terms().collect(), other.terms().collect());
        let degree = self.degree() + other.degree();
        let terms = (ours.len() as f64 * theirs.len() as f64).min(degree as f64 + 1.0);
        let bits =
            (self.bits() + other.bits()) as f64 + float::ceil_log2(ours.len().min(theirs.len())) as f64;
        ctx.reserve_poly("a product of polynomials", degree as f64, terms, bits)?;
        let mut product = vec![BigInt::ZERO; degree + 1];
        for &(i, a) in &ours {
            ctx.check()?;
            for &(j, b) in &theirs {
                product[i + j] += big::mul(ctx, a, b)?;
            }
        }
        Ok(Self::new(product))
    }

    pub fn pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        let mut power = Self::constant(1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.mul(ctx, &power)?;
            if exponent >> bit & 1 == 1 {
                power = power.mul(ctx, self)?;
            }
        }
        Ok(power)
    }
}
