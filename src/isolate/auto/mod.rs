//! The default isolator: doubles first, and more precision only where they leave an interval undecided.
//!
//! This file is the whole pipeline. Each stage works on the positive roots of P(x) and of P(−x), and takes
//! only what the stages before it left undecided. The one exception is the first pass in doubles: if that leaves
//! anything undecided, all its results are dropped, since they may belong to different square-free factors.
//!
//! | stage | takes | hands on |
//! |---|---|---|
//! | [`deflate`] | xᵛ·P(xᵈ) | P |
//! | [`double`] | P | isolating intervals, and undecided ones |
//! | square-free decomposition | P, if any interval is undecided | factors, which each start again at the top |
//! | [`shift`] | undecided intervals | the roots that doubles find after an exact Taylor shift, and the rest |
//! | [`newton`] | undecided intervals | the same, shrunk where they hold a cluster |
//! | [`multiprecision`] | undecided intervals | roots, and narrower intervals for the next round |
//! | [`descartes`] | a factor on which the rounds have stalled | all its roots |

mod deflate;
mod double;
mod endpoint;
mod multiprecision;
mod shift;
mod subinterval;
#[cfg(test)]
mod tests;
mod undecided;

use std::sync::Arc;

use num_bigint::BigInt;

use self::deflate::Deflated;
use self::double::{DoublePass, DoubleTask, Input};
use self::multiprecision::newton;
use self::undecided::{Certified, Sides, Undecided};
use super::exact::{descartes, lacunary};
use super::isolated::{Isolated, by_squarefree_factors, simple};
use super::range::SearchRange;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::poly::newton_polygon::NewtonPolygon;
use crate::refine::Bracket;
use crate::sign::sign_of;

static BOTH_SIDES: [Option<SearchRange>; 2] = [Some(SearchRange::LINE), Some(SearchRange::LINE)];

/// The stages that a test may replace, so that an easy input reaches the later ones.
pub(super) trait Plan {
    /// Fills `pass`, or gives up and returns false.
    #[inline]
    fn double(&self, ctx: &Context, task: &DoubleTask<'_>, pass: &mut DoublePass) -> Result<bool> {
        pass.run(ctx, task)
    }

    fn shift(
        &self,
        ctx: &Context,
        sides: Sides<'_>,
        undecided: Vec<Undecided>,
        roots: &mut Vec<Certified>,
    ) -> Result<Vec<Undecided>> {
        shift::resolve(ctx, sides, undecided, roots)
    }

    fn descartes(&self, ctx: &Context, factor: &Arc<IntPoly>, range: &SearchRange) -> Result<Vec<Isolated>> {
        descartes::isolate(ctx, factor, range)
    }
}

pub(super) struct AllStages;

impl Plan for AllStages {}

/// The roots of a nonzero polynomial: those in the range once each, and perhaps others. Brackets may overlap.
///
/// A root that doubles certify is simple, so the square-free decomposition waits until they have failed.
pub(super) fn isolate(
    ctx: &Context,
    plan: &impl Plan,
    poly: &Arc<IntPoly>,
    range: &SearchRange,
) -> Result<Vec<Isolated>> {
    match run_stages(ctx, plan, poly, range, Input::Any)? {
        Some(found) => Ok(found),
        None => isolate_factors(ctx, plan, poly, range),
    }
}

/// The number of distinct real roots, and their number with multiplicity. Brackets are the last resort.
#[inline]
pub(super) fn count(ctx: &Context, plan: &impl Plan, poly: &Arc<IntPoly>) -> Result<[usize; 2]> {
    let deflated = Deflated::new(ctx, poly)?;
    let (task, mut pass) = (DoubleTask::count(&deflated.core, deflated.is_mirrored()), DoublePass::default());
    if plan.double(ctx, &task, &mut pass)? && !pass.has_undecided() {
        return Ok(deflated.inflate_count(pass.count(&task)));
    }
    if let Some(count) = lacunary::count(ctx, poly)? {
        return Ok([count; 2]);
    }
    let found = isolate_factors(ctx, plan, poly, &SearchRange::LINE)?;
    Ok([found.len(), found.iter().map(|each| each.multiplicity).sum()])
}

fn isolate_factors(
    ctx: &Context,
    plan: &impl Plan,
    poly: &IntPoly,
    range: &SearchRange,
) -> Result<Vec<Isolated>> {
    by_squarefree_factors(ctx, poly, |factor| {
        match run_stages(ctx, plan, factor, range, Input::Squarefree)? {
            Some(found) => Ok(found),
            None => plan.descartes(ctx, factor, range),
        }
    })
}

/// `None` if an interval stays undecided. Input that may have repeated roots gets only the pass in doubles.
fn run_stages(
    ctx: &Context,
    plan: &impl Plan,
    poly: &Arc<IntPoly>,
    range: &SearchRange,
    input: Input,
) -> Result<Option<Vec<Isolated>>> {
    if let [constant, lead] = poly.coeffs() {
        return Ok(Some(simple(poly, vec![linear_root(ctx, constant, lead)?])));
    }
    let deflated = Deflated::new(ctx, poly)?;
    let is_whole_line = range.is_line() && !deflated.is_mirrored();
    let ranges = if is_whole_line { &BOTH_SIDES } else { &deflated.ranges(ctx, range)? };

    let mut pass = DoublePass::default();
    if !plan.double(ctx, &DoubleTask::new(&deflated.core, ranges, input), &mut pass)? {
        return Ok(None);
    }
    pass.drop_undecided_outside(ranges);
    let mut later_roots = Vec::new();
    if pass.has_undecided()
        && (input == Input::Any
            || !beyond_doubles(ctx, plan, &deflated, ranges, &mut pass, &mut later_roots)?)
    {
        return Ok(None);
    }
    deflated.inflate_all(ctx, &pass, later_roots).map(Some)
}

/// Adds to `roots` those in the intervals that doubles left undecided. Returns false if an end has no known sign, or
/// the rounds stall.
#[inline(never)]
fn beyond_doubles(
    ctx: &Context,
    plan: &impl Plan,
    deflated: &Deflated<'_>,
    ranges: &[Option<SearchRange>; 2],
    pass: &mut DoublePass,
    roots: &mut Vec<Certified>,
) -> Result<bool> {
    let core: &IntPoly = &deflated.core;
    let reflected = pass.undecided(1).next().map(|_| core.reflected(ctx)).transpose()?;
    let sides = Sides { polys: [core, reflected.as_ref().unwrap_or(core)], stride: deflated.stride };
    let Some(mut undecided) = pass.exact_undecided(ctx, sides, ranges)? else { return Ok(false) };
    let derivatives = Default::default();
    for round in 0.. {
        // Shifts are tried twice: round 0 may split a wide interval into clusters that are cheap to shift to.
        if round < 2 {
            undecided = plan.shift(ctx, sides, undecided, roots)?;
        }
        if undecided.is_empty() {
            break;
        }
        if undecided.iter().any(Undecided::has_stalled) {
            return Ok(false);
        }
        newton::shrink_clusters(ctx, sides, &derivatives, &mut undecided)?;
        let polygon = pass.polygon.get_or_insert_with(|| NewtonPolygon::new(core));
        undecided = multiprecision::resolve(ctx, sides, polygon, &undecided, roots)?;
    }
    Ok(true)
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
