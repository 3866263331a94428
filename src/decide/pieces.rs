//! Exact step functions on the line.

use std::ops::{Bound, RangeBounds};

use crate::context::Context;
use crate::error::Result;
use crate::real::{Interval, Real};

/// An interval that is not empty, and a value on it. It may be a single point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece<T> {
    /// The lower end.
    pub lo: Bound<Real>,
    /// The upper end.
    pub hi: Bound<Real>,
    /// The value throughout.
    pub value: T,
}

impl<T> RangeBounds<Real> for Piece<T> {
    fn start_bound(&self) -> Bound<&Real> {
        self.lo.as_ref()
    }

    fn end_bound(&self) -> Bound<&Real> {
        self.hi.as_ref()
    }
}

/// A step function on the line or on part of it: ascending disjoint intervals with exact ends, each as long
/// as its value lasts.
#[derive(Clone, Debug)]
pub struct Pieces<T>(pub(super) Vec<Piece<T>>);

impl<T> Piece<T> {
    pub(super) fn bytes(&self) -> f64 {
        size_of::<Self>() as f64 + self.ends().map(Real::own_bytes).sum::<f64>()
    }

    fn ends(&self) -> impl Iterator<Item = &Real> {
        Interval { lo: self.start_bound(), hi: self.end_bound() }.ends()
    }
}

impl<T> Pieces<T> {
    /// The pieces, ascending.
    pub fn as_slice(&self) -> &[Piece<T>] {
        &self.0
    }

    /// The value at a point, or `None` if no piece holds it.
    pub fn value_at(&self, ctx: &Context, x: &Real) -> Result<Option<&T>> {
        ctx.call(|| {
            for piece in &self.0 {
                ctx.check()?;
                if (Interval { lo: piece.start_bound(), hi: piece.end_bound() }).contains(ctx, x)? {
                    return Ok(Some(&piece.value));
                }
            }
            Ok(None)
        })
    }

    /// About how many bytes a copy takes.
    pub(crate) fn bytes(&self) -> f64 {
        self.0.iter().map(Piece::bytes).sum()
    }

    /// The finite ends, ascending.
    pub(crate) fn ends(&self) -> impl Iterator<Item = &Real> {
        self.0.iter().flat_map(Piece::ends)
    }

    /// The same intervals with other values. Values that differ must stay different.
    pub(crate) fn map<U>(self, mut change: impl FnMut(T) -> U) -> Pieces<U> {
        Pieces(
            self.0
                .into_iter()
                .map(|Piece { lo, hi, value }| Piece { lo, hi, value: change(value) })
                .collect(),
        )
    }
}

impl<T: Clone + PartialEq> Pieces<T> {
    /// The pieces that have this value.
    pub fn with_value(&self, value: &T) -> Self {
        Self(self.0.iter().filter(|piece| piece.value == *value).cloned().collect())
    }

    /// The function with these values on the 2n + 1 cells that n ascending points make: below the first point,
    /// at it, between it and the next, and so on. A cell with `None` is left out.
    pub(crate) fn from_cells(points: &[Real], values: Vec<Option<T>>) -> Self {
        debug_assert_eq!(values.len(), 2 * points.len() + 1);
        let mut pieces = Vec::new();
        let mut first = 0;
        for run in values.chunk_by(|a, b| a == b) {
            let last = first + run.len() - 1;
            if let Some(value) = &run[0] {
                let end = |cell: usize, point: Option<&Real>| match point {
                    None => Bound::Unbounded,
                    Some(point) if cell % 2 == 1 => Bound::Included(point.clone()),
                    Some(point) => Bound::Excluded(point.clone()),
                };
                pieces.push(Piece {
                    lo: end(first, first.checked_sub(1).map(|cell| &points[cell / 2])),
                    hi: end(last, points.get(last / 2)),
                    value: value.clone(),
                });
            }
            first = last + 1;
        }
        Self(pieces)
    }
}

impl<T: Ord> Pieces<T> {
    /// The least value, unless there is no piece.
    pub fn least(&self) -> Option<&T> {
        self.0.iter().map(|piece| &piece.value).min()
    }

    /// The greatest value, unless there is no piece.
    pub fn greatest(&self) -> Option<&T> {
        self.0.iter().map(|piece| &piece.value).max()
    }
}
