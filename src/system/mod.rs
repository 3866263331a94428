//! Polynomials at algebraic points, and the real solutions of systems.

mod condition;
mod enclose;
mod fibre;
mod groebner;
mod lift;
mod plane;
mod quotient;
mod space;
mod specialise;

use std::cmp::Ordering;
use std::sync::Arc;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolate::{Isolated, Method, SearchRange, isolate};
use crate::mpoly::{MPoly, MultiPoly};
use crate::poly::{IntPoly, Poly};
use crate::real::Real;

/// A common curve with a longer text than this is named by its degree.
const LONGEST_CURVE_BYTES: f64 = 40_000.0;

type Point = Vec<Real>;

enum Solutions {
    /// In lexicographic order.
    Finite(Vec<Point>),
    /// Infinitely many real points of this curve.
    Curve(MultiPoly),
    /// Infinitely many complex ones, of which any number may be real.
    Unproved,
}

/// The distinct real solutions of a system, in lexicographic order.
#[derive(Clone, Debug)]
pub struct Points {
    variables: Arc<[String]>,
    points: Vec<Point>,
}

impl Points {
    /// The names of the variables, in the order of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there is no point.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The coordinates of point `i`, from 0.
    pub fn get(&self, i: usize) -> Result<&[Real]> {
        self.points.get(i).map(Vec::as_slice).ok_or_else(|| Error::index("point", i, self.len()))
    }

    /// The coordinates of each point.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[Real]> + ExactSizeIterator {
        self.points.iter().map(Vec::as_slice)
    }

    /// About how many bytes a copy takes, with the largest polynomial of a coordinate.
    pub(crate) fn bytes(&self) -> f64 {
        let numbers = || self.points.iter().flatten();
        numbers().map(|x| size_of::<Real>() as f64 + x.own_bytes()).sum::<f64>()
            + numbers().map(Real::shallow_bytes).fold(0.0, f64::max)
    }
}

/// The distinct real points at which every polynomial is zero. They have the variables of the equation with the most.
///
/// It is an [`Error::Domain`] if there are infinitely many. With three or more variables it is one too if there are
/// infinitely many complex solutions and the real ones cannot be shown finite, and a large system is an
/// [`Error::Limit`].
///
/// ```
/// use sturm::{Context, MPoly, solve_system};
///
/// let ctx = Context::new();
/// let circles = ["x^2 + y^2 = 1", "(x - 2)^2 + y^2 = 1"].map(|text| MPoly::parse(&ctx, text, &["x", "y"]).unwrap());
/// let points = solve_system(&ctx, &circles)?;
/// assert_eq!((points.len(), points.get(0)?), (1, &[1.into(), 0.into()][..]));
/// # Ok::<(), sturm::Error>(())
/// ```
pub fn solve_system(ctx: &Context, equations: &[MPoly]) -> Result<Points> {
    ctx.call(|| {
        let widest =
            equations.iter().reduce(MPoly::wider).ok_or_else(|| Error::argument("there is no equation"))?;
        let (variables, _held) = (
            widest.variables(),
            ctx.hold("the equations", 2.0 * equations.iter().map(MPoly::bytes).sum::<f64>())?,
        );
        let mut occurs = vec![false; variables.len()];
        for equation in equations {
            ctx.check()?;
            equation.occurring().into_iter().for_each(|letter| occurs[letter] = true);
        }
        // The letters that occur are numbered anew.
        let (used, free): (Vec<usize>, Vec<usize>) = (0..variables.len()).partition(|&letter| occurs[letter]);
        let places: Vec<usize> =
            (0..variables.len()).map(|letter| used.partition_point(|&other| other < letter)).collect();
        let mut parts = Vec::new();
        for equation in equations.iter().filter(|equation| !equation.is_zero()) {
            let part = equation.numer().squarefree_part(ctx)?;
            parts.push(if free.is_empty() { part } else { part.renumbered(&places) });
        }
        let solutions = match used.len() {
            _ if parts.iter().any(MultiPoly::is_constant) => Solutions::Finite(Vec::new()),
            0 => Solutions::Finite(vec![Vec::new()]),
            1 => on_line(ctx, &parts)?,
            2 => plane::solve(ctx, parts)?,
            letters => space::solve(ctx, &parts, letters)?,
        };
        let cause = match solutions {
            Solutions::Finite(points) if points.is_empty() || free.is_empty() => {
                return Ok(Points { variables: variables.into(), points });
            }
            Solutions::Finite(_) => format!("no equation constrains {}", variables[free[0]]),
            Solutions::Curve(curve) if curve.bytes() > LONGEST_CURVE_BYTES => {
                format!("the equations' gcd, of degree {}, is a curve of them", curve.total_degree())
            }
            Solutions::Curve(curve) => format!(
                "every point of the curve {} = 0 is one",
                widest.whole(curve.renumbered(&used)).to_text(ctx)?
            ),
            Solutions::Unproved => {
                return Err(Error::domain(
                    "the real solutions cannot be shown finite: there are infinitely many complex ones",
                ));
            }
        };
        Err(Error::domain(format!("there are infinitely many solutions: {cause}")))
    })
}

fn on_line(ctx: &Context, equations: &[MultiPoly]) -> Result<Solutions> {
    let common =
        equations.iter().try_fold(IntPoly::ZERO, |common, each| common.gcd(ctx, &each.to_dense(ctx, 0)?))?;
    let _held = ctx.hold_copies("the polynomial", common.bytes())?;
    Ok(Solutions::Finite(Poly::from(common).roots(ctx, ..)?.iter().map(|(root, _)| vec![root]).collect()))
}

/// The distinct real roots of a nonzero polynomial, ascending.
fn isolated(ctx: &Context, poly: &Arc<IntPoly>) -> Result<Vec<Isolated>> {
    isolate(ctx, poly, &SearchRange::LINE, Method::Auto)
}

fn number(root: &Isolated) -> Real {
    Real::from_root(root.root.clone(), None)
}

fn compare(ctx: &Context, a: &[Real], b: &[Real]) -> Result<Ordering> {
    a.iter()
        .zip(b)
        .try_fold(Ordering::Equal, |order, (a, b)| if order.is_eq() { a.compare(ctx, b) } else { Ok(order) })
}

/// The distinct points, in lexicographic order.
fn sorted(ctx: &Context, mut points: Vec<Point>) -> Result<Vec<Point>> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    ctx.merge_runs(&mut order, 1, |&i, &j| Ok(compare(ctx, &points[i], &points[j])?.is_lt()))?;
    let mut distinct = Vec::<Point>::new();
    for point in order.into_iter().map(|i| std::mem::take(&mut points[i])) {
        if distinct.last().map(|last| compare(ctx, last, &point)).transpose()? != Some(Ordering::Equal) {
            distinct.push(point);
        }
    }
    Ok(distinct)
}

/// The union of two sorted lists.
fn merged(ctx: &Context, mut ours: Vec<Point>, theirs: Vec<Point>) -> Result<Vec<Point>> {
    if ours.is_empty() {
        return Ok(theirs);
    }
    ours.extend(theirs);
    sorted(ctx, ours)
}
