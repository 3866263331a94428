//! Newton steps into a cluster of roots (after Kobel, Rouillier and Sagraloff, arXiv 1605.00410).
//!
//! A cluster of k roots holds a simple root of the (k − 1)-th derivative, which Newton's method finds. About
//! that point the term of power k outweighs the others from the doubt's ends down to the cluster's own size,
//! so no root lies between.

use std::cell::OnceCell;

use super::doubt::{Doubt, Mark};
use super::expand::{Expansion, top_size};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::poly::IntPoly;
use crate::poly::eval::Horner;

/// Wider doubts, in bits under their distance from 0, are left to bisection.
const LEAST_NARROWNESS: i64 = 6;
const FIRST_GAIN: i64 = 24;

/// P and P′, made ready for evaluation when a doubt first needs them.
pub(super) struct Gauge<'a> {
    poly: &'a IntPoly,
    derivative: &'a OnceCell<IntPoly>,
    ready: Option<[Horner<'a>; 2]>,
}

impl<'a> Gauge<'a> {
    /// `derivative` is an empty place for P′.
    pub fn new(poly: &'a IntPoly, derivative: &'a OnceCell<IntPoly>) -> Self {
        Self { poly, derivative, ready: None }
    }

    fn ready(&mut self, ctx: &Context) -> Result<&mut [Horner<'a>; 2]> {
        let ready = match self.ready.take() {
            Some(ready) => ready,
            None => {
                let derivative = self.poly.derivative_in(ctx, self.derivative)?;
                [Horner::new(ctx, self.poly)?, Horner::new(ctx, derivative)?]
            }
        };
        Ok(self.ready.insert(ready))
    }
}

/// Shrinks the doubt, if it holds a cluster far smaller than itself. Returns whether it did.
pub(super) fn close_in(ctx: &Context, gauge: &mut Gauge<'_>, doubt: &mut Doubt) -> Result<bool> {
    if doubt.span.lo.at.magnitude() - doubt.width().magnitude() < LEAST_NARROWNESS {
        return Ok(false);
    }
    let poly = gauge.poly;
    let Some(Guess { count: k, mut centre, mut cancellation }) = guess(ctx, gauge, doubt)? else {
        return Ok(false);
    };
    let (mut gain, mut shrunk, mut misses) = (FIRST_GAIN, false, 0);
    while misses < 2 {
        let reach = (&doubt.span.hi.at - &centre).abs().max((&centre - &doubt.span.lo.at).abs());
        let s = centre.magnitude() - 1 - reach.magnitude();
        if s < 2 {
            break;
        }
        let precision = [cancellation + k as i64 * (gain + 2) + 16, cancellation + 16];
        let expansion = Expansion::new(ctx, poly, &centre, s, precision, k + 1)?;
        let coeffs = &expansion.coeffs;
        // Term k is at least 2^size, and the higher ones and the tail must sum to at most half of that.
        let size = coeffs[k].bits() as i64 - 1;
        let higher = coeffs[k + 1..].iter().map(|c| c.bits() as i64).fold(expansion.tail, i64::max);
        if size <= expansion.error || higher + ceil_log2(coeffs.len() - k) >= size {
            break;
        }
        // For |t| ≥ 2^inner, term j < k with its error is under 4^(j − k) of term k: a third of it in all.
        let limit = |j: usize, bits: i64| 2 - (size - bits - 1).div_euclid((k - j) as i64);
        let lower =
            |j: usize| limit(j, (coeffs[j].bits() as i64).max(if j == 0 { expansion.error } else { 0 }));
        let inner = (0..k).map(lower).max().unwrap_or(0);
        let radius = centre.clone().scaled(-s);
        let offset = coeffs[k - 1].bits() as i64 - size;
        // The step is what holds `inner` up, or else the cluster's own size is.
        let off_centre = offset + 4 + ceil_log2(k) >= inner;
        let starved = limit(0, expansion.error) + 2 >= inner;
        let level = top_size(poly, &centre) - (expansion.unit + size);
        let step_unit = -2 * gain - 16;
        let (step, _) = Dyadic::floor_of_ratio(ctx, &coeffs[k - 1], &(&coeffs[k] * k), step_unit)?;
        let next = (&centre - &step.product(ctx, &radius)?).floor_to(radius.magnitude() + step_unit);

        cancellation = level;
        if inner <= -3 {
            // Marks at 2^(inner + 1) keep their signs for half a radius on either side.
            let half = Dyadic::pow2(radius.magnitude() + inner + 1);
            let margin = half.magnitude() - 4;
            let (lo, hi) = ((&centre - &half).floor_to(margin), (&centre + &half).ceil_to(margin));
            if doubt.span.lo.at < lo && lo < doubt.span.hi.at {
                doubt.span.lo = Mark { at: lo, margin: margin - 1 };
            }
            if doubt.span.lo.at < hi && hi < doubt.span.hi.at {
                doubt.span.hi = Mark { at: hi, margin: margin - 1 };
            }
            cancellation -= k as i64 * (inner + 2);
            (doubt.cancellation, shrunk) = (Some(cancellation + 4 * k as i64), true);
            gain = gain.max(-inner) * 2;
        }
        if !off_centre && !starved {
            break;
        }
        misses = if inner <= -8 { 0 } else { misses + 1 };
        centre = next;
    }
    Ok(shrunk)
}

