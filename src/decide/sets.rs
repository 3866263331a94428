//! Finite unions of intervals, and their Boolean operations.

use std::cmp::Ordering;
use std::iter::Peekable;
use std::ops::{Bound, RangeBounds};

use super::{Piece, Pieces};
use crate::context::Context;
use crate::error::Result;
use crate::real::{Interval, Real};

/// A set of real numbers as its maximal intervals, ascending: what polynomial inequalities describe.
///
/// ```
/// use sturm::{Context, Poly, Relation};
///
/// let ctx = Context::new();
/// let outside = Poly::from_i64(&ctx, &[-2, 0, 1])?.solve(&ctx, Relation::Greater)?;
/// let below = Poly::from_i64(&ctx, &[0, -4, 0, 1])?.solve(&ctx, Relation::LessOrEqual)?;
/// let both = outside.intersection(&ctx, &below)?;
/// assert_eq!(both.as_slice().len(), 2);
/// assert!(both.contains(&ctx, &2.into())?);
/// # Ok::<(), sturm::Error>(())
/// ```
pub type RealSet = Pieces<()>;

/// A place where membership changes: just before or just after a number. With no number it is before or
/// after the whole line.
#[derive(Clone, Copy)]
struct Cut<'a> {
    at: Option<&'a Real>,
    after: bool,
}

impl<'a> Cut<'a> {
    fn of(end: Bound<&'a Real>, upper: bool) -> Self {
        match end {
            Bound::Included(at) => Self { at: Some(at), after: upper },
            Bound::Excluded(at) => Self { at: Some(at), after: !upper },
            Bound::Unbounded => Self { at: None, after: upper },
        }
    }

    fn to_end(self, upper: bool) -> Bound<Real> {
        match self.at {
            Some(at) if self.after == upper => Bound::Included(at.clone()),
            Some(at) => Bound::Excluded(at.clone()),
            None => Bound::Unbounded,
        }
    }

    fn compare(self, ctx: &Context, other: Self) -> Result<Ordering> {
        ctx.check()?;
        let place = |cut: Self| if cut.at.is_some() { 0 } else { 2 * i8::from(cut.after) - 1 };
        Ok(match self.at.zip(other.at) {
            Some((a, b)) if std::ptr::eq(a, b) => self.after.cmp(&other.after),
            Some((a, b)) => a.compare(ctx, b)?.then(self.after.cmp(&other.after)),
            None => place(self).cmp(&place(other)),
        })
    }
}

/// These treat pieces as the set that they cover, whatever their values.
impl<T> Pieces<T> {
    /// Whether a piece holds `x`.
    pub fn contains(&self, ctx: &Context, x: &Real) -> Result<bool> {
        Ok(self.value_at(ctx, x)?.is_some())
    }

    /// The numbers in either set.
    pub fn union<U>(&self, ctx: &Context, other: &Pieces<U>) -> Result<RealSet> {
        ctx.call(|| combine(ctx, &mut self.cuts(), &mut other.cuts(), |a, b| a || b))
    }

    /// The numbers in both sets.
    pub fn intersection<U>(&self, ctx: &Context, other: &Pieces<U>) -> Result<RealSet> {
        ctx.call(|| combine(ctx, &mut self.cuts(), &mut other.cuts(), |a, b| a && b))
    }

    /// The numbers outside the set.
    pub fn complement(&self, ctx: &Context) -> Result<RealSet> {
        ctx.call(|| combine(ctx, &mut cuts_of(&..), &mut self.cuts(), |a, b| a && !b))
    }

    /// The numbers of the set that lie in a range.
    pub fn within(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<RealSet> {
        ctx.call(|| {
            Interval::new(ctx, &range)?;
            let (start, end) = (Cut::of(range.start_bound(), false), Cut::of(range.end_bound(), true));
            let ends = if start.compare(ctx, end)?.is_lt() { vec![start, end] } else { Vec::new() };
            combine(ctx, &mut self.cuts(), &mut ends.into_iter(), |a, b| a && b)
        })
    }

    /// A member, unless the set is empty: the simplest fraction inside the first piece that is more than a
    /// point, or else the first point.
    pub fn sample(&self, ctx: &Context) -> Result<Option<Real>> {
        ctx.call(|| {
            for piece in self.as_slice() {
                let [lo, hi] = [piece.start_bound(), piece.end_bound()].map(|end| Cut::of(end, true).at);
                if lo.zip(hi).map(|(lo, hi)| lo.compare(ctx, hi)).transpose()? != Some(Ordering::Equal) {
                    return Ok(Some(Real::fraction(Real::simplest_between(ctx, lo, hi)?)));
                }
            }
            Ok(self.cuts().next().and_then(|cut| cut.at.cloned()))
        })
    }

    fn cuts(&self) -> impl Iterator<Item = Cut<'_>> {
        self.as_slice().iter().flat_map(cuts_of)
    }
}

fn cuts_of(range: &impl RangeBounds<Real>) -> impl Iterator<Item = Cut<'_>> {
    [Cut::of(range.start_bound(), false), Cut::of(range.end_bound(), true)].into_iter()
}

/// Sweeps two ascending lists of cuts. `keep` is false outside both sets.
fn combine<'a>(
    ctx: &Context,
    first: &mut dyn Iterator<Item = Cut<'a>>,
    second: &mut dyn Iterator<Item = Cut<'a>>,
    keep: fn(bool, bool) -> bool,
) -> Result<RealSet> {
    let (mut first, mut second) = (first.peekable(), second.peekable());
    let (mut in_first, mut in_second) = (false, false);
    let mut held = ctx.hold("the set", 0.0)?;
    let (mut pieces, mut start) = (Vec::new(), None::<Cut<'a>>);
    loop {
        let (cut, order) = match (first.peek().copied(), second.peek().copied()) {
            (Some(a), Some(b)) => {
                a.compare(ctx, b).map(|order| (if order.is_le() { a } else { b }, order))?
            }
            (Some(a), None) => (a, Ordering::Less),
            (None, Some(b)) => (b, Ordering::Greater),
            (None, None) => return Ok(Pieces(pieces)),
        };
        in_first ^= order.is_le() && pass(ctx, &mut first)?;
        in_second ^= order.is_ge() && pass(ctx, &mut second)?;
        if keep(in_first, in_second) {
            start.get_or_insert(cut);
        } else if let Some(start) = start.take() {
            let piece = Piece { lo: start.to_end(false), hi: cut.to_end(true), value: () };
            // A growing list has up to twice the room that it needs.
            held.add(2.0 * piece.bytes())?;
            pieces.push(piece);
        }
    }
}

/// Steps over the next cut, and tells whether membership changes there: where two pieces touch it does not.
fn pass<'a>(ctx: &Context, cuts: &mut Peekable<impl Iterator<Item = Cut<'a>>>) -> Result<bool> {
    let touching = match (cuts.next(), cuts.peek()) {
        (Some(cut), Some(&next)) => cut.after == next.after && cut.compare(ctx, next)?.is_eq(),
        _ => false,
    };
    if touching {
        cuts.next();
    }
    Ok(!touching)
}
