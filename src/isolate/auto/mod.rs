//! The default isolator: doubles first, and more precision only where they leave a doubt.
//!
//! | tier | for |
//! |---|---|
//! | [`projective`] | low degrees, in doubles |
//! | [`sweep`] | any degree, and few terms, in doubles |
//! | [`sample`] | real roots with some cancellation, in pairs of doubles |
//! | [`precise`] | cancellation, in fixed point of any length |
//! | [`cluster`] | roots close together |
//!
//! A root that is certified is simple, so the square-free decomposition waits until doubles have failed.

mod bernstein;
mod cluster;
mod deflate;
mod doubt;
mod expand;
mod model;
mod polygon;
mod precise;
mod projective;
mod sample;
mod spot;
mod sweep;
#[cfg(test)]
mod tests;
mod tiling;

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigInt;

use self::deflate::{CoreRoot, Deflated};
use self::doubt::{Doubt, Mark};
use self::polygon::Polygon;
use self::spot::{Spans, Spot, Wanted};
use self::tiling::Piece;
use super::{Isolated, Window, descartes};
use crate::arith::dyadic::Dyadic;
use crate::arith::float::pow2;
use crate::arith::sign::sign_of;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::refine::{Bracket, Guide};

const WHOLE_LINE: [Option<Window>; 2] = [Some(Window::LINE), Some(Window::LINE)];

/// The roots of a nonzero polynomial: those in the window once each, and perhaps others. Brackets of
/// different square-free factors may overlap.
pub(super) fn isolate(ctx: &Context, poly: &Arc<IntPoly>, window: &Window) -> Result<Vec<Isolated>> {
    let mut factors = None;
    if let Some(found) = simple_roots(ctx, poly, window, Some(&mut factors))? {
        return Ok(found);
    }
    let factors = factors.map_or_else(|| poly.squarefree_factors(ctx), Ok)?;
    let is_new = |factor: &IntPoly| factor.degree() < poly.degree();
    super::by_factors(factors, |factor| {
        match is_new(factor).then(|| simple_roots(ctx, factor, window, None)).transpose()? {
            Some(Some(found)) => Ok(found),
            _ => {
                #[cfg(test)]
                tests::FALLBACKS.set(tests::FALLBACKS.get() + 1);
                descartes::isolate(ctx, factor, window)
            }
        }
    })
}

/// The number of distinct real roots, and their number with multiplicity, if doubles can tell.
#[inline]
pub(super) fn count(ctx: &Context, poly: &Arc<IntPoly>) -> Result<Option<[usize; 2]>> {
    let deflated = Deflated::new(poly);
    let mut bounds = descartes_bounds(&deflated.core);
    bounds[1] *= usize::from(!deflated.is_mirrored());
    // A bound of 0 or 1 is the count.
    let wanted = bounds.map(|bound| (bound > 1).then_some([f64::NEG_INFINITY, f64::INFINITY]));
    let mut cover = Cover::default();
    cover.fill(ctx, &deflated.core, bounds, &wanted)?;
    if cover.has_doubt(0) || cover.has_doubt(1) {
        return Ok(None);
    }
    let simple: usize =
        (0..2).map(|side| if bounds[side] > 1 { cover.spans[side].len() } else { bounds[side] }).sum();
    let simple = simple << u8::from(deflated.is_mirrored());
    Ok(Some([simple + deflated.valuation.min(1), simple + deflated.valuation]))
}

/// The sign changes among the coefficients of P(x) and of P(−x). The constant is not zero.
#[inline]
fn descartes_bounds(poly: &IntPoly) -> [usize; 2] {
    let (mut bounds, mut last) = ([0; 2], [0; 2]);
    for (power, c) in poly.terms() {
        let signs = [sign_of(c), sign_of(c) * (1 - 2 * (power % 2) as i8)];
        bounds = [0, 1].map(|side| bounds[side] + usize::from(signs[side] * last[side] < 0));
        last = signs;
    }
    bounds
}

/// What the tiers in doubles found.
#[derive(Default)]
struct Cover {
    spans: Spans,
    /// The Newton polygon, if they needed it.
    polygon: Option<Polygon>,
    /// The places of the spans that sampling found, on each side.
    sampled: [Range<usize>; 2],
}

