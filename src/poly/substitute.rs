//! Exact evaluation, Taylor shifts and composition over Z.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::IntPoly;
use crate::arith::big;
use crate::arith::sign::sign_of;
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    /// `denom`ⁿ·P(`numer`/`denom`), by Horner's rule over the nonzero terms.
    pub fn eval_homogeneous(&self, ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<BigInt> {
        let growth = (numer.bits().max(denom.bits()) as f64 - 1.0) * self.degree() as f64;
        ctx.reserve_number("an exact value of the polynomial", growth)?;
        let times_power = |value: &BigInt, base: &BigInt, exponent: usize| match exponent {
            1 => big::mul(ctx, value, base),
            _ => big::mul(ctx, value, &big::pow(ctx, base, exponent as u64)?),
        };
        // The denominator's twos are applied as shifts, so a dyadic point costs no second product.
        let twos = denom.trailing_zeros().unwrap_or(0);
        let odd = denom >> twos;
        let (mut value, mut odd_power, mut above) = (BigInt::ZERO, BigInt::one(), self.degree());
        for (power, c) in self.terms().rev() {
            ctx.check()?;
            odd_power = times_power(&odd_power, &odd, above - power)?;
            let term = big::mul(ctx, c, &odd_power)? << (twos * (self.degree() - power) as u64);
            value = times_power(&value, numer, above - power)? + term;
            above = power;
        }
        times_power(&value, numer, above)
    }

    pub fn eval_int(&self, ctx: &Context, x: &BigInt) -> Result<BigInt> {
        self.eval_homogeneous(ctx, x, &BigInt::one())
    }

    /// The sign at a fraction, by exact arithmetic alone.
    pub fn exact_sign_at(&self, ctx: &Context, x: &BigRational) -> Result<i8> {
        Ok(sign_of(&self.eval_homogeneous(ctx, x.numer(), x.denom())?))
    }

    /// P(x + `by`), by repeated synthetic division.
    pub fn shifted(self, ctx: &Context, by: &BigInt) -> Result<Self> {
        if by.is_zero() {
            return Ok(self);
        }
        let n = self.degree();
        let bits = self.bits() as f64 + n as f64 * by.bits() as f64;
        ctx.reserve_poly("a Taylor shift", n as f64, n as f64, bits)?;
        let mut coeffs = self.into_coeffs();
        for done in 0..n {
            for i in (done..n).rev() {
                if i % 64 == done % 64 {
                    ctx.check()?;
                }
                let (low, high) = coeffs.split_at_mut(i + 1);
                if by.is_one() {
                    low[i] += &high[0];
                } else {
                    low[i] += big::mul(ctx, &high[0], by)?;
                }
            }
        }
        Ok(Self::new(coeffs))
    }

    /// `denom`ⁿ·P(`numer`·x/`denom`).
    pub fn stretched(&self, ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<Self> {
        let n = self.degree();
        let bits = self.bits() as f64 + n as f64 * (numer.bits().max(denom.bits()) as f64 - 1.0);
        ctx.reserve_poly("a change of scale", n as f64, self.terms().count() as f64, bits)?;
        let mut coeffs = self.coeffs().to_vec();
        for (base, descending) in
            [(numer, false), (denom, true)].into_iter().filter(|(base, _)| !base.is_one())
        {
            let mut power = BigInt::one();
            for step in 1..coeffs.len() {
                ctx.check()?;
                power = big::mul(ctx, &power, base)?;
                let c = &mut coeffs[if descending { n - step } else { step }];
                *c = big::mul(ctx, c, &power)?;
            }
        }
        Ok(Self::new(coeffs))
    }

    /// P(`inner`(x)), by Horner's rule over the nonzero terms.
    pub fn compose(&self, ctx: &Context, inner: &Self) -> Result<Self> {
        ctx.reserve_poly("a composition", self.degree() as f64 * inner.degree() as f64, 0.0, 0.0)?;
        let (mut value, mut above) = (Self::ZERO, self.degree());
        for (power, c) in self.terms().rev() {
            value = &value.mul(ctx, &inner.pow(ctx, (above - power) as u64)?)? + &Self::constant(c.clone());
            above = power;
        }
        value.mul(ctx, &inner.pow(ctx, above as u64)?)
    }
}
