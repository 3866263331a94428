//! An interval that doubles could not decide, with exact ends of known sign.

use super::spot::Spot;
use super::tiling::Piece;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::refine::Hint;

/// The bits that a model keeps under its values at first: enough to round its roots to doubles.
pub(super) const FIRST_GUARD: i64 = 84;

/// A positive point. Where a sign is given for it, that sign holds within 2^(`margin` + 1).
#[derive(Clone, Debug)]
pub(super) struct Mark {
    pub at: Dyadic,
    pub margin: i64,
}

impl From<Spot> for Mark {
    fn from(spot: Spot) -> Self {
        Self { at: spot.moved(0), margin: spot.unit() }
    }
}

impl Mark {
    /// A mark at `x` or, if that is a root, a little to one side of it; and its sign.
    pub fn beside(ctx: &Context, poly: &IntPoly, x: &Dyadic, above: bool) -> Result<(Self, i8)> {
        let mut at = x.clone();
        let mut step = x.exponent().min(x.magnitude() - 32);
        loop {
            let value = poly.estimate(ctx, &at, 1)?;
            if !value.is_zero() {
                // The value is at least 2^(magnitude − 2), and the slope's bound holds over the margin.
                let reach = at.magnitude() - 34;
                let slope = poly.slope_bound(&(&at + &Dyadic::pow2(reach + 1)));
                return Ok((Self { margin: reach.min(value.magnitude() - 3 - slope), at }, value.sign()));
            }
            step -= 1;
            at = x + &Dyadic::small(if above { 1 } else { -1 }, step);
        }
    }
}

impl Piece<Mark> {
    /// The part within `whole`, unless that is at most a point.
    pub fn cut_to(mut self, whole: &Self) -> Option<Self> {
        if self.hi.at <= whole.lo.at || self.lo.at >= whole.hi.at {
            return None;
        }
        if self.lo.at <= whole.lo.at {
            (self.lo, self.sign_lo) = (whole.lo.clone(), whole.sign_lo);
        }
        if self.hi.at >= whole.hi.at {
            (self.hi, self.sign_hi) = (whole.hi.clone(), whole.sign_hi);
        }
        Some(self)
    }
}

/// One simple root, in a span with certain signs.
pub(super) struct Found {
    pub side: usize,
    pub span: Piece<Mark>,
    pub guide: Hint,
}

pub(super) struct Doubt {
    /// 0 for P(x), 1 for P(−x).
    pub side: usize,
    pub span: Piece<Mark>,
    /// A guess at the bits under P's largest term at which its values here lie.
    pub cancellation: Option<i64>,
    /// The bits that a model keeps under its sampled values.
    pub guard: i64,
    /// How many rounds in a row have failed to halve it.
    pub stalls: u32,
}

impl Doubt {
    pub fn new(side: usize, span: Piece<Mark>) -> Self {
        Self { side, span, cancellation: None, guard: FIRST_GUARD, stalls: 0 }
    }

    pub fn width(&self) -> Dyadic {
        &self.span.hi.at - &self.span.lo.at
    }
}
