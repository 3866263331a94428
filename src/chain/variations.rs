//! Signs and variations of a chain, and Sturm's theorem (1835): V(a) − V(b) distinct roots lie in (a, b].
//!
//! A count costs the sign of every member at each end. Most come from doubles: see [`super::filter`].

use std::ops::{Bound, RangeBounds};

use smallvec::{SmallVec, smallvec};

use super::{Chain, FilteredPoint};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{IntPoly, Poly};
use crate::real::{Interval, Real};
use crate::sign::variations;

/// In a list of signs, one that is not known yet.
const UNKNOWN: i8 = 2;

type Signs = SmallVec<[i8; 128]>;

/// What a chain's last member is.
#[derive(Clone, Debug)]
pub(super) enum LastMember {
    /// A gcd of the two polynomials that the chain was made from.
    Gcd,
    /// 1, whatever their gcd.
    One,
    /// A polynomial with no root in this closed interval.
    ConstantSign(Box<(Bound<Real>, Bound<Real>)>),
}

/// A number, or an end of the line.
#[derive(Clone, Copy, Debug)]
#[allow(clippy::exhaustive_enums, reason = "the line has two ends")]
pub enum Point<'a> {
    /// −∞.
    NegInfinity,
    /// A number.
    At(&'a Real),
    /// +∞.
    Infinity,
}

impl<'a> From<&'a Real> for Point<'a> {
    fn from(x: &'a Real) -> Self {
        Self::At(x)
    }
}

impl Chain {
    /// The sign of each member at a point.
    pub fn signs(&self, ctx: &Context, at: Point<'_>) -> Result<Vec<i8>> {
        ctx.call(|| {
            let Point::At(x) = at else { return Ok(self.signs_at_infinity(at).collect()) };
            let x = FilteredPoint::new(ctx, x)?;
            let signs = self.signs_by_quotients(ctx, x, x.sign_of(ctx, self.last())?)?;
            let complete = |(sign, member): (i8, &Poly)| match sign {
                UNKNOWN => x.sign_of(ctx, member.numer()),
                sign => Ok(sign),
            };
            signs.into_iter().zip(&self.members).map(complete).collect()
        })
    }

    /// The sign variations at a point, of the chain divided by its last member (Sturm, no. 18). The division
    /// matters only where every member vanishes. A chain that was cut short is not divided.
    pub fn variations(&self, ctx: &Context, at: Point<'_>) -> Result<usize> {
        ctx.call(|| self.variations_within_call(ctx, at))
    }

    #[inline]
    pub(crate) fn variations_within_call(&self, ctx: &Context, at: Point<'_>) -> Result<usize> {
        match at {
            Point::At(x) => self.variations_at(ctx, FilteredPoint::new(ctx, x)?),
            _ => Ok(variations(self.signs_at_infinity(at))),
        }
    }

    fn variations_at(&self, ctx: &Context, x: FilteredPoint<'_>) -> Result<usize> {
        let last_sign = x.sign_of(ctx, self.last())?;
        let is_divided = last_sign == 0 && matches!(self.last_member, LastMember::Gcd);
        let mut signs = self.signs_by_quotients(ctx, x, if is_divided { 1 } else { last_sign })?;
        if is_divided && self.counts_roots {
            // A root of the gcd is still a root of P over it.
            signs[0] = 0;
        }
        let needs_divisor = is_divided && signs.contains(&UNKNOWN);
        let divisor = needs_divisor.then(|| self.last().copy(ctx)?.primitive(ctx)).transpose()?;
        let signs = &mut signs[..];
        for k in 0..signs.len() {
            if signs[k] != UNKNOWN {
                continue;
            }
            // Between opposite signs there is one variation, whatever this sign is.
            let (member, is_between) = (self.members[k].numer(), k > 0 && signs[k - 1] * signs[k + 1] == -1);
            signs[k] = match &divisor {
                _ if is_between => 0,
                Some(divisor) => x.sign_of(ctx, &member.quotient(ctx, divisor)?)?,
                None => x.sign_of(ctx, member)?,
            };
        }
        Ok(variations(signs.iter().copied()))
    }

    fn last(&self) -> &IntPoly {
        self.members[self.members.len() - 1].numer()
    }

    fn signs_at_infinity(&self, at: Point<'_>) -> impl Iterator<Item = i8> {
        let positive = matches!(at, Point::Infinity);
        self.members.iter().map(move |member| member.numer().sign_at_infinity(positive))
    }

    /// The signs of the members over the last, times `last_sign`. All but the last may be [`UNKNOWN`].
    #[inline]
    fn signs_by_quotients(&self, ctx: &Context, x: FilteredPoint<'_>, last_sign: i8) -> Result<Signs> {
        let mut signs: Signs = smallvec![UNKNOWN; self.members.len()];
        signs[self.members.len() - 1] = last_sign;
        // At 0 every sign is that of a coefficient.
        if let (Some(quotients), Some(x)) = (&self.quotients, x.rounded().filter(|x| x.mantissa != 0.0)) {
            quotients.signs(ctx, &self.members, x, &mut signs)?;
        }
        Ok(signs)
    }

    /// The number of distinct real roots in a range, of the polynomial that the chain was made from. Where the
    /// variations do not hold that number, as for another pair than P and P′, it is found afresh.
    pub fn count_roots(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<usize> {
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            if !self.counts_roots_in(ctx, interval)? {
                return self.start.count_roots(ctx, (interval.lo, interval.hi));
            }
            let mut above_lo =
                self.variations_within_call(ctx, interval.lo_end().map_or(Point::NegInfinity, Point::At))?;
            let mut above_hi =
                self.variations_within_call(ctx, interval.hi_end().map_or(Point::Infinity, Point::At))?;
            if let Bound::Included(lo) = interval.lo {
                above_lo += usize::from(self.start.sign_at(ctx, lo)? == 0);
            }
            if let Bound::Excluded(hi) = interval.hi {
                above_hi += usize::from(self.start.sign_at(ctx, hi)? == 0);
            }
            // (a, a) at a root would come to −1.
            Ok(above_lo.saturating_sub(above_hi))
        })
    }

    fn counts_roots_in(&self, ctx: &Context, interval: Interval<'_>) -> Result<bool> {
        let LastMember::ConstantSign(scope) = &self.last_member else { return Ok(self.counts_roots) };
        let scope = Interval { lo: scope.0.as_ref(), hi: scope.1.as_ref() };
        let holds = |end: Option<&Real>, limit: Option<&Real>| {
            end.map_or(Ok(limit.is_none()), |end| scope.contains(ctx, end))
        };
        Ok(holds(interval.lo_end(), scope.lo_end())? && holds(interval.hi_end(), scope.hi_end())?)
    }

    /// [`Chain::count_roots`], with each root counted as often as its multiplicity.
    pub fn count_roots_with_multiplicity(
        &self,
        ctx: &Context,
        range: impl RangeBounds<Real>,
    ) -> Result<usize> {
        let range = (range.start_bound(), range.end_bound());
        ctx.call(|| match (&self.last_member, self.members.last()) {
            // The gcd has each root once less than the polynomial.
            (LastMember::Gcd, Some(gcd)) if self.counts_roots => {
                Ok(self.count_roots(ctx, range)? + gcd.count_roots_with_multiplicity(ctx, range)?)
            }
            _ => self.start.count_roots_with_multiplicity(ctx, range),
        })
    }
}
