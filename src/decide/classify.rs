//! The number of distinct real roots of f(x, a), as a step function of a.
//!
//! While the degree in x and that of gcd(f, f′) stay the same, so does the number of distinct complex roots.
//! They then move without meeting, and none can leave the real line.

use super::Pieces;
use super::cells::{breakpoints, rational_between};
use super::projection::Packed;
use crate::context::Context;
use crate::error::Result;
use crate::mpoly::ParametricPoly;
use crate::poly::{IntPoly, Poly};
use crate::real::{AlgebraicPoly, Real};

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
    fn of(ctx: &Context, poly: &AlgebraicPoly) -> Result<Self> {
        let _held = ctx.hold_copies("the polynomial at one value", poly.bytes())?;
        poly.degree().map_or(Ok(Self::Infinite), |_| poly.count_roots(ctx, ..).map(Self::Finite))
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
        ctx.call(|| {
            let (critical, is_discriminant) = self.critical_polynomials(ctx)?;
            let _held = ctx.hold_copies("the discriminant", critical.iter().map(Poly::bytes).sum())?;
            let found = breakpoints(ctx, &critical, None)?;
            let points: Vec<Real> = found.iter().map(|point| point.at.clone()).collect();
            let in_gap = |i: usize| {
                let sample = rational_between(ctx, i.checked_sub(1).map(|i| &points[i]), points.get(i))?;
                RootCount::of(ctx, &self.at_rational(ctx, &sample)?.into())
            };
            let mut below = in_gap(0)?;
            let mut cells = vec![Some(below)];
            for (i, point) in found.iter().enumerate() {
                ctx.advance(i, found.len())?;
                let above = in_gap(i + 1)?;
                let at = match (below, above) {
                    // The discriminant vanishes to an order of at least deg gcd(f, f′). So at a simple root
                    // f has one double root, which parts into two real roots on one side and none on the other.
                    (RootCount::Finite(m), RootCount::Finite(n))
                        if is_discriminant && point.vanishing == [(1, 1)] =>
                    {
                        RootCount::Finite(m.midpoint(n))
                    }
                    _ => RootCount::of(ctx, &self.at(ctx, &point.at)?)?,
                };
                cells.extend([Some(at), Some(above)]);
                below = above;
            }
            Ok(Pieces::from_cells(&points, cells))
        })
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
        let packed = Packed::new(ctx, &coeffs, &scaled.collect::<Result<Vec<IntPoly>>>()?)?;
        let resultant = Poly::from(packed.resultant(ctx)?);
        critical.push(match resultant.is_zero() {
            true => packed.last_subresultant_lead(ctx)?.into(),
            false => resultant.div_rem(ctx, &critical[0])?.0,
        });
        Ok((critical, !resultant.is_zero()))
    }
}
