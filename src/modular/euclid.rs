//! Euclid's algorithm modulo a prime: gcd, resultant, inverse and square-free decomposition (Yun, 1976).
//!
//! Each costs O(n²) operations at degree n. Long gcds use the half-gcd recursion (Moenck, 1973), which costs
//! O(M(n)·log n), where M(n) is the cost of a product.

use std::mem::{swap, take};

use super::field::Products;
use super::{Field, Residues};
use crate::context::Context;
use crate::error::Result;
use crate::simd::{LANES, kernel};

/// From this length on a gcd uses the half-gcd recursion, if products are fast.
const HALF_GCD: usize = if cfg!(test) { 150 } else { 4000 };

/// Below this length that recursion takes single steps.
const SINGLE_STEPS: usize = if cfg!(test) { 20 } else { 256 };

/// The most coefficients that are updated between two checks of the context.
const BATCH: usize = 1 << 18;

/// The rows (u, v) of a matrix that takes (a, b) to two consecutive remainders u·a + v·b.
type CofactorMatrix = [[Residues; 2]; 2];

impl Field {
    /// The monic gcd; zero only if both are zero.
    pub fn gcd(self, ctx: &Context, a: Residues, b: Residues) -> Result<Residues> {
        let (mut a, mut b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        ctx.reserve("a gcd of polynomials", 24.0 * a.len() as f64)?;
        while b.len() > 1 {
            if b.len() >= HALF_GCD && self.multiplies_fast(a.len()) && a.len() > b.len() {
                ctx.reserve("a gcd of polynomials", 100.0 * a.len() as f64)?;
                [a, b] = self.apply(ctx, &self.half_gcd(ctx, &a, &b)?, &a, &b)?;
            } else if a.len() == b.len() + 1 {
                ctx.check()?;
                normal_steps(self, &mut a, &mut b, None);
                continue;
            }
            if !b.is_empty() {
                a = self.remainder(ctx, a, &b)?;
                swap(&mut a, &mut b);
            }
        }
        Ok(if b.is_empty() { self.monic(a) } else { vec![1.0] })
    }

    /// The resultant of two nonzero polynomials, by Res(A, B) = (−1)ᵃᵇ·lead(B)ᵃ⁻ᶜ·Res(B, A mod B) for
    /// degrees a, b and c.
    pub fn resultant(self, ctx: &Context, mut a: Residues, mut b: Residues) -> Result<f64> {
        let mut fraction = [1.0; 2];
        while b.len() > 1 {
            ctx.check()?;
            if a.len() == b.len() + 1 {
                normal_steps(self, &mut a, &mut b, Some(&mut fraction));
                continue;
            }
            let (len, sign) = (a.len(), if (a.len() | b.len()).is_multiple_of(2) { -1.0 } else { 1.0 });
            a = self.remainder(ctx, a, &b)?;
            fraction[0] = self.mul(sign * fraction[0], self.pow(b[b.len() - 1], (len - a.len()) as u64));
            swap(&mut a, &mut b);
        }
        let last = b.first().map_or(0.0, |&c| self.pow(c, a.len() as u64 - 1));
        Ok(self.mul(self.mul(fraction[0], last), self.inverse(fraction[1])))
    }

    /// The inverse of a modulo a polynomial of higher degree that is coprime to it.
    pub fn inverse_modulo(self, ctx: &Context, a: &[f64], modulus: &[f64]) -> Result<Residues> {
        let (mut previous, mut current) = ([modulus.to_vec(), Vec::new()], [a.to_vec(), vec![1.0]]);
        while current[0].len() > 1 {
            let [rest, cofactor] = previous;
            let (quotient, rest) = self.div_rem(ctx, rest, &current[0])?;
            let cofactor = self.sub(cofactor, &self.product(ctx, &quotient, &current[1])?);
            (previous, current) = (current, [rest, cofactor]);
        }
        let [unit, cofactor] = current;
        Ok(self.scaled(cofactor, self.inverse(unit[0])))
    }

    /// Yun's algorithm: monic factors with their multiplicities, ascending. The degree is below the prime.
    pub fn squarefree_factors(self, ctx: &Context, whole: Residues) -> Result<Vec<(Residues, usize)>> {
        ctx.reserve("a square-free decomposition", 48.0 * whole.len() as f64)?;
        let derivative = self.derivative(&whole);
        let common = self.gcd(ctx, whole.clone(), derivative.clone())?;
        if common.len() == 1 {
            return Ok(vec![(whole, 1)]);
        }
        let (mut rest, mut weighted) =
            (self.quotient(ctx, whole, &common)?, self.quotient(ctx, derivative, &common)?);
        let (mut factors, mut multiplicity) = (Vec::new(), 0);
        while rest.len() > 1 {
            ctx.check()?;
            multiplicity += 1;
            weighted = self.sub(weighted, &self.derivative(&rest));
            let factor = self.gcd(ctx, rest.clone(), weighted.clone())?;
            if factor.len() > 1 {
                (rest, weighted) =
                    (self.quotient(ctx, rest, &factor)?, self.quotient(ctx, weighted, &factor)?);
                factors.push((factor, multiplicity));
            }
        }
        Ok(factors)
    }

    /// The matrix that takes (a, b) to the consecutive remainders whose degrees lie on either side of deg a/2,
    /// for deg a > deg b. The quotients down to there depend only on the upper halves of a and b, so two calls
    /// of half the size find them.
    fn half_gcd(self, ctx: &Context, a: &[f64], b: &[f64]) -> Result<CofactorMatrix> {
        let half = a.len() / 2;
        let mut matrix = [[vec![1.0], Vec::new()], [Vec::new(), vec![1.0]]];
        let mut pair = if a.len() < SINGLE_STEPS || b.len() <= half {
            [a.to_vec(), b.to_vec()]
        } else {
            matrix = self.half_gcd(ctx, &a[half..], &b[half..])?;
            self.apply(ctx, &matrix, a, b)?
        };
        while pair[1].len() > half {
            let (quotient, remainder) = self.div_rem(ctx, take(&mut pair[0]), &pair[1])?;
            pair = [take(&mut pair[1]), remainder];
            let [upper, lower] = &mut matrix;
            for (upper, lower) in upper.iter_mut().zip(lower) {
                *upper = self.sub(take(upper), &self.product(ctx, &quotient, lower)?);
                swap(upper, lower);
            }
            if a.len() >= SINGLE_STEPS && pair[1].len() > half {
                let cut = 2 * half + 1 - pair[0].len();
                let second = self.half_gcd(ctx, &pair[0][cut..], &pair[1][cut..])?;
                let [u, next_u] = self.apply(ctx, &second, &matrix[0][0], &matrix[1][0])?;
                let [v, next_v] = self.apply(ctx, &second, &matrix[0][1], &matrix[1][1])?;
                return Ok([[u, v], [next_u, next_v]]);
            }
        }
        ctx.check()?;
        Ok(matrix)
    }

    fn apply(self, ctx: &Context, matrix: &CofactorMatrix, a: &[f64], b: &[f64]) -> Result<[Residues; 2]> {
        let row = |[u, v]: &[Residues; 2]| -> Result<Residues> {
            Ok(self.add_scaled(self.product(ctx, u, a)?, 1.0, &self.product(ctx, v, b)?))
        };
        Ok([row(&matrix[0])?, row(&matrix[1])?])
    }
}

kernel! {
    /// Replaces (A, B) by (B, l²·A mod B), where l is the lead of B, while deg A = deg B + 1 ≥ 2 and for at
    /// most `BATCH` updates. Nothing is inverted. `fraction` is a numerator and a denominator, updated so that
    /// its product with Res(A, B) keeps its value.
    fn normal_steps(field: Field, a: &'a mut Residues, b: &'a mut Residues, fraction: Option<&'a mut [f64; 2]>) {
        let (wide, exact, mut fraction) = (field.wide::<V>(), field.sums_exactly(3), fraction);
        let (mut a_len, mut b_len, mut work) = (a.len(), b.len(), 0);
        let padded = a_len.next_multiple_of(LANES);
        a.resize(padded, 0.0);
        b.resize(padded, 0.0);
        // Scaling A by l² multiplies the resultant by (l²)^(deg B − 1). `squares` is the product of the l² so
        // far. The denominator takes it once at each later step, and the remaining power of it at the end.
        let mut squares = 1.0;
        while a_len == b_len + 1 && b_len > 1 && work < BATCH {
            let (lead, top) = (b[b_len - 1], a[b_len]);
            let square = field.mul(lead, lead);
            let constant = field.reduce(field.mul(top, b[b_len - 2]) - field.mul(lead, a[b_len - 1]));
            let (scale, linear, constant) = (V::splat(square), V::splat(-field.mul(lead, top)), V::splat(constant));
            let mut below = V::splat(0.0);
            let blocks = a_len.div_ceil(LANES);
            for (a, &b) in a.as_chunks_mut::<LANES>().0[..blocks].iter_mut().zip(b.as_chunks::<LANES>().0) {
                let (x, y) = (V::from_array(*a), V::from_array(b));
                let shifted = y.shift_up(std::mem::replace(&mut below, y));
                *a = match exact {
                    true => wide.reduce(scale.mul_add(x, linear.mul_add(shifted, constant * y))),
                    false => Products::new(V::splat(0.0)).plus(scale, x).plus(linear, shifted).plus(constant, y).reduced(wide),
                }
                .to_array();
            }
            (a_len, work) = (b_len - 1, work + a_len);
            while a_len > 0 && a[a_len - 1] == 0.0 {
                a_len -= 1;
            }
            if let Some([numer, denom]) = &mut fraction {
                if a_len + 1 < b_len {
                    *numer = field.mul(*numer, field.pow(lead, (b_len - 1 - a_len) as u64));
                }
                *denom = field.mul(*denom, squares);
                squares = field.mul(squares, square);
            }
            swap(a, b);
            swap(&mut a_len, &mut b_len);
        }
        if let Some([_, denom]) = fraction {
            *denom = field.mul(*denom, field.pow(squares, a_len as u64 - 2));
        }
        a.truncate(a_len);
        b.truncate(b_len);
    }
}
