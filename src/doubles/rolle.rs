//! Root isolation by differentiation (Collins and Loos, 1976), in vectors of plain doubles.
//!
//! The derivatives of p are solved in turn, from the linear one up to p itself. Suppose that each root of q′
//! lies in a short interval, its *enclosure*. By Rolle's theorem q is strictly monotone in the *gaps* between
//! the enclosures. If q has a certain sign throughout each enclosure, then it has one simple root in each gap
//! whose ends differ in sign, and no other root. That proves the count.
//!
//! A derivative of degree m always gets m gaps, since a gap without a root leaves a single point in place of an
//! enclosure. So the shape of the work never depends on the data, and a vector can hold either the gaps of one
//! polynomial or one gap of eight polynomials. Degree n takes O(n²) evaluations, or O(n³) operations.

use super::derivative::{Coeff, Derivative};
use super::laguerre::{MonotoneInterval, allowed_steps};
use super::nearest::nearest;
use crate::float::pow2;
use crate::simd::{Block, LANES, Lanes};

/// A root that needs more steps than this is left to `compensated`.
const MAX_STEPS: usize = 40;

/// The derivatives are solved on an interval wider by this share, since they often vanish at round numbers.
const PADDING: f64 = 0.001_234_567;

/// The radius of an enclosure, relative to its centre. Over an enclosure of a root of q′, q then varies by
/// about its own rounding error.
const ENCLOSURE_RADIUS: f64 = pow2(-28);

/// The least radius of an enclosure, for a root at 0.
const LEAST_RADIUS: f64 = pow2(-200);

/// How gaps are assigned to lanes.
pub(super) trait LaneAssignment: Coeff {
    /// The number of vectors that hold this many gaps.
    fn vectors(gaps: usize) -> usize;
    /// For each lane of `own`, the entry of the gap to its left. `previous` is the vector before `own`.
    fn before<V: Lanes>(own: V, previous: V) -> V;
    /// The lanes of those polynomials whose lanes are all in `sure`.
    fn survivors(sure: u8) -> u8;
}

/// One polynomial, with a gap in each lane.
impl LaneAssignment for f64 {
    #[inline(always)]
    fn vectors(gaps: usize) -> usize {
        gaps.div_ceil(LANES)
    }
    #[inline(always)]
    fn before<V: Lanes>(own: V, previous: V) -> V {
        own.shift_up(previous)
    }
    #[inline(always)]
    fn survivors(sure: u8) -> u8 {
        if sure == u8::MAX { sure } else { 0 }
    }
}

/// A polynomial in each lane, and a vector for each gap.
impl LaneAssignment for Block {
    #[inline(always)]
    fn vectors(gaps: usize) -> usize {
        gaps
    }
    #[inline(always)]
    fn before<V: Lanes>(_: V, previous: V) -> V {
        previous
    }
    #[inline(always)]
    fn survivors(sure: u8) -> u8 {
        sure
    }
}

/// An enclosure in each lane. Where `lo` < `hi`, the derivative has one simple root strictly between them, and
/// its modulus there is at most `size`. Any other lane is a point that is no root.
#[derive(Clone, Copy)]
pub(super) struct LaneEnclosures<V> {
    pub lo: V,
    pub hi: V,
    pub size: V,
}

/// The state of the isolation, with the gaps in up to `N` vectors.
pub(super) struct RolleSolver<'a, V, C, const N: usize> {
    p: &'a [C],
    /// The degree of the derivative q that is being solved.
    pub degree: usize,
    /// The enclosures of the roots of q′, each at the right of its gap. Unused ones are the range's upper end.
    pub enclosures: [LaneEnclosures<V>; N],
    gaps: [MonotoneInterval<V>; N],
    /// The gaps that hold a root.
    pub crossing: [u8; N],
    /// The lanes in which everything so far is proved.
    pub proved: u8,
}

impl<'a, V: Lanes, C: LaneAssignment, const N: usize> RolleSolver<'a, V, C, N> {
    #[inline(always)]
    pub fn new(p: &'a [C], proved: u8) -> Self {
        let zero = V::splat(0.0);
        let (enclosure, gap) = (
            LaneEnclosures { lo: zero, hi: zero, size: zero },
            MonotoneInterval::new(zero, zero, zero, zero),
        );
        Self { p, degree: 1, enclosures: [enclosure; N], gaps: [gap; N], crossing: [0; N], proved }
    }

    /// Finds the gaps that hold the roots of p in [`lo`, `hi`], and proves that neither end is a root. If every
    /// lane fails, it stops with `degree` at the derivative where the last one did.
    #[inline(always)]
    pub fn isolate(&mut self, lo: V, hi: V) {
        let padding = (lo.abs() + hi.abs()).mul_add(V::splat(PADDING), V::splat(LEAST_RADIUS));
        let (wide_lo, wide_hi) = (lo - padding, hi + padding);
        for enclosure in &mut self.enclosures[..C::vectors(self.p.len() - 1)] {
            (enclosure.lo, enclosure.hi) = (wide_hi, wide_hi);
        }
        loop {
            let top = self.degree == self.p.len() - 1;
            self.find_sign_changes(if top { lo } else { wide_lo }, if top { hi } else { wide_hi });
            if top || self.proved == 0 {
                return;
            }
            self.search();
            self.enclose();
            self.degree += 1;
        }
    }

