//! Intervals as C passes them: two ends, each NULL if it is infinite, and flags.

use std::ops::{Bound, RangeBounds};

use super::boundary::Output;
use super::handles::sturm_real;
use super::operand::reserve_copy;
use crate::{Context, Error, Real, Result};

/// Flag: the interval leaves out its lower end.
pub const STURM_OPEN_LO: u32 = 1;
/// Flag: the interval leaves out its upper end.
pub const STURM_OPEN_HI: u32 = 2;
/// Flag, for counts only: count each root as often as its multiplicity.
pub const STURM_WITH_MULTIPLICITY: u32 = 4;

pub(super) type RangeRef<'a> = (Bound<&'a Real>, Bound<&'a Real>);

/// The interval that two ends and the flags STURM_OPEN_LO and STURM_OPEN_HI describe.
#[inline]
pub(super) unsafe fn range<'a>(
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
) -> Result<RangeRef<'a>> {
    match flags & !(STURM_OPEN_LO | STURM_OPEN_HI) {
        0 => {}
        STURM_WITH_MULTIPLICITY => {
            return Err(Error::argument("the flag STURM_WITH_MULTIPLICITY is for counts only"));
        }
        unknown => {
            return Err(Error::argument(format!("unknown flag {:#x}", unknown & !STURM_WITH_MULTIPLICITY)));
        }
    }
    let bound = |end: *const sturm_real, open: u32| match end.as_ref() {
        None => Bound::Unbounded,
        Some(end) if flags & open == 0 => Bound::Included(&end.0),
        Some(end) => Bound::Excluded(&end.0),
    };
    Ok((bound(lo, STURM_OPEN_LO), bound(hi, STURM_OPEN_HI)))
}

/// Writes an interval as [`range`] reads it. An infinite end is open.
pub(super) fn give_range(
    ctx: &Context,
    [lo, hi]: [Output<*mut sturm_real>; 2],
    flags: Output<u32>,
    range: &impl RangeBounds<Real>,
) -> Result<()> {
    let bytes =
        |end| if let Bound::Included(end) | Bound::Excluded(end) = end { Real::own_bytes(end) } else { 0.0 };
    reserve_copy(ctx, bytes(range.start_bound()) + bytes(range.end_bound()))?;
    let mut open = 0;
    for (out, end, flag) in [(lo, range.start_bound(), STURM_OPEN_LO), (hi, range.end_bound(), STURM_OPEN_HI)]
    {
        match end {
            Bound::Included(end) | Bound::Excluded(end) => out.give(sturm_real(end.clone()))?,
            Bound::Unbounded => out.set(std::ptr::null_mut())?,
        }
        open |= if matches!(end, Bound::Included(_)) { 0 } else { flag };
    }
    flags.set(open)
}

/// The interval of a count, and whether multiplicities count.
#[inline]
pub(super) unsafe fn count_range<'a>(
    lo: *const sturm_real,
    hi: *const sturm_real,
    flags: u32,
) -> Result<(RangeRef<'a>, bool)> {
    Ok((range(lo, hi, flags & !STURM_WITH_MULTIPLICITY)?, flags & STURM_WITH_MULTIPLICITY != 0))
}
