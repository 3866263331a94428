//! Many clusters on a grid of round numbers, by exact bisection.
//!
//! A cut through a cluster parts its roots, or shows that they are not real, however close they are. Only exact signs
//! can see that, and one exact halving costs less than a shift into the cluster.

use num_traits::ToPrimitive;

use super::casteljau::{Segment, Size};
use super::doubt::{Doubt, Found, Mark};
use super::tiling::{Piece, Tiling, Verdict};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float;
use crate::poly::IntPoly;
use crate::refine::Hint;
use crate::sign::variations;

/// The most bits of a round number.
const ROUND_BITS: i64 = 14;
/// The most bits in the number of a grid's point.
const MOST_LEVELS: i64 = 40;
/// The grid's points in doubt must be one for this many of the degree, and one for this many halvings on the way.
const DEGREE_PER_POINT: usize = 10;
const HALVINGS_PER_POINT: usize = 3;
/// For a polynomial with up to so many bits in all, how many bits smaller than a step its clusters must be. Doubles part
/// looser ones sooner, and Newton's method those of longer polynomials.
const CLUSTER_BITS: [(u64, i64); 2] = [(1 << 16, 8), (1 << 18, 24)];
/// The most bits in a segment, which is passed over a few times between two checks of the context.
const MOST_BITS: f64 = (1 << 22) as f64;
/// A root on a cut gets ends this many bits closer than the next cut, so that doubles can round it at once.
const CLOSENESS: i64 = 64;

/// Moves the roots that a grid parts from the doubts into `found`, and returns the other doubts.
pub(super) fn resolve(
    ctx: &Context,
    sides: [&IntPoly; 2],
    mut doubts: Vec<Doubt>,
    found: &mut Vec<Found>,
) -> Result<Vec<Doubt>> {
    doubts.sort_by(|a, b| (a.side, &a.span.lo.at).cmp(&(b.side, &b.span.lo.at)));
    let Some(grid) = Grid::suggested(ctx, sides, &doubts)? else { return Ok(doubts) };
    let (taken, mut left): (Vec<_>, Vec<_>) =
        doubts.into_iter().partition(|doubt| grid.points(doubt).is_some());
    for (side, poly) in sides.into_iter().enumerate() {
        let own: Vec<_> = taken.iter().filter(|doubt| doubt.side == side).collect();
        let points: Vec<_> = own.iter().filter_map(|doubt| grid.points(doubt)).collect();
        let mut passed = 0;
        for span in grid.spans(ctx, poly, &points)? {
            passed += own[passed..].iter().take_while(|doubt| doubt.span.hi.at <= span.lo.at).count();
            let met = own[passed..].iter().map_while(|doubt| span.clone().cut_to(&doubt.span));
            // Once it is cut, a span with at most one root has it exactly if it changes sign.
            for span in met {
                if span.is_doubt() {
                    left.push(Doubt::new(side, span));
                } else if span.changes_sign() {
                    found.push(Found { side, span, guide: Hint::Cancelling });
                }
            }
        }
    }
    Ok(left)
}

/// The multiples of 2^`unit`.
#[derive(Clone, Copy)]
struct Grid {
    unit: i64,
}

/// The point 2^`distance` in the `direction` from `cut` half steps of the grid. Without a direction it is the cut.
#[derive(Clone, Copy)]
struct Place {
    cut: i64,
    direction: i64,
    distance: i64,
}

