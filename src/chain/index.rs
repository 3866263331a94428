//! The Cauchy index of Q/P (Sturm 1835, no. 20): the variations that the chain of P and Q loses.
//!
//! It costs one chain and its signs at two points. At high degree it is cheaper to isolate the roots of P and Q,
//! and to read the index from their order.

use std::cmp::Ordering;
use std::ops::{Bound, RangeBounds};

use super::FilteredPoint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::{Interval, Real};
use crate::sign::variations;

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
            if self.is_zero() || interval.is_empty(ctx)? {
                return Ok(0);
            }
            let common = self.numer().gcd(ctx, denominator.numer())?;
            let (q, p) = (self.numer().quotient(ctx, &common)?, denominator.numer().quotient(ctx, &common)?);
            let _held = ctx.hold("the Cauchy index", q.bytes() + p.bytes())?;
            if p.degree().max(q.degree()) <= CHAIN_DEGREE {
                by_chain(ctx, &q, &p, interval)
            } else {
                by_poles(ctx, q.into(), p.into(), interval)
            }
        })
    }
}

/// P and Q are coprime, so only P's sign needs care at an end: it is taken just outside a closed end and just
/// inside an open one.
fn by_chain(ctx: &Context, q: &IntPoly, p: &IntPoly, interval: Interval<'_>) -> Result<i64> {
    let members = p.sylvester_chain(ctx, q)?;
    let _held = ctx.hold("the chain", members.iter().map(IntPoly::bytes).sum())?;
    let at_end = |end: Bound<&Real>, upper: bool| -> Result<i64> {
        let (Bound::Included(x) | Bound::Excluded(x)) = end else {
            return Ok(variations(members.iter().map(|member| member.sign_at_infinity(upper))) as i64);
        };
        let point = FilteredPoint::new(ctx, x)?;
        let mut signs =
            members.iter().map(|member| point.sign_of(ctx, member)).collect::<Result<Vec<_>>>()?;
        if signs[0] == 0 {
            let (order, above) = p.order_at(ctx, x)?;
            let from_above = upper == matches!(end, Bound::Included(_));
            signs[0] = if from_above || order % 2 == 0 { above } else { -above };
        }
        Ok(variations(signs) as i64)
    };
    Ok(at_end(interval.lo, false)? - at_end(interval.hi, true)?)
}

/// P and Q are coprime, so their roots of even order change nothing.
fn by_poles(ctx: &Context, q: Poly, p: Poly, interval: Interval<'_>) -> Result<i64> {
    let sign = p.numer().sign_at_infinity(true) * q.numer().sign_at_infinity(true);
    let onward = (interval.lo, Bound::Unbounded);
    let (zeros, poles) = (q.roots(ctx, onward)?, p.roots(ctx, onward)?);
    let is_odd = |(_, order): &(Real, usize)| order % 2 == 1;
    Ok(index_from_roots(ctx, zeros.iter().filter(is_odd), poles.iter().filter(is_odd), sign, interval)?.0)
}

/// The Cauchy index of Q/P in an interval, and the number of roots that they share, with multiplicity, from the
/// ascending roots of each and the sign of Q/P at +∞.
///
/// Each pole of odd order adds the sign of Q/P just above it. That sign changes at each root of odd order, and
/// ordering the roots takes far less precision than evaluating Q at a pole.
pub(crate) fn index_from_roots(
    ctx: &Context,
    zeros: impl DoubleEndedIterator<Item = (Real, usize)>,
    poles: impl DoubleEndedIterator<Item = (Real, usize)>,
    sign_at_infinity: i8,
    interval: Interval<'_>,
) -> Result<(i64, usize)> {
    let across_root = |sign: i8, order: usize| if order % 2 == 1 { -sign } else { sign };
    let (mut zeros, mut sign_above) = (zeros.rev().peekable(), sign_at_infinity);
    let (mut index, mut shared) = (0, 0);
    for (pole, order) in poles.rev() {
        ctx.check()?;
        let mut cancelled = 0;
        while let Some((zero, times)) = zeros.peek() {
            match zero.compare(ctx, &pole)? {
                Ordering::Less => break,
                Ordering::Equal => cancelled = *times,
                Ordering::Greater => sign_above = across_root(sign_above, *times),
            }
            zeros.next();
        }
        shared += order.min(cancelled);
        if order.saturating_sub(cancelled) % 2 == 1 && interval.contains(ctx, &pole)? {
            index += i64::from(sign_above);
        }
        sign_above = across_root(sign_above, order + cancelled);
    }
    Ok((index, shared))
}