    /// Rounds the root in each gap that has one, and clears the lanes of `proved` where that fails.
    #[inline(always)]
    pub fn round(&mut self) {
        self.search();
        for j in 0..self.vectors() {
            let (gap, wanted) = (&mut self.gaps[j], self.crossing[j] & self.proved);
            if wanted != 0 {
                let (root, rounded) = nearest(self.p, gap.guess, gap.left, gap.right, wanted);
                gap.guess = root;
                self.proved &= C::survivors(rounded | !wanted);
            }
        }
    }

    /// Vector j of the rounded roots.
    #[inline(always)]
    pub fn roots(&self, j: usize) -> [f64; LANES] {
        self.gaps[j].guess.to_array()
    }

    #[inline(always)]
    pub fn vectors(&self) -> usize {
        if N == 1 { 1 } else { C::vectors(self.degree).min(N) }
    }

    /// Makes the gaps of q within [`lo`, `hi`], and proves that q keeps its sign on each enclosure.
    #[inline(always)]
    fn find_sign_changes(&mut self, lo: V, hi: V) {
        let derivative = Derivative::new(self.p, self.degree);
        let (mut previous_value, error) = derivative.value(lo);
        let (mut previous_end, mut sure) = (lo, previous_value.abs().greater(error));
        for j in 0..self.vectors() {
            let enclosure = self.enclosures[j];
            let (start, end) = (enclosure.lo.max(lo).min(hi), enclosure.hi.max(lo).min(hi));
            let (value, error) = derivative.value(start);
            let variation = enclosure.size * (end - start) * V::splat(derivative.variation_factor());
            sure &= value.abs().greater(error + variation);
            self.gaps[j] = MonotoneInterval::new(
                C::before(end, previous_end),
                start,
                C::before(value, previous_value),
                value,
            );
            self.crossing[j] = self.gaps[j].crosses.greater(V::splat(0.0));
            (previous_end, previous_value) = (end, value);
        }
        self.proved &= C::survivors(sure);
    }

    /// Guesses the root in each gap that has one. The vectors take turns, so that their latencies overlap.
    #[inline(always)]
    fn search(&mut self) {
        let (derivative, vectors) = (Derivative::new(self.p, self.degree), self.vectors());
        if self.degree <= 2 {
            for gap in &mut self.gaps[..vectors] {
                gap.solve_directly(&derivative);
            }
            return;
        }
        let mut unconverged = self.crossing;
        for _ in 0..allowed_steps(MAX_STEPS) {
            let mut any = 0;
            for (gap, lanes) in self.gaps[..vectors].iter_mut().zip(&mut unconverged) {
                *lanes &= self.proved;
                if *lanes != 0 {
                    *lanes &= !gap.improve(&derivative);
                    any |= *lanes;
                }
            }
            if any == 0 {
                break;
            }
        }
    }

    /// Replaces each gap by an enclosure of its root.
    ///
    /// Certain, opposite signs on the two sides of the guess enclose the root. As q is monotone there, |q| is
    /// greatest at an end. There the error is less than the computed value, so twice that value bounds |q|.
    /// Without such signs the enclosure is the whole gap, with an infinite `size`.
    #[inline(always)]
    fn enclose(&mut self) {
        let derivative = Derivative::new(self.p, self.degree);
        let (zero, infinity) = (V::splat(0.0), V::splat(f64::INFINITY));
        for j in 0..self.vectors() {
            let MonotoneInterval { left, right, sign, crosses, guess, moved, .. } = self.gaps[j];
            if self.crossing[j] == 0 {
                self.enclosures[j] = LaneEnclosures { lo: left, hi: left, size: zero };
                continue;
            }
            let centre = guess.max(left).min(right);
            let least = moved.mul_add(V::splat(1.0 / 64.0), V::splat(LEAST_RADIUS));
            let radius = centre.abs().mul_add(V::splat(ENCLOSURE_RADIUS), least);
            let (lo, hi) = ((centre - radius).max(left), (centre + radius).min(right));
            let ((at_lo, lo_error), (at_hi, hi_error)) = (derivative.value(lo), derivative.value(hi));
            let (fall, rise) = (at_lo * (zero - sign), at_hi * sign);
            let size = fall.max(rise) * V::splat(2.0);
            let size = fall.if_greater(lo_error, rise.if_greater(hi_error, size, infinity), infinity);
            self.enclosures[j] = LaneEnclosures {
                lo: crosses.if_greater(zero, infinity.if_greater(size, lo, left), left),
                hi: crosses.if_greater(zero, infinity.if_greater(size, hi, right), left),
                size: crosses.if_greater(zero, size, zero),
            };
        }
    }
}
