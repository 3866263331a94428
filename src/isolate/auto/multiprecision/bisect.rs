//! Bisection of one cell's model, depth first and from left to right, until each part fits doubles.

use std::sync::Arc;

use super::cells::{ModelCell, error_bits};
use super::model::TaylorModel;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::auto::double::Input;
use crate::isolate::auto::endpoint::DyadicEndpoint;
use crate::isolate::auto::subinterval::{Subinterval, Verdict};
use crate::isolate::auto::undecided::{FIRST_GUARD, Undecided};
use crate::poly::IntPoly;
use crate::refine::LocalModel;

/// Deeper bisection means a cluster, which Newton's method reaches sooner.
pub(super) const MOST_DEPTH: u32 = 40;
/// The least cost of a model whose halves are worth handing to other threads.
const JOB_COST: usize = 100_000;
/// Undecided subintervals that are together shorter than this, in t, are taken for clusters. Longer ones only
/// need another halving.
const CLUSTER_LENGTH: f64 = 1.0 / 64.0;

/// What one thread takes at a time.
pub(super) enum Job {
    Cell(ModelCell),
    Half { branch: Box<Branch>, cancellation: i64 },
}

/// A model on the way down, after `depth` halvings.
pub(super) struct Branch {
    model: TaylorModel,
    depth: u32,
    guard: i64,
}

enum Pending {
    Branch(Branch),
    RootFree(Subinterval<DyadicEndpoint>),
}

/// The result of a job: adjacent subintervals. Those that may hold a root come with the model that can refine it.
pub(super) struct Run {
    pub subintervals: Vec<(Subinterval<DyadicEndpoint>, Option<Arc<LocalModel>>)>,
    /// How many bits the cell's values lay under P's largest term.
    pub cancellation: i64,
}

impl Run {
    pub fn start(&self) -> &Dyadic {
        &self.subintervals[0].0.lo.at
    }
}

pub(super) struct Bisection<'a> {
    pub poly: &'a IntPoly,
    pub stride: usize,
    pub input: Input,
    pub undecided: &'a Undecided,
}

impl Bisection<'_> {
    /// Does a job, or splits it into jobs for `share`. `None` if no subinterval is left to it.
    pub fn run(&self, ctx: &Context, job: Job, mut share: impl FnMut(Job)) -> Result<Option<Run>> {
        let (branch, cancellation) = match job {
            Job::Half { branch, cancellation } => (*branch, cancellation),
            Job::Cell(cell) => self.first_branch(ctx, cell)?,
        };
        let (whole, slack) = (&self.undecided.interval, error_bits(self.poly.degree()) / 3);
        let mut run = Run { subintervals: Vec::new(), cancellation };
        let (mut pending, mut scratch, mut is_first) = (vec![Pending::Branch(branch)], Vec::new(), true);
        while let Some(next) = pending.pop() {
            let Branch { mut model, depth, guard } = match next {
                Pending::Branch(branch) => branch,
                Pending::RootFree(subinterval) => {
                    run.subintervals.push((subinterval, None));
                    continue;
                }
            };
            ctx.check()?;
            model.trim((guard + slack) as f64);
            if self.finish(&model, depth, &mut scratch, &mut run) {
                continue;
            }
            // Only a job's first split is shared, so that the subintervals of its run stay adjacent.
            let is_shared = std::mem::take(&mut is_first) && model.cost() >= JOB_COST;
            let [sign_left, sign_right] = model.dominant_signs();
            let halves = [
                (false, sign_right, model.centre < whole.hi.at),
                (true, sign_left, model.centre > whole.lo.at),
            ];
            for (left, sign, _) in halves.into_iter().filter(|(.., is_needed)| *is_needed) {
                if sign != 0 {
                    let lo = if left { -1.0 } else { 0.0 };
                    let half = Subinterval {
                        lo,
                        hi: lo + 1.0,
                        sign_lo: sign,
                        sign_hi: sign,
                        verdict: Verdict::NoRoot,
                    };
                    pending.push(Pending::RootFree(half.map(|t| model.endpoint(t))));
                    continue;
                }
                // Values fall toward a cluster. A half whose outer end is far above the other's leads away from it,
                // and needs no extra guard bits.
                let leads_away =
                    self.undecided.stalls == 0 && model.end_size(left) > model.end_size(!left) + 8.0;
                let guard = if leads_away { FIRST_GUARD } else { guard };
                let branch =
                    Branch { model: model.half(ctx, left, (guard + slack) as f64)?, depth: depth + 1, guard };
                if is_shared {
                    share(Job::Half { branch: Box::new(branch), cancellation });
                } else {
                    pending.push(Pending::Branch(branch));
                }
            }
        }
        Ok((!run.subintervals.is_empty()).then_some(run))
    }

    /// A cell's model, with the precision raised until its values stand out from its error; and their cancellation.
    fn first_branch(&self, ctx: &Context, mut cell: ModelCell) -> Result<(Branch, i64)> {
        /// A root of high multiplicity on a sampled point looks like noise at every precision.
        const MOST_RAISES: usize = 3;
        let (guard, mut raises) = (self.undecided.guard, 0);
        loop {
            let model = TaylorModel::new(ctx, self.poly, &cell.h, cell.s, cell.precision)?;
            let bits = model.bits_of_values();
            if bits >= 0.75 * guard as f64 || self.input == Input::Any && raises == MOST_RAISES {
                let cancellation = cell.precision - bits as i64 - error_bits(self.poly.degree());
                return Ok((Branch { model, depth: 0, guard }, cancellation));
            }
            cell.precision += if bits > 4.0 { guard - bits as i64 } else { cell.precision };
            raises += 1;
        }
    }

    /// Adds the model's subintervals to the run, or returns false if it is better halved. `in_t` is scratch space.
    fn finish(
        &self,
        model: &TaylorModel,
        depth: u32,
        in_t: &mut Vec<Subinterval<f64>>,
        run: &mut Run,
    ) -> bool {
        let mut local = None;
        if model.bits_of_coefficients() < 8.0 || depth > MOST_DEPTH {
            *in_t =
                vec![Subinterval { lo: -1.0, hi: 1.0, sign_lo: 0, sign_hi: 0, verdict: Verdict::Undecided }];
        } else {
            let Some(float_model) = model.to_float() else { return false };
            model.subdivide(&float_model, in_t);
            let undecided: f64 =
                in_t.iter().filter(|each| each.is_undecided()).map(|each| each.hi - each.lo).sum();
            let halving_helps = float_model.is_truncated || undecided > CLUSTER_LENGTH;
            if undecided > 0.0 && halving_helps && model.bits_of_coefficients() > 50.0 {
                return false;
            }
            if in_t.iter().any(|each| each.verdict == Verdict::AtMostOne) {
                local = model.to_local(float_model, self.stride).map(Arc::new);
            }
        }
        // Each exact end costs a long product, so root-free neighbours are joined first.
        in_t.dedup_by(|next, last| {
            let are_root_free = last.verdict == Verdict::NoRoot && next.verdict == Verdict::NoRoot;
            last.hi = if are_root_free { next.hi } else { last.hi };
            are_root_free
        });
        let mut lo = model.endpoint(-1.0);
        for &Subinterval { hi, sign_lo, sign_hi, verdict, .. } in in_t.iter() {
            let hi = model.endpoint(hi);
            let subinterval =
                Subinterval { lo: std::mem::replace(&mut lo, hi.clone()), hi, sign_lo, sign_hi, verdict };
            run.subintervals.push((subinterval, local.clone().filter(|_| verdict == Verdict::AtMostOne)));
        }
        true
    }
}
