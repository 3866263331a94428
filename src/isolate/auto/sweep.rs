//! Any degree in doubles: short Taylor models in log x, on cells that shrink toward the Newton polygon's
//! breaks (after Moroz, arXiv 2106.02505).
//!
//! On the cell log₂ x = λ + r·t, |t| ≤ 1, P(x) over the size of its highest term, of power c, is
//! Σ wᵢ·exp(zᵢt) with zᵢ = (i − c)·r·ln 2. Its Taylor coefficients are the moments Σ wᵢzᵢᵏ/k!. Only the
//! nonzero terms near the highest count, and one pass gives P(−x) too.

use super::bernstein;
use super::polygon::{Polygon, Vertex};
use super::spot::{Spans, Spot, Wanted};
use super::tiling::{Piece, Tiling, Verdict};
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, EXP2_SERIES, ROUNDER, U, ceil_log2, pow2};
use crate::poly::IntPoly;
use crate::simd::{self, Kernel, LANES, Lanes};

/// The length of a model.
const MOMENTS: usize = 24;
/// A cell is narrow enough if, over this many times its width, no term outgrows the highest by more than
/// [`MOST_RISE`] bits.
const REACH: f64 = 3.0;
const MOST_RISE: f64 = 12.0;
/// This far from every break in log₂ x, one term outweighs the rest: they sum to under 2/(2^2.5 − 1) < 0.44
/// of its bound, and it is at least half of that bound.
const DOMINANCE: f64 = 2.5;

/// Up to this many terms, it pays to compare them one by one before making a model.
const FEW_TERMS: usize = 2 * LANES;

/// The nonzero terms, padded with zeros so that a term's place and its power have the same parity.
struct Terms {
    powers: Vec<f64>,
    bits: Vec<f64>,
    fractions: Vec<f64>,
}

impl Terms {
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

