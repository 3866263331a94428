//! Degrees under 32: each half-line as one polynomial in Bernstein form.
//!
//! The Möbius map x = s/(1 − s) takes [0, 1] to the half-line, and (1 − s)ⁿ·P(x) has the Bernstein coefficients
//! aᵢ/C(n, i) there. So the first form costs O(n) operations, and [`super::subdivision`] does the rest.

use super::subdivision::{BINOMIALS, BernsteinForm, MOST_TERMS};
use super::task::{DoubleTask, FloatIntervals};
use crate::float::{self, U, pow2, pow2_or_zero};
use crate::isolate::auto::endpoint::FloatEndpoint;
use crate::isolate::auto::subinterval::{Merger, Subinterval, Verdict};
use crate::simd::{self, Block, Kernel, LANES, Lanes};

/// If an end coefficient is under this fraction of the largest, the roots differ too much in size for bisection.
const LEAST_END: f64 = pow2(-200);
/// The part of every error bound that covers underflow, and coefficients that are flushed to zero.
const LEAST_BOUND: f64 = pow2(-900);
/// An undecided interval suggests a repeated root if its width is under this fraction of its distance from 0 and 1.
const SUSPECT_WIDTH: f64 = pow2(-11);

/// The intervals mean something only after `Done`.
pub(super) enum Outcome {
    Done,
    /// There seems to be a repeated root, and the task allows giving up.
    GaveUp,
    /// The degree or the range of the roots is too great.
    OutOfRange,
}

/// Fills `intervals` for both sides.
#[inline]
pub(super) fn subdivide(task: &DoubleTask<'_>, intervals: &mut [FloatIntervals; 2]) -> Outcome {
    match task.poly.coeffs().len().div_ceil(LANES) {
        _ if task.log_ranges == [None; 2] => Outcome::Done,
        1 => simd::run(HalfLines::<1> { task, intervals }),
        2 => simd::run(HalfLines::<2> { task, intervals }),
        3 => simd::run(HalfLines::<3> { task, intervals }),
        4 => simd::run(HalfLines::<{ MOST_TERMS / LANES }> { task, intervals }),
        _ => Outcome::OutOfRange,
    }
}

/// For a polynomial whose coefficients fill `B` blocks.
struct HalfLines<'a, const B: usize> {
    task: &'a DoubleTask<'a>,
    intervals: &'a mut [FloatIntervals; 2],
}

impl<const B: usize> Kernel for HalfLines<'_, B> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Outcome {
        let (coeffs, n) = (self.task.poly.coeffs(), self.task.poly.degree());
        let suspect_width = if self.task.may_give_up { SUSPECT_WIDTH } else { 0.0 };
        let (mut blocks, mut sizes) = ([Block::ZERO; B], [[0; LANES]; B]);
        let (scaled, sizes) =
            (&mut Block::flatten_mut(&mut blocks)[..=n], &mut sizes.as_flattened_mut()[..=n]);
        // Scaling x by 2^scale balances the two end coefficients.
        let scale = ((coeffs[0].bits() as f64 - coeffs[n].bits() as f64) / n as f64) as i64;
        let mut top = i64::MIN;
        for (i, c) in coeffs.iter().enumerate() {
            let (fraction, bits) = float::split(c);
            (scaled[i], sizes[i]) =
                (fraction, if bits == 0 { i64::MIN / 2 } else { bits + scale * i as i64 });
            top = top.max(sizes[i]);
        }
        for (c, size) in scaled.iter_mut().zip(sizes) {
            *c *= pow2_or_zero(*size - top);
        }
        let (constant, lead) = (scaled[0], scaled[n]);
        if constant.abs().min(lead.abs()) < LEAST_END {
            return Outcome::OutOfRange;
        }
        // By Cauchy's bound, with coefficients up to 1, the roots lie well within these.
        let (least, greatest) = (0.375 * constant.abs(), 2.5 / lead.abs());
        let endpoint = |s: f64| FloatEndpoint::new((s / (1.0 - s)).max(least).min(greatest), scale);
        let signs = [constant, lead].map(|c| if c > 0.0 { 1 } else { -1 });

        for (side, intervals) in self.intervals.iter_mut().enumerate() {
            let Some(wanted) = self.task.log_ranges[side] else { continue };
            if self.task.variations[side] == 1 {
                let [sign_lo, sign_hi] = [signs[0], -signs[0]];
                intervals.push(
                    Subinterval { lo: 0.0, hi: 1.0, sign_lo, sign_hi, verdict: Verdict::AtMostOne }
                        .map(endpoint),
                );
                continue;
            }
            let mut bounded = true;
            let mut emit = |interval: Subinterval<f64>| {
                bounded &= !interval.is_undecided() || interval.lo > 0.0 && interval.hi < 1.0;
                intervals.push(interval.map(endpoint));
            };
            let wanted =
                [parameter(wanted[0] - scale as f64, -1.0), parameter(wanted[1] - scale as f64, 1.0)];
            let mut merger = Merger::new();
            let is_suspect = |lo: f64, hi: f64| hi - lo < suspect_width * lo.min(1.0 - hi);
            let first = first_form::<V, B>(&blocks, n, side == 1);
            if !first.subdivide::<V>(n, [0.0, 1.0], wanted, is_suspect, |subinterval| {
                merger.push(subinterval, &mut emit)
            }) {
                return Outcome::GaveUp;
            }
            merger.finish(emit);
            if !bounded {
                return Outcome::OutOfRange;
            }
        }
        Outcome::Done
    }
}

/// The s of x = 2^`log`, moved a little in the direction of `outward`.
#[inline]
fn parameter(log: f64, outward: f64) -> f64 {
    match log {
        ..-60.0 => pow2(-40) * outward,
        60.0.. => 1.0 + pow2(-40) * outward,
        _ => 1.0 / (1.0 + float::exp2(-log)) + pow2(-40) * outward,
    }
}

/// The Bernstein form of a half-line.
///
/// A coefficient has two roundings, which 3U covers. A relative change of 8U in x moves a value by at most 8nU times
/// the value of the form with absolute coefficients, and the bound adds that. So a certain sign holds that far: U for
/// the rounding of x, and 6U for the 3 ulps of a [`FloatEndpoint`].
#[inline(always)]
fn first_form<V: Lanes, const B: usize>(scaled: &[Block; B], n: usize, reflected: bool) -> BernsteinForm<B> {
    let odd = if reflected { -1.0 } else { 1.0 };
    let signs = V::from_array([1.0, odd, 1.0, odd, 1.0, odd, 1.0, odd]);
    let relative_error = V::splat((8 * n + 3) as f64 * U);
    let mut form = BernsteinForm { coeffs: *scaled, bounds: *scaled };
    for block in 0..B {
        let binomials = V::from_array(std::array::from_fn(|i| f64::from(BINOMIALS[n][LANES * block + i])));
        let c = V::from_array(scaled[block].0) * signs / binomials.max(V::splat(1.0));
        form.coeffs[block].0 = c.to_array();
        form.bounds[block].0 = c.abs().mul_add(relative_error, V::splat(LEAST_BOUND)).to_array();
    }
    form
}
