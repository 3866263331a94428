//! The Cauchy index of Q/P (Sturm 1835, no. 20): the variations that the chain of P and Q loses.

use std::borrow::Cow;
use std::ops::{Bound, RangeBounds};

use super::Point;
use crate::arith::sign::{sign_of, variations};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::{Interval, Real};

/// Past this degree a chain costs more than finding the poles.
const CHAIN_DEGREE: usize = 48;

impl Poly {
    /// The Cauchy index of `self`/`denominator`: the jumps from −∞ to +∞ in a range, less those from +∞ to
    /// −∞. Common factors cancel. A pole on a closed end counts in full, and on an open end not at all.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let (q, p) = (Poly::from_i64(&ctx, &[-2, 0, 1])?, Poly::from_i64(&ctx, &[7, -7, 0, 1])?);
    /// assert_eq!(q.cauchy_index(&ctx, &p, ..)?, 3);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn cauchy_index(
        &self,
        ctx: &Context,
        denominator: &Self,
        range: impl RangeBounds<Real>,
    ) -> Result<i64> {
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            if denominator.is_zero() {
                return Err(Error::domain("the denominator is the zero polynomial"));
            }
            if self.is_zero() || is_empty(ctx, interval)? {
                return Ok(0);
            }
            let common = self.numer().gcd(ctx, denominator.numer())?;
            let (q, p) =
                (quotient(ctx, self.numer(), &common)?, quotient(ctx, denominator.numer(), &common)?);
            if p.degree().max(q.degree()) <= CHAIN_DEGREE {
                by_chain(ctx, &q, &p, interval)
            } else {
                by_poles(ctx, q.into(), p.into(), interval)
            }
        })
    }
}

/// `poly` over a primitive polynomial that is known to divide it.
pub(crate) fn quotient(ctx: &Context, poly: &IntPoly, divisor: &IntPoly) -> Result<IntPoly> {
    poly.div_exact(ctx, divisor)?.ok_or_else(|| Error::Internal("a known divisor left a remainder".into()))
}

pub(crate) fn is_empty(ctx: &Context, interval: Interval<'_>) -> Result<bool> {
    Ok(match (interval.lo, interval.hi) {
        (Bound::Excluded(lo), Bound::Included(hi) | Bound::Excluded(hi))
        | (Bound::Included(lo), Bound::Excluded(hi)) => lo.compare(ctx, hi)?.is_eq(),
        _ => false,
    })
}

/// The multiplicity of `x` in a nonzero polynomial, and the polynomial's sign just above `x`.
pub(crate) fn order_at(ctx: &Context, poly: &IntPoly, x: &Real) -> Result<(usize, i8)> {
    if x.sign(ctx)? == 0 {
        return Ok((poly.valuation(), sign_of(poly.coeff(poly.valuation()))));
    }
    let mut derivative = Cow::Borrowed(poly);
    let mut order = 0;
    loop {
        match derivative.sign_at_real(ctx, x)? {
            0 => derivative = Cow::Owned(derivative.derivative().primitive(ctx)?),
            sign => return Ok((order, sign)),
        }
        order += 1;
    }
}

/// P and Q are coprime, so only P's sign needs care at an end: it is taken just outside a closed end and just
/// inside an open one.
fn by_chain(ctx: &Context, q: &IntPoly, p: &IntPoly, interval: Interval<'_>) -> Result<i64> {
    let members = p.sylvester_chain(ctx, q)?;
    let at_end = |end: Bound<&Real>, upper: bool| -> Result<i64> {
        let point = match end {
            Bound::Included(x) | Bound::Excluded(x) => Point::At(x),
            Bound::Unbounded if upper => Point::Infinity,
            Bound::Unbounded => Point::NegInfinity,
        };
        let mut signs =
            members.iter().map(|member| point.sign_of(ctx, member)).collect::<Result<Vec<_>>>()?;
        if let (0, Point::At(x)) = (signs[0], point) {
            let (order, above) = order_at(ctx, p, x)?;
            let from_above = upper == matches!(end, Bound::Included(_));
            signs[0] = if from_above || order % 2 == 0 { above } else { -above };
        }
        Ok(variations(signs) as i64)
    };
    Ok(at_end(interval.lo, false)? - at_end(interval.hi, true)?)
}

/// Each pole of odd order adds the sign of Q/P just above it. That sign is known at +∞ and turns over at each
/// root of odd order, and ordering the roots takes far less precision than evaluating Q at a pole.
fn by_poles(ctx: &Context, q: Poly, p: Poly, interval: Interval<'_>) -> Result<i64> {
    let mut sign_above = p.numer().sign_at_infinity(true) * q.numer().sign_at_infinity(true);
    let onward = (interval.lo, Bound::Unbounded);
    let (zeros, poles) = (q.roots(ctx, onward)?, p.roots(ctx, onward)?);
    let is_odd = |(_, order): &(Real, usize)| order % 2 == 1;
    let mut zeros = zeros.iter().rev().filter(is_odd).peekable();
    let mut index = 0;
    for (pole, _) in poles.iter().rev().filter(is_odd) {
        ctx.check()?;
        while let Some((zero, _)) = zeros.peek()
            && zero.compare(ctx, &pole)?.is_gt()
        {
            zeros.next();
            sign_above = -sign_above;
        }
        if interval.contains(ctx, &pole)? {
            index += i64::from(sign_above);
        }
        sign_above = -sign_above;
    }
    Ok(index)
}
