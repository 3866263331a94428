//! Products modulo a word prime by the number-theoretic transform.
//!
//! Node i of the recursion holds both factors modulo x²ᵐ − rᵢ², and splits them modulo xᵐ − rᵢ (node 2i) and
//! xᵐ + rᵢ (node 2i + 1). It stops at m = 8, one vector, so lanes never trade places.
//!
//! Sizes: every stored value is at most 1.3p. A root is reduced, so its product with a sum of two values is at
//! most p/2 + 1.31p²·2⁻⁵² < 0.83p, and with one value under 0.67p, to which a reduced value is added.

use super::field::Wide;
use super::primes::TWO_ADICITY;
use super::{Field, kernel};
use crate::arith::lanes::{Block, LANES, Lanes};
use crate::context::Context;
use crate::error::Result;

/// The longest product of one transform.
pub(super) const LONGEST: usize = 1 << TWO_ADICITY;

/// A node of this many vectors is finished within the first-level cache.
const LEAF: usize = 128;

/// About how many cycles a product with `len` coefficients takes.
pub(super) fn cost(len: usize) -> f64 {
    let size = len.next_power_of_two();
    3000.0 + size as f64 * (4.0 + 1.3 * f64::from(size.ilog2()))
}

/// The product of two nonempty lists of residues of size at most 1.3p, reduced. It has at most [`LONGEST`]
/// coefficients.
pub(super) fn product(ctx: &Context, field: Field, a: &[f64], b: &[f64]) -> Result<Vec<f64>> {
    let len = a.len() + b.len() - 1;
    let blocks = len.div_ceil(LANES).next_power_of_two().max(2);
    ctx.reserve("a product of polynomials", 2.1 * (blocks * size_of::<Block>()) as f64)?;
    let [mut a, mut b] = [a, b].map(|factor| {
        let mut padded = vec![Block::ZERO; blocks];
        Block::flatten_mut(&mut padded)[..factor.len()].copy_from_slice(factor);
        padded
    });
    multiply_node(ctx, field, &roots(field, blocks / 2), 0, &mut a, &mut b)?;
    drop(b);
    // 1/2ᵏ is −(p − 1)/2ᵏ.
    scale(field, &mut a, -((field.modulus() / blocks as u64) as f64));
    Ok(Block::flatten(&a)[..len].to_vec())
}

kernel! {
    /// r₀ = 1, and r at 2ᵏ + i is rᵢ times a root of unity of order 2ᵏ⁺².
    fn roots(field: Field, count: usize) -> Vec<f64> {
        let mut orders = [0.0; TWO_ADICITY as usize + 1];
        let mut base = 3.0;
        // A root of full order comes from a number that is not a square.
        while orders[1] != -1.0 {
            let mut root = field.pow(base, field.modulus() >> TWO_ADICITY);
            for slot in orders.iter_mut().rev() {
                (*slot, root) = (root, field.mul(root, root));
            }
            base += 2.0;
        }
        let mut roots = vec![1.0; count];
        for k in 0..count.ilog2() as usize {
            let (known, new) = roots.split_at_mut(1 << k);
            for (new, &known) in new.iter_mut().zip(&*known) {
                *new = field.mul(known, orders[k + 2]);
            }
        }
        roots
    }
}

/// Leaves in `a` the node's product times its number of vectors.
fn multiply_node(
    ctx: &Context,
    field: Field,
    roots: &[f64],
    node: usize,
    a: &mut [Block],
    b: &mut [Block],
) -> Result<()> {
    if a.len() <= LEAF {
        multiply_leaf(field, roots, node, a, b);
        return Ok(());
    }
    for factor in [&mut *a, &mut *b] {
        ctx.check()?;
        split_node(field, roots[node], factor);
    }
    let half = a.len() / 2;
    for (child, (a, b)) in a.chunks_mut(half).zip(b.chunks_mut(half)).enumerate() {
        multiply_node(ctx, field, roots, 2 * node + child, a, b)?;
    }
    join_node(field, inverse_root(roots, node), a);
    ctx.check()
}

/// 1/rᵢ is minus the root in the mirrored place of the same octave.
#[inline(always)]
fn inverse_root(roots: &[f64], node: usize) -> f64 {
    node.checked_ilog2().map_or(1.0, |octave| -roots[node ^ ((1 << octave) - 1)])
}

#[inline(always)]
fn split<V: Lanes>(field: Wide<V>, root: f64, values: &mut [Block]) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        let (x, y) = (field.reduce(V::from_array(low.0)), field.mul(V::from_array(high.0), V::splat(root)));
        (low.0, high.0) = ((x + y).to_array(), (x - y).to_array());
    }
}

#[inline(always)]
fn join<V: Lanes>(field: Wide<V>, inverse_root: f64, values: &mut [Block]) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        let (x, y) = (V::from_array(low.0), V::from_array(high.0));
        (low.0, high.0) =
            (field.reduce(x + y).to_array(), field.mul(x - y, V::splat(inverse_root)).to_array());
    }
}

kernel! {
    fn split_node(field: Field, root: f64, values: &'a mut [Block]) {
        split(field.wide::<V>(), root, values)
    }
}

kernel! {
    fn join_node(field: Field, inverse_root: f64, values: &'a mut [Block]) {
        join(field.wide::<V>(), inverse_root, values)
    }
}

kernel! {
    fn scale(field: Field, values: &'a mut [Block], factor: f64) {
        let field = field.wide::<V>();
        for block in values {
            block.0 = field.reduce(field.mul(V::from_array(block.0), V::splat(factor))).to_array();
        }
    }
}

kernel! {
    fn multiply_leaf(field: Field, roots: &'a [f64], node: usize, a: &'a mut [Block], b: &'a mut [Block]) {
        let (field, len, depth) = (field.wide::<V>(), a.len(), a.len().ilog2());
        for factor in [&mut *a, &mut *b] {
            for level in 0..depth {
                for (i, values) in factor.chunks_exact_mut(len >> level).enumerate() {
                    split(field, roots[(node << level) + i], values);
                }
            }
        }
        // Modulo x⁸ − w. Each of the eight terms is at most p/2 + 1.3p·0.51p·2⁻⁵² < 0.67p.
        for (i, (a, b)) in a.iter_mut().zip(&*b).enumerate() {
            let root = roots[((node << depth) + i) / 2];
            let mut turned = field.reduce(V::from_array(b.0));
            let mut wrapped = field.reduce(field.mul(turned, V::splat(if i % 2 == 0 { root } else { -root })));
            let mut sum = field.mul(V::splat(a.0[0]), turned);
            for &c in &a.0[1..] {
                (turned, wrapped) = (turned.shift_up(wrapped), wrapped.shift_up(wrapped));
                sum = sum + field.mul(V::splat(c), turned);
            }
            a.0 = field.reduce(sum).to_array();
        }
        for level in (0..depth).rev() {
            for (i, values) in a.chunks_exact_mut(len >> level).enumerate() {
                join(field, inverse_root(roots, (node << level) + i), values);
            }
        }
    }
}
