//! An expression's value in interval arithmetic, with each step rounded outward to one working precision.

use std::sync::Arc;

use super::fold::{Pass, Values, fold};
use super::{Kind, Node};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::power::power;
use crate::real::arithmetic::Operation;
use crate::real::enclosure::DyadicInterval;

/// Numbers stay within 2 to plus or minus this, so that no exponent overflows.
const MAX_MAGNITUDE: i64 = 1 << 46;

impl Node {
    /// An interval that holds the number, or `None` if the precision is too low to give one. The intervals shrink
    /// to the number as `bits` rises.
    pub(super) fn enclose(self: &Arc<Self>, ctx: &Context, bits: i64) -> Result<Option<Arc<DyadicInterval>>> {
        ctx.reserve_number("the working precision", bits as f64)?;
        fold(ctx, self, &mut Intervals { ctx, bits })
    }
}

struct Intervals<'a> {
    ctx: &'a Context,
    bits: i64,
}

impl Pass for Intervals<'_> {
    type Value = Arc<DyadicInterval>;

    fn bytes(value: &Self::Value) -> f64 {
        size_of::<DyadicInterval>() as f64 + value.bytes()
    }

    fn known(&mut self, node: &Arc<Node>) -> Result<Option<Self::Value>> {
        let Some(cache) = node.cached(|cache| Some(cache.clone())) else { return Ok(None) };
        Ok(match (cache.enclosure, cache.explicit) {
            // An enclosure from before the number was explicit may be far wider than its precision.
            (_, Some(explicit)) => Some(Arc::new(explicit.relative_bounds(self.ctx, self.bits)?)),
            (Some((bits, enclosure)), _) if bits == self.bits => Some(enclosure),
            (Some((bits, enclosure)), _) if bits > self.bits => Some(Arc::new(enclosure.rounded(self.bits))),
            _ => None,
        })
    }

    fn step(
        &mut self,
        node: &Arc<Node>,
        x: Values<Self::Value>,
        is_shared: bool,
    ) -> Result<Option<Self::Value>> {
        let (ctx, bits) = (self.ctx, self.bits);
        let value = match &node.kind {
            Kind::Fraction(x) => Some(DyadicInterval::around(ctx, x.numer(), x.denom(), bits)?),
            Kind::Root(x) => Some(x.relative_bounds(ctx, bits)?),
            Kind::Apply(Operation::Add) => Some(x[0].rounded_sum(&x[1], bits)),
            Kind::Apply(Operation::Sub) => Some(x[0].rounded_sum(&(*x[1]).clone().neg(), bits)),
            Kind::Apply(Operation::Mul) => Some(x[0].mul(ctx, &x[1], bits)?),
            Kind::Apply(Operation::Div) => {
                x[1].recip(ctx, bits)?.map(|y| x[0].mul(ctx, &y, bits)).transpose()?
            }
            Kind::Power(exponent) => power(&Some((*x[0]).clone()), *exponent, |a, b| match (a, b) {
                (Some(a), Some(b)) => in_range(a.mul(ctx, b, bits)?),
                _ => Ok(None),
            })?,
            Kind::Radical(index) => x[0].nth_root(ctx, *index, bits)?,
            Kind::Value(poly) => self.value(poly, &x[0])?,
            Kind::EnclosedRoot(root) => root.enclose(ctx, &x, bits)?,
        };
        let Some(value) = value.map(in_range).transpose()?.flatten().map(Arc::new) else { return Ok(None) };
        if is_shared {
            node.learn(ctx, value.bytes(), |cache| {
                if cache.enclosure.as_ref().is_none_or(|known| known.0 < bits) {
                    cache.enclosure = Some((bits, value.clone()));
                }
            });
        }
        Ok(Some(value))
    }
}

impl Intervals<'_> {
    fn value(&self, poly: &Poly, x: &DyadicInterval) -> Result<Option<DyadicInterval>> {
        let (ctx, bits) = (self.ctx, self.bits);
        if x.sign() != Some(0) && x.magnitude() as f64 * poly.numer().degree() as f64 > MAX_MAGNITUDE as f64 {
            return if is_narrow(x) { Err(out_of_range()) } else { Ok(None) };
        }
        x.image_over(ctx, poly, bits).map(Some)
    }
}

/// The interval, if its exponents are in range. A wide one may be out of range only for want of precision.
fn in_range(x: DyadicInterval) -> Result<Option<DyadicInterval>> {
    match x.magnitude() {
        size if size.abs() <= MAX_MAGNITUDE || x.sign() == Some(0) => Ok(Some(x)),
        _ if is_narrow(&x) => Err(out_of_range()),
        size if size > 0 => Ok(None),
        _ => Ok(Some(DyadicInterval { lo: -Dyadic::pow2(-MAX_MAGNITUDE), hi: Dyadic::pow2(-MAX_MAGNITUDE) })),
    }
}

fn is_narrow(x: &DyadicInterval) -> bool {
    x.least_magnitude().is_some_and(|least| x.magnitude() - least < 8)
}

fn out_of_range() -> Error {
    Error::Limit("the number's binary exponent is past the limit of 2^46".to_owned())
}
