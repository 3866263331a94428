//! The default isolator: doubles first, and more precision only where they leave a doubt.
//!
//! | tier | for |
//! |---|---|
//! | [`projective`] | low degrees, in doubles |
//! | [`sweep`] | any degree, and few terms, in doubles |
//! | [`sample`] | real roots with some cancellation, in pairs of doubles |
//! | [`grid`] | many clusters at round numbers, by exact bisection |
//! | [`recentre`] | doubts at low degree, and clusters of most of the roots, by exact shifts |
//! | [`precise`] | cancellation, in fixed point of any length |
//! | [`cluster`] | roots close together |
//!
//! A root that is certified is simple, so the square-free decomposition waits until doubles have failed.

mod bernstein;
mod casteljau;
mod cluster;
mod cover;
mod deflate;
mod doubt;
mod expand;
mod grid;
mod model;
mod polygon;
mod precise;
mod projective;
mod recentre;
mod sample;
mod spot;
mod sweep;
#[cfg(test)]
mod tests;
mod tiling;

use std::sync::Arc;

use num_bigint::BigInt;

use self::cover::{Cover, Patience, descartes_bounds, log_range};
use self::deflate::{CoreRoot, Deflated};
use self::doubt::{Doubt, Found, Mark};
use self::polygon::Polygon;
use self::spot::{Spans, Spot};
use self::tiling::Piece;
use super::exact::descartes;
use super::{Isolated, SearchRange};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::refine::{Bracket, Hint};
use crate::sign::sign_of;

const WHOLE_LINE: [Option<SearchRange>; 2] = [Some(SearchRange::LINE), Some(SearchRange::LINE)];

/// The roots of a nonzero polynomial: those in the window once each, and perhaps others. Brackets may overlap.
pub(super) fn isolate(ctx: &Context, poly: &Arc<IntPoly>, window: &SearchRange) -> Result<Vec<Isolated>> {
    match simple_roots(ctx, poly, window, Patience::Hasty)? {
        Some(found) => Ok(found),
        None => isolate_factors(ctx, poly, window),
    }
}

/// The same, where doubles alone have failed.
pub(super) fn isolate_factors(ctx: &Context, poly: &IntPoly, window: &SearchRange) -> Result<Vec<Isolated>> {
    super::by_factors(poly.squarefree_factors(ctx)?, |factor| {
        simple_roots(ctx, factor, window, Patience::Full)?.map_or_else(
            || {
                #[cfg(test)]
                tests::FALLBACKS.set(tests::FALLBACKS.get() + 1);
                descartes::isolate(ctx, factor, window)
            },
            Ok,
        )
    })
}

/// The number of distinct real roots, and their number with multiplicity, if doubles can tell.
#[inline]
pub(super) fn count(ctx: &Context, poly: &Arc<IntPoly>) -> Result<Option<[usize; 2]>> {
    let deflated = Deflated::new(ctx, poly)?;
    let mut bounds = descartes_bounds(&deflated.core);
    bounds[1] *= usize::from(!deflated.is_mirrored());
    // A bound of 0 or 1 is the count.
    let wanted = bounds.map(|bound| (bound > 1).then_some([f64::NEG_INFINITY, f64::INFINITY]));
    let mut cover = Cover::default();
    if !cover.fill(ctx, &deflated.core, bounds, &wanted, Patience::Hasty)? || cover.has_doubt() {
        return Ok(None);
    }
    let simple: usize =
        (0..2).map(|side| if bounds[side] > 1 { cover.spans[side].len() } else { bounds[side] }).sum();
    let simple = simple << u8::from(deflated.is_mirrored());
    Ok(Some([simple + deflated.valuation.min(1), simple + deflated.valuation]))
}

