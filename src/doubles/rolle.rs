//! The first tier: Rolle's theorem in vectors of plain doubles.
//!
//! It climbs from the linear derivative to the polynomial. The roots of each level are enclosed in short
//! *cells*, so the next level is strictly monotone in the *gaps* between them. If its sign is certain all over
//! each cell, it has one simple root in each gap whose ends differ in sign, and no other. That proves the count.
//!
//! Level m has m gaps. One without a root leaves a single point as its cell, so the shape of the work never
//! depends on the data, and the lanes can hold either the gaps of one polynomial or one gap of eight.

use super::derivative::{Coeff, Level};
use super::nearest::nearest;
use super::search::{Gap, allowed_steps};
use crate::float::pow2;
use crate::simd::{Block, LANES, Lanes};

/// Searches that take more steps are left to the middle tier.
const MAX_STEPS: usize = 40;

/// The derivatives are solved on an interval wider by this share, since round ends are often roots of theirs.
const PADDING: f64 = 0.001_234_567;

/// A cell's radius as a share of its centre. The next level varies over it by about its own rounding error.
const CELL_RADIUS: f64 = pow2(-28);

/// The least radius of a cell, for a root at 0.
const LEAST_RADIUS: f64 = pow2(-200);

/// How gaps are dealt to lanes.
pub(super) trait Layout: Coeff {
    /// The number of vectors that hold this many gaps.
    fn vectors(gaps: usize) -> usize;
    /// What belongs to the gap before each one of `own`, given the vector before it.
    fn before<V: Lanes>(own: V, previous: V) -> V;
    /// The lanes whose polynomial has all its lanes in `sure`.
    fn survivors(sure: u8) -> u8;
}

/// One polynomial, with a gap in each lane.
impl Layout for f64 {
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
impl Layout for Block {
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

/// Where `lo` < `hi`, a level has one simple root strictly between them, and a modulus of at most `size`.
/// Elsewhere this is a point that is no root.
#[derive(Clone, Copy)]
pub(super) struct Cell<V> {
    pub lo: V,
    pub hi: V,
    pub size: V,
}

/// The climb, in up to `N` vectors.
pub(super) struct Cascade<'a, V, C, const N: usize> {
    p: &'a [C],
    /// The level being solved.
    pub degree: usize,
    /// The cells of the level below, each at the right of its gap. Spare ones are the interval's upper end.
    pub cells: [Cell<V>; N],
    gaps: [Gap<V>; N],
    /// The gaps that hold a root.
    pub crossing: [u8; N],
    /// The lanes in which everything so far is proved.
    pub alive: u8,
}

impl<'a, V: Lanes, C: Layout, const N: usize> Cascade<'a, V, C, N> {
    #[inline(always)]
    pub fn new(p: &'a [C], alive: u8) -> Self {
        let zero = V::splat(0.0);
        let (cell, gap) = (Cell { lo: zero, hi: zero, size: zero }, Gap::new(zero, zero, zero, zero));
        Self { p, degree: 1, cells: [cell; N], gaps: [gap; N], crossing: [0; N], alive }
    }

    /// Finds the gaps that hold the roots of p in [`lo`, `hi`], and proves that neither end is one. It stops at
    /// the level where the last lane fails.
    #[inline(always)]
    pub fn isolate(&mut self, lo: V, hi: V) {
        let padding = (lo.abs() + hi.abs()).mul_add(V::splat(PADDING), V::splat(LEAST_RADIUS));
        let (wide_lo, wide_hi) = (lo - padding, hi + padding);
        for cell in &mut self.cells[..C::vectors(self.p.len() - 1)] {
            (cell.lo, cell.hi) = (wide_hi, wide_hi);
        }
        loop {
            let top = self.degree == self.p.len() - 1;
            self.bracket(if top { lo } else { wide_lo }, if top { hi } else { wide_hi });
            if top || self.alive == 0 {
                return;
            }
            self.search();
            self.enclose();
            self.degree += 1;
        }
    }

