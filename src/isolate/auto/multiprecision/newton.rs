//! Newton steps into a cluster of roots (after Kobel, Rouillier and Sagraloff, arXiv 1605.00410).
//!
//! A cluster of k roots holds a simple root of the (k − 1)-th derivative, which Newton's method finds. Expand P
//! about that point. If term k outweighs all the others between two radii, no root lies between them (Pellet's
//! test), and the interval shrinks to the inner radius.
//!
//! Each step doubles the bits gained, for one short Taylor expansion. Bisection would gain one bit a step.

use super::taylor::{TaylorExpansion, largest_term_bits};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::isolate::auto::endpoint::DyadicEndpoint;
use crate::isolate::auto::pair::Parabola;
use crate::isolate::auto::repeated::MultipleRoots;
use crate::isolate::auto::undecided::{Certified, FIRST_GUARD, Sides, Undecided};
use crate::poly::IntPoly;
use crate::poly::eval::Horner;
use crate::refine::Hint;
use crate::sign::sign_of;

/// An interval is left to bisection unless its width is this many bits under its distance from 0.
const LEAST_NARROWNESS: i64 = 6;
/// The bits by which the first step tries to narrow an interval.
const FIRST_GAIN: i64 = 24;

/// Shrinks each interval that holds a cluster far smaller than itself, and adds real pairs to `roots`.
/// If P may have multiple roots, `multiple`
/// takes the intervals that hold one.
pub(crate) fn shrink_clusters(
    ctx: &Context,
    sides: Sides<'_>,
    undecided: Vec<Undecided>,
    mut multiple: Option<&mut MultipleRoots<'_>>,
    roots: &mut Vec<Certified>,
) -> Result<Vec<Undecided>> {
    let (mut evaluators, mut left) = ([None, None], Vec::with_capacity(undecided.len()));
    for mut each in undecided {
        if each.interval.lo.at.magnitude() - each.width().magnitude() >= LEAST_NARROWNESS {
            let poly = sides.polys[each.side];
            let horner = match &mut evaluators[each.side] {
                Some(ready) => ready,
                missing => missing.insert(Horner::new(ctx, poly)?),
            };
            if let Some(guess) = guess(ctx, horner, &each)?
                && shrink(ctx, poly, guess, &mut each, multiple.as_deref_mut(), roots)?
            {
                continue;
            }
        }
        left.push(each);
    }
    Ok(left)
}

/// Returns whether the interval is settled: it lies in the ring, its pair of roots is parted, or `multiple` took it.
fn shrink(
    ctx: &Context,
    poly: &IntPoly,
    guess: ClusterGuess,
    undecided: &mut Undecided,
    mut multiple: Option<&mut MultipleRoots<'_>>,
    roots: &mut Vec<Certified>,
) -> Result<bool> {
    let ClusterGuess { count: k, mut centre, mut cancellation } = guess;
    let (mut gain, mut misses) = (FIRST_GAIN, 0);
    while misses < 2 {
        // The expansion is in t, with x = centre·(1 + 2⁻ˢt), and |t| ≤ 1 covers the interval.
        let reach =
            (&undecided.interval.hi.at - &centre).abs().max((&centre - &undecided.interval.lo.at).abs());
        let s = centre.magnitude() - 1 - reach.magnitude();
        if s < 2 {
            break;
        }
        let precision = [cancellation + k as i64 * (gain + 2) + 16, cancellation + 16];
        let expansion = TaylorExpansion::new(ctx, poly, &centre, s, precision, k + 1)?;
        let coeffs = &expansion.coeffs;
        // Coefficient k is at least 2^size. The higher ones and the tail must sum to at most half of that.
        let size = coeffs[k].bits() as i64 - 1;
        let higher = coeffs[k + 1..].iter().map(|c| c.bits() as i64).fold(expansion.tail, i64::max);
        if size <= expansion.error || higher + ceil_log2(coeffs.len() - k) >= size {
            break;
        }
        // For |t| ≥ 2^inner, each term j < k with its error is under 4^(j − k) times term k, so they sum to under
        // a third of it. With the half above, term k outweighs the rest for 2^inner ≤ |t| ≤ 1.
        let limit = |j: usize, bits: i64| 2 - (size - bits - 1).div_euclid((k - j) as i64);
        let lower =
            |j: usize| limit(j, (coeffs[j].bits() as i64).max(if j == 0 { expansion.error } else { 0 }));
        let inner = (0..k).map(lower).max().unwrap_or(0);
        let radius = centre.clone().scaled(-s);
        let offset = coeffs[k - 1].bits() as i64 - size;
        // Go on if a better centre or more precision could lower `inner`. Otherwise the interval is already as
        // small as the cluster.
        let off_centre = offset + 4 + ceil_log2(k) >= inner;
        let lacks_precision = limit(0, expansion.error) + 2 >= inner;
        let next_cancellation = largest_term_bits(poly, &centre) - (expansion.unit + size);
        let step_unit = -2 * gain - 16;
        let (step, _) = Dyadic::floor_of_ratio(ctx, &coeffs[k - 1], &(&coeffs[k] * k), step_unit)?;
        let next = (&centre - &step.product(ctx, &radius)?).floor_to(radius.magnitude() + step_unit);

        cancellation = next_cancellation;
        if inner <= -3 {
            // `half` is 2 to 4 times 2^inner in t. Rounding an end, and its margin, each move it by at most an
            // eighth of `half`. So both stay between 2^inner and 5·2^inner < 1, in the root-free ring.
            let half = Dyadic::pow2(radius.magnitude() + inner + 1);
            let margin = half.magnitude() - 4;
            let (lo, hi) = ((&centre - &half).floor_to(margin), (&centre + &half).ceil_to(margin));
            if hi <= undecided.interval.lo.at || undecided.interval.hi.at <= lo {
                return Ok(true);
            }
            if undecided.interval.lo.at < lo && lo < undecided.interval.hi.at {
                undecided.interval.lo = DyadicEndpoint { at: lo, margin: margin - 1 };
            }
            if undecided.interval.lo.at < hi && hi < undecided.interval.hi.at {
                undecided.interval.hi = DyadicEndpoint { at: hi, margin: margin - 1 };
            }
            cancellation -= k as i64 * (inner + 2);
            (undecided.cancellation, undecided.guard) = (Some(cancellation + 4 * k as i64), FIRST_GUARD);
            gain = gain.max(-inner) * 2;
            // The bounds hold for complex t too. So by Rouché's theorem the disc |t| < 1 has exactly k roots.
            if let Some(multiple) = &mut multiple
                && multiple.take(ctx, undecided, k)?
            {
                return Ok(true);
            }
        }
        if let ([constant, linear, square, ..], 2) = (&coeffs[..], k) {
            let parabola = Parabola {
                centre: &centre,
                radius: radius.magnitude() - 1,
                signs: [constant, linear, square].map(sign_of),
                sizes: [constant, linear, square].map(|c| c.bits() as i64),
                error: Some(expansion.error),
            };
            if parabola.settle(undecided, || Hint::Cancelling, roots) {
                return Ok(true);
            }
        }
        if !off_centre && !lacks_precision {
            break;
        }
        misses = if inner <= -8 { 0 } else { misses + 1 };
        centre = next;
    }
    Ok(false)
}

