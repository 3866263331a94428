//! The values of a parameter for which all the roots of f(x, a) have negative real parts.
//!
//! Write f = E(x²) + x·O(x²). While the degree holds, a root reaches the imaginary axis only where f(0) or the
//! resultant of E and O vanishes. There f has the root 0 or two opposite roots, and is not stable.
//!
//! That resultant stands for the determinant of order n − 1 in Hurwitz (1895). The cost is that resultant, its
//! real roots, and one test of stability in each gap between them.

use super::cells::breakpoints;
use super::{Pieces, RealSet};
use crate::context::Context;
use crate::error::Result;
use crate::mpoly::{MultiPoly, ParametricPoly};
use crate::poly::{IntPoly, Poly};
use crate::real::{Real, rational_beside};

impl ParametricPoly {
    /// The values of the parameter for which the polynomial is Hurwitz stable: it is not zero, and every root
    /// has a negative real part. Where the degree drops, the polynomial that is left is judged.
    ///
    /// ```
    /// use std::ops::Bound::Excluded;
    /// use sturm::{Context, ParametricPoly, Poly};
    ///
    /// let ctx = Context::new();
    /// let coeffs = [&[0, 1][..], &[2], &[3], &[1]].map(|c| Poly::from_i64(&ctx, c).unwrap());
    /// let gains = ParametricPoly::new(coeffs.to_vec()).hurwitz_set(&ctx)?; // x³ + 3x² + 2x + a
    /// let [only] = gains.as_slice() else { panic!() };
    /// assert_eq!((&only.lo, &only.hi), (&Excluded(0.into()), &Excluded(6.into())));
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn hurwitz_set(&self, ctx: &Context) -> Result<RealSet> {
        ctx.call(|| {
            let Some(lead) = self.coeffs().last() else { return Ok(Pieces::from_cells(&[], vec![None])) };
            let crossings = self.crossings(ctx)?;
            let _held = ctx.hold_copies("Hurwitz's determinant", crossings.bytes())?;
            let found = breakpoints(ctx, &[lead.clone(), crossings], None)?;
            let points: Vec<Real> = found.iter().map(|point| point.at.clone()).collect();
            Pieces::from_samples(
                ctx,
                &points,
                |sample| Ok(is_stable(ctx, &self.at_rational(ctx, sample)?)?.then_some(())),
                |i| {
                    let degree_drops = found[i].vanishing.iter().any(|&(index, _)| index == 0);
                    Ok((degree_drops && self.is_stable_at(ctx, &points[i])?).then_some(()))
                },
            )
        })
    }

    /// f(0) times the resultant of E and O.
    pub(super) fn crossings(&self, ctx: &Context) -> Result<Poly> {
        let coeffs = self.cleared(ctx)?;
        if coeffs.len() <= 2 {
            return Ok(self.coeffs()[0].clone());
        }
        let [even, odd] =
            [0, 1].map(|first| coeffs[first..].iter().step_by(2).cloned().collect::<Vec<IntPoly>>());
        let (even, odd) = (MultiPoly::from_nested(ctx, &even)?, MultiPoly::from_nested(ctx, &odd)?);
        let _held = ctx.hold("the even and odd parts", 2.0 * (even.bytes() + odd.bytes()))?;
        Ok(even.resultant(ctx, &odd, 0)?.to_dense(ctx, 1)?.mul(ctx, &coeffs[0])?.into())
    }

    /// Without the terms that vanish at `value`, the polynomial is as stable there as at a fraction nearby.
    pub(super) fn is_stable_at(&self, ctx: &Context, value: &Real) -> Result<bool> {
        let Some(degree) = self.degree_at(ctx, value)? else { return Ok(false) };
        let rest = Self::new(self.coeffs()[..=degree].to_vec());
        let critical = rest.crossings(ctx)?.mul(ctx, &rest.coeffs()[degree])?;
        if critical.sign_at(ctx, value)? == 0 {
            return Ok(false);
        }
        is_stable(ctx, &rest.at_rational(ctx, &rational_beside(ctx, &critical, value, true)?)?)
    }
}

/// The polynomial is not zero. A stable one has coefficients of one sign, which spares most of the counting.
fn is_stable(ctx: &Context, poly: &Poly) -> Result<bool> {
    let (numer, _held) = (poly.numer(), ctx.hold_copies("the polynomial at one value", poly.bytes())?);
    let one_sign = numer.variations() == 0 && numer.terms().count() == numer.coeffs().len();
    Ok(one_sign && poly.count_by_axis(ctx)?.left == numer.degree())
}
