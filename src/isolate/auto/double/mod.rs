//! The pass in doubles, which finishes most polynomials.
//!
//! [`bernstein`] subdivides the half-lines of a polynomial of low degree, and [`log_taylor`] those of any other.
//! Both prove their verdicts by [`subdivision`]. Then [`sample`] tries to settle what they left undecided.

mod bernstein;
mod log_taylor;
mod sample;
pub(super) mod subdivision;
mod task;

use std::ops::Range;

use self::bernstein::Outcome;
use self::task::FloatIntervals;
pub(crate) use self::task::{DoubleTask, Input};
use super::endpoint::{DyadicEndpoint, FloatEndpoint};
use super::subinterval::Subinterval;
use super::undecided::{Sides, Undecided};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::range::SearchRange;
use crate::poly::newton_polygon::NewtonPolygon;

/// An interval is cut so many 4096ths of its width outside a range. The range's own end may lie within a cluster, and
/// Newton's method cannot start from there.
const OVERSHOOT: i64 = 251;

/// What doubles found.
#[derive(Default)]
pub(crate) struct DoublePass {
    /// For each side, ascending intervals that isolate a simple root or are undecided. No root that the task
    /// asks for lies between them.
    pub intervals: [FloatIntervals; 2],
    /// The places of the intervals that sampling found. Plain doubles cannot refine their roots.
    pub sampled: [Range<usize>; 2],
    /// The Newton polygon, if it was needed.
    pub polygon: Option<NewtonPolygon>,
}

impl DoublePass {
    /// Returns false if it gave up, which it does only for [`Input::Any`].
    #[inline(always)]
    pub fn run(&mut self, ctx: &Context, task: &DoubleTask<'_>) -> Result<bool> {
        match bernstein::subdivide(task, &mut self.intervals) {
            Outcome::Done => self.sample(task),
            Outcome::GaveUp => return Ok(false),
            Outcome::OutOfRange => return self.run_at_any_degree(ctx, task),
        }
        Ok(true)
    }

    /// [`Self::run`] without the method for low degrees.
    pub fn run_at_any_degree(&mut self, ctx: &Context, task: &DoubleTask<'_>) -> Result<bool> {
        self.intervals = Default::default();
        ctx.reserve("isolation", 48.0 * task.poly.degree() as f64)?;
        let polygon = self.polygon.insert(NewtonPolygon::new(task.poly));
        let is_done = log_taylor::subdivide(ctx, task, polygon, &mut self.intervals)?;
        if is_done {
            self.sample(task);
        }
        Ok(is_done)
    }

    #[inline]
    fn sample(&mut self, task: &DoubleTask<'_>) {
        for (side, intervals) in self.intervals.iter_mut().enumerate() {
            if intervals.iter().any(Subinterval::is_undecided) {
                self.sampled[side] =
                    sample::settle(task.poly, side, task.variations[side], intervals).unwrap_or_default();
            }
        }
    }

    #[inline]
    pub fn undecided(&self, side: usize) -> impl Iterator<Item = &Subinterval<FloatEndpoint>> {
        self.intervals[side].iter().filter(|interval| interval.is_undecided())
    }

    #[inline]
    pub fn has_undecided(&self) -> bool {
        self.intervals.iter().flatten().any(Subinterval::is_undecided)
    }

    /// The number of roots after a [`DoubleTask::count`] that left nothing undecided.
    #[inline]
    pub fn count(&self, task: &DoubleTask<'_>) -> usize {
        let on_side =
            |side: usize| task.log_ranges[side].map_or(task.variations[side], |_| self.intervals[side].len());
        on_side(0) + on_side(1)
    }

    #[inline]
    pub fn drop_undecided_outside(&mut self, ranges: &[Option<SearchRange>; 2]) {
        for (intervals, range) in self.intervals.iter_mut().zip(ranges) {
            if let Some(range) = range.as_ref().filter(|range| !range.is_line()) {
                intervals.retain(|each| {
                    !each.is_undecided() || range.meets(&each.lo.plus_ulps(0), &each.hi.plus_ulps(0))
                });
            }
        }
    }

    /// The undecided intervals, cut to a little more than the ranges. `None` if the sign at some end is not known.
    pub fn exact_undecided(
        &self,
        ctx: &Context,
        sides: Sides<'_>,
        ranges: &[Option<SearchRange>; 2],
    ) -> Result<Option<Vec<Undecided>>> {
        let mut undecided = Vec::new();
        for (side, range) in ranges.iter().enumerate() {
            let Some(range) = range else { continue };
            for interval in self.undecided(side) {
                // An end of unknown sign is where subdivision stopped, outside the range.
                let mut interval = interval.map(DyadicEndpoint::from);
                let lo = range.lo.as_ref().filter(|&lo| *lo > interval.lo.at);
                let hi = range.hi.as_ref().filter(|&hi| *hi < interval.hi.at);
                let width = (hi.unwrap_or(&interval.hi.at) - lo.unwrap_or(&interval.lo.at)).truncated(8);
                let overshoot = |end: &Dyadic| {
                    &width.clone().min(end.clone().truncated(8)) * &Dyadic::small(OVERSHOOT, -12)
                };
                // Nothing was searched past an end of unknown sign, so the interval may grow there.
                if let Some(lo) = lo
                    .map(|lo| lo - &overshoot(lo))
                    .filter(|lo| *lo > interval.lo.at || interval.sign_lo == 0)
                {
                    (interval.lo, interval.sign_lo) =
                        DyadicEndpoint::beside(ctx, sides.polys[side], &lo, false)?;
                }
                if let Some(hi) = hi
                    .map(|hi| hi + &overshoot(hi))
                    .filter(|hi| *hi < interval.hi.at || interval.sign_hi == 0)
                {
                    (interval.hi, interval.sign_hi) =
                        DyadicEndpoint::beside(ctx, sides.polys[side], &hi, true)?;
                }
                if interval.sign_lo == 0 || interval.sign_hi == 0 {
                    return Ok(None);
                }
                if interval.lo.at < interval.hi.at {
                    undecided.push(Undecided::new(side, interval));
                }
            }
        }
        Ok(Some(undecided))
    }
}
