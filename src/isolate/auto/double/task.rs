//! What the methods in doubles are asked, and the list that they fill.

use smallvec::SmallVec;

use crate::isolate::auto::endpoint::FloatEndpoint;
use crate::isolate::auto::repeated::MOST_DEGREE_TO_DECOMPOSE;
use crate::isolate::auto::subinterval::Subinterval;
use crate::isolate::range::SearchRange;
use crate::poly::IntPoly;
use crate::sign::sign_of;

pub(super) type FloatIntervals = SmallVec<[Subinterval<FloatEndpoint>; 4]>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Input {
    /// It may have a repeated root, which no precision would isolate.
    Any,
    Squarefree,
}

/// Side 0 is the positive roots of P(x), and side 1 those of P(−x).
pub(crate) struct DoubleTask<'a> {
    /// P, whose constant is not zero.
    pub poly: &'a IntPoly,
    /// The sign variations of each side: Descartes' bound on its roots.
    pub variations: [usize; 2],
    /// The range of log₂ x to search on each side, if any. The search may reach farther.
    pub log_ranges: [Option<[f64; 2]>; 2],
    /// Whether to stop at the first sign of a repeated root.
    pub may_give_up: bool,
}

impl<'a> DoubleTask<'a> {
    /// Isolation in a range of each side, whose ends are positive.
    #[inline]
    pub fn new(poly: &'a IntPoly, ranges: &[Option<SearchRange>; 2], input: Input) -> Self {
        let variations = variations_of_sides(poly);
        let log_range =
            |side: usize| ranges[side].as_ref().filter(|_| variations[side] > 0).map(SearchRange::logarithm);
        let may_give_up = input == Input::Any && poly.degree() <= MOST_DEGREE_TO_DECOMPOSE;
        Self { poly, variations, log_ranges: [log_range(0), log_range(1)], may_give_up }
    }

    /// Counting, for any input. A side with 0 or 1 variations has that many roots, and is not searched.
    #[inline]
    pub fn count(poly: &'a IntPoly, is_positive_only: bool) -> Self {
        let mut variations = variations_of_sides(poly);
        variations[1] *= usize::from(!is_positive_only);
        let log_ranges = variations.map(|most| (most > 1).then_some([f64::NEG_INFINITY, f64::INFINITY]));
        Self { poly, variations, log_ranges, may_give_up: poly.degree() <= MOST_DEGREE_TO_DECOMPOSE }
    }
}

#[inline]
fn variations_of_sides(poly: &IntPoly) -> [usize; 2] {
    let (mut variations, mut last) = ([0; 2], [0; 2]);
    for (power, c) in poly.terms() {
        let signs = [sign_of(c), sign_of(c) * (1 - 2 * (power % 2) as i8)];
        variations = [0, 1].map(|side| variations[side] + usize::from(signs[side] * last[side] < 0));
        last = signs;
    }
    variations
}
