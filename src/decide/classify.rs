//! The number of distinct real roots of f(x, a), as a step function of a.
//!
//! While the degree in x and that of gcd(f, f′) stay the same, so does the number of distinct complex roots.
//! They then move without meeting, and none can leave the real line. One can enter or leave an interval only
//! through an end e, where f(e, a) = 0. If that holds for every a, then e is always a root, and no other meets it.
//!
//! This is a cylindrical decomposition of the plane (Collins 1975). It costs the discriminant in x, its real roots,
//! and a count of roots in each gap between them. Only the degenerate values need counts with algebraic
//! coefficients.

use std::ops::{Bound, RangeBounds};

use num_bigint::BigInt;

use super::Pieces;
use super::cells::{Breakpoint, breakpoints, merge, rational_between};
use super::projection::KroneckerPair;
use crate::context::Context;
use crate::error::Result;
use crate::mpoly::ParametricPoly;
use crate::poly::{IntPoly, Poly};
use crate::real::{AlgebraicPoly, Interval, Real};

/// How many distinct real roots a polynomial has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(clippy::exhaustive_enums, reason = "a count is finite or it is not")]
pub enum RootCount {
    /// This many.
    Finite(usize),
    /// The polynomial is zero, so every number is a root.
    Infinite,
}

impl RootCount {
    fn of(ctx: &Context, poly: &AlgebraicPoly, interval: Interval<'_>) -> Result<Self> {
        let _held = ctx.hold_copies("the polynomial at one value", poly.bytes())?;
        if poly.degree().is_some() {
            return poly.count_roots(ctx, (interval.lo, interval.hi)).map(Self::Finite);
        }
        Ok(match interval.has_equal_ends(ctx)? {
            true => Self::Finite((!interval.is_empty(ctx)?).into()),
            false => Self::Infinite,
        })
    }
}

impl ParametricPoly {
    /// The number of distinct real roots in x, for every value of the parameter.
    ///
    /// ```
    /// use sturm::{Context, ParametricPoly, Poly, RootCount};
    ///
    /// let ctx = Context::new();
    /// let coeffs = [&[0, 1][..], &[0], &[1]].map(|c| Poly::from_i64(&ctx, c).unwrap()); // x² + a
    /// let pieces = ParametricPoly::new(coeffs.to_vec()).classify(&ctx)?;
    /// let counts: Vec<_> = pieces.as_slice().iter().map(|piece| piece.value).collect();
    /// assert_eq!(counts, [2, 1, 0].map(RootCount::Finite));
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn classify(&self, ctx: &Context) -> Result<Pieces<RootCount>> {
        self.classify_in(ctx, ..)
    }

    /// The number of distinct real roots x in a range, for every value of the parameter.
    pub fn classify_in(&self, ctx: &Context, range: impl RangeBounds<Real>) -> Result<Pieces<RootCount>> {
        self.classify_between(ctx, (range.start_bound(), range.end_bound()))
    }

    fn classify_between(
        &self,
        ctx: &Context,
        range: (Bound<&Real>, Bound<&Real>),
    ) -> Result<Pieces<RootCount>> {
        ctx.call(|| {
            let interval = Interval::new(ctx, &range)?;
            let (critical, is_discriminant) = self.critical_polynomials(ctx)?;
            let _held = ctx.hold_copies("the discriminant", critical.iter().map(Poly::bytes).sum())?;
            let mut found = breakpoints(ctx, &critical, None)?;
            for end in interval.ends() {
                let at_end = self.transposed(ctx)?.at(ctx, end)?;
                if at_end.degree() > Some(0) {
                    found = merge(ctx, found, Breakpoint::of_roots(&at_end.roots(ctx, ..)?, critical.len()))?;
                }
            }
            let points: Vec<Real> = found.iter().map(|point| point.at.clone()).collect();
            let in_gap = |i: usize| {
                let sample = rational_between(ctx, i.checked_sub(1).map(|i| &points[i]), points.get(i))?;
                RootCount::of(ctx, &self.at_rational(ctx, &sample)?.into(), interval)
            };
            let mut below = in_gap(0)?;
            let mut cells = vec![Some(below)];
            for (i, point) in found.iter().enumerate() {
                ctx.advance(i, found.len())?;
                let above = in_gap(i + 1)?;
                let at = match (below, above) {
                    // The discriminant vanishes to an order of at least deg gcd(f, f′). So at a simple root
                    // f has one double root, which splits into two real roots on one side and none on the other.
                    // It is not an end, so both are in the interval or neither is.
                    (RootCount::Finite(m), RootCount::Finite(n))
                        if is_discriminant && point.vanishing == [(1, 1)] =>
                    {
                        RootCount::Finite(m.midpoint(n))
                    }
                    _ => RootCount::of(ctx, &self.at(ctx, &point.at)?, interval)?,
                };
                cells.extend([Some(at), Some(above)]);
                below = above;
            }
            Ok(Pieces::from_cells(&points, cells))
        })
    }

    /// A positive multiple of f(a, x), with the variable and the parameter exchanged.
    fn transposed(&self, ctx: &Context) -> Result<Self> {
        let coeffs = self.cleared(ctx)?;
        let len = coeffs.iter().map(|c| c.coeffs().len()).max().unwrap_or(0);
        let slots = len as f64 * (size_of::<Poly>() + coeffs.len() * size_of::<BigInt>()) as f64;
        ctx.reserve("the polynomial at an end", slots + 2.0 * self.bytes())?;
        let column = |power: usize| {
            ctx.check()?;
            let entries = coeffs.iter().map(|c| c.coeffs().get(power).cloned().unwrap_or_default());
            Ok(IntPoly::new(entries.collect()).into())
        };
        (0..len).map(column).collect::<Result<_>>().map(Self::new)
    }

    /// The leading coefficient, then a polynomial that vanishes wherever else roots meet, and whether that is
    /// the discriminant.
    fn critical_polynomials(&self, ctx: &Context) -> Result<(Vec<Poly>, bool)> {
        let coeffs = self.cleared(ctx)?;
        let mut critical: Vec<Poly> = self.coeffs().last().cloned().into_iter().collect();
        if coeffs.len() <= 2 || coeffs.iter().all(|c| c.degree() == 0) {
            return Ok((critical, false));
        }
        let scaled = coeffs.iter().enumerate().skip(1).map(|(power, c)| c.scaled(ctx, &power.into()));
        let pair = KroneckerPair::new(ctx, &coeffs, &scaled.collect::<Result<Vec<IntPoly>>>()?)?;
        let resultant = Poly::from(pair.resultant(ctx)?);
        critical.push(match resultant.is_zero() {
            true => pair.last_subresultant_lead(ctx)?.into(),
            false => resultant.div_rem(ctx, &critical[0])?.0,
        });
        Ok((critical, !resultant.is_zero()))
    }
}
