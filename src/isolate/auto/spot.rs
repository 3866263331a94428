//! What the two tiers in doubles take and give.

use smallvec::SmallVec;

use super::tiling::Piece;
use crate::arith::dyadic::Dyadic;
use crate::float;

/// The positive number `mantissa`·2^`exponent`, with a mantissa of 53 bits. Where a sign is given for it, that
/// sign holds within three units of the mantissa.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    mantissa: i64,
    exponent: i64,
}

impl Spot {
    /// An end that is [`Spot::moved`] by two units keeps its sign within 2 to minus this of its size.
    pub const MARGIN_BITS: i64 = 54;

    /// `x`·2^`scale`, for a positive normal `x`.
    #[inline]
    pub fn new(x: f64, scale: i64) -> Self {
        let (mantissa, exponent) = float::decode(x);
        Self { mantissa, exponent: exponent + scale }
    }

    #[inline]
    pub fn moved(self, units: i64) -> Dyadic {
        Dyadic::small(self.mantissa + units, self.exponent)
    }

    pub fn unit(self) -> i64 {
        self.exponent
    }

    pub fn magnitude(self) -> i64 {
        self.exponent + 53
    }

    /// The number over a nearby 2^`scale`.
    pub fn over(self, scale: i64) -> f64 {
        self.mantissa as f64 * float::pow2(self.exponent - scale)
    }
}

/// The spans of P(x) and of P(−x) over x > 0, each list ascending.
pub(super) type Spans = [SideSpans; 2];
pub(super) type SideSpans = SmallVec<[Piece<Spot>; 4]>;

/// For P(x) and for P(−x), the range of log₂ x to cover, if any. The cover may reach farther.
pub(super) type Wanted = [Option<[f64; 2]>; 2];
