//! Resultants and discriminants over Z.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow};

use super::IntPoly;
use crate::arith::big;
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    /// The determinant of Sylvester's matrix; 0 if either polynomial is zero.
    pub fn resultant(&self, ctx: &Context, other: &Self) -> Result<BigInt> {
        if self.is_zero() || other.is_zero() {
            return Ok(BigInt::ZERO);
        }
        // Res(A, B) = (−1)^(ab)·lead(B)^(a−c)·(−divisor/scale)^b·Res(B, C), for degrees a, b and c.
        let (mut a, mut current, mut factor) = (self.degree(), other.clone(), BigRational::one());
        self.remainder_sequence(ctx, other, |step| {
            let (b, c) = (current.degree(), step.member.degree());
            let ratio = BigRational::new(step.divisor * if a % 2 == 1 { 1 } else { -1 }, step.scale);
            factor *= Pow::pow(ratio, b) * big::pow(ctx, current.lead(), (a - c) as u64)?;
            (a, current) = (b, step.member.clone());
            Ok(())
        })?;
        match (a, current.degree()) {
            (_, 0) => Ok((factor * big::pow(ctx, current.lead(), a as u64)?).to_integer()),
            _ => Ok(BigInt::ZERO),
        }
    }

    /// (−1)^(n(n−1)/2)·Res(P, P′)/lead(P), for a degree n of at least 1.
    pub fn discriminant(&self, ctx: &Context) -> Result<BigInt> {
        let quotient = big::div_floor(ctx, &self.resultant(ctx, &self.derivative())?, self.lead())?.0;
        Ok(if self.degree() % 4 >= 2 { -quotient } else { quotient })
    }
}
