//! The Cauchy index of Q/P (Sturm 1835, no. 20): the variations that the chain of P and Q loses.
//!
//! A chain costs far more than the real roots of P, unless it is short. So the methods are tried in this order:
//!
//! 1. the sign of Q at each root of P, in doubles;
//! 2. the chain, if it ends within a small share of what the last method is likely to cost;
//! 3. the order of the roots of P and Q, which takes far less precision than evaluating Q at a root of P.

use std::cmp::Ordering;
use std::ops::{Bound, RangeBounds};

use super::FilteredPoint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly, PrimitiveSequence};
use crate::real::{Interval, Real, Roots};
use crate::sign::variations;

/// The cycles that a chain may always take, and the most poles that each add to them.
const LEAST_BUDGET: f64 = 20_000.0;
const MOST_BUDGETED_POLES: usize = 30;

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
            let (q, p) = (self.numer(), denominator.numer());
            let poles = denominator.roots(ctx, (interval.lo, interval.hi))?;
            if let Some(index) = by_signs(ctx, q, p, &poles, interval)? {
                return Ok(index);
            }
            let common = q.gcd(ctx, p)?;
            let (q, p) = (q.quotient(ctx, &common)?, p.quotient(ctx, &common)?);
            let _held = ctx.hold("the Cauchy index", 2.0 * (q.bytes() + p.bytes()))?;
            // Enough for a short chain, and well under what it takes to put that many roots in order.
            let budget =
                LEAST_BUDGET + 2.0 * poles.len().min(MOST_BUDGETED_POLES) as f64 * (q.bytes() + p.bytes());
            if let Some(index) = by_chain(ctx, &q, &p, interval, budget)? {
                return Ok(index);
            }
            let p = Self::from(p);
            let poles = if common.degree() == 0 { poles } else { p.roots(ctx, (interval.lo, interval.hi))? };
            by_order(ctx, &q.into(), &p, &poles, interval)
        })
    }
}

/// The sign just above every root in the interval.
fn sign_above(ctx: &Context, poly: &IntPoly, interval: Interval<'_>) -> Result<i8> {
    let Some(hi) = interval.hi_end() else { return Ok(poly.sign_at_infinity(true)) };
    let (order, above) = FilteredPoint::new(ctx, hi)?.order_of(ctx, poly)?;
    Ok(if order % 2 == 1 && matches!(interval.hi, Bound::Excluded(_)) { -above } else { above })
}

/// `None` unless doubles prove Q's sign at each root of P. Each pole of odd order adds the sign of Q/P just above it.
fn by_signs(
    ctx: &Context,
    q: &IntPoly,
    p: &IntPoly,
    poles: &Roots,
    interval: Interval<'_>,
) -> Result<Option<i64>> {
    let (mut index, mut above) = (0, sign_above(ctx, p, interval)?);
    for (pole, order) in poles.iter().rev() {
        let Some(sign @ (-1 | 1)) = FilteredPoint::new(ctx, &pole)?.quick_sign_of(ctx, q)? else {
            return Ok(None);
        };
        if order % 2 == 1 {
            (index, above) = (index + i64::from(sign * above), -above);
        }
    }
    Ok(Some(index))
}

/// About how many cycles the member after A and B takes.
fn step_cost(a: &IntPoly, b: &IntPoly) -> f64 {
    let steps = (a.degree() + 1).saturating_sub(b.degree()) as f64;
    let (a_words, b_words) = (a.bits() as f64 / 64.0, b.bits() as f64 / 64.0);
    let products = (steps + 1.0) * b.terms().count() as f64 + 10.0;
    1000.0 + 10.0 * a.degree() as f64 + products * (40.0 + (a_words + steps * b_words) * (b_words + 1.0))
}

