//! The stage in doubles at any degree. With real coefficients the real roots are known, and one root of each
//! conjugate pair is iterated.

use super::aberth::{Values, mirrored_repulsion, repulsion, step};
use super::certify::{Ball, Certificates, certify, enclose};
use super::terms::{RANGE, Term, Terms};
use crate::complex::number::{Complex, IM, Octet, RE, Rough, octet};
use crate::complex::poly::GaussianPoly;
use crate::context::Context;
use crate::error::Result;
use crate::float::{pow2, split_in_two};
use crate::simd::{LANES, kernel};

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
    iterate(ctx, &terms, &mut points, &poles)?;

    let mut balls = Vec::with_capacity(points.len());
    // Newton's point is better than the one that it came from, so a point that fails gets a second try.
    for _ in 0..2 {
        points.iter_mut().for_each(|z| terms.snap(z, RE));
        points = prove(ctx, &terms, &points, &mut balls)?;
    }
    drop_repeats(ctx, &mut balls, &mut points)?;
    Ok(Outcome { balls, guesses: points.into_iter().map(|z| Rough::new(z, terms.scale)).collect() })
}

fn iterate(ctx: &Context, terms: &Terms<'_>, points: &mut [[f64; 2]], poles: &[[f64; 2]]) -> Result<()> {
    // The points that still move come first.
    let mut moving = points.len();
    for _ in 0..MOST_SWEEPS {
        let mut kept = 0;
        for start in (0..moving).step_by(LANES) {
            ctx.advance(points.len() - moving, points.len())?;
            let end = moving.min(start + LANES);
            let ([re, im], mask) = step_octet(terms, octet(&points[start..end]), points, poles);
            for (lane, i) in (start..end).enumerate() {
                points[i] = [re[lane], if terms.symmetric[IM] { im[lane].abs() } else { im[lane] }];
                if mask >> lane & 1 == 1 {
                    points.swap(kept, i);
                    kept += 1;
                }
            }
        }
        moving = kept;
    }
    Ok(())
}

kernel! {
    fn step_octet(terms: &'a Terms<'a>, z: Octet, points: &'a [[f64; 2]], poles: &'a [[f64; 2]]) -> (Octet, u8) {
        let z = Complex::<V>::load(z);
        let sum = match terms.symmetric[IM] {
            true => mirrored_repulsion(z, points).plus(repulsion(z, poles)),
            false => repulsion(z, points),
        };
        let (next, mask) = step(z, Values::rescaled(terms.ascending, z), sum, terms.degree());
        (next.to_octet(), mask)
    }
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
            // A ball that may hold a real root is of no use, since those are known.
            let is_new = |ball: &Ball| !terms.symmetric[IM] || ball.high[IM] > 4.0 * ball.radius;
            let newton = [RE, IM].map(|part| certificates.high[part][lane]);
            let is_near = distance(newton, z) < pow2(-26) * distance(z, [0.0; 2]);
            match certificates.ball(terms, lane, z).filter(is_new) {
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