/// A cluster's number of roots, its centre, and the bits by which P's values beside it lie under its largest term.
struct ClusterGuess {
    count: usize,
    centre: Dyadic,
    cancellation: i64,
}

/// Far from k roots near z, P/P′ is about (x − z)/k. So its values at the two ends give k and z.
fn guess(ctx: &Context, values: &mut Horner<'_>, undecided: &Undecided) -> Result<Option<ClusterGuess>> {
    const BITS: i64 = 24;
    let (poly, width) = (values.poly, undecided.width());
    let top = largest_term_bits(poly, &undecided.interval.hi.at);
    let (mut steps, mut size) = ([0.0; 2], i64::MIN);
    for (step, end) in steps.iter_mut().zip([&undecided.interval.lo.at, &undecided.interval.hi.at]) {
        let value = values.relative(ctx, end, undecided.cancellation.map(|bits| top - bits), BITS)?;
        let slope = values.slope(ctx, end, value.magnitude() - width.magnitude() - BITS - 2)?;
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
        (&undecided.interval.lo.at + &(&Dyadic::from_f64(share) * &width)).floor_to(width.magnitude() - BITS);
    Ok(Some(ClusterGuess { count: whole as usize, centre, cancellation: top - size }))
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::isolate::auto::double::Input;
    use crate::isolate::auto::subinterval::{Subinterval, Verdict};
    use crate::testing::families::product;

    /// Stray roots inside and just outside the interval can make the cluster's size look right when it is not.
    #[test]
    fn shrinking_loses_no_root() {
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
            let interval =
                Subinterval { lo: -end, hi: end, sign_lo: 1, sign_hi: 1, verdict: Verdict::Undecided };
            let interval = interval.map(|offset| DyadicEndpoint { at: point(offset), margin: -70 });
            let undecided = Undecided { side: 0, interval, cancellation: None, guard: 0, stalls: 0 };
            let sides = Sides { polys: [&poly; 2], stride: 1, input: Input::Squarefree };
            let mut pair = Vec::new();
            let left = shrink_clusters(&ctx, sides, vec![undecided], None, &mut pair).unwrap();
            let kept: Vec<_> = left
                .iter()
                .map(|each| &each.interval)
                .chain(pair.iter().map(|each| &each.interval))
                .collect();
            shrunk += left.iter().filter(|each| each.guard == FIRST_GUARD).count();
            for root in offsets.into_iter().filter(|offset| offset.abs() < end).map(point) {
                assert!(
                    kept.iter().any(|interval| interval.lo.at < root && root < interval.hi.at),
                    "{poly:?}"
                );
            }
        }
        assert!(shrunk > 100);
    }
}
