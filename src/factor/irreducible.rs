//! The irreducible factors of a polynomial over Z. Its structure is used first: the degrees of its factors
//! modulo small primes, its square-free parts, and the form g(xᵈ). A cubic needs only its rational roots. What is left
//! goes to `zassenhaus`.

use num_integer::Integer;
use num_traits::One;

use super::{degree_sets, zassenhaus};
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The primes ℓ for which a polynomial g is tried as a divisor of g(xˡ).
const CYCLOTOMIC_TRIALS: [usize; 5] = [2, 3, 5, 7, 11];

impl IntPoly {
    /// The irreducible factors, primitive and with positive leads, with their multiplicities, in no set order.
    /// `self` is not zero.
    pub fn irreducible_factors(&self, ctx: &Context) -> Result<Vec<(Self, usize)>> {
        if self.degree() <= 3 {
            return self.cubic_factors(ctx);
        }
        if degree_sets::is_surely_irreducible(ctx, self)? {
            return Ok(vec![(self.copy(ctx)?.normalized(ctx)?, 1)]);
        }
        let mut factors = Vec::new();
        for (mut part, multiplicity) in self.squarefree_factors(ctx)? {
            if part.valuation() > 0 {
                factors.push((Self::from_i64(&[0, 1]), multiplicity));
                part = part.deflated(ctx, 1, 1)?;
            }
            let stride = part.stride_above(0);
            if stride > 0 {
                let degrees_tested = stride == 1 && part.degree() == self.degree();
                let core = if stride == 1 { part } else { part.deflated(ctx, 0, stride)? };
                for factor in split(ctx, core, degrees_tested)? {
                    factors.extend(
                        inflate(ctx, factor, stride)?.into_iter().map(|factor| (factor, multiplicity)),
                    );
                }
            }
        }
        Ok(factors)
    }
}

/// The factors of a primitive square-free polynomial with a positive lead and a constant term.
fn split(ctx: &Context, poly: IntPoly, degrees_tested: bool) -> Result<Vec<IntPoly>> {
    if poly.degree() <= 3 {
        return Ok(poly.cubic_factors(ctx)?.into_iter().map(|(factor, _)| factor).collect());
    }
    if !degrees_tested && degree_sets::is_surely_irreducible(ctx, &poly)? {
        return Ok(vec![poly]);
    }
    // The precision of the lifting grows with the length of the lead, so a much shorter constant takes its
    // place.
    if poly.coeff(0).bits() + 32 < poly.lead().bits() {
        let factors = zassenhaus::factor(ctx, poly.reversed(ctx)?.normalized(ctx)?)?;
        return factors.iter().map(|factor| factor.reversed(ctx)?.normalized(ctx)).collect();
    }
    zassenhaus::factor(ctx, poly)
}

/// The factors of g(x^`stride`) for an irreducible g other than x, one prime of the stride at a time.
fn inflate(ctx: &Context, irreducible: IntPoly, mut stride: usize) -> Result<Vec<IntPoly>> {
    let cyclotomic = stride > 1 && is_surely_cyclotomic(ctx, &irreducible)?;
    let mut factors = vec![irreducible];
    while let Some(prime) = (2..=stride).find(|d| stride.is_multiple_of(*d)) {
        stride /= prime;
        for factor in std::mem::take(&mut factors) {
            ctx.check()?;
            let inflated = factor.copy(ctx)?.inflated(ctx, 0, prime)?;
            if cyclotomic {
                // Φₘ(xᵖ) is Φₘₚ if p divides m, and Φₘ·Φₘₚ if not.
                match inflated.div_exact(ctx, &factor)? {
                    Some(cofactor) => factors.extend([factor, cofactor]),
                    None => factors.push(inflated),
                }
            } else if may_have_power_as_root(ctx, &factor, prime)? {
                factors.extend(split(ctx, inflated, false)?);
            } else {
                factors.push(inflated);
            }
        }
    }
    Ok(factors)
}

/// If an irreducible g divides g(xˡ), then ℓ-th powers permute its roots, so they are roots of unity.
fn is_surely_cyclotomic(ctx: &Context, poly: &IntPoly) -> Result<bool> {
    let is_palindrome = || poly.coeffs().iter().eq(poly.coeffs().iter().rev());
    if poly.lead().is_one() && poly.coeff(0).magnitude().is_one() && (poly.degree() == 1 || is_palindrome()) {
        let fits =
            |prime: &usize| ctx.reserve_poly("a trial", (2 * prime * poly.degree()) as f64, 0.0, 0.0).is_ok();
        for prime in CYCLOTOMIC_TRIALS.into_iter().take_while(fits) {
            if poly.copy(ctx)?.inflated(ctx, 0, prime)?.div_exact(ctx, poly)?.is_some() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Capelli: for an irreducible g with a root α, g(xᵖ) factors only if α is a p-th power in Q(α). Then its norm,
/// (−1)ⁿ·g(0)/lead(g), is a p-th power in Q.
fn may_have_power_as_root(ctx: &Context, poly: &IntPoly, prime: usize) -> Result<bool> {
    let constant = if poly.degree().is_odd() { -poly.coeff(0) } else { poly.coeff(0).clone() };
    let norm = bigint::ratio(ctx, &constant, poly.lead())?;
    let is_power = |n| bigint::exact_root(ctx, n, prime as u64).map(|root| root.is_some());
    Ok(is_power(norm.numer())? && is_power(norm.denom())?)
}
