//! The cells into which the roots of several polynomials cut the line, and step functions made from them.

use std::cmp::Ordering;
use std::ops::Bound;

use num_rational::BigRational;

use super::Pieces;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;
use crate::real::{Real, Roots};

/// A root of one or more polynomials of a list.
pub(crate) struct Breakpoint {
    pub at: Real,
    /// The index of each polynomial that vanishes here, and the root's multiplicity in it.
    pub vanishing: Vec<(usize, usize)>,
}

impl Breakpoint {
    /// The roots of the polynomial with this index.
    pub(super) fn of_roots(roots: &Roots, index: usize) -> Vec<Self> {
        roots.iter().map(|(at, times)| Self { at, vanishing: vec![(index, times)] }).collect()
    }
}

/// The distinct roots of the nonzero polynomials in a list, ascending; only those past `above` if it is given.
pub(crate) fn breakpoints(ctx: &Context, polys: &[Poly], above: Option<&Real>) -> Result<Vec<Breakpoint>> {
    let range = (above.map_or(Bound::Unbounded, Bound::Excluded), Bound::Unbounded);
    let (mut lists, mut held) = (Vec::new(), ctx.hold("the breakpoints", 0.0)?);
    for (index, poly) in polys.iter().enumerate().filter(|(_, poly)| poly.degree() > Some(0)) {
        ctx.check()?;
        let roots = poly.roots(ctx, range)?;
        // Merging and the caller's steps keep several lists of them.
        held.add(roots.iter().map(|(at, _)| 4.0 * (size_of::<Breakpoint>() as f64 + at.own_bytes())).sum())?;
        lists.push(Breakpoint::of_roots(&roots, index));
    }
    while lists.len() > 1 {
        let mut unmerged = std::mem::take(&mut lists).into_iter();
        while let Some(first) = unmerged.next() {
            lists.push(merge(ctx, first, unmerged.next().unwrap_or_default())?);
        }
    }
    Ok(lists.pop().unwrap_or_default())
}

/// Two ascending lists as one.
pub(super) fn merge(
    ctx: &Context,
    ours: Vec<Breakpoint>,
    theirs: Vec<Breakpoint>,
) -> Result<Vec<Breakpoint>> {
    let mut merged = Vec::with_capacity(ours.len() + theirs.len());
    let mut theirs = theirs.into_iter().peekable();
    for mut point in ours {
        while let Some(other) = theirs.peek() {
            ctx.check()?;
            match other.at.compare(ctx, &point.at)? {
                Ordering::Less => merged.extend(theirs.next()),
                Ordering::Equal => {
                    point.vanishing.extend(theirs.next().into_iter().flat_map(|p| p.vanishing))
                }
                Ordering::Greater => break,
            }
        }
        merged.push(point);
    }
    merged.extend(theirs);
    Ok(merged)
}

/// A short fraction strictly between two numbers, the first less than the second. A missing end is infinite.
pub(crate) fn rational_between(ctx: &Context, lo: Option<&Real>, hi: Option<&Real>) -> Result<BigRational> {
    let Some(lo) = lo else {
        let below = |hi: &Real| Ok((&hi.floor_to(ctx, 0)?.0 - &Dyadic::pow2(0)).to_rational());
        return hi.map_or(Ok(BigRational::default()), below);
    };
    let mut unit = 0;
    loop {
        ctx.check()?;
        let next = &lo.floor_to(ctx, unit)?.0 + &Dyadic::pow2(unit);
        match hi {
            Some(hi) if Real::from(&next).compare(ctx, hi)?.is_ge() => unit += unit / 4 - 1,
            _ => return Ok(next.to_rational()),
        }
    }
}

impl<T: Clone + PartialEq> Pieces<T> {
    /// A function that is constant between ascending `points`. `between` gives its value at a fraction that
    /// stands for a whole gap, and `at` its value at the point with some index. `None` leaves a cell out.
    pub(crate) fn from_samples(
        ctx: &Context,
        points: &[Real],
        mut between: impl FnMut(&BigRational) -> Result<Option<T>>,
        mut at: impl FnMut(usize) -> Result<Option<T>>,
    ) -> Result<Self> {
        let mut values = vec![between(&rational_between(ctx, None, points.first())?)?];
        for (i, point) in points.iter().enumerate() {
            values.push(at(i)?);
            values.push(between(&rational_between(ctx, Some(point), points.get(i + 1))?)?);
        }
        Ok(Self::from_cells(points, values))
    }
}
