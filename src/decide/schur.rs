//! The values of a parameter for which all the roots of f(x, a) lie inside the unit circle.
//!
//! x = (w + 1)/(w − 1) takes the left half-plane to the disc. So while f keeps its degree n, it is Schur stable exactly
//! if g = (w − 1)ⁿ·f(x) has that degree too and is Hurwitz stable. The lead of g is f(1).

use num_bigint::BigInt;
use num_traits::One;

use super::cells::breakpoints;
use super::{Pieces, RealSet};
use crate::context::Context;
use crate::error::Result;
use crate::mpoly::ParametricPoly;
use crate::poly::{IntPoly, Poly};
use crate::real::Real;

const WHAT: &str = "the mapped polynomial";

impl ParametricPoly {
    /// The values of the parameter for which the polynomial is Schur stable: it is not zero, and every root has a
    /// modulus under 1. Where the degree drops, the polynomial that is left is judged.
    ///
    /// ```
    /// use std::ops::Bound::Excluded;
    /// use sturm::{Context, ParametricPoly, Poly};
    ///
    /// let ctx = Context::new();
    /// let coeffs = [&[0, 1][..], &[-1], &[1]].map(|c| Poly::from_i64(&ctx, c).unwrap());
    /// let gains = ParametricPoly::new(coeffs.to_vec()).schur_set(&ctx)?; // x² − x + a
    /// let [only] = gains.as_slice() else { panic!() };
    /// assert_eq!((&only.lo, &only.hi), (&Excluded(0.into()), &Excluded(1.into())));
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn schur_set(&self, ctx: &Context) -> Result<RealSet> {
        ctx.call(|| {
            let mapped = self.to_half_plane(ctx, self.coeffs().len())?;
            let _held = ctx.hold_copies(WHAT, mapped.bytes())?;
            let (Some(lead), Some(at_one)) = (self.coeffs().last(), mapped.coeffs().last()) else {
                return Ok(Pieces::from_cells(&[], vec![None]));
            };
            let crossings = mapped.crossings(ctx)?;
            let _held = ctx.hold_copies("Hurwitz's determinant", crossings.bytes())?;
            let found = breakpoints(ctx, &[lead.clone(), at_one.clone(), crossings], None)?;
            let points: Vec<Real> = found.iter().map(|point| point.at.clone()).collect();
            Pieces::from_samples(
                ctx,
                &points,
                |sample| Ok(is_stable(ctx, &self.at_rational(ctx, sample)?)?.then_some(())),
                |i| {
                    let degree_drops = found[i].vanishing.iter().any(|&(index, _)| index == 0);
                    Ok((degree_drops && self.is_schur_stable_at(ctx, &points[i])?).then_some(()))
                },
            )
        })
    }

    fn is_schur_stable_at(&self, ctx: &Context, value: &Real) -> Result<bool> {
        let Some(degree) = self.degree_at(ctx, value)? else { return Ok(false) };
        let mapped = self.to_half_plane(ctx, degree + 1)?;
        let _held = ctx.hold_copies(WHAT, mapped.bytes())?;
        Ok(mapped.degree_at(ctx, value)? == Some(degree) && mapped.is_stable_at(ctx, value)?)
    }

    /// A multiple of g for the first `len` coefficients. The map is linear, so each power of a goes on its own.
    fn to_half_plane(&self, ctx: &Context, len: usize) -> Result<Self> {
        let coeffs = &self.cleared(ctx)?[..len];
        let mut held = ctx.hold(WHAT, self.bytes())?;
        let mut columns = Vec::new();
        for power in 0..coeffs.iter().map(|c| c.coeffs().len()).max().unwrap_or(0) {
            let column = IntPoly::gather(ctx, coeffs.iter().map(|c| c.coeff(power).clone()))?;
            let column = to_half_plane(ctx, column, len)?;
            held.add(2.0 * column.bytes() + (len * size_of::<BigInt>()) as f64)?;
            columns.push(column);
        }
        let row = |power| {
            IntPoly::gather(ctx, columns.iter().map(|column| column.coeff(power).clone())).map(Poly::from)
        };
        Ok(Self::new((0..len).map(row).collect::<Result<_>>()?))
    }
}

/// (w − 1)ⁿ·P(1 + 2/(w − 1)), for a polynomial that has at most `len` = n + 1 coefficients.
pub(super) fn to_half_plane(ctx: &Context, poly: IntPoly, len: usize) -> Result<IntPoly> {
    if poly.is_zero() {
        return Ok(poly);
    }
    let (one, missing) = (BigInt::one(), len - poly.coeffs().len());
    let moved = poly.shifted(ctx, &one)?;
    let _held = ctx.hold(WHAT, moved.bytes())?;
    moved.stretched(ctx, &2.into(), &one)?.reversed(ctx)?.inflated(ctx, missing, 1)?.shifted(ctx, &-one)
}

/// The polynomial is not zero. The roots of a stable one multiply to less than 1, which spares much of the counting.
fn is_stable(ctx: &Context, poly: &Poly) -> Result<bool> {
    let (numer, _held) = (poly.numer(), ctx.hold_copies("the polynomial at one value", poly.bytes())?);
    let may_be = numer.coeff(0).magnitude() < numer.lead().magnitude();
    Ok(numer.degree() == 0 || may_be && poly.count_by_unit_circle(ctx)?.inside == numer.degree())
}
