//! The middle tier: the climb of `cascade`, taken up where that stopped, in twice the precision.
//!
//! It separates nearly double roots, and goes on where a sign on a cell is still not certain:
//! - if the cell is a single double at which the level is exactly 0, that is a root, whose multiplicity is one
//!   more than in the level below;
//! - else, for a derivative, the cell is widened until its ends have certain signs, and passed up as a cluster.
//!
//! Whatever returns `None` leaves the polynomial to the exact engine.

use arrayvec::ArrayVec;

use super::derivative::{Level, MAX_DEGREE, Reading};
use super::filter::Found;
use super::nearest::nearest;
use super::search::allowed_steps;
use super::{FloatRange, Question};
use crate::float::{U, pow2};
use crate::simd::{Isa, Kernel, Lanes};

/// Laguerre's method has this many steps to itself. Then every other step halves the doubles in the bracket.
const FREE_STEPS: usize = 8;
const MAX_STEPS: usize = FREE_STEPS + 2 * 64;

/// A step this small, beside the point and the scale on which the slope changes, lands within an ulp.
const SETTLED: f64 = pow2(-29);

/// The first distance at which a certain sign is sought beside 0, and the factor between distances.
const LEAST_PROBE: f64 = pow2(-200);
const PROBE_GROWTH: f64 = 16.0;

/// A closed interval that may hold roots of a level, on which its modulus is at most `size` if that is finite.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    lo: f64,
    hi: f64,
    size: f64,
    holds: Holds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Holds {
    /// One simple root, strictly inside.
    Simple,
    /// The cell is a point, and a root of this multiplicity, which may be 0.
    Exactly(u32),
    /// Any number of roots.
    Cluster,
}

impl Cell {
    pub fn simple(lo: f64, hi: f64, size: f64) -> Self {
        Self { lo, hi, size, holds: Holds::Simple }
    }

    fn point(x: f64, multiplicity: u32) -> Self {
        Self { lo: x, hi: x, size: 0.0, holds: Holds::Exactly(multiplicity) }
    }
}

/// Ascending cells that hold all of a level's roots in the interval, with room for its two ends.
pub(super) type Cells = ArrayVec<Cell, { MAX_DEGREE + 2 }>;

/// Answers the question for p, from the cells of its derivative of degree `degree` − 1. Every root in the span
/// lies in [`lo`, `hi`].
#[inline(never)]
pub(super) fn finish(
    p: &[f64],
    degree: usize,
    mut cells: Cells,
    [lo, hi]: [f64; 2],
    span: &FloatRange,
    question: Question,
    found: &mut Found,
) -> Option<()> {
    if !(lo.is_finite() && hi.is_finite()) {
        return None;
    }
    let (isa, top) = (Isa::best(), p.len() - 1);
    let curve = |degree| Curve { level: Level::new(p, degree), isa };
    for degree in degree..=top {
        let framed = frame(&curve(degree), &curve(degree - 1), &cells, lo, hi)?;
        cells = curve(degree).roots(&framed, degree < top)?;
    }
    for cell in cells {
        let (root, multiplicity) = match cell.holds {
            Holds::Exactly(_) if !span.contains(cell.lo) => continue,
            // An end of the interval may be −0, and a root is not.
            Holds::Exactly(multiplicity) => (cell.lo + 0.0, multiplicity),
            _ if question == Question::Count => (0.0, 1),
            _ => (curve(top).round(p, &cell)?, 1),
        };
        found.try_push((root, multiplicity)).ok()?;
        if question == Question::First {
            break;
        }
    }
    Some(())
}

type Framed = ArrayVec<(Cell, Reading), { MAX_DEGREE + 2 }>;

/// The cells of `below` cut to [`lo`, `hi`], with those ends added, each with `curve` at its lower end. A cell is
/// narrowed only if it straddles an end or is too wide for a certain sign.
fn frame(curve: &Curve<'_>, below: &Curve<'_>, cells: &[Cell], lo: f64, hi: f64) -> Option<Framed> {
    let meets = |cell: &Cell| cell.lo <= hi && lo <= cell.hi;
    let straddles = |cell: &Cell| cell.lo < lo || hi < cell.hi;
    let mut framed = Framed::new();
    for mut cell in cells.iter().copied().filter(meets) {
        let mut reading = None;
        if cell.holds == Holds::Simple {
            reading = (!straddles(&cell) && cell.size.is_finite())
                .then(|| curve.read(cell.lo))
                .filter(|reading| reading.sign(curve.drift(&cell)).is_some());
            if reading.is_none() {
                cell = below.narrow(&cell)?;
            }
        }
        if !meets(&cell) {
            continue;
        }
        if straddles(&cell) {
            cell = Cell { lo: cell.lo.max(lo), hi: cell.hi.min(hi), holds: Holds::Cluster, ..cell };
        }
        framed.try_push((cell, reading.unwrap_or_else(|| curve.read(cell.lo)))).ok()?;
    }
    if framed.first().is_none_or(|first| lo < first.0.lo) {
        framed.try_insert(0, (Cell::point(lo, 0), curve.read(lo))).ok()?;
    }
    if framed.last()?.0.hi < hi {
        framed.try_push((Cell::point(hi, 0), curve.read(hi))).ok()?;
    }
    Some(framed)
}

