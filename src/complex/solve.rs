//! The driver: from a polynomial to its roots, each in a place of its own.

use std::sync::Arc;

use super::disc::{Disc, Refiner};
use super::double::{self, Ball, SMALL_DEGREE, solve_small};
use super::line::meet;
use super::number::{IM, RE};
use super::poly::GaussianPoly;
use super::secular::{Known, Sites};
use super::start;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float::log2_of;
use crate::isolate::{self, Method, SearchRange};
use crate::poly::IntPoly;
use crate::real::Real;
use crate::refine::Root;

pub(super) const WHAT: &str = "the complex roots";

/// What the stage in doubles and the answer take for each root.
const BYTES_PER_ROOT: f64 = 400.0;

/// A polynomial of this degree or more that may have only real roots goes to the real isolator first.
const REAL_FIRST_DEGREE: usize = 12;

/// Where a root is. Its box, the product of the intervals of its parts, meets no other root's.
///
/// Brackets lie on the real axis, which no other box of that polynomial touches. Any other box lies within the cell of
/// the plane that rounds to its doubles, so only boxes in one cell need to be parted.
#[derive(Clone, Debug)]
pub(super) enum Place {
    Zero,
    Real(Box<Root>),
    Ball(Ball),
    Disc(Box<Disc>),
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub nearest: [f64; 2],
    pub multiplicity: usize,
    /// The index of its square-free polynomial, if it is in a ball or a disc.
    pub factor: usize,
    pub place: Place,
}

impl Entry {
    /// The ends of a closed interval that holds a part.
    pub fn interval(&self, part: usize) -> [Dyadic; 2] {
        match &self.place {
            Place::Real(root) if part == RE => [root.bracket.lo.clone(), root.bracket.hi.clone()],
            Place::Ball(ball) if !ball.is_zero[part] => {
                let [high, low, radius] =
                    [ball.high[part], ball.low[part], ball.radius].map(Dyadic::from_f64);
                let centre = &high + &low;
                [&centre - &radius, &centre + &radius].map(|end| end.scaled(i64::from(ball.scale)))
            }
            Place::Disc(disc) => disc.interval(part),
            _ => [Dyadic::ZERO; 2],
        }
    }

    /// The disc of a root that has one.
    pub fn disc(&self) -> Option<Disc> {
        match &self.place {
            Place::Ball(ball) => Some(ball.into()),
            Place::Disc(disc) => Some(Disc::clone(disc)),
            Place::Zero | Place::Real(_) => None,
        }
    }

    /// A part of a root that has no disc, and so is real.
    pub fn part_of_real(&self, part: usize) -> Real {
        match &self.place {
            Place::Real(root) if part == RE => Real::from_root(Root::clone(root), None),
            _ => 0.into(),
        }
    }

    fn conj(&self) -> Self {
        let place = match &self.place {
            Place::Ball(ball) => Place::Ball(ball.conj()),
            Place::Disc(disc) => Place::Disc(Box::new(disc.conj())),
            real => real.clone(),
        };
        Self { nearest: [self.nearest[RE], -self.nearest[IM]], place, ..*self }
    }
}

/// The distinct roots, in order, and the square-free polynomials that hold them.
#[derive(Clone, Debug)]
pub(super) struct Solution {
    pub entries: Vec<Entry>,
    pub factors: Vec<GaussianPoly>,
}

