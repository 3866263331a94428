//! Counts of the roots in a region, from the roots themselves. They are exact on the boundary.

use std::cmp::Ordering;
use std::ops::Bound;
use std::sync::Arc;

use num_traits::Signed;

use super::disc::Refiner;
use super::number::{IM, RE};
use super::part::Boundary;
use super::solve::{Entry, WHAT, solve};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::real::{Interval, Real};

/// The roots of a nonzero polynomial, with multiplicity, whose real and imaginary parts lie in two intervals.
pub(crate) fn count_in_rectangle(
    ctx: &Context,
    poly: &Arc<IntPoly>,
    ranges: [Interval<'_>; 2],
) -> Result<usize> {
    let solution = solve(ctx, &poly.clone().into())?;
    let _held = ctx.hold(WHAT, size_of_val(&solution.entries[..]) as f64)?;
    // Each side, with the order that a part inside has, whether it is closed, and its nearest double.
    let mut sides = Vec::new();
    for part in [RE, IM] {
        for (end, inside) in [(ranges[part].lo, Ordering::Greater), (ranges[part].hi, Ordering::Less)] {
            if let Bound::Included(at) | Bound::Excluded(at) = end {
                sides.push((part, at, inside, matches!(end, Bound::Included(_)), at.to_f64(ctx)?));
            }
        }
    }
    let mut work: Vec<_> = (solution.factors.iter())
        .map(|poly| {
            (
                Refiner::new(poly.clone()),
                sides.iter().map(|side| Boundary::new(side.0, side.1)).collect::<Vec<_>>(),
            )
        })
        .collect();
    let mut count = 0;
    for entry in &solution.entries {
        ctx.tick()?;
        // Rounding keeps order, so doubles that differ decide.
        let by_doubles =
            |part: usize, nearest: f64| entry.nearest[part].partial_cmp(&nearest).filter(|o| o.is_ne());
        let mut is_inside =
            sides.iter().all(|side| by_doubles(side.0, side.4).is_none_or(|order| order == side.2));
        for (index, &(part, at, inside, is_closed, nearest)) in sides.iter().enumerate() {
            if is_inside && by_doubles(part, nearest).is_none() {
                let order = match entry.disc() {
                    None => entry.part_of_real(part).compare(ctx, at)?,
                    Some(mut disc) => {
                        let (refiner, boundaries) = &mut work[entry.factor];
                        refiner.compare(ctx, &mut disc, &mut boundaries[index])?
                    }
                };
                is_inside = order == inside || is_closed && order.is_eq();
            }
        }
        count += if is_inside { entry.multiplicity } else { 0 };
    }
    Ok(count)
}

/// The roots of a nonzero polynomial inside, on and outside the unit circle, with multiplicity.
///
/// A root on the circle is a root of the reversed polynomial too, as often. So the gcd of the two has all of them, and
/// the cofactor none.
pub(crate) fn count_by_unit_circle(ctx: &Context, poly: &IntPoly) -> Result<[usize; 3]> {
    let zeros = poly.valuation();
    let stride = poly.stride_above(zeros).max(1);
    let core = poly.deflated(ctx, zeros, stride)?;
    let _held = ctx.hold_copies(WHAT, core.bytes())?;
    let mut counts = [0; 3];
    if let Some(inside) = dominant_power(ctx, &core)? {
        counts = [inside, 0, core.degree() - inside];
    } else {
        let symmetric = core.gcd(ctx, &core.reversed(ctx)?)?;
        for (poly, is_symmetric) in [(core.quotient(ctx, &symmetric)?, false), (symmetric, true)] {
            let solution = solve(ctx, &Arc::new(poly).into())?;
            let refiners: Vec<_> = solution.factors.into_iter().map(Refiner::new).collect();
            for entry in &solution.entries {
                ctx.tick()?;
                counts[(side_of_circle(ctx, &refiners, entry, is_symmetric)? as i8 + 1) as usize] +=
                    entry.multiplicity;
            }
        }
    }
    Ok([counts[0] * stride + zeros, counts[1] * stride, counts[2] * stride])
}

/// The power of a term that outweighs all the others on the unit circle. By Rouché's theorem so many roots are inside,
/// and none is on it.
fn dominant_power(ctx: &Context, poly: &IntPoly) -> Result<Option<usize>> {
    let Some((power, largest)) = poly.terms().max_by_key(|term| term.1.magnitude()) else { return Ok(None) };
    let mut room = largest.abs() << 1_u8;
    for (_, c) in poly.terms() {
        ctx.pass_over(c.bits())?;
        room -= c.abs();
    }
    Ok(room.is_positive().then_some(power))
}

/// How the root's modulus compares with 1. Either 1/z̄ is a root of the same multiplicity for each root z, or no root
/// is on the circle.
fn side_of_circle(
    ctx: &Context,
    refiners: &[Refiner],
    entry: &Entry,
    is_symmetric: bool,
) -> Result<Ordering> {
    // Each part errs by at most U of itself or underflows, so this errs by under 5U near 1.
    let norm = entry.nearest[RE] * entry.nearest[RE] + entry.nearest[IM] * entry.nearest[IM];
    if (norm - 1.0).abs() > 1e-14 {
        return Ok(norm.total_cmp(&1.0));
    }
    let Some(mut disc) = entry.disc() else {
        return entry.part_of_real(RE).abs(ctx)?.compare(ctx, &Real::from(1));
    };
    loop {
        // The root's norm is within 4 radii of the centre's. If that is as near to 1, the root is within 9 radii of its
        // inverse, which is far within the gap.
        let excess = &disc.centre.norm(ctx)? - &Dyadic::pow2(0);
        if excess.magnitude() > disc.radius + 2 {
            return Ok(excess.sign().cmp(&0));
        }
        if is_symmetric {
            return Ok(Ordering::Equal);
        }
        refiners[entry.factor].double_precision(ctx, &mut disc)?;
    }
}