/// The roots, or `None` if a doubt remains: in haste after doubles, and else once even high precision makes
/// no progress.
fn simple_roots(
    ctx: &Context,
    poly: &Arc<IntPoly>,
    window: &SearchRange,
    patience: Patience,
) -> Result<Option<Vec<Isolated>>> {
    if let [constant, lead] = poly.coeffs() {
        return Ok(Some(super::simple(poly, vec![linear_root(ctx, constant, lead)?])));
    }
    let deflated = Deflated::new(ctx, poly)?;
    let core: &IntPoly = &deflated.core;
    let cut;
    let windows = if window.is_line() && !deflated.is_mirrored() {
        &WHOLE_LINE
    } else {
        cut = deflated.windows(ctx, window)?;
        &cut
    };
    let bounds = descartes_bounds(core);
    let wanted = [0, 1].map(|side| windows[side].as_ref().filter(|_| bounds[side] > 0).map(log_range));
    let mut cover = Cover::default();
    if !cover.fill(ctx, core, bounds, &wanted, patience)? {
        return Ok(None);
    }
    #[cfg(test)]
    tests::force_tier(core, &wanted, &mut cover.spans);
    for (spans, window) in cover.spans.iter_mut().zip(windows) {
        if let Some(window) = window.as_ref().filter(|window| !window.is_line()) {
            spans.retain(|span| !span.is_doubt() || window.meets(&span.lo.moved(0), &span.hi.moved(0)));
        }
    }
    let in_doubt = cover.has_doubt();
    if in_doubt && patience == Patience::Hasty {
        return Ok(None);
    }

    let Cover { spans, polygon, sampled } = &mut cover;
    let mut found = Vec::with_capacity((spans[0].len() + spans[1].len()) << u8::from(deflated.is_mirrored()));
    let from_spots = |side: usize, (place, span): (usize, &Piece<Spot>)| {
        let bracket = Bracket { lo: span.lo.moved(2), hi: span.hi.moved(-2), sign_lo: span.sign_lo };
        let guide = if sampled[side].contains(&place) { Hint::Cancelling } else { Hint::Plain };
        CoreRoot { side, bracket, margin_bits: Spot::MARGIN_BITS, guide }
    };
    for span in spans[1].iter().enumerate().rev().filter(|(_, span)| !span.is_doubt()) {
        deflated.inflate(ctx, from_spots(1, span), &mut found)?;
    }
    found.extend(deflated.zero_root());
    for span in spans[0].iter().enumerate().filter(|(_, span)| !span.is_doubt()) {
        deflated.inflate(ctx, from_spots(0, span), &mut found)?;
    }
    if in_doubt {
        let Some(roots) = resolve_doubts(ctx, &deflated, polygon.take(), spans, windows)? else {
            return Ok(None);
        };
        found.reserve(roots.len() << u8::from(deflated.is_mirrored()));
        for root in roots {
            deflated.inflate(ctx, root, &mut found)?;
        }
    }
    Ok(Some(found))
}

/// The root itself if it is a short dyadic number, and else about 60 bits of it.
fn linear_root(ctx: &Context, constant: &BigInt, lead: &BigInt) -> Result<Bracket> {
    let unit = constant.bits() as i64 - lead.bits() as i64 - 60;
    let (lo, exact) = Dyadic::floor_of_ratio(ctx, &-constant, lead, unit)?;
    Ok(if exact {
        Bracket::point(lo)
    } else {
        Bracket { hi: &lo + &Dyadic::pow2(unit), lo, sign_lo: -sign_of(lead) }
    })
}

fn resolve_doubts(
    ctx: &Context,
    deflated: &Deflated<'_>,
    polygon: Option<Polygon>,
    spans: &Spans,
    windows: &[Option<SearchRange>; 2],
) -> Result<Option<Vec<CoreRoot>>> {
    let core: &IntPoly = &deflated.core;
    let reflected = spans[1].iter().any(Piece::is_doubt).then(|| core.reflected(ctx)).transpose()?;
    let sides = [core, reflected.as_ref().unwrap_or(core)];
    let mut doubts = Vec::new();
    for (side, window) in windows.iter().enumerate() {
        let Some(window) = window else { continue };
        for span in spans[side].iter().filter(|span| span.is_doubt()) {
            // An end of unknown sign is where the cover stopped, outside the window.
            let mut span = span.map(Mark::from);
            if let Some(lo) = window.lo.as_ref().filter(|&lo| *lo > span.lo.at) {
                (span.lo, span.sign_lo) = Mark::beside(ctx, sides[side], lo, false)?;
            }
            if let Some(hi) = window.hi.as_ref().filter(|&hi| *hi < span.hi.at) {
                (span.hi, span.sign_hi) = Mark::beside(ctx, sides[side], hi, true)?;
            }
            if span.sign_lo == 0 || span.sign_hi == 0 {
                return Ok(None);
            }
            if span.lo.at < span.hi.at {
                doubts.push(Doubt::new(side, span));
            }
        }
    }
    let (mut found, stride) = (Vec::new(), deflated.stride);
    let doubts = grid::resolve(ctx, sides, doubts, &mut found)?;
    let doubts = recentre::resolve(ctx, sides, stride, doubts, &mut found)?;
    if !doubts.is_empty() {
        let polygon = &polygon.unwrap_or_else(|| Polygon::new(core));
        if !(precise::Solver { sides, polygon, stride }).resolve(ctx, doubts, &mut found)? {
            return Ok(None);
        }
    }
    let from_marks = |Found { side, span, guide }| {
        let Piece { lo, hi, sign_lo, .. } = span;
        let margin_bits = (lo.at.magnitude() - lo.margin).max(hi.at.magnitude() - hi.margin) + 2;
        let (lo, hi) = (&lo.at + &Dyadic::pow2(lo.margin), &hi.at - &Dyadic::pow2(hi.margin));
        CoreRoot { side, bracket: Bracket { lo, hi, sign_lo }, margin_bits, guide }
    };
    Ok(Some(found.into_iter().map(from_marks).collect()))
}
