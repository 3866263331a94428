//! Any degree in doubles: short Taylor models in log x (after Moroz, arXiv 2106.02505).
//!
//! The line of log₂ x is cut into cells, which shrink toward the Newton polygon's tropical roots. On the cell
//! log₂ x = λ + r·t, |t| ≤ 1, let the dominant term have the power c. Then P(x) divided by that term's size is
//! Σ wᵢ·exp(zᵢt), with zᵢ = (i − c)·r·ln 2, and its Taylor coefficients are the moments Σ wᵢzᵢᵏ/k!.
//!
//! A cell costs 24 operations for each nonzero term that is significant in it, and gives P(−x) too. A random
//! polynomial of degree n takes O(log n) cells.

use super::subdivision;
use super::task::{DoubleTask, FloatIntervals};
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, EXP2_SERIES, ROUNDER, U, ceil_log2, pow2};
use crate::isolate::auto::endpoint::FloatEndpoint;
use crate::isolate::auto::subinterval::{Merger, Subinterval, Verdict};
use crate::poly::IntPoly;
use crate::poly::newton_polygon::NewtonPolygon;
use crate::simd::{self, Kernel, LANES, Lanes};

/// The number of coefficients in a model.
const MOMENTS: usize = 24;
/// A cell is narrow enough if, within `REACH` radii of its centre, no term outgrows the dominant one by more
/// than `MOST_RISE` bits.
const REACH: f64 = 3.0;
const MOST_RISE: f64 = 12.0;
/// At this distance in log₂ x from every tropical root, P has no root. The dominant term is at least half of its
/// bound from the polygon, and the others sum to under 2/(2^2.5 − 1) < 0.44 of that bound.
const DOMINANCE: f64 = 2.5;

/// The nonzero terms, padded with zeros so that a term's place and its power have the same parity.
struct FloatTerms {
    powers: Vec<f64>,
    bits: Vec<f64>,
    fractions: Vec<f64>,
}

impl FloatTerms {
    fn new(ctx: &Context, poly: &IntPoly) -> Result<Self> {
        const ABSENT: f64 = -1e30;
        let room = (2 * poly.terms().count()).min(poly.degree()) + LANES;
        let [powers, bits, fractions] = [(); 3].map(|()| Vec::with_capacity(room));
        let mut terms = Self { powers, bits, fractions };
        for (power, c) in poly.terms() {
            ctx.tick()?;
            if terms.powers.len() % 2 != power % 2 {
                terms.push(power, ABSENT, 0.0);
            }
            let (fraction, bits) = float::split(c);
            terms.push(power, bits as f64, fraction);
        }
        while !terms.powers.len().is_multiple_of(LANES) {
            terms.push(poly.degree(), ABSENT, 0.0);
        }
        Ok(terms)
    }

    #[inline]
    fn push(&mut self, power: usize, bits: f64, fraction: f64) {
        self.powers.push(power as f64);
        self.bits.push(bits);
        self.fractions.push(fraction);
    }
}

/// The point log₂ x = `centre` + `offset`, in two parts since their sum may not fit a double.
#[derive(Clone, Copy)]
struct LogPoint {
    centre: f64,
    offset: f64,
}

impl LogPoint {
    /// The point x, with a relative error under 9U: 8U for the exponential, and under U for its argument.
    fn endpoint(self) -> FloatEndpoint {
        let whole = (self.centre + self.offset + ROUNDER) - ROUNDER;
        FloatEndpoint::new(float::exp2((self.centre - whole) + self.offset), whole as i64)
    }
}

/// Taylor models of P(x) and of P(−x), and the two parts of their error as [`subdivision::of_monomials`] takes it.
struct TaylorModels {
    coeffs: [[f64; MOMENTS]; 2],
    rounding: f64,
    truncation: f64,
}