    /// Whether a term of P(x) or P(−x) outweighs all those of the other sign from `lo` to `hi`.
    ///
    /// The ratio of two terms is monotone, so it is greatest at an end. The opposing terms then sum to under a
    /// quarter of this one's bound, and it is at least half of that bound.
    fn is_steady(&self, top: Vertex, side: usize, [lo, hi]: [f64; 2]) -> bool {
        let sign = top.sign_on(side);
        let is_outweighed = |place: usize| {
            let opposes = (self.fractions[place] * f64::from(sign) < 0.0) != (place & side == 1);
            let offset = self.powers[place] - top.power;
            let rise = self.bits[place] - top.bits + offset * if offset < 0.0 { lo } else { hi };
            !opposes || rise <= -2.0 - f64::from(FEW_TERMS.ilog2())
        };
        self.powers.len() <= FEW_TERMS && (0..self.powers.len()).all(is_outweighed)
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
struct Log {
    centre: f64,
    offset: f64,
}

impl Log {
    /// Within 9U of the point: 8U for the exponential, and under U for its argument.
    fn spot(self) -> Spot {
        let whole = (self.centre + self.offset + ROUNDER) - ROUNDER;
        Spot::new(float::exp2((self.centre - whole) + self.offset), whole as i64)
    }
}

/// Models of P(x) and of P(−x), and the two parts of their error as [`bernstein::cover`] takes it.
struct Models {
    coeffs: [[f64; MOMENTS]; 2],
    rounding: f64,
    truncation: f64,
}

/// Fills `spans` for a polynomial with a nonzero constant and another term. In haste it gives up, and returns
/// false, at the first doubt.
pub(super) fn cover(
    ctx: &Context,
    poly: &IntPoly,
    polygon: &Polygon,
    wanted: &Wanted,
    is_hasty: bool,
    spans: &mut Spans,
) -> Result<bool> {
    let terms = Terms::new(ctx, poly)?;
    let farthest = polygon.breaks.iter().fold(0.0, |most: f64, log| most.max(log.abs()));
    let end = pow2(float::exponent(farthest + DOMINANCE + 0.5) + 1);
    // A cell is its centre, its radius, and how many more times a doubt may split it.
    let mut pending = Vec::with_capacity(32);
    pending.extend([(end / 2.0, end / 2.0, 2), (-end / 2.0, end / 2.0, 2)]);
    let mut tilings = [Tiling::new(), Tiling::new()];
    let mut pieces = [Vec::with_capacity(16), Vec::with_capacity(16)];
    while let Some((centre, radius, retries)) = pending.pop() {
        let (lo, hi) = (centre - radius, centre + radius);
        let needed = wanted.map(|range| range.is_some_and(|[from, to]| from <= hi && to >= lo));
        if needed == [false; 2] {
            continue;
        }
        let halves = |retries| [1.0, -1.0].map(|side| (centre + side * radius / 2.0, radius / 2.0, retries));
        let whole = |sign, verdict| Piece { lo: -1.0, hi: 1.0, sign_lo: sign, sign_hi: sign, verdict };
        let top = polygon.top(centre);
        let rise = |log: f64| polygon.rise(top, polygon.top(log), log);
        pieces.iter_mut().for_each(Vec::clear);
        let vertex = polygon.vertices[top];
        if polygon.top(lo - DOMINANCE) == polygon.top(hi + DOMINANCE)
            || (0..2).all(|side| !needed[side] || terms.is_steady(vertex, side, [lo, hi]))
        {
            for (side, pieces) in pieces.iter_mut().enumerate() {
                pieces.push(whole(vertex.sign_on(side), Verdict::Clear));
            }
        } else if radius < pow2(-36).max(centre.abs() * pow2(-48)) {
            // The models rest on exact centres.
            pieces.iter_mut().for_each(|pieces| pieces.push(whole(0, Verdict::Unknown)));
        } else if rise(centre - REACH * radius).max(rise(centre + REACH * radius)) > MOST_RISE {
            pending.extend(halves(retries));
            continue;
        } else {
            ctx.check()?;
            let models = simd::run(Moments { terms: &terms, polygon, top, centre, radius });
            let mut worth_retrying = false;
            for side in (0..2).filter(|&side| needed[side]) {
                let coeffs = &models.coeffs[side];
                bernstein::cover(coeffs, models.rounding + models.truncation, &mut pieces[side]);
                worth_retrying |= pieces[side].iter().any(Piece::is_doubt)
                    && models.truncation > 16.0 * models.rounding
                    && coeffs[0].abs().max(coeffs[1].abs()) > 16.0 * models.rounding;
            }
            if worth_retrying && retries > 0 {
                pending.extend(halves(retries - 1));
                continue;
            }
        }
        if is_hasty && pieces.iter().flatten().any(Piece::is_doubt) {
            return Ok(false);
        }
        for side in (0..2).filter(|&side| needed[side]) {
            for piece in &pieces[side] {
                let piece = piece.map(|t| Log { centre, offset: radius * t });
                tilings[side].push(piece, |span| spans[side].push(span.map(Log::spot)));
            }
        }
    }
    for (tiling, spans) in tilings.into_iter().zip(spans) {
        tiling.finish(|span| spans.push(span.map(Log::spot)));
    }
    Ok(true)
}

struct Moments<'a> {
    terms: &'a Terms,
    polygon: &'a Polygon,
    top: usize,
    centre: f64,
    radius: f64,
}

impl Kernel for Moments<'_> {
    type Output = Models;

