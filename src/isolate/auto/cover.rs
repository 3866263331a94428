//! The tiers in doubles, in their order.

use std::ops::Range;

use super::polygon::Polygon;
use super::spot::{Spans, Wanted};
use super::tiling::Piece;
use super::{projective, sample, sweep};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::pow2;
use crate::isolate::SearchRange;
use crate::poly::IntPoly;
use crate::sign::sign_of;

/// Above this degree the square-free decomposition costs far more than the rest of a sweep, which may still
/// show that it is not needed.
const MOST_HASTY_DEGREE: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Patience {
    /// Give up at the first sign of a multiple root, which no precision would settle.
    Hasty,
    /// For a square-free polynomial.
    Full,
}

/// What the tiers in doubles found.
#[derive(Default)]
pub(super) struct Cover {
    pub spans: Spans,
    /// The Newton polygon, if they needed it.
    pub polygon: Option<Polygon>,
    /// The places of the spans that sampling found, on each side.
    pub sampled: [Range<usize>; 2],
}

impl Cover {
    /// `bounds` are the [`descartes_bounds`]. Returns false if it gave up.
    #[inline]
    pub fn fill(
        &mut self,
        ctx: &Context,
        poly: &IntPoly,
        bounds: [usize; 2],
        wanted: &Wanted,
        patience: Patience,
    ) -> Result<bool> {
        let is_hasty = patience == Patience::Hasty && poly.degree() <= MOST_HASTY_DEGREE;
        let outcome = match *wanted == [None; 2] {
            true => projective::Outcome::Covered,
            false => projective::cover(poly.coeffs(), bounds, wanted, is_hasty, &mut self.spans),
        };
        #[cfg(test)]
        let outcome = match super::tests::FIRST_TIER.get() {
            super::tests::Tier::Sweep if *wanted != [None; 2] => projective::Outcome::OutOfRange,
            _ => outcome,
        };
        match outcome {
            projective::Outcome::Covered => {}
            projective::Outcome::GaveUp => return Ok(false),
            projective::Outcome::OutOfRange => {
                self.spans = Spans::default();
                ctx.reserve("isolation", 48.0 * poly.degree() as f64)?;
                let polygon = self.polygon.insert(Polygon::new(poly));
                if !sweep::cover(ctx, poly, polygon, wanted, is_hasty, &mut self.spans)? {
                    return Ok(false);
                }
            }
        }
        for (side, spans) in self.spans.iter_mut().enumerate() {
            if spans.iter().any(Piece::is_doubt) {
                self.sampled[side] = sample::settle(poly, side, bounds[side], spans).unwrap_or_default();
            }
        }
        Ok(true)
    }

    #[inline]
    pub fn has_doubt(&self) -> bool {
        self.spans.iter().flatten().any(Piece::is_doubt)
    }
}

/// The sign changes among the coefficients of P(x) and of P(−x). The constant is not zero.
#[inline]
pub(super) fn descartes_bounds(poly: &IntPoly) -> [usize; 2] {
    let (mut bounds, mut last) = ([0; 2], [0; 2]);
    for (power, c) in poly.terms() {
        let signs = [sign_of(c), sign_of(c) * (1 - 2 * (power % 2) as i8)];
        bounds = [0, 1].map(|side| bounds[side] + usize::from(signs[side] * last[side] < 0));
        last = signs;
    }
    bounds
}

/// A range of log₂ x that holds the window strictly inside.
#[inline]
pub(super) fn log_range(window: &SearchRange) -> [f64; 2] {
    let padded = |end: &Dyadic, outward: f64| end.log2() + outward * pow2(-32) * (1.0 + end.log2().abs());
    [
        window.lo.as_ref().map_or(f64::NEG_INFINITY, |lo| padded(lo, -1.0)),
        window.hi.as_ref().map_or(f64::INFINITY, |hi| padded(hi, 1.0)),
    ]
}
