//! One round of bisection on Taylor models, with as many bits as each undecided interval needs.
//!
//! [`cells`] covers the interval. Each cell gets a [`model`] from the exact polynomial, and [`bisect`] halves
//! that until doubles can subdivide it. Here the results are merged. What stays undecided starts the next round
//! from the exact polynomial again, with more guard bits, and after [`newton`] has shrunk it if it is a cluster.
//!
//! Threads share the cells. A cell's precision depends on that cell alone, so no result depends on the schedule.

mod bisect;
mod cells;
mod model;
pub(super) mod newton;
mod taylor;

use self::bisect::{Bisection, Job, MOST_DEPTH, Run};
use super::subinterval::Merger;
use super::undecided::{Certified, FIRST_GUARD, Sides, Undecided};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::newton_polygon::NewtonPolygon;
use crate::refine::Hint;
use crate::sort::sort_by;

/// The work, in operations on limbs, that pays for one more thread.
const THREAD_COST: f64 = 1e6;

/// Adds to `roots` those that one round isolates, and returns the intervals that stay undecided.
pub(super) fn resolve(
    ctx: &Context,
    sides: Sides<'_>,
    polygon: &NewtonPolygon,
    undecided: &[Undecided],
    roots: &mut Vec<Certified>,
) -> Result<Vec<Undecided>> {
    let (degree, mut cells) = (sides.polys[0].degree(), Vec::new());
    for (index, each) in undecided.iter().enumerate() {
        cells.extend(cells::cover(ctx, polygon, degree, each)?.into_iter().map(|cell| (index, cell)));
    }
    // Jobs are taken from the end, so the dearest cells start first.
    sort_by(&mut cells, |a, b| a.1.precision.cmp(&b.1.precision));
    let bisect_all = |threads: usize| {
        let jobs = cells.iter().map(|(index, cell)| (*index, Job::Cell(cell.clone()))).collect();
        ctx.drain(jobs, threads, |ctx, (index, job), more| {
            let undecided = &undecided[index];
            let bisection = Bisection {
                poly: sides.polys[undecided.side],
                stride: sides.stride,
                input: sides.input,
                undecided,
            };
            Ok(bisection.run(ctx, job, |job| more.push((index, job)))?.map(|run| (index, run)))
        })
    };
    let cost: f64 = cells.iter().map(|(_, cell)| cell.cost).sum();
    let threads = ctx.threads().min(1 + (cost / THREAD_COST) as usize);
    let mut runs = match bisect_all(threads) {
        // Each thread had only a share of the memory.
        Err(Error::Limit(_)) if threads > 1 => bisect_all(1),
        runs => runs,
    }?;
    sort_by(&mut runs, |(i, a), (j, b)| (i, a.start()).cmp(&(j, b.start())));
    let (mut runs, mut left) = (runs.into_iter().peekable(), Vec::new());
    for (index, each) in undecided.iter().enumerate() {
        let own = std::iter::from_fn(|| runs.next_if(|(of, _)| *of == index)).map(|(_, run)| run);
        merge(each, degree, own, roots, &mut left);
    }
    Ok(left)
}

/// Cuts the ascending runs to the interval that they cover, and sorts what they prove into `roots` and `left`.
fn merge(
    whole: &Undecided,
    degree: usize,
    runs: impl Iterator<Item = Run>,
    roots: &mut Vec<Certified>,
    left: &mut Vec<Undecided>,
) {
    let (side, guard) =
        (whole.side, (3 * whole.guard).min(FIRST_GUARD + i64::from(MOST_DEPTH) * degree as i64));
    let (mut merger, mut latest_model) = (Merger::new(), None);
    for Run { subintervals, cancellation } in runs {
        for (subinterval, model) in subintervals {
            let Some(subinterval) = subinterval.cut_to(&whole.interval) else { continue };
            latest_model = model.or(latest_model);
            merger.push(subinterval, |interval| {
                if !interval.is_undecided() {
                    let hint = latest_model.clone().map_or(Hint::Cancelling, Hint::Model);
                    return roots.push(Certified { side, interval, hint });
                }
                let cancellation = Some(cancellation + whole.guard);
                let mut next = Undecided { side, interval, cancellation, guard, stalls: 0 };
                if next.width().scaled(1) > whole.width() {
                    next.stalls = whole.stalls + 1;
                }
                left.push(next);
            });
        }
    }
}