    /// Rounds the root in each crossing gap, or gives up its lane.
    #[inline(always)]
    pub fn round(&mut self) {
        self.search();
        for j in 0..self.vectors() {
            let (gap, wanted) = (&mut self.gaps[j], self.crossing[j] & self.alive);
            if wanted != 0 {
                let (root, proved) = nearest(self.p, gap.guess, gap.left, gap.right, wanted);
                gap.guess = root;
                self.alive &= C::survivors(proved | !wanted);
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

    /// Makes the gaps of this level within [`lo`, `hi`], and proves its sign on the cells.
    #[inline(always)]
    fn bracket(&mut self, lo: V, hi: V) {
        let level = Level::new(self.p, self.degree);
        let (mut previous_value, error) = level.value(lo);
        let (mut previous_end, mut sure) = (lo, previous_value.abs().greater(error));
        for j in 0..self.vectors() {
            let cell = self.cells[j];
            let (start, end) = (cell.lo.max(lo).min(hi), cell.hi.max(lo).min(hi));
            let (value, error) = level.value(start);
            let drift = cell.size * (end - start) * V::splat(level.drift());
            sure &= value.abs().greater(error + drift);
            self.gaps[j] =
                Gap::new(C::before(end, previous_end), start, C::before(value, previous_value), value);
            self.crossing[j] = self.gaps[j].crosses.greater(V::splat(0.0));
            (previous_end, previous_value) = (end, value);
        }
        self.alive &= C::survivors(sure);
    }

    /// Guesses the root in each crossing gap. The vectors take turns, so that their steps overlap.
    #[inline(always)]
    fn search(&mut self) {
        let (level, vectors) = (Level::new(self.p, self.degree), self.vectors());
        if self.degree <= 2 {
            for gap in &mut self.gaps[..vectors] {
                gap.solve_directly(&level);
            }
            return;
        }
        let mut unsettled = self.crossing;
        for _ in 0..allowed_steps(MAX_STEPS) {
            let mut any = 0;
            for (gap, lanes) in self.gaps[..vectors].iter_mut().zip(&mut unsettled) {
                *lanes &= self.alive;
                if *lanes != 0 {
                    *lanes &= !gap.improve(&level);
                    any |= *lanes;
                }
            }
            if any == 0 {
                break;
            }
        }
    }

    /// Turns each gap into a cell.
    ///
    /// Certain signs on either side of the guess enclose the root. The level is monotone there, so it is greatest
    /// at an end, where the error is less than the computed value. Without such signs the cell is the whole gap.
    #[inline(always)]
    fn enclose(&mut self) {
        let level = Level::new(self.p, self.degree);
        let (zero, infinity) = (V::splat(0.0), V::splat(f64::INFINITY));
        for j in 0..self.vectors() {
            let Gap { left, right, sign, crosses, guess, moved, .. } = self.gaps[j];
            if self.crossing[j] == 0 {
                self.cells[j] = Cell { lo: left, hi: left, size: zero };
                continue;
            }
            let centre = guess.max(left).min(right);
            let least = moved.mul_add(V::splat(1.0 / 64.0), V::splat(LEAST_RADIUS));
            let radius = centre.abs().mul_add(V::splat(CELL_RADIUS), least);
            let (lo, hi) = ((centre - radius).max(left), (centre + radius).min(right));
            let ((at_lo, lo_error), (at_hi, hi_error)) = (level.value(lo), level.value(hi));
            let (fall, rise) = (at_lo * (zero - sign), at_hi * sign);
            let size = fall.max(rise) * V::splat(2.0);
            let size = fall.if_greater(lo_error, rise.if_greater(hi_error, size, infinity), infinity);
            self.cells[j] = Cell {
                lo: crosses.if_greater(zero, infinity.if_greater(size, lo, left), left),
                hi: crosses.if_greater(zero, infinity.if_greater(size, hi, right), left),
                size: crosses.if_greater(zero, size, zero),
            };
        }
    }
}
