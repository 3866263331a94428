//! Low degrees: each half-line as one Bernstein polynomial.
//!
//! With x = s/(1 − s), (1 − s)ⁿ·P(x) has the Bernstein coefficients aᵢ/C(n, i) on [0, 1].

use num_bigint::BigInt;

use super::bernstein::{BINOMIALS, MOST_TERMS, Node};
use super::spot::{Spans, Spot, Wanted};
use super::tiling::{Piece, Tiling, Verdict};
use crate::float::{self, U, pow2, pow2_or_zero};
use crate::simd::{self, Block, Kernel, LANES, Lanes};

/// End coefficients under this share of the largest leave roots too far apart in size for bisection.
const LEAST_END: f64 = pow2(-200);
/// Covers coefficients that are flushed to zero, and underflow.
const LEAST_BOUND: f64 = pow2(-900);
/// An undecided interval this narrow, beside its distance from the ends, suggests a multiple root.
const SUSPECT_WIDTH: f64 = pow2(-11);

/// Unless it is `Covered`, the spans are in any state.
pub(super) enum Outcome {
    Covered,
    /// In haste, at a sign of a multiple root.
    GaveUp,
    /// The degree or the range of the roots is too great.
    OutOfRange,
}

/// Fills `spans` for a polynomial with a nonzero constant, and at most `variations` roots on each side.
#[inline]
pub(super) fn cover(
    coeffs: &[BigInt],
    variations: [usize; 2],
    wanted: &Wanted,
    is_hasty: bool,
    spans: &mut Spans,
) -> Outcome {
    let suspect_width = if is_hasty { SUSPECT_WIDTH } else { 0.0 };
    match coeffs.len().div_ceil(LANES) {
        1 => simd::run(Projective::<1> { coeffs, variations, wanted, suspect_width, spans }),
        2 => simd::run(Projective::<2> { coeffs, variations, wanted, suspect_width, spans }),
        3 => simd::run(Projective::<3> { coeffs, variations, wanted, suspect_width, spans }),
        4 => simd::run(Projective::<{ MOST_TERMS / LANES }> {
            coeffs,
            variations,
            wanted,
            suspect_width,
            spans,
        }),
        _ => Outcome::OutOfRange,
    }
}

struct Projective<'a, const B: usize> {
    coeffs: &'a [BigInt],
    variations: [usize; 2],
    wanted: &'a Wanted,
    suspect_width: f64,
    spans: &'a mut Spans,
}

impl<const B: usize> Kernel for Projective<'_, B> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Outcome {
        let n = self.coeffs.len() - 1;
        let (mut blocks, mut sizes) = ([Block::ZERO; B], [[0; LANES]; B]);
        let (scaled, sizes) =
            (&mut Block::flatten_mut(&mut blocks)[..=n], &mut sizes.as_flattened_mut()[..=n]);
        // Scaling x by 2^scale balances the two end coefficients.
        let scale = ((self.coeffs[0].bits() as f64 - self.coeffs[n].bits() as f64) / n as f64) as i64;
        let mut top = i64::MIN;
        for (i, c) in self.coeffs.iter().enumerate() {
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
        let spot = |s: f64| Spot::new((s / (1.0 - s)).max(least).min(greatest), scale);
        let signs = [constant, lead].map(|c| if c > 0.0 { 1 } else { -1 });

        for (side, spans) in self.spans.iter_mut().enumerate() {
            let Some(wanted) = self.wanted[side] else { continue };
            if self.variations[side] == 1 {
                let [sign_lo, sign_hi] = [signs[0], -signs[0]];
                spans.push(
                    Piece { lo: 0.0, hi: 1.0, sign_lo, sign_hi, verdict: Verdict::AtMostOne }.map(spot),
                );
                continue;
            }
            let mut bounded = true;
            let mut emit = |span: Piece<f64>| {
                bounded &= !span.is_doubt() || span.lo > 0.0 && span.hi < 1.0;
                spans.push(span.map(spot));
            };
            let wanted =
                [parameter(wanted[0] - scale as f64, -1.0), parameter(wanted[1] - scale as f64, 1.0)];
            let mut tiling = Tiling::new();
            let is_suspect = |lo: f64, hi: f64| hi - lo < self.suspect_width * lo.min(1.0 - hi);
            let first = first_node::<V, B>(&blocks, n, side == 1);
            if !first.subdivide::<V>(n, [0.0, 1.0], wanted, is_suspect, |piece| tiling.push(piece, &mut emit))
            {
                return Outcome::GaveUp;
            }
            tiling.finish(emit);
            if !bounded {
                return Outcome::OutOfRange;
            }
        }
        Outcome::Covered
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

/// A coefficient has two roundings. The bound adds what a relative change of 8U in x can do to a value,
/// 8nU times the same sum over absolute coefficients, and so a certain sign holds that far: U for the
/// rounding of x, and 6U for three units of a [`Spot`].
#[inline(always)]
fn first_node<V: Lanes, const B: usize>(scaled: &[Block; B], n: usize, reflected: bool) -> Node<B> {
    let odd = if reflected { -1.0 } else { 1.0 };
    let signs = V::from_array([1.0, odd, 1.0, odd, 1.0, odd, 1.0, odd]);
    let share = V::splat((8 * n + 3) as f64 * U);
    let mut node = Node { coeffs: *scaled, bounds: *scaled };
    for block in 0..B {
        let binomials = V::from_array(std::array::from_fn(|i| f64::from(BINOMIALS[n][LANES * block + i])));
        let c = V::from_array(scaled[block].0) * signs / binomials.max(V::splat(1.0));
        node.coeffs[block].0 = c.to_array();
        node.bounds[block].0 = c.abs().mul_add(share, V::splat(LEAST_BOUND)).to_array();
    }
    node
}
