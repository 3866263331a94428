//! Quick proofs that two number fields are linearly disjoint. All the sums, or products, of their generators'
//! conjugates are then conjugate, so the composed polynomial is a power of the minimal one and needs no factoring.
//!
//! For degree n it tries at most 10n primes p, each for O(log p) products modulo the polynomials and a gcd.

use num_integer::Integer;

use crate::context::Context;
use crate::error::Result;
use crate::modular::primes::{is_odd_prime, word_primes};
use crate::modular::{Field, Modulus, Residues};
use crate::poly::IntPoly;
use crate::real::number::Real;

/// A polynomial of degree n has a root modulo at least one prime in n, and a quadratic or a cubic has none modulo
/// one in three. So this many times n primes seldom all fail.
const TRIALS_PER_DEGREE: usize = 10;

/// Whether each of two minimal polynomials is seen to stay irreducible over the other's field. `false` proves
/// nothing.
///
/// Coprime degrees suffice. Otherwise a simple root of one modulo p embeds its field in the p-adic numbers
/// (Hensel). If the other has no root modulo p, it has none there, and up to degree 3 that means no factor.
pub(crate) fn are_surely_disjoint(ctx: &Context, a: &IntPoly, b: &IntPoly) -> Result<bool> {
    if a.degree().gcd(&b.degree()) == 1 {
        return Ok(true);
    }
    let (low, high) = if a.degree() <= b.degree() { (a, b) } else { (b, a) };
    if low.degree() > 3 || low == high {
        return Ok(false);
    }
    // Modulo a prime below the degree, roots are more often multiple.
    let primes = (high.degree().min(1 << 30) as u32..u32::MAX).filter(|&n| is_odd_prime(n));
    for field in primes.take(TRIALS_PER_DEGREE * high.degree()).map(|p| Field::new(p.into())) {
        ctx.check()?;
        let Some(low) = low.monic_modulo(ctx, field)? else { continue };
        if linear_factors(ctx, field, low)?.len() == 1
            && let Some(high) = high.monic_modulo(ctx, field)?
        {
            let (slope, roots) = (field.derivative(&high), linear_factors(ctx, field, high)?);
            if roots.len() > 1 && !field.remainder(ctx, slope, &roots)?.is_empty() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Whether two numbers are made from quadratic irrationals alone, and no product of the second's discriminants is a
/// square in the first's field. `false` proves nothing.
///
/// Such a product would be a square times a product of the first's (Kummer), and so have its Legendre symbols. Sums of
/// k square roots have a root modulo only one prime in 2ᵏ, so [`are_surely_disjoint`] is slow to show this.
pub(crate) fn are_independent_square_roots(ctx: &Context, numbers: [&Real; 2]) -> Result<bool> {
    let (Some(first), Some(second)) = (numbers[0].discriminants(ctx)?, numbers[1].discriminants(ctx)?) else {
        return Ok(false);
    };
    let mut symbols = vec![0_u64; first.len() + second.len()];
    for (bit, field) in word_primes().take(64).enumerate() {
        ctx.check()?;
        let residues: Vec<f64> = first.iter().chain(&second).map(|d| field.residue(d)).collect();
        if !residues.contains(&0.0) {
            for (symbols, residue) in symbols.iter_mut().zip(residues) {
                *symbols |= u64::from(field.pow(residue, field.modulus() / 2) != 1.0) << bit;
            }
        }
    }
    // Gaussian elimination modulo 2. No row has the leading bit of an earlier one.
    let mut rows = Vec::new();
    for (i, symbols) in symbols.into_iter().enumerate() {
        match rows.iter().fold(symbols, |rest, row| rest.min(rest ^ row)) {
            0 if i >= first.len() => return Ok(false),
            rest => rows.push(rest),
        }
    }
    Ok(true)
}

/// The product of the distinct linear factors, which is the gcd with xᵖ − x.
fn linear_factors(ctx: &Context, field: Field, monic: Residues) -> Result<Residues> {
    let (ring, x) = (Modulus::new(ctx, field, monic)?, [0.0, 1.0]);
    let power = ring.pow(ctx, &x, field.modulus())?;
    field.gcd(ctx, ring.poly, field.sub(power, &x))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::real::Composition;

    #[test]
    fn a_proof_is_given_only_where_factoring_agrees() -> Result<()> {
        let (ctx, mut rng) = (&Context::new(), fastrand::Rng::with_seed(1));
        let mut irreducible = |degree: usize| loop {
            let coeffs: Vec<i64> =
                (0..=degree).map(|i| rng.i64(if i < degree { -3 } else { 1 }..=3)).collect();
            let (factor, _) = IntPoly::from_i64(&coeffs).irreducible_factors(ctx).unwrap().swap_remove(0);
            if factor.degree() == degree {
                return factor;
            }
        };
        let (mut proved, mut entangled) = (0, 0);
        for round in 0..600 {
            let (a, b) = (irreducible(2 + round % 2), irreducible([2, 3, 2, 3, 4, 6][round % 6]));
            let is_disjoint = Composition::Sum.of(ctx, &a, &b)?.irreducible_factors(ctx)?.len() == 1;
            let is_proved = are_surely_disjoint(ctx, &a, &b)?;
            assert!(is_disjoint || !is_proved, "{a:?} and {b:?}");
            (proved, entangled) = (proved + usize::from(is_proved), entangled + usize::from(!is_disjoint));
        }
        assert!(proved > 500 && entangled > 5, "{proved} and {entangled}");
        Ok(())
    }
}