impl Cover {
    #[inline]
    fn fill(&mut self, ctx: &Context, poly: &IntPoly, bounds: [usize; 2], wanted: &Wanted) -> Result<()> {
        let covered =
            *wanted == [None; 2] || projective::cover(poly.coeffs(), bounds, wanted, &mut self.spans);
        #[cfg(test)]
        let covered = match tests::FIRST_TIER.get() {
            tests::Tier::Precise => {
                tests::doubt_everything(poly, wanted, &mut self.spans);
                return Ok(());
            }
            tier => covered && (tier == tests::Tier::Projective || *wanted == [None; 2]),
        };
        if !covered {
            self.spans = Spans::default();
            ctx.reserve("isolation", 48.0 * poly.degree() as f64)?;
            sweep::cover(ctx, poly, self.polygon.insert(Polygon::new(poly)), wanted, &mut self.spans)?;
        }
        for (side, spans) in self.spans.iter_mut().enumerate() {
            if spans.iter().any(Piece::is_doubt) {
                self.sampled[side] = sample::settle(poly, side, bounds[side], spans).unwrap_or_default();
            }
        }
        Ok(())
    }

    #[inline]
    fn has_doubt(&self, side: usize) -> bool {
        self.spans[side].iter().any(Piece::is_doubt)
    }
}

/// The roots, or `None` if a doubt remains and a factor other than x is repeated, or if even high precision
/// makes no progress. `factors` is `None` for a square-free polynomial, and else takes its square-free factors
/// if they are computed.
fn simple_roots(
    ctx: &Context,
    poly: &Arc<IntPoly>,
    window: &Window,
    factors: Option<&mut Option<Vec<(IntPoly, usize)>>>,
) -> Result<Option<Vec<Isolated>>> {
    if let [constant, lead] = poly.coeffs() {
        return Ok(Some(super::simple(poly, vec![linear_root(ctx, constant, lead)?])));
    }
    let deflated = Deflated::new(poly);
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
    cover.fill(ctx, core, bounds, &wanted)?;
    for (spans, window) in cover.spans.iter_mut().zip(windows) {
        if let Some(window) = window.as_ref().filter(|window| !window.is_line()) {
            spans.retain(|span| !span.is_doubt() || window.meets(&span.lo.moved(0), &span.hi.moved(0)));
        }
    }
    let in_doubt = cover.has_doubt(0) || cover.has_doubt(1);
    if let Some(factors) = factors.filter(|_| in_doubt) {
        let is_x = |factor: &IntPoly| factor.degree() == 1 && factor.valuation() == 1;
        if factors
            .insert(poly.squarefree_factors(ctx)?)
            .iter()
            .any(|(factor, times)| *times > 1 && !is_x(factor))
        {
            return Ok(None);
        }
    }

    let Cover { spans, polygon, sampled } = &mut cover;
    let mut found = Vec::with_capacity((spans[0].len() + spans[1].len()) << u8::from(deflated.is_mirrored()));
    let from_spots = |side: usize, (place, span): (usize, &Piece<Spot>)| {
        let bracket = Bracket { lo: span.lo.moved(2), hi: span.hi.moved(-2), sign_lo: span.sign_lo };
        let guide = if sampled[side].contains(&place) { Guide::Cancelling } else { Guide::Plain };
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
        let polygon = polygon.get_or_insert_with(|| Polygon::new(core));
        let Some(roots) = resolve_doubts(ctx, &deflated, polygon, spans, windows)? else { return Ok(None) };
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

/// A range of log₂ x that holds the window strictly inside.
#[inline]
fn log_range(window: &Window) -> [f64; 2] {
    let padded = |end: &Dyadic, outward: f64| end.log2() + outward * pow2(-32) * (1.0 + end.log2().abs());
    [
        window.lo.as_ref().map_or(f64::NEG_INFINITY, |lo| padded(lo, -1.0)),
        window.hi.as_ref().map_or(f64::INFINITY, |hi| padded(hi, 1.0)),
    ]
}

fn resolve_doubts(
    ctx: &Context,
    deflated: &Deflated<'_>,
    polygon: &Polygon,
    spans: &Spans,
    windows: &[Option<Window>; 2],
) -> Result<Option<Vec<CoreRoot>>> {
    let core: &IntPoly = &deflated.core;
    let reflected = spans[1].iter().any(Piece::is_doubt).then(|| core.reflected());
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
                doubts.push(Doubt { side, span, cancellation: None, guard: precise::FIRST_GUARD, stalls: 0 });
            }
        }
    }
    let found = precise::Solver { sides, polygon, stride: deflated.stride }.resolve(ctx, doubts)?;
    let from_marks = |precise::Found { side, span, local }| {
        let Piece { lo, hi, sign_lo, .. } = span;
        let margin_bits = (lo.at.magnitude() - lo.margin).max(hi.at.magnitude() - hi.margin) + 2;
        let (lo, hi) = (&lo.at + &Dyadic::pow2(lo.margin), &hi.at - &Dyadic::pow2(hi.margin));
        CoreRoot {
            side,
            bracket: Bracket { lo, hi, sign_lo },
            margin_bits,
            guide: local.map_or(Guide::Cancelling, Guide::Model),
        }
    };
    Ok(found.map(|found| found.into_iter().map(from_marks).collect()))
}
