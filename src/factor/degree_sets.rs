//! A quick proof of irreducibility at low degree, by the degrees of the factors modulo several primes (Musser,
//! 1978), eight primes to a vector.
//!
//! Let Q be the matrix of a ↦ aᵖ modulo f and p. If p exceeds the degree n, the trace of Qᵏ is the number of
//! distinct roots of f in the field of pᵏ elements. Those numbers give the degrees of the factors of f modulo
//! p. The degree of a factor over Z is a sum of some of them, for every p. The cost is O(n⁴) vector operations.

use crate::context::Context;
use crate::error::Result;
use crate::modular::{Field, Wide};
use crate::poly::IntPoly;
use crate::simd::{Block, LANES, Lanes, kernel};

const HIGHEST_DEGREE: usize = 16;

/// Each row's product is below 2⁵⁰.
const PRIMES: [[u8; LANES]; 2] = [[17, 19, 23, 29, 31, 37, 41, 43], [47, 53, 59, 61, 67, 71, 73, 79]];

/// Whether these primes show that a polynomial of degree 2 or more is irreducible over Q.
pub(super) fn is_surely_irreducible(ctx: &Context, poly: &IntPoly) -> Result<bool> {
    let n = poly.degree();
    if !(2..=HIGHEST_DEGREE).contains(&n) {
        return Ok(false);
    }
    // Bit d is set while a factor of degree d may exist.
    let mut possible = (1u32 << n) - 2;
    for primes in PRIMES {
        let coeffs =
            Field::new(primes.iter().map(|&p| u64::from(p)).product()).residues(ctx, poly.coeffs())?;
        let counts = count_roots(primes, &coeffs);
        for mut exact in (0..LANES).map(|lane| counts.map(|count| usize::from(count[lane]))) {
            // `exact[k]` becomes the number of roots of degree exactly k.
            let mut sums = 1u32;
            for k in 1..=n {
                let count = exact[k];
                for multiple in (2 * k..=n).step_by(k).filter(|_| count > 0) {
                    exact[multiple] -= count;
                }
                (0..count).step_by(k).for_each(|_| sums |= sums << k);
            }
            // Fewer than n distinct roots mean a repeated factor, or a lead that the prime divides.
            if sums >> n == 1 {
                possible &= sums;
            }
            if possible == 0 {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

kernel! {
    /// Entry k holds, for each prime, the trace of Qᵏ for the monic polynomial lⁿ⁻¹·f(x/l), where l is f's lead.
    /// Residues are under 41, so every sum below is exact.
    fn count_roots(primes: [u8; LANES], coeffs: &'a [f64]) -> [[u8; LANES]; HIGHEST_DEGREE + 1] {
        let (n, moduli) = (coeffs.len() - 1, primes.map(f64::from));
        let (field, zero, one) = (Wide::<V>::of_each(moduli), V::splat(0.0), V::splat(1.0));
        let mut storage = vec![Block::ZERO; 3 * n * n + 4 * n];
        let (negated, storage) = storage.split_at_mut(n);
        let (power, storage) = storage.split_at_mut(n);
        let (product, storage) = storage.split_at_mut(2 * n);
        let (matrix, storage) = storage.split_at_mut(n * n);
        let (mut lower, mut higher) = storage.split_at_mut(n * n);
        let (lead, mut scale) = (field.reduce(V::splat(coeffs[n])), zero - one);
        for (slot, &c) in negated.iter_mut().zip(coeffs).rev() {
            slot.0 = field.reduce(field.reduce(V::splat(c)) * scale).to_array();
            scale = field.reduce(scale * lead);
        }
        // xᵖ, by squaring, and shifting in the lanes whose exponent has the bit.
        power[0].0 = one.to_array();
        for bit in (0..=primes[LANES - 1].ilog2()).rev() {
            multiply::<V>(power, power, product);
            let set = V::from_array(primes.map(|p| f64::from(p >> bit & 1)));
            let mut below = zero;
            for slot in product.iter_mut() {
                let here = V::from_array(slot.0);
                (slot.0, below) = (set.mul_add(below - here, here).to_array(), here);
            }
            reduce(field, product, negated, power);
        }
        matrix[0].0 = one.to_array();
        matrix[n..2 * n].copy_from_slice(power);
        for i in 2..n {
            multiply::<V>(&matrix[(i - 1) * n..i * n], power, product);
            reduce(field, product, negated, &mut matrix[i * n..][..n]);
        }
        // With lower = Qᵃ⁻¹ and higher = Qᵃ, their product and the latter's square give two traces.
        for i in 0..n {
            lower[i * n + i].0 = one.to_array();
        }
        higher.copy_from_slice(matrix);
        let mut counts = [[0; LANES]; HIGHEST_DEGREE + 1];
        for (k, count) in counts.iter_mut().enumerate().take(n + 1).skip(1) {
            if k % 2 == 1 && k > 1 {
                for (row, out) in higher.chunks_exact(n).zip(lower.chunks_exact_mut(n)) {
                    for (j, out) in out.iter_mut().enumerate() {
                        out.0 = field.reduce(row_by_column::<V>(row, matrix, j)).to_array();
                    }
                }
                std::mem::swap(&mut lower, &mut higher);
            }
            let mut trace = zero;
            for (j, row) in if k % 2 == 1 { &*lower } else { &*higher }.chunks_exact(n).enumerate() {
                trace = trace + row_by_column::<V>(row, higher, j);
            }
            for ((count, trace), p) in count.iter_mut().zip(field.reduce(trace).to_array()).zip(primes) {
                *count = (trace as i32 + if trace < 0.0 { i32::from(p) } else { 0 }) as u8;
            }
        }
        counts
    }
}

#[inline(always)]
fn row_by_column<V: Lanes>(row: &[Block], matrix: &[Block], column: usize) -> V {
    let mut sum = V::splat(0.0);
    for (i, entry) in row.iter().enumerate() {
        sum = V::from_array(entry.0).mul_add(V::from_array(matrix[i * row.len() + column].0), sum);
    }
    sum
}

#[inline(always)]
fn multiply<V: Lanes>(a: &[Block], b: &[Block], product: &mut [Block]) {
    for (k, out) in product.iter_mut().enumerate() {
        let mut sum = V::splat(0.0);
        for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
            sum = V::from_array(a[i].0).mul_add(V::from_array(b[k - i].0), sum);
        }
        out.0 = sum.to_array();
    }
}

/// The remainder by the monic polynomial whose lower coefficients, negated, are `negated`.
#[inline(always)]
fn reduce<V: Lanes>(field: Wide<V>, product: &mut [Block], negated: &[Block], remainder: &mut [Block]) {
    let n = negated.len();
    for shift in (0..n).rev() {
        let top = field.reduce(V::from_array(product[n + shift].0));
        for (slot, c) in product[shift..][..n].iter_mut().zip(negated).rev() {
            slot.0 = top.mul_add(V::from_array(c.0), V::from_array(slot.0)).to_array();
        }
    }
    for (out, slot) in remainder.iter_mut().zip(product) {
        out.0 = field.reduce(V::from_array(slot.0)).to_array();
    }
}
