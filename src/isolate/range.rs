//! The part of the line in which roots are wanted.

use crate::arith::dyadic::Dyadic;
use crate::float::pow2;

/// A closed interval. A missing end is infinite.
#[derive(Clone, Debug, Default)]
pub(crate) struct SearchRange {
    pub lo: Option<Dyadic>,
    pub hi: Option<Dyadic>,
}

impl SearchRange {
    pub const LINE: Self = Self { lo: None, hi: None };

    #[inline]
    pub fn is_line(&self) -> bool {
        self.lo.is_none() && self.hi.is_none()
    }

    /// Whether it shares a point with [`lo`, `hi`].
    pub fn meets(&self, lo: &Dyadic, hi: &Dyadic) -> bool {
        self.lo.as_ref().is_none_or(|end| end <= hi) && self.hi.as_ref().is_none_or(|end| end >= lo)
    }

    /// A range of log₂ x that holds this one strictly inside. The ends that are given must be positive.
    #[inline]
    pub(super) fn logarithm(&self) -> [f64; 2] {
        let padded = |end: &Dyadic, outward: f64| end.log2() + outward * pow2(-32) * (1.0 + end.log2().abs());
        [
            self.lo.as_ref().map_or(f64::NEG_INFINITY, |lo| padded(lo, -1.0)),
            self.hi.as_ref().map_or(f64::INFINITY, |hi| padded(hi, 1.0)),
        ]
    }
}
