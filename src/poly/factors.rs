//! The public form of a factorisation.

use num_rational::BigRational;
use num_traits::One;

use super::{IntPoly, Poly};
use crate::bigint;
use crate::context::Context;
use crate::error::Result;

/// A polynomial as a number times powers of primitive integer polynomials with positive leading
/// coefficients.
#[derive(Clone, Debug)]
pub struct Factors<P = Poly> {
    /// In lowest terms, with a positive denominator.
    pub(crate) content: BigRational,
    pub(crate) factors: Vec<(P, usize)>,
}

impl<P: PartialEq> PartialEq for Factors<P> {
    fn eq(&self, other: &Self) -> bool {
        bigint::same_ratio(&self.content, &other.content) && self.factors == other.factors
    }
}

impl<P: Eq> Eq for Factors<P> {}

impl Factors {
    /// Completes the factors of the nonzero `whole` with their content.
    pub(crate) fn of(ctx: &Context, whole: &Poly, factors: Vec<(IntPoly, usize)>) -> Result<Self> {
        // The leads give the content with no gcd.
        let mut content = whole.numer().lead().clone();
        for (factor, multiplicity) in factors.iter().filter(|(factor, _)| !factor.lead().is_one()) {
            content =
                bigint::div_floor(ctx, &content, &bigint::pow(ctx, factor.lead(), *multiplicity as u64)?)?.0;
        }
        let factors =
            factors.into_iter().map(|(factor, multiplicity)| (factor.into(), multiplicity)).collect();
        Ok(Self { content: BigRational::new_raw(content, whole.denom().clone()), factors })
    }
}

impl<P> Factors<P> {
    /// The number in front, which carries the sign.
    pub fn content(&self) -> &BigRational {
        &self.content
    }

    /// Each factor with its multiplicity.
    pub fn factors(&self) -> &[(P, usize)] {
        &self.factors
    }
}