struct Guess {
    count: usize,
    centre: Dyadic,
    cancellation: i64,
}

/// Seen from afar, k roots at z make P/P′ = (x − z)/k. Its values at the two ends give k and z.
fn guess(ctx: &Context, gauge: &mut Gauge<'_>, doubt: &Doubt) -> Result<Option<Guess>> {
    const BITS: i64 = 24;
    let (poly, width) = (gauge.poly, doubt.width());
    let [values, slopes] = gauge.ready(ctx)?;
    let top = top_size(poly, &doubt.span.hi.at);
    let (mut steps, mut size) = ([0.0; 2], i64::MIN);
    for (step, end) in steps.iter_mut().zip([&doubt.span.lo.at, &doubt.span.hi.at]) {
        let value = values.relative(ctx, end, doubt.cancellation.map(|bits| top - bits), BITS)?;
        let slope = slopes.relative(ctx, end, Some(value.magnitude() - width.magnitude()), BITS)?;
        let across = slope.product(ctx, &width)?;
        size = size.max(value.magnitude());
        *step =
            value.clone().scaled(-value.magnitude()).to_f64() / across.scaled(-value.magnitude()).to_f64();
    }
    let count = 1.0 / (steps[1] - steps[0]);
    let (whole, share) = (count.round(), -steps[0] * count);
    if !(2.0..=poly.degree() as f64).contains(&whole)
        || (count - whole).abs() > 0.3
        || !(0.0..=1.0).contains(&share)
    {
        return Ok(None);
    }
    let centre =
        (&doubt.span.lo.at + &(&Dyadic::from_f64(share) * &width)).floor_to(width.magnitude() - BITS);
    Ok(Some(Guess { count: whole as usize, centre, cancellation: top - size }))
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::isolate::auto::tiling::{Piece, Verdict};
    use crate::testing::families::product;

    /// Stray roots inside and just outside the doubt can make the cluster's size look right when it is not.
    #[test]
    fn closing_in_loses_no_root() {
        let (ctx, mut rng, mut shrunk) = (Context::new(), fastrand::Rng::with_seed(1), 0);
        let point = |offset: i64| &Dyadic::pow2(0) + &Dyadic::small(offset, -60);
        for _ in 0..1500 {
            let (end, centre) = (1 << 48, rng.i64(-(1 << 46)..1 << 46) >> rng.u32(..20));
            let mut offsets: Vec<_> = (0..rng.usize(2..6)).map(|_| centre + rng.i64(-999..999)).collect();
            for _ in 0..rng.usize(..3) {
                let stray = rng.i64(0..2 * end);
                offsets.extend([centre - stray, centre + stray]);
            }
            let factor =
                |offset: &i64| IntPoly::new(vec![-point(*offset).floor_units(-60), BigInt::from(1) << 60]);
            let poly = product(offsets.iter().map(factor));
            let span = Piece { lo: -end, hi: end, sign_lo: 1, sign_hi: 1, verdict: Verdict::Unknown };
            let span = span.map(|offset| Mark { at: point(offset), margin: -70 });
            let mut doubt = Doubt { side: 0, span, cancellation: None, guard: 0, stalls: 0 };
            shrunk +=
                usize::from(close_in(&ctx, &mut Gauge::new(&poly, &OnceCell::new()), &mut doubt).unwrap());
            for root in offsets.into_iter().filter(|offset| offset.abs() < end).map(point) {
                assert!(doubt.span.lo.at < root && root < doubt.span.hi.at, "{poly:?}");
            }
        }
        assert!(shrunk > 100);
    }
}
