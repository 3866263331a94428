//! The real solutions of equations in two variables.
//!
//! Two coprime polynomials are projected on each axis by a resultant, so their solutions lie on a finite grid. Doubles
//! discard most of it. A resultant's multiplicities then prove most of what is left, and `fibre` settles the rest
//! exactly. No generic position is assumed.
//!
//! A factor that is common to all the equations is a curve. If it has finitely many real points they are singular.

use std::sync::Arc;

use super::enclose::{Coordinate, FIRST_BITS, Rounded};
use super::fibre::{Fibres, roots_of_gcd};
use super::lift::sign_at;
use super::{Point, Solutions, isolated, merged, number};
use crate::context::{Context, Held};
use crate::decide::rational_between;
use crate::error::Result;
use crate::isolate::Isolated;
use crate::mpoly::MultiPoly;
use crate::poly::{IntPoly, Poly};
use crate::real::with_rising_precision;
use crate::sort::sort_by;

/// The solutions of nonzero equations in the letters 0 and 1.
pub(super) fn solve(ctx: &Context, mut equations: Vec<MultiPoly>) -> Result<Solutions> {
    let mut common = MultiPoly::ZERO;
    for equation in &equations {
        common = if common.is_one() { common } else { common.gcd(ctx, equation)? };
    }
    let mut points = Vec::new();
    if !common.is_constant() {
        equations = equations.into_iter().map(|each| each.divided(ctx, &common)).collect::<Result<_>>()?;
        let curve = common.squarefree_part(ctx)?;
        match isolated_points(ctx, &curve)? {
            Some(isolated) => points = isolated,
            None => return Ok(Solutions::Curve(curve)),
        }
    }
    if equations.iter().all(|each| !each.is_constant()) {
        points = merged(ctx, points, of_coprime(ctx, equations)?)?;
    }
    Ok(Solutions::Finite(points))
}

/// The real points of a square-free curve, unless they are infinitely many.
///
/// Between the roots of its resultant with its derivative by y, the number of real y is constant. If that is always 0
/// and there is no vertical line, the curve has no branch. So the derivative vanishes at each real point.
fn isolated_points(ctx: &Context, curve: &MultiPoly) -> Result<Option<Vec<Point>>> {
    let vertical = curve.content_in(ctx, 1)?;
    if Poly::from(vertical.to_dense(ctx, 0)?).count_roots(ctx, ..)? > 0 || curve.degree(1) % 2 == 1 {
        return Ok(None);
    }
    let curve = curve.copy(ctx)?.divided(ctx, &vertical)?;
    if curve.is_constant() {
        return Ok(Some(Vec::new()));
    }
    let slope = curve.partial(ctx, 1)?;
    let critical = Axis::new(ctx, [&curve, &slope], 0)?;
    let end = |i: usize| critical.points.get(i).map(|x| &x.number);
    for i in 0..=critical.points.len() {
        let x = rational_between(ctx, i.checked_sub(1).and_then(end), end(i))?;
        let section = curve.substituted(ctx, 0, x.numer(), x.denom())?.to_dense(ctx, 1)?;
        let _held = ctx.hold_copies("the curve at one value", section.bytes())?;
        if Poly::from(section).count_roots(ctx, ..)? > 0 {
            return Ok(None);
        }
    }
    of_pair(ctx, [&curve, &slope], critical).map(Some)
}

/// The solutions of two or more equations with no factor that is common to all.
fn of_coprime(ctx: &Context, mut equations: Vec<MultiPoly>) -> Result<Vec<Point>> {
    sort_by(&mut equations, |a, b| a.total_degree().cmp(&b.total_degree()));
    let (first, others) = (&equations[0], equations.get(2..).unwrap_or_default());
    // Each factor of the first equation divides such a combination for only a few values of c.
    let (mut second, mut c) = (equations[1].copy(ctx)?, 0_u64);
    while !others.is_empty() && !first.gcd(ctx, &second)?.is_constant() {
        c += 1;
        let step = |sum: MultiPoly, each| sum.scaled(ctx, &c.into())?.plus(ctx, each);
        second = equations[1..].iter().rev().try_fold(MultiPoly::ZERO, step)?;
    }
    let mut points = Vec::new();
    'points: for point in of_pair(ctx, [first, &second], Axis::new(ctx, [first, &second], 0)?)? {
        for other in others {
            if sign_at(ctx, other, &[&point[0], &point[1]])? != 0 {
                continue 'points;
            }
        }
        points.push(point);
    }
    Ok(points)
}

/// The real roots of the projection of a coprime pair on one axis.
struct Axis<'a> {
    poly: Arc<IntPoly>,
    roots: Vec<Isolated>,
    points: Vec<Coordinate>,
    /// The leading coefficients in the other letter; none unless `poly` is the resultant.
    leads: Vec<Poly>,
    _held: Held<'a>,
}

