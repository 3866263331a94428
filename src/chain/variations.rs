//! Signs and variations of a chain, and Sturm's theorem (1835): V(a) − V(b) distinct roots lie in (a, b].
//!
//! A count costs the sign of every member at each end.

use std::ops::{Bound, RangeBounds};

use super::Chain;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::real::{Interval, Real};
use crate::sign::variations;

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

impl Point<'_> {
    pub(super) fn sign_of(self, ctx: &Context, poly: &IntPoly) -> Result<i8> {
        match self {
            Self::NegInfinity => Ok(poly.sign_at_infinity(false)),
            Self::At(x) => poly.sign_at_real(ctx, x),
            Self::Infinity => Ok(poly.sign_at_infinity(true)),
        }
    }
}

impl Chain {
    /// The sign of each member at a point.
    pub fn signs(&self, ctx: &Context, at: Point<'_>) -> Result<Vec<i8>> {
        ctx.call(|| self.members.iter().map(|member| at.sign_of(ctx, member.numer())).collect())
    }

    /// The sign variations at a point, of the chain divided by its last member (Sturm, no. 18). The division
    /// matters only where every member vanishes. A chain that was cut short is not divided.
    pub fn variations(&self, ctx: &Context, at: Point<'_>) -> Result<usize> {
        ctx.call(|| {
            let signs = self.signs(ctx, at)?;
            let (LastMember::Gcd, Some(0), Some(last)) =
                (&self.last_member, signs.last(), self.members.last())
            else {
                return Ok(variations(signs));
            };
            let last = last.numer().copy(ctx)?.primitive(ctx)?;
            let reduced =
                self.members.iter().map(|member| at.sign_of(ctx, &member.numer().quotient(ctx, &last)?));
            Ok(variations(reduced.collect::<Result<Vec<_>>>()?))
        })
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
                self.variations(ctx, interval.lo_end().map_or(Point::NegInfinity, Point::At))?;
            let mut above_hi = self.variations(ctx, interval.hi_end().map_or(Point::Infinity, Point::At))?;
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
