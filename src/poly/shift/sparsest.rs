//! Polynomials that are a rational shift away from sparse: P(x) = S(ax + b), where S has few terms.
//!
//! Such a P cancels by as many bits as its degree, and S not at all. Finding S takes a pass over P for each term.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// Below this degree a shift is cheap.
pub(crate) const LEAST_DEGREE: usize = 32;
/// The first and the most orders of the polynomial that shows the centre, and the degree that pays for each order.
const FIRST_ORDER: usize = 3;
const MOST_ORDER: usize = 64;
const DEGREE_PER_ORDER: usize = 24;
/// The search for terms may make this many whole passes over P, and one more for so many of the degree.
const LEAST_PASSES: usize = 4;
const MOST_PASSES: usize = 128;
const DEGREE_PER_PASS: usize = 16;

/// P(x) is a positive multiple of `poly`(`scale`·x + `offset`), and the scale is positive.
pub(crate) struct SparseForm {
    pub poly: IntPoly,
    pub scale: BigInt,
    pub offset: BigInt,
}

impl IntPoly {
    /// Whether the upper coefficients bulge as binomial coefficients do. This takes constant time, and proves nothing.
    #[inline]
    pub(crate) fn has_binomial_bulge(&self) -> bool {
        let (n, step) = (self.degree(), self.degree() / 4);
        let bits = |steps: usize| self.coeff(n - steps * step).bits();
        n >= LEAST_DEGREE && bits(2) > 0 && 2 * bits(1) >= bits(0) + bits(2) + step as u64
    }

    /// The sparse form about a centre other than 0, if there is one with a gap near its top.
    pub(crate) fn sparse_form(&self, ctx: &Context) -> Result<Option<SparseForm>> {
        let n = self.degree();
        if n < LEAST_DEGREE || self.coeff(n - 1).is_zero() && self.coeff(n - 3).is_zero() {
            return Ok(None);
        }
        let mut linear = self.centre(ctx, FIRST_ORDER)?;
        if linear.is_none() && n / DEGREE_PER_ORDER > FIRST_ORDER {
            linear = self.centre(ctx, MOST_ORDER.min(n / DEGREE_PER_ORDER))?;
        }
        let Some([offset, scale]) = linear.filter(|[offset, _]| !offset.is_zero()) else { return Ok(None) };
        Ok(self.in_powers_of(ctx, &scale, &offset)?.map(|poly| SparseForm { poly, scale, offset }))
    }

    /// A guess at [b, a], with a > 0. The derivative of S that has degree `order` keeps only the terms above the first
    /// gap, so it has a multiple root at 0. So has that of P, at −b/a.
    fn centre(&self, ctx: &Context, order: usize) -> Result<Option<[BigInt; 2]>> {
        let lowest = self.degree() - order;
        let top = &self.coeffs()[lowest..];
        let _held = ctx.hold_copies("a sparse form", top.iter().map(|c| c.bits() as f64 / 8.0).sum())?;
        let (mut coeffs, mut binomial) = (Vec::with_capacity(order + 1), BigInt::one());
        for (j, c) in top.iter().enumerate() {
            coeffs.push(bigint::mul(ctx, c, &binomial)?);
            binomial = binomial * (lowest + j + 1) / (j + 1);
        }
        let derivative = Self::new(coeffs);
        if derivative.is_evidently_squarefree() {
            return Ok(None);
        }
        let repeated =
            derivative.squarefree_factors(ctx)?.pop().filter(|(_, multiplicity)| *multiplicity > 1);
        Ok(repeated.and_then(|(factor, _)| factor.into_coeffs().try_into().ok()))
    }

    /// A positive multiple of S, unless it has too many terms.
    ///
    /// With y = ax + b, the operator y·d/dx − a·e multiplies yʲ by a·(j − e). So it removes the term of degree e and
    /// keeps the others. If the first k terms are removed in turn, the lead that is left is sₑ·aᵉ·∏ a·(e − eᵢ). And
    /// aⁿ·S has whole coefficients.
    fn in_powers_of(&self, ctx: &Context, a: &BigInt, b: &BigInt) -> Result<Option<Self>> {
        let n = self.degree();
        let mut work = (n + 1) * (LEAST_PASSES + n / DEGREE_PER_PASS).min(MOST_PASSES);
        let mut held = ctx.hold("a sparse form", 2.0 * self.bytes())?;
        let (mut rest, mut terms) = (self.copy(ctx)?, Vec::<(usize, BigInt)>::new());
        while !rest.is_zero() {
            let e = rest.degree();
            let Some(left) = work.checked_sub(e + 1 + terms.len()) else { return Ok(None) };
            work = left;
            terms.push((e, rest.lead().clone()));
            held.add(e as f64 * (a.bits().max(b.bits()) + 32) as f64 / 8.0)?;
            let mut coeffs = rest.into_coeffs();
            for i in 0..e {
                let [own, next] = coeffs.get_disjoint_mut([i, i + 1]).expect("two places");
                let carried = bigint::mul(ctx, next, &(b * (i + 1)))?;
                *own = carried - bigint::mul(ctx, own, &(a * (e - i)))?;
            }
            coeffs.pop();
            rest = Self::new(coeffs);
        }
        if 4 * terms.len() > n {
            return Ok(None);
        }
        let mut coeffs = ctx.filled(BigInt::ZERO, n + 1)?;
        for (k, (e, lead)) in terms.iter().enumerate() {
            let factors: BigInt = terms[..k].iter().map(|(above, _)| -BigInt::from(above - e)).product();
            // Each of the k terms above has a degree of its own, so k ≤ n − e.
            let scaled = bigint::times_power(ctx, lead, a, n - e - k)?;
            coeffs[*e] = bigint::div_floor(ctx, &scaled, &factors)?.0;
            held.add(coeffs[*e].bits() as f64 / 8.0)?;
        }
        Self::new(coeffs).primitive(ctx).map(Some)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, trials};

    #[test]
    fn planted_forms_come_back() {
        trials(1, 20, |ctx, rng| {
            let n = rng.usize(LEAST_DEGREE..130);
            let mut coeffs = vec![BigInt::ZERO; n + 1];
            for power in [0, 1, rng.usize(..n - 5), n - rng.usize(..2 + usize::from(n >= 120)), n] {
                coeffs[power] = integer(rng, 20);
            }
            let sparse = IntPoly::new(coeffs).primitive(ctx).unwrap();
            let bits = 1 + (rng.u64(..80) >> rng.u32(..6));
            let linear = IntPoly::new(vec![integer(rng, bits), integer(rng, bits)]).normalized(ctx).unwrap();
            let poly = sparse.compose(ctx, &linear).unwrap();
            let form = poly.sparse_form(ctx).unwrap().unwrap();
            assert_eq!((form.poly, IntPoly::new(vec![form.offset, form.scale])), (sparse, linear));
            let spoilt = poly.plus(IntPoly::from_i64(&vec![1; n - 6]));
            assert!(spoilt.sparse_form(ctx).unwrap().is_none());
        });
    }
}