/// `None` if it would take more cycles than the `budget`. P and Q are coprime, so only P's sign needs care at an end: it
/// is taken just outside a closed end and just inside an open one.
fn by_chain(
    ctx: &Context,
    q: &IntPoly,
    p: &IntPoly,
    interval: Interval<'_>,
    mut budget: f64,
) -> Result<Option<i64>> {
    let mut members = vec![p.copy(ctx)?.primitive(ctx)?, q.copy(ctx)?.primitive(ctx)?];
    let (mut sequence, mut held) = (PrimitiveSequence::default(), ctx.hold("the chain", 0.0)?);
    while let [.., a, b] = &members[..]
        && b.degree() > 0
    {
        budget -= step_cost(a, b);
        if budget < 0.0 {
            return Ok(None);
        }
        let member = match sequence.next(ctx, a, b).and_then(|next| held.add(next.bytes()).map(|()| next)) {
            Err(Error::Limit(_)) => return Ok(None),
            member => member?,
        };
        members.push(member);
    }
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
    Ok(Some(at_end(interval.lo, false)? - at_end(interval.hi, true)?))
}

/// P and Q are coprime, so their roots of even order change nothing.
fn by_order(ctx: &Context, q: &Poly, p: &Poly, poles: &Roots, interval: Interval<'_>) -> Result<i64> {
    let sign = sign_above(ctx, p.numer(), interval)? * sign_above(ctx, q.numer(), interval)?;
    let zeros = q.roots(ctx, (interval.lo, interval.hi))?;
    let is_odd = |(_, order): &(Real, usize)| order % 2 == 1;
    Ok(index_from_roots(ctx, zeros.iter().filter(is_odd), poles.iter().filter(is_odd), sign, interval)?.0)
}

/// The signs of Q at ascending points of an interval, none of which is a root, from the order of Q's roots among them.
pub(crate) fn signs_by_order(
    ctx: &Context,
    q: &Poly,
    points: &[Real],
    interval: Interval<'_>,
) -> Result<Vec<i8>> {
    let zeros = q.roots(ctx, (interval.lo, interval.hi))?;
    let mut zeros = zeros.iter().rev().filter(|(_, order)| order % 2 == 1).peekable();
    let (mut sign, mut signs) = (sign_above(ctx, q.numer(), interval)?, vec![0; points.len()]);
    for (point, slot) in points.iter().zip(&mut signs).rev() {
        while let Some((zero, _)) = zeros.peek()
            && zero.compare(ctx, point)?.is_gt()
        {
            zeros.next();
            sign = -sign;
        }
        *slot = sign;
    }
    Ok(signs)
}

/// The Cauchy index of Q/P in an interval, and the number of roots that they share, with multiplicity, from the
/// ascending roots of each and the sign of Q/P above them all.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{effort, families, up_to};

    #[test]
    fn the_three_methods_agree() {
        let (ctx, rng) = (&Context::new(), &mut fastrand::Rng::with_seed(1));
        let mut by_doubles = 0;
        for _ in 0..150 * effort() {
            // The even numbers may be poles, and the odd ones zeros.
            let [p, q] = [0, 1].map(|parity| {
                let rest = up_to(rng, 4, 20);
                let factors = (0..rng.u8(..6)).map(|_| IntPoly::from_i64(&[2 * rng.i64(-2..2) + parity, 1]));
                Poly::from(families::product(factors.chain([rest])))
            });
            let ends = [rng.i64(-5..=0), rng.i64(1..5)].map(Real::from);
            let [lo, hi] = ends
                .each_ref()
                .map(|end| [Bound::Included(end), Bound::Excluded(end), Bound::Unbounded][rng.usize(..3)]);
            if p.gcd(ctx, &q).unwrap().degree() == Some(0) {
                let (interval, poles) = (Interval { lo, hi }, p.roots(ctx, (lo, hi)).unwrap());
                let index = by_order(ctx, &q, &p, &poles, interval).unwrap();
                assert_eq!(by_chain(ctx, q.numer(), p.numer(), interval, f64::INFINITY), Ok(Some(index)));
                if let Some(quick) = by_signs(ctx, q.numer(), p.numer(), &poles, interval).unwrap() {
                    assert_eq!(quick, index);
                    by_doubles += 1;
                }
                let points: Vec<_> = poles.iter().map(|(pole, _)| pole).collect();
                let signs: Result<Vec<_>> = points.iter().map(|point| q.sign_at(ctx, point)).collect();
                assert_eq!(signs_by_order(ctx, &q, &points, interval), signs);
            }
        }
        assert!(by_doubles > 50);
    }
}
