//! The stage in doubles at any degree. With real coefficients the real roots are known, and one root of each
//! conjugate pair is iterated.

use super::aberth::{Sample, Values, mirrored_repulsion, repulsion, step};
use super::certify::{Ball, Certificates, certify, enclose};
use super::rings::Rings;
use super::terms::{RANGE, Term, Terms};
use super::tree::Tree;
use crate::complex::number::{Complex, IM, Octet, RE, Rough, octet};
use crate::complex::poly::GaussianPoly;
use crate::context::Context;
use crate::error::Result;
use crate::float::{log2, pow2, split_in_two};
use crate::simd::{LANES, kernel};

/// A tree is worth building when this many points move.
const TREE_POINTS: usize = 1000;

/// Points that still move after this many sweeps go to the next stage as they are.
const MOST_SWEEPS: usize = 100;

/// Sweeps of this many products or more are worth sharing among threads.
const SHARED_WORK: usize = 1 << 20;

/// Distinct roots that are proved, and guesses at the others.
pub(in crate::complex) struct Outcome {
    pub balls: Vec<Ball>,
    pub guesses: Vec<Rough>,
}

/// Improves the starting points, and proves what it can. With real coefficients they lie above the real axis, and so
/// do the balls. The polynomial does not have the root 0.
pub(in crate::complex) fn solve(
    ctx: &Context,
    poly: &GaussianPoly,
    starts: Vec<Rough>,
    real_roots: &[Rough],
) -> Result<Outcome> {
    let len = poly.degree() + 1;
    let (mut terms, mut logs) = (ctx.filled(Term::default(), len)?, ctx.filled(0.0, len)?);
    let terms = Terms::new(|power| poly.coeff(power).map(split_in_two), &mut terms, &mut logs)
        .filter(|terms| starts.iter().all(|z| (z.exponent - terms.scale).abs() < RANGE - 10));
    let Some(terms) = terms else { return Ok(Outcome { balls: Vec::new(), guesses: starts }) };
    let mut points: Vec<_> = starts.iter().map(|z| z.over_pow2(terms.scale)).collect();
    let in_range = real_roots.iter().filter(|x| x.exponent - terms.scale < RANGE);
    let poles: Vec<_> = in_range.map(|x| x.over_pow2(terms.scale)).collect();
    let mut rings = Rings::new(ctx, &terms)?;
    iterate(ctx, &terms, rings.as_mut(), &mut points, &poles)?;

    points.iter_mut().for_each(|z| terms.snap(z, RE));
    let mut balls = Vec::with_capacity(points.len());
    if let Some(rings) = rings {
        let mut found = ctx.filled(None, points.len())?;
        rings.prove(ctx, &points, &mut found)?;
        // Horner's rule gives more bits, so it takes over a ball that does not round.
        let is_done = |ball: &Ball| is_new(&terms, ball) && ball.nearest(RE).and(ball.nearest(IM)).is_some();
        let mut found = found.into_iter().map(|ball| ball.filter(is_done));
        points.retain(|_| found.next().flatten().map(|ball| balls.push(ball)).is_none());
    }
    // Newton's point is better than the one that it came from, so a point that fails gets a second try.
    for _ in 0..2 {
        points = prove(ctx, &terms, &points, &mut balls)?;
    }
    drop_repeats(ctx, &mut balls, &mut points)?;
    Ok(Outcome { balls, guesses: points.into_iter().map(|z| Rough::new(z, terms.scale)).collect() })
}

fn iterate(
    ctx: &Context,
    terms: &Terms<'_>,
    mut rings: Option<&mut Rings<'_>>,
    points: &mut [[f64; 2]],
    poles: &[[f64; 2]],
) -> Result<()> {
    let (mut is_moving, mut count) = (vec![true; points.len()], points.len());
    for _ in 0..MOST_SWEEPS {
        if count == 0 {
            break;
        }
        ctx.advance(points.len() - count, points.len())?;
        let tree = (count >= TREE_POINTS).then(|| Tree::new(ctx, points, &mut is_moving)).transpose()?;
        let moving: Vec<_> = (0..points.len()).filter(|&i| is_moving[i]).collect();
        let places: Vec<_> = moving.iter().map(|&i| points[i]).collect();
        let samples = sample(ctx, terms, rings.as_deref_mut(), &places)?;
        for ((group, places), samples) in
            moving.chunks(LANES).zip(places.chunks(LANES)).zip(samples.chunks(LANES))
        {
            ctx.check()?;
            let ([re, im], mask) = step_octet(terms, octet(places), samples, tree.as_ref(), points, poles);
            for (lane, &i) in group.iter().enumerate() {
                points[i] = [re[lane], if terms.symmetric[IM] { im[lane].abs() } else { im[lane] }];
                is_moving[i] = mask >> lane & 1 == 1;
                count -= usize::from(!is_moving[i]);
            }
        }
    }
    Ok(())
}

