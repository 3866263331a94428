//! Interval arithmetic on dyadic ends, rounded outward (Moore 1966). A product costs two products of ends, or
//! four if a factor holds 0.

use num_bigint::BigInt;

use super::number::{Real, Repr};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{IntPoly, Poly};
use crate::power::power;

/// A closed interval that holds some number.
#[derive(Clone, Debug, Default)]
pub(crate) struct DyadicInterval {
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

    /// The point 0, or an interval whose width is under 2^(3 − `bits`) times each of its ends. It depends on earlier
    /// calls: use it to decide, and keep it out of answers.
    pub(super) fn relative_bounds(&self, ctx: &Context, bits: i64) -> Result<DyadicInterval> {
        match &self.0 {
            Repr::Rational(x) => DyadicInterval::around(ctx, x.numer(), x.denom(), bits),
            Repr::Algebraic(number) => number.refine(ctx, |root| {
                root.narrow_relative(ctx, bits)?;
                Ok(DyadicInterval::outward(&root.bracket.lo, &root.bracket.hi, bits))
            }),
            Repr::Lazy(node) if node.sign(ctx)? == 0 => Ok(DyadicInterval::default()),
            Repr::Lazy(node) => {
                let around = node.narrow(ctx, &|x| x.least_magnitude().map(|least| least + 3 - bits))?;
                ctx.reserve_number("so small a number", -around.magnitude() as f64)?;
                Ok(around)
            }
        }
    }

    /// An interval of one sign around the number, with about `bits` significant bits, that depends on the number
    /// alone. Unlike [`Real::enclose`], it meets no tie at an integer or another number of few bits.
    pub(super) fn fixed_bounds(&self, ctx: &Context, bits: i64) -> Result<DyadicInterval> {
        if let Repr::Rational(x) = &self.0 {
            return DyadicInterval::around(ctx, x.numer(), x.denom(), bits);
        }
        let around = self.relative_bounds(ctx, bits + 32)?;
        if around.sign() == Some(0) {
            return Ok(around);
        }
        let [lo, hi] = [around.lo, around.hi].map(|end| {
            let unit = end.magnitude() - bits;
            (&end + &Dyadic::pow2(unit - 1)).floor_to(unit)
        });
        let nearest =
            if lo == hi || self.compare(ctx, &(&lo.midpoint(&hi)).into())?.is_lt() { lo } else { hi };
        let step = Dyadic::pow2(nearest.magnitude() - bits);
        Ok(DyadicInterval { lo: &nearest - &step, hi: &nearest + &step })
    }
}

impl DyadicInterval {
    /// The fraction, to about `bits` significant bits. The denominator is positive.
    pub fn around(ctx: &Context, numer: &BigInt, denom: &BigInt, bits: i64) -> Result<Self> {
        if denom.trailing_zeros() == Some(denom.bits() - 1) {
            let x = Dyadic::new(numer.clone(), 1 - denom.bits() as i64);
            return Ok(Self::outward(&x, &x, bits));
        }
        let unit = numer.bits() as i64 - denom.bits() as i64 - bits;
        let (lo, exact) = Dyadic::floor_of_ratio(ctx, numer, denom, unit)?;
        Ok(if exact { lo.into() } else { Self { hi: &lo + &Dyadic::pow2(unit), lo } })
    }

    fn outward(lo: &Dyadic, hi: &Dyadic, bits: i64) -> Self {
        let unit = lo.magnitude().max(hi.magnitude()) - bits;
        Self { lo: lo.floor_to(unit), hi: hi.ceil_to(unit) }
    }

    pub fn rounded(&self, bits: i64) -> Self {
        Self::outward(&self.lo, &self.hi, bits)
    }

    pub fn width(&self) -> Dyadic {
        &self.hi - &self.lo
    }

    /// About how many bytes the ends' digits take.
    pub fn bytes(&self) -> f64 {
        (self.lo.mantissa().bits() + self.hi.mantissa().bits()) as f64 / 8.0
    }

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

    /// The sum, to about `bits` bits of the greater operand, however far under it the other lies.
    pub fn rounded_sum(&self, other: &Self, bits: i64) -> Self {
        let unit = self.magnitude().max(other.magnitude()) - bits;
        Self {
            lo: &self.lo.floor_to(unit) + &other.lo.floor_to(unit),
            hi: &self.hi.ceil_to(unit) + &other.hi.ceil_to(unit),
        }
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

    /// The values of an integer polynomial on this interval, to about `bits` bits of its largest term. They differ from
    /// that at one end by at most the width times a bound on the slope.
    pub fn image(&self, ctx: &Context, poly: &IntPoly, bits: i64) -> Result<Self> {
        if poly.degree() == 0 || self.sign() == Some(0) {
            return Ok(Self::from(Dyadic::from(poly.coeff(0).clone())).rounded(bits));
        }
        let far = if self.lo.abs() > self.hi.abs() { &self.lo } else { &self.hi };
        let change = poly.slope_bound(far) + self.width().magnitude();
        let unit = change.max(poly.derivative_bound(far, 0) - bits);
        let (value, reach) = (poly.approximate(ctx, far, unit)?.floor_to(unit), Dyadic::small(3, unit));
        Ok(Self { lo: &value - &reach, hi: &value + &reach })
    }

    /// [`DyadicInterval::image`] for rational coefficients.
    pub fn image_over(&self, ctx: &Context, poly: &Poly, bits: i64) -> Result<Self> {
        self.image(ctx, poly.numer(), bits)?.mul(
            ctx,
            &Self::around(ctx, &1.into(), poly.denom(), bits)?,
            bits,
        )
    }
}

/// The first answer of `attempt` as the precision doubles. It must succeed at some precision.
pub(crate) fn with_rising_precision<T>(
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