/// A level, read in twice the precision.
struct Curve<'a> {
    level: Level<'a, f64>,
    isa: Isa,
}

impl Curve<'_> {
    fn read(&self, x: f64) -> Reading {
        self.level.read(self.isa, x)
    }

    /// A bound on how much it varies over a cell of the level below. Where that underflows it is rounded up,
    /// since an exact reading has no spare error to pay for it.
    fn drift(&self, cell: &Cell) -> f64 {
        let least = if cell.lo < cell.hi { f64::MIN_POSITIVE } else { 0.0 };
        cell.size * (cell.hi - cell.lo) * self.level.drift() + least
    }

    /// Its own cells. It is strictly monotone between those of the level below, so a gap holds a root exactly when
    /// the signs at its ends are opposite.
    fn roots(&self, framed: &[(Cell, Reading)], allow_clusters: bool) -> Option<Cells> {
        let mut cells = Cells::new();
        // Where the last cell ended, and the sign there.
        let mut previous: Option<(f64, f64)> = None;
        for (i, &(cell, reading)) in framed.iter().enumerate() {
            let (own, start, end) = match (reading.sign(self.drift(&cell)), cell.holds) {
                (Some(sign), _) => (None, (cell.lo, sign), (cell.hi, sign)),
                (None, Holds::Exactly(multiplicity)) if reading.is_root() => {
                    (Some(Cell::point(cell.lo, multiplicity + 1)), (cell.lo, 0.0), (cell.hi, 0.0))
                }
                _ if allow_clusters => {
                    // With no gap on a side, the cell is at an end of the interval and needs no sign there.
                    let beside = |x, limit: Option<f64>| match limit {
                        Some(limit) => self.probe(x, limit).map(|(x, at)| (x, at.value.signum(), at.size())),
                        None => Some((x, 0.0, 0.0)),
                    };
                    let start = beside(cell.lo, previous.map(|previous| previous.0))?;
                    let end = beside(cell.hi, framed.get(i + 1).map(|next| next.0.lo))?;
                    let size = reading.size() + self.drift(&cell) + start.2 + end.2;
                    let cluster = Cell { lo: start.0, hi: end.0, size, holds: Holds::Cluster };
                    (Some(cluster), (start.0, start.1), (end.0, end.1))
                }
                _ => return None,
            };
            if let Some((x, _)) = previous.filter(|previous| previous.1 * start.1 < 0.0) {
                cells.try_push(Cell::simple(x, start.0, f64::INFINITY)).ok()?;
            }
            if let Some(own) = own {
                cells.try_push(own).ok()?;
            }
            previous = Some(end);
        }
        Some(cells)
    }

    /// A point with a certain sign, close to x on the way to `limit`, which it does not pass.
    fn probe(&self, x: f64, limit: f64) -> Option<(f64, Reading)> {
        let mut distance = (4.0 * U * x.abs()).max(LEAST_PROBE);
        loop {
            let point = if limit < x { (x - distance).max(limit) } else { (x + distance).min(limit) };
            let reading = self.read(point);
            if reading.sign(0.0).is_some() {
                return Some((point, reading));
            }
            if point == limit {
                return None;
            }
            distance *= PROBE_GROWTH;
        }
    }

    /// The root of a simple cell, exactly if it is seen to be a double, else within a few ulps. The level is
    /// monotone on such a cell, so it is greatest at an end.
    fn narrow(&self, cell: &Cell) -> Option<Cell> {
        let x = self.guess(cell);
        if self.read(x).is_root() {
            return Some(Cell::point(x, 1));
        }
        let ((lo, at_lo), (hi, at_hi)) = (self.probe(x, cell.lo)?, self.probe(x, cell.hi)?);
        ((at_lo.value < 0.0) != (at_hi.value < 0.0))
            .then(|| Cell::simple(lo, hi, at_lo.size().max(at_hi.size())))
    }

    /// The double nearest to the root of a simple cell of p, which is this level.
    fn round(&self, p: &[f64], cell: &Cell) -> Option<f64> {
        let x = self.guess(cell);
        self.isa.run(Nearest { p, x, cell }).or_else(|| self.read(x).is_root().then_some(x + 0.0))
    }

    /// A point of a simple cell that is most likely the double nearest to its root.
    fn guess(&self, cell: &Cell) -> f64 {
        let (mut lo, mut hi, n) = (cell.lo, cell.hi, self.level.degree() as f64);
        if lo < 0.0 && 0.0 < hi && self.read(0.0).is_root() {
            return 0.0;
        }
        let (at_lo, at_hi) = (self.read(lo), self.read(hi));
        let sign = at_hi.value.signum();
        let (mut x, mut at) = if at_lo.value.abs() < at_hi.value.abs() { (lo, at_lo) } else { (hi, at_hi) };
        for steps in 0..allowed_steps(MAX_STEPS) {
            let radicand = (n - 1.0) * ((n - 1.0) * at.slope * at.slope - 2.0 * n * at.value * at.bend);
            // Where the squares leave the range of doubles, Newton's step has to do.
            let slope =
                if radicand.is_normal() { (at.slope + sign * radicand.abs().sqrt()) / n } else { at.slope };
            let step = at.value / slope;
            let next = x - step;
            let small = step.abs() * (at.slope.abs() + (at.bend * x).abs()) < SETTLED * (at.slope * x).abs();
            if lo <= next && next <= hi && (small || next == x && step != 0.0) {
                return next;
            }
            let trusted = lo < next && next < hi && (steps < FREE_STEPS || steps % 2 == 1);
            x = match trusted {
                true => next,
                false if steps < FREE_STEPS => lo.midpoint(hi),
                false => median_double(lo, hi),
            };
            at = self.read(x);
            if at.sign(0.0).is_none() || x == lo || x == hi {
                break;
            }
            *(if at.value * sign > 0.0 { &mut hi } else { &mut lo }) = x;
        }
        x
    }
}

