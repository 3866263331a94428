//! Approximate values, of any size and through any cancellation.

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::real::{AlgebraicPoly, Real};

/// A value that still cancels at this precision is drawn as 0.
const MOST_BITS: i64 = 1 << 16;
/// Bits of a value that must outlast the cancellation, rounding errors included.
const SPARE_BITS: i64 = 48;

/// A sign and the binary logarithm of a size.
#[derive(Clone, Copy, Debug)]
pub(super) struct LogValue {
    pub sign: f64,
    pub log2: f64,
}

impl LogValue {
    pub const ZERO: Self = Self { sign: 0.0, log2: f64::NEG_INFINITY };
}

pub(super) struct Sampler {
    /// The nonzero terms, descending, each with its coefficient to `known_bits` bits.
    terms: Vec<(usize, Real, Dyadic)>,
    known_bits: i64,
    /// The precision to try first.
    bits: i64,
}

/// The leading `bits` bits of a nonzero number.
pub(super) fn leading(ctx: &Context, x: &Real, bits: i64) -> Result<Dyadic> {
    let mut unit = -bits;
    loop {
        let (floor, exact) = x.floor_to(ctx, unit)?;
        if exact || !floor.is_zero() && floor.magnitude() - unit > bits {
            return Ok(floor.truncated(bits));
        }
        unit *= 2;
    }
}

impl Sampler {
    pub fn new(ctx: &Context, poly: &AlgebraicPoly) -> Result<Self> {
        let mut terms = Vec::new();
        for power in (0..=poly.degree().unwrap_or(0)).rev() {
            let c = poly.coeff(ctx, power)?;
            if c.sign(ctx)? != 0 {
                ctx.reserve("the picture", 256.0 * terms.len() as f64)?;
                terms.push((power, c, Dyadic::ZERO));
            }
        }
        Ok(Self { terms, known_bits: 0, bits: 128 })
    }

    fn know(&mut self, ctx: &Context, bits: i64) -> Result<()> {
        if self.known_bits < bits {
            ctx.reserve("the picture", self.terms.len() as f64 * (256 + bits / 8) as f64)?;
            for (_, c, rounded) in &mut self.terms {
                *rounded = leading(ctx, c, bits)?;
            }
            self.known_bits = bits;
        }
        Ok(())
    }

    /// The binary logarithm of about the size of the largest complex root, or 0 for a monomial.
    pub fn reach(&mut self, ctx: &Context) -> Result<f64> {
        self.know(ctx, self.bits)?;
        let (degree, _, lead) = &self.terms[0];
        let each =
            self.terms[1..].iter().map(|(power, _, c)| (c.log2() - lead.log2()) / (degree - power) as f64);
        Ok(each.reduce(f64::max).unwrap_or(0.0))
    }

    pub fn at(&mut self, ctx: &Context, x: &Dyadic) -> Result<LogValue> {
        let mut bits = self.bits;
        while bits <= MOST_BITS {
            self.know(ctx, bits)?;
            if let Some(value) = self.horner(ctx, x, bits)? {
                self.bits = (bits / 2).max(self.bits);
                return Ok(value);
            }
            bits *= 2;
        }
        Ok(LogValue::ZERO)
    }

    /// `None` if cancellation leaves too few correct bits.
    fn horner(&self, ctx: &Context, x: &Dyadic, bits: i64) -> Result<Option<LogValue>> {
        let (mut sum, mut above, mut largest) = (Dyadic::ZERO, self.terms[0].0, f64::NEG_INFINITY);
        let growth = if x.is_zero() { f64::MIN } else { x.log2() };
        for (power, _, c) in &self.terms {
            ctx.check()?;
            sum = sum.times(ctx, &x.power(ctx, above - power, bits)?, bits)?;
            // A term that is too small to show must not make the sum long.
            sum = match if sum.is_zero() { i64::MIN } else { sum.magnitude() - c.magnitude() } {
                gap if gap > bits => sum,
                gap if gap < -bits => c.clone(),
                _ => &sum + c,
            };
            largest = largest.max(c.log2() + *power as f64 * growth);
            above = *power;
        }
        sum = sum.times(ctx, &x.power(ctx, above, bits)?, bits)?;
        let is_sound = !sum.is_zero() && sum.log2() > largest - (bits - SPARE_BITS) as f64;
        Ok(is_sound.then(|| LogValue { sign: sum.sign().into(), log2: sum.log2() }))
    }
}
