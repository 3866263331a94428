//! The default isolator: doubles first, and more precision only where they leave an interval undecided.
//!
//! This file is the whole pipeline. Each stage works on the positive roots of P(x) and of P(−x), and takes
//! only what the stages before it left undecided. The one exception is the first pass in doubles: if that leaves
//! anything undecided, all its results are dropped, since they may belong to different square-free factors.
//! A sparse P is not decomposed: it goes on as it is, and [`repeated`] takes its multiple roots from [`newton`].
//!
//! | stage | takes | hands on |
//! |---|---|---|
//! | [`affine`] | S(ax + b), with S sparse | S |
//! | [`deflate`] | xᵛ·P(xᵈ) | P |
//! | [`double`] | P | isolating intervals, and undecided ones |
//! | square-free decomposition | P, if any interval is undecided | factors, which each start again at the top |
//! | [`shift`] | undecided intervals | the roots that doubles find after an exact Taylor shift, and the rest |
//! | [`newton`] | undecided intervals | the same, shrunk where they hold a cluster |
//! | [`multiprecision`] | undecided intervals | roots, and narrower intervals for the next round |
//! | [`descartes`] | a factor on which the rounds have stalled | all its roots |

mod affine;
mod deflate;
mod double;
mod endpoint;
mod multiprecision;
mod pair;
mod repeated;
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
use self::repeated::MultipleRoots;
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

/// The most rounds on a polynomial that may have multiple roots, around which intervals can halve for ever.
const MOST_UNSURE_ROUNDS: usize = 32;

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
    // A sparse form is sought at once where the coefficients suggest one, and else when doubles have failed.
    let is_suggested = poly.has_binomial_bulge();
    if is_suggested && let Some(form) = poly.sparse_form(ctx)? {
        return affine::isolate(ctx, plan, poly, form, range);
    }
    if let Some(found) = run_stages(ctx, plan, poly, range, Input::Any)? {
        return Ok(found);
    }
    if !is_suggested && let Some(form) = poly.sparse_form(ctx)? {
        return affine::isolate(ctx, plan, poly, form, range);
    }
    if let Some(found) = affine::isolate_deflated(ctx, plan, poly)? {
        return Ok(found);
    }
    isolate_factors(ctx, plan, poly, range)
}

/// [`isolate`] with no search for a sparse form.
fn isolate_as_given(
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
    let is_suggested = poly.has_binomial_bulge();
    if !is_suggested && let Some(counts) = count_in_doubles(ctx, plan, poly)? {
        return Ok(counts);
    }
    let sparse = poly.sparse_form(ctx)?.map(|form| Arc::new(form.poly));
    let _held = ctx.hold_copies("a sparse form", sparse.as_ref().map_or(0.0, |sparse| sparse.bytes()))?;
    let poly = sparse.as_ref().unwrap_or(poly);
    if (is_suggested || sparse.is_some())
        && let Some(counts) = count_in_doubles(ctx, plan, poly)?
    {
        return Ok(counts);
    }
    if let Some(count) = lacunary::count(ctx, poly)? {
        return Ok([count; 2]);
    }
    let found = match affine::isolate_deflated(ctx, plan, poly)? {
        Some(found) => found,
        None if repeated::is_sparse(poly) => isolate_as_given(ctx, plan, poly, &SearchRange::LINE)?,
        None => isolate_factors(ctx, plan, poly, &SearchRange::LINE)?,
    };
    Ok([found.len(), found.iter().map(|each| each.multiplicity).sum()])
}

#[inline(always)]
fn count_in_doubles(ctx: &Context, plan: &impl Plan, poly: &Arc<IntPoly>) -> Result<Option<[usize; 2]>> {
    let deflated = Deflated::new(ctx, poly)?;
    let (task, mut pass) = (DoubleTask::count(&deflated.core, deflated.is_mirrored()), DoublePass::default());
    let is_decided = plan.double(ctx, &task, &mut pass)? && !pass.has_undecided();
    Ok(is_decided.then(|| deflated.inflate_count(pass.count(&task))))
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

/// `None` if an interval stays undecided. Input that may have repeated roots gets only the pass in doubles,
/// unless it is sparse.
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
    if !pass.has_undecided() {
        deflated.inflate_all(ctx, &pass, Vec::new()).map(Some)
    } else if input == Input::Squarefree || repeated::is_sparse(&deflated.core) {
        beyond_doubles(ctx, plan, &deflated, ranges, &mut pass, input)
    } else {
        Ok(None)
    }
}

/// All the roots, after a pass in doubles that left some intervals undecided. `None` if an end has no known sign, or
/// the rounds stall.
#[inline(never)]
fn beyond_doubles(
    ctx: &Context,
    plan: &impl Plan,
    deflated: &Deflated<'_>,
    ranges: &[Option<SearchRange>; 2],
    pass: &mut DoublePass,
    input: Input,
) -> Result<Option<Vec<Isolated>>> {
    let core: &IntPoly = &deflated.core;
    let mut multiple = if input == Input::Any { MultipleRoots::new(ctx, core)? } else { None };
    if input == Input::Any && multiple.is_none() {
        return Ok(None);
    }
    let reflected = pass.undecided(1).next().map(|_| core.reflected(ctx)).transpose()?;
    let sides = Sides { polys: [core, reflected.as_ref().unwrap_or(core)], stride: deflated.stride, input };
    let Some(mut undecided) = pass.exact_undecided(ctx, sides, ranges)? else { return Ok(None) };
    let mut roots = Vec::new();
    for round in 0.. {
        // Shifts are tried twice: round 0 may split a wide interval into clusters that are cheap to shift to.
        if round < 2 && input == Input::Squarefree {
            undecided = plan.shift(ctx, sides, undecided, &mut roots)?;
        }
        if undecided.is_empty() {
            break;
        }
        if undecided.iter().any(Undecided::has_stalled) || input == Input::Any && round == MOST_UNSURE_ROUNDS
        {
            return Ok(None);
        }
        undecided = newton::shrink_clusters(ctx, sides, undecided, multiple.as_mut(), &mut roots)?;
        let polygon = pass.polygon.get_or_insert_with(|| NewtonPolygon::new(core));
        undecided = multiprecision::resolve(ctx, sides, polygon, &undecided, &mut roots)?;
    }
    let mut found = deflated.inflate_all(ctx, pass, roots)?;
    if let Some(multiple) = multiple {
        deflated.inflate_factors(ctx, multiple.found, &mut found)?;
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
