//! Isolation by sampling: if P changes sign as often as Descartes' rule allows, each change holds one simple root
//! and there is no other.
//!
//! This settles polynomials whose roots are all real, and which cancel too much for plain doubles. It evaluates
//! about three points for each root, eight at a time, by the compensated Horner scheme: O(n²) operations.

use std::ops::Range;

use smallvec::SmallVec;

use super::task::FloatIntervals;
use crate::float::{self, CompensatedHorner, U, pow2, pow2_or_zero};
use crate::isolate::auto::endpoint::FloatEndpoint;
use crate::isolate::auto::subinterval::{Subinterval, Verdict};
use crate::poly::IntPoly;
use crate::simd::{self, Kernel, LANES, Lanes};

/// Beyond this degree, real roots cancel more than twice a double's precision.
const MOST_DEGREE: usize = 40;
const POINTS_PER_ROOT: usize = 3;
const ROUNDS: usize = 4;
/// The points lie within a factor of 2^`MOST_OCTAVES` of a common scale, so their powers cannot overflow.
const MOST_OCTAVES: i64 = 8;

/// A point, and the value there, whose sign is certain.
#[derive(Clone, Copy)]
struct Sample {
    x: f64,
    value: f64,
}

/// Replaces the undecided intervals of one side by isolating ones, if it finds `bound` sign changes on that side.
/// Returns the places of the new intervals.
pub(super) fn settle(
    poly: &IntPoly,
    side: usize,
    bound: usize,
    intervals: &mut FloatIntervals,
) -> Option<Range<usize>> {
    let changes = intervals.iter().filter(|interval| interval.changes_sign()).count();
    if changes == bound {
        intervals.retain(|interval| interval.changes_sign());
        intervals.iter_mut().for_each(|interval| interval.verdict = Verdict::AtMostOne);
        return None;
    }
    let undecided = || intervals.iter().filter(|interval| interval.is_undecided());
    let (first, last) = (undecided().next()?, undecided().next_back()?);
    let scale = (first.lo.magnitude() + last.hi.magnitude()) >> 1;
    if poly.degree() > MOST_DEGREE
        || last.hi.magnitude() - scale > MOST_OCTAVES
        || first.sign_lo * last.sign_hi == 0
    {
        return None;
    }
    // Isolating intervals that lie between undecided ones are found again with them.
    let ends = [(first.lo, first.sign_lo), (last.hi, last.sign_hi)];
    let from = intervals.iter().take_while(|interval| !interval.is_undecided()).count();
    let after = intervals.iter().rev().take_while(|interval| !interval.is_undecided()).count();
    let ends = ends
        .map(|(endpoint, sign)| Sample { x: endpoint.over(scale), value: f64::from(sign) * f64::INFINITY });
    let samples = simd::run(Sampling { poly, side, scale, ends, roots: bound - from - after })?;
    let found = samples.windows(2).filter(|pair| differ(pair[0], pair[1])).map(|pair| {
        let sign_lo = if pair[0].value > 0.0 { 1 } else { -1 };
        Subinterval { lo: pair[0].x, hi: pair[1].x, sign_lo, sign_hi: -sign_lo, verdict: Verdict::AtMostOne }
    });
    intervals.drain(from..intervals.len() - after);
    intervals.insert_many(from, found.map(|piece| piece.map(|x| FloatEndpoint::new(x, scale))));
    Some(from..intervals.len() - after)
}

fn differ(a: Sample, b: Sample) -> bool {
    (a.value > 0.0) != (b.value > 0.0)
}

struct Sampling<'a> {
    poly: &'a IntPoly,
    side: usize,
    scale: i64,
    ends: [Sample; 2],
    roots: usize,
}