/// The middle one of the doubles from `lo` to `hi`.
fn median_double(lo: f64, hi: f64) -> f64 {
    let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    let middle = rank(lo).midpoint(rank(hi));
    f64::from_bits(middle.unsigned_abs()).copysign(middle as f64)
}

struct Nearest<'a> {
    p: &'a [f64],
    x: f64,
    cell: &'a Cell,
}

impl Kernel for Nearest<'_> {
    type Output = Option<f64>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<f64> {
        let (root, proved) =
            nearest(self.p, V::splat(self.x), V::splat(self.cell.lo), V::splat(self.cell.hi), 1);
        (proved & 1 == 1).then_some(root.to_array()[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::dyadic::Dyadic;
    use crate::doubles::search::STEP_LIMIT;
    use crate::doubles::tests::bounds::{exact_level, for_each_input};

    /// Checks what a cell claims of the level of this order.
    fn check(p: &[f64], order: usize, cell: &Cell) {
        let values = [cell.lo, cell.lo.midpoint(cell.hi), cell.hi].map(|x| exact_level(p, order, x));
        let holds = match cell.holds {
            Holds::Simple => values[0].sign() * values[2].sign() < 0,
            Holds::Exactly(multiplicity) => {
                (order..p.len()).position(|k| !exact_level(p, k, cell.lo).is_zero())
                    == Some(multiplicity as usize)
            }
            Holds::Cluster => true,
        };
        let within =
            |value: &Dyadic| value.abs() <= Dyadic::from_f64((cell.size * (1.0 + 8.0 * U)).min(f64::MAX));
        assert!(
            holds && (!cell.size.is_finite() || values.iter().all(within)),
            "{cell:?} of {p:?} at order {order}"
        );
    }

    #[test]
    fn drift_does_not_underflow_to_zero() {
        let curve = Curve { level: Level::new(&[5e-324, 1e-200], 1), isa: Isa::best() };
        assert!(curve.drift(&Cell::simple(0.0, 1e-200, 1e-200)) > 0.0);
    }

    #[test]
    fn cells_keep_their_claims() {
        let mut clusters = 0;
        for_each_input(4, 3000, |rng, p, _| {
            STEP_LIMIT.set(if rng.u8(..4) == 0 { rng.usize(..4) } else { usize::MAX });
            let curve = |degree| Curve { level: Level::new(p, degree), isa: Isa::best() };
            let (top, mut cells) = (p.len() - 1, Cells::new());
            for degree in (1..=top).filter(|_| p[top] != 0.0) {
                let Some(framed) = frame(&curve(degree), &curve(degree - 1), &cells, -2.0, 1e6) else {
                    break;
                };
                let is_root = |cell: &&Cell| cell.holds != Holds::Exactly(0);
                framed
                    .iter()
                    .map(|each| &each.0)
                    .filter(is_root)
                    .for_each(|cell| check(p, top - degree + 1, cell));
                let Some(own) = curve(degree).roots(&framed, true) else { break };
                own.iter().for_each(|cell| check(p, top - degree, cell));
                clusters += own.iter().filter(|cell| cell.holds == Holds::Cluster).count();
                cells = own;
            }
        });
        STEP_LIMIT.set(usize::MAX);
        assert!(clusters > 50);
    }
}
