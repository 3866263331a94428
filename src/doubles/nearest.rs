//! Correct rounding of a simple root: a Newton step from a compensated value, and a proof by two signs. A pass
//! costs one compensated Horner evaluation.

use super::derivative::{Coeff, FLOOR};
use crate::float::{CompensatedHorner, U};
use crate::simd::Lanes;

/// Each pass about doubles the correct bits of a guess. After this many, only a near tie is left undecided.
const PASSES: usize = 3;

/// Improves the guesses `x` at roots of p, until the lanes `wanted` are proved or the passes run out. Returns
/// doubles, and the lanes in which a root of p strictly between `left` and `right` is proved to round to that
/// double.
#[inline(always)]
pub(super) fn nearest<V: Lanes, C: Coeff>(p: &[C], mut x: V, left: V, right: V, wanted: u8) -> (V, u8) {
    let mut proved = 0;
    for _ in 0..PASSES {
        (x, proved) = step(p, x, left, right);
        if proved & wanted == wanted {
            break;
        }
    }
    (x, proved)
}

/// If p has certain, opposite signs at x + h₁ and x + h₂, and both sums round to one double, so does a root.
///
/// The signs come from the tangent v + d·h, where v ≈ p(x) and d ≈ p′(x). With p̃ as in `derivative`,
/// degree n, |h| ≤ t·|x| and n·t < 1, its error is at most p̃ times the sum of
/// - 2n(n + 1)·U² for the compensated value v: its error terms sum to 2n·U·p̃, and are rounded n + 1 times;
/// - n·U·t for the last rounding of v, since the tangent is 0 at such an h, so |v| ≤ |d|·t·|x| ≤ n·t·p̃;
/// - 2n²·U·t for the slope d, whose terms are rounded 2n times and sum to at most n·p̃/|x|;
/// - (1 + t)ⁿ − 1 − n·t ≤ 0.72·n²t² for the terms of higher order.
///
/// That is under n²·(4U² + 3U·t + 0.72·t²), and n²·(t + 3U)² leaves over a quarter to spare for the second
/// order and for its own rounding.
#[inline(always)]
fn step<V: Lanes, C: Coeff>(p: &[C], x: V, left: V, right: V) -> (V, u8) {
    let (zero, one, floor, modulus) = (V::splat(0.0), V::splat(1.0), V::splat(FLOOR), x.abs());
    let degree = p.len() - 1;
    let mut horner = CompensatedHorner::new(p[degree].lanes::<V>(), zero);
    let mut size = horner.value.abs() + floor;
    for c in p[..degree].iter().rev() {
        horner.step(x, c.lanes(), None);
        size = size.mul_add(modulus, c.lanes::<V>().abs() + floor);
    }
    let (value, slope) = (horner.corrected(), horner.slope);
    let inverse = V::splat(-1.0) / slope;
    let newton = value * inverse;
    let reach = modulus.mul_add(V::splat(2.0 * U), newton.abs());
    let n = V::splat(degree as f64);
    let spread = reach.mul_add(n / modulus, n * V::splat(3.0 * U));
    let error = size * (spread * spread);

    // The tangent is about +2·error at one offset and −2·error at the other.
    let aside = error * (inverse + inverse);
    let (above, below) = (newton - aside, newton + aside);
    let opposite =
        slope.mul_add(above, value).greater(error) & (zero - error).greater(slope.mul_add(below, value));
    let in_reach = reach.greater(above.abs()) & reach.greater(below.abs()) & one.greater(spread);
    // Rounding is monotone, so a double beyond a rounded difference is beyond the exact one.
    let inside = above.min(below).greater(left - x) & (right - x).greater(above.max(below));
    let (root, other) = (x + above, x + below);
    let alike = !(root.greater(other) | other.greater(root));
    (root, opposite & in_reach & inside & alike)
}
