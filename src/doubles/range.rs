//! The interval in which roots are wanted.

use std::ops::{Bound, RangeBounds};

use crate::error::{Error, Result};

/// An interval of real numbers with `lo` ≤ `hi`. Either may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FloatRange {
    pub lo: f64,
    pub hi: f64,
    pub open_lo: bool,
    pub open_hi: bool,
}

impl FloatRange {
    /// Comparisons depend on the floating-point mode, so this belongs inside `Context::call`.
    #[inline]
    pub fn new(lo: f64, hi: f64, open_lo: bool, open_hi: bool) -> Result<Self> {
        if lo <= hi { Ok(Self { lo, hi, open_lo, open_hi }) } else { Err(disorder(lo, hi)) }
    }

    #[inline]
    pub fn of(range: &impl RangeBounds<f64>) -> Result<Self> {
        let end = |bound: Bound<&f64>, infinity| match bound {
            Bound::Included(&end) => (end, false),
            Bound::Excluded(&end) => (end, true),
            Bound::Unbounded => (infinity, false),
        };
        let (lo, open_lo) = end(range.start_bound(), f64::NEG_INFINITY);
        let (hi, open_hi) = end(range.end_bound(), f64::INFINITY);
        Self::new(lo, hi, open_lo, open_hi)
    }

    #[inline]
    pub fn contains(&self, x: f64) -> bool {
        (self.lo < x || self.lo == x && !self.open_lo) && (x < self.hi || x == self.hi && !self.open_hi)
    }
}

#[cold]
fn disorder(lo: f64, hi: f64) -> Error {
    match (lo.is_nan(), hi.is_nan()) {
        (true, _) => Error::argument("the lower end of the interval is NaN"),
        (_, true) => Error::argument("the upper end of the interval is NaN"),
        _ => Error::reversed_interval(),
    }
}