    /// With W = |w|·e^|z|, the error has these parts.
    ///
    /// - A weight errs by 11U: 1.01U for the coefficient, 8U for the exponential of an exact argument, and
    ///   a product. zᵏ errs by 3kU, the sums by U a block and 3U across lanes, and 1/k! by kU. Summed over k
    ///   that is U·W·(blocks + 16 + 4|z|).
    /// - A relative change of 16U in x, which covers a [`Spot`] and its margin, moves a term by 16U·W·|i − c|.
    /// - The terms Tₖ = (1 + 2k)·|w||z|ᵏ/k! of the tail have ratios under |z|/k. So for |z| ≤ 18 they sum to
    ///   under 4·T₂₄, and otherwise to under (1 + 2|z|)·W·(|z|/18)²⁴.
    /// - A dropped term stays under 2^(1 − depth). By the choice of the cell it is also under
    ///   2^(13 − 2|z|/ln 2). So (1 + 2|z|) times it is under 2^(8 − depth), or under 2⁻¹⁰⁰.
    #[inline(always)]
    fn run<V: Lanes>(self) -> Models {
        let Self { terms, polygon, top, centre, radius } = self;
        let count = terms.powers.len();
        let depth = 54 + ceil_log2(count);
        let [first, last] = polygon.reach(top, [centre - radius, centre + radius], depth as f64);
        let first = terms.powers.partition_point(|&power| power < first - 1.0) / LANES;
        let last = terms.powers.partition_point(|&power| power <= last + 1.0).div_ceil(LANES);

        let (zero, one, rounder) = (V::splat(0.0), V::splat(1.0), V::splat(ROUNDER));
        let rho = radius * std::f64::consts::LN_2;
        let mut sums = [zero; MOMENTS];
        let [mut size, mut spread, mut near_tail, mut far_tail] = [zero; 4];
        for at in (first..last).map(|block| block * LANES) {
            let offset = V::load(&terms.powers[at..]) - V::splat(polygon.vertices[top].power);
            let height = V::load(&terms.bits[at..]) - V::splat(polygon.vertices[top].bits);
            let level = offset.mul_add(V::splat(centre), height);
            let peak = offset.abs().mul_add(V::splat(radius), level);
            let peak = (peak.max(V::splat(-1000.0)) + rounder) - rounder;
            // 1 for the terms that reach 2^−depth, and 0 for the others.
            let keep = one - (one - (peak + V::splat(depth as f64 + 1.0)).max(zero)).max(zero);
            let (level, offset) = (level * keep, offset * keep);
            let fraction = V::load(&terms.fractions[at..]) * keep;

            let whole = (level + rounder) - rounder;
            let mut exponential = V::splat(EXP2_SERIES[EXP2_SERIES.len() - 1]);
            for &c in EXP2_SERIES.iter().rev().skip(1) {
                exponential = exponential.mul_add(level - whole, V::splat(c));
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
        const FAR: f64 = 1.5 / 1.3e30;
        const NEAR: f64 = 4.1 * (2 * MOMENTS + 1) as f64 * INVERSE_FACTORIALS[MOMENTS];
        let roundings = (last - first + 16) as f64 * size.sum() + (4.0 * rho + 16.0) * spread.sum();
        Models {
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
    use crate::testing::families::exact_value;
    use crate::testing::{integer, trials};

    /// The cell from 1/2 to 2 is far wider than the sweep would choose, so the tails show.
    #[test]
    fn models_hold_at_the_ends_of_their_cell() {
        trials(1, 300, |_, rng| {
            let (n, bits) = (rng.usize(1..80), rng.u64(1..70));
            let coefficient =
                |i| if i % n == 0 || rng.u8(..9) == 0 { integer(rng, bits) } else { BigInt::ZERO };
            let poly: IntPoly = (0..=n).map(coefficient).collect();
            let (terms, polygon) = (&Terms::new(&Context::new(), &poly).unwrap(), &Polygon::new(&poly));
            let top = polygon.top(0.0);
            let models = simd::run(Moments { terms, polygon, top, centre: 0.0, radius: 1.0 });
            let Vertex { power, bits, .. } = polygon.vertices[top];
            for (side, t) in [(0, -1), (0, 1), (1, -1), (1, 1)] {
                let x = Dyadic::small(1 - 2 * side as i64, t);
                let exact = exact_value(&poly, &x).scaled(-(bits as i64) - t * power as i64);
                let terms = models.coeffs[side].iter().zip(0..).map(|(c, k)| c * t.pow(k) as f64);
                let error = terms.fold(exact, |rest, term| &rest - &Dyadic::from_f64(term));
                assert!(error.abs() <= Dyadic::from_f64(models.rounding + models.truncation), "{poly:?}");
            }
        });
    }

    /// The constant is the least of its length, and the terms against it are the greatest of theirs.
    #[test]
    fn a_steady_term_outweighs_the_rest() {
        let mut proved = 0;
        for (count, bits) in (1..20).flat_map(|count| (22..30).map(move |bits| (count, bits))) {
            let coeffs = [vec![1 << 30], vec![1 - (1 << bits); count]].concat();
            let poly = IntPoly::from_i64(&coeffs);
            if Terms::new(&Context::new(), &poly).unwrap().is_steady(
                Polygon::new(&poly).vertices[0],
                0,
                [-1.0, 0.0],
            ) {
                assert!(coeffs.iter().sum::<i64>() > 0, "{coeffs:?}");
                proved += 1;
            }
        }
        assert!(proved > 30);
    }
}
