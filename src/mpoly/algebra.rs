//! Elimination, gcds and square-free parts over Q, from those of the numerators.

use super::{MPoly, MultiPoly};
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};

impl MPoly {
    /// The determinant of Sylvester's matrix in a variable; 0 if either polynomial is zero.
    pub fn resultant(&self, ctx: &Context, other: &Self, variable: usize) -> Result<Self> {
        ctx.call(|| {
            self.wider(other).check_variable(variable)?;
            self.minor(ctx, other, variable, 0, self.numer().resultant(ctx, other.numer(), variable)?)
        })
    }

    /// The discriminant in a variable that occurs.
    pub fn discriminant(&self, ctx: &Context, variable: usize) -> Result<Self> {
        ctx.call(|| {
            self.check_variable(variable)?;
            let Some(lower) = self.numer().degree(variable).checked_sub(1) else {
                return Err(Error::domain(format!(
                    "the polynomial is constant in {}",
                    self.variables()[variable]
                )));
            };
            let denom = bigint::pow(ctx, self.denom(), 2 * lower as u64)?;
            self.sibling(ctx, self.numer().discriminant(ctx, variable)?, &denom)
        })
    }

    /// The subresultants S₀, S₁, … in a variable, as many as the lower degree in it. Sⱼ has a degree of at most j,
    /// and S₀ is the resultant. Their signs are those of Sylvester's matrix, with the rows of `self` first.
    pub fn subresultants(&self, ctx: &Context, other: &Self, variable: usize) -> Result<Vec<Self>> {
        self.minors(ctx, other, variable, &|all| {
            self.numer().subresultants(ctx, other.numer(), variable, all)
        })
    }

    /// The coefficient of the j-th power in each Sⱼ of [`MPoly::subresultants`]. Where a leading coefficient is not
    /// zero, the index of the first of these that is not zero is the degree of the gcd.
    pub fn principal_subresultants(&self, ctx: &Context, other: &Self, variable: usize) -> Result<Vec<Self>> {
        self.minors(ctx, other, variable, &|all| {
            self.numer().principal_subresultants(ctx, other.numer(), variable, all)
        })
    }

    fn minors(
        &self,
        ctx: &Context,
        other: &Self,
        variable: usize,
        of_numerators: &dyn Fn(std::ops::Range<usize>) -> Result<Vec<MultiPoly>>,
    ) -> Result<Vec<Self>> {
        ctx.call(|| {
            self.wider(other).check_variable(variable)?;
            let all = of_numerators(0..self.numer().degree(variable).min(other.numer().degree(variable)))?;
            let each = |poly: &MultiPoly| 2.0 * size_of::<Self>() as f64 + poly.bytes();
            let mut held = ctx.hold("the subresultants", all.iter().map(each).sum())?;
            let scaled = |(j, numer)| {
                let minor = ctx.tick().and_then(|()| self.minor(ctx, other, variable, j, numer))?;
                held.add(minor.denom().bits() as f64 / 8.0).map(|()| minor)
            };
            all.into_iter().enumerate().map(scaled).collect()
        })
    }

    /// A part of Sⱼ, from that of the numerators. Each row of the matrix brings a denominator.
    fn minor(
        &self,
        ctx: &Context,
        other: &Self,
        variable: usize,
        j: usize,
        numer: MultiPoly,
    ) -> Result<Self> {
        if numer.is_zero() || self.denom().bits() + other.denom().bits() == 2 {
            return Ok(self.wider(other).whole(numer));
        }
        let ours = bigint::pow(ctx, self.denom(), (other.numer().degree(variable) - j) as u64)?;
        let denom = bigint::times_power(ctx, &ours, other.denom(), self.numer().degree(variable) - j)?;
        self.wider(other).sibling(ctx, numer, &denom)
    }

    /// The greatest common divisor, with coprime integer coefficients and a positive first term; zero only if both
    /// polynomials are zero.
    pub fn gcd(&self, ctx: &Context, other: &Self) -> Result<Self> {
        ctx.call(|| Ok(self.wider(other).whole(self.numer().gcd(ctx, other.numer())?)))
    }

    /// The product of the distinct irreducible factors, scaled as a gcd is.
    pub fn squarefree_part(&self, ctx: &Context) -> Result<Self> {
        ctx.call(|| Ok(self.whole(self.nonzero()?.squarefree_part(ctx)?)))
    }

    /// The square-free decomposition: coprime square-free factors, scaled as a gcd is, by ascending multiplicity.
    /// The polynomial is a number times the product of their powers.
    pub fn squarefree_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        ctx.call(|| {
            let factors = self.nonzero()?.squarefree_factors(ctx)?;
            Ok(factors.into_iter().map(|(factor, times)| (self.whole(factor), times)).collect())
        })
    }

    fn nonzero(&self) -> Result<&MultiPoly> {
        if self.is_zero() {
            Err(Error::domain("the zero polynomial has no factors"))
        } else {
            Ok(self.numer())
        }
    }
}