/// From the rings where they serve, and else by Horner's rule.
fn sample(
    ctx: &Context,
    terms: &Terms<'_>,
    rings: Option<&mut Rings<'_>>,
    points: &[[f64; 2]],
) -> Result<Vec<Sample>> {
    let mut samples = ctx.filled(None, points.len())?;
    let norm = |i: usize| points[i][RE] * points[i][RE] + points[i][IM] * points[i][IM];
    let mut left: Vec<_> = (0..points.len()).collect();
    if let Some(rings) = rings {
        rings.sample(ctx, points, &mut samples)?;
        left.retain(|&i| samples[i].is_none());
        // Points of one size can leave out the same terms.
        ctx.merge_runs(&mut left, 1, |&a, &b| Ok(norm(a) < norm(b)))?;
    }
    let groups: Vec<_> = left.chunks(LANES).collect();
    let found = ctx.map_in_order(&groups, left.len() * terms.degree() / SHARED_WORK, |ctx, group| {
        let members: [usize; LANES] = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
        let [least, most] =
            members.iter().fold([f64::MAX, 0.0], |[lo, hi], &i| [lo.min(norm(i)), norm(i).max(hi)]);
        let (lowest, run) = terms.significant(log2(least) / 2.0, log2(most) / 2.0);
        ctx.check().map(|()| sample_octet(run, lowest, octet(&members.map(|i| points[i]))))
    })?;
    for (&i, sample) in left.iter().zip(found.into_iter().flatten()) {
        samples[i] = Some(sample);
    }
    Ok(samples.into_iter().flatten().collect())
}

kernel! {
    /// For the terms from the power `lowest` on.
    fn sample_octet(terms: &'a [Term], lowest: usize, z: Octet) -> [Sample; LANES] {
        let z = Complex::<V>::load(z);
        let Values { value, slope, size } = Values::rescaled(terms, z);
        Sample::split(value, value.mul_add(Complex::splat([lowest as f64, 0.0]).over(z), slope), size)
    }
}

kernel! {
    fn step_octet(
        terms: &'a Terms<'a>,
        z: Octet,
        samples: &'a [Sample],
        tree: Option<&'a Tree>,
        points: &'a [[f64; 2]],
        poles: &'a [[f64; 2]],
    ) -> (Octet, u8) {
        let z = Complex::<V>::load(z);
        let sum = match (tree, terms.symmetric[IM]) {
            (Some(tree), true) => tree.repulsion(z, points).plus(tree.repulsion(z.conj(), points).conj()),
            (Some(tree), false) => tree.repulsion(z, points),
            (None, true) => mirrored_repulsion(z, points),
            (None, false) => repulsion(z, points),
        };
        let samples: [Sample; LANES] = std::array::from_fn(|lane| samples[lane.min(samples.len() - 1)]);
        let (value, slope) = (octet(&samples.map(|each| each.value)), octet(&samples.map(|each| each.slope)));
        let values = Values { value: Complex::load(value), slope: Complex::load(slope), size: V::splat(1.0) };
        let (next, mask) = step(z, values, sum.plus(repulsion(z, poles)), terms.degree());
        (next.to_octet(), mask)
    }
}

/// A ball that may hold a real root is of no use where those are known.
fn is_new(terms: &Terms<'_>, ball: &Ball) -> bool {
    !terms.symmetric[IM] || ball.high[IM] > 4.0 * ball.radius
}

kernel! {
    pub(super) fn certify_octet(terms: &'a Terms<'a>, z: Octet) -> Certificates {
        let z = Complex::<V>::load(z);
        certify(z, &enclose(terms, z), terms.degree())
    }
}

/// Adds the balls that are proved, and returns guesses in place of the others.
fn prove(
    ctx: &Context,
    terms: &Terms<'_>,
    points: &[[f64; 2]],
    balls: &mut Vec<Ball>,
) -> Result<Vec<[f64; 2]>> {
    let groups: Vec<_> = points.chunks(LANES).collect();
    let threads = points.len() * terms.degree() / SHARED_WORK;
    let all = ctx.map_in_order(&groups, threads, |ctx, group| {
        ctx.check().map(|()| certify_octet(terms, octet(group)))
    })?;
    let mut failed = Vec::new();
    for (group, certificates) in groups.into_iter().zip(all) {
        for (lane, &z) in group.iter().enumerate() {
            let newton = [RE, IM].map(|part| certificates.high[part][lane]);
            let is_near = distance(newton, z) < pow2(-26) * distance(z, [0.0; 2]);
            match certificates.ball(terms, lane, z).filter(|ball| is_new(terms, ball)) {
                Some(ball) => balls.push(ball),
                None => failed.push(if is_near { newton } else { z }),
            }
        }
    }
    Ok(failed)
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[RE] - b[RE]).abs() + (a[IM] - b[IM]).abs()
}

/// Turns each ball that may hold the same root as an earlier one back into a guess. Two such balls have `high` parts
/// within 2⁻⁵¹ of their size of each other, since each radius is under 2⁻⁵⁸ of it.
pub(super) fn drop_repeats(ctx: &Context, balls: &mut Vec<Ball>, guesses: &mut Vec<[f64; 2]>) -> Result<()> {
    // Roots often share a real or an imaginary part, and seldom this mixture, which errs by under 2⁻⁵¹ of the size.
    let key = |z: [f64; 2]| z[RE] + 0.618 * z[IM];
    let mut order: Vec<(f64, usize)> = balls.iter().map(|ball| key(ball.high)).zip(0..).collect();
    ctx.merge_runs(&mut order, 1, |a, b| Ok(a.0 < b.0))?;
    let mut is_repeat = vec![false; balls.len()];
    for (place, &(key, index)) in order.iter().enumerate() {
        let z = balls[index].high;
        let reach = pow2(-48) * distance(z, [0.0; 2]);
        for &(_, other) in order[place + 1..].iter().take_while(|other| other.0 - key <= reach) {
            ctx.tick()?;
            is_repeat[other] |= distance(z, balls[other].high) <= reach;
        }
    }
    let mut is_repeat = is_repeat.into_iter();
    guesses.extend(balls.extract_if(.., |_| is_repeat.next() == Some(true)).map(|ball| ball.high));
    Ok(())
}