/// Fills `intervals` for both sides. If the task allows it, gives up at the first undecided one, and returns false.
pub(super) fn subdivide(
    ctx: &Context,
    task: &DoubleTask<'_>,
    polygon: &NewtonPolygon,
    intervals: &mut [FloatIntervals; 2],
) -> Result<bool> {
    let terms = FloatTerms::new(ctx, task.poly)?;
    let farthest = polygon.tropical_roots.iter().fold(0.0, |most: f64, log| most.max(log.abs()));
    let end = pow2(float::exponent(farthest + DOMINANCE + 0.5) + 1);
    // A cell is its centre, its radius, and how many more times it may be halved for an undecided subinterval.
    let mut pending = Vec::with_capacity(32);
    pending.extend([(end / 2.0, end / 2.0, 2), (-end / 2.0, end / 2.0, 2)]);
    let mut mergers = [Merger::new(), Merger::new()];
    let mut subintervals = [Vec::with_capacity(16), Vec::with_capacity(16)];
    while let Some((centre, radius, retries)) = pending.pop() {
        let (lo, hi) = (centre - radius, centre + radius);
        let needed = task.log_ranges.map(|range| range.is_some_and(|[from, to]| from <= hi && to >= lo));
        if needed == [false; 2] {
            continue;
        }
        let halves = |retries| [1.0, -1.0].map(|side| (centre + side * radius / 2.0, radius / 2.0, retries));
        let whole = |sign, verdict| Subinterval { lo: -1.0, hi: 1.0, sign_lo: sign, sign_hi: sign, verdict };
        let dominant = polygon.dominant(centre);
        let rise = |log: f64| polygon.height_above(dominant, polygon.dominant(log), log);
        subintervals.iter_mut().for_each(Vec::clear);
        let vertex = polygon.vertices[dominant];
        if polygon.dominant(lo - DOMINANCE) == polygon.dominant(hi + DOMINANCE) {
            for (side, subintervals) in subintervals.iter_mut().enumerate() {
                subintervals.push(whole(vertex.sign_on(side), Verdict::NoRoot));
            }
        } else if radius < pow2(-36).max(centre.abs() * pow2(-48)) {
            // Halving further would round the centres, which the error bound takes to be exact.
            subintervals.iter_mut().for_each(|subintervals| subintervals.push(whole(0, Verdict::Undecided)));
        } else if rise(centre - REACH * radius).max(rise(centre + REACH * radius)) > MOST_RISE {
            pending.extend(halves(retries));
            continue;
        } else {
            ctx.check()?;
            let models = simd::run(Moments { terms: &terms, polygon, dominant, centre, radius });
            // A narrower cell helps only if truncation, and not rounding, dominates the error.
            let mut worth_retrying = false;
            for side in (0..2).filter(|&side| needed[side]) {
                let coeffs = &models.coeffs[side];
                subdivision::of_monomials(
                    coeffs,
                    models.rounding + models.truncation,
                    &mut subintervals[side],
                );
                worth_retrying |= subintervals[side].iter().any(Subinterval::is_undecided)
                    && models.truncation > 16.0 * models.rounding
                    && coeffs[0].abs().max(coeffs[1].abs()) > 16.0 * models.rounding;
            }
            if worth_retrying && retries > 0 {
                pending.extend(halves(retries - 1));
                continue;
            }
        }
        if task.may_give_up && subintervals.iter().flatten().any(Subinterval::is_undecided) {
            return Ok(false);
        }
        for side in (0..2).filter(|&side| needed[side]) {
            for subinterval in &subintervals[side] {
                let subinterval = subinterval.map(|t| LogPoint { centre, offset: radius * t });
                mergers[side]
                    .push(subinterval, |interval| intervals[side].push(interval.map(LogPoint::endpoint)));
            }
        }
    }
    for (merger, intervals) in mergers.into_iter().zip(intervals) {
        merger.finish(|interval| intervals.push(interval.map(LogPoint::endpoint)));
    }
    Ok(true)
}

