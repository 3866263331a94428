//! Composed sums and products: the polynomial whose roots are the sums, or the products, of those of two others.
//!
//! Its power sums follow from theirs: Σ(αβ)ᵏ = Σαᵏ·Σβᵏ, and Σ(α + β)ᵏ is their binomial convolution. For
//! degrees m and n and leading coefficients a and b, aⁿ·bᵐ times the monic polynomial is a resultant, so it has
//! integer coefficients.
//!
//! The method is that of Bostan, Flajolet, Salvy and Schost (2006). Here it takes O(m²n²) products for each prime.

use super::multimodular::{Factorials, SizeBound, log_measure, power_sums, termwise};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Composition {
    Sum,
    Product,
}

impl Composition {
    /// A bound on a composition of this degree.
    ///
    /// The coefficients sum in size to at most aⁿ·bᵐ·∏(1 + |root|), and 1 + |root| is at most 3, or for a
    /// product 2, times max(1, |α|)·max(1, |β|). Each polynomial comes with how often its roots occur.
    pub(crate) fn size_bound(self, degree: usize, operands: [(&IntPoly, usize); 2]) -> SizeBound {
        let (what, each) = match self {
            Self::Sum => ("a sum of algebraic numbers", 1.585),
            Self::Product => ("a product of algebraic numbers", 1.0),
        };
        let measure: f64 = operands.iter().map(|&(poly, times)| times as f64 * log_measure(poly)).sum();
        SizeBound { what, degree: degree as f64, bits: each * degree as f64 + measure }
    }

    fn full_size_bound(self, p: &IntPoly, q: &IntPoly) -> SizeBound {
        self.size_bound(p.degree().saturating_mul(q.degree()), [(p, q.degree()), (q, p.degree())])
    }

    /// Refuses a composition that would pass the limits.
    pub fn reserve(self, ctx: &Context, p: &IntPoly, q: &IntPoly) -> Result<()> {
        self.full_size_bound(p, q).reserve(ctx)
    }

    /// The composition of two polynomials that are not constant.
    pub fn of(self, ctx: &Context, p: &IntPoly, q: &IntPoly) -> Result<IntPoly> {
        let degree = p.degree().saturating_mul(q.degree());
        self.full_size_bound(p, q).reconstruct(ctx, &|field| {
            let (Some(ours), Some(theirs)) = (p.monic_modulo(ctx, field)?, q.monic_modulo(ctx, field)?)
            else {
                return Ok(None);
            };
            let (ours, theirs) =
                (power_sums(ctx, field, &ours, degree)?, power_sums(ctx, field, &theirs, degree)?);
            let factorials = Factorials::new(field, degree);
            let sums = match self {
                Self::Sum => factorials.binomial_convolution(ctx, &ours, &theirs)?,
                Self::Product => termwise(field, &ours, &theirs),
            };
            let lead = |p: &IntPoly, q: &IntPoly| field.pow(field.residue(p.lead()), q.degree() as u64);
            Ok(Some(field.scaled(factorials.with_power_sums(ctx, &sums)?, field.mul(lead(p, q), lead(q, p)))))
        })
    }
}
