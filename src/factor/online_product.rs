//! Polynomials as series Σ aⱼ·qʲ, whose digits aⱼ are polynomials, and their online product: digit j of a
//! product is computed as soon as digit j of each factor is known.
//!
//! That digit is the carry, plus Σ aᵢ·bⱼ₋ᵢ over 0 < i < j, plus aⱼ·b₀ + a₀·bⱼ. Only the last two terms depend
//! on the new digits, so Hensel lifting can try those cheaply. Digit j costs j + 1 products of polynomials.

use super::q_adic::Radix;
use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;
use crate::poly::IntPoly;
use crate::simd::{LANES, kernel};

/// The digits of one polynomial.
#[derive(Default)]
pub(super) struct QAdicPoly {
    pub first: Vec<f64>,
    pub newest: Vec<f64>,
    /// Row i holds the digits of coefficient i, with 0 in place of the first. A right-hand factor stores them
    /// in descending order, so that a digit of a product is a sum of dot products.
    history: Vec<f64>,
    row: usize,
    pub descending: bool,
    /// For a product: the part of the new digit that does not depend on the new digits of the factors.
    known: Vec<f64>,
    pub carry: Vec<f64>,
}

impl QAdicPoly {
    pub fn new(first: Vec<f64>, descending: bool) -> Self {
        let zeros = vec![0.0; first.len()];
        Self {
            first,
            newest: zeros.clone(),
            known: zeros.clone(),
            carry: zeros,
            descending,
            ..Self::default()
        }
    }

    #[inline(always)]
    fn place(&self, digit: usize) -> usize {
        if self.descending { self.row - LANES - digit } else { digit }
    }

    pub fn make_room(&mut self, digits: usize) {
        let row = digits.next_multiple_of(LANES) + LANES;
        let (mut history, offset) =
            (vec![0.0; row * self.first.len()], if self.descending { row - self.row } else { 0 });
        for (new, old) in history.chunks_exact_mut(row).zip(self.history.chunks_exact(self.row.max(1))) {
            new[offset..][..old.len()].copy_from_slice(old);
        }
        (self.history, self.row) = (history, row);
    }

    pub fn record(&mut self, digit: usize) {
        let place = self.place(digit);
        for (row, &new) in self.history.chunks_exact_mut(self.row).zip(&self.newest) {
            row[place] = new;
        }
    }

    /// The polynomial that the first `digits` digits make, in base q.
    pub fn value(&self, ctx: &Context, radix: &mut Radix, digits: usize) -> Result<IntPoly> {
        ctx.check()?;
        let coeffs = self.history.chunks_exact(self.row).zip(&self.first).map(|(row, &first)| {
            ctx.tick()?;
            radix.value(ctx, digits, |j| if j == 0 { first } else { row[self.place(j)] } as i64)
        });
        coeffs.collect()
    }
}

kernel! {
    /// For the coefficients of the product at `powers`, adds Σ aᵢ·bⱼ₋ᵢ over 0 < i < j = `digit` to the old
    /// carry, and splits the sum into `known` and a new carry.
    ///
    /// Digits are below q, so a sum of [`Field::exact_terms`] products is exact, and each such sum is split at
    /// once. A carry is under n·j·q < 2²⁶·√n·j, far below 2⁵² for any degree n and j that fit in memory
    /// together.
    pub(super) fn add_inner_digit_products(
        field: Field,
        left: &'a QAdicPoly,
        right: &'a QAdicPoly,
        product: &'a mut QAdicPoly,
        digit: usize,
        powers: std::ops::Range<usize>,
    ) {
        let (wide, len, start) = (field.wide::<V>(), digit.next_multiple_of(LANES), right.place(digit));
        let run = LANES * field.exact_terms();
        for k in powers.start..powers.end.min(product.first.len()) {
            let (mut low, mut high) = (V::splat(0.0), V::splat(0.0));
            let terms = (k + 1).saturating_sub(right.first.len())..left.first.len().min(k + 1);
            for i in terms.take(if digit > 1 { usize::MAX } else { 0 }) {
                let (mut a, mut b) = (&left.history[i * left.row..][..len], &right.history[(k - i) * right.row + start..][..len]);
                while !a.is_empty() {
                    let (mut sum, count) = (V::splat(0.0), a.len().min(run));
                    for (a, b) in a[..count].as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
                        sum = V::from_array(*a).mul_add(V::from_array(*b), sum);
                    }
                    let (quotient, remainder) = wide.split(sum);
                    (low, high, a, b) = (low + remainder, high + quotient, &a[count..], &b[count..]);
                }
            }
            let (quotient, remainder) = field.split(product.carry[k] + low.sum());
            (product.known[k], product.carry[k]) = (remainder, quotient + high.sum());
        }
    }
}

/// Computes the product's newest digit as `known` + aⱼ·b₀ + a₀·bⱼ modulo q. The quotient goes into the carry
/// only if `is_final`, since the first call at each digit is a trial with aⱼ = bⱼ = 0 at the leaves.
pub(super) fn find_digit(
    ctx: &Context,
    field: Field,
    [left, right]: [&QAdicPoly; 2],
    product: &mut QAdicPoly,
    is_final: bool,
) -> Result<()> {
    product.newest.copy_from_slice(&product.known);
    add_exact_product(ctx, &mut product.newest, &left.newest, &right.first)?;
    add_exact_product(ctx, &mut product.newest, &left.first, &right.newest)?;
    reduce_with_carries(field, &mut product.newest, if is_final { &mut product.carry } else { &mut [] });
    Ok(())
}

/// The first digit of a product is given, so its carry is (a₀·b₀ − that digit)/q.
pub(super) fn find_first_carry(
    ctx: &Context,
    field: Field,
    [left, right]: [&QAdicPoly; 2],
    product: &mut QAdicPoly,
) -> Result<()> {
    let mut excess: Vec<_> = product.first.iter().map(|c| -c).collect();
    add_exact_product(ctx, &mut excess, &left.first, &right.first)?;
    reduce_with_carries(field, &mut excess, &mut product.carry);
    // Only the product with the lead, whose first digit starts as zero, has a remainder.
    product.first.iter_mut().zip(excess).for_each(|(first, rest)| *first += rest);
    Ok(())
}

fn add_exact_product(ctx: &Context, sum: &mut [f64], a: &[f64], b: &[f64]) -> Result<()> {
    const ROWS: usize = 256;
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    for (i, part) in short.chunks(ROWS).enumerate() {
        if long.len() > ROWS {
            ctx.check()?;
        }
        add_rows(&mut sum[i * ROWS..], part, long);
    }
    Ok(())
}

kernel! {
    fn add_rows(sum: &'a mut [f64], short: &'a [f64], long: &'a [f64]) {
        for (i, &a) in short.iter().enumerate() {
            if a != 0.0 {
                for (sum, &b) in sum[i..].iter_mut().zip(long) {
                    *sum = a.mul_add(b, *sum);
                }
            }
        }
    }
}

kernel! {
    /// Reduces each sum, and adds its quotient to its carry if it has one.
    fn reduce_with_carries(field: Field, sums: &'a mut [f64], carries: &'a mut [f64]) {
        for (&sum, carry) in sums.iter().zip(carries) {
            *carry += field.split(sum).0;
        }
        for sum in sums {
            *sum = field.reduce(*sum);
        }
    }
}
