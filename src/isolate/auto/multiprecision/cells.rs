//! The cells that cover an undecided interval, and a guess at the precision that each needs.
//!
//! Only the covering matters to the answer. A precision that is too low is raised when the model is made.

use num_bigint::BigInt;

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{ceil_log2, pow2};
use crate::isolate::auto::undecided::Undecided;
use crate::poly::newton_polygon::NewtonPolygon;

/// The bits of cancellation to expect for each root near a cell.
const BITS_PER_ROOT: f64 = 7.0;

/// The interval [h − 2^(1−s)·h, h], whose radius is 2⁻ˢ·h.
#[derive(Clone)]
pub(super) struct ModelCell {
    pub h: Dyadic,
    pub s: i64,
    /// The bits to keep of P's largest term at h.
    pub precision: i64,
    /// About how many operations on limbs its model takes.
    pub cost: f64,
}

/// About how many of a model's low bits its error spoils, for P of this degree.
pub(super) fn error_bits(degree: usize) -> i64 {
    3 * ceil_log2(degree + 1)
}

/// Descending cells that cover the interval. Each is so narrow that no significant term of P changes across it by
/// many more bits than its precision.
pub(super) fn cover(
    ctx: &Context,
    polygon: &NewtonPolygon,
    degree: usize,
    undecided: &Undecided,
) -> Result<Vec<ModelCell>> {
    let (lo, hi, width) = (&undecided.interval.lo.at, &undecided.interval.hi.at, undecided.width());
    let mut h = if undecided.cancellation.is_none() && width.magnitude() + 3 >= hi.magnitude() {
        // At a power of two, the products aᵢhⁱ are shifts.
        hi.ceil_to(hi.magnitude())
    } else {
        // An odd mantissa keeps bisection off the dyadics of few bits, where a root may have stalled the last round.
        let unit = width.magnitude() - 8 - i64::from(undecided.stalls);
        Dyadic::new((hi.floor_units(unit) + 1) | BigInt::from(1), unit)
    };
    let mut cells = Vec::new();
    while h > *lo {
        ctx.check()?;
        let log = h.log2();
        let (dominant, roots) = (polygon.dominant(log), polygon.roots_near([log - 2.0, log + 1.0]));
        // Values seldom fall far under the constant term, which limits the cancellation.
        let guess = 32 + (BITS_PER_ROOT * roots).min(polygon.height_above(0, dominant, log) + roots) as i64;
        let precision = undecided.cancellation.unwrap_or(guess) + undecided.guard + error_bits(degree);
        // Start from the narrowest cell that reaches `lo`, and halve it while its terms vary too much.
        let rest = &h - lo;
        let mut s = (h.magnitude() - rest.magnitude() + 1).max(2);
        s -= i64::from(s > 2 && h.clone().scaled(1 - s) < rest);
        let mut terms = 0.0;
        while s < 60 {
            let log_width = 4.0 * pow2(-s);
            let [first, last] =
                polygon.significant_powers(dominant, [log - log_width, log], precision as f64);
            terms = last - first;
            if terms * log_width <= 2.0 * precision as f64 + 256.0 {
                break;
            }
            s += 1;
        }
        let next = &h - &h.clone().scaled(1 - s);
        if next < *hi {
            cells.push(ModelCell { h, s, precision, cost: terms * terms * precision as f64 / 16.0 });
        }
        h = next;
    }
    Ok(cells)
}
