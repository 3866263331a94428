//! The variations of f(x, a) as a step function of the parameter (André 1885). They change only where a
//! coefficient vanishes.
//!
//! It costs the positive roots of each coefficient, and one pass over the signs for each distinct root.

use super::Pieces;
use super::cells::{Breakpoint, breakpoints};
use crate::chain::FilteredPoint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::mpoly::ParametricPoly;
use crate::poly::Poly;
use crate::real::Real;
use crate::sign::variations;

impl ParametricPoly {
    /// The coefficients that are not zero, with their powers, from the highest.
    pub(crate) fn terms(&self) -> Result<(Vec<usize>, Vec<Poly>)> {
        if self.coeffs().is_empty() {
            return Err(Error::zero_polynomial());
        }
        Ok(self.coeffs().iter().cloned().enumerate().rev().filter(|(_, c)| !c.is_zero()).unzip())
    }

    /// The sign variations of the coefficients for every positive value of the parameter.
    /// [`Pieces::with_value`] then gives the values with a chosen number of variations, such as
    /// [`Pieces::least`] or [`Pieces::greatest`].
    pub fn variations(&self, ctx: &Context) -> Result<Pieces<usize>> {
        ctx.call(|| {
            // Nothing is evaluated: a sign is known at +∞, and changes at each root of odd multiplicity.
            let (coeffs, zero) = (self.terms()?.1, Real::from(0));
            let count = |signs: &[i8]| Some(variations(signs.iter().copied()));
            let mut signs: Vec<i8> = coeffs.iter().map(|c| c.numer().sign_at_infinity(true)).collect();
            let (mut points, mut values) = (Vec::new(), vec![count(&signs)]);
            for Breakpoint { at, vanishing } in breakpoints(ctx, &coeffs, Some(&zero))?.into_iter().rev() {
                ctx.check()?;
                let after: Vec<i8> = vanishing.iter().map(|&(i, _)| std::mem::take(&mut signs[i])).collect();
                values.push(count(&signs));
                for ((i, times), sign) in vanishing.into_iter().zip(after) {
                    signs[i] = if times % 2 == 1 { -sign } else { sign };
                }
                values.push(count(&signs));
                points.push(at);
            }
            points.push(zero);
            values.extend([None, None]);
            points.reverse();
            values.reverse();
            Ok(Pieces::from_cells(&points, values))
        })
    }

    /// The sign variations of the coefficients for one value of the parameter, of any sign.
    pub fn variations_at(&self, ctx: &Context, parameter: &Real) -> Result<usize> {
        ctx.call(|| {
            if self.coeffs().is_empty() {
                return Err(Error::zero_polynomial());
            }
            let point = FilteredPoint::new(ctx, parameter)?;
            let sign = |c: &Poly| ctx.tick().and_then(|()| point.sign_of(ctx, c.numer()));
            let signs = self.coeffs().iter().map(sign).collect::<Result<Vec<_>>>()?;
            Ok(variations(signs))
        })
    }
}
