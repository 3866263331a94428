//! The number of distinct real roots of f(x, a), as a step function of a.
//!
//! While the degree in x and that of gcd(f, f′) stay the same, so does the number of distinct complex roots.
//! They then move without meeting, and none can leave the real line. One can enter or leave an interval only
//! through an end e, where f(e, a) = 0. If that holds for every a, then e is always a root, and no other meets it.
//!
//! This is a cylindrical decomposition of the plane (Collins 1975). It costs the discriminant in x, its real roots,
//! and a count of roots in each gap between them. At a degenerate value the signs of the principal subresultants
//! count the roots on the whole line. Only an interval needs a count with algebraic coefficients.

use std::ops::{Bound, RangeBounds};

use num_bigint::BigInt;

use super::Pieces;
use super::cells::{Breakpoint, breakpoints, merge, rational_between};
use crate::context::{Context, Held};
use crate::error::Result;
use crate::mpoly::{MultiPoly, ParametricPoly};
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
            let (critical, squarefree) = self.critical_polynomials(ctx)?;
            let _held = ctx.hold_copies("the discriminant", critical.iter().map(Poly::bytes).sum())?;
            let (mut principal, mut held) = (None, ctx.hold("the subresultants", squarefree.bytes())?);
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
                        if critical.len() == 2 && point.vanishing == [(1, 1)] =>
                    {
                        RootCount::Finite(m.midpoint(n))
                    }
                    _ if interval.is_line()
                        && point.vanishing.iter().all(|&(index, _)| index > 0)
                        && point.at.to_rational(ctx)?.is_none() =>
                    {
                        let principal = match &mut principal {
                            Some(known) => known,
                            unknown => unknown.insert(signed_principal(ctx, &squarefree, &mut held)?),
                        };
                        RootCount::Finite(count_by_signs(ctx, principal, &point.at)?)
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

    /// The leading coefficient and, if roots can meet, the discriminant of the square-free part; and that part.
    /// Where the lead is not zero, the part has the same roots as f.
    fn critical_polynomials(&self, ctx: &Context) -> Result<(Vec<Poly>, MultiPoly)> {
        let mut critical: Vec<Poly> = self.coeffs().last().cloned().into_iter().collect();
        if self.coeffs().len() <= 2 || self.coeffs().iter().all(|c| c.degree() <= Some(0)) {
            return Ok((critical, MultiPoly::ZERO));
        }
        let mut poly = self.to_multi(ctx)?;
        let _held = ctx.hold("the polynomial", 2.0 * poly.bytes())?;
        let mut discriminant = poly.discriminant(ctx, 0)?;
        if discriminant.is_zero() {
            poly = poly.squarefree_part(ctx)?;
            discriminant = poly.discriminant(ctx, 0)?;
        }
        critical.push(discriminant.to_dense(ctx, 1)?.into());
        Ok((critical, poly))
    }
}

/// The principal coefficients of f, f′ and their signed subresultants, as far as they are not zero, each with its
/// distance from the top. They are added to `held`.
fn signed_principal(ctx: &Context, poly: &MultiPoly, held: &mut Held<'_>) -> Result<Vec<(usize, Poly)>> {
    let (degree, mut signed) = (poly.degree(0), Vec::new());
    let lead = poly.coeff(ctx, 0, degree)?;
    let lower = poly.principal_subresultants(ctx, &poly.derivative(ctx)?, 0, 0..degree - 1)?;
    held.add(lower.iter().map(MultiPoly::bytes).sum())?;
    for (k, c) in [lead.copy(ctx)?, lead].into_iter().chain(lower.into_iter().rev()).enumerate() {
        if !c.is_zero() {
            held.add((c.degree(1) * size_of::<BigInt>()) as f64)?;
            signed.push((k, c.times_reversal_sign(k).to_dense(ctx, 1)?.into()));
        }
    }
    Ok(signed)
}

/// The number of distinct real roots where the lead is not zero. Two successive nonzero signs at a distance d add
/// nothing if d is even, and else their product times (−1)^(d(d−1)/2) (Sturm–Habicht).
fn count_by_signs(ctx: &Context, principal: &[(usize, Poly)], at: &Real) -> Result<usize> {
    let (mut count, mut last) = (0_isize, (0, 0));
    for (k, c) in principal {
        let sign = c.sign_at(ctx, at)?;
        if sign != 0 {
            count += isize::from([0, 1, 0, -1][(k - last.0) % 4] * sign * last.1);
            last = (*k, sign);
        }
    }
    Ok(count as usize)
}