impl Kernel for Sampling<'_> {
    /// Ascending samples of certain sign, with `roots` changes.
    type Output = Option<Vec<Sample>>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Self { poly, side, scale, ends, roots } = self;
        let top = poly.terms().map(|(i, c)| c.bits() as i64 + scale * i as i64).max()?;
        let mut coeffs = SmallVec::<[[f64; 2]; 32]>::new();
        for (i, c) in poly.coeffs().iter().enumerate() {
            let (parts, bits) = float::split_in_two(c);
            let factor = pow2_or_zero((bits + scale * i as i64 - top).min(0));
            let factor = if i & side == 1 { -factor } else { factor };
            coeffs.push([parts[0] * factor, parts[1] * factor]);
        }
        let mut samples = Vec::with_capacity(4 * POINTS_PER_ROOT * roots);
        samples.push(ends[0]);
        let blocks = (POINTS_PER_ROOT * roots).div_ceil(LANES);
        if sample_between::<V>(&coeffs, ends[0].x, ends[1].x, blocks, &mut samples) < blocks * LANES / 2 {
            return None;
        }
        samples.push(ends[1]);
        // The ends' own change of sign is no progress.
        let mut least_missing = roots - usize::from(differ(ends[0], ends[1]));
        for _ in 0..ROUNDS {
            let missing = roots - samples.windows(2).filter(|pair| differ(pair[0], pair[1])).count();
            if missing == 0 {
                return Some(samples);
            }
            if missing >= least_missing || 2 * missing > roots + 2 {
                return None;
            }
            least_missing = missing;
            // Between real roots log|P| is concave. Where three samples say otherwise, a pair of roots may lie near.
            let is_convex = |i: usize| {
                let Some(&[a, b, c]) = samples.get(i.wrapping_sub(1)..=i + 1) else { return false };
                let log = |sample: Sample| sample.value.abs().to_bits() as f64;
                !differ(a, b)
                    && !differ(b, c)
                    && (log(b) - log(a)) * (c.x - b.x)
                        < (log(c) - log(b)) * (b.x - a.x) - pow2(50) * (c.x - a.x)
            };
            let mut finer = Vec::with_capacity(samples.capacity());
            for (i, pair) in samples.windows(2).enumerate() {
                finer.push(pair[0]);
                if is_convex(i) || is_convex(i + 1) {
                    sample_between::<V>(&coeffs, pair[0].x, pair[1].x, 1, &mut finer);
                }
            }
            finer.push(ends[1]);
            if finer.len() == samples.len() || finer.len() > 8 * LANES * roots {
                return None;
            }
            samples = finer;
        }
        None
    }
}

/// Appends the samples of certain sign among `blocks` blocks of points strictly between `lo` and `hi`, and
/// returns their number.
///
/// Let M be the sum of the terms' sizes, and N the number of terms. The compensated value errs by under
/// 8N²U²M (Graillat, Langlois and Louvet, with the coefficients' low parts). Over the 3 ulps of a
/// [`FloatEndpoint`], the value moves by under 6Ux times the computed slope, plus 24N²U²M for that slope's error and
/// 18N²U²M for the curvature.
#[inline(always)]
fn sample_between<V: Lanes>(
    coeffs: &[[f64; 2]],
    lo: f64,
    hi: f64,
    blocks: usize,
    samples: &mut Vec<Sample>,
) -> usize {
    let (before, step) = (samples.len(), (hi - lo) / (blocks * LANES + 1) as f64);
    if step < pow2(-44) * hi {
        return 0;
    }
    let (zero, noise) = (V::splat(0.0), (8.0 * coeffs.len() as f64 * U).powi(2));
    for block in 0..blocks {
        let places =
            V::from_array([1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]) + V::splat((block * LANES) as f64);
        let x = places.mul_add(V::splat(step), V::splat(lo));
        let (mut horner, mut size) = (CompensatedHorner::new(zero, zero), zero);
        for &[high, low] in coeffs.iter().rev() {
            horner.step(x, V::splat(high), Some(V::splat(low)));
            // The added constant covers flushed coefficients and underflow.
            size = size.mul_add(x, V::splat(high.abs() + pow2(-500)));
        }
        let (value, slope) = (horner.corrected(), horner.slope);
        let certain =
            value.abs().greater((slope.abs() * x).mul_add(V::splat(7.0 * U), size * V::splat(noise)));
        let (x, value) = (x.to_array(), value.to_array());
        for lane in (0..LANES).filter(|lane| certain >> lane & 1 == 1) {
            samples.push(Sample { x: x[lane], value: value[lane] });
        }
    }
    samples.len() - before
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::isolate::auto::tests::assert_endpoint;
    use crate::testing::families::product;
    use crate::testing::trials;

    struct OneBlock(Vec<[f64; 2]>);

    impl Kernel for OneBlock {
        type Output = Vec<Sample>;
        #[inline(always)]
        fn run<V: Lanes>(self) -> Vec<Sample> {
            let mut samples = Vec::new();
            sample_between::<V>(&self.0, 1.0, 1.0 + 9.0 / 16.0, 1, &mut samples);
            samples
        }
    }

    /// The points are 17/16 to 24/16. A root lies a unit or two from one, or so many that only noise is left.
    #[test]
    fn certain_signs_hold_over_their_margin() {
        trials(1, 100, |_, rng| {
            let (bits, times) = if rng.bool() { (52, 1) } else { (rng.u32(10..40), rng.usize(3..12)) };
            let root = (BigInt::from(rng.u8(17..25)) << (bits - 4)) + rng.i64(-2..=2);
            let poly = product(vec![IntPoly::new(vec![-root, BigInt::from(1) << bits]); times]);
            let scaled =
                |c| float::split_in_two(c).0.map(|part| part * pow2(c.bits() as i64 - poly.bits() as i64));
            for sample in simd::run(OneBlock(poly.coeffs().iter().map(scaled).collect())) {
                assert_endpoint(&poly, FloatEndpoint::new(sample.x, 0), sample.value.signum() as i8);
            }
        });
    }
}