/// The models of one cell.
struct Moments<'a> {
    terms: &'a FloatTerms,
    polygon: &'a NewtonPolygon,
    dominant: usize,
    centre: f64,
    radius: f64,
}

impl Kernel for Moments<'_> {
    type Output = TaylorModels;

    /// For a term of weight w and exponent z, let W = |w|·e^|z|, its greatest size on the cell. The error has four parts.
    ///
    /// - Rounding. A weight errs by 11U: 1.01U for the coefficient, 8U for the exponential of an exact argument, and
    ///   one product. zᵏ errs by 3kU, the sums by U for each block and 3U across lanes, and 1/k! by kU. Summed over k,
    ///   that is U·W·(blocks + 16 + 4|z|).
    /// - The margin. A relative change of 16U in x covers a [`FloatEndpoint`]'s rounding and its 3 ulps. It moves a
    ///   term by 16U·W·|i − c|.
    /// - Truncation. Moment k adds Tₖ = (1 + 2k)·|w||z|ᵏ/k! to |e| + 2|e′|, and Tₖ₊₁/Tₖ < |z|/k. So the tail is under
    ///   4·T₂₄ for |z| ≤ 18, and otherwise under (1 + 2|z|)·W·(|z|/18)²⁴.
    /// - Dropped terms. Each stays under 2^(1 − depth). By the choice of the cell it is also under
    ///   2^(13 − 2|z|/ln 2). So (1 + 2|z|) times it is under 2^(8 − depth), or under 2⁻¹⁰⁰.
    #[inline(always)]
    fn run<V: Lanes>(self) -> TaylorModels {
        let Self { terms, polygon, dominant, centre, radius } = self;
        let count = terms.powers.len();
        let depth = 54 + ceil_log2(count);
        let [first, last] =
            polygon.significant_powers(dominant, [centre - radius, centre + radius], depth as f64);
        let first = terms.powers.partition_point(|&power| power < first - 1.0) / LANES;
        let last = terms.powers.partition_point(|&power| power <= last + 1.0).div_ceil(LANES);

        let (zero, one, rounder) = (V::splat(0.0), V::splat(1.0), V::splat(ROUNDER));
        let rho = radius * std::f64::consts::LN_2;
        let mut sums = [zero; MOMENTS];
        let [mut size, mut spread, mut near_tail, mut far_tail] = [zero; 4];
        for at in (first..last).map(|block| block * LANES) {
            let offset = V::load(&terms.powers[at..]) - V::splat(polygon.vertices[dominant].power);
            let height = V::load(&terms.bits[at..]) - V::splat(polygon.vertices[dominant].bits);
            // This is exact for a term that is kept: a multiple of the radius, which is at least 2⁻³⁶, and under 2¹⁰.
            let log_weight = offset.mul_add(V::splat(centre), height);
            let peak = offset.abs().mul_add(V::splat(radius), log_weight);
            let peak = (peak.max(V::splat(-1000.0)) + rounder) - rounder;
            // 1 for the terms that reach 2^−depth, and 0 for the others.
            let keep = one - (one - (peak + V::splat(depth as f64 + 1.0)).max(zero)).max(zero);
            let (log_weight, offset) = (log_weight * keep, offset * keep);
            let fraction = V::load(&terms.fractions[at..]) * keep;

            let whole = (log_weight + rounder) - rounder;
            let mut exponential = V::splat(EXP2_SERIES[EXP2_SERIES.len() - 1]);
            for &c in EXP2_SERIES.iter().rev().skip(1) {
                exponential = exponential.mul_add(log_weight - whole, V::splat(c));
            }
            let mut weight = fraction * exponential * powers_of_two(whole);
            let z = offset * V::splat(rho);
            let z2 = z * z;
            let (z3, z4) = (z2 * z, z2 * z2);
            for sums in sums.as_chunks_mut::<4>().0 {
                *sums = [
                    sums[0] + weight,
                    weight.mul_add(z, sums[1]),
                    weight.mul_add(z2, sums[2]),
                    weight.mul_add(z3, sums[3]),
                ];
                weight = weight * z4;
            }
            // W ≤ √2·`bound`.
            let bound = fraction.abs() * powers_of_two(peak);
            let z8 = z4 * z4;
            size = size + bound;
            spread = bound.mul_add(offset.abs(), spread);
            near_tail = near_tail + weight.abs();
            far_tail = (bound * z8 * z8 * z8).mul_add(z.abs().mul_add(V::splat(2.0), one), far_tail);
        }

        let mut coeffs = [[0.0; MOMENTS]; 2];
        for (k, sum) in sums.into_iter().enumerate() {
            let [even, odd] = sum.parity_sums();
            coeffs[0][k] = (even + odd) * INVERSE_FACTORIALS[k];
            coeffs[1][k] = (even - odd) * INVERSE_FACTORIALS[k];
        }
        // The two bounds on the tail. 1.5 covers √2, and 18²⁴ > 1.3e30.
        const FAR: f64 = 1.5 / 1.3e30;
        const NEAR: f64 = 4.1 * (2 * MOMENTS + 1) as f64 * INVERSE_FACTORIALS[MOMENTS];
        let roundings = (last - first + 16) as f64 * size.sum() + (4.0 * rho + 16.0) * spread.sum();
        TaylorModels {
            coeffs,
            rounding: 1.5 * U * roundings + count as f64 * pow2(8 - depth),
            truncation: NEAR * near_tail.sum() + FAR * far_tail.sum(),
        }
    }
}

