//! Doubts in short polynomials, and those that hold most of the roots: an exact shift to the doubt's centre,
//! and doubles again.
//!
//! Doubles tell roots apart by their leading bits. Seen from a point among them, close roots differ in those.

use std::sync::Arc;

use num_traits::Zero;

use super::bernstein::MOST_TERMS;
use super::cover::{Cover, Patience, descartes_bounds, log_range};
use super::doubt::{Doubt, Found, Mark};
use super::spot::Spot;
use super::tiling::{Piece, Verdict};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, pow2};
use crate::isolate::{SearchRange, root_bound};
use crate::poly::IntPoly;
use crate::refine::{Hint, ShiftedPoly};
use crate::sign::sign_of;

/// A shift of this many products of words costs less than the precise tier takes to start.
const CHEAP_SHIFT: f64 = 4000.0;
/// The same for a shift that is likely to be the only one.
const SURE_SHIFT: f64 = 60_000.0;
/// A dearer shift must be toward a cluster with one in this many of the roots, whose place is known to this many
/// bits, and at no more than this degree.
const LEAST_SHARE: usize = 3;
const LEAST_AGREEMENT: i64 = 9;
const MOST_DEGREE: usize = 256;
/// A cluster that cancels fewer bits than this is left where it is, since doubles can resolve it.
const HARMLESS_BITS: f64 = 36.0;

/// Moves the roots that shifts can reach from the doubts into `found`, and returns the other doubts.
///
/// A doubt is taken up again only if it has halved, and one that is narrow beside the distances between the roots
/// of a square-free polynomial leaves no doubt.
pub(super) fn resolve(
    ctx: &Context,
    sides: [&IntPoly; 2],
    stride: usize,
    doubts: Vec<Doubt>,
    found: &mut Vec<Found>,
) -> Result<Vec<Doubt>> {
    #[cfg(test)]
    if matches!(super::tests::FIRST_TIER.get(), super::tests::Tier::Sweep | super::tests::Tier::Precise) {
        return Ok(doubts);
    }
    if sides[0].degree() > MOST_DEGREE {
        return Ok(doubts);
    }
    let (mut left, mut held) = (Vec::new(), ctx.hold("a shifted polynomial", 0.0)?);
    let mut pending: Vec<(Doubt, Option<Arc<ShiftedPoly>>)> =
        doubts.into_iter().map(|doubt| (doubt, None)).collect();
    while let Some((doubt, outer)) = pending.pop() {
        let Doubt { side, span: whole, .. } = &doubt;
        let start =
            outer.as_deref().map_or(View { poly: sides[*side], centre: &Dyadic::ZERO, scale: 0 }, View::of);
        let Some(frame) = centred(ctx, start, whole, stride)?.map(Arc::new) else {
            left.push(doubt);
            continue;
        };
        held.add(frame.poly.bytes())?;
        let Some(spans) = spans_in(ctx, &frame, whole)? else {
            left.push(doubt);
            continue;
        };
        for span in spans {
            if !span.is_doubt() {
                found.push(Found { side: *side, span, guide: Hint::Shifted(frame.clone()) });
                continue;
            }
            let next = Doubt::new(*side, span);
            if next.width().scaled(1) < doubt.width() {
                pending.push((next, Some(frame.clone())));
            } else {
                left.push(next);
            }
        }
    }
    Ok(left)
}

/// A positive multiple of P(`centre` + 2^`scale`·t).
#[derive(Clone, Copy)]
struct View<'a> {
    poly: &'a IntPoly,
    centre: &'a Dyadic,
    scale: i64,
}

/// A guess at the roots that lie no farther from the centre than a doubt's ends.
struct Cluster {
    /// Their mean, as a value of t.
    mean: Dyadic,
    /// Whether they are a great share of all roots, and far closer together than to the centre.
    is_major: bool,
}

impl<'a> View<'a> {
    fn of(frame: &'a ShiftedPoly) -> Self {
        Self { poly: &frame.poly, centre: &frame.centre, scale: frame.scale }
    }

    fn t(self, x: &Dyadic) -> Dyadic {
        (x - self.centre).scaled(-self.scale)
    }

