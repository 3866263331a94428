//! Positive points that can be the ends of isolating intervals.
//!
//! A sign that is given for an endpoint holds over a margin around it. So two intervals that share an end can
//! be moved apart, and an end can be rounded, with no further evaluation.

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float;
use crate::poly::IntPoly;

/// The number `mantissa`·2^`exponent`, with a mantissa of 53 bits. P keeps its sign within 3 ulps of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FloatEndpoint {
    mantissa: i64,
    exponent: i64,
}

impl FloatEndpoint {
    /// After a move of 2 ulps, P keeps its sign within a relative distance of 2^−`MARGIN_BITS`.
    pub const MARGIN_BITS: i64 = 54;

    /// `x`·2^`scale`, for a positive normal `x`.
    #[inline]
    pub fn new(x: f64, scale: i64) -> Self {
        let (mantissa, exponent) = float::decode(x);
        Self { mantissa, exponent: exponent + scale }
    }

    #[inline]
    pub fn plus_ulps(self, ulps: i64) -> Dyadic {
        Dyadic::small(self.mantissa + ulps, self.exponent)
    }

    /// The least e with this number under 2^e.
    pub fn magnitude(self) -> i64 {
        self.exponent + 53
    }

    /// The number divided by a nearby 2^`scale`.
    pub fn over(self, scale: i64) -> f64 {
        self.mantissa as f64 * float::pow2(self.exponent - scale)
    }
}

/// A number of any length. P keeps its sign within 2^(`margin` + 1) of it.
#[derive(Clone, Debug)]
pub(crate) struct DyadicEndpoint {
    pub at: Dyadic,
    /// log₂ of half the margin.
    pub margin: i64,
}

impl From<FloatEndpoint> for DyadicEndpoint {
    fn from(endpoint: FloatEndpoint) -> Self {
        Self { at: endpoint.plus_ulps(0), margin: endpoint.exponent }
    }
}

impl DyadicEndpoint {
    /// An endpoint at `x` or, if that is a root, a little to one side of it; and P's sign there.
    pub fn beside(ctx: &Context, poly: &IntPoly, x: &Dyadic, above: bool) -> Result<(Self, i8)> {
        let mut at = x.clone();
        let mut step = x.exponent().min(x.magnitude() - 32);
        loop {
            let value = poly.estimate(ctx, &at, 1)?;
            if !value.is_zero() {
                // |P| ≥ 2^(magnitude − 2) here, and |P′| < 2^slope over the margin, so P cannot reach 0 in it.
                let widest = at.magnitude() - 34;
                let slope = poly.slope_bound(&(&at + &Dyadic::pow2(widest + 1)));
                return Ok((Self { margin: widest.min(value.magnitude() - 3 - slope), at }, value.sign()));
            }
            step -= 1;
            at = x + &Dyadic::small(if above { 1 } else { -1 }, step);
        }
    }
}
