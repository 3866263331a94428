//! The public calls that factor.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Factors, Poly};
use crate::sort::sort_by;

/// How factors are found. All methods give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FactorMethod {
    /// Factoring modulo a prime, Hensel lifting, and recombination by subsets or by lattice reduction.
    #[default]
    Auto,
    /// Gergonne's search among the divisors of the polynomial's values. Only for small polynomials.
    Gergonne,
}

impl Poly {
    /// The irreducible factors over Q, ordered by degree and then by coefficients from the constant up.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let found = Poly::parse(&ctx, "2x^4 + 8")?.factor(&ctx)?;
    /// assert_eq!(found.content().to_string(), "2");
    /// assert_eq!(found.factors()[0], (Poly::parse(&ctx, "x^2 - 2x + 2")?, 1));
    /// assert_eq!(found.factors()[1], (Poly::parse(&ctx, "x^2 + 2x + 2")?, 1));
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn factor(&self, ctx: &Context) -> Result<Factors> {
        self.factor_by(ctx, FactorMethod::Auto)
    }

    /// [`Poly::factor`] by a chosen method.
    pub fn factor_by(&self, ctx: &Context, method: FactorMethod) -> Result<Factors> {
        ctx.call(|| {
            if self.is_zero() {
                return Err(Error::domain("the zero polynomial has no factorisation"));
            }
            let mut factors = match method {
                FactorMethod::Auto => self.numer().irreducible_factors(ctx)?,
                FactorMethod::Gergonne => self.numer().gergonne_factors(ctx)?,
            };
            sort_by(&mut factors, |(a, _), (b, _)| (a.degree(), a.coeffs()).cmp(&(b.degree(), b.coeffs())));
            Factors::of(ctx, self, factors)
        })
    }
}
