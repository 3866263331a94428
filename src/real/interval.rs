//! Intervals with exact ends, each open, closed or infinite.

use std::ops::{Bound, RangeBounds};

use super::number::{Origin, Real, Repr};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolate::SearchRange;

/// A search range passes an end that is not dyadic by about 2^−OVERSHOOT_BITS times the end's resolution: 1/q
/// for a fraction p/q, the width of its bracket for a root, and 2^−OVERSHOOT_BITS of its size for any other.
const OVERSHOOT_BITS: i64 = 64;

/// An interval whose ends are in order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval<'a> {
    pub lo: Bound<&'a Real>,
    pub hi: Bound<&'a Real>,
}

impl<'a> Interval<'a> {
    /// Fails if the range is reversed. Equal ends make a single point or an empty interval.
    #[inline]
    pub fn new(ctx: &Context, range: &'a impl RangeBounds<Real>) -> Result<Self> {
        let interval = Self { lo: range.start_bound(), hi: range.end_bound() };
        match (interval.lo_end(), interval.hi_end()) {
            (Some(lo), Some(hi)) if lo.compare(ctx, hi)?.is_gt() => Err(Error::reversed_interval()),
            _ => Ok(interval),
        }
    }

    pub fn lo_end(&self) -> Option<&'a Real> {
        end_of(self.lo)
    }

    pub fn hi_end(&self) -> Option<&'a Real> {
        end_of(self.hi)
    }

    /// The finite ends, ascending.
    pub fn ends(&self) -> impl Iterator<Item = &'a Real> + use<'a> {
        [self.lo_end(), self.hi_end()].into_iter().flatten()
    }

    /// Whether the ends are the same number, so that it is a single point or empty.
    pub fn has_equal_ends(&self, ctx: &Context) -> Result<bool> {
        self.lo_end().zip(self.hi_end()).map_or(Ok(false), |(lo, hi)| Ok(lo.compare(ctx, hi)?.is_eq()))
    }

    pub fn is_line(&self) -> bool {
        self.lo_end().is_none() && self.hi_end().is_none()
    }

    pub fn is_empty(&self, ctx: &Context) -> Result<bool> {
        Ok(!matches!((self.lo, self.hi), (Bound::Included(_), Bound::Included(_)))
            && self.has_equal_ends(ctx)?)
    }

    pub fn contains(&self, ctx: &Context, x: &Real) -> Result<bool> {
        for (bound, inward) in [(self.lo, 1), (self.hi, -1)] {
            if let Some(end) = end_of(bound) {
                let depth = x.compare(ctx, end)? as i8 * inward;
                if depth < 0 || depth == 0 && matches!(bound, Bound::Excluded(_)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// A closed dyadic interval that covers this one closely.
    pub fn search_range(&self, ctx: &Context) -> Result<SearchRange> {
        let outward = |end: Option<&Real>, up| end.map(|end| dyadic_beside(ctx, end, up)).transpose();
        Ok(SearchRange { lo: outward(self.lo_end(), false)?, hi: outward(self.hi_end(), true)? })
    }
}

fn end_of(bound: Bound<&Real>) -> Option<&Real> {
    match bound {
        Bound::Included(end) | Bound::Excluded(end) => Some(end),
        Bound::Unbounded => None,
    }
}

/// `x` if it is dyadic, else a dyadic number just above or just below it.
fn dyadic_beside(ctx: &Context, x: &Real, up: bool) -> Result<Dyadic> {
    let unit = match &x.0 {
        Repr::Rational(x) => match Dyadic::from_rational(x) {
            Some(exact) => return Ok(exact),
            None => -(x.denom().bits() as i64),
        },
        Repr::Algebraic(number) if number.origin == Origin::Given => number.root.bracket.width().magnitude(),
        // The bracket of a result depends on the way that earlier calls have left to it.
        _ => {
            let around = x.fixed_bounds(ctx, 2 * OVERSHOOT_BITS)?;
            return Ok(if up { around.hi } else { around.lo });
        }
    } - OVERSHOOT_BITS;
    let (floor, exact) = x.floor_to(ctx, unit)?;
    Ok(if up && !exact { &floor + &Dyadic::pow2(unit) } else { floor })
}