impl Grid {
    /// The grid that the doubts suggest, if bisection is likely to pay: that of the round points in the narrow ones, and
    /// of the whole numbers in the wide ones.
    fn suggested(ctx: &Context, sides: [&IntPoly; 2], doubts: &[Doubt]) -> Result<Option<Self>> {
        #[cfg(test)]
        if let Some(unit) = super::tests::grid_override(doubts) {
            return Ok(unit.map(|unit| Self { unit }));
        }
        let n = sides[0].degree();
        let units = doubts.iter().filter_map(|Doubt { span: Piece { lo, hi, .. }, .. }| {
            let unit = hi.at.magnitude() - ROUND_BITS;
            let [lo, hi] = [lo, hi].map(|end| end.at.floor_units(unit).to_i64().unwrap_or(0));
            let roundest = unit + i64::from((lo ^ hi).checked_ilog2()?);
            Some(if hi - lo > hi / 64 { roundest.min(0) } else { roundest })
        });
        let Some(grid) = units.min().map(|unit| Self { unit }) else { return Ok(None) };
        let ranges = || doubts.iter().filter_map(|doubt| Some((doubt.side, grid.points(doubt)?)));
        let (mut count, mut halvings, mut reached, mut top) = (0, 0, 0, 0);
        for (_, [first, last]) in ranges() {
            count += (last - first + 1).min(n as i64) as usize;
            halvings += (first.abs_diff(reached) | 1).ilog2() as usize;
            (reached, top) = (last, top.max(last));
        }
        if count >= (n / DEGREE_PER_POINT).max(halvings / HALVINGS_PER_POINT).max(3)
            && let Some((_, bits)) = CLUSTER_BITS.iter().find(|(most, _)| n as u64 * sides[0].bits() <= *most)
            && grid.segment_bits(sides[0], levels_to(top)) <= MOST_BITS
            && let Some((side, range)) = ranges().max_by_key(|(_, [first, last])| last - first)
            && grid.meets_cluster(ctx, sides[side], range, *bits)?
        {
            return Ok(Some(grid));
        }
        Ok(None)
    }

    /// Whether several roots seem to lie within 2^−`bits` steps of one point of the range: the nearest to the geometric
    /// mean of all roots.
    fn meets_cluster(
        self,
        ctx: &Context,
        poly: &IntPoly,
        [first, last]: [i64; 2],
        bits: i64,
    ) -> Result<bool> {
        const TERMS: usize = 6;
        let [constant, lead] = [poly.coeff(0), poly.lead()].map(float::log2_of);
        let log = (constant - lead) / poly.degree() as f64 - self.unit as f64;
        let mean = float::exp2(log.clamp(0.0, MOST_LEVELS as f64));
        let start = poly.start_about(ctx, ((mean + 0.5) as i64).clamp(first, last), self.unit, TERMS)?;
        let greatest = start.terms().max_by_key(|(j, c)| c.bits() as i64 - bits * *j as i64);
        Ok(greatest.is_none_or(|(power, _)| power > 1))
    }

    /// The first and the last multiple in the doubt, if it has any.
    fn points(self, doubt: &Doubt) -> Option<[i64; 2]> {
        let Piece { lo, hi, .. } = &doubt.span;
        let ends = [&lo.at, &hi.at].map(|end| {
            (end.magnitude() - self.unit < MOST_LEVELS).then(|| end.floor_units(self.unit).to_i64()).flatten()
        });
        Some([ends[0]? + 1, ends[1]?]).filter(|[first, last]| first <= last)
    }

    /// About the most bits that a segment takes, with the first one 2^`levels` half steps long.
    fn segment_bits(self, poly: &IntPoly, levels: i64) -> f64 {
        let (terms, least) = ((poly.degree() + 1) as f64, self.unit - 1);
        let growth = (least + levels).max(0) + (-least).max(0) + 4;
        terms * (4.0 / 3.0 * (poly.bits() as f64 + terms * growth as f64) + 512.0)
    }

    /// Ascending spans that hold every positive root within one step of the ranges of `points`, which ascend.
    fn spans(self, ctx: &Context, poly: &IntPoly, mut points: &[[i64; 2]]) -> Result<Vec<Piece<Mark>>> {
        let Some(&[_, top]) = points.last() else { return Ok(Vec::new()) };
        let (levels, least) = (levels_to(top), self.unit - 1);
        let _held =
            ctx.hold("exact bisection", (levels + 3) as f64 * self.segment_bits(poly, levels) / 8.0)?;
        let binomials = log_binomials(poly.degree());
        let (mut tiling, mut spans) = (Tiling::new(), Vec::new());
        let mut emit = |span: Piece<Place>| spans.push(span.map(|place| self.mark(place)));
        let mut pending = vec![(0, levels, Segment::new(ctx, poly, least + levels)?)];
        while let Some((lo, level, segment)) = pending.pop() {
            ctx.check()?;
            let hi = lo + (1 << level);
            while points.first().is_some_and(|[_, last]| 2 * (last + 1) <= lo) {
                points = &points[1..];
            }
            let is_wanted = points.first().is_some_and(|[first, _]| 2 * (first - 1) < hi);
            let variations = variations(segment.sizes.iter().map(|size| size.sign));
            if variations > 1 && is_wanted && level > 0 {
                let [left, right] = segment.halves(ctx)?;
                pending.extend([(lo.midpoint(hi), level - 1, right), (lo, level - 1, left)]);
            } else {
                let leaf = Leaf { cuts: [lo, hi], scale: least + level, sizes: &segment.sizes, variations };
                leaf.cover(&binomials, |piece| tiling.push(piece, &mut emit));
            }
        }
        tiling.finish(emit);
        Ok(spans)
    }

