//! Where to shift: a guess at a cluster's centre from the coefficients, and whether the shift repays its cost.
//! The shift is exact, so any centre gives a right answer.

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, pow2};
use crate::isolate::auto::double::subdivision::MOST_TERMS;
use crate::isolate::auto::endpoint::DyadicEndpoint;
use crate::isolate::auto::subinterval::Subinterval;
use crate::poly::IntPoly;
use crate::refine::ShiftedPoly;

/// A shift of this many products of words costs less than the multiprecision stage takes to start.
const CHEAP_SHIFT: f64 = 4000.0;
/// The limit for a shift to a dyadic of few bits. It is higher, because one such shift is usually enough.
const ONLY_SHIFT: f64 = 60_000.0;
/// A dearer shift needs a cluster with at least 1/`LEAST_SHARE` of the roots, whose centre is known to
/// `LEAST_AGREEMENT` bits.
const LEAST_SHARE: usize = 3;
const LEAST_AGREEMENT: i64 = 9;
/// Doubles can resolve a cluster that cancels fewer bits than this, so it needs no shift.
const HARMLESS_BITS: f64 = 36.0;

/// A positive multiple of P(`centre` + 2^`scale`·t).
#[derive(Clone, Copy)]
pub(super) struct ShiftedView<'a> {
    poly: &'a IntPoly,
    centre: &'a Dyadic,
    scale: i64,
}

/// A guess at the roots in an interval.
struct Cluster {
    /// Their mean, as a value of t.
    mean: Dyadic,
    /// Whether they are a large share of all roots, and far closer to each other than to the present centre.
    is_major: bool,
}

impl<'a> ShiftedView<'a> {
    pub(super) fn unshifted(poly: &'a IntPoly) -> Self {
        Self { poly, centre: const { &Dyadic::ZERO }, scale: 0 }
    }

    pub(super) fn of(shifted: &'a ShiftedPoly) -> Self {
        Self { poly: &shifted.poly, centre: &shifted.centre, scale: shifted.scale }
    }

    /// The value of t at `x`.
    pub(super) fn t(self, x: &Dyadic) -> Dyadic {
        (x - self.centre).scaled(-self.scale)
    }

    /// The roots between two values of t, if they are too close together for doubles to resolve from this centre.
    ///
    /// For (t − m)ᵏ with coefficients qⱼ, the ratio uⱼ = j·qⱼ/qⱼ₋₁ is (j − 1 − k)/m. So two consecutive uⱼ give k and m.
    /// We estimate m twice, from the terms that dominate at each of the two ends. The relative difference of the
    /// estimates is about the cluster's variance over m², plus m over the distance to the other roots.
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
        // The estimates also agree if the centre is inside a cluster that has a root at its mean. The two lowest
        // coefficients are then too large for (t − m)ᵏ.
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

    /// The polynomial about the centre `t`.
    fn shifted_to(self, ctx: &Context, t: Dyadic, stride: usize) -> Result<ShiftedPoly> {
        let (poly, scale) = (self.poly.about(ctx, &t)?, self.scale + t.exponent());
        Ok(ShiftedPoly { poly, centre: self.centre + &t.scaled(self.scale), scale, stride })
    }
}

/// A point of the interval with far fewer bits than its ends need. Clusters often lie at such points.
fn short_point(interval: &Subinterval<DyadicEndpoint>) -> Option<Dyadic> {
    let point = interval.hi.at.floor_to((&interval.hi.at - &interval.lo.at).magnitude() + 6);
    (interval.lo.at < point && point < interval.hi.at).then_some(point)
}

/// The polynomial about a centre among the interval's roots, if the shifts to it are worth their cost.
///
/// The loop ends because its steps shrink but cannot shrink for ever. A step needs the two lowest coefficients to be
/// small, which puts two roots within a fixed multiple of its length, and distinct roots have a least distance.
pub(super) fn shift_to_cluster(
    ctx: &Context,
    start: ShiftedView<'_>,
    interval: &Subinterval<DyadicEndpoint>,
    stride: usize,
) -> Result<Option<ShiftedPoly>> {
    if start.centre.is_zero()
        && let Some(point) = short_point(interval).filter(|point| start.cost(point) <= ONLY_SHIFT)
    {
        return start.shifted_to(ctx, point, stride).map(Some);
    }
    let (mut shifted, mut last_step) = (None::<ShiftedPoly>, i64::MAX);
    loop {
        ctx.check()?;
        let view = shifted.as_ref().map_or(start, ShiftedView::of);
        let ends = [&interval.lo.at, &interval.hi.at].map(|end| view.t(end));
        let width = (&ends[1] - &ends[0]).magnitude();
        // A wide interval takes many shifts, and from degree `MOST_TERMS` on each needs the slower method in doubles.
        let is_wide = ends[0].magnitude().min(ends[1].magnitude()) - width < 3;
        let (t, is_major) = match view.cluster(ctx, &ends)? {
            Some(Cluster { mean, is_major }) => (mean, is_major),
            None if shifted.is_some() => return Ok(shifted),
            None if is_wide && view.poly.degree() >= MOST_TERMS => return Ok(None),
            None => (ends[0].midpoint(&ends[1]).floor_to(width - 4), false),
        };
        let step = t.magnitude() + view.scale;
        if t.is_zero() || step >= last_step {
            return Ok(shifted);
        }
        if !is_major && view.cost(&t) > CHEAP_SHIFT {
            return Ok(None);
        }
        (shifted, last_step) = (Some(view.shifted_to(ctx, t, stride)?), step);
    }
}
