//! Signs and variations of a chain, and Sturm's theorem: V(a) − V(b) distinct roots lie in (a, b].

use std::ops::{Bound, RangeBounds};

use super::Chain;
use crate::arith::sign::variations;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::real::{Interval, Real};

/// A number, or an end of the line.
#[derive(Clone, Copy, Debug)]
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
    pub(crate) fn sign_of(self, ctx: &Context, poly: &IntPoly) -> Result<i8> {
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
    /// matters only where every member vanishes.
    pub fn variations(&self, ctx: &Context, at: Point<'_>) -> Result<usize> {
        ctx.call(|| {
            let signs = self.signs(ctx, at)?;
            let Some(last) = self.members.last().filter(|_| signs.last() == Some(&0)) else {
                return Ok(variations(signs));
            };
            let last = last.numer().as_ref().clone().primitive(ctx)?;
            let reduced = self.members.iter().map(|member| {
                at.sign_of(
                    ctx,
                    &member.numer().div_exact(ctx, &last)?.expect("the last member divides every member"),
                )
            });
            Ok(variations(reduced.collect::<Result<Vec<_>>>()?))
        })
    }

    /// The number of distinct real roots of the first member in a range. A chain of any other pair than P and
    /// P′ does not hold that number, so for one of those it is found afresh.
    pub fn count_roots(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<usize> {
        let first = &self.members[0];
        if !self.counts_roots {
            return first.count_roots(ctx, range);
        }
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            let mut above_lo =
                self.variations(ctx, interval.lo_end().map_or(Point::NegInfinity, Point::At))?;
            let mut above_hi = self.variations(ctx, interval.hi_end().map_or(Point::Infinity, Point::At))?;
            if let Bound::Included(lo) = interval.lo {
                above_lo += usize::from(first.sign_at(ctx, lo)? == 0);
            }
            if let Bound::Excluded(hi) = interval.hi {
                above_hi += usize::from(first.sign_at(ctx, hi)? == 0);
            }
            // (a, a) at a root would come to −1.
            Ok(above_lo.saturating_sub(above_hi))
        })
    }

    /// The number of real roots of the first member in a range, with their multiplicities.
    pub fn count_roots_with_multiplicity(
        &self,
        ctx: &Context,
        range: impl RangeBounds<Real>,
    ) -> Result<usize> {
        match self.members.last() {
            Some(last) if self.counts_roots && last.degree() == Some(0) => self.count_roots(ctx, range),
            _ => self.members[0].count_roots_with_multiplicity(ctx, range),
        }
    }
}