pub(super) fn solve(ctx: &Context, poly: &GaussianPoly) -> Result<Solution> {
    if poly.is_zero() {
        return Err(Error::zero_polynomial());
    }
    let _held = ctx.hold(WHAT, BYTES_PER_ROOT * poly.degree() as f64)?;
    let core = poly.without_zero(ctx)?;
    let zeros = poly.degree() - core.degree();
    let zero = (zeros > 0).then_some(Entry {
        nearest: [0.0; 2],
        multiplicity: zeros,
        factor: 0,
        place: Place::Zero,
    });
    if core.degree() == 0 {
        return Ok(Solution { entries: zero.into_iter().collect(), factors: Vec::new() });
    }
    if core.degree() <= SMALL_DEGREE && !is_likely_all_real(&core) {
        let mut entries = Vec::with_capacity(core.degree() + 1);
        let take = &mut |nearest, ball: &Ball| {
            entries.push(Entry { nearest, multiplicity: 1, factor: 0, place: Place::Ball(*ball) });
        };
        if solve_small(&core, take).is_some() {
            if let Some(zero) = zero {
                entries.insert(entries.partition_point(|entry| entry.nearest < [0.0; 2]), zero);
            }
            return Ok(Solution { entries, factors: vec![core] });
        }
    }
    let entries = if poly.is_real() { real_roots(ctx, &poly.re)? } else { zero.into_iter().collect() };
    let mut solution = Solution { entries, factors: Vec::new() };
    if solution.entries.iter().map(|entry| entry.multiplicity).sum::<usize>() < poly.degree() {
        for (factor, multiplicity) in core.squarefree_factors(ctx)? {
            // The real roots of a complex polynomial's real factor are found as any others are.
            let is_turned = factor.is_real() && !poly.is_real();
            let factor =
                if is_turned { GaussianPoly::new(IntPoly::ZERO, factor.re.copy(ctx)?) } else { factor };
            solution.add_factor(ctx, factor, multiplicity)?;
        }
    }
    solution.put_in_order(ctx)?;
    Ok(solution)
}

/// Whether the sizes of the coefficients are as concave as Newton's inequalities ask, over steps of two. Such a
/// polynomial is often too ill-conditioned for doubles.
fn is_likely_all_real(poly: &GaussianPoly) -> bool {
    let is_concave = |k: usize| 2 * poly.bits_at(k) + 1 >= poly.bits_at(k - 2) + poly.bits_at(k + 2);
    let (n, ends) = (poly.degree(), poly.bits_at(0) + poly.bits_at(poly.degree()));
    poly.is_real()
        && n >= REAL_FIRST_DEGREE
        && 2 * poly.bits_at(n / 4 * 2) >= ends + n as u64
        && (2..n - 1).all(is_concave)
}

fn real_roots(ctx: &Context, poly: &Arc<IntPoly>) -> Result<Vec<Entry>> {
    let entry = |found: isolate::Isolated| {
        let nearest = [Real::from_root(found.root.clone(), None).to_f64(ctx)?, 0.0];
        Ok(Entry {
            nearest,
            multiplicity: found.multiplicity,
            factor: 0,
            place: Place::Real(Box::new(found.root)),
        })
    };
    isolate::isolate(ctx, poly, &SearchRange::LINE, Method::Auto)?.into_iter().map(entry).collect()
}

impl Solution {
    /// Adds the roots of a square-free factor, other than real ones that are there already.
    fn add_factor(&mut self, ctx: &Context, poly: GaussianPoly, multiplicity: usize) -> Result<()> {
        let mut known = Vec::new();
        for entry in self.entries.iter().filter(|entry| entry.multiplicity == multiplicity) {
            // The bracket of the root 0 may be wide, but rounding keeps the sign of any other root.
            if let Place::Real(root) = &entry.place
                && (entry.nearest[RE] != 0.0 || root.clone().compare(ctx, &Dyadic::ZERO)?.is_ne())
            {
                known.push(Known::real(ctx, Root::clone(root), entry.nearest[RE])?);
            }
        }
        if known.len() == poly.degree() {
            return Ok(());
        }
        let mut held = ctx.hold(WHAT, 4.0 * poly.bytes())?;
        let (factor, reals) = (self.factors.len(), known.iter().map(Known::rough).collect::<Vec<_>>());
        let log_at = |power| {
            let parts = poly.coeff(power).into_iter().filter(|part| part.bits() > 0);
            parts.map(log2_of).fold(f64::NEG_INFINITY, f64::max)
        };
        let logs: Vec<_> = (0..=poly.degree()).map(log_at).collect();
        let starts =
            start::points(ctx, &logs, &reals.iter().map(|x| x.log2()).collect::<Vec<_>>(), poly.is_real())?;
        let double::Outcome { mut balls, guesses } = double::solve(ctx, &poly, starts, &reals)?;

        let mut refiner = Refiner::new(poly.clone());
        let is_rounded = |ball: &Ball| ball.nearest(RE).and(ball.nearest(IM)).is_some();
        let mut discs: Vec<Disc> =
            balls.extract_if(.., |ball| !is_rounded(ball)).map(|ball| (&ball).into()).collect();
        if !guesses.is_empty() {
            held.add(size_of::<Known>() as f64 * balls.len() as f64)?;
            for ball in &balls {
                ctx.tick()?;
                known.push(Disc::from(ball).into());
            }
            let finished = known.len();
            known.extend(discs.into_iter().map(Known::from));
            let mut sites = Sites::new(&refiner, known);
            sites.complete(ctx, guesses)?;
            discs = sites.known.drain(finished..).map(|known| known.disc).collect();
        }
        let mut add = |nearest, place| {
            let entry = Entry { nearest, multiplicity, factor, place };
            self.entries.extend(poly.is_real().then(|| entry.conj()));
            self.entries.push(entry);
        };
        for ball in balls {
            add([RE, IM].map(|part| ball.nearest(part).unwrap_or_default()), Place::Ball(ball));
        }
        for mut disc in discs {
            let nearest = nearest_doubles(ctx, &mut refiner, &mut disc)?;
            held.add(2.0 * disc.bytes())?;
            add(nearest, Place::Disc(Box::new(disc)));
        }
        self.factors.push(poly);
        Ok(())
    }