    /// The roots in the doubt, if they are so close together that doubles would not resolve them from here.
    ///
    /// The coefficients of (t − m)ᵏ make uⱼ = j·qⱼ/q₍ⱼ₋₁₎ equal (j − 1 − k)/m, so any two give k and m. Those at the
    /// two ends of the doubt agree to about the roots' variance over m², and m over the distance of other roots.
    fn cluster(self, ctx: &Context, ends: &[Dyadic; 2]) -> Result<Option<Cluster>> {
        /// Estimates that agree this well are as good as doubles can make them.
        const FULL_AGREEMENT: i64 = 40;
        let greatest_term = |log: i64| {
            self.poly.terms().max_by_key(|(j, c)| c.bits() as i64 + log * *j as i64).map_or(0, |term| term.0)
        };
        let logs = ends.each_ref().map(Dyadic::magnitude);
        let far = logs[0].max(logs[1]);
        let low = if ends[0].sign() == ends[1].sign() { greatest_term(logs[0].min(logs[1]) - 1) } else { 0 };
        let (low, high) = (low.max(2), greatest_term(far) + 1);
        let [q_high, q_top] = [high.max(2) - 2, high - 1].map(|j| self.poly.coeff(j).bits() as i64);
        let size = q_high - q_top;
        let u = |j: usize| {
            let [(upper, upper_bits), (lower, lower_bits)] =
                [j, j - 1].map(|j| float::split(self.poly.coeff(j)));
            j as f64 * upper / lower * pow2((upper_bits - lower_bits + size).clamp(-200, 200))
        };
        if low >= high {
            return Ok(None);
        }
        let [other, mean] = [low, high].map(|j| 1.0 / (u(j) - u(j - 1)));
        let (count, difference) = ((high - 1) as f64 - mean * u(high), (other / mean - 1.0).abs());
        let agreement = -float::exponent(difference.max(pow2(-FULL_AGREEMENT)));
        // A NaN fails these.
        let is_cluster = mean.is_normal()
            && difference < 0.25
            && (1.5..self.poly.degree() as f64 + 4.0).contains(&count)
            && count * (agreement / 2 + 1) as f64 >= HARMLESS_BITS;
        if !is_cluster {
            return Ok(None);
        }
        let (count, mean) = (count.round() as usize, Dyadic::from_f64(mean).scaled(size));
        // From inside a cluster, a root at its mean makes the two estimates agree as well.
        let bits = |j: usize| self.poly.coeff(j).bits() as i64;
        let is_within_reach = |j: usize| {
            bits(j) == 0 || bits(j) <= bits(count) + (count - j) as i64 * (mean.magnitude() + 1) + 8
        };
        if bits(count) == 0 || !is_within_reach(0) || !is_within_reach(1) {
            return Ok(None);
        }
        let mean = if agreement < FULL_AGREEMENT {
            let unit = mean.magnitude() - agreement - 4;
            (&mean + &Dyadic::pow2(unit - 1)).floor_to(unit)
        } else {
            // Newton's step to the root of the (k − 1)-th derivative doubles the centre's bits.
            let agreed = self.centre.magnitude().saturating_sub(mean.magnitude() + self.scale);
            let unit = mean.magnitude() - (self.centre.mantissa().bits() as i64).min(agreed + 8).max(60);
            let [below, top] = [count - 1, count].map(|j| self.poly.coeff(j));
            -Dyadic::floor_of_ratio(ctx, below, &(top * count), unit)?.0
        };
        let is_major = LEAST_SHARE * (count + 1) >= self.poly.degree() && agreement >= LEAST_AGREEMENT;
        Ok((ends[0] < mean && mean < ends[1]).then_some(Cluster { mean, is_major }))
    }

    /// About how many products of words the shift to `t` takes.
    fn cost(self, t: &Dyadic) -> f64 {
        /// What a product of long integers costs before it starts.
        const OVERHEAD: f64 = 100.0;
        let (n, bits) = (self.poly.degree() as f64, t.mantissa().bits() as f64);
        let growth = bits.max(t.magnitude() as f64).max(-t.exponent() as f64);
        let words = 2.0 + (self.poly.bits() as f64 + n * growth) / 128.0;
        let each = if bits < 64.0 { words } else { OVERHEAD + words * bits / 64.0 };
        n * n / 2.0 * each
    }

    /// The frame about `t`.
    fn moved(self, ctx: &Context, t: Dyadic, stride: usize) -> Result<ShiftedPoly> {
        let (poly, scale) = (self.poly.about(ctx, &t)?, self.scale + t.exponent());
        Ok(ShiftedPoly { poly, centre: self.centre + &t.scaled(self.scale), scale, stride })
    }
}

/// A point of the span with far fewer bits than its ends need. People put clusters at such points.
fn round_point(span: &Piece<Mark>) -> Option<Dyadic> {
    let point = span.hi.at.floor_to((&span.hi.at - &span.lo.at).magnitude() + 6);
    (span.lo.at < point && point < span.hi.at).then_some(point)
}

