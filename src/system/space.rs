//! The real solutions of equations in three or more variables.
//!
//! A Gröbner basis shows whether the complex solutions are finitely many. If so, each variable's minimal polynomial
//! projects them on its axis, and the real ones lie on a finite grid. A linear form that separates the solutions
//! counts the real ones: conjugation fixes a solution exactly if it fixes the form's value. Intervals then discard
//! points of the grid until that many are left.
//!
//! A triangular system of high degree needs no basis. It is lifted one variable at a time.

use std::cell::Cell;

use num_bigint::BigInt;

use super::enclose::{Coordinate, FIRST_BITS, Rounded, around};
use super::groebner::{self, Budget, graded, too_large};
use super::lift::{roots_at, sign_at};
use super::quotient::Quotient;
use super::{Point, Solutions, sorted};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::MultiPoly;
use crate::poly::{IntPoly, Poly};
use crate::real::{DyadicInterval, Real};

/// A system whose degrees multiply to at most this (Bézout's bound) takes whatever work it needs.
const SMALL_BOUND: f64 = 64.0;

/// The work that a larger one may take under the default limit on memory. It grows in proportion to a higher limit.
/// Past `LARGE_BOUND` only a system with much structure can finish, so the others are refused sooner.
const BUDGET: f64 = 4e9;
const LARGE_BOUND: f64 = 128.0;
const LARGE_BUDGET: f64 = 5e8;
const BUDGET_MEMORY: f64 = (1_u64 << 31) as f64;

/// A partial grid with more points than this is thinned by one more projection.
const THINNED_POINTS: usize = 2000;

/// The solutions of nonzero equations, in which each of `letters` letters occurs.
pub(super) fn solve(ctx: &Context, equations: &[MultiPoly], letters: usize) -> Result<Solutions> {
    let mut degrees: Vec<usize> = equations.iter().map(MultiPoly::total_degree).collect();
    crate::sort::sort_by(&mut degrees, |a, b| b.cmp(a));
    let bound: f64 = degrees.iter().take(letters).map(|&degree| degree as f64).product();
    if bound > SMALL_BOUND
        && let Some(points) = by_lifting(ctx, equations, letters)?
    {
        return Ok(Solutions::Finite(points));
    }
    if degrees[0] > ctx.limits().degree.min(i32::MAX as usize) {
        return Err(too_large());
    }
    let work = match bound {
        // Too few equations have no complex solution or infinitely many.
        _ if equations.len() < letters => LARGE_BUDGET,
        ..=SMALL_BOUND => f64::INFINITY,
        ..=LARGE_BOUND => BUDGET,
        _ => LARGE_BUDGET,
    };
    let budget = Budget(Cell::new(work * (ctx.limits().memory as f64 / BUDGET_MEMORY).max(1.0)));
    let Some((axes, count)) = project(ctx, &budget, equations, letters)? else {
        // A real point may still be excluded where a complex curve is not.
        return Ok(by_lifting(ctx, equations, letters)?.map_or(Solutions::Unproved, Solutions::Finite));
    };
    select(ctx, equations, axes, count).map(Solutions::Finite)
}

/// The real roots of a projection on one axis. With them may come those of a projection of that axis and the ones before
/// it together, on the form x₀ + c·x₁ + c²·x₂ + ….
struct Axis {
    points: Vec<Real>,
    thinning: Option<(Vec<BigInt>, Vec<Real>)>,
}

fn real_roots(ctx: &Context, poly: IntPoly) -> Result<Vec<Real>> {
    let _held = ctx.hold_copies("a projection", poly.bytes())?;
    Ok(Poly::from(poly).roots(ctx, ..)?.iter().map(|(root, _)| root).collect())
}

fn form(ctx: &Context, c: u64, letters: usize) -> Result<Vec<BigInt>> {
    (0..letters).map(|letter| bigint::pow(ctx, &c.into(), letter as u64)).collect()
}

