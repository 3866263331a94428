//! The variations of f(x, a) as a step function of the parameter (André 1885). They change only where a
//! coefficient vanishes.

use super::Pieces;
use crate::arith::sign::variations;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{ParametricPoly, Poly};
use crate::real::Real;

impl ParametricPoly {
    /// The coefficients that are not zero, with their powers, from the highest.
    pub(super) fn terms(&self) -> Result<(Vec<usize>, Vec<Poly>)> {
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
            let count = |signs: &[i8]| Ok(Some(variations(signs.iter().copied())));
            Pieces::from_signs(ctx, &self.terms()?.1, Some(&Real::from(0)), count)
        })
    }

    /// The sign variations of the coefficients for one value of the parameter, of any sign.
    pub fn variations_at(&self, ctx: &Context, parameter: &Real) -> Result<usize> {
        ctx.call(|| {
            let signs =
                self.terms()?.1.iter().map(|c| c.sign_at(ctx, parameter)).collect::<Result<Vec<_>>>()?;
            Ok(variations(signs))
        })
    }
}
