//! Interval arithmetic on dyadic ends, rounded outward (Moore 1966). A product costs two products of ends, or
//! four if a factor holds 0.

use super::number::Real;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::power::power;

/// A closed interval that holds some number.
#[derive(Clone, Debug, Default)]
pub(super) struct DyadicInterval {
    pub lo: Dyadic,
    pub hi: Dyadic,
}

impl From<Dyadic> for DyadicInterval {
    fn from(x: Dyadic) -> Self {
        Self { lo: x.clone(), hi: x }
    }
}

impl Real {
    /// The multiples of 2^−`bits` on either side. They depend on the number alone and not on earlier
    /// refinement, so they may appear in an answer.
    pub(super) fn enclose(&self, ctx: &Context, bits: i64) -> Result<DyadicInterval> {
        let (lo, exact) = self.floor_to(ctx, -bits)?;
        Ok(if exact { lo.into() } else { DyadicInterval { hi: &lo + &Dyadic::pow2(-bits), lo } })
    }
}

impl DyadicInterval {
    /// The sign throughout, if there is one.
    pub fn sign(&self) -> Option<i8> {
        (self.lo.sign() == self.hi.sign()).then(|| self.lo.sign())
    }

    /// An e with |x| < 2^e throughout.
    pub fn magnitude(&self) -> i64 {
        self.lo.magnitude().max(self.hi.magnitude())
    }

    /// An e with |x| ≥ 2^e throughout, unless it holds 0.
    pub fn least_magnitude(&self) -> Option<i64> {
        (self.sign()? != 0).then(|| self.lo.magnitude().min(self.hi.magnitude()) - 1)
    }

    pub fn add(&self, other: &Self) -> Self {
        Self { lo: &self.lo + &other.lo, hi: &self.hi + &other.hi }
    }

    pub fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }

    /// The product, to about `bits` significant bits.
    pub fn mul(&self, ctx: &Context, other: &Self, bits: i64) -> Result<Self> {
        ctx.check()?;
        let times = |a: &Dyadic, b: &Dyadic| a.product(ctx, b);
        let (a, b) = (self, other);
        let (lo, hi) = match (a.sign(), b.sign()) {
            (Some(1), Some(1)) => (times(&a.lo, &b.lo)?, times(&a.hi, &b.hi)?),
            (Some(1), Some(-1)) => (times(&a.hi, &b.lo)?, times(&a.lo, &b.hi)?),
            (Some(-1), Some(1)) => (times(&a.lo, &b.hi)?, times(&a.hi, &b.lo)?),
            (Some(-1), Some(-1)) => (times(&a.hi, &b.hi)?, times(&a.lo, &b.lo)?),
            _ => {
                let [p, q, r, s] =
                    [times(&a.lo, &b.lo)?, times(&a.lo, &b.hi)?, times(&a.hi, &b.lo)?, times(&a.hi, &b.hi)?];
                ((&p).min(&q).min(&r).min(&s).clone(), p.max(q).max(r).max(s))
            }
        };
        Ok(Self { lo, hi }.rounded(bits))
    }

    fn rounded(&self, bits: i64) -> Self {
        let unit = self.magnitude() - bits;
        Self { lo: self.lo.floor_to(unit), hi: self.hi.ceil_to(unit) }
    }

    /// The reciprocal, to about `bits` significant bits, unless it holds 0.
    pub fn recip(&self, ctx: &Context, bits: i64) -> Result<Option<Self>> {
        if self.least_magnitude().is_none() {
            return Ok(None);
        }
        let unit = -self.magnitude() - bits;
        let below = |x: &Dyadic| Dyadic::pow2(0).over(ctx, x, unit);
        Ok(Some(Self { lo: below(&self.hi)?, hi: &below(&self.lo)? + &Dyadic::pow2(unit) }))
    }

    /// A positive power, to about `bits` significant bits.
    pub fn pow(&self, ctx: &Context, exponent: u64, bits: i64) -> Result<Self> {
        power(&self.rounded(bits), exponent, |a, b| a.mul(ctx, b, bits))
    }

    /// The values on this interval of a polynomial with these ascending coefficients.
    pub fn horner(&self, ctx: &Context, coeffs: &[Self], bits: i64) -> Result<Self> {
        coeffs.iter().rev().try_fold(Self::default(), |value, c| Ok(value.mul(ctx, self, bits)?.add(c)))
    }

    /// The values on this interval of an integer polynomial.
    pub fn eval_poly(&self, ctx: &Context, poly: &IntPoly, bits: i64) -> Result<Self> {
        let (mut value, mut above) = (Self::default(), poly.degree());
        let raised = |value: Self, gap: usize| match gap {
            0 => Ok(value),
            1 => value.mul(ctx, self, bits),
            _ => value.mul(ctx, &self.pow(ctx, gap as u64, bits)?, bits),
        };
        for (power, c) in poly.terms().rev() {
            value = raised(value, above - power)?.add(&Dyadic::from(c.clone()).into());
            above = power;
        }
        raised(value, above)
    }
}

/// The first answer of `attempt` as the precision doubles. It must succeed at some precision.
pub(super) fn with_rising_precision<T>(
    ctx: &Context,
    mut attempt: impl FnMut(i64) -> Result<Option<T>>,
) -> Result<T> {
    let mut bits = 64;
    loop {
        ctx.check()?;
        if let Some(answer) = attempt(bits)? {
            return Ok(answer);
        }
        bits *= 2;
        ctx.reserve_number("the working precision", bits as f64)?;
    }
}