/// The axes and the number of real solutions, unless the complex ones are infinitely many.
fn project(
    ctx: &Context,
    budget: &Budget,
    equations: &[MultiPoly],
    letters: usize,
) -> Result<Option<(Vec<Axis>, usize)>> {
    let to_graded = |poly: &MultiPoly| {
        MultiPoly::from_terms(ctx, poly.terms().map(|(powers, c)| (graded(powers, letters), c.clone())))
    };
    let mut basis = groebner::basis(ctx, budget, equations.iter().map(to_graded).collect::<Result<_>>()?)?;
    let mut held = ctx.hold("the projections", basis.iter().map(MultiPoly::bytes).sum())?;
    if basis[0].is_constant() {
        return Ok(Some((Vec::new(), 0)));
    }
    let Some(mut ring) = Quotient::new(ctx, &basis, letters)? else { return Ok(None) };
    let minimal = |ring: &Quotient<'_>, weights: &[BigInt]| {
        ring.minimal(ctx, budget, weights, 0, 1).map(Option::unwrap_or_default)
    };
    let (mut axes, mut count, mut repeated) = (Vec::new(), None, Vec::new());
    for letter in 0..letters {
        let poly = minimal(&ring, &(0..=letter).map(|i| u8::from(i == letter).into()).collect::<Vec<_>>())?;
        let part = poly.squarefree_part(ctx)?;
        held.add(4.0 * poly.bytes())?;
        if part.degree() < poly.degree() {
            repeated.push(to_graded(&MultiPoly::in_letter(ctx, &part, letter)?)?);
        }
        let points = real_roots(ctx, part)?;
        if points.is_empty() {
            return Ok(Some((Vec::new(), 0)));
        }
        // A form whose powers span the quotient separates the solutions.
        count = count.or((poly.degree() == ring.dimension).then_some(points.len()));
        axes.push(Axis { points, thinning: None });
    }
    // With a square-free polynomial in each variable an ideal is radical (Seidenberg), and all but a few forms span.
    if count.is_none() && !repeated.is_empty() {
        basis.append(&mut repeated);
        basis = groebner::basis(ctx, budget, basis)?;
        ring = Quotient::new(ctx, &basis, letters)?
            .ok_or_else(|| Error::Internal("a radical is infinite".into()))?;
    }
    // A prime may be unlucky for every form, so each new form gets one prime more.
    let (mut c, mut trials) = (2, 1);
    let count = loop {
        match count {
            Some(count) => break count,
            None => {
                count = ring
                    .minimal(ctx, budget, &form(ctx, c, letters)?, ring.dimension, trials)?
                    .map(|poly| real_roots(ctx, poly))
                    .transpose()?
                    .map(|roots| roots.len())
            }
        }
        (c, trials) = (c + (c / 2).min(1 << 20), trials + 1);
    };
    let mut grid = 1_usize;
    for (letter, axis) in axes.iter_mut().enumerate().take(letters - 1) {
        grid *= axis.points.len();
        if grid > THINNED_POINTS {
            let weights = form(ctx, c, letter + 1)?;
            let roots = real_roots(ctx, minimal(&ring, &weights)?)?;
            (grid, axis.thinning) = (roots.len(), Some((weights, roots)));
        }
    }
    Ok(Some((axes, count)))
}

