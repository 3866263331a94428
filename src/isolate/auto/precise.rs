//! Doubts, decided with as many bits as each needs.
//!
//! A doubt is covered with cells, and each cell's [`Model`] is halved until doubles can finish. Whatever is
//! still in doubt then starts afresh from the exact polynomial, after Newton steps if it is a cluster.

use std::cell::OnceCell;
use std::sync::Arc;

use num_bigint::BigInt;

use super::cluster::{self, Gauge};
use super::doubt::{Doubt, FIRST_GUARD, Found, Mark};
use super::model::Model;
use super::polygon::Polygon;
use super::tiling::{Piece, Tiling, Verdict};
use super::{grid, recentre};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float::{ceil_log2, pow2};
use crate::poly::IntPoly;
use crate::refine::{Hint, LocalModel};

/// Bits of cancellation to expect for each root that crowds a cell.
const BITS_PER_ROOT: f64 = 7.0;
/// Deeper halving means a cluster, which Newton's method reaches sooner.
const MOST_DEPTH: u32 = 40;
/// After this many rounds without progress the exact method takes over.
const MOST_STALLS: u32 = 6;
/// The least cost of a model whose halves are tasks of their own, and of the work that pays for a thread.
const TASK_COST: usize = 100_000;
const THREAD_COST: f64 = 1e6;

/// The interval [h − 2^(1−s)·h, h].
#[derive(Clone)]
struct Cell {
    h: Dyadic,
    s: i64,
    precision: i64,
}

struct Node {
    model: Model,
    depth: u32,
    guard: i64,
}

enum Part {
    Open(Node),
    Clear(Piece<Mark>),
}

enum Work {
    Cell(Cell),
    Node { node: Box<Node>, cancellation: i64 },
}

struct Task {
    doubt: usize,
    work: Work,
}

/// Adjacent pieces of one doubt, each with the model that proved it.
struct Stretch {
    doubt: usize,
    pieces: Vec<(Piece<Mark>, Option<Arc<LocalModel>>)>,
    cancellation: i64,
}

pub(super) struct Solver<'a> {
    /// P(x) and P(−x), square-free.
    pub sides: [&'a IntPoly; 2],
    pub polygon: &'a Polygon,
    /// The roots wanted are those of P(x^`stride`).
    pub stride: usize,
}

