//! Evaluation and interpolation at roots of unity, modulo a prime in each lane.
//!
//! The points are r₀ = 1, r₁ = −1, r₂ and so on, with r₂ₖ² = rₖ and r₂ₖ₊₁ = −r₂ₖ. For a power of two m, *node* k of
//! size m is a polynomial modulo xᵐ − rₖ, whose roots are the m points from r at km on. It splits into nodes 2k and
//! 2k + 1 of half the size. Any number of points is a few whole nodes, so none is wasted on reaching a power of two.

use super::lanes::{Primes, get, put};
use crate::context::Context;
use crate::error::Result;
use crate::modular::primes::TWO_ADICITY;
use crate::modular::{Field, Wide};
use crate::simd::{Block, LANES, Lanes, kernel};

/// The number of points is rounded up to this many significant bits, which bounds the number of nodes.
const NODES: u32 = 5;

/// How many points serve for a polynomial with `len` coefficients.
pub(super) fn points_for(len: usize) -> usize {
    len.next_multiple_of((len.next_power_of_two() >> NODES).max(1))
}

/// The points, as many as a power of two.
pub(super) struct Points(Vec<Block>);

impl Points {
    pub fn new(ctx: &Context, primes: &Primes, count: usize) -> Result<Self> {
        let mut points = ctx.filled(Block([1.0; LANES]), count.next_power_of_two())?;
        fill_points(ctx, primes, &mut points).map(|()| Self(points))
    }

    /// rₖ to a power. As a power of a primitive root, rₖ has the bits of k in reverse for its exponent.
    #[inline(always)]
    pub fn power(&self, k: usize, exponent: usize) -> &Block {
        let reversed = (k as u32).reverse_bits().wrapping_mul(exponent as u32);
        &self.0[reversed.reverse_bits() as usize]
    }

    #[inline(always)]
    fn inverse(&self, k: usize) -> &Block {
        self.power(k, u32::MAX as usize)
    }

    /// From a node to its values.
    #[inline(always)]
    pub fn evaluate<V: Lanes>(
        &self,
        ctx: &Context,
        field: Wide<V>,
        node: usize,
        all: &mut [Block],
    ) -> Result<()> {
        for level in 0..all.len().ilog2() {
            let size = all.len() >> level;
            for (k, part) in all.chunks_exact_mut(size).enumerate() {
                let root: V = get(&self.0[2 * ((node << level) + k)]);
                let (low, high) = part.split_at_mut(size / 2);
                for (low, high) in low.iter_mut().zip(high) {
                    ctx.tick()?;
                    let (a, b) = (get::<V>(low), field.mul(get(high), root));
                    (*low, *high) = (put(field.reduce(a + b)), put(field.reduce(a - b)));
                }
            }
        }
        Ok(())
    }

    /// From its values to a node times its size.
    #[inline(always)]
    fn join<V: Lanes>(&self, ctx: &Context, field: Wide<V>, node: usize, all: &mut [Block]) -> Result<()> {
        for level in (0..all.len().ilog2()).rev() {
            let size = all.len() >> level;
            for (k, part) in all.chunks_exact_mut(size).enumerate() {
                let inverse: V = get(self.inverse(2 * ((node << level) + k)));
                let (low, high) = part.split_at_mut(size / 2);
                for (low, high) in low.iter_mut().zip(high) {
                    ctx.tick()?;
                    let (a, b) = (get::<V>(low), get::<V>(high));
                    (*low, *high) = (put(field.reduce(a + b)), put(field.mul(field.reduce(a - b), inverse)));
                }
            }
        }
        Ok(())
    }
}

/// A number that is not a square. Since p ≡ 1 (mod 4), an odd prime q is one exactly if p is none modulo q.
fn nonresidue(field: Field) -> f64 {
    let is_none = |q: u64| {
        let rest = field.modulus() % q;
        (2..q).all(|d| !q.is_multiple_of(d)) && (1..q).all(|root| root * root % q != rest)
    };
    (3..).step_by(2).find(|&q| is_none(q)).unwrap_or_default() as f64
}

kernel! {
    /// A nonresidue to the power (p − 1)/2ᵏ has the order 2ᵏ, and r at 2ᵏ + i is rᵢ times a root of order 2ᵏ⁺¹.
    fn fill_points(ctx: &'a Context, primes: &'a Primes, points: &'a mut [Block]) -> Result<()> {
        let (field, base) = (primes.wide::<V>(), get::<V>(&primes.each(nonresidue)));
        let mut root = V::splat(1.0);
        for bit in (TWO_ADICITY..Field::BITS).rev() {
            let is_set: V = get(&primes.each(|field| (field.modulus() >> bit & 1) as f64));
            root = field.mul(root, root);
            root = is_set.if_greater(V::splat(0.0), field.mul(root, base), root);
        }
        let mut orders = [Block::ZERO; TWO_ADICITY as usize];
        for slot in orders.iter_mut().rev() {
            (*slot, root) = (put(root), field.mul(root, root));
        }
        for (k, order) in orders.iter().enumerate().take(points.len().ilog2() as usize) {
            let (known, new) = points.split_at_mut(1 << k);
            for (new, known) in new.iter_mut().zip(&*known) {
                ctx.tick()?;
                *new = put(field.mul(get(known), get(order)));
            }
        }
        Ok(())
    }
}

kernel! {
    /// Replaces values at the first points by the coefficients of the polynomial P that has them.
    ///
    /// If the first node is R modulo xᵐ − r, then P = R + (xᵐ − r)·Q. At all the later points xᵐ is −r, so modulo each
    /// later node Q is (R − P)/2r. It is found in the same way.
    pub(super) fn interpolate(ctx: &'a Context, primes: &'a Primes, points: &'a Points, all: &'a mut [Block]) -> Result<()> {
        let field = primes.wide::<V>();
        let sizes = (0..usize::BITS).rev().map(|bit| 1 << bit).filter(|size| all.len() & size > 0);
        let nodes: Vec<(usize, usize)> = sizes.map(|size| (all.len() & !(2 * size - 1), size)).collect();
        for &(start, size) in &nodes {
            let part = &mut all[start..][..size];
            points.join(ctx, field, start / size, part)?;
            // 1/2ᵏ is −(p − 1)/2ᵏ.
            let scale: V = get(&primes.each(|field| if size == 1 { 1.0 } else { -((field.modulus() / size as u64) as f64) }));
            for c in part {
                ctx.tick()?;
                *c = put(field.mul(get(c), scale));
            }
        }
        let minus_half: V = get(&primes.each(|field| (field.modulus() / 2) as f64));
        for (i, &(start, size)) in nodes.iter().enumerate() {
            let factor = field.mul(minus_half, get(points.inverse(start / size)));
            for &(later, len) in &nodes[i + 1..] {
                let root: V = get(&points.0[later / len]);
                for k in 0..len {
                    let mut folded = V::splat(0.0);
                    for c in all[start + k..start + size].iter().step_by(len).rev() {
                        ctx.tick()?;
                        folded = field.reduce(field.mul(folded, root) + get(c));
                    }
                    all[later + k] = put(field.mul(field.reduce(get::<V>(&all[later + k]) - folded), factor));
                }
            }
        }
        for &(start, size) in nodes.iter().rev() {
            let root: V = get(&points.0[start / size]);
            let (low, high) = all[start..].split_at_mut(size);
            for (low, high) in low.iter_mut().zip(&*high) {
                ctx.tick()?;
                *low = put(field.reduce(get::<V>(low) - field.mul(root, get(high))));
            }
        }
        Ok(())
    }
}