static INVERSE_FACTORIALS: [f64; MOMENTS + 1] = {
    let mut table = [1.0; MOMENTS + 1];
    let mut k = 1;
    while k <= MOMENTS {
        table[k] = table[k - 1] / k as f64;
        k += 1;
    }
    table
};

/// 2^k for whole numbers k from −1022 to 1023: adding the rounder leaves k + 1023 in the lowest bits.
#[inline(always)]
fn powers_of_two<V: Lanes>(whole: V) -> V {
    let mut lanes = (whole + V::splat(ROUNDER + 1023.0)).to_array();
    for lane in &mut lanes {
        *lane = f64::from_bits(lane.to_bits() << 52);
    }
    V::from_array(lanes)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::arith::dyadic::Dyadic;
    use crate::poly::newton_polygon::Vertex;
    use crate::testing::families::exact_value;
    use crate::testing::{integer, trials};

    /// The cell from 1/2 to 2 is far wider than [`subdivide`] would choose, so the tails show.
    #[test]
    fn models_hold_at_the_ends_of_their_cell() {
        trials(1, 300, |_, rng| {
            let (n, bits) = (rng.usize(1..80), rng.u64(1..70));
            let coefficient =
                |i| if i % n == 0 || rng.u8(..9) == 0 { integer(rng, bits) } else { BigInt::ZERO };
            let poly: IntPoly = (0..=n).map(coefficient).collect();
            let (terms, polygon) =
                (&FloatTerms::new(&Context::new(), &poly).unwrap(), &NewtonPolygon::new(&poly));
            let dominant = polygon.dominant(0.0);
            let models = simd::run(Moments { terms, polygon, dominant, centre: 0.0, radius: 1.0 });
            let Vertex { power, bits, .. } = polygon.vertices[dominant];
            for (side, t) in [(0, -1), (0, 1), (1, -1), (1, 1)] {
                let x = Dyadic::small(1 - 2 * side as i64, t);
                let exact = exact_value(&poly, &x).scaled(-(bits as i64) - t * power as i64);
                let terms = models.coeffs[side].iter().zip(0..).map(|(c, k)| c * t.pow(k) as f64);
                let error = terms.fold(exact, |rest, term| &rest - &Dyadic::from_f64(term));
                assert!(error.abs() <= Dyadic::from_f64(models.rounding + models.truncation), "{poly:?}");
            }
        });
    }
}