impl Solver<'_> {
    /// Adds the roots in the doubts to `found`. Returns false if there is no progress.
    pub fn resolve(&self, ctx: &Context, mut doubts: Vec<Doubt>, found: &mut Vec<Found>) -> Result<bool> {
        let (derivatives, mut is_first) = ([OnceCell::new(), OnceCell::new()], true);
        while !doubts.is_empty() {
            let (mut cells, mut cost) = (Vec::new(), 0.0);
            let mut gauges = [0, 1].map(|side| Gauge::new(self.sides[side], &derivatives[side]));
            for (index, doubt) in doubts.iter_mut().enumerate() {
                if doubt.stalls > MOST_STALLS {
                    return Ok(false);
                }
                if cluster::close_in(ctx, &mut gauges[doubt.side], doubt)? {
                    doubt.guard = FIRST_GUARD;
                }
                cells.extend(self.cells(ctx, doubt, &mut cost)?.into_iter().map(|cell| (index, cell)));
            }
            drop(gauges);
            // The dearest cells start first.
            cells.sort_by_key(|(_, cell)| cell.precision);
            let run_all = |threads: usize| {
                let tasks =
                    cells.iter().map(|(doubt, cell)| Task { doubt: *doubt, work: Work::Cell(cell.clone()) });
                ctx.drain(tasks.collect(), threads, |ctx, task, more| {
                    self.run(ctx, &doubts[task.doubt], task, more)
                })
            };
            let threads = ctx.threads().min(1 + (cost / THREAD_COST) as usize);
            let mut stretches = match run_all(threads) {
                // Each thread had only a share of the memory.
                Err(Error::Limit(_)) if threads > 1 => run_all(1),
                stretches => stretches,
            }?;
            stretches.sort_by(|a, b| (a.doubt, &a.pieces[0].0.lo.at).cmp(&(b.doubt, &b.pieces[0].0.lo.at)));
            let mut stretches = stretches.into_iter().peekable();
            for (index, doubt) in std::mem::take(&mut doubts).into_iter().enumerate() {
                let own = std::iter::from_fn(|| stretches.next_if(|stretch| stretch.doubt == index));
                self.join(&doubt, own, found, &mut doubts);
            }
            // The first round parts the clusters, and a cut through them or a shift into one may now be cheap.
            if std::mem::take(&mut is_first) {
                doubts = grid::resolve(ctx, self.sides, doubts, found)?;
                doubts = recentre::resolve(ctx, self.sides, self.stride, doubts, found)?;
            }
        }
        Ok(true)
    }

    /// Cells that cover the doubt, each so narrow that its terms vary by no more than about its precision.
    fn cells(&self, ctx: &Context, doubt: &Doubt, cost: &mut f64) -> Result<Vec<Cell>> {
        let (lo, hi) = (&doubt.span.lo.at, &doubt.span.hi.at);
        let mut h = if doubt.cancellation.is_none() && doubt.width().magnitude() + 3 >= hi.magnitude() {
            // A power of two makes the weights mere shifts.
            hi.ceil_to(hi.magnitude())
        } else {
            // An odd end keeps the bisection points off a short number where the last round met roots.
            let unit = doubt.width().magnitude() - 8 - i64::from(doubt.stalls);
            Dyadic::new((hi.floor_units(unit) + 1) | BigInt::from(1), unit)
        };
        let mut cells = Vec::new();
        while h > *lo {
            ctx.check()?;
            let log = h.log2();
            // Values seldom fall far under the constant term.
            let crowding = self.polygon.crowding([log - 2.0, log + 1.0]);
            let growth = self.polygon.rise(0, self.polygon.top(log), log);
            let guess = 32 + (BITS_PER_ROOT * crowding).min(growth + crowding) as i64;
            let precision = doubt.cancellation.unwrap_or(guess) + doubt.guard + self.noise_bits();
            let rest = &h - lo;
            let mut s = (h.magnitude() - rest.magnitude() + 1).max(2);
            s -= i64::from(s > 2 && h.clone().scaled(1 - s) < rest);
            let mut terms = 0.0;
            while s < 60 {
                let width = 4.0 * pow2(-s);
                let [first, last] =
                    self.polygon.reach(self.polygon.top(log), [log - width, log], precision as f64);
                terms = last - first;
                if terms * width <= 2.0 * precision as f64 + 256.0 {
                    break;
                }
                s += 1;
            }
            let next = &h - &h.clone().scaled(1 - s);
            if next < *hi {
                *cost += terms * terms * precision as f64 / 16.0;
                cells.push(Cell { h, s, precision });
            }
            h = next;
        }
        Ok(cells)
    }

    /// About the bits that a model's error takes up.
    fn noise_bits(&self) -> i64 {
        3 * ceil_log2(self.sides[0].degree() + 1)
    }

    /// A cell's model, with the precision raised until its values show.
    fn first_model(&self, ctx: &Context, doubt: &Doubt, mut cell: Cell) -> Result<(Model, i64)> {
        loop {
            let model = Model::new(ctx, self.sides[doubt.side], &cell.h, cell.s, cell.precision)?;
            let spare = model.least_spare();
            if spare >= 0.75 * doubt.guard as f64 {
                return Ok((model, cell.precision - spare as i64 - self.noise_bits()));
            }
            cell.precision += if spare > 4.0 { doubt.guard - spare as i64 } else { cell.precision };
        }
    }

    fn run(&self, ctx: &Context, doubt: &Doubt, task: Task, more: &mut Vec<Task>) -> Result<Option<Stretch>> {
        let (node, cancellation) = match task.work {
            Work::Node { node, cancellation } => (*node, cancellation),
            Work::Cell(cell) => {
                let (model, cancellation) = self.first_model(ctx, doubt, cell)?;
                (Node { model, depth: 0, guard: doubt.guard }, cancellation)
            }
        };
        let mut stretch = Stretch { doubt: task.doubt, pieces: Vec::new(), cancellation };
        let (mut pending, mut pieces) = (vec![Part::Open(node)], Vec::new());
        let mut may_share = true;
        while let Some(part) = pending.pop() {
            let Node { mut model, depth, guard } = match part {
                Part::Open(node) => node,
                Part::Clear(piece) => {
                    stretch.pieces.push((piece, None));
                    continue;
                }
            };
            ctx.check()?;
            let slack = self.noise_bits() / 3;
            model.trim((guard + slack) as f64);
            if self.finish(&model, depth, &mut pieces, &mut stretch) {
                continue;
            }
            // Only a task's first split is shared, so that its own pieces stay adjacent.
            let share = std::mem::take(&mut may_share) && model.cost() >= TASK_COST;
            let [sign_left, sign_right] = model.steady_signs();
            let halves = [
                (false, sign_right, model.centre < doubt.span.hi.at),
                (true, sign_left, model.centre > doubt.span.lo.at),
            ];
            for (left, sign, _) in halves.into_iter().filter(|(.., needed)| *needed) {
                if sign != 0 {
                    let lo = if left { -1.0 } else { 0.0 };
                    let piece =
                        Piece { lo, hi: lo + 1.0, sign_lo: sign, sign_hi: sign, verdict: Verdict::Clear };
                    pending.push(Part::Clear(piece.map(|t| model.mark(t))));
                    continue;
                }
                // A raised guard is for the way into a cluster, where the values fall fastest.
                let is_aside = doubt.stalls == 0 && model.end_size(left) > model.end_size(!left) + 8.0;
                let guard = if is_aside { FIRST_GUARD } else { guard };
                let node =
                    Node { model: model.half(ctx, left, (guard + slack) as f64)?, depth: depth + 1, guard };
                if share {
                    more.push(Task {
                        doubt: task.doubt,
                        work: Work::Node { node: Box::new(node), cancellation },
                    });
                } else {
                    pending.push(Part::Open(node));
                }
            }
        }
        Ok((!stretch.pieces.is_empty()).then_some(stretch))
    }

    /// Adds the model's pieces to the stretch, unless it is better halved.
    fn finish(&self, model: &Model, depth: u32, pieces: &mut Vec<Piece<f64>>, stretch: &mut Stretch) -> bool {
        /// Doubts that take up more of a leaf than this are no clusters.
        const CLUSTER_SHARE: f64 = 1.0 / 64.0;
        let mut local = None;
        if model.most_spare() < 8.0 || depth > MOST_DEPTH {
            *pieces = vec![Piece { lo: -1.0, hi: 1.0, sign_lo: 0, sign_hi: 0, verdict: Verdict::Unknown }];
        } else {
            let Some(leaf) = model.leaf() else { return false };
            model.cover(&leaf, pieces);
            let doubtful: f64 =
                pieces.iter().filter(|piece| piece.is_doubt()).map(|piece| piece.hi - piece.lo).sum();
            if doubtful > 0.0 && (leaf.is_cut_short || doubtful > CLUSTER_SHARE) && model.most_spare() > 50.0
            {
                return false;
            }
            if pieces.iter().any(|piece| piece.verdict == Verdict::AtMostOne) {
                local = model.local(leaf, self.stride).map(Arc::new);
            }
        }
        pieces.dedup_by(|next, last| {
            let both_clear = last.verdict == Verdict::Clear && next.verdict == Verdict::Clear;
            last.hi = if both_clear { next.hi } else { last.hi };
            both_clear
        });
        let mut lo = model.mark(-1.0);
        for piece in pieces.iter() {
            let hi = model.mark(piece.hi);
            let Piece { sign_lo, sign_hi, verdict, .. } = *piece;
            let piece = Piece { lo: std::mem::replace(&mut lo, hi.clone()), hi, sign_lo, sign_hi, verdict };
            stretch.pieces.push((piece, local.clone().filter(|_| verdict == Verdict::AtMostOne)));
        }
        true
    }

    /// Cuts the pieces to the doubt, and sorts its spans into roots and new doubts.
    fn join(
        &self,
        doubt: &Doubt,
        stretches: impl Iterator<Item = Stretch>,
        found: &mut Vec<Found>,
        doubts: &mut Vec<Doubt>,
    ) {
        let (whole, side) = (&doubt.span, doubt.side);
        let (mut tiling, mut latest) = (Tiling::new(), None);
        for Stretch { pieces, cancellation, .. } in stretches {
            for (piece, local) in pieces {
                let Some(piece) = piece.cut_to(whole) else { continue };
                latest = local.or(latest);
                tiling.push(piece, |span| {
                    if !span.is_doubt() {
                        return found.push(Found {
                            side,
                            span,
                            guide: latest.clone().map_or(Hint::Cancelling, Hint::Model),
                        });
                    }
                    let most_guard = FIRST_GUARD + i64::from(MOST_DEPTH) * self.sides[0].degree() as i64;
                    let (guard, cancellation) =
                        ((3 * doubt.guard).min(most_guard), Some(cancellation + doubt.guard));
                    let mut next = Doubt { side, span, cancellation, guard, stalls: 0 };
                    if next.width().scaled(1) > doubt.width() {
                        next.stalls = doubt.stalls + 1;
                    }
                    doubts.push(next);
                });
            }
        }
    }
}
