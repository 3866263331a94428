//! The stage for roots that doubles cannot prove: ill-conditioned, clustered, or out of range.
//!
//! Divide P by its lead and its known roots, and put a node bⱼ near each root that is left. The quotient is
//! ∏(z − bⱼ)·(1 + Σ wⱼ/(z − bⱼ)), where the weight wⱼ is P(bⱼ) over the lead and the differences from all other nodes
//! and known roots. Only P(bⱼ) needs long arithmetic. The second factor, a secular function, has roots that are the
//! better conditioned the nearer the nodes are. So each round finds them in doubles, and makes them the next nodes
//! (Bini and Robol, 2014).
//!
//! **The proof.** Let d be the distance from node b to the nearest other node or known root, |w| ≤ d/16, and
//! s = Σ |wⱼ|/|b − bⱼ| ≤ 1/8 over the other nodes. Within d/2 of b, their terms sum to some σ with |σ| ≤ 2s, and the
//! roots are those of (z − b)(1 + σ) + w. By Rouché's theorem each circle of radius from 2|w| to d/2 holds exactly one.
//! It is b − w/(1 + σ), within 8s·|w|/3 of b − w. The discs of radius d/2 are disjoint, so the roots are distinct.

mod cluster;
mod frame;
mod iterate;
mod sites;
#[cfg(test)]
mod tests;

use self::frame::{Frame, Geometry};
use self::sites::Node;
pub(super) use self::sites::{Known, Sites};
use super::disc::Disc;
use super::number::{IM, NO_EXPONENT, Point, Rough};
use super::start::{SKEW, cis};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float::{ceil_log2, exponent, pow2};

/// A weight is found to within this many bits under its node's size and its distance from the others.
const WEIGHT_BITS: i64 = 90;

/// A value with this many correct bits serves any later round.
const VALUE_BITS: i64 = 56;

/// A root is finished once it has this many bits. They nearly always settle its doubles.
const FINISHED_BITS: i64 = 62;

/// The iteration has no proof of convergence. It takes about a round for each 20 bits that P cancels, so far more
/// rounds with no root finished mean a fault.
const SPARE_ROUNDS: usize = 1000;

/// A node's weight, within 2^`error` of the true one.
#[derive(Clone, Copy)]
struct Weight {
    value: Rough,
    error: i64,
}

impl Weight {
    /// A bound on its size over 2^`scale`. It is infinite, or over 2⁹⁰⁰, where doubles lack the range.
    fn bound_over_pow2(self, scale: i64) -> f64 {
        self.value.size_over_pow2(scale) + pow2((self.error - scale).clamp(-900, 1000))
    }

    /// Its size is under 2 to this power.
    fn bound(self) -> i64 {
        (self.value.exponent + 2).max(self.error) + 1
    }
}