    /// A sign at a place holds from half to one and a half times its distance.
    fn mark(self, Place { cut, direction, distance }: Place) -> Mark {
        let at = &Dyadic::small(cut, self.unit - 1) + &Dyadic::small(direction, distance);
        Mark { at, margin: distance - 2 }
    }
}

/// The halvings from an interval that reaches a step past `point` down to half steps.
fn levels_to(point: i64) -> i64 {
    i64::from(point.max(1).ilog2()) + 2
}

/// log₂ C(n, i), each to within 0.01.
fn log_binomials(n: usize) -> Vec<f64> {
    let step = |log: &mut f64, i: usize| {
        Some(std::mem::replace(log, *log + float::log2((n - i).max(1) as f64 / (i + 1) as f64)))
    };
    (0..=n).scan(0.0, step).collect()
}

/// A segment that is not halved, of width 2^`scale`. With t its own variable and u = t/(1 − t), P has there the sign of
/// Σ C(n, i)·bᵢ·uⁱ, and so at most `variations` roots inside.
struct Leaf<'a> {
    cuts: [i64; 2],
    scale: i64,
    sizes: &'a [Size],
    variations: usize,
}

impl Leaf<'_> {
    /// The sign beside an end, and an e such that it holds for u ≤ 2⁻ᵉ at the left end, or for u ≥ 2ᵉ at the right.
    ///
    /// This is Hong's bound. Count the terms from that end, and let v ≤ 2⁻ᵉ be u or 1/u. Each term i of the other sign is
    /// then under 2^(j − i) of some earlier term j of that sign, and those of one j sum to less than it. A size
    /// is too great by at most one bit.
    fn steady(&self, end: usize, binomials: &[f64]) -> (i8, i64) {
        let size = |i: usize| self.sizes[if end == 0 { i } else { self.sizes.len() - 1 - i }];
        let log = |i: usize| size(i).bits as f64 + binomials[i];
        let sign = (0..self.sizes.len()).map(|i| size(i).sign).find(|&sign| sign != 0).unwrap_or(0);
        let mut bound = -1e15;
        for i in (0..self.sizes.len()).filter(|&i| size(i).sign == -sign) {
            let (mut least, mut allies) = (f64::MAX, (0..i).filter(|&j| size(j).sign == sign));
            while least > bound
                && let Some(j) = allies.next()
            {
                least = least.min((log(i) - log(j) + 1.1) / (i - j) as f64);
            }
            bound = bound.max(least);
        }
        (sign, bound.ceil() as i64 + 1)
    }

    /// Covers the leaf with pieces. A cut has no margin, so its sign is not given.
    fn cover(&self, binomials: &[f64], mut emit: impl FnMut(Piece<Place>)) {
        let steady = [0, 1].map(|end| self.steady(end, binomials));
        let is_clear = steady[0].1 + steady[1].1 <= 0;
        let from = |end: usize, direction: i64, bits: i64| Place {
            cut: self.cuts[end],
            direction: if end == 0 { direction } else { -direction },
            distance: self.scale - bits,
        };
        // From each end inward: the pieces that are proved, and the place and sign that they reach.
        let [(left, (lo, sign_lo)), (right, (hi, sign_hi))] = [0, 1].map(|end| {
            let ((sign, e), cut) = (steady[end], from(end, 0, 0));
            if self.variations > 1 && !is_clear && e > -3 {
                // A doubt takes in the cut beside it, where a shift is cheap.
                return (None, (cut, 0));
            }
            // For u ≤ 1, t lies between u/2 and u; and likewise 1 − t with 1/u.
            let near = from(end, 1, CLOSENESS.max(e + 3));
            let far = match e {
                _ if is_clear => near,
                ..=-3 => from(1 - end, 1, -e - 1),
                _ => from(end, 1, e.max(0) + 2),
            };
            // A root on the cut is simple, since P is square-free.
            let is_root = self.sizes[end * (self.sizes.len() - 1)].sign == 0;
            let verdict = if is_root { Verdict::AtMostOne } else { Verdict::Clear };
            let pieces = [
                Piece { lo: cut, hi: near, sign_lo: 0, sign_hi: sign, verdict },
                Piece { lo: near, hi: far, sign_lo: sign, sign_hi: sign, verdict: Verdict::Clear },
            ];
            (Some(pieces), (far, sign))
        });
        let verdict = match self.variations {
            _ if is_clear => Verdict::Clear,
            1 => Verdict::AtMostOne,
            _ => Verdict::Unknown,
        };
        left.into_iter().flatten().for_each(&mut emit);
        emit(Piece { lo, hi, sign_lo, sign_hi, verdict });
        right.into_iter().flatten().rev().map(Piece::reversed).for_each(emit);
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::isolate::auto::bernstein::BINOMIALS;
    use crate::isolate::auto::tests::{assert_pieces, exact_sign};
    use crate::testing::families::product;
    use crate::testing::trials;

    /// The worst for Hong's bound is the least first coefficient of its size, against the greatest of theirs on one slope.
    #[test]
    fn pieces_hold_over_their_margins() {
        trials(1, 800, |_, rng| {
            let (n, slope, is_worst) = (rng.usize(3..9), rng.i64(-80..80) >> rng.u32(..6), rng.bool());
            let (binomials, drop) = (log_binomials(n), 1.2 * rng.f64());
            let size = |i: usize| {
                let mut size = Size::default();
                size.bits =
                    700 + (slope as f64 * i as f64 - binomials[i] - drop.min(i as f64)).floor() as i64;
                size.sign = if i == 0 { -1 } else { 1 };
                if !is_worst {
                    size.bits += rng.i64(-9..9);
                    size.sign = [-1, 1, 0][rng.usize(..if i == 1 || i == n - 1 { 2 } else { 3 })];
                }
                size
            };
            let mut sizes: Vec<_> = (0..=n).map(size).collect();
            if rng.bool() {
                sizes.reverse();
            }
            let poly = sizes.iter().enumerate().fold(IntPoly::ZERO, |sum, (i, size)| {
                let factors = (0..n).map(|k| IntPoly::from_i64(if k < i { &[0, 1] } else { &[1, -1] }));
                let c = BigInt::from(i32::from(size.sign) * BINOMIALS[n][i])
                    << (size.bits - i64::from(size.sign < 0));
                &sum + &product(factors.chain([IntPoly::constant(c)]))
            });
            let (sizes, mut pieces) = (&sizes, Vec::new());
            let variations = variations(sizes.iter().map(|size| size.sign));
            Leaf { cuts: [0, 1], scale: 0, sizes, variations }.cover(&binomials, |piece| {
                let piece = piece.map(|place| Grid { unit: 1 }.mark(place));
                for reach in [-2, 2].into_iter().filter(|_| piece.sign_hi != 0) {
                    let beside = &piece.hi.at + &Dyadic::small(reach, piece.hi.margin);
                    assert_eq!(exact_sign(&poly, &beside), piece.sign_hi, "{poly:?}");
                }
                assert!(piece.lo.at <= piece.hi.at, "{poly:?}");
                pieces.push(piece.map(|mark| mark.at));
            });
            assert_pieces(&poly, &pieces);
        });
    }

    #[test]
    fn the_first_interval_passes_every_point() {
        for point in (1..MOST_LEVELS).flat_map(|log| [(1 << log) - 1, 1 << log]) {
            assert!((2 * (point + 1)..4 * (point + 1)).contains(&(1 << levels_to(point))), "{point}");
        }
    }

    #[test]
    fn a_grid_is_taken_for_clusters_and_not_for_simple_roots() {
        let (ctx, roots) = (Context::new(), product((1..=15).map(|k| IntPoly::from_i64(&[-k, 1]))));
        let pairs = &product([roots.clone(), roots.clone()]) - &IntPoly::constant(1);
        for (poly, count) in [(pairs, 30), (roots, 0)] {
            let [(lo, sign_lo), (hi, sign_hi)] =
                [-1, 5].map(|log| Mark::beside(&ctx, &poly, &Dyadic::pow2(log), true).unwrap());
            let doubt = Doubt::new(0, Piece { lo, hi, sign_lo, sign_hi, verdict: Verdict::Unknown });
            let mut found = Vec::new();
            let left = resolve(&ctx, [&poly; 2], vec![doubt], &mut found).unwrap();
            assert_eq!((found.len(), left.len()), (count, usize::from(count == 0)));
        }
    }
}