    /// Sorts by the doubles, and parts the boxes that share them.
    fn put_in_order(&mut self, ctx: &Context) -> Result<()> {
        let mut order: Vec<([f64; 2], usize)> =
            self.entries.iter().map(|entry| entry.nearest).zip(0..).collect();
        ctx.merge_runs(&mut order, 1, |a, b| Ok(a.0 < b.0))?;
        let mut refiners: Vec<_> = self.factors.iter().cloned().map(Refiner::new).collect();
        for cell in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|cell| cell.len() > 1) {
            let mut places: Vec<_> = cell.iter().map(|each| each.1).collect();
            let boxes = self.part_boxes(ctx, &mut refiners, &places)?;
            let mut ranks: Vec<_> = (0..places.len()).collect();
            let centres: Vec<_> = boxes.iter().map(|ends| ends.each_ref().map(|[lo, hi]| lo + hi)).collect();
            ctx.merge_runs(&mut ranks, 1, |&a, &b| Ok(centres[a] < centres[b]))?;
            places = ranks.into_iter().map(|rank| places[rank]).collect();
            cell.iter_mut().zip(places).for_each(|(each, place)| each.1 = place);
        }
        let mut entries: Vec<_> = self.entries.drain(..).map(Some).collect();
        self.entries.extend(order.into_iter().filter_map(|(_, index)| entries[index].take()));
        Ok(())
    }

    /// Narrows some roots until no two of their boxes meet, and returns the boxes.
    fn part_boxes(
        &mut self,
        ctx: &Context,
        refiners: &mut [Refiner],
        places: &[usize],
    ) -> Result<Vec<[[Dyadic; 2]; 2]>> {
        loop {
            let boxes: Vec<_> =
                places.iter().map(|&i| [RE, IM].map(|part| self.entries[i].interval(part))).collect();
            let mut is_parted = true;
            for (own, &i) in boxes.iter().zip(places) {
                ctx.check()?;
                let meets =
                    |other: &&[[Dyadic; 2]; 2]| meet(&own[RE], &other[RE]) && meet(&own[IM], &other[IM]);
                let entry = &mut self.entries[i];
                if boxes.iter().filter(meets).nth(1).is_some()
                    && let Some(mut disc) = entry.disc()
                {
                    refiners[entry.factor].double_precision(ctx, &mut disc)?;
                    nearest_doubles(ctx, &mut refiners[entry.factor], &mut disc)?;
                    (entry.place, is_parted) = (Place::Disc(Box::new(disc)), false);
                }
            }
            if is_parted {
                return Ok(boxes);
            }
        }
    }
}

/// Narrows a disc until its box lies in one cell. Narrowing for one part may move the other's interval.
fn nearest_doubles(ctx: &Context, refiner: &mut Refiner, disc: &mut Disc) -> Result<[f64; 2]> {
    loop {
        let re = refiner.nearest_double(ctx, disc, RE)?;
        let radius = disc.radius;
        let im = refiner.nearest_double(ctx, disc, IM)?;
        if disc.radius == radius {
            return ctx.tick().map(|()| [re, im]);
        }
    }
}
