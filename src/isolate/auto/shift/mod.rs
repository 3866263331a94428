//! Clusters by an exact Taylor shift to their centre, and the pass in doubles again.
//!
//! Doubles tell roots apart by their leading bits, which close roots share. Measured from a point among them, they
//! differ in their leading bits. A shift costs O(n²) products of long integers, so [`centre`] picks only the
//! clusters that repay it.

mod centre;

use std::sync::Arc;

use num_traits::Zero;

use self::centre::ShiftedView;
use super::double::{DoublePass, DoubleTask, Input};
use super::endpoint::{DyadicEndpoint, FloatEndpoint};
use super::pair::Parabola;
use super::subinterval::{Subinterval, Verdict};
use super::undecided::{Certified, Sides, Undecided};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::isolate::range::SearchRange;
use crate::refine::{Hint, ShiftedPoly};
use crate::sign::sign_of;

/// Above this degree a shift costs more than the multiprecision stage.
const MOST_DEGREE: usize = 256;

/// Adds to `roots` those that shifts can isolate, and returns the intervals that stay undecided.
///
/// An interval is shifted to again only if it has halved. That ends, since doubles decide an interval that is far
/// narrower than the distances between the roots.
pub(super) fn resolve(
    ctx: &Context,
    sides: Sides<'_>,
    undecided: Vec<Undecided>,
    roots: &mut Vec<Certified>,
) -> Result<Vec<Undecided>> {
    if sides.polys[0].degree() > MOST_DEGREE {
        return Ok(undecided);
    }
    let (mut left, mut held) = (Vec::new(), ctx.hold("a shifted polynomial", 0.0)?);
    // Each interval comes with the shifted polynomial that left it undecided, from which the next shift is short.
    let mut pending: Vec<(Undecided, Option<Arc<ShiftedPoly>>)> =
        undecided.into_iter().map(|each| (each, None)).collect();
    while let Some((undecided, previous)) = pending.pop() {
        let (side, whole) = (undecided.side, &undecided.interval);
        let start = previous.as_deref().map_or(ShiftedView::unshifted(sides.polys[side]), ShiftedView::of);
        let Some(shifted) = centre::shift_to_cluster(ctx, start, whole, sides.stride)?.map(Arc::new) else {
            left.push(undecided);
            continue;
        };
        held.add(shifted.poly.bytes())?;
        if parabola(&shifted, whole)
            .is_some_and(|parabola| parabola.settle(&undecided, || Hint::Shifted(shifted.clone()), roots))
        {
            continue;
        }
        let Some(intervals) = isolate_in_doubles(ctx, &shifted, whole)? else {
            left.push(undecided);
            continue;
        };
        for interval in intervals {
            if !interval.is_undecided() {
                roots.push(Certified { side, interval, hint: Hint::Shifted(shifted.clone()) });
                continue;
            }
            let next = Undecided::new(side, interval);
            if next.width().scaled(1) < undecided.width() {
                pending.push((next, Some(shifted.clone())));
            } else {
                left.push(next);
            }
        }
    }
    Ok(left)
}

/// The first three terms, if the higher ones sum to under half of the third on a disc that covers `whole`.
fn parabola<'a>(shifted: &'a ShiftedPoly, whole: &Subinterval<DyadicEndpoint>) -> Option<Parabola<'a>> {
    let (poly, view) = (&shifted.poly, ShiftedView::of(shifted));
    let radius = view.t(&whole.lo.at).magnitude().max(view.t(&whole.hi.at).magnitude());
    let size = |j: usize| poly.coeff(j).bits() as i64 + radius * j as i64;
    let (signs, most) = ([0, 1, 2].map(|j| sign_of(poly.coeff(j))), size(2) - 2 - ceil_log2(poly.degree()));
    (signs[2] != 0 && poly.terms().all(|(j, _)| j <= 2 || size(j) <= most)).then(|| Parabola {
        centre: &shifted.centre,
        radius: radius + shifted.scale,
        signs,
        sizes: [0, 1, 2].map(size),
        error: None,
    })
}

/// The isolating and the undecided intervals that doubles find within `whole`. No root lies between them. `None` if
/// the sign at some end is not known.
///
/// The two sides of the shifted polynomial cover all but the centre. An interval with at most one root, once it is
/// cut to `whole`, keeps that root exactly if it still changes sign.
fn isolate_in_doubles(
    ctx: &Context,
    shifted: &ShiftedPoly,
    whole: &Subinterval<DyadicEndpoint>,
) -> Result<Option<Vec<Subinterval<DyadicEndpoint>>>> {
    let view = ShiftedView::of(shifted);
    // A root at the centre is simple, and dividing by t changes the signs to its left.
    let is_root = shifted.poly.coeff(0).is_zero();
    let rest = if is_root { &shifted.poly.deflated(ctx, 1, 1)? } else { &shifted.poly };
    let ranges = [view.t(&whole.hi.at), -view.t(&whole.lo.at)]
        .map(|end| (end.sign() > 0).then_some(SearchRange { lo: None, hi: Some(end) }));
    let mut pass = DoublePass::default();
    pass.run(ctx, &DoubleTask::new(rest, &ranges, Input::Squarefree))?;
    let unshift = |side: usize, t: DyadicEndpoint| {
        let offset = t.at.scaled(shifted.scale);
        let at = if side == 0 { &shifted.centre + &offset } else { &shifted.centre - &offset };
        DyadicEndpoint { at, margin: t.margin + shifted.scale }
    };
    let at_centre = is_root.then(|| rest.reversed(ctx)).transpose()?.map(|reversed| {
        // Every other root is farther than 2^(unit + 4).
        let (unit, sign) = (-reversed.root_bound() - 4, sign_of(rest.coeff(0)));
        let interval =
            Subinterval { lo: 1, hi: 0, sign_lo: -sign, sign_hi: sign, verdict: Verdict::AtMostOne };
        interval.map(|side| unshift(side, DyadicEndpoint { at: Dyadic::pow2(unit + 2), margin: unit }))
    });
    let off_centre =
        (0..2).flat_map(|side| pass.intervals[side].iter().map(move |interval| (side, *interval)));
    let off_centre = off_centre.map(|(side, mut interval)| {
        if side == 1 {
            let flip = if is_root { -1 } else { 1 };
            interval = Subinterval {
                sign_lo: flip * interval.sign_lo,
                sign_hi: flip * interval.sign_hi,
                ..interval
            }
            .reversed();
        }
        interval.map(|endpoint: FloatEndpoint| unshift(side, endpoint.into()))
    });
    let mut intervals = Vec::new();
    for interval in off_centre.chain(at_centre).filter_map(|interval| interval.cut_to(whole)) {
        if interval.sign_lo == 0 || interval.sign_hi == 0 {
            return Ok(None);
        }
        intervals.extend((interval.is_undecided() || interval.changes_sign()).then_some(interval));
    }
    Ok(Some(intervals))
}
