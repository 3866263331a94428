//! Exact values at fractions: by Horner's rule over the nonzero terms, or by binary splitting if they are many.
//!
//! For n terms and a point of b bits, the first costs n products by the point, and the second log n rounds of
//! products with nb bits in all.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::arith::dyadic::Dyadic;
use crate::bigint::{self, ProductSum, times_power};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::sign::sign_of;

/// Past this many terms a value is found by halves, and sooner for a dense polynomial at a short point.
const HALVED_TERMS: usize = 200;

impl IntPoly {
    /// `denom`ⁿ·P(`numer`/`denom`).
    pub fn eval_homogeneous(&self, ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<BigInt> {
        let growth = (numer.bits().max(denom.bits()) as f64 - 1.0) * self.degree() as f64;
        ctx.reserve_number("an exact value of the polynomial", growth)?;
        let is_word = numer.bits().max(denom.bits()) < 64;
        if self
            .terms()
            .nth(if is_word { HALVED_TERMS.min(self.degree() / 4 + 3) } else { HALVED_TERMS })
            .is_some()
        {
            return value_by_halves(ctx, self.coeffs(), numer, denom);
        }
        // The denominator's twos are applied as shifts, so a dyadic point costs no second product.
        let twos = denom.trailing_zeros().unwrap_or(0);
        let odd = denom >> twos;
        let (mut value, mut odd_power, mut above) = (BigInt::ZERO, BigInt::one(), self.degree());
        for (power, c) in self.terms().rev() {
            ctx.check()?;
            odd_power = times_power(ctx, &odd_power, &odd, above - power)?;
            let term = bigint::mul(ctx, c, &odd_power)? << (twos * (self.degree() - power) as u64);
            value = times_power(ctx, &value, numer, above - power)? + term;
            above = power;
        }
        times_power(ctx, &value, numer, above)
    }

    pub fn eval_int(&self, ctx: &Context, x: &BigInt) -> Result<BigInt> {
        self.eval_homogeneous(ctx, x, &BigInt::one())
    }

    /// The sign at a fraction, by exact arithmetic alone.
    pub fn exact_sign_at(&self, ctx: &Context, x: &BigRational) -> Result<i8> {
        Ok(sign_of(&self.eval_homogeneous(ctx, x.numer(), x.denom())?))
    }

    /// Whether a fraction p/q in lowest terms is a root. The division by qx − p is then exact over Z.
    /// Dividing from the end with the larger of |p| and q keeps the quotient's coefficients about as small as P's. Most
    /// other fractions fail at the first step.
    pub(crate) fn vanishes_at(&self, ctx: &Context, x: &BigRational) -> Result<bool> {
        if x.numer().is_zero() {
            return Ok(self.coeff(0).is_zero());
        }
        let is_small = x.numer().magnitude() <= x.denom().magnitude();
        let (numer, denom) = if is_small { (x.numer(), x.denom()) } else { (x.denom(), x.numer()) };
        let (mut carry, mut terms, mut reached) = (BigInt::ZERO, self.terms(), 0);
        while let Some((power, c)) = if is_small { terms.next_back() } else { terms.next() } {
            // Each step of the division multiplies the carry by the fraction, and must leave it whole.
            let gap = power.abs_diff(std::mem::replace(&mut reached, power));
            if !carry.is_zero() {
                if (denom.bits() - 1).saturating_mul(gap as u64) >= carry.bits() {
                    return Ok(false);
                }
                let divisor = if gap == 1 { denom } else { &bigint::pow(ctx, denom, gap as u64)? };
                let (quotient, rest) = bigint::div_floor(ctx, &carry, divisor)?;
                if !rest.is_zero() {
                    return Ok(false);
                }
                carry = times_power(ctx, &quotient, numer, gap)?;
            }
            carry += c;
        }
        Ok(carry.is_zero())
    }

    /// The same for a nonzero dyadic number, whose power of two must divide an end coefficient.
    pub(crate) fn vanishes_at_dyadic(&self, ctx: &Context, x: &Dyadic) -> Result<bool> {
        let end = if x.exponent() < 0 { self.lead() } else { self.coeff(self.valuation()) };
        Ok(end.trailing_zeros() >= Some(x.exponent().unsigned_abs())
            && self.vanishes_at(ctx, &x.to_rational())?)
    }
}

/// Σ cᵢ·`numer`ⁱ·`denom`ⁿ⁻ⁱ. Each round joins neighbouring blocks of one length, of which the last may be shorter.
fn value_by_halves(ctx: &Context, coeffs: &[BigInt], numer: &BigInt, denom: &BigInt) -> Result<BigInt> {
    let (mut values, mut len) = first_blocks(ctx, coeffs, numer, denom)?;
    let [numer_power, denom_power] = [numer, denom].map(|base| bigint::pow(ctx, base, len as u64));
    let (mut numer_power, mut denom_power) = (numer_power?, denom_power?);
    while values.len() > 1 {
        let growth = coeffs.len() as f64 * numer.bits().max(denom.bits()) as f64 / 8.0;
        ctx.reserve("an exact value of the polynomial", size_of_val(&*values) as f64 + growth)?;
        let joined = values.chunks(2).enumerate().map(|(i, pair)| {
            let [low, high] = pair else { return Ok(pair[0].clone()) };
            if i % 64 == 0 {
                ctx.check()?;
            }
            let low = match coeffs.len() - (2 * i + 1) * len {
                _ if denom.is_one() => return Ok(bigint::mul(ctx, high, &numer_power)? + low),
                high_len if high_len < len => times_power(ctx, low, denom, high_len)?,
                _ => bigint::mul(ctx, low, &denom_power)?,
            };
            Ok(low + bigint::mul(ctx, high, &numer_power)?)
        });
        (values, len) = (joined.collect::<Result<_>>()?, 2 * len);
        if values.len() > 1 {
            numer_power = bigint::mul(ctx, &numer_power, &numer_power)?;
            denom_power = bigint::mul(ctx, &denom_power, &denom_power)?;
        }
    }
    Ok(values.into_owned().swap_remove(0))
}

/// The values of the longest blocks whose terms' factors are words, and that length.
fn first_blocks<'a>(
    ctx: &Context,
    coeffs: &'a [BigInt],
    numer: &BigInt,
    denom: &BigInt,
) -> Result<(Cow<'a, [BigInt]>, usize)> {
    let Some((u, v)) = bigint::word(numer).zip(bigint::word(denom)) else {
        return Ok((Cow::Borrowed(coeffs), 1));
    };
    let len = (i64::MAX.ilog(u.abs().max(v.abs()).max(2)) as usize + 1).min(coeffs.len());
    let factors = |len: usize| -> Vec<BigInt> {
        (0..len as u32).map(|i| (u.pow(i) * v.pow(len as u32 - 1 - i)).into()).collect()
    };
    ctx.reserve("an exact value of the polynomial", (size_of_val(coeffs) / len) as f64)?;
    let (mut weights, mut sum) = (factors(len), ProductSum::default());
    let values = coeffs.chunks(len).map(|block| {
        ctx.tick()?;
        if block.len() < len {
            weights = factors(block.len());
        }
        block.iter().zip(&weights).try_for_each(|(c, weight)| sum.add(ctx, c, weight))?;
        Ok(sum.take())
    });
    Ok((values.collect::<Result<_>>()?, len))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, trials, up_to};

    #[test]
    fn values_are_those_of_the_plain_rule() {
        trials(1, 60, |ctx, rng| {
            let poly = up_to(rng, 400, 1500);
            let [numer, denom] = [rng.u64(1..70), rng.u64(1..70)]
                .map(|bits| integer(rng, if bits > 50 { 61 + bits % 5 } else { bits % 9 + 1 }));
            let step = |(sum, power): (BigInt, BigInt), c| (sum * &numer + c * &power, power * &denom);
            let expected = poly.coeffs().iter().rev().fold((BigInt::ZERO, BigInt::one()), step).0;
            assert_eq!(poly.eval_homogeneous(ctx, &numer, &denom).unwrap(), expected);
            let x = BigRational::new(numer, denom);
            assert_eq!(poly.vanishes_at(ctx, &x).unwrap(), expected.is_zero());
            let gap = rng.usize(1..9);
            let planted = IntPoly::with_root(&x.pow(gap as i32)).inflated(ctx, 1, gap).unwrap();
            assert!(planted.mul(ctx, &poly).unwrap().vanishes_at(ctx, &x).unwrap());
        });
    }
}