/// A frame whose centre is among the doubt's roots, if one is worth its cost.
///
/// The steps shrink. A step to a cluster needs the two lowest coefficients to be small, which puts two roots within
/// a fixed multiple of its length. So the least distance between roots ends the loop.
fn centred(ctx: &Context, start: View<'_>, span: &Piece<Mark>, stride: usize) -> Result<Option<ShiftedPoly>> {
    if start.centre.is_zero()
        && let Some(point) = round_point(span).filter(|point| start.cost(point) <= SURE_SHIFT)
    {
        return start.moved(ctx, point, stride).map(Some);
    }
    let (mut frame, mut last_step) = (None::<ShiftedPoly>, i64::MAX);
    loop {
        ctx.check()?;
        let view = frame.as_ref().map_or(start, View::of);
        let ends = [&span.lo.at, &span.hi.at].map(|end| view.t(end));
        let width = (&ends[1] - &ends[0]).magnitude();
        // A wide doubt takes many shifts, and from this degree on each brings a sweep.
        let is_wide = ends[0].magnitude().min(ends[1].magnitude()) - width < 3;
        let (t, is_major) = match view.cluster(ctx, &ends)? {
            Some(Cluster { mean, is_major }) => (mean, is_major),
            None if frame.is_some() => return Ok(frame),
            None if is_wide && view.poly.degree() >= MOST_TERMS => return Ok(None),
            None => (ends[0].midpoint(&ends[1]).floor_to(width - 4), false),
        };
        let step = t.magnitude() + view.scale;
        if t.is_zero() || step >= last_step {
            return Ok(frame);
        }
        if !is_major && view.cost(&t) > CHEAP_SHIFT {
            return Ok(None);
        }
        (frame, last_step) = (Some(view.moved(ctx, t, stride)?), step);
    }
}

/// The simple roots and the doubts that doubles find within `whole`. There is no root between them.
///
/// The two sides cover all but the centre. A span with at most one root has, once it is cut to
/// `whole`, that root exactly if it changes sign.
fn spans_in(ctx: &Context, frame: &ShiftedPoly, whole: &Piece<Mark>) -> Result<Option<Vec<Piece<Mark>>>> {
    let view = View::of(frame);
    // A root at the centre is simple, and dividing by t changes the signs to its left.
    let is_root = frame.poly.coeff(0).is_zero();
    let rest = if is_root { &frame.poly.deflated(ctx, 1, 1)? } else { &frame.poly };
    let bounds = descartes_bounds(rest);
    let reaches = [view.t(&whole.hi.at), -view.t(&whole.lo.at)];
    let wanted = [0, 1].map(|side| {
        let window = SearchRange { lo: None, hi: Some(reaches[side].clone()) };
        (bounds[side] > 0 && reaches[side].sign() > 0).then(|| log_range(&window))
    });
    let mut cover = Cover::default();
    cover.fill(ctx, rest, bounds, &wanted, Patience::Full)?;
    let beside = |side: usize, offset: Dyadic, unit: i64| {
        let offset = offset.scaled(frame.scale);
        let at = if side == 0 { &frame.centre + &offset } else { &frame.centre - &offset };
        Mark { at, margin: unit + frame.scale }
    };
    let at_centre = is_root.then(|| rest.reversed(ctx)).transpose()?.map(|reversed| {
        // Every other root is farther than 2^(unit + 4).
        let (unit, sign) = (-root_bound(&reversed) - 4, sign_of(rest.coeff(0)));
        let span = Piece { lo: 1, hi: 0, sign_lo: -sign, sign_hi: sign, verdict: Verdict::AtMostOne };
        span.map(|side| beside(side, Dyadic::pow2(unit + 2), unit))
    });
    let covered = (0..2).flat_map(|side| cover.spans[side].iter().map(move |span| (side, *span)));
    let covered = covered.map(|(side, mut span)| {
        if side == 1 {
            let flip = if is_root { -1 } else { 1 };
            span = Piece { sign_lo: flip * span.sign_lo, sign_hi: flip * span.sign_hi, ..span }.reversed();
        }
        span.map(|spot: Spot| beside(side, spot.moved(0), spot.unit()))
    });
    let mut spans = Vec::new();
    for span in covered.chain(at_centre).filter_map(|span| span.cut_to(whole)) {
        if span.sign_lo == 0 || span.sign_hi == 0 {
            return Ok(None);
        }
        spans.extend((span.is_doubt() || span.changes_sign()).then_some(span));
    }
    Ok(Some(spans))
}