/// The solutions, from the grid that holds them and their number.
fn select(ctx: &Context, equations: &[MultiPoly], axes: Vec<Axis>, count: usize) -> Result<Vec<Point>> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let rounded: Vec<_> = equations.iter().map(Rounded::new).collect();
    let mut held = ctx.hold("the candidates", 0.0)?;
    let mut coordinates = Vec::<Vec<Coordinate>>::new();
    for (letter, axis) in axes.iter().enumerate() {
        let degree = equations.iter().map(|each| each.degree(letter)).max().unwrap_or(0);
        coordinates.push(axis.points.iter().map(|x| Coordinate::new(ctx, x, degree)).collect::<Result<_>>()?);
        held.add(coordinates[letter].iter().map(Coordinate::bytes).sum())?;
    }
    let may_solve = |among: &[&Rounded<'_>], point: &[&Coordinate], bits: Option<i64>| {
        among
            .iter()
            .try_fold(true, |all, equation| Ok::<_, Error>(all && equation.may_vanish(ctx, point, bits)?))
    };
    let mut candidates: Vec<Vec<&Coordinate>> = vec![Vec::new()];
    for (letter, axis) in axes.iter().enumerate() {
        let complete: Vec<_> =
            rounded.iter().filter(|equation| equation.poly.width() == letter + 1).collect();
        let (weights, roots) =
            axis.thinning.as_ref().map_or((&[][..], &[][..]), |(weights, roots)| (weights, roots));
        let roots = roots.iter().map(|root| around(ctx, root, FIRST_BITS)).collect::<Result<Vec<_>>>()?;
        for mut point in std::mem::take(&mut candidates) {
            for x in &coordinates[letter] {
                point.push(x);
                if ctx.tick().and_then(|()| may_solve(&complete, &point, None))?
                    && (axis.thinning.is_none() || may_meet(ctx, weights, &point, &roots)?)
                {
                    held.add(64.0 + size_of_val(point.as_slice()) as f64)?;
                    candidates.push(point.clone());
                }
                point.pop();
            }
        }
    }
    let (all, mut bits): (Vec<_>, _) = (rounded.iter().collect(), FIRST_BITS);
    while candidates.len() > count {
        ctx.reserve_number("the working precision", bits as f64)?;
        for point in std::mem::take(&mut candidates) {
            if may_solve(&all, &point, Some(bits))? {
                candidates.push(point);
            }
        }
        bits *= 2;
    }
    if candidates.len() < count {
        return Err(Error::Internal("a solution was lost".into()));
    }
    Ok(candidates.into_iter().map(|point| point.into_iter().map(|x| x.number.clone()).collect()).collect())
}

/// Whether the value of a form with positive weights may lie in one of the intervals.
fn may_meet(
    ctx: &Context,
    weights: &[BigInt],
    point: &[&Coordinate],
    roots: &[DyadicInterval],
) -> Result<bool> {
    let mut value = DyadicInterval::default();
    for (weight, x) in weights.iter().zip(point) {
        let (weight, x) = (Dyadic::from(weight.clone()), around(ctx, &x.number, FIRST_BITS)?);
        value =
            value.add(&DyadicInterval { lo: x.lo.product(ctx, &weight)?, hi: x.hi.product(ctx, &weight)? });
    }
    Ok(roots.iter().any(|root| root.lo <= value.hi && value.lo <= root.hi))
}

/// The solutions, if the variables can be taken in turn, each from an equation that holds no later one and that does not
/// vanish at a partial solution.
fn by_lifting(ctx: &Context, equations: &[MultiPoly], letters: usize) -> Result<Option<Vec<Point>>> {
    let (mut is_known, mut points) = (vec![false; letters], vec![vec![Real::from(0); letters]]);
    let mut waiting: Vec<_> = equations.iter().map(|each| (each, each.degrees())).collect();
    let (mut plan, mut held) = (Vec::new(), ctx.hold("the solutions", 0.0)?);
    loop {
        ctx.check()?;
        let only_unknown = |degrees: &[usize]| {
            let mut unknown = (0..degrees.len()).filter(|&letter| degrees[letter] > 0 && !is_known[letter]);
            unknown.next().filter(|_| unknown.next().is_none())
        };
        let Some(letter) = waiting.iter().find_map(|(_, degrees)| only_unknown(degrees)) else { break };
        let ready = waiting.extract_if(.., |(_, degrees)| only_unknown(degrees) == Some(letter));
        plan.push((letter, ready.map(|(each, _)| each).collect::<Vec<_>>()));
        is_known[letter] = true;
    }
    if plan.len() < letters {
        return Ok(None);
    }
    for (letter, ready) in plan {
        for mut point in std::mem::take(&mut points) {
            let (refs, mut rest) = (point.iter().collect::<Vec<_>>(), ready.iter());
            let all = (std::ops::Bound::Unbounded, std::ops::Bound::Unbounded);
            let Some(roots) = rest.find_map(|each| roots_at(ctx, each, &refs, letter, all).transpose())
            else {
                return Ok(None);
            };
            'roots: for (root, _) in roots?.iter() {
                point[letter] = root;
                for other in rest.clone() {
                    if sign_at(ctx, other, &point.iter().collect::<Vec<_>>())? != 0 {
                        continue 'roots;
                    }
                }
                ctx.tick()?;
                held.add(point[letter].shallow_bytes() + (2 * letters * size_of::<Real>()) as f64)?;
                points.push(point.clone());
            }
        }
    }
    sorted(ctx, points).map(Some)
}