impl<'a> Axis<'a> {
    fn new(ctx: &'a Context, pair: [&MultiPoly; 2], letter: usize) -> Result<Self> {
        let other = 1 - letter;
        let lead =
            |poly: &MultiPoly| Ok(poly.coeff(ctx, other, poly.degree(other))?.to_dense(ctx, letter)?.into());
        let (poly, leads) = match pair.map(|poly| poly.degree(other) == 0) {
            [true, true] => (IntPoly::constant(1), Vec::new()),
            [true, false] => (pair[0].to_dense(ctx, letter)?, Vec::new()),
            [false, true] => (pair[1].to_dense(ctx, letter)?, Vec::new()),
            _ => (
                pair[0].resultant(ctx, pair[1], other)?.to_dense(ctx, letter)?,
                vec![lead(pair[0])?, lead(pair[1])?],
            ),
        };
        let mut held = ctx.hold_copies("the resultant", poly.bytes())?;
        let poly = Arc::new(poly.normalized(ctx)?);
        let roots = isolated(ctx, &poly)?;
        let mut points = Vec::new();
        for root in &roots {
            let point =
                Coordinate::new(ctx, &number(root), pair[0].degree(letter).max(pair[1].degree(letter)))?;
            held.add(2.0 * point.bytes())?;
            points.push(point);
        }
        Ok(Self { poly, roots, points, leads, _held: held })
    }

    /// The number of complex solutions over a root, with multiplicity, if the resultant tells it. It does where a
    /// leading coefficient is not zero. Those that are not real come in pairs, so an odd number has a real one.
    fn solutions_over(&self, ctx: &Context, i: usize) -> Result<Option<usize>> {
        for lead in &self.leads {
            if lead.sign_at(ctx, &self.points[i].number)? != 0 {
                return Ok(Some(self.roots[i].multiplicity));
            }
        }
        Ok(None)
    }

    fn has_real_solution(&self, ctx: &Context, i: usize) -> Result<bool> {
        Ok(self.roots[i].multiplicity % 2 == 1 && self.solutions_over(ctx, i)?.is_some())
    }
}

/// The solutions of a coprime pair, given its projection on the first axis.
fn of_pair(ctx: &Context, pair: [&MultiPoly; 2], xs: Axis<'_>) -> Result<Vec<Point>> {
    if xs.points.is_empty() {
        return Ok(Vec::new());
    }
    let (ys, rounded) = (Axis::new(ctx, pair, 1)?, pair.map(Rounded::new));
    let kept = |i: usize, rows: &mut dyn Iterator<Item = usize>, bits: Option<i64>| {
        let mut kept = Vec::new();
        for j in rows {
            let point = [&xs.points[i], &ys.points[j]];
            if rounded[0].may_vanish(ctx, &point, bits)? && rounded[1].may_vanish(ctx, &point, bits)? {
                kept.push(j);
            }
        }
        Ok(kept)
    };
    let (mut columns, mut held) = (Vec::new(), ctx.hold("the solutions", 0.0)?);
    let mut in_row = vec![0_usize; ys.points.len()];
    for i in 0..xs.points.len() {
        let rows: Vec<usize> = kept(i, &mut (0..ys.points.len()), None)?;
        held.add(2.0 * size_of_val(rows.as_slice()) as f64)?;
        rows.iter().for_each(|&j| in_row[j] += 1);
        columns.push(rows);
    }
    // A candidate that is alone on a line with a real solution is that solution.
    let is_proved = |i: usize, rows: &[usize]| -> Result<bool> {
        if rows.len() == 1 && xs.has_real_solution(ctx, i)? {
            return Ok(true);
        }
        rows.iter().try_fold(true, |all, &j| Ok(all && in_row[j] == 1 && ys.has_real_solution(ctx, j)?))
    };
    let (mut points, mut fibres) = (Vec::new(), None);
    for (i, mut rows) in columns.into_iter().enumerate() {
        ctx.advance(i, xs.points.len())?;
        let x = &xs.points[i].number;
        if rows.len() > 1 && !is_proved(i, &rows)? {
            rows = kept(i, &mut rows.into_iter(), Some(FIRST_BITS))?;
        }
        let mut is_single = rows.len() > 1 && xs.solutions_over(ctx, i)? == Some(1);
        if !is_single && !is_proved(i, &rows)? {
            let fibres = match &mut fibres {
                Some(known) => known,
                unknown => unknown.insert(Fibres::new(ctx, pair)?),
            };
            let gcd = fibres.locate(x, !xs.leads.is_empty())?;
            is_single = gcd.degree == 1;
            if !is_single {
                let candidates: Vec<&Isolated> = rows.iter().map(|&j| &ys.roots[j]).collect();
                let found = roots_of_gcd(ctx, fibres.polynomial(gcd)?, x, &ys.poly, &candidates)?;
                rows = rows.into_iter().zip(found).filter(|pair| pair.1).map(|pair| pair.0).collect();
            }
        }
        // A single complex solution is real, and intervals discard the other candidates in the end.
        if is_single && rows.len() > 1 {
            with_rising_precision(ctx, |bits| {
                rows = kept(i, &mut rows.iter().copied(), Some(4 * bits))?;
                Ok((rows.len() <= 1).then_some(()))
            })?;
        }
        for j in rows {
            held.add(xs.points[i].bytes() + ys.points[j].bytes())?;
            points.push(vec![x.clone(), ys.points[j].number.clone()]);
        }
    }
    Ok(points)
}