impl Sites<'_> {
    /// Finds the roots that are not known, from a guess at each.
    pub fn complete(&mut self, ctx: &Context, guesses: Vec<Rough>) -> Result<()> {
        let poly = &self.refiner.poly;
        let most_rounds = SPARE_ROUNDS + poly.degree() + (poly.re.bits() + poly.im().bits()) as usize;
        self.nodes = guesses.into_iter().map(|z| Node::new(z.to_point())).collect();
        let (total, mut idle_rounds) = (self.nodes.len(), 0);
        for round in 0.. {
            let left = self.nodes.len();
            if left == 0 {
                break;
            }
            ctx.advance(total - left, total)?;
            let _held = ctx.hold("the roots", self.bytes())?;
            self.run_round(ctx, round)?;
            idle_rounds = if self.nodes.len() < left { 0 } else { idle_rounds + 1 };
            if idle_rounds > most_rounds {
                return Err(Error::Internal("the iteration for complex roots does not converge".into()));
            }
        }
        Ok(())
    }

    fn run_round(&mut self, ctx: &Context, round: usize) -> Result<()> {
        let (frames, geometry) = match self.survey(ctx)? {
            Ok(survey) => survey,
            Err(coincident) => {
                for i in coincident {
                    let at = &self.nodes[i].at;
                    self.nudge(i, round, at.last_place().min(at.magnitude() - 50));
                }
                return Ok(());
            }
        };
        let weights = self.weigh(ctx, &geometry)?;
        let (mut discs, mut moves) = (vec![None; self.nodes.len()], Vec::new());
        for frame in &frames {
            let equation = self.equation(ctx, frame, &weights)?;
            let mut open = Vec::new();
            for (&i, crowding) in frame.members.iter().zip(equation.crowding(ctx, &frame.members)?) {
                discs[i] = self.finished(i, weights[i], &geometry[i], crowding);
                open.extend(discs[i].is_none().then_some(i));
            }
            for (i, z) in equation.solve(ctx, &open)? {
                moves.push((i, self.placed(frame, i, z, geometry[i].distance)));
            }
        }
        let restarts = if round > 0 { self.restart_clusters(ctx, &weights, &geometry)? } else { Vec::new() };
        let mut is_stuck = discs.iter().all(Option::is_none);
        for (i, at) in moves.into_iter().chain(restarts) {
            is_stuck &= !self.move_node(i, at);
        }
        for (i, geometry) in geometry.iter().enumerate().filter(|_| is_stuck) {
            self.nudge(i, round, geometry.distance.min(self.nodes[i].rough.exponent) - 2);
        }
        let mut open = discs.iter().map(Option::is_none);
        self.nodes.retain(|_| open.next() == Some(true));
        self.known.extend(discs.into_iter().flatten().map(Known::from));
        Ok(())
    }

    /// The weights. The divisor has a relative error under its `slack`, which is above 2⁻⁴⁴ and so covers the roundings
    /// here too.
    fn weigh(&mut self, ctx: &Context, geometry: &[Geometry]) -> Result<Vec<Weight>> {
        let (mut stale, mut requests) = (Vec::new(), Vec::new());
        for (i, (node, geometry)) in self.nodes.iter().zip(geometry).enumerate() {
            let unit = geometry.divisor.exponent + geometry.distance.min(node.rough.exponent) - WEIGHT_BITS;
            if node.value.is_none_or(|(value, own)| own > unit.max(value.exponent - VALUE_BITS)) {
                stale.push((i, unit));
                requests.push((&node.at, unit));
            }
        }
        let values = self.refiner.evaluator().values(ctx, &requests)?;
        for ((i, unit), value) in stale.into_iter().zip(values) {
            self.nodes[i].value = Some((value.rough(), unit));
        }
        let weight = |(node, geometry): (&Node, &Geometry)| {
            let (value, unit) = node.value.unwrap_or((Rough::ZERO, NO_EXPONENT));
            let value = value.over(geometry.divisor);
            let errors =
                [value.exponent + 3 + exponent(geometry.slack), unit - geometry.divisor.exponent + 1];
            Weight { value, error: errors[0].max(errors[1]) + 1 }
        };
        Ok(self.nodes.iter().zip(geometry).map(weight).collect())
    }

    /// The root of node `i`, if the theorem above proves it to enough bits. `crowding` is s.
    fn finished(&self, i: usize, weight: Weight, geometry: &Geometry, crowding: f64) -> Option<Disc> {
        let node = &self.nodes[i];
        // Three errors: that of the theorem, that of the weight, and the rounding of the centre.
        let radius = (weight.bound() + exponent(3.0 * crowding) + 1).max(weight.error) + 2;
        let gap = geometry.distance - 2;
        let is_proved =
            geometry.slack < pow2(-10) && crowding < 0.12 && weight.bound() <= geometry.distance - 4;
        let is_narrow =
            radius <= (node.rough.exponent - FINISHED_BITS).min(gap - 6 - ceil_log2(self.degree()));
        (is_proved && is_narrow).then(|| Disc {
            centre: &node.at - &weight.value.to_point().floor_to(radius - 2),
            radius,
            gap,
            exact: [None, None],
        })
    }

    /// The point that has the coordinates `z` in a frame, with no more bits than they tell.
    fn placed(&self, frame: &Frame, i: usize, z: [f64; 2], distance: i64) -> Point {
        let offset = Rough::new(z, frame.scale);
        let unit = offset.exponent.max(distance.min(self.nodes[i].rough.exponent)) - 54;
        (&frame.centre + &offset.to_point().floor_to(unit)).floor_to(unit)
    }

    /// Moves a node by 2^`size`, in an arbitrary direction.
    fn nudge(&mut self, i: usize, round: usize, size: i64) {
        let step = Point::from_f64(cis(SKEW * (i + 7 * round + 1) as f64), size);
        self.move_node(i, &self.nodes[i].at + &step.floor_to(size - 12));
    }

    /// Says whether the node has moved. No node is ever 0.
    fn move_node(&mut self, i: usize, at: Point) -> bool {
        let at = if self.is_mirrored && at.0[IM].sign() < 0 { at.conj() } else { at };
        let has_moved = !at.is_zero() && at != self.nodes[i].at;
        if has_moved {
            self.nodes[i] = Node { cluster_tried: self.nodes[i].cluster_tried, ..Node::new(at) };
        }
        has_moved
    }
}
